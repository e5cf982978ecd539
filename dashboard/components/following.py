"""Graphs that follow the state, at every settled change and also while a node or a slider is held."""

import json
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import flask
import plotly.graph_objects as go
from dash import Dash, Input, Output

from dashboard.components.graphs import styled
from dashboard.components.stores import LOOK, STATE, read_state
from dashboard.figures.theme import Figure
from dashboard.server.traffic import TRAFFIC
from dashboard.state.state import AppState

Draw: TypeAlias = Callable[..., Figure | go.Figure]

_REGISTER = "secrelay.following"  # among the Flask app's extensions: by graph, its function and its inputs


def follows_state(app: Dash, graph_id: str, *inputs: Input) -> Callable[[Draw], Draw]:
    """Like ``app.callback``, for a function that draws the figure of a ``graph``.

    The function gets the state, and then the value of each input. It runs many times a second during a drag.
    """

    def register(draw: Draw) -> Draw:
        app.server.extensions.setdefault(_REGISTER, {})[graph_id] = (draw, len(inputs))
        # assets/scripts/held.js sends what the frame's attribute holds with each held request.
        outputs = Output(graph_id, "figure"), Output(f"{graph_id}-frame", "data-inputs")

        @app.callback(*outputs, STATE, LOOK, *inputs)
        @TRAFFIC.live()
        def redraw(data: object, look: object, *values: object) -> tuple[Figure, str]:
            return styled(draw(read_state(data), *values), look), json.dumps([graph_id, values])

        return draw

    return register


def following_figures(state: AppState, wanted: Mapping[str, list[Any]]) -> dict[str, Figure | go.Figure]:
    """The figures for a held state. ``wanted`` has the values of the inputs of each such graph on the page.

    On an overloaded server they wait for the release.
    """
    if not wanted or TRAFFIC.overloaded:
        return {}
    return {
        graph_id: draw(state, *wanted[graph_id])
        for graph_id, (draw, inputs) in flask.current_app.extensions.get(_REGISTER, {}).items()
        if graph_id in wanted and len(wanted[graph_id]) == inputs
    }
