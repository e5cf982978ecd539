"""The typical range of the rate over fading draws, here and along a rate curve, a short slice at a time."""

import json
import math
import time
import zlib
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from secrelay_core.allocation.draws import solve_draws
from secrelay_core.allocation.methods import METHODS
from secrelay_core.allocation.size import FAST_METHOD
from secrelay_core.model.scenario import Scenario
from secrelay_core.studies.curves import AXES, curve_values

DRAWS = 200
FEWEST_DRAWS = 10  # for a band to be shown at all
_ROUND = 10  # draws that each point gets before any gets more


class Band(NamedTuple):
    """The mean rate and its 10th and 90th percentiles over fading draws, in b/s/Hz."""

    mean: float
    low: float
    high: float

    @classmethod
    def of(cls, rates: ArrayLike) -> "Band":
        """The band of some draws' rates."""
        drawn = np.asarray(rates, dtype=np.float64)
        return cls(float(drawn.mean()), *np.percentile(drawn, (10, 90)).tolist())


class TypicalRange(NamedTuple):
    """The bands from draws 0 to ``draws`` − 1 of the scenario's seed, as a sweep would take them.

    ``here`` is the scenario's own band, and ``bands`` has one for each ``x``; there are none until there are
    enough draws. ``progress`` is plain JSON data, to be handed to the next slice unless the work is ``done``.
    """

    here: Band | None
    x: list[float]
    bands: list[Band]
    draws: int
    done: bool
    progress: dict[str, Any]


def _resumed(progress: object, key: int, points: int, draws: int) -> list[list[float]]:
    """Each point's rates so far. Progress that is damaged, or is from other work, counts as none."""
    rates = progress.get("rates") if isinstance(progress, Mapping) and progress.get("key") == key else None
    if isinstance(rates, list) and len(rates) == points:
        rows = [list(row) for row in rates if isinstance(row, list) and len(row) <= draws]
        if len(rows) == points and all(type(r) in (int, float) and 0 <= r < 1e9 for row in rows for r in row):
            return rows
    return [[] for _ in range(points)]


def _extend(rates: list[list[float]], cases: list[Scenario], method: str, draws: int, seconds: float) -> None:
    """Add draws to whichever point has fewest, in batches that should fit in the time left."""
    deadline, slowest = time.monotonic() + seconds, 0.0
    while len(row := min(rates, key=len)) < draws:
        case, start = next(c for c, other in zip(cases, rates, strict=True) if other is row), time.monotonic()
        fitting = min((deadline - start) / slowest, draws) if slowest else 1
        end = min(len(row) + max(int(fitting), 1), (len(row) // _ROUND + 1) * _ROUND, draws)
        solved = solve_draws(case, range(len(row), end), [method]).rates[:, 0]
        row += [float(f"{rate:.5g}") for rate in solved]
        slowest = max(slowest, (time.monotonic() - start) / len(solved))
        if time.monotonic() >= deadline:
            return


def typical_range(
    scenario: Scenario,
    method: str,
    axis: str | None = None,
    progress: object = None,
    *,
    seconds: float = math.inf,
    draws: int = DRAWS,
) -> TypicalRange:
    """Work for about ``seconds``, going on from an earlier slice's ``progress``. Each slice adds to it.

    With an ``axis``, the bands cover every other point of its rate curve and the scenario's own.
    ``local-search`` stands in for ``optimal``. A scenario's own gains do not fade, and so have no band.

    >>> found = typical_range(Scenario(), "uniform", draws=20)
    >>> found.done and found.here.low < found.here.mean < found.here.high
    True
    """
    if scenario.gains is not None:
        return TypicalRange(None, [], [], 0, True, {})
    method = FAST_METHOD if METHODS[method].proves else method
    xs, cases, own = [], [scenario], 0
    if axis is not None:
        xs = curve_values(scenario, axis, coarse=True)
        own = xs.index(AXES[axis].read(scenario))
        cases = [scenario if x == xs[own] else AXES[axis].write(scenario, x) for x in xs]
    key = zlib.crc32(json.dumps([scenario.to_dict(), method, axis]).encode())
    rates = _resumed(progress, key, len(cases), draws)
    _extend(rates, cases, method, draws, seconds)

    count, progress = min(map(len, rates)), {"key": key, "rates": rates}
    if count < min(FEWEST_DRAWS, draws):
        return TypicalRange(None, [], [], count, False, progress)
    bands = [Band.of(row[:count]) for row in rates]
    return TypicalRange(bands[own], xs, bands[: len(xs)], count, count == draws, progress)
