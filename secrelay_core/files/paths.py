"""Checking the file paths that callers pass."""

import os
from pathlib import Path

from secrelay_core.support.errors import InputError, quoted


def file_path(path: object, field: str = "path") -> Path:
    """Refuse what cannot name a file. ``Path`` would read "" as this folder, and "out/" as a file "out"."""
    text = os.fspath(path) if isinstance(path, str | os.PathLike) else None
    if not isinstance(text, str) or not text or "\0" in text:
        raise InputError(f"must be the name of a file, not {quoted(path)}.", field)
    if text.endswith(("/", os.sep)):
        raise InputError(f"{quoted(text)} names a folder. Add the name of a file.", field)
    return Path(text)
