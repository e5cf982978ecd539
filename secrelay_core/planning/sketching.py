"""First designs from the rough estimate: jammers are moved over all surveyed spots, and relays follow."""

import functools
from collections.abc import Sequence

import numpy as np

from secrelay_core.model.geometry import Position
from secrelay_core.planning.design import Design, jammer_powers
from secrelay_core.planning.estimate import Estimator
from secrelay_core.planning.journal import Journal
from secrelay_core.planning.mounting import Mounting
from secrelay_core.planning.survey import Survey
from secrelay_core.support.arrays import Floats

_SPARES = 6  # further good spots for a relay, beyond those that a design uses
_ROUNDS = 3
_POWER_COST = 5e-4  # of the estimate for each dB in all, so that jammers are no louder than is of use


class Sketcher:
    """Searches the first ``count`` spots of a survey. A design's jammers must stand on those spots."""

    def __init__(
        self, survey: Survey, count: int, share: float, mounting: Mounting, journal: Journal
    ) -> None:
        self._survey, self._mounting, self._journal = survey, mounting, journal
        self.spots, self._share = survey.spots[:count], share
        self._weakest, self._strongest = jammer_powers(survey.scenario)

    @functools.cached_property
    def _estimator(self) -> Estimator:
        return Estimator(self._survey.scenario, self._survey.maps(len(self.spots)), self._share)

    def _prepare(self) -> None:
        """Make sure that a step which is about to be computed has the survey's gains."""
        if self._journal.is_new:
            self._survey.trace(len(self.spots), self._journal)

    def _numbers(self, places: Sequence[Position]) -> Floats:
        return np.array([[self.spots.index(place) for place in places]], np.float64)

    def _clear_of(self, places: Sequence[Position]) -> list[int]:
        return [n for n, spot in enumerate(self.spots) if self._mounting.is_clear(spot, places)]

    def _best_case(self, jammers: Floats, powers: Floats, relays: int) -> list[float]:
        powers = np.clip(powers, self._weakest, self._strongest)
        total_db = 10 * np.log10((10 ** (powers / 10)).sum(axis=1))
        values = np.log(self._estimator.value(jammers, powers, relays)) - _POWER_COST * total_db
        best = values.argmax()
        return [values[best], *jammers[best], *powers[best]]

    def _added(self, others: Design, power: float, relays: int) -> list[float]:
        """The best spot for one more jammer of that power."""
        if not (free := self._clear_of(others.jammers)):
            return []
        jammers = np.c_[self._numbers(others.jammers).repeat(len(free), axis=0), free]
        return self._best_case(jammers, np.tile([*others.powers, power], (len(free), 1)), relays)

    def _tuned(self, design: Design, relays: int) -> list[float]:
        """The best powers near those that the jammers have, changing one at a time or all together."""
        count, powers = len(design.powers), np.array(design.powers)
        ways = np.vstack([np.zeros(count), np.eye(count), np.ones(count)])
        for step in (6, 3, 2, 1):
            cases = powers + np.concatenate([ways * step * times for times in (-2, -1, 1, 2)])
            found = self._best_case(self._numbers(design.jammers).repeat(len(cases), axis=0), cases, relays)
            powers = np.array(found[1 + count :])
        return found

    def _read(self, found: list[float]) -> tuple[float, Design]:
        count = len(found) // 2
        places = tuple(self.spots[int(spot)] for spot in found[1 : 1 + count])
        return found[0], Design((), places, tuple(found[1 + count :]))

    def _with_one_more(
        self, others: Design, powers: Sequence[float], relays: int
    ) -> tuple[float, Design] | None:
        tried = []
        for power in dict.fromkeys(min(max(power, self._weakest), self._strongest) for power in powers):
            self._prepare()
            tried.append(self._journal.step(self._added, others, power, relays))
        return self.tuned(self._read(max(tried))[1], relays) if all(tried) else None

    def tuned(self, design: Design, relays: int) -> tuple[float, Design]:
        """The jammers with the best powers for that many relays, after the logarithm of their estimate."""
        self._prepare()
        return self._read(self._journal.step(self._tuned, design, relays))

    def with_another_jammer(self, design: Design, relays: int) -> Design | None:
        """The jammers with one more, or None if there is no room for it."""
        found = self._with_one_more(design, [self._strongest - drop for drop in (8, 18, 28, 40)], relays)
        return found and found[1]

    def settled(self, design: Design, relays: int, until: float) -> tuple[float, Design]:
        """Move each jammer in turn to its best spot, while that helps and the time lasts."""
        (value, design), unmoved = self.tuned(design, relays), 0
        for _ in range(_ROUNDS * len(design.jammers)):
            if unmoved == len(design.jammers) or self._journal.is_late(until):
                break
            (place, *places), (power, *powers) = design.jammers, design.powers
            others = Design((), tuple(places), tuple(powers))
            found = self._with_one_more(others, [power - 7, power, power + 7], relays)
            if found and found[0] > value + 1e-3:
                (value, design), unmoved = found, 1
            else:
                design, unmoved = Design((), (*places, place), (*powers, power)), unmoved + 1
        return value, design

    def _relay_spots(self, design: Design, relays: int) -> list[int]:
        """Spots for the relays, taken one at a time and then each taken again, followed by spare ones."""
        worth = self._estimator.worth(self._numbers(design.jammers), np.array([design.powers]), relays)[0]
        chosen: list[int] = []

        def add_one(beside: list[int]) -> None:
            if free := self._clear_of([*design.jammers, *(self.spots[spot] for spot in chosen)]):
                together = (worth[:, free] + worth[:, beside].sum(axis=1, keepdims=True)).min(axis=0)
                chosen.append(free[together.argmax()])

        for turn in range(2 * relays):
            if turn >= relays and len(chosen) == relays:
                del chosen[0]
            add_one(chosen)
        for _ in range(_SPARES):
            add_one(chosen[: relays - 1])
        return chosen

    def with_relays(self, design: Design, relays: int) -> tuple[Design, list[Position]]:
        """The jammers with that many relays, or as many as there is room for, and spare places for them."""
        self._prepare()
        places = [self.spots[int(spot)] for spot in self._journal.step(self._relay_spots, design, relays)]
        return design._replace(relays=tuple(places[:relays])), places[relays:]
