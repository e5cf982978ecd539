"""Telling installed libraries from a user's own modules, which may be edited between runs."""

import functools
import hashlib
import sys
import sysconfig
from pathlib import Path

_STANDARD_LIBRARY = Path(sysconfig.get_path("stdlib"))
_INSTALL_FOLDERS = {"site-packages", "dist-packages"}
_OURS = ("secrelay_core", "dashboard")


def _places(package: str) -> list[Path]:
    """The folders of a loaded top-level package, or the file of a single module."""
    names = getattr(sys.modules.get(package), "__dict__", {})
    return [Path(place) for place in names.get("__path__") or [names.get("__file__")] if place]


def is_library(module: object) -> bool:
    """Whether the loaded module of this name is part of Python, of SecRelay or of an installed package."""
    package = str(module).partition(".")[0]
    if package in _OURS or package in sys.builtin_module_names:
        return True
    places = [] if package == "__main__" else _places(package)
    return bool(places) and all(
        _INSTALL_FOLDERS.intersection(place.parts) or place.is_relative_to(_STANDARD_LIBRARY)
        for place in places
    )


@functools.cache
def library_stamp(package: str) -> str:
    """A hash of the sizes and dates of an installed package's code, so that any reinstalling changes it."""
    installed = [place for place in _places(package) if _INSTALL_FOLDERS.intersection(place.parts)]
    files = sorted(file for place in installed for file in (place.rglob("*") if place.is_dir() else [place]))
    stats = (file.stat() for file in files if file.suffix in (".py", ".so", ".pyd"))
    return hashlib.sha256(repr([(stat.st_size, stat.st_mtime_ns) for stat in stats]).encode()).hexdigest()
