"""Keeping two long computations from writing the same file."""

import contextlib
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from secrelay_core.support.errors import InputError

if sys.platform == "win32":
    import msvcrt
else:
    import fcntl


def _is_free(file: BinaryIO) -> bool:
    """Lock an open file, unless another has. The system drops the lock however the process ends."""
    try:
        if sys.platform == "win32":
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        return os.path.samestat(os.fstat(file.fileno()), Path(file.name).stat())  # or its holder just ended
    except (BlockingIOError, PermissionError, FileNotFoundError):
        return False
    except OSError:  # some network file systems have no locks
        return True


@contextlib.contextmanager
def sole_writer(lock: Path, out: Path, field: str) -> Iterator[None]:
    """Hold the file ``lock`` while ``out`` is made. If another run has it, refuse the argument ``field``."""
    with lock.open("ab") as file:
        if not _is_free(file):
            raise InputError(f"another run is writing '{out}'. Wait for it, or choose another name.", field)
        try:
            yield
        finally:
            if sys.platform == "win32":  # which cannot remove an open file
                file.close()
            with contextlib.suppress(OSError):
                lock.unlink()
