"""Where one relay should stand: a map of the rate as it moves."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from secrelay_core.allocation.methods import rate_of
from secrelay_core.model.geometry import Position
from secrelay_core.model.scenario import Scenario
from secrelay_core.support.arrays import Floats
from secrelay_core.support.replay_cache import OutOfTime, ReplayCache

HEAT_POINTS = 21  # along each side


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
