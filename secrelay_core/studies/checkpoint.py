"""A file of progress, from which a study continues after any kind of stop.

After its first line, the file has a line for each study: a checksum, a key and the results as JSON. The
key covers all that decides the digits, so a study never reads another's line, and never removes it.
"""

import contextlib
import hashlib
import json
import time
from pathlib import Path

import numba
import numpy as np
import scipy

from secrelay_core.allocation.own.identity import Unknowable, identity_of
from secrelay_core.files.atomic import write_atomically
from secrelay_core.files.writable import require_writable
from secrelay_core.studies.results import Results
from secrelay_core.support.errors import InputError
from secrelay_core.support.notices import notify
from secrelay_core.support.source_hash import SOURCE_HASH

SUFFIX = ".progress"
SAVE_SECONDS = 2.0
_MOST_TIME_SAVING = 0.05  # as a share of the whole; a large file is saved less often
_FIRST_LINE = b"SecRelay progress\n"


def _hash(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()


def _key(results: Results, time_limit: float) -> bytes | None:
    """A hash of all that decides a study's digits, or None with a notice if that cannot be known."""
    study, functions = results.study, []
    for method in study.own:
        try:
            functions.append((method.name, identity_of(method.function)))
        except Unknowable as doubt:
            notify(
                f"No progress is used or kept, because a change to '{method.name}' could go unseen: {doubt}."
            )
            return None
    identity = (
        (SOURCE_HASH, np.__version__, scipy.__version__, numba.__version__),
        (study.fields, study.methods, functions, study.measures, study.draws, results.rates is None),
        time_limit if study.proves else None,
        study.points[0].scenario.to_dict(),  # with any explicit gains, which all points share
        [(point.values, point.scenario.model_dump(exclude={"gains"})) for point in study.points],
    )
    return _hash(repr(identity).encode())


class Checkpoint:
    """Keeps some studies' results in a file. Creating it brings them up to date with that file."""

    def __init__(self, path: Path, results: list[Results], time_limit: float) -> None:
        require_writable(path, "checkpoint")
        self.path = path
        self._results = {key: one for one in results if (key := _key(one, time_limit))}
        self._other_lines: list[bytes] = []
        self._unsaved, self._failed, self._due = False, False, time.monotonic() + SAVE_SECONDS
        self.resumed = False
        if self._results and path.exists():
            self._read()

    def _read(self) -> None:
        content = self.path.read_bytes() if self.path.is_file() else None
        if content is None or not (
            _FIRST_LINE.startswith(content[: len(_FIRST_LINE)]) or self.path.suffix == SUFFIX
        ):
            raise InputError(f"'{self.path}' is not a progress file, and would be replaced.", "checkpoint")
        damaged = bool(content) and not content.startswith(_FIRST_LINE)
        for line in content.splitlines(keepends=True)[1:]:
            checksum, _, rest = line.partition(b" ")
            key, _, data = rest.partition(b" ")
            if checksum != _hash(rest):
                damaged = True
            elif key in self._results:
                self._results[key].restore(json.loads(data))
                self.resumed = True
            else:
                self._other_lines.append(line)
        if damaged:
            notify(f"Some progress in '{self.path}' is damaged, so those draws are solved again.")
        elif self._other_lines and not self.resumed:
            notify(
                f"'{self.path}' holds the progress of another study, or of another version of a method or "
                "of SecRelay. "
                "That stays in the file, unused, and this study starts from its first draw."
            )

    def note_progress(self) -> None:
        """Note that there is new progress, and save it if the last save was a while ago."""
        self._unsaved = bool(self._results)
        if (start := time.monotonic()) >= self._due:
            self.save()
            self._due = start + max(SAVE_SECONDS, (time.monotonic() - start) / _MOST_TIME_SAVING)

    def save(self) -> None:
        """Write what is new. A failure gives a notice and no error, since the study itself can go on."""
        if not self._unsaved or not all(one.consistent for one in self._results.values()):
            return
        own = (b"%s %s\n" % (key, json.dumps(one.to_dict()).encode()) for key, one in self._results.items())
        try:
            self._write([_hash(rest) + b" " + rest for rest in own])
            self._unsaved = False
        except OSError as error:
            if not self._failed:
                notify(f"Progress cannot be saved in '{self.path}': {error.strerror}. The study goes on.")
            self._failed = True

    def discard(self) -> None:
        """Remove these studies' progress once their output is safe, and the file if it holds no other."""
        with contextlib.suppress(OSError):
            if self._other_lines:
                self._write([])
            elif self._results:
                self.path.unlink()

    def _write(self, own_lines: list[bytes]) -> None:
        write_atomically(self.path, b"".join([_FIRST_LINE, *self._other_lines, *own_lines]))
