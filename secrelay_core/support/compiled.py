"""The decorator for compiled functions, which the project calls kernels."""

import contextlib
from collections.abc import Callable, Iterator
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from secrelay_core.support.kernel_cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function, **options: bool) -> Function:
    """Compile with Numba on first use, without the interpreter lock, and keep the machine code on disk."""
    folder, users_setting = cache_folder(function.__module__), numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder or users_setting)  # Numba reads it once, as it wraps the function
    try:
        compile_lazily = numba.njit(nogil=True, error_model="numpy", cache=bool(folder), **options)
        return cast(Function, compile_lazily(function))
    finally:
        numba.config.CACHE_DIR = users_setting


class _FirstCompilation(event.Listener):  # type: ignore[misc]
    def __init__(self, announce: Callable[[], None]) -> None:
        self._pending = [announce]

    def on_start(self, _: object) -> None:
        if self._pending:
            self._pending.pop()()

    def on_end(self, _: object) -> None:
        """Numba requires this method."""


@contextlib.contextmanager
def announcing_compilation(announce: Callable[[], None]) -> Iterator[None]:
    """Call ``announce`` once if a kernel has to be compiled, and not if all are found on disk."""
    with event.install_listener("numba:compile", _FirstCompilation(announce)):
        yield
