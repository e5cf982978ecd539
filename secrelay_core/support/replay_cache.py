"""Splitting a long, deterministic computation over several requests to a stateless server.

The work is written as one plain function that gets each costly value through :meth:`ReplayCache.value`.
When its time is up, that raises :class:`OutOfTime`. The caller keeps ``values`` and runs the
function again later: it replays the known values for free, and goes on from there.
"""

import math
import time
from collections.abc import Callable, Iterable
from typing import Any, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")


class OutOfTime(Exception):
    """The time for this request's part of the computation has run out."""


class ReplayCache:
    """The values computed so far. Every run adds at least one, so the work always ends."""

    def __init__(self, known: Iterable[Any] = (), seconds: float = math.inf) -> None:
        self.values = list(known)
        self._known = len(self.values)
        self._read = 0
        self._deadline = time.monotonic() + seconds

    def value(
        self, compute: Callable[Arguments, Value], *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Value:
        """The next value: recalled if it is known, and otherwise computed."""
        if self._read == len(self.values):
            if self._read > self._known and time.monotonic() > self._deadline:
                raise OutOfTime
            self.values.append(compute(*args, **kwargs))
        self._read += 1
        value: Value = self.values[self._read - 1]
        return value
