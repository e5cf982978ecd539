"""The path gains from many spots where a device might stand: to Alice, Bob, each other and Eve's places."""

import functools
from typing import NamedTuple

import numpy as np

from secrelay_core.model.geometry import Position
from secrelay_core.model.layout import Nodes
from secrelay_core.model.scenario import Scenario
from secrelay_core.planning.journal import Journal
from secrelay_core.propagation.medium import medium_of
from secrelay_core.propagation.regions import outside_zone
from secrelay_core.propagation.worst_place import region_of
from secrelay_core.support.arrays import Floats

_MOST_EVE_POINTS = 600
_SPOTS_IN_A_STEP = 4
_LEAST_SPOTS = 12


class Maps(NamedTuple):
    """Path gains from each spot, which is the first axis. ``to_eve`` has one more row, for Alice.

    ``may_listen`` is shaped like it, and is false where a sender's least distance keeps Eve away.
    """

    to_alice: Floats
    to_bob: Floats
    to_spots: Floats
    to_eve: Floats
    may_listen: Floats


def _eve_points(scenario: Scenario, spots: tuple[Position, ...]) -> Floats:
    if scenario.knows_eve:
        return np.array([scenario.eve.position])
    if scenario.eve.areas:
        points = region_of(scenario).points
    else:  # her zone moves with the relays, so these are the points outside Alice's part of it
        alone = Nodes(alice=scenario.layout.alice, relays=(scenario.layout.alice,))
        points = np.concatenate(
            [outside_zone(alone, scenario.eve.distance, medium_of(scenario)).points, spots]
        )
    return points[:: -(-len(points) // _MOST_EVE_POINTS)]


class Survey:
    """The gains of some spots, traced a few at a time.

    They are too many to travel with a journal, so a process that lacks them traces them again.
    """

    def __init__(self, scenario: Scenario, spots: tuple[Position, ...]) -> None:
        self.scenario, self.spots = scenario, spots
        self._medium, self._eve = medium_of(scenario), _eve_points(scenario, spots)
        self._targets = np.concatenate([[scenario.layout.alice, scenario.layout.bob], spots, self._eve])
        self._rows: dict[int, Floats] = {}

    def trace(self, count: int, journal: Journal | None = None) -> tuple[()]:
        """Trace the first spots. Stop when a journal's slice is over, unless the search is out of time."""
        for spot in range(count):
            if spot not in self._rows:
                if journal is not None and journal.spent < journal.time_limit:
                    journal.begin_work()
                self._rows[spot] = self._medium.gain(self.spots[spot], self._targets)
        return ()

    def traced(self, journal: Journal, until: float, least: int = 0) -> int:
        """Trace at least so many spots, and more until a share of the time is used. Give their number."""
        count, stride = 0, _SPOTS_IN_A_STEP if self._medium.floor else len(self.spots)
        while count < len(self.spots) and not (count >= max(least, _LEAST_SPOTS) and journal.is_late(until)):
            if journal.is_new:
                self.trace(count, journal)
            count = min(count + stride, len(self.spots))
            journal.step(self.trace, count)
        return count

    def maps(self, count: int) -> Maps:
        """The gains of the first spots."""
        self.trace(count)
        rows, scenario = np.array([self._rows[spot] for spot in range(count)]), self.scenario
        alice = scenario.layout.alice
        to_eve = np.vstack([rows[:, 2 + len(self.spots) :], self._medium.gain(alice, self._eve)])
        may_listen = np.ones(to_eve.shape)
        if not (scenario.knows_eve or scenario.eve.areas):
            away = np.linalg.norm(np.array([*self.spots[:count], alice])[:, None] - self._eve, axis=2)
            may_listen *= np.minimum(away, away[-1]) >= 0.999 * scenario.eve.distance
        return Maps(rows[:, 0], rows[:, 1], rows[:, 2 : 2 + count], to_eve, may_listen)


survey_of = functools.lru_cache(maxsize=80)(Survey)  # two for each search in a class, of under 1 MB each
