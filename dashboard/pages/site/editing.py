"""What each click, drag and key of the site's editor does. assets/scripts/map/editor.js sends the edits."""

import math
import re
from collections.abc import Callable, Mapping
from typing import Any

from dashboard.pages.site import starts
from dashboard.pages.site.plan_edits import planner_edited
from dashboard.pages.site.state import SHAPE_FIELDS, SiteState
from dashboard.state.edits import changed, edited
from secrelay_core import InputError, Scenario
from secrelay_core.model import drawing, limits
from secrelay_core.model.geometry import Position
from secrelay_core.model.parameter import typed_position
from secrelay_core.model.site import Wall
from secrelay_core.support.ranges import Range
from secrelay_core.support.typed_numbers import typed_number
from secrelay_core.support.validation import to_list, to_number

_OPENINGS = {"door": ("wood", 0.9), "window": ("glass", 1.5)}  # the material, and the width in metres
_AREA_NAMES = {"eve_area": "Eve's area", "mounting_area": "Mounting area"}
_METRES = {"mm": 0.001, "cm": 0.01, "m": 1.0, "ft": 0.3048, "'": 0.3048}
_LENGTHS = Range(0.01, 1e6)


def _pair(value: object) -> list[Any]:
    return to_list(value, Range(2, 2), "a pair")


def _click(value: object) -> tuple[Position, float]:
    """A clicked place, and how far from it a thing may be and still count as clicked."""
    place, reach = _pair(value)
    return typed_position(place), to_number(reach, limits.DISTANCE)


def _with(state: SiteState, changes: Mapping[str, Any], **choices: object) -> SiteState:
    return changed(state, scenario=state.scenario.with_changes(changes), **choices)


def _pick(state: SiteState, value: object) -> SiteState:
    place, reach = _click(value)
    found = {
        "wall": drawing.wall_at(state.site.walls, place, reach),
        "eve_area": drawing.area_at(state.scenario.eve.areas, place, reach),
        "mounting_area": drawing.area_at(state.site.mounting_areas, place, reach),
    }
    names = (f"{kind}-{index + 1}" for kind, index in found.items() if index is not None)
    return changed(state, selected=next(names, ""), alike=False)


def _add_wall(state: SiteState, value: object) -> SiteState:
    ends = [typed_position(end) for end in _pair(value)]
    return _with(state, {"site.walls": drawing.with_wall(state.site.walls, ends, state.material)})


def _add_opening(state: SiteState, kind: str, value: object) -> SiteState:
    return _with(
        state, {"site.walls": drawing.with_opening(state.site.walls, *_click(value), *_OPENINGS[kind])}
    )


def _add_area(state: SiteState, kind: str, value: object) -> SiteState:
    corners = to_list(
        value, Range(0, limits.AREA_CORNERS.high), f"at most {limits.AREA_CORNERS.high} corners"
    )
    if len(corners) < limits.AREA_CORNERS.low:
        raise InputError("An area needs at least three corners.")
    number, points = len(state.shapes(kind)) + 1, [drawing.rounded(typed_position(each)) for each in corners]
    changes: dict[str, Any] = {"eve.csi": "partial"} if kind == "eve_area" else {}
    changes[f"{SHAPE_FIELDS[kind]}.{number}"] = {"name": f"{_AREA_NAMES[kind]} {number}", "points": points}
    return _with(state, changes, selected=f"{kind}-{number}")


def _with_walls_moved(state: SiteState, walls: list[Wall]) -> SiteState:
    """A wall that has shrunk to nothing is gone, and the selection's number may then be another wall's."""
    selected = state.selected if len(walls) == len(state.site.walls) else ""
    return _with(state, {"site.walls": walls}, selected=selected, reshaping=True)


def _move_corner(state: SiteState, value: object) -> SiteState:
    if (shape := state.selection.shape) is None:
        return state
    (number, place), points = _pair(value), list(shape.points)
    index, corner = int(to_number(number, Range(0, len(points) - 1))), drawing.rounded(typed_position(place))
    if isinstance(shape, Wall):
        return _with_walls_moved(state, drawing.with_corner_moved(state.site.walls, points[index], corner))
    points[index] = corner
    return _with(state, {f"{state.selection.field}.points": points}, reshaping=True)


def _shift(state: SiteState, value: object) -> SiteState:
    selection, (right, up) = state.selection, typed_position(value)
    if selection.shape is None:
        return state
    if selection.kind == "wall":
        return _with_walls_moved(
            state, drawing.with_wall_shifted(state.site.walls, selection.number - 1, (right, up))
        )
    points = [drawing.rounded((x + right, y + up)) for x, y in selection.shape.points]
    return _with(state, {f"{selection.field}.points": points}, reshaping=True)


def _delete(state: SiteState, _: object) -> SiteState:
    selection = state.selection
    if selection.kind in ("relay", "jammer"):
        return changed(edited(state, f"remove_{selection.kind}", selection.number), selected="")
    return _with(state, {selection.field: None}, selected="") if selection.shape else state


def with_material(state: SiteState, material: object) -> Scenario:
    """The scenario with another material for the selected wall or, if so chosen, for all that are like it."""
    selection = state.selection
    assert isinstance(selection.shape, Wall)
    alike = [n for n, wall in enumerate(state.site.walls, 1) if wall.material == selection.shape.material]
    numbers = alike if state.alike else [selection.number]
    return state.scenario.with_changes({f"site.walls.{number}.material": material for number in numbers})


def _set_material(state: SiteState, value: object) -> SiteState:
    if state.selection.kind != "wall":
        return changed(state, material=value)
    return changed(state, scenario=with_material(state, value))


def _set_part(state: SiteState, part: str, value: object) -> SiteState:
    """Set the name of the selected wall or area, or a wall's thickness or loss, which may be left empty."""
    if state.selection.shape is None:
        return state
    if part != "name":
        allowed = limits.THICKNESS if part == "thickness" else limits.WALL_LOSS_DB
        value = typed_number(value, allowed) if str(value or "").strip() else None
    return _with(state, {f"{state.selection.field}.{part}": value})


def _set_scale(state: SiteState, value: object) -> SiteState:
    """Give the ruler its real length, such as "12.5", "1250 cm" or "41 ft"."""
    if len(state.ruler) < 2 or not (drawn := math.dist(*state.ruler)):
        raise InputError("needs its two ends first. Click them on the plan.")
    unit = re.search(rf"({'|'.join(_METRES)})\s*$", str(value))
    length = typed_number(str(value)[: unit.start()] if unit else value, _LENGTHS)
    factor = length * _METRES[unit[1] if unit else "m"] / drawn
    scenario = drawing.rescaled(state.scenario, factor)
    state = changed(state, scenario=scenario, ruler=(), tool="select" if state.site.walls else "wall")
    return starts.with_listener(state, drawing.rounded([factor * at for at in state.eve]))


def _add_node(state: SiteState, kind: str) -> SiteState:
    state = edited(state, f"add_{kind}", None)
    count = state.scenario.relay_count if kind == "relay" else len(state.scenario.jammers)
    return changed(state, selected=f"{kind}-{count}", tool="select")


_EDITS: dict[str, Callable[[SiteState, Any], SiteState]] = {
    "start": starts.with_start,
    "open": starts.with_file,
    "floor_plan": starts.with_picture,
    "node.eve": starts.with_listener,
    "tool": lambda state, value: changed(state, tool=value, selected="", ruler=()),
    "layer": lambda state, value: changed(state, layer=value),
    "select": lambda state, value: changed(state, selected=value),
    "alike": lambda state, value: changed(state, alike=value),
    "pick": _pick,
    "wall": _add_wall,
    "door": lambda state, value: _add_opening(state, "door", value),
    "window": lambda state, value: _add_opening(state, "window", value),
    "eve_area": lambda state, value: _add_area(state, "eve_area", value),
    "mounting_area": lambda state, value: _add_area(state, "mounting_area", value),
    "corner": _move_corner,
    "shift": _shift,
    "delete": _delete,
    "material": _set_material,
    "name": lambda state, value: _set_part(state, "name", value),
    "thickness": lambda state, value: _set_part(state, "thickness", value),
    "loss_db": lambda state, value: _set_part(state, "loss_db", value),
    "ruler": lambda state, value: changed(state, ruler=_pair(value)),
    "known_length": _set_scale,
    "add_relay": lambda state, _: _add_node(state, "relay"),
    "add_jammer": lambda state, _: _add_node(state, "jammer"),
}


def site_edited(state: SiteState, name: str, value: object) -> SiteState:
    """Like ``edited``, with the editor's own edits. Moving Eve moves the listener, and not the plan."""
    state = state.model_copy(update={"reshaping": False})
    if name.startswith("planner."):
        return planner_edited(state, name.removeprefix("planner."), value)
    try:
        after = _EDITS[name](state, value) if name in _EDITS else edited(state, name, value)
    except InputError as error:
        if not error.field.endswith("points"):
            raise
        subject = "wall's ends" if name == "wall" or state.selection.kind == "wall" else "area's corners"
        raise InputError(f"The {subject} {error.message.replace('List the', 'Put the')}") from None
    return after.model_copy(update={"planning": state.planning})  # a new site keeps the planner's need
