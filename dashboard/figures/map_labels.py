"""The words and numbers on the map."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dashboard.state.solved import Solved
from dashboard.state.wording import rate_in
from secrelay_core import Scenario
from secrelay_core.explain.reception import delivered_rates
from secrelay_core.model.geometry import Position, locate
from secrelay_core.model.units import bit_rate_text, length_unit, megabits_per_second, singular
from secrelay_core.support.typed_numbers import number_text


class RateFigures(NamedTuple):
    """What each relay delivers, as text, and the total. A part that rounds to zero is empty."""

    parts: list[str]
    total: str
    unit: str


def parts_that_add_up(parts: Sequence[float], total: float, decimals: int) -> list[str]:
    """Round the parts of a total so that, as written, they add up to the rounded total.

    All are rounded down, and those with the largest remainders then go up by one in the last place.

    >>> parts_that_add_up([0.334, 0.333, 0.333, 0], 1.0, decimals=2)
    ['0.34', '0.33', '0.33', '']
    """
    last_place = 10.0**-decimals
    counts, remainders = np.divmod(parts, last_place)
    missing = round(round(total, decimals) / last_place - counts.sum())
    counts[np.argsort(-remainders, kind="stable")[:missing]] += 1
    style = f",.{max(decimals, 0)}f" if decimals <= 5 else ".3g"
    return [format(count * last_place, style) if count else "" for count in counts]


def _decimals(value: float, figures: int) -> int:
    """How many decimals show a positive value to some significant figures."""
    return figures - 1 - math.floor(math.log10(value))


def rate_figures(solved: Solved) -> RateFigures:
    """The total is rounded as the headline is: Mbit/s to three figures, and b/s/Hz to two decimals."""
    parts, total = delivered_rates(solved.hops).tolist(), solved.allocation.rate
    if solved.scenario.radio:
        text, unit = bit_rate_text(solved.scenario, total).rsplit(" ", 1)
        *parts, total = (megabits_per_second(solved.scenario, rate) or 0.0 for rate in (*parts, total))
        decimals = _decimals(total or 1, 3)
    elif 0 < total < 0.05:
        unit, text, decimals = "b/s/Hz", f"{total:.2g}", _decimals(total, 2)
    else:
        unit, text, decimals = "b/s/Hz", f"{total:.2f}", 2
    return RateFigures(parts_that_add_up(parts, total, decimals), text, unit)


def hop_lines(solved: Solved) -> list[str]:
    """The label of a network's only relay: the rate of each hop, in the unit of Bob's label."""
    first, second = (rate_in(solved.scenario, rate) for rate in solved.hops.rate[:, 0].tolist())
    return [f"from Alice {first}", f"to Bob {second}"]


def length_text(length: float) -> str:
    """Three significant figures, with no exponent for a large number."""
    return f"{float(f'{length:.3g}'):,.10g}"


def length_units(scenario: Scenario) -> tuple[str, str]:
    """The unit of length, in the singular and the plural."""
    return singular(length_unit(scenario)), length_unit(scenario)


def jammer_label(scenario: Scenario, number: int) -> list[str]:
    """The line beside a jammer, which gives its power."""
    jammer = scenario.jammers[number - 1]
    if jammer.power_dbm is None:
        return [f"power {number_text(jammer.total_power, 3)}"]
    return [f"{number_text(jammer.power_dbm, 3)} dBm"]


def advantage_text(scenario: Scenario) -> str:
    """Eve's flat advantage, such as "26 dB weaker everywhere", or nothing if she has none."""
    decibels = scenario.eve.advantage_db
    return (
        f"{number_text(abs(decibels), 3)} dB {'stronger' if decibels > 0 else 'weaker'} everywhere"
        if decibels
        else ""
    )


def eve_label(scenario: Scenario, eve: Position, listener: bool) -> list[str]:
    """The lines beside Eve: where she is, and any flat advantage."""
    if scenario.gains is not None and scenario.knows_eve:
        return ["listens"]
    return [*_whereabouts(scenario, eve, listener), *filter(None, [advantage_text(scenario)])]


def _whereabouts(scenario: Scenario, eve: Position, listener: bool) -> list[str]:
    """Eve's distance is from the nearest sender. It means little where she has areas."""
    if scenario.eve.areas:
        return [] if listener else ["at the worst place"]
    distance = locate(scenario.layout, eve)[0]
    if scenario.eve.csi == "partial" and not listener:
        opening, distance = "listens from at least", scenario.eve.distance
    elif scenario.eve.csi == "partial" and distance < 0.995 * scenario.eve.distance:
        opening = "is inside the zone,"
    else:
        opening = "listens from"
    length = length_text(distance)
    return [opening, f"{length} {length_units(scenario)[length != '1']} away"]


def key_lines(
    figures: RateFigures | None, *, zone: bool, listener: bool, diagram: bool, areas: bool = False
) -> dict[str, list[str]]:
    """Wordings for each line of the key, of which the map shows the first that fits.

    ``sum`` explains the relays' figures, and ``crowded`` replaces it when there is no room for them.
    """
    key: dict[str, list[str]] = {"sum": [], "crowded": [], "ground": []}
    if figures and (parts := [part for part in figures.parts if part]):
        if len(figures.parts) == 1:
            key["sum"] = [
                "The hops take turns, so Bob gets half of the weaker",
                "Bob gets half the weaker hop",
            ]
        elif len(parts) == 1:
            key["sum"] = ["One relay delivers it all"]
        elif len(parts) <= 8:
            written = f"{' + '.join(parts)} = {figures.total}"
            key["sum"] = [f"Bob gets {written} {figures.unit}", f"{written} {figures.unit}", written]
        if len(parts) > 1:
            key["sum"] += ["Bob gets the sum of the relays' figures", "Bob gets the figures' sum"]
        key["crowded"] = ["Zoom in for each relay's figure", "Zoom in for figures"]
    ground = "Eve should keep out" if listener else "Eve keeps out"
    if diagram:
        key["ground"] = ["Not to scale: the gains are your own", "Not to scale"]
    elif areas:
        key["ground"] = [
            "Hatched: Eve may be here. Red lines: what she hears",
            "Hatched: Eve may be here",
        ]
    elif zone:
        key["ground"] = [
            f"Green: {ground}. Red lines: what she hears",
            f"Green: {ground}",
            "Green: off limits",
        ]
    else:
        key["ground"] = ["Red lines: what Eve hears"]
    return key
