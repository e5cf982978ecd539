"""The value of ``--method``: a built-in method's name, or a user's function as ``FILE.py:FUNCTION``."""

import contextlib
import os
import sys
from collections.abc import Iterable, Iterator

from secrelay_core.allocation.methods import METHODS
from secrelay_core.allocation.own.function import OwnMethod
from secrelay_core.allocation.own.loading import LoadedFiles, load_method, names_a_file

METHOD_NAMES = f"{', '.join(METHODS)}, or your own as FILE.py:FUNCTION"
_STDOUT, _STDERR = 1, 2


def named_method(written: str, files: LoadedFiles | None = None) -> str | OwnMethod:
    """The function that an argument names, or else the argument itself, which the core checks."""
    return load_method(written, {} if files is None else files) if names_a_file(written) else written


def listed_methods(arguments: Iterable[str]) -> list[str]:
    """Every method of a repeated option. Commas separate them, unless they are part of a file's path."""
    return [
        name
        for written in arguments
        for name in ([written] if os.path.isfile(written.rpartition(":")[0]) else written.split(","))  # noqa: PTH113
    ]


@contextlib.contextmanager
def printing_to_stderr(methods: Iterable[str]) -> Iterator[None]:
    """Keep whatever a user's method prints out of the command's result, in this process and its workers."""
    with contextlib.ExitStack() as undo:
        if any(map(names_a_file, methods)):
            undo.enter_context(contextlib.redirect_stdout(sys.stderr))
            with contextlib.suppress(OSError):  # a stream is closed, so there is nothing to keep apart
                saved = os.dup(_STDOUT)
                undo.callback(os.close, saved)
                undo.callback(os.dup2, saved, _STDOUT)
                os.dup2(_STDERR, _STDOUT)
        yield
