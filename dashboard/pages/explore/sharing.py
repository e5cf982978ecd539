"""Sharing: the link, and its QR code for the room."""

import ipaddress
from typing import Any, NamedTuple
from urllib.parse import urlsplit

import dash_bootstrap_components as dbc
import flask
import segno
from dash import Dash, Input, Output, State, html

from dashboard.components.basics import button, dialog
from dashboard.components.stores import READ_STATE, read_state
from dashboard.pages.opening import Opening
from dashboard.state.address import to_query
from dashboard.state.edits import edited
from dashboard.state.state import AppState
from secrelay_core import InputError
from secrelay_core.support.validation import validated

_MOST_QR_CHARACTERS = 1200  # denser codes do not scan from a projector


class Sharing(NamedTuple):
    """``qr`` is a data address. Any of them may be empty."""

    link: str
    qr: str
    note: str


def _is_this_machine(address: str) -> bool:
    try:
        host = urlsplit(address).hostname or ""
    except ValueError:
        raise InputError("is not an address.", "base") from None
    try:
        number = ipaddress.ip_address(host)
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")
    return number.is_loopback or number.is_unspecified


def sharing(state: AppState, base: str) -> Sharing:
    """How to share a state. ``base`` is the page's address without its query."""
    query, note = to_query(state), ""
    if query is None:
        return Sharing("", "", "This scenario is too large for an address. Share its file instead.")
    if _is_this_machine(base):
        base = flask.current_app.config.get("ROOM_ADDRESS") or base
    if _is_this_machine(base):
        note = "This link works on this machine only. For a room, start SecRelay with --host 0.0.0.0."
    link = f"{base}?{query}"
    if len(link) > _MOST_QR_CHARACTERS:
        return Sharing(link, "", f"The link is too long for a QR code. {note}")
    code = segno.make_qr(link.encode("utf-8", "replace"), error="l")
    return Sharing(link, code.svg_data_uri(light="#fff", omitsize=True), note)


def share_dialog() -> dbc.Modal:
    """The dialog, closed."""
    buttons = [
        button("copy", "Copy link", icon="bi-link-45deg", primary=True, value="share-link", id="copy-link"),
        button(
            "export",
            "Save the scenario file",
            icon="bi-download",
            value="scenario",
            id={"export": "scenario", "place": "share"},
        ),
    ]
    hide = dbc.Switch(
        id="hide-controls",
        name="hide_controls",
        label="Hide the controls, for students or an iframe",
        value=False,
    )
    link = [html.Div(id="qr"), html.P(id="share-link"), html.P(id="share-note", role="status")]
    return dialog("share", "Share this view", *link, hide, html.Div(buttons, className="panel-tools"))


def install(app: Dash) -> None:
    """Add the callback."""

    @app.callback(
        Output("share-dialog", "is_open"),
        *(Output(name, "children") for name in ("qr", "share-link", "share-note", "copy-link-label")),
        Output("copy-link", "disabled"),
        Input("share", "n_clicks"),
        Input("hide-controls", "value"),
        READ_STATE,
        State("opening", "data"),
        prevent_initial_call=True,
    )
    def share(_: object, hidden: object, data: object, opening: object) -> tuple[Any, ...]:
        state = edited(read_state(data), "view.controls", not hidden)
        link, qr, note = sharing(state, validated(Opening, opening).base)
        return (
            True,
            html.Img(src=qr, alt="QR code of the link") if qr else None,
            link,
            note,
            "Copy link",
            not link,
        )
