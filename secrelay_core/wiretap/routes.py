"""The codes of each relay's two hops, on the matching and with the signals that carry most."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

import numpy as np

from secrelay_core.allocation.problem import OFF, Problem
from secrelay_core.wiretap.construction import HopCode, Ranking, ranked
from secrelay_core.wiretap.matchings import Matching
from secrelay_core.wiretap.signals import Signals, Targets, signal_choices

Route: TypeAlias = tuple[HopCode, HopCode]
#: For each relay, each hop's choices of signals, with the highest estimated rate first.
_Choices: TypeAlias = dict[int, list[list[Signals]]]


class _RankedRoute(NamedTuple):
    """A relay's two hops, and the largest message that both can hide."""

    relay: int
    first: Ranking
    second: Ranking
    size: int

    def route(self, ordinary: bool) -> Route | None:
        size, build = self.size, Ranking.wiretap_code
        if ordinary:
            size, build = min(self.first.ordinary_size, self.second.ordinary_size), Ranking.ordinary_code
        if not size:
            return None
        return build(self.first, 0, self.relay, size), build(self.second, 1, self.relay, size)


class RouteDesigner:
    """Designs routes for one set of targets, and remembers the hops that several matchings share."""

    def __init__(self, targets: Targets, problem: Problem) -> None:
        self._targets, self._problem = targets, problem
        self._rankings: dict[object, Ranking] = {}
        # A choice whose estimated rate is this share of the best may prove better, so it is designed too.
        self._near = 1 - min(32 / targets.length, 0.5)

    def best_routes(self, matchings: Iterable[Matching], ordinary: bool) -> tuple[Route, ...]:
        """The routes that carry most in secret. An ordinary code has the same signals.

        Matchings are taken only until one is clearly worse than an earlier one.
        """
        candidates: list[tuple[float, _Choices]] = []
        highest = 0.0
        for choices in map(self._choices, matchings):
            estimate = sum(min(hop[0].estimate for hop in hops) for hops in choices.values())
            if estimate < self._near * highest:
                break
            candidates.append((estimate, choices))
            highest = max(highest, estimate)
        designed = (
            [self._ranked_route(*each) for each in choices.items()]
            for estimate, choices in candidates
            if estimate >= self._near * highest
        )
        best = max(designed, key=lambda routes: sum(route.size for route in routes), default=[])
        return tuple(filter(None, (each.route(ordinary) for each in best)))

    def _choices(self, matching: Matching) -> _Choices:
        targets, problem = self._targets._replace(constellation=matching.constellation), self._problem

        def of_hop(phase: int, relay: int) -> list[Signals]:
            gain = np.where(matching.owner[phase] == relay, problem.gain[phase, relay], 0.0)
            power = None if matching.power is None else matching.power[phase]
            return signal_choices(targets, gain, problem.eve_gain[phase, relay], problem.budget[phase], power)

        relays = sorted(set(matching.owner[0].tolist()) - {OFF})
        return {relay: hops for relay in relays if all(hops := [of_hop(0, relay), of_hop(1, relay)])}

    def _ranked_route(self, relay: int, hops: list[list[Signals]]) -> _RankedRoute:
        """Only the weaker hop limits a route, so only its further choices are designed."""
        best = [self._ranking(phase, relay, hop[0]) for phase, hop in enumerate(hops)]
        untried = [
            [each for each in hop[1:] if each.estimate >= self._near * hop[0].estimate] for hop in hops
        ]
        while untried[weaker := int(best[1].most < best[0].most)]:
            other = self._ranking(weaker, relay, untried[weaker].pop())
            best[weaker] = max(best[weaker], other, key=lambda ranking: ranking.most)
        first, second = best
        sizes = np.intersect1d(first.sizes, second.sizes, assume_unique=True)
        return _RankedRoute(relay, first, second, int(sizes.max(initial=0)))

    def _ranking(self, phase: int, relay: int, signals: Signals) -> Ranking:
        key = (phase, relay, signals.power.tobytes(), *signals.constellations.values())
        if key not in self._rankings:
            gains = self._problem.gain[phase, relay], self._problem.eve_gain[phase, relay]
            self._rankings[key] = ranked(self._targets, *gains, signals)
        return self._rankings[key]
