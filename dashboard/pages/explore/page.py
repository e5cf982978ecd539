"""Explore's state, and what the page shows for it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any

from dash import Dash
from dash.development.base_component import Component

from dashboard.components.basics import Props, text_or_hidden
from dashboard.components.fields import Field
from dashboard.components.live.view import GRAPH_TITLES, settled_sketches, show_held, show_live
from dashboard.components.page_update import PageUpdate
from dashboard.components.scenario_fields import jammer_field, scenario_fields
from dashboard.figures.theme import Figure
from dashboard.pages.explore import callbacks, layout
from dashboard.pages.explore.placing import HEAT
from dashboard.pages.page import Page
from dashboard.server import page_limits
from dashboard.state.edits import changed, edited
from dashboard.state.presets import PRESET_NOTES, method_and_axis, preset_name
from dashboard.state.state import AppState
from secrelay_core.model import limits
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import number


class ExploreState(AppState):
    """``selected`` is the relay that the map's buttons act on, unless a ``jammer`` was selected since."""

    selected: Annotated[int, number(Range(1, page_limits.PAGE_RELAYS))] = 1
    jammer: Annotated[int, number(Range(0, limits.JAMMERS))] = 0

    @property
    def node(self) -> tuple[str, int]:
        """The kind and the number of the node that is selected."""
        return (
            ("jammer", self.jammer)
            if 0 < self.jammer <= len(self.scenario.jammers)
            else ("relay", self.selected)
        )


def _jammer_field(state: ExploreState) -> Field:
    """The slider under the map, for the selected jammer or else the last."""
    kind, number = state.node
    return jammer_field(state.scenario, number if kind == "jammer" else len(state.scenario.jammers) or 1)


def _pressed(on: bool) -> dict[str, str]:
    return {"aria-pressed": str(on).lower()}


def _preset_note(state: AppState) -> str:
    """What to notice in a preset, for as long as it is as it opened."""
    name = preset_name(state.scenario)
    as_opened = method_and_axis(name, state.scenario, state.method, "")[0] == state.method
    return PRESET_NOTES.get(name, "") if as_opened else ""


def _map_buttons(state: ExploreState) -> Props:
    relay, imported = state.selected, state.scenario.gains is not None
    kind, number = state.node
    only = kind == "relay" and len(state.scenario.layout.relays) == 1
    return {
        "preset-note": text_or_hidden(_preset_note(state)),
        "map-actions": {"hidden": imported},
        "add-relay": {"disabled": imported, "aria-label": "Add a relay"},
        "add-jammer": {"disabled": imported, "aria-label": "Add a jammer"},
        "new-draw": {"disabled": imported},
        "remove-relay": {"disabled": imported or only, "aria-label": f"Remove {kind} {number}"},
        "remove-relay-label": {"children": f"{kind.title()} {number}"},
        "heat": _pressed(state.view.heat == relay),
        "heat-label": {"children": f"Where should relay {relay} go?"},
    }


def _presenting(state: AppState) -> Props:
    props: Props = {"workspace": {"data-graphs": str(len(state.view.graphs))}}
    for name in GRAPH_TITLES:
        chosen = name in state.view.graphs
        props[f"show-graph-{name}"] = _pressed(chosen)
        props[f"panel-{name}"] = {"data-chosen": str(chosen).lower()}
    for pin in ("pin", "presenter-pin"):
        props[pin] = _pressed(state.pinned is not None)
        props[f"{pin}-label"] = {"children": "Unpin A" if state.pinned else "Pin as A"}
    return props


class ExplorePage(Page[ExploreState]):
    """The opening page."""

    name, route, title, order, state_type = "explore", "/", "Explore", 1, ExploreState
    can_hide_controls = has_report = True

    def open(self, state: AppState, fragment: str) -> ExploreState:
        return ExploreState(**dict(state), selected=state.view.heat or 1)

    def layout(self, state: ExploreState) -> Component:
        return layout.page(self.fields(state))

    def tools(self) -> list[Component]:
        return layout.tools()

    def install(self, app: Dash) -> None:
        callbacks.install(app)

    def fields(self, state: ExploreState) -> Mapping[str, Field]:
        return {**scenario_fields(state), "jammer_power": replace(_jammer_field(state), name="jammer_power")}

    def edit(self, state: ExploreState, name: str, value: Any) -> ExploreState:
        if name == "select" and str(value).startswith("jammer-"):
            return changed(state, jammer=str(value).removeprefix("jammer-"))
        if name == "add_jammer":
            return changed(edited(state, name, value), jammer=len(state.scenario.jammers) + 1)
        if name == "select":
            state = changed(state, selected=str(value).removeprefix("relay-"), jammer=0)
            name, value = "view.heat", state.view.heat and state.selected
        elif name == "toggle_heat":
            name, value = "view.heat", 0 if state.view.heat == state.selected else state.selected
        elif name == "toggle_graph":
            name, value = "view.graphs", list(set(state.view.graphs) ^ {str(value)})
        elif name == "toggle_pin":
            name, value = "pin", state.pinned is None
        elif name == "remove_relay":
            kind, value = state.node
            name, state = f"remove_{kind}", changed(state, jammer=0)
        elif name == "jammer_power":
            name = _jammer_field(state).name
        state = edited(state, name, value)
        relays = min(len(state.scenario.layout.relays), page_limits.PAGE_RELAYS)
        return state if state.selected <= relays else changed(state, selected=relays)

    def show(self, state: ExploreState, memo: Mapping[str, Any]) -> PageUpdate:
        update, view = show_live(state, memo), state.view
        update.props |= _map_buttons(state) | _presenting(state) | HEAT.demand(view.heat > 0)
        update.selected = "" if state.scenario.gains else "-".join(map(str, state.node))
        update.classes = " ".join(
            ["fits-window", "presenting" * view.presenter, "no-controls" * (not view.controls)]
        )
        # The button that was pressed has just been hidden. Space would press any other that took the focus.
        update.focus = "#workspace" if view.presenter else "#present"
        return update

    def sketches(self, state: ExploreState, memo: Mapping[str, Any]) -> dict[str, Figure]:
        return settled_sketches(state, memo)

    def held(self, state: ExploreState, memo: Mapping[str, Any]) -> PageUpdate:
        return show_held(state, memo, state.view.graphs if state.view.presenter else GRAPH_TITLES)
