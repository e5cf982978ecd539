"""Where Numba keeps the compiled kernels, so that none runs stale or damaged.

Numba notices a change to a kernel's own file only, so each module's kernels get a folder that is named by
a hash of all the source that the module imports. Numba also trusts whatever it reads, and damaged machine
code can crash Python, so every file that it writes is given a checksum, and one that fails it is deleted.
"""

import contextlib
import functools
import hashlib
import logging
import os
import re
import sys
import tempfile
import time
from pathlib import Path

import numba
import numpy as np
from numba.core import event

_IMPORT = re.compile(r"^ *(?:from ([\w.]+) import (\([^)]*\)|.*)|import ([\w.]+))", re.MULTILINE)
_CLOCK_SLACK = 2.0  # seconds; some file systems keep times no more finely
_folders_in_use: list[Path] = []


def cache_roots() -> list[Path]:
    """``NUMBA_CACHE_DIR`` if it is set. Otherwise beside the package, then the user's own cache folder."""
    if numba.config.CACHE_DIR:
        return [Path(numba.config.CACHE_DIR)]
    users_own = os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    return [Path(__file__).parents[1] / "__pycache__", Path(os.path.expanduser(users_own), "secrelay")]  # noqa: PTH111


@functools.cache
def _source(top: Path, module: str) -> tuple[str, list[str]]:
    """A module's text, and the names that it may import from its own package. Empty if there is none."""
    base = top.joinpath(*module.split("."))
    path = next(filter(Path.is_file, (base.with_suffix(".py"), base / "__init__.py")), None)
    text = path.read_text("utf-8") if path else ""
    names = []
    for parent, members, plain in _IMPORT.findall(text):
        if (parent or plain).partition(".")[0] == module.partition(".")[0]:
            names += [parent or plain, *(f"{parent}.{member}" for member in re.findall(r"\w+", members))]
    return text, names


def _hash_with_imports(module: str) -> str:
    top = Path(sys.modules[module.partition(".")[0]].__path__[0]).parent
    texts: dict[str, str] = {}
    waiting = [module]
    while waiting:
        if (name := waiting.pop()) not in texts:
            texts[name], imported = _source(top, name)
            waiting += imported
    toolchain = (np.__version__, numba.__version__, numba.config.OPT, numba.config.BOUNDSCHECK)
    return hashlib.sha256(repr((toolchain, sorted(texts.items()))).encode()).hexdigest()[:16]


def _checksum_file(path: Path) -> Path:
    """The empty file beside ``path`` whose name vouches for its content."""
    return path.with_name(hashlib.sha256(path.name.encode() + path.read_bytes()).hexdigest()[:24])


@functools.cache
def cache_folder(module: str) -> Path | None:
    """The folder for a module's kernels, cleared of damaged files. None if no folder can be written."""
    for root in cache_roots():
        folder = root / "secrelay-kernels" / _hash_with_imports(module)
        with contextlib.suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            for path in folder.glob("*/*.nb[ci]"):
                with contextlib.suppress(FileNotFoundError):  # another process was quicker
                    if not _checksum_file(path).exists():
                        path.unlink()
            _folders_in_use.append(folder)
            return folder
    _say_how_to_set_a_folder()
    return None


@functools.cache
def _say_how_to_set_a_folder() -> None:
    logging.getLogger("secrelay").warning(
        "The compiled kernels cannot be saved in %s, so every start compiles them again. To keep them, "
        "set the environment variable NUMBA_CACHE_DIR to a folder that you can write to.",
        " or ".join(map(str, cache_roots())),
    )


class _ChecksumWriter(event.Listener):  # type: ignore[misc]
    """Numba writes its files while it holds its compiler lock, which it takes many times over."""

    _depth = 0
    _since = 0.0

    def on_start(self, _: object) -> None:
        if not self._depth:
            self._since = time.time() - _CLOCK_SLACK
        self._depth += 1

    def on_end(self, _: object) -> None:
        self._depth -= 1
        for folder in () if self._depth else _folders_in_use:
            for path in folder.glob("*/*.nb[ci]"):
                with contextlib.suppress(OSError):
                    if path.stat().st_mtime >= self._since:
                        _checksum_file(path).touch()


event.register("numba:compiler_lock", _ChecksumWriter())
