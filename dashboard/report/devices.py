"""A report's table of devices, and its charts of the channels."""

from typing import NamedTuple

import shapely

from dashboard.figures.map_labels import length_text, rate_figures
from dashboard.figures.theme import THEMES, relay_marks, round_top, series_colour
from dashboard.state.solved import Solved
from secrelay_core import Scenario
from secrelay_core.allocation.problem import OFF
from secrelay_core.model.geometry import Position
from secrelay_core.model.units import length_unit, power_text, power_unit
from secrelay_core.support.typed_numbers import number_text

NOTHING = "–"
_HOPS = ("First hop: Alice to the relays", "Second hop: the relays to Bob")


class Table(NamedTuple):
    """Rows of text under a header. ``colours`` has each row's, to tie it to the plan."""

    header: list[str]
    rows: list[list[str]]
    colours: list[str]


class HopChart(NamedTuple):
    """Each channel's power in one phase, and its relay from 0, or None. ``top`` ends the axis."""

    title: str
    unit: str
    top: float
    powers: list[float]
    relays: list[int | None]


def relay_names(scenario: Scenario) -> list[str]:
    """Each relay's name, which has the mark that it bears on the plan."""
    pairs = zip(relay_marks(scenario), scenario.relay_labels, strict=True)
    return [f"Relay {mark}" + f" “{label}”" * (label != mark) for mark, label in pairs]


def _place(scenario: Scenario, position: Position) -> str:
    """The coordinates, and the name of the smallest mounting area that holds them."""
    if scenario.gains:
        return NOTHING
    areas = [
        (shapely.Polygon(a.points), a.name) for a in (scenario.site.mounting_areas if scenario.site else ())
    ]
    around = [(shape.area, name) for shape, name in areas if name and shape.covers(shapely.Point(position))]
    at = ", ".join(length_text(round(length, 9) + 0).replace("-", "−") for length in position)
    return f"({at}) in “{min(around)[1]}”" if around else f"({at})"


def device_table(solved: Solved) -> Table:
    """Alice, Bob, the relays and the jammers. Power in use is summed over the channels."""
    scenario, layout, figures = solved.scenario, solved.scenario.layout, rate_figures(solved)
    power, owner, ink = solved.hops.power, solved.allocation.owner, THEMES["light"]["ink"]

    def spent(used: float, budget: float) -> str:
        return f"{number_text(float(used), 3)} of {number_text(budget, 3)}"

    sending, receiving = (str((row != OFF).sum()) for row in owner)
    budget = scenario.power[0] * scenario.relay_count
    rows = [
        ["Alice", _place(scenario, layout.alice), spent(power[0].sum(), budget), NOTHING, sending, NOTHING]
    ]
    for relay, name in enumerate(relay_names(scenario)):
        place = NOTHING if scenario.gains else _place(scenario, layout.relays[relay])
        channels = [str((row == relay).sum()) for row in owner]
        used = spent(power[1, relay], scenario.power[1])
        rows.append([name, place, used, *channels, figures.parts[relay] or "0"])
    rows.append(["Bob", _place(scenario, layout.bob), NOTHING, receiving, NOTHING, figures.total])
    for number, jammer in enumerate(scenario.jammers, start=1):
        noise = power_text(scenario, jammer.total_power).replace(f" {power_unit(scenario)}", "")
        rows.append([f"Jammer {number}", _place(scenario, jammer.position), noise, NOTHING, "all", NOTHING])
    header = [
        "Device",
        f"Place ({length_unit(scenario)})",
        f"Power in use ({power_unit(scenario)})",
        "Channels in",
        "Channels out",
        f"Secret to Bob ({figures.unit})",
    ]
    if scenario.gains:
        header, *rows = ([row[0], *row[2:]] for row in (header, *rows))
    relays = map(series_colour, range(scenario.relay_count))
    return Table(header, rows, [ink, *relays, ink, *[THEMES["light"]["jammer"]] * len(scenario.jammers)])


def hop_charts(solved: Solved) -> list[HopChart]:
    """The powers and the matching of both phases, or nothing if no channel has power."""
    power, owner, unit = solved.allocation.power, solved.allocation.owner, power_unit(solved.scenario)
    if solved.scenario.radio and power.max() < 0.1:
        power, unit = 1000 * power, "µW"
    return [
        HopChart(title, unit, round_top(max(powers)), powers, [None if n == OFF else n for n in owners])
        for title, powers, owners in zip(_HOPS, power.tolist(), owner.tolist(), strict=True)
        if power.any()
    ]
