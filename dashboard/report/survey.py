"""All that is slow to work out for one design: the leak everywhere, Eve's pictures, and further rates."""

import contextlib
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dashboard.components.secret.simulation import Listening, Plan, code_for, shading_map, simulated
from dashboard.components.stores import fingerprint
from dashboard.report.ground import Ground, ground_of
from dashboard.report.steps import Steps
from dashboard.state.own_methods import OWN_METHODS
from dashboard.state.secret import Secret
from dashboard.state.solved import quick_method
from secrelay_core import InputError, Scenario
from secrelay_core.allocation.methods import rate_of
from secrelay_core.planning.measuring import solver
from secrelay_core.studies.typical import DRAWS, FEWEST_DRAWS, Band
from secrelay_core.support.arrays import Floats
from secrelay_core.support.replay_cache import ReplayCache

#: A leak is rounded up to one of these *levels*, so that a cell takes one byte.
LEVELS: Floats = np.r_[0, 5e-6, 1e-4, 1e-3, 2e-3, 5e-3, np.arange(1, 101) / 100]
#: The number of the picture that each level is shown with.
PICTURE_OF = np.searchsorted(np.r_[1e-4, 2e-3, 0.01, 0.02, np.arange(5, 100, 5) / 100, 0.99], LEVELS)
MESSAGE = Secret().message

_SAMPLES_AT_ONCE = 1500
_LINKS_FOR_ALL_DRAWS = 256  # relays × channels; a larger network has fewer draws
_OWN_METHOD_DRAWS = 20


class Survey(NamedTuple):
    """``levels`` has an index into ``LEVELS`` for each cell, or is None if no leak could be worked out.

    ``code_rate`` is that of the real code: 0 if it can carry nothing, and None if it is too large to build.
    """

    ground: Ground
    levels: NDArray[np.intp] | None
    pictures: dict[int, bytes]
    code_rate: float | None
    band: Band | None
    draws: int
    what_ifs: dict[str, float]


def _listening(plan: Plan, message: bytes, point: Floats) -> Listening:
    x, y = point.tolist()
    return Listening(plan, message, None, x) if plan.scenario.gains else Listening(plan, message, (x, y), 0.0)


def _levels(plan: Plan, points: Floats) -> NDArray[np.intp]:
    if plan.scenario.gains:
        leak = np.array([simulated(_listening(plan, bytes(1), point)).overheard.leak for point in points])
    else:
        leak = shading_map(plan).at(*points.T)
    return np.searchsorted(LEVELS, leak.clip(0, 1))


def _code_figures(plan: Plan) -> tuple[bool, float]:
    """Whether the code can be built, and its rate."""
    try:
        return True, code_for(plan).rate
    except InputError:
        return False, 0.0


def _can_map(plan: Plan, point: Floats) -> bool:
    with contextlib.suppress(InputError):
        return len(_levels(plan, point[None])) == 1
    return False


def _guess(plan: Plan, point: Floats) -> NDArray[np.uint8]:
    """Eve's picture at a point, after a byte which says whether it could be simulated."""
    try:
        guess = b"\1" + simulated(_listening(plan, MESSAGE, point)).overheard.guess
    except InputError:
        guess = bytes(1 + len(MESSAGE))
    return np.frombuffer(guess, np.uint8)


def _sampled_levels(steps: Steps, plan: Plan, samples: Floats) -> NDArray[np.intp]:
    size = 3 if plan.scenario.gains else _SAMPLES_AT_ONCE
    parts = [samples[first : first + size] for first in range(0, len(samples), size)]
    found = [
        steps.array(f"leak {n}", np.uint8, len(part), _levels, plan, part) for n, part in enumerate(parts)
    ]
    return np.asarray(np.minimum(np.concatenate(found), len(LEVELS) - 1), dtype=np.intp)


def _pictures(steps: Steps, plan: Plan, samples: Floats, levels: NDArray[np.intp]) -> dict[int, bytes]:
    """Each picture is simulated at the point that leaks most of those which will show it."""
    pictures = {}
    for number in np.unique(PICTURE_OF[levels]).tolist():
        point = samples[np.where(PICTURE_OF[levels] == number, levels, -1).argmax()]
        guess = steps.array(f"picture {number}", np.uint8, 1 + len(MESSAGE), _guess, plan, point)
        if not guess[0]:
            return {}
        pictures[number] = guess[1:].tobytes()
    return pictures


def _fading_rates(steps: Steps, scenario: Scenario, method: str) -> Floats:
    """The rates of the same fading draws that Explore's typical range has. Imported gains do not fade."""
    if scenario.gains:
        return np.empty(0)
    most = _OWN_METHOD_DRAWS if method in OWN_METHODS else DRAWS
    count = min(max(DRAWS * _LINKS_FOR_ALL_DRAWS // (scenario.relay_count * scenario.channel_count), 1), most)
    size = max(count // FEWEST_DRAWS, 1)
    parts = [range(part * size, (part + 1) * size) for part in range(FEWEST_DRAWS)]
    return np.concatenate(
        [steps.array(f"{part}", float, size, solver(method), scenario, part) for part in parts]
    )


def _doubts(scenario: Scenario) -> dict[str, Scenario]:
    """The scenario with each of its assumptions taken away or made worse, by the words for that."""
    eve, changes = scenario.eve, dict[str, dict[str, Any]]()
    if not (scenario.gains and scenario.knows_eve):
        changes["If Eve had one more antenna"] = {"eve.antennas": eve.antennas + 1}
        changes["If her receiver were 10 dB better"] = {"eve.advantage_db": eve.advantage_db + 10}
        if not (scenario.knows_eve or eve.areas):
            changes["If Eve came twice as near"] = {"eve.distance": eve.distance / 2}
        if eve.advantage_db < 0:
            changes["Without Eve's flat loss"] = {"eve.advantage_db": 0}
    if scenario.jammers:
        changes["Without jamming"] = {"jammers": None}
    if scenario.site and scenario.site.walls:
        changes["Without the walls"] = {"site.walls": None}
    doubts = {}
    for label, change in changes.items():
        with contextlib.suppress(InputError):  # the field is at its limit already
            doubts[label] = scenario.with_changes(change)
    return doubts


def surveyed(scenario: Scenario, method: str, cache: ReplayCache) -> Survey:
    """Do the slow work for a design. When the cache's time is up, this raises ``OutOfTime``."""
    steps, quick = Steps(cache, fingerprint([scenario.to_dict(), method])), quick_method(method)
    ground, plan = ground_of(scenario), Plan(scenario, method if method in OWN_METHODS else quick, False)
    is_built, code_rate = steps.array("code", float, 2, _code_figures, plan).tolist()
    levels, pictures = None, {}
    if is_built and steps.array("map", np.uint8, 1, _can_map, plan, ground.samples[0])[0]:
        sampled = _sampled_levels(steps, plan, ground.samples)
        levels = ground.cells.greatest(ground.samples, sampled.astype(float)).astype(np.intp)
        pictures = _pictures(steps, plan, ground.samples, sampled) if code_rate else {}
    rates = _fading_rates(steps, scenario, plan.method)
    what_ifs = {
        label: float(steps.array(label, float, 1, rate_of, changed, quick)[0])
        for label, changed in _doubts(scenario).items()
    }
    band = Band.of(rates) if len(rates) else None
    return Survey(ground, levels, pictures, code_rate if is_built else None, band, len(rates), what_ifs)
