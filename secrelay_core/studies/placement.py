"""Where relays should stand: a map of the rate as one moves, and a search that moves them all."""

import itertools
import math
import statistics
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from secrelay_core.allocation.methods import rate_of
from secrelay_core.model.geometry import Position, between
from secrelay_core.model.scenario import Nodes, Scenario
from secrelay_core.support.arrays import Floats
from secrelay_core.support.replay_cache import OutOfTime, ReplayCache

HEAT_POINTS = 21  # along each side

# Lengths are in Alice–Bob distances. Relays in one spot would not fade independently, as the model assumes.
SEPARATION = 0.08
_STEPS = (0.16, 0.08, 0.04, 0.02)
_MOST_TRIALS = 400
_SEARCH_METHOD = "gale-shapley-lockstep"


def with_relays(scenario: Scenario, relays: Sequence[Position]) -> Scenario:
    """The scenario with its relays in other places."""
    return scenario.with_changes({"nodes": {**dict(scenario.layout), "relays": relays}})


def _moved(relays: Sequence[Position], relay: int, position: Position) -> list[Position]:
    return [*relays[:relay], position, *relays[relay + 1 :]]


class HeatMap(NamedTuple):
    """The rate with one relay at each point of a grid.

    ``rates`` has the bottom row first. ``best`` is the best point, once every point has been tried.
    """

    rates: Floats
    best: Position | None


def heat_map(
    scenario: Scenario, method: str, relay: int, corners: tuple[Position, Position], cache: ReplayCache
) -> HeatMap:
    """This draw's rate with one relay (from 0) at each point of a grid, for as long as the cache allows.

    Points are taken coarse to fine, and each stands in for its neighbours until their turn comes.
    """
    xs, ys = np.linspace(*corners, HEAT_POINTS).T.tolist()
    rates, relays = np.full((HEAT_POINTS, HEAT_POINTS), np.nan), scenario.layout.relays
    done: dict[tuple[int, int], float] = {}

    def rate_at(position: Position) -> float:
        return rate_of(with_relays(scenario, _moved(relays, relay, position)), method)

    try:
        for stride in (4, 2, 1):
            for row, column in itertools.product(range(0, HEAT_POINTS, stride), repeat=2):
                if (row, column) not in done:
                    done[row, column] = cache.value(rate_at, (xs[column], ys[row]))
                rows, columns = (
                    slice(max(at - stride // 2, 0), at + (stride + 1) // 2) for at in (row, column)
                )
                rates[rows, columns] = done[row, column]
    except OutOfTime:
        return HeatMap(rates, None)
    row, column = max(done, key=done.__getitem__)
    return HeatMap(rates, (xs[column], ys[row]))


class Placement(NamedTuple):
    """The positions found, and mean rates on ``draws`` fading draws that the search never saw."""

    relays: list[Position]
    before: float
    after: float
    margin: float  # half the 95 % interval of after − before
    draws: int


def _draws(scenario: Scenario) -> tuple[range, range]:
    """Draws to search on, and others to judge on. Large networks average themselves, and need fewer."""
    searched = max(4, min(24, 2048 // (scenario.relay_count * scenario.channel_count)))
    return range(1, 1 + searched), range(1 + searched, 1 + 6 * searched)


def most_placement_steps(scenario: Scenario) -> int:
    """The most values that :func:`place_relays` takes from its cache."""
    return _trial_limit(scenario) + 2 * len(_draws(scenario)[1])


def _trial_limit(scenario: Scenario) -> int:
    return min(_MOST_TRIALS, 20 + 32 * scenario.relay_count)


def _clusters(layout: Nodes) -> Iterator[list[Position]]:
    """Starting points: all relays packed together, at several places on the way from Alice to Bob."""
    count, pitch = len(layout.relays), 1.01 * SEPARATION
    columns = max(1, math.isqrt(count // 2))
    rows = math.ceil(count / columns)
    cells = [(n // rows - (columns - 1) / 2, (rows - 1) / 2 - n % rows) for n in range(count)]
    for along in (0.5, 0.42, 0.58, 0.3, 0.7):
        for across in (0.0, 0.2, -0.2):
            yield [between(layout, along + pitch * column, across + pitch * row) for column, row in cells]


def _search(scenario: Scenario, cache: ReplayCache) -> list[Position]:
    """Take the best start, then move one relay at a time, in shrinking steps, while the mean rate rises."""
    layout, draws = scenario.layout, _draws(scenario)[0]
    span = math.dist(layout.alice, layout.bob) or 1.0

    def mean_rate(relays: list[Position]) -> float:
        moved = with_relays(scenario, relays)
        return statistics.fmean(rate_of(moved, _SEARCH_METHOD, draw) for draw in draws)

    starts = [list(layout.relays), *_clusters(layout)]
    rates = [cache.value(mean_rate, start) for start in starts]
    best_rate, trials = max(rates), len(starts)
    best = starts[rates.index(best_rate)]
    for step in _STEPS:
        improved = True
        while improved:
            improved = False
            for relay in range(len(best)):
                for east, north in ((1, 0), (-1, 0), (0, 1), (0, -1)):
                    x, y = best[relay]
                    spot = (round(x + east * step * span, 6), round(y + north * step * span, 6))
                    others = (layout.alice, layout.bob, *best[:relay], *best[relay + 1 :])
                    if trials >= _trial_limit(scenario) or any(
                        math.dist(spot, o) < SEPARATION * span for o in others
                    ):
                        continue
                    trial = _moved(best, relay, spot)
                    rate, trials = cache.value(mean_rate, trial), trials + 1
                    if rate > best_rate:
                        best, best_rate, improved = trial, rate, True
    return best


def place_relays(scenario: Scenario, method: str, cache: ReplayCache) -> Placement:
    """Search with the lockstep method, then judge the old and new positions with ``method``."""
    relays, draws = _search(scenario, cache), _draws(scenario)[1]
    before, after = (
        np.array([cache.value(rate_of, case, method, draw) for draw in draws])
        for case in (scenario, with_relays(scenario, relays))
    )
    margin = stdtrit(len(draws) - 1, 0.975) * (after - before).std(ddof=1) / math.sqrt(len(draws))
    return Placement(relays, float(before.mean()), float(after.mean()), float(margin), len(draws))
