"""Where relays should go: a heat map for one of them, and a search that places them all."""

from typing import Any

import numpy as np
from dash import Dash, Input, Output, ctx, html, no_update, set_props
from dash.development.base_component import Component

from dashboard.components.basics import attributes, button
from dashboard.components.live.sentences import placement_sentence
from dashboard.components.slices import Progress, Slices
from dashboard.components.stores import READ_STATE, STATE, map_corners, read_state, request_edit
from dashboard.figures.shading import legend_gradient, shading_layer
from dashboard.server import page_limits
from dashboard.state.edits import edited
from dashboard.state.own_methods import OWN_METHODS
from dashboard.state.solved import quick_method
from dashboard.state.state import AppState
from dashboard.state.wording import rate_in, rate_unit
from secrelay_core import InputError
from secrelay_core.planning.placing import place_relays, usual_placing_steps
from secrelay_core.studies.placement import heat_map, with_relays

HEAT, _PLACING = Slices("heat", on_demand=True), Slices("placing")
_PLACE = "Place relays for me"


def placing_parts() -> list[Component]:
    """The buttons, notes and stores for placing relays, which go under the map."""
    buttons = [
        button("heat", "Where should this relay go?", icon="bi-bullseye", edit="toggle_heat"),
        button("place", _PLACE, icon="bi-magic"),
    ]
    notes = html.Div([html.Div(id="heat-key"), html.P(id="placement", role="status")], className="map-notes")
    stores = html.Div([*HEAT.stores(), *_PLACING.stores()], hidden=True)
    return [notes, html.Div(buttons, id="map-actions", className="map-actions"), stores]


def _heat_map_slice(progress: Progress, _: object, frame: object, data: object) -> tuple[Any, ...]:
    state = read_state(data)
    scenario, relay, method = state.scenario, state.view.heat, quick_method(state.method)
    if scenario.gains or not frame or not 1 <= relay <= scenario.relay_count:
        set_props("map-shading", {"data": None})
        return (None,)
    # The shading does not depend on where its own relay stands.
    others = with_relays(
        scenario, [(0, 0) if n == relay else at for n, at in enumerate(scenario.layout.relays, 1)]
    )
    corners = map_corners(frame)
    with progress.replaying([others.to_dict(), method, relay, corners], "placing") as cache:
        rates, best = heat_map(scenario, method, relay - 1, corners, cache)
    progress.more = best is None
    low, high = float(np.nanmin(rates)), float(np.nanmax(rates))
    whose = "Local search's rate" if state.method in OWN_METHODS else "Rate"
    key: list[Any] = [
        f"{whose} with relay {relay} there: {rate_in(scenario, low)}",
        html.I(style={"background": legend_gradient()}),
        f"{rate_in(scenario, high)} {rate_unit(scenario)} {'★' if best else '…'}",
    ]
    layer = shading_layer((rates - low) / ((high - low) or 1.0), corners, marker=best if high > low else None)
    set_props("map-shading", {"data": layer})  # as an output, it would run this callback on every page
    return (html.Span(key, **attributes(data_complete=str(not progress.more).lower())),)


def _search_inputs(state: AppState) -> list[Any]:
    return [state.scenario.to_dict(), state.method]


def _placing_slice(progress: Progress, data: object, _: object) -> tuple[Any, ...]:
    """Do one slice of the search for relays' places. A second click, or any edit, cancels it."""
    state = read_state(data)
    scenario, clicked = state.scenario, "place.n_clicks" in ctx.triggered_prop_ids
    carry = progress.resume(_search_inputs(state))
    if "sentence" in carry and not clicked:  # it is about these very positions
        return _PLACE, str(carry["sentence"])
    if clicked == ("journal" in carry) or scenario.gains:
        progress.carry = {}
        return _PLACE, ""
    if clicked:
        progress.carry, progress.more = {"journal": {}}, True
        return "Cancel (0 %)", ""
    with progress.journaling(_search_inputs(state), "placing", page_limits.PLACING_SECONDS) as journal:
        try:
            placement = place_relays(scenario, quick_method(state.method), journal)
        except InputError as error:
            progress.carry = {}
            return _PLACE, error.message
        if better := placement.after > placement.before:
            request_edit("place", placement.relays)
            state = edited(state, "place", placement.relays)
        progress.resume(_search_inputs(state))
        progress.carry = {"sentence": placement_sentence(scenario, placement, better)}
        return _PLACE, progress.carry["sentence"]
    return f"Cancel ({min(100 * len(journal.entries) // usual_placing_steps(scenario), 99)} %)", no_update


def install(app: Dash) -> None:
    """Add the callbacks that shade the map for one relay and place all the relays."""
    HEAT.callback(app, Output("heat-key", "children"), HEAT.wanted, Input("map-frame", "data"), READ_STATE)(
        _heat_map_slice
    )
    _PLACING.callback(
        app,
        Output("place-label", "children"),
        Output("placement", "children"),
        STATE,
        Input("place", "n_clicks"),
        prevent_initial_call=True,
    )(_placing_slice)
