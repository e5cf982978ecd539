"""What each control, drag and button does to the state."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from dashboard.server import page_limits
from dashboard.state.jammers import POWER_FIELD, jammer_number, with_new_jammer, with_typed_power
from dashboard.state.presets import PRESETS, method_and_axis
from dashboard.state.solved import worst_position
from dashboard.state.state import AppState, View
from secrelay_core import InputError, Scenario
from secrelay_core.allocation.methods import DEFAULT_METHOD
from secrelay_core.allocation.size import method_for_size
from secrelay_core.model import limits
from secrelay_core.model.eve_distance import eve_distance, with_eve_distance
from secrelay_core.model.geometry import Bearing, Position, free_spot, locate, zone_edge
from secrelay_core.model.layout import Line
from secrelay_core.model.parameter import typed_position
from secrelay_core.model.parameters import PARAMETERS
from secrelay_core.model.radio_switch import with_radio
from secrelay_core.model.units import length_scale
from secrelay_core.studies.placement import with_relays
from secrelay_core.support.ranges import Range
from secrelay_core.support.typed_numbers import typed_number
from secrelay_core.support.validation import to_choice, to_number, validated

AnyState = TypeVar("AnyState", bound=AppState)

#: Edits that bring a whole new scenario, after which the map is framed afresh.
FRESH_STARTS = frozenset({"preset", "reset", "open", "gains", "radio", "start", "floor_plan", "known_length"})


def changed(state: AnyState, **fields: object) -> AnyState:
    """A state of the same kind with some of its fields replaced, and checked."""
    return validated(type(state), {**dict(state), **fields})


def _with_view(state: AppState, **fields: object) -> AppState:
    return changed(state, view={**dict(state.view), **fields})


def _with_fields(state: AppState, fields: dict[str, object]) -> AppState:
    return changed(state, scenario=state.scenario.with_changes(fields))


def eve_position(state: AppState) -> Position:
    """Where Eve is drawn: at her position, at the worst place in her areas, or on the edge of her zone."""
    scenario, view = state.scenario, state.view
    if scenario.eve.csi == "full":
        return scenario.eve.position
    if scenario.eve.areas:
        return worst_position(scenario)
    return zone_edge(scenario.layout, scenario.eve.distance, Bearing(view.eve_sender, view.eve_angle))


def _keep_eve_out(state: AppState, position: Position) -> AppState:
    """Partial CSI, with the zone just reaching a position."""
    distance, bearing = locate(state.scenario.layout, position)
    state = _with_fields(state, {"eve.csi": "partial", "eve.distance": float(f"{distance:.3g}")})
    return _with_view(state, eve_sender=bearing.sender, eve_angle=round(bearing.angle, 1))


def _move(state: AppState, node: str, value: object) -> AppState:
    scenario, position = state.scenario, typed_position(value)
    if node == "eve" and scenario.eve.csi == "full":
        return _with_fields(state, {"eve.position": position})
    if node == "eve" and scenario.eve.areas:
        raise InputError("Eve may be anywhere in her areas. Change them on the Site page.")
    if node.startswith("jammer-"):
        number = jammer_number(scenario, node.removeprefix("jammer-"))
        return _with_fields(state, {f"jammers.{number}.position": position})
    if node == "eve":
        return _keep_eve_out(state, position)
    if node in ("alice", "bob"):
        return _with_fields(state, {"nodes": {**dict(scenario.layout), node: position}})
    relays = list(scenario.layout.relays)
    relays[int(to_number(node.removeprefix("relay-"), Range(1, len(relays)))) - 1] = position
    return changed(state, scenario=with_relays(scenario, relays))


def _set_csi(state: AppState, value: object) -> AppState:
    """Eve stays where she is drawn."""
    csi, (x, y) = to_choice(value, ("partial", "full")), eve_position(state)
    if csi == state.scenario.eve.csi:
        return state
    if csi == "full":
        return _with_fields(state, {"eve.csi": csi, "eve.position": (round(x, 3), round(y, 3))})
    return _keep_eve_out(state, (x, y))


def _set_eve_distance(state: AppState, value: object) -> AppState:
    distance = typed_number(value, limits.DISTANCE)
    if distance == eve_distance(state.scenario):
        return state
    return changed(state, scenario=with_eve_distance(state.scenario, distance))


def _set_relay_count(state: AppState, value: object) -> AppState:
    scenario, count = state.scenario, int(typed_number(value, Range(1, page_limits.PAGE_RELAYS)))
    if scenario.line:
        return _with_fields(state, {"line.relays": count})
    while len(scenario.layout.relays) < count:
        scenario = with_relays(scenario, [*scenario.layout.relays, free_spot(scenario.layout)])
    return changed(state, scenario=with_relays(scenario, scenario.layout.relays[:count]))


def _add_relay(state: AppState, _: object) -> AppState:
    count = len(state.scenario.layout.relays)
    if count == page_limits.PAGE_RELAYS:
        raise InputError(f"The page shows up to {count} relays.")
    return _set_relay_count(state, count + 1)


def _remove_relay(state: AppState, value: object) -> AppState:
    relays = list(state.scenario.layout.relays)
    if len(relays) == 1:
        raise InputError("Alice needs at least one relay to reach Bob.")
    if state.scenario.line:
        return _set_relay_count(state, len(relays) - 1)
    del relays[min(int(to_number(value, Range(1, page_limits.PAGE_RELAYS))), len(relays)) - 1]
    return changed(state, scenario=with_relays(state.scenario, relays))


def _set_layout(state: AppState, value: object) -> AppState:
    layout = state.scenario.layout
    if to_choice(value, ("line", "nodes")) == "nodes":
        return _with_fields(state, {"nodes": layout})
    if state.scenario.line:
        return state
    scale, line = length_scale(state.scenario), Line(relays=len(layout.relays))
    return _with_fields(state, {"line": {name: at if name == "relays" else at * scale for name, at in line}})


def _set_radio(state: AppState, value: object) -> AppState:
    """A switch converts the scenario to or from metres. Anything else is the radio's own fields."""
    if not isinstance(value, bool):
        return _with_fields(state, {"radio": value})
    return changed(state, scenario=with_radio(state.scenario, value))


def _set_bandwidth(state: AppState, value: object) -> AppState:
    blank = value is None or not str(value).strip()
    return _with_view(state, bandwidth=None if blank else typed_number(value, page_limits.BANDWIDTH_MHZ))


def _opened(state: AppState, scenario: Scenario) -> AppState:
    """A file opens even if it is too large for the chosen method: one that takes it is chosen instead."""
    method, _ = method_for_size(scenario, state.method)
    return changed(state, scenario=scenario, method=method)


def _preset(state: AppState, name: object) -> AppState:
    """Eve goes back to her first place too, which is clear of every preset's nodes."""
    name = to_choice(name, PRESETS)
    method, axis = method_and_axis(name, state.scenario, state.method, state.view.axis)
    state, fresh = changed(_opened(state, PRESETS[name][1]), method=method), View()
    return _with_view(state, axis=axis, eve_sender=fresh.eve_sender, eve_angle=fresh.eve_angle)


EDITS: dict[str, Callable[[AppState, Any], AppState]] = {
    "state": lambda state, value: changed(state, **dict(validated(AppState, value))),
    "method": lambda state, value: changed(state, method=value),
    "preset": _preset,
    "reset": lambda state, _: changed(_preset(state, "opening"), method=DEFAULT_METHOD),
    "pin": lambda state, value: changed(
        state, pinned={"scenario": state.scenario, "method": state.method} if value else None
    ),
    "new_draw": lambda state, _: _with_fields(state, {"seed": (state.scenario.seed + 1) % limits.SEED.high}),
    "channels": lambda state, value: _with_fields(
        state, {"channels": typed_number(value, Range(1, page_limits.PAGE_CHANNELS))}
    ),
    "eve.csi": _set_csi,
    "eve.distance": _set_eve_distance,
    "layout": _set_layout,
    "relays": _set_relay_count,
    "add_relay": _add_relay,
    "remove_relay": _remove_relay,
    "add_jammer": lambda state, _: changed(
        state, scenario=with_new_jammer(state.scenario, eve_position(state))
    ),
    "remove_jammer": lambda state, value: _with_fields(
        state, {f"jammers.{jammer_number(state.scenario, value)}": None}
    ),
    "place": lambda state, value: changed(state, scenario=with_relays(state.scenario, value)),
    "open": lambda state, value: _opened(state, validated(Scenario, value)),
    "radio": _set_radio,
    "view.bandwidth": _set_bandwidth,
}


def _applied(state: AppState, name: str, value: object) -> AppState:
    group, _, part = name.partition(".")
    if name in EDITS:
        return EDITS[name](state, value)
    if group == "node":
        return _move(state, part, value)
    if group == "view":
        return _with_view(state, **{part: value})
    if isinstance(value, str) and (jammer := POWER_FIELD.fullmatch(name)):
        return changed(state, scenario=with_typed_power(state.scenario, jammer[1], value))
    typed = name in PARAMETERS and isinstance(value, str)
    return _with_fields(state, {name: PARAMETERS[name].read(value) if typed else value})


def edited(state: AnyState, name: str, value: object) -> AnyState:
    """Apply one change. Any name that is not special is a field of the scenario."""
    after = _applied(state, name, value)
    heat_map_lost_its_relay = after.view.heat > len(after.scenario.layout.relays)
    return cast(AnyState, _with_view(after, heat=0) if heat_map_lost_its_relay else after)
