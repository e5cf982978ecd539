"""The record of a search's costly steps, from which it can be carried on in another request.

It works as :class:`ReplayCache` does: the search is one plain function, which is run again from its start
and recalls the steps that are done. A step here gives several numbers, and the journal also keeps the
clock, so that what the search skipped for lack of time is skipped again when it is replayed.
"""

import math
import time
from collections.abc import Callable, Iterable, Sequence
from typing import ParamSpec

from secrelay_core.support.replay_cache import OutOfTime

Arguments = ParamSpec("Arguments")


class Journal:
    """Each entry is the seconds of work at the end of a step, and then that step's numbers.

    Args:
        time_limit: Seconds of work for the whole search.
        entries, spent: Those of the last slice's journal.
        seconds: How long this slice may take. It always does one piece of work, however long that is.
    """

    def __init__(
        self,
        time_limit: float = math.inf,
        entries: Iterable[Sequence[float]] = (),
        spent: float = 0.0,
        seconds: float = math.inf,
    ) -> None:
        self.time_limit, self.entries = time_limit, [list(entry) for entry in entries]
        self.cut_short = False
        self._read, self._has_worked = 0, False
        self._start, self._seconds, self._spent_before = time.monotonic(), seconds, spent

    @property
    def spent(self) -> float:
        """The seconds of work in all slices so far."""
        return self._spent_before + time.monotonic() - self._start

    def begin_work(self) -> None:
        """Raise ``OutOfTime`` if this slice has done something and its time is up."""
        if self._has_worked and time.monotonic() - self._start > self._seconds:
            raise OutOfTime
        self._has_worked = True

    def step(
        self, compute: Callable[Arguments, Iterable[float]], *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> list[float]:
        """The next step's numbers: recalled if it is done, and otherwise computed."""
        if self.is_new:
            self.begin_work()
            numbers = [
                float(number) + 0.0 for number in compute(*args, **kwargs)
            ]  # JSON loses the sign of −0.0
            self.entries.append([round(self.spent, 3), *numbers])
        self._read += 1
        return self.entries[self._read - 1][1:]

    @property
    def is_new(self) -> bool:
        """Whether the next step is yet to be computed."""
        return self._read == len(self.entries)

    def is_late(self, share: float) -> bool:
        """Whether more than that share of the time limit is used. If so, the search counts as cut short."""
        late = self._read > 0 and self.entries[self._read - 1][0] > share * self.time_limit
        self.cut_short |= late
        return late
