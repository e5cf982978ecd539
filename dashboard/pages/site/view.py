"""What the Site page shows at once for a state: the map, the rate and the editor's controls."""

import itertools
import math
from typing import Any

from dashboard.components import site_sentences as sentences
from dashboard.components.basics import Props, text_or_hidden
from dashboard.components.live.sentences import notice_text
from dashboard.components.page_update import PageUpdate
from dashboard.figures.map import bare_picture, link_widths
from dashboard.figures.map_labels import advantage_text, length_text
from dashboard.figures.map_site import MOST_PATHS, Mounting, path_lines, site_layers, with_lit_wall
from dashboard.pages.site.fields import JAMMER_NUMBERS
from dashboard.pages.site.listening import eve_props_at_once
from dashboard.pages.site.materials import COMPARISON
from dashboard.pages.site.plan_panel import planner_props
from dashboard.pages.site.state import LAYERS, TOOLS, SiteState
from dashboard.state.address import KEPT_IN_TAB
from dashboard.state.presets import PRESETS, SITES
from dashboard.state.solved import Solved, solved_at_once
from dashboard.state.wording import rate_in
from secrelay_core.explain.coverage import loudest_paths
from secrelay_core.explain.exposure import exposure
from secrelay_core.explain.leak import leak_sentence
from secrelay_core.model.drawing import wall_length
from secrelay_core.model.materials import MATERIALS
from secrelay_core.model.site import Wall

_EXAMPLES_MOUNTING = [site.mounting_areas for name in SITES if (site := PRESETS[name][1].site)]
_STAR_METRES = 1.5  # the worst place has a star unless Eve stands this near it


def _hint(state: SiteState) -> str:
    scenario = state.scenario
    if state.stands_in and state.tool == "select" and not state.selected:
        kept = "Other pages keep yours until you change it."
        if state.displaced == KEPT_IN_TAB:
            kept = "The browser's Back returns to yours."
        return f"Your scenario has no building, so this is an example. {kept}"
    if state.ruler:
        return "Type the length, and press Enter."
    if state.tool == "select" and state.selection.shape:
        return "Drag it or its corners, or use the arrow keys."
    if state.tool == "select" and not (scenario.eve.areas or scenario.knows_eve):
        return (
            f"Eve keeps {length_text(scenario.eve.distance)} m from every sender, until you draw her areas."
        )
    return TOOLS[state.tool].hint


def _mounting(state: SiteState) -> Mounting:
    """Mounting areas are named only while they are edited. The examples' are hidden until they matter."""
    if "mounting_area" in (state.tool, state.selection.kind):
        return "named"
    is_calm = state.site.mounting_areas in _EXAMPLES_MOUNTING and not state.planning.is_open
    return "hidden" if is_calm else "outlined"


def _bare_map(state: SiteState) -> dict[str, Any]:
    """The map with all that the editor needs, and nothing that needs a ray traced."""
    scenario, shape = state.scenario, state.selection.shape
    editor = {
        "tool": state.tool,
        "walls": [ends for wall in state.site.walls for ends in itertools.pairwise(wall.points)],
        "selection": shape and {"points": shape.points, "closed": not isinstance(shape, Wall)},
        "ruler": state.ruler,
    }
    layers = site_layers(scenario, mounting=_mounting(state))
    return bare_picture(scenario, scenario.layout, state.eve) | {"site": layers, "editor": editor}


def _about_outlines(state: SiteState) -> list[str]:
    """Wordings for the key's line about the areas, of which the map shows the first that fits."""
    eve = ["Hatched: Eve may be here"] if state.scenario.eve.areas else []
    drawn = state.site.mounting_areas and _mounting(state) != "hidden"
    mounting = ["Green dashes: devices may go here"] if drawn else []
    return [". ".join(eve + mounting), *eve] if eve or mounting else []


def _live(state: SiteState, solved: Solved) -> PageUpdate:
    """The parts that follow a drag: the map, the rate, and the paths to Eve."""
    scenario, rate, picture = state.scenario, solved.allocation.rate, _bare_map(state)
    for number, widths in enumerate(link_widths(solved), start=1):
        picture["nodes"][f"relay-{number}"]["widths"] = widths
    sender, paths = loudest_paths(scenario, solved.hops, state.eve, MOST_PATHS)
    picture["paths"] = path_lines(paths)
    if paths and paths[0].through and state.tool == "select":
        picture["site"] = with_lit_wall(picture["site"], state.site.walls[paths[0].through[-1]])
    ground = ["Red lines: the strongest paths to Eve", "Red lines: paths to Eve"]
    if math.dist(worst := exposure(solved.context).position, state.eve) > _STAR_METRES:
        picture["marker"] = worst
        ground = [
            f"{ground[0]}. ★ The worst place for her to be",
            "Red: paths to Eve. ★ Worst place",
            *ground,
        ]
    picture["key"] |= {"ground": ground, "sum": _about_outlines(state)}
    props: Props = {
        "secrecy-rate": {"children": rate_in(scenario, rate), "data-value": repr(float(rate))},
        "eve-path": {"children": sentences.path_sentence(scenario, sender, paths, silent=rate <= 0)},
    }
    return PageUpdate(props, picture)


def _reason(state: SiteState, solved: Solved) -> str:
    """What limits the rate or, while a new site is being drawn, what remains to do."""
    if state.tool == "select" or state.scenario.eve.areas or state.scenario.knows_eve:
        return sentences.limit_sentence(solved)
    return "Trace the walls, add doors and windows, and draw where Eve may be. Then place the nodes."


def _one_of(prefix: str, names: Any, chosen: str) -> Props:
    return {f"{prefix}-{name}": {"aria-pressed": str(name == chosen).lower()} for name in names}


def _card_props(state: SiteState) -> Props:
    """The last card has the selected wall or area, or the next wall's material, or else the jammers."""
    selection, count = state.selection, len(state.scenario.jammers)
    wall = selection.shape if isinstance(selection.shape, Wall) else None
    titles = {"eve_area": "A place where Eve may be", "mounting_area": "A place where devices may go"}
    title = titles.get(selection.kind, "The next wall's material")
    if wall:
        title = f"{wall.name or MATERIALS[wall.material].label}, {length_text(wall_length(wall))} m"
    about_a_shape = bool(selection.shape) or state.tool == "wall"
    return {
        "panel-shape": {"hidden": not about_a_shape},
        "panel-devices": {"hidden": about_a_shape},
        "shape-title": {"children": title},
        "shape-name": {"hidden": not selection.shape},
        "materials": {"hidden": bool(selection.shape and not wall)},
        "materials-unit": {"hidden": not wall},
        "wall-details": {"hidden": not wall},
        "no-jammers": {"hidden": count > 0},
        **{f"jammer-row-{number}": {"hidden": number > count} for number in JAMMER_NUMBERS},
        **_one_of("material", MATERIALS, wall.material if wall else state.material),
        **planner_props(state, has_room=not about_a_shape),
        **COMPARISON.demand(wall is not None),
    }


def _editor_props(state: SiteState) -> Props:
    selection, used = state.selection, {wall.material for wall in state.site.walls}
    blank = state.tool == "ruler" or (state.tool != "select" and not used)
    return {
        "site": {
            "data-drawing": str(state.tool != "select").lower(),
            "data-shading": "none" if blank else state.layer,
        },
        "site-hint": {"children": _hint(state)},
        "plan-error": {"children": ""},
        "scale-question": {"hidden": not state.ruler},
        "page-question": {"hidden": state.tool != "ruler" or bool(state.ruler)},
        "delete": {"hidden": not selection.kind},
        "delete-label": {
            "children": "Delete" if selection.shape else f"Remove {selection.kind} {selection.number}"
        },
        **{f"key-{name}": {"hidden": name not in used} for name in MATERIALS},
        **_one_of("tool", TOOLS, state.tool),
        **_one_of("layer", LAYERS, state.layer),
    }


def show_site(state: SiteState) -> PageUpdate:
    """What is shown for a settled state. The callback of listening.py adds the shading and Eve's picture."""
    solved = solved_at_once(state.scenario, state.method)
    update, advantage = _live(state, solved), advantage_text(state.scenario)
    update.props |= _editor_props(state) | _card_props(state) | eve_props_at_once(state, held=False)
    update.props["site-limit"] = {"children": _reason(state, solved)}
    update.props["leak-chance"] = {"hidden": solved.allocation.rate <= 0}
    update.props["leak-odds"] = {"children": leak_sentence(state.scenario, solved.allocation)}
    update.props["model-notice"] = text_or_hidden(notice_text(state.scenario))
    update.props["eve-advantage"] = text_or_hidden(advantage and f"Assumed: she is {advantage}.")
    update.selected, update.classes = state.selected or "nothing", "fits-window"
    update.focus = "#field-known_length" if state.ruler else ""
    return update


def held_site(state: SiteState) -> PageUpdate:
    """What is shown while something is held. A wall that moves is only drawn, so that it keeps up."""
    if state.reshaping:
        return PageUpdate({"secrecy-rate": {"className": "stale"}}, _bare_map(state))
    update = _live(state, solved_at_once(state.scenario, state.method))
    update.props |= eve_props_at_once(state, held=True)
    return update
