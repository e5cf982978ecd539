"""Graphs, in the theme and at the text size of the page around them."""

from collections.abc import Mapping
from typing import Annotated, Any

import plotly.graph_objects as go
from dash import dcc, html
from dash.development.base_component import Component

from dashboard.components.basics import attributes, button
from dashboard.figures.theme import THEMES, Figure, themed
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import FieldGroup, choice, number, validated

_CONFIG: Any = {"displayModeBar": False, "showSendToCloud": False, "showTips": False}
_BLANK = {
    "data": [],
    "layout": {
        "xaxis": {"visible": False},
        "yaxis": {"visible": False},
        # Plotly first lays the next figure's legend out within these margins. Wide ones would misplace it.
        "margin": {"l": 0, "r": 0, "t": 0, "b": 0},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
    },
}


class Look(FieldGroup):
    """What the ``look`` store holds. ``scale`` is the page's text size over 14 pixels."""

    theme: Annotated[str, choice(*THEMES)] = "light"
    scale: Annotated[float, number(Range(0.1, 20.0))] = 1.0


def graph(graph_id: str, description: str, title: str = "") -> html.Div:
    """A ``dcc.Graph`` that fills its panel. Its saved image has ``title``, or the panel's heading."""
    return html.Div(
        dcc.Graph(id=graph_id, figure=_BLANK, config=_CONFIG, responsive=True, className="plot"),
        id=f"{graph_id}-frame",
        className="graph",
        role="img",
        **attributes(aria_label=description, data_title=title or None),
    )


def _as_dict(figure: Figure | go.Figure) -> Figure:
    """A figure as a plain dict, without a ``go.Figure``'s template, which the page's theme replaces."""
    if isinstance(figure, dict):
        return {"data": [], "layout": {}} | figure
    plain: Figure = figure.to_dict()
    plain["layout"].pop("template", None)
    return plain


def styled(figure: Figure | go.Figure, look: object) -> Figure:
    """A ``go.Figure`` or a plain dict, ready for a graph, given the data of the ``look`` store."""
    checked = validated(Look, look)
    return themed(_as_dict(figure), checked.theme, checked.scale)


def restyled(figures: Mapping[str, Figure | go.Figure], look: Look) -> dict[str, Figure]:
    """Figures for graphs that are already drawn, and so have the template."""
    return {
        name: themed(_as_dict(figure), look.theme, look.scale, template=False)
        for name, figure in figures.items()
    }


def image_buttons(graph_id: str) -> list[Component]:
    """Buttons that download a graph in the light theme. They need no callback."""
    return [
        button(f"save-{kind}", kind.upper(), icon="bi-download", value=graph_id) for kind in ("svg", "png")
    ]
