"""The fields that a study can vary, and how each one changes a scenario."""

import math
import re
from collections.abc import Collection
from dataclasses import replace

from secrelay_core.model import limits
from secrelay_core.model.conditions import JAMMED
from secrelay_core.model.geometry import Bearing, locate, zone_edge
from secrelay_core.model.parameter import Parameter
from secrelay_core.model.parameters import JAMMER_POWERS, PARAMETERS, of_one_jammer
from secrelay_core.model.scenario import Scenario
from secrelay_core.model.units import MAP_UNITS
from secrelay_core.support.errors import InputError, quoted, suggestion
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import to_number

Value = float | str

RATIO = "line.ratio"
LENGTH = "line.length"
RELAYS_KEPT = "nodes.relays"
_RATIOS = Range(1 / limits.DISTANCE.high, limits.DISTANCE.high)
_LENGTHS = Range(1 / limits.LAYOUT_DISTANCE.high, limits.LAYOUT_DISTANCE.high)
_HOPS = ("line.alice_distance", "line.bob_distance")


def _coordinates(point: Parameter) -> list[Parameter]:
    number = replace(point, kind="number", allowed=limits.COORDINATE)
    return [
        replace(number, name=f"{point.name}.x", symbol="x", examples="0:1.6:0.1"),
        replace(number, name=f"{point.name}.y", symbol="y", examples="-1:1:0.125"),
    ]


# What a study can vary besides the scenario's own numbers and choices.
# fmt: off
_DERIVED = [
    Parameter(
        RELAYS_KEPT, "Relays kept", "Keeps the first N relays of a free layout.",
        "N", allowed=limits.RELAYS, examples="1:{relays}:1", needs=PARAMETERS[RELAYS_KEPT].needs,
    ),
    Parameter(
        RATIO, "Ratio of the hops' lengths", "Slides the line of relays between Alice and Bob.",
        "d_I/d_II", allowed=_RATIOS, examples="0.125, 0.25, 0.5, 1, 2, 4, 8", log=True,
        needs=PARAMETERS[_HOPS[0]].needs, parts=_HOPS,
    ),
    Parameter(
        LENGTH, "Alice to Bob", "Moves Bob, and keeps the relays at the same share of the way.",
        unit=MAP_UNITS, allowed=_LENGTHS, examples="0.5:3:0.25",
        needs=PARAMETERS[_HOPS[0]].needs, parts=_HOPS,
    ),
    *(axis for row in PARAMETERS.values() if row.kind == "point" for axis in _coordinates(row)),
]
# fmt: on
_NAMED = {row.name: row for row in (*PARAMETERS.values(), *JAMMER_POWERS, *_DERIVED) if row.examples}
FIELDS = _NAMED | {
    axis.name: axis
    for n in range(1, int(limits.RELAYS.high) + 1)
    for axis in _coordinates(
        replace(PARAMETERS[RELAYS_KEPT], name=f"{RELAYS_KEPT}.{n}", label=f"Relay {n}'s position")
    )
}
_JAMMER_PLACE = Parameter("", "", "Where the jammer is.", unit=MAP_UNITS, needs=(JAMMED,))
FIELDS |= {
    row.name: row
    for n in range(1, limits.JAMMERS + 1)
    for row in (
        *(of_one_jammer(power, n) for power in JAMMER_POWERS),
        *_coordinates(replace(_JAMMER_PLACE, name=f"jammers.{n}.position", label=f"Jammer {n}'s position")),
    )
}


def varied_name(written: object) -> str:
    """The standard name of a field that can be varied."""
    name = written.strip().lower() if isinstance(written, str) else ""
    if name == "method":
        raise InputError("is not a field of the scenario. List the methods on their own (--method).", name)
    if name not in FIELDS:
        hint = suggestion(name, [*_NAMED, f"{RELAYS_KEPT}.1.x", f"{RELAYS_KEPT}.1.y", "jammers.1.power_dbm"])
        raise InputError(f"{quoted(written)} is not a field that can be varied. {hint}", "vary")
    return name


def obstacle(name: str, scenario: Scenario, varied: Collection[str] = ()) -> str | None:
    """Why varying a field, along with those in ``varied``, would mean nothing here, if it would."""
    for other in FIELDS[name].parts:
        if other in varied:
            return f"cannot be varied together with {other}, which it also sets."
    if name == "radio.noise_figure_db" and "radio.noise_dbm" in varied:
        return "cannot be varied together with radio.noise_dbm, which replaces it."
    if scenario.gains is not None and name in ("snr_db", "path_loss", "radio.carrier_ghz"):
        power = "radio.power_dbm" if scenario.radio else "power"
        return f"does not scale the scenario's own gains, which are taken as they are. Vary {power}."
    if name == "eve.csi" and scenario.eve.areas:
        return "cannot be varied with eve.areas, which give Eve no one position."
    if name.startswith("jammers.") and (every := re.sub(r"\.\d+", "", name)) != name and every in varied:
        return f"cannot be varied together with {every}, which also sets it."
    return FIELDS[name].why_not(scenario, varied) or _missing_node(name, scenario)


def _missing_node(name: str, scenario: Scenario) -> str | None:
    if (jammer := re.match(r"jammers\.(\d+)", name)) and int(jammer[1]) > len(scenario.jammers):
        return f"names a jammer that is not there: the scenario has {len(scenario.jammers)}."
    if name.startswith(f"{RELAYS_KEPT}.") and int(name.split(".")[2]) > scenario.relay_count:
        return f"names a relay that is not there: the layout has {scenario.relay_count}."
    return None


def with_value(scenario: Scenario, name: str, written: object) -> tuple[Scenario, Value]:
    """The scenario with one field set, and the value in its standard form (``inf`` for infinite length)."""
    try:
        if name == RATIO:
            return _with_ratio(scenario, to_number(written, _RATIOS))
        if name == LENGTH:
            return _with_length(scenario, to_number(written, _LENGTHS))
        if name == RELAYS_KEPT:
            return _with_first_relays(scenario, written)
        if name.endswith((".x", ".y")):
            return _with_coordinate(scenario, name, to_number(written, limits.COORDINATE))
        allowed = FIELDS[name].allowed
        if allowed and name.startswith(("power", "radio.", "jammers.")):  # one number, never a pair or None
            number = to_number(written, allowed)
            return scenario.with_changes({name: number}), number
        changed = scenario.with_changes({name: written})
        if name == "eve.csi" and scenario.radio and changed.eve.csi != scenario.eve.csi:
            changed = _with_eve_as_far(changed, scenario)
    except InputError as error:
        conflict = error.field == "equivocation"  # which a penalty can rule out
        raise InputError(error.message, error.field if conflict else name) from None
    value = FIELDS[name].value(changed)
    return changed, math.inf if value is None else value


def _with_eve_as_far(changed: Scenario, before: Scenario) -> Scenario:
    """Keep Eve's distance as the kind of CSI changes, since her default place is not meant in metres."""
    if changed.eve.csi == "partial":
        return changed.with_changes({"eve.distance": locate(before.layout, before.eve.position)[0]})
    position = zone_edge(before.layout, before.eve.distance, Bearing(0, 90.0))
    return changed.with_changes({"eve.position": position})


def _with_ratio(scenario: Scenario, ratio: float) -> tuple[Scenario, float]:
    """Slide the line of relays between Alice and Bob, who stay where they are."""
    span = scenario.layout.bob[0]
    distances = {"line.alice_distance": span * ratio / (1 + ratio), "line.bob_distance": span / (1 + ratio)}
    return scenario.with_changes(distances), ratio


def _with_length(scenario: Scenario, length: float) -> tuple[Scenario, float]:
    """Move Bob, and keep the line of relays at the same share of the way to him."""
    layout = scenario.layout
    first = length * (layout.relays[0][0] / layout.bob[0] if layout.bob[0] else 0.5)
    return scenario.with_changes(dict(zip(_HOPS, (first, length - first), strict=True))), length


def _with_first_relays(scenario: Scenario, written: object) -> tuple[Scenario, float]:
    try:
        count = int(to_number(written, Range(1, scenario.relay_count)))
    except InputError as error:
        raise InputError(f"{error.message} It keeps the first N relays of the layout.") from None
    return scenario.with_changes({RELAYS_KEPT: scenario.layout.relays[:count]}), count


def _with_coordinate(scenario: Scenario, name: str, coordinate: float) -> tuple[Scenario, float]:
    def moved(point: tuple[float, float]) -> tuple[float, float]:
        return (coordinate, point[1]) if name.endswith(".x") else (point[0], coordinate)

    block, node, *rest = name.split(".")
    if problem := _missing_node(name, scenario):
        raise InputError(problem)
    if block == "jammers":
        return scenario.with_changes({name[:-2]: moved(scenario.jammers[int(node) - 1].position)}), coordinate
    if node != "relays":
        point = getattr(scenario.eve if block == "eve" else scenario.layout, node)
        return scenario.with_changes({f"{block}.{node}": moved(point)}), coordinate
    numbered = enumerate(scenario.layout.relays, start=1)
    relays = [moved(point) if relay == int(rest[0]) else point for relay, point in numbered]
    return scenario.with_changes({RELAYS_KEPT: relays}), coordinate
