"""Placing a scenario's own relays for the highest mean rate, while its jammers stay as they are."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from secrelay_core.model.geometry import Position
from secrelay_core.model.scenario import Scenario
from secrelay_core.planning.design import design_of, without_devices
from secrelay_core.planning.journal import Journal
from secrelay_core.planning.measuring import solver
from secrelay_core.planning.mounting import mounting_of, spread_over
from secrelay_core.planning.polishing import Polisher
from secrelay_core.planning.sketching import Sketcher
from secrelay_core.planning.survey import survey_of
from secrelay_core.studies.placement import with_relays
from secrelay_core.support.errors import InputError

_SPOTS = 120
_STEPS = (1.0, 0.5, 0.25)  # in distances between neighbouring spots
_SURVEYED, _POLISHED = 0.4, 0.8  # the shares of the time limit by which these stages end
_DRAWS_IN_A_STEP = 4
_SHARE = 0.5  # for which the search's score is the mean rate


class Placement(NamedTuple):
    """The positions found, and mean rates on ``draws`` fading draws that the search never saw."""

    relays: list[Position]
    before: float
    after: float
    margin: float  # half the 95 % interval of after − before
    draws: int


def _fresh_draws(scenario: Scenario) -> range:
    """Large networks average themselves, and need fewer."""
    return range(1, 1 + 5 * max(4, min(24, 2048 // (scenario.relay_count * scenario.channel_count))))


def usual_placing_steps(scenario: Scenario) -> int:
    """About how many steps :func:`place_relays` puts in its journal."""
    survey = _SPOTS // 4 if scenario.site else 1
    return (
        survey
        + 9
        + 4 * len(_STEPS) * scenario.relay_count
        + 2 * len(_fresh_draws(scenario)) // _DRAWS_IN_A_STEP
    )


def _search(scenario: Scenario, journal: Journal) -> list[Position]:
    present, count, bare = design_of(scenario), scenario.relay_count, without_devices(scenario)
    mounting = mounting_of(bare, count)
    survey = survey_of(bare, present.jammers + spread_over(mounting, _SPOTS))
    traced = survey.traced(journal, _SURVEYED, len(present.jammers) + 2 * count)
    design, spares = Sketcher(survey, traced, _SHARE, mounting, journal).with_relays(present, count)
    if len(design.relays) < count:
        raise InputError(
            f"There is room for only {len(design.relays)} of the {count} relays, if they stand apart."
        )
    polisher = Polisher(scenario, _SHARE, mounting, journal)
    best = polisher.scored(design)
    if mounting.allows(present.relays):
        best = max(best, polisher.scored(present))
    best = polisher.with_spares(best, spares, _POLISHED)
    for turn, step in enumerate(_STEPS):
        best = polisher.with_better_places(best, count, step * mounting.pitch(_SPOTS), turn / 2, _POLISHED)
    return list(best.design.relays)


def place_relays(scenario: Scenario, method: str, journal: Journal) -> Placement:
    """Search with the lockstep method, then judge the old and new positions with ``method``."""
    relays, draws, rates = _search(scenario, journal), _fresh_draws(scenario), []
    for case in (scenario, with_relays(scenario, relays)):
        for first in range(0, len(draws), _DRAWS_IN_A_STEP):
            rates += journal.step(solver(method), case, draws[first : first + _DRAWS_IN_A_STEP])
    before, after = np.reshape(rates, (2, -1))
    margin = stdtrit(len(draws) - 1, 0.975) * (after - before).std(ddof=1) / math.sqrt(len(draws))
    return Placement(relays, float(before.mean()), float(after.mean()), float(margin), len(draws))
