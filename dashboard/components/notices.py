"""Messages that float over the page. Each kind has one place, so a new message replaces the last."""

from typing import Any, Literal

import dash_bootstrap_components as dbc
from dash import html, set_props

from dashboard.components.basics import Props

#: A refusal goes at the next edit, a warning stays until it is closed, and a brief notice goes by itself.
Kind = Literal["refusal", "warning", "brief"]

_BRIEF_MILLISECONDS = 4000


def notice_area() -> html.Div:
    """The place for notices. assets/scripts/requests.js opens the one about the connection."""
    shared: dict[str, Any] = {"is_open": False, "dismissable": True, "fade": False, "class_name": "notice"}
    lost = "The server is not answering. Your work is safe; trying again…"
    return html.Div(
        [
            dbc.Alert(lost, id="notice-connection", color="warning", **shared),
            dbc.Alert(id="notice-refusal", color="warning", **shared),
            dbc.Alert(id="notice-warning", color="warning", **shared),
            dbc.Alert(id="notice-brief", color="light", duration=_BRIEF_MILLISECONDS, **shared),
        ],
        id="notices",
    )


def notice_props(kind: Kind, message: Any) -> Props:
    """The properties that show a notice, or close it if the message is empty."""
    return {f"notice-{kind}": {"children": message, "is_open": bool(message)}}


def show_notice(kind: Kind, message: Any) -> None:
    """Show a message from inside any callback."""
    for target, props in notice_props(kind, message).items():
        set_props(target, props)
