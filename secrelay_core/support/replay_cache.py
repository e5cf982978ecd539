"""Splitting a long, deterministic computation over several requests to a stateless server.

The work is written as one plain function that gets each costly number through :meth:`ReplayCache.value`.
When its time is up, that raises :class:`OutOfTime`. The caller keeps ``values`` and runs the
function again later: it replays the known numbers for free, and goes on from there.
"""

import math
import time
from collections.abc import Callable, Iterable
from typing import ParamSpec

Arguments = ParamSpec("Arguments")


class OutOfTime(Exception):
    """The time for this request's part of the computation has run out."""


class ReplayCache:
    """The numbers computed so far. Every run adds at least one, so the work always ends."""

    def __init__(self, known: Iterable[float] = (), seconds: float = math.inf) -> None:
        self.values = list(known)
        self._known = len(self.values)
        self._read = 0
        self._deadline = time.monotonic() + seconds

    def value(
        self, compute: Callable[Arguments, float], *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> float:
        """The next number: recalled if it is known, and otherwise computed."""
        if self._read == len(self.values):
            if self._read > self._known and time.monotonic() > self._deadline:
                raise OutOfTime
            self.values.append(compute(*args, **kwargs))
        self._read += 1
        return self.values[self._read - 1]
