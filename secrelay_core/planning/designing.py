"""The search for the best design with each number of devices."""

from collections.abc import Callable, Hashable

import numpy as np

from secrelay_core.model.geometry import Position
from secrelay_core.model.scenario import Scenario
from secrelay_core.model.units import megabits_per_second
from secrelay_core.planning.design import Design, design_of, jammer_powers, with_design, without_devices
from secrelay_core.planning.journal import Journal
from secrelay_core.planning.measuring import solver
from secrelay_core.planning.mounting import mounting_of, spread_over
from secrelay_core.planning.need import Need
from secrelay_core.planning.polishing import Polisher, Scored, score_of, search_draws
from secrelay_core.planning.sketching import Sketcher
from secrelay_core.planning.survey import survey_of

_SPOTS, _CLOSER_SPOTS = 150, 100
_MOST_POLISHED, _FINALISTS = 3, 3
_LEAST_GAIN = 0.01  # the share by which further devices must raise the rate to be offered
_WITHIN_REACH = 0.7  # a design whose guess is this share of the target may meet it once it is polished

# The shares of the time limit by which each stage must end.
_SURVEYED, _SKETCHED, _SURVEYED_CLOSER, _SKETCHED_CLOSER, _SCORED, _POLISHED = 0.2, 0.32, 0.4, 0.45, 0.6, 0.75


def _relay_count(design: Design) -> int:
    return len(design.relays)


class Designer:
    """Fills ``best``, by the number of devices. ``stage`` and ``done``, from 0 to 1, say how far it is."""

    def __init__(self, scenario: Scenario, need: Need, journal: Journal) -> None:
        self._scenario, self._need, self._journal = scenario, need, journal
        self._bare = without_devices(scenario)
        self._mounting = mounting_of(self._bare, need.most_relays)
        self._polisher = Polisher(scenario, need.share, self._mounting, journal)
        self._pitch, self._usual_relays = self._mounting.pitch(_SPOTS), min(2, need.most_relays)
        self._spares: dict[int, list[Position]] = {}
        self._retrials: dict[Design, Scored] = {}
        self.best: dict[int, Scored] = {}
        self.stage, self.done = "Surveying the site", 0.0

    def guess_mbps(self, scored: Scored) -> float:
        """A design's rate as the search's own few draws put it."""
        return megabits_per_second(self._scenario, scored.guess) or 0.0

    @property
    def favourite(self) -> Scored | None:
        """The design with the fewest devices that seems to meet the need, or else the best so far."""
        designs = self.ladder
        enough = (each for each in designs if self.guess_mbps(each) >= self._need.target_mbps)
        return next(enough, max(designs, default=None))

    def _adds_something(self, count: int) -> bool:
        """Whether a design beats all smaller ones, or none of those carries anything."""
        level = max((each.guess for fewer, each in self.best.items() if fewer < count), default=0.0)
        return level == 0 or self.best[count].guess > level * (1 + _LEAST_GAIN)

    @property
    def ladder(self) -> list[Scored]:
        """The designs whose further devices buy something, with the smallest first."""
        return [self.best[count] for count in sorted(self.best) if self._adds_something(count)]

    def _offer(self, scored: Scored) -> None:
        count = len(scored.design.places)
        self.best[count] = max(scored, self.best.get(count, scored))

    def _sketcher(self, spots: tuple[Position, ...], until: float, least: int = 0) -> Sketcher:
        survey = survey_of(self._bare, spots)
        count = survey.traced(self._journal, until, least)
        return Sketcher(survey, count, self._need.share, self._mounting, self._journal)

    def _jammer_sets(self, sketcher: Sketcher) -> list[Design]:
        """The best jammers found for each number of them, from none."""
        sets = [Design(())]
        while len(sets) <= self._need.most_jammers and not self._journal.is_late(_SCORED):
            self.stage, self.done = "Placing jammers", 0.2 + 0.1 * len(sets) / self._need.most_jammers
            if (more := sketcher.with_another_jammer(sets[-1], self._usual_relays)) is None:
                break
            sets.append(sketcher.settled(more, self._usual_relays, _SKETCHED)[1])
            self._try(sketcher, sets[-1], self._usual_relays)
        return sets

    def _closer(self, sketcher: Sketcher, sets: list[Design]) -> Sketcher:
        """A second survey, of the spots that the first designs use and of places around them."""
        used = [place for jammers in sets for place in jammers.jammers]
        ranked = []
        for jammers in sets[::-1]:
            design, spares = sketcher.with_relays(jammers, self._need.most_relays)
            ranked.append([*design.relays, *spares])
        by_rank = [each[rank] for rank in range(max(map(len, ranked))) for each in ranked if rank < len(each)]
        kept = list(dict.fromkeys(used + by_rank))
        around = (near for place in kept for near in self._mounting.around(place, self._pitch / 2, 6))
        spots = list(dict.fromkeys([*kept, *around]))[: max(_CLOSER_SPOTS, len(kept))]
        return self._sketcher(tuple(spots), _SURVEYED_CLOSER, len(kept))

    def _try(self, sketcher: Sketcher, jammers: Design, relays: int) -> None:
        tuned = sketcher.tuned(jammers, relays)[1] if jammers.jammers else jammers
        design, spares = sketcher.with_relays(tuned, relays)
        if design.relays:
            self._offer(scored := self._polisher.scored(design))
            if self.best[len(design.places)] is scored:
                self._spares[len(design.places)] = spares

    def _try_the_present_layout(self) -> None:
        design, (_, strongest) = design_of(self._scenario), jammer_powers(self._scenario)
        few = len(design.relays) <= self._need.most_relays and len(design.jammers) <= self._need.most_jammers
        if (
            few
            and all(power <= strongest for power in design.powers)
            and self._mounting.allows(design.places)
        ):
            self._offer(self._polisher.scored(design))

    def _polish(self, count: int) -> None:
        """Improve the places and powers of one design. The play-off then chooses among the results."""
        polisher = self._polisher
        best = polisher.with_spares(
            polisher.scored(self.best[count].design), self._spares.get(count, []), _POLISHED
        )
        for turn, step in ((0.5, 0.4), (0.0, 0.2)):
            best = polisher.with_better_places(best, count, step * self._pitch, turn, _POLISHED)
            self.done = min(self.done + 0.03, 0.7)
        best = polisher.with_better_powers(best, 1.0, _POLISHED)
        if self.best[count].design not in self._retrials:
            self._offer(best)

    def _grow(self, count: int) -> None:
        """Try the design with one device fewer, and one more relay or else one faint jammer."""
        if (smaller := self.best.get(count - 1)) is None or self._journal.is_late(_POLISHED):
            return
        design, places = smaller.design, (*self.best[count].design.places, *self._spares.get(count, ()))
        if (place := next((at for at in places if self._mounting.is_clear(at, design.places)), None)) is None:
            return
        if len(design.relays) < self._need.most_relays:
            grown = design._replace(relays=(*design.relays, place))
        else:
            weakest, _ = jammer_powers(self._scenario)
            grown = Design(design.relays, (*design.jammers, place), (*design.powers, weakest))
        self._offer(self._polisher.scored(grown))

    def _shrink(self, count: int) -> None:
        """Try a design without its last relay, and without its faintest jammer, which may add nothing."""
        design = self.best[count].design
        faintest = [len(design.relays) + int(np.argmin(design.powers))] if design.powers else []
        for smaller in map(design.without, [len(design.relays) - 1, *faintest]):
            if smaller.relays and not self._journal.is_late(_POLISHED):
                scored, rival = self._polisher.scored(smaller), self.best.get(count - 1)
                if rival is None or rival.design not in self._retrials:
                    self._offer(scored)

    def _retried(self, design: Design) -> Scored:
        """A design's score by the user's own method, on further draws that are kept for searching."""
        seen, solve, rates = search_draws(self._scenario), solver(self._need.method), []
        for start in range(seen.stop, seen.stop + 3 * len(seen), stride := len(seen) // 2):
            draws = range(start, start + stride)
            rates += self._journal.step(lambda some: solve(with_design(self._scenario, design), some), draws)
        return Scored(*score_of(np.array(rates), self._need.share), design)

    def _play_off(self, count: int, kind: Callable[[Design], Hashable], kinds: int) -> None:
        """Choose again among the best designs of one size, taking one of each of the best few kinds.

        The first draws favour some designs by chance, and the quick method favours others.
        """
        ranked = sorted(each for each in self._polisher.tried.values() if len(each.design.places) == count)
        best_of_kind = {kind(each.design): each for each in ranked if each.guess > 0}
        for _, _, design in sorted(best_of_kind.values(), reverse=True)[:kinds]:
            if design not in self._retrials and not self._journal.is_late(_POLISHED):
                self._retrials[design] = self._retried(design)
        if retried := [each for design, each in self._retrials.items() if len(design.places) == count]:
            self.best[count] = max(retried)

    def _next_to_polish(self, polished: list[int]) -> int | None:
        """The favourite's number of devices, but first one fewer if that is within reach of the need."""
        count = len(self.favourite.design.places) if self.favourite else 0
        fewer = self.best.get(count - 1)
        near = fewer and self.guess_mbps(fewer) >= _WITHIN_REACH * self._need.target_mbps
        return next((each for each in [count - 1] * bool(near) + [count] if each not in polished), None)

    def _polish_all(self) -> None:
        """Tune every design's powers. Then polish those that decide how few devices are enough."""
        for count in sorted(self.best, reverse=True):
            self._offer(self._polisher.with_better_powers(self.best[count], 3.0, _POLISHED))
            self._shrink(count)
        polished: list[int] = []
        while len(polished) < _MOST_POLISHED and (chosen := self._next_to_polish(polished)):
            polished.append(chosen)
            self._play_off(chosen, _relay_count, 2)
            self._polish(chosen)
            self._play_off(chosen, lambda design: design.relays, _FINALISTS)
            self._shrink(chosen)
            if chosen - 1 in polished:
                self._play_off(chosen - 1, _relay_count, 2)
        for count in sorted(self.best.keys() - polished):
            self._grow(count)

    def run(self) -> None:
        """Search. ``best`` then has at least one design, and none whose further devices buy nothing."""
        need, journal = self._need, self._journal
        sketcher = self._sketcher(spread_over(self._mounting, _SPOTS), _SURVEYED)
        self._try(sketcher, Design(()), 1)
        self._try_the_present_layout()
        sets = self._jammer_sets(sketcher)
        if not journal.is_late(_SURVEYED_CLOSER):
            self.stage, self.done = "Looking closer", 0.3
            sketcher = self._closer(sketcher, sets)
            sets[1:] = [sketcher.settled(each, self._usual_relays, _SKETCHED_CLOSER)[1] for each in sets[1:]]
        self.stage = "Trying each number of devices"
        for relays in range(1, need.most_relays + 1):
            self.done = 0.4 + 0.1 * relays / need.most_relays
            for jammers in sets:
                if not journal.is_late(_SCORED):
                    self._try(sketcher, jammers, relays)
        self.stage = "Fine-tuning"
        self._polish_all()
        for count in sorted(self.best):
            if self._adds_something(count):
                self._play_off(count, lambda design: design.relays, 2)
            if not self._adds_something(count):
                del self.best[count]
