"""The ways to start a site: from an example, an empty plan, a picture or a file."""

from typing import Any

from dashboard.figures.map_site import site_frames
from dashboard.pages.site.state import SiteState
from dashboard.state.address import KEPT_IN_TAB, from_query, to_query
from dashboard.state.edits import changed, edited
from dashboard.state.presets import PRESETS, SITES, preset_name
from dashboard.state.secret import Listener, Secret
from dashboard.state.solved import worst_position
from dashboard.state.state import AppState
from secrelay_core import Scenario
from secrelay_core.model.drawing import rounded
from secrelay_core.model.geometry import Position
from secrelay_core.model.picture import Picture
from secrelay_core.support.validation import validated

_EMPTY_PLAN = (36.0, 22.0)  # metres
_EVE_METRES = 15.0  # her least distance, until her areas are drawn


def with_listener(state: SiteState, position: object) -> SiteState:
    """The state with Eve listening from a position."""
    return changed(state, secret=Secret(listener=validated(Listener, {"position": position})))


def _is_near(scenario: Scenario, place: Position) -> bool:
    """Whether a place is within the site, or less than the site's own size away from it."""
    low, high = frames["whole"] if (frames := site_frames(scenario)) else (place, place)
    return all(
        2 * start - end <= at <= 2 * end - start for at, start, end in zip(place, low, high, strict=True)
    )


def started(state: AppState, eve: Position | None = None, **choices: Any) -> SiteState:
    """The page's state for a scenario. Eve stands at her worst place, unless ``eve`` is near the site."""
    fresh = validated(SiteState, {**dict(state.shared()), **choices})
    known = eve and _is_near(fresh.scenario, eve)
    return with_listener(fresh, eve if known else rounded(worst_position(fresh.scenario)))


def opened(state: AppState, eve: Position | None, layer: str) -> SiteState:
    """The first state. An example takes the place of a scenario on which no walls can be drawn."""
    scenario, is_preset = state.scenario, bool(preset_name(state.scenario))
    if scenario.site or (scenario.radio and not scenario.gains and not is_preset):
        return started(state, eve, layer=layer)
    displaced = "" if is_preset else to_query(state) or KEPT_IN_TAB
    return started(edited(state.shared(), "preset", SITES[0]), eve, layer=layer, displaced=displaced)


def for_other_pages(state: SiteState) -> AppState:
    """What the address holds. A look at the example does not cost the user their own scenario."""
    return from_query(state.displaced) if state.stands_in and state.displaced != KEPT_IN_TAB else state


def _new_site(state: SiteState, size: Position, picture: Picture | None, tool: str) -> SiteState:
    """A site with no walls. It has the first example's radio and coding, and two relays."""

    def at(across: float, up: float) -> Position:
        return round(across * size[0], 2), round(up * size[1], 2)

    example = PRESETS[SITES[0]][1]
    changes = {
        "title": "",
        "site": {"picture": picture},
        "jammers": None,
        "eve.areas": None,
        "eve.distance": _EVE_METRES,
        "nodes": {"alice": at(0.3, 0.5), "bob": at(0.7, 0.5), "relays": [at(0.5, 0.65), at(0.5, 0.35)]},
    }
    shared = edited(state.shared(), "open", example.with_changes(changes))
    return started(shared, at(0.5, 0.1), tool=tool, layer=state.layer)


def with_start(state: SiteState, name: object) -> SiteState:
    """The state after choosing an example by its preset's name, or ``"empty"``."""
    if name == "empty":
        return _new_site(state, _EMPTY_PLAN, None, "wall")
    return started(edited(state.shared(), "preset", name), layer=state.layer)


def with_file(state: SiteState, scenario: object) -> SiteState:
    """The state after opening a scenario file."""
    return started(edited(state.shared(), "open", scenario), layer=state.layer)


def with_picture(state: SiteState, data: object) -> SiteState:
    """The state after opening a floor plan. It starts a new site, unless it is this site's own picture."""
    picture = validated(Picture, data)
    if state.site.picture and state.site.picture.id == picture.id:
        return state
    return _new_site(state, picture.corners[1], picture, "ruler")
