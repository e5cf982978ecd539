"""Pickling a user's function together with the user's own code that it needs."""

import functools
import io
import sys
import threading
from collections.abc import Callable
from types import CodeType, ModuleType
from typing import Any

import cloudpickle  # type: ignore[import-untyped]

from secrelay_core.allocation.own.libraries import is_library

MEMOISED = type(functools.cache(abs))  # the class of what lru_cache returns

_REGISTRY_LOCK = threading.Lock()  # cloudpickle has one list of modules for the whole process


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def reducer_override(self, value: Any) -> Any:
        # A memoised function would otherwise go by its name, which a worker cannot look up in a notebook.
        if isinstance(value, MEMOISED) and not is_library(value.__module__):
            return _memoised, (value.__wrapped__, value.cache_parameters())
        if isinstance(value, CodeType):  # cloudpickle drops its file's name, which a traceback needs
            rebuild, arguments = self.dispatch_table[CodeType](value)
            return _code_in_file, (rebuild, arguments, value.co_filename)
        return super().reducer_override(value)


def _memoised(function: Callable[..., Any], parameters: dict[str, Any]) -> Any:
    return functools.lru_cache(**parameters)(function)


def _code_in_file(rebuild: Callable[..., CodeType], arguments: tuple[Any, ...], file: str) -> CodeType:
    return rebuild(*arguments).replace(co_filename=file)


def _dumps(function: object) -> bytes:
    with io.BytesIO() as file:
        _Pickler(file).dump(function)
        return file.getvalue()


def _users_modules() -> list[ModuleType]:
    """The loaded top-level modules and packages that are not installed, and are written in Python alone."""
    loaded = {name: module for name, module in sys.modules.copy().items() if isinstance(module, ModuleType)}
    compiled = {
        name.partition(".")[0]
        for name, module in loaded.items()
        if str(vars(module).get("__file__")).endswith((".so", ".pyd"))
    }
    return [
        module
        for name, module in loaded.items()
        if "." not in name and name not in compiled and module.__name__ == name and not is_library(name)
    ]


def packed(function: object) -> bytes:
    """A function as bytes that ``pickle.loads`` reads.

    The user's own modules go by value, so that a worker runs the code that this process has loaded, even if
    it lacks the files or they have since been edited. If they hold something that cannot be pickled, they
    go by name, and the worker imports them.
    """
    with _REGISTRY_LOCK:
        registered = cloudpickle.list_registry_pickle_by_value()
        modules = [module for module in _users_modules() if module.__name__ not in registered]
        for module in modules:
            cloudpickle.register_pickle_by_value(module)
        try:
            return _dumps(function)
        except Exception:
            pass
        finally:
            for module in modules:
                cloudpickle.unregister_pickle_by_value(module)
        return _dumps(function)
