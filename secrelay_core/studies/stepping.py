"""Running a study in short steps, for a server that remembers nothing between them."""

import itertools
import math
import time
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from secrelay_core.allocation.context import SolveContext
from secrelay_core.studies.fields import Value
from secrelay_core.studies.solving import solve_draws, solve_one
from secrelay_core.studies.study import Study
from secrelay_core.studies.tally import Tally, table
from secrelay_core.support.errors import InputError

_ABOVE_ANY_RATE = 1e9
_MOST_AT_ONCE = 128  # draws


@dataclass
class Progress:
    """The finished draws' tally, and the rates so far of the draw under way.

    Only whole draws reach the tally, so that all rows share their draws whenever the study is stopped.
    """

    study: Study
    tally: Tally
    under_way: list[float] = field(default_factory=list)

    @property
    def share_done(self) -> float:
        """The share of the study's solves that are done, from 0 to 1."""
        return (self.tally.draws + len(self.under_way) / self.study.row_count) / self.study.draws

    @property
    def finished(self) -> bool:
        """Whether every draw is in."""
        return self.tally.draws == self.study.draws

    def rows(self) -> list[dict[str, Value]]:
        """The table so far. Until the first draw is whole, the rows that it has reached."""
        if self.tally.draws:
            return table(self.study, self.tally)
        first = Tally.empty(self.study)
        first.add_draw(self.study, self.under_way + [0.0] * (self.study.row_count - len(self.under_way)))
        return table(self.study, first)[: len(self.under_way)]

    def step(self, seconds: float, time_limit: float, threads: int = 1) -> None:
        """Solve at least once, then go on for about ``seconds``. Threads change only how far it gets.

        Once one whole draw has been timed, as many as fit are solved together, which is quicker.
        """
        deadline, seconds_per_draw = time.monotonic() + seconds, math.inf
        with ThreadPoolExecutor(threads) as pool:
            while not self.finished:
                start, draws_before, from_its_start = time.monotonic(), self.tally.draws, not self.under_way
                fitting = min(int((deadline - start) / seconds_per_draw), self.study.draws - draws_before)
                if fitting > 1 and not self.study.proves:
                    self._solve_whole_draws(min(fitting, _MOST_AT_ONCE), time_limit, pool)
                else:
                    self._continue_draw(deadline, time_limit, pool, threads)
                if (now := time.monotonic()) >= deadline:
                    return
                if from_its_start:
                    seconds_per_draw = max(now - start, 1e-4) / (self.tally.draws - draws_before)

    def _solve_whole_draws(self, count: int, time_limit: float, pool: Executor) -> None:
        draws, methods = range(self.tally.draws, self.tally.draws + count), self.study.solvers
        by_point = pool.map(
            lambda point: solve_draws(point.scenario, draws, methods, time_limit)[0], self.study.points
        )
        for rates in np.hstack(list(by_point)).tolist():
            self.tally.add_draw(self.study, rates)

    def _continue_draw(self, deadline: float, time_limit: float, pool: Executor, threads: int) -> None:
        """Solve the draw under way row by row: at least one row, and then until the deadline."""
        study, draw, first = self.study, self.tally.draws, len(self.under_way)
        methods = len(study.methods)
        points = iter(range(first // methods, len(study.points)))
        solved: dict[int, tuple[float, bool]] = {}

        def work() -> None:
            for point in points:
                context = SolveContext(study.points[point].scenario, draw, time_limit)
                for row in range(max(first, point * methods), (point + 1) * methods):
                    if row > first and time.monotonic() >= deadline:
                        return
                    solved[row] = solve_one(context, study.solvers[row % methods])

        for worker in [pool.submit(work) for _ in range(threads)]:
            worker.result()
        # What one thread finished beyond another's gap is done again in the next step.
        for row in itertools.takewhile(solved.__contains__, itertools.count(first)):
            self._record(*solved[row])

    def _record(self, rate: float, cut_short: bool) -> None:
        self.under_way.append(rate)
        self.tally.cut_short += cut_short
        if len(self.under_way) == self.study.row_count:
            self.tally.add_draw(self.study, self.under_way)
            self.under_way = []

    def to_dict(self) -> dict[str, Any]:
        """JSON data, from which :meth:`resume` continues."""
        return {**self.tally.to_dict(), "under_way": self.under_way}

    @classmethod
    def resume(cls, study: Study, data: Any) -> "Progress":
        """Read :meth:`to_dict`'s data, which may have been altered on its way. None starts afresh."""
        if data is None:
            return cls(study, Tally.empty(study))
        try:
            progress = cls(study, Tally.from_dict(study, data), list(map(float, data["under_way"])))
            if progress._is_possible():
                return progress
        except (TypeError, KeyError, ValueError, OverflowError):
            pass
        raise InputError("does not belong to this study. Run the study again.", "progress")

    def _is_possible(self) -> bool:
        tally, rows = self.tally, self.study.row_count
        return (
            len(self.under_way) < rows
            and tally.draws <= self.study.draws
            and all(count <= tally.draws for count in tally.outages)
            and all(0 <= rate <= _ABOVE_ANY_RATE for rate in self.under_way)
            and all(t * t <= tally.draws * s for t, s in zip(tally.sums, tally.squares, strict=True))
        )
