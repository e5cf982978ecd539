"""Writing a file so that an interrupted run leaves the earlier one whole."""

import os
import secrets
import shutil
from pathlib import Path

from secrelay_core.files.paths import file_path


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Replace a file in one step. Text is written as UTF-8, with its line ends as they are.

    A link is followed, and an existing file keeps its permissions.
    """
    data = content.encode() if isinstance(content, str) else content
    target = file_path(path)
    try:
        if target.exists() and not target.is_file():
            target.write_bytes(data)  # a pipe or a device must be written to, never replaced
        else:
            _replace(Path(os.path.realpath(target)), data)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".secrelay-{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
