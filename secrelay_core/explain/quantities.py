"""The numbers that a lesson or a story may quote or make a claim about. docs/teaching.md describes them."""

import math
from collections.abc import Callable

from secrelay_core.allocation.bound import cheap_bound
from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.problem import Allocation
from secrelay_core.explain.exposure import exposure
from secrelay_core.explain.hops import channels_used, hops, leak_chance
from secrelay_core.model.eve_distance import eve_distance
from secrelay_core.model.geometry import senders
from secrelay_core.model.units import codeword_seconds, megabits_per_second

_Quantity = Callable[[SolveContext, Allocation], float]


def _hop_rate(phase: int) -> _Quantity:
    return lambda context, found: float(hops(context.problem, found).rate[phase].sum())


def _budget_used(phase: int) -> _Quantity:
    return lambda context, found: float(hops(context.problem, found).budget_use[phase].mean())


def _channels_ahead(phase: int) -> _Quantity:
    return lambda context, _: int((context.problem.gain > context.problem.eve_gain)[phase].any(axis=0).sum())


def _eve_distance(context: SolveContext, _: Allocation) -> float:
    """With areas, this is the gap between them and the nearest sender."""
    scenario = context.scenario
    if not scenario.eve.areas:
        return eve_distance(scenario)
    import shapely  # slow to import

    areas = [shapely.Polygon(area.points) for area in scenario.eve.areas]
    return float(shapely.distance(shapely.MultiPoint(senders(scenario.layout)), areas).min())


QUANTITIES: dict[str, _Quantity] = {
    "rate": lambda _, found: found.rate,
    "bound": lambda context, found: cheap_bound(context) if found.upper_bound is None else found.upper_bound,
    "rate_1": _hop_rate(0),
    "rate_2": _hop_rate(1),
    "budget_used_1": _budget_used(0),
    "budget_used_2": _budget_used(1),
    "channels_ahead_1": _channels_ahead(0),
    "channels_ahead_2": _channels_ahead(1),
    "channels_used": lambda _, found: channels_used(found),
    "relays_used": lambda context, found: sum(
        hop is not None for hop in hops(context.problem, found).bottleneck
    ),
    "megabits": lambda context, found: megabits_per_second(context.scenario, found.rate) or 0.0,
    "codeword_ms": lambda context, _: 1000 * (codeword_seconds(context.scenario) or 0.0),
    "leak_chance": lambda context, found: leak_chance(context.scenario, found),
    "eve_distance": _eve_distance,
    "eve_antennas": lambda context, _: context.scenario.eve.antennas,
    "lead_db": lambda context, _: math.nan if context.scenario.gains else exposure(context).lead_db,
    "jammers": lambda context, _: len(context.scenario.jammers),
    "jamming_power": lambda context, _: math.fsum(jammer.total_power for jammer in context.scenario.jammers),
    "bob_distance": lambda context, _: math.dist(context.scenario.layout.alice, context.scenario.layout.bob),
    "codeword_length": lambda context, _: context.scenario.codeword_length or math.inf,
}
