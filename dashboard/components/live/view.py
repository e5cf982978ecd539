"""The live view as a whole: its panels, and what they show for a state."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from dashboard.components.basics import Props, attributes, button, panel
from dashboard.components.fields import Field
from dashboard.components.live.channels import channel_figure, channel_props, matching_panel, power_panel
from dashboard.components.live.curve import PINNED, can_preview, held_curve, rate_panel
from dashboard.components.live.headline import headline_panel, headline_props, settled_headline_props
from dashboard.components.live.own_method import awaiting_props
from dashboard.components.live.results import pinned_in, solved_for
from dashboard.components.page_update import PageUpdate
from dashboard.components.scenario_fields import distance_field
from dashboard.figures.map import map_picture
from dashboard.figures.map_frames import favouring_the_network
from dashboard.figures.matching import matching_figure
from dashboard.figures.theme import Figure
from dashboard.server.traffic import TRAFFIC
from dashboard.state.edits import eve_position
from dashboard.state.solved import Solved, solved_at_once
from dashboard.state.state import AppState
from secrelay_core.studies.curves import usable_axis

_AXIS_WORDS = {"distance": "Eve's distance", "length": "codeword length", "power": "power"}
GRAPH_TITLES = {"rate": "Rate curve", "power": "Powers", "matching": "Matching"}


def map_panel(*below: Component, tools: Sequence[Component] = ()) -> html.Section:
    """The map, with a note in place of ``below`` while the gains come from a file."""
    imported = [
        html.Span("These gains come from a file, so positions and fading draws no longer apply."),
        button("drop-gains", "Go back to the map", icon="bi-geo-alt", primary=True, edit="gains"),
    ]
    area = html.Div(html.Div(id="map"), id="map-area")
    return panel(
        "",
        area,
        html.Div(imported, id="imported"),
        html.P(id="preset-note", hidden=True),
        *below,
        tools=tools,
        name="map",
    )


def graph_panel(name: str, fields: Mapping[str, Field], *, banded: bool = False) -> html.Section:
    """The panel of one of ``GRAPH_TITLES``. ``banded`` adds the typical range to the rate curve."""
    if name == "rate":
        return rate_panel(fields["view.axis"], banded=banded)
    return power_panel(fields["view.channels"]) if name == "power" else matching_panel()


def chosen_panels(
    names: Sequence[str], fields: Mapping[str, Field], map_tools: Sequence[Component] = ()
) -> html.Div:
    """The headline with some of these: ``map``, the graphs, and its own ``breakdown``."""
    chosen = [name for name in dict.fromkeys(names) if name != "breakdown"]
    panels = [map_panel(tools=map_tools) if name == "map" else graph_panel(name, fields) for name in chosen]
    for each, area in zip(panels, ("first", "second", "third"), strict=False):
        each.style = {"--area": area}  # type: ignore[attr-defined]
    marks = attributes(data_panels=str(len(panels)), data_shown=" ".join(names))
    return html.Div(
        [headline_panel(breakdown="breakdown" in names, folded=False), *panels],
        className="workspace chosen",
        **marks,
    )


def _map(state: AppState, solved: Solved) -> dict[str, Any]:
    picture = map_picture(solved, eve_position(state), diagram=True)
    return {**picture, "frames": favouring_the_network(picture["frames"])}


def show_live(state: AppState, memo: Mapping[str, Any]) -> PageUpdate:
    """What the live view shows at once for a settled state."""
    solved, imported = solved_for(state, memo), state.scenario.gains is not None
    axis, pinned = usable_axis(state.scenario, state.view.axis), pinned_in(memo, state)
    props: Props = {
        **awaiting_props(state, solved),
        **headline_props(state, solved, pinned, memo),
        **PINNED.demand(state.pinned is not None and pinned is None),
        **settled_headline_props(state),
        **channel_props(state, solved, held=False),
        "map-title": {"children": state.scenario.title or ("Imported gains" if imported else "Drag anyone")},
        "rate-graph-frame": {"data-title": f"Secrecy rate against {_AXIS_WORDS[axis]}"},
        "imported": {"hidden": not imported},
    }
    return PageUpdate(props, _map(state, solved))


def settled_sketches(state: AppState, memo: Mapping[str, Any]) -> dict[str, Figure]:
    """The power and matching figures, sent with the headline so that all change together, if time allows."""
    if not can_preview(state.scenario):
        return {}
    solved = solved_for(state, memo)
    return {"power-graph": channel_figure(state, solved), "matching-graph": matching_figure(solved)}


def show_held(state: AppState, memo: Mapping[str, Any], graphs: Collection[str] = GRAPH_TITLES) -> PageUpdate:
    """What the live view shows while a node or a slider is held, with the ``graphs`` that are on the page.

    On an overloaded server the graphs fade and wait for the release. All else is still the real result.
    """
    solved, pinned = solved_at_once(state.scenario, state.method), pinned_in(memo, state)
    props = headline_props(state, solved, pinned, memo) | channel_props(state, solved, held=True)
    props |= distance_field(state).value_props()
    sketches, waiting = {}, TRAFFIC.overloaded
    for name in ("power", "matching"):
        props[f"{name}-graph-frame"] = {"className": "graph stale" if waiting else "graph"}
    if "power" in graphs and not waiting:
        sketches["power-graph"] = channel_figure(state, solved)
    if "matching" in graphs and not waiting:
        sketches["matching-graph"] = matching_figure(solved)
    if "rate" in graphs:
        curve = held_curve(state, solved.allocation.rate, pinned)
        props, sketches = props | curve.props, sketches | curve.sketches
    return PageUpdate(props, _map(state, solved), sketches=sketches)
