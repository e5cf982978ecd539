"""Share, on every page: the link, its QR code for the room, and the scenario file."""

import ipaddress
from typing import Any, NamedTuple
from urllib.parse import urlsplit

import dash_bootstrap_components as dbc
import flask
import segno
from dash import Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from dashboard.components.basics import button, dialog
from dashboard.components.floor_plan import picture_of
from dashboard.components.stores import READ_STATE, read_page_state
from dashboard.pages.page import Page
from dashboard.pages.registry import page_of
from dashboard.state.address import to_query
from dashboard.state.edits import edited
from dashboard.state.staged import StagedState
from dashboard.state.state import AppState
from secrelay_core import InputError

_MOST_QR_CHARACTERS = 1200  # denser codes do not scan from a projector


class Sharing(NamedTuple):
    """What the Share dialog shows. ``qr`` is a data address, and any field may be empty."""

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


def sharing(page: Page[Any], state: AppState, base: str) -> Sharing:
    """How to share a page as it is. ``base`` is its address without the query."""
    (shared, fragment), notes = page.address(state), []
    is_staged = isinstance(state, StagedState)  # a lesson or a story brings its own scenario
    query = "" if is_staged else to_query(shared)
    if query is None:
        return Sharing("", "", "This scenario is too large for an address. Share its file instead.")
    if _is_this_machine(base):
        base = flask.current_app.config.get("ROOM_ADDRESS") or base
    if _is_this_machine(base):
        notes.append("This link works on this machine only. For a room, start SecRelay with --host 0.0.0.0.")
    if picture_of(shared.scenario) and not is_staged:
        notes.append("The link leaves out the floor plan's picture. The scenario file has it.")
    link = base + (query and f"?{query}") + (fragment and f"#{fragment}")
    if len(link) > _MOST_QR_CHARACTERS:
        return Sharing(link, "", " ".join(["The link is too long for a QR code.", *notes]))
    code = segno.make_qr(link.encode("utf-8", "replace"), error="l")
    return Sharing(link, code.svg_data_uri(light="#fff", omitsize=True), " ".join(notes))


def share_button(*, labelled: bool = True) -> html.Button:
    """The button that opens the dialog."""
    return button("share", "Share", icon="bi-qr-code", labelled=labelled)


def share_parts(page: Page[Any], base: str) -> list[Component]:
    """The dialog, closed, with the page's address and what downloads go through."""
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
        class_name="" if page.can_hide_controls else "d-none",
    )
    link = [html.Div(id="qr"), html.P(id="share-link"), html.P(id="share-note", role="status")]
    return [
        dialog("share", "Share this view", *link, hide, html.Div(buttons, className="panel-tools")),
        dcc.Store(id="share-base", data=base),
        dcc.Download(id="download"),
    ]


def install(app: Dash) -> None:
    """Add the callback that fills the dialog."""

    @app.callback(
        Output("share-dialog", "is_open"),
        *(Output(name, "children") for name in ("qr", "share-link", "share-note", "copy-link-label")),
        Output("copy-link", "disabled"),
        Input("share", "n_clicks"),
        Input("hide-controls", "value"),
        READ_STATE,
        State("share-base", "data"),
        prevent_initial_call=True,
    )
    def share(_: object, hidden: object, data: object, base: object) -> tuple[Any, ...]:
        page = page_of(data)
        state = edited(read_page_state(data, page.state_type), "view.controls", not hidden)
        link, qr, note = sharing(page, state, str(base))
        return (
            True,
            html.Img(src=qr, alt="QR code of the link") if qr else None,
            link,
            note,
            "Copy link",
            not link,
        )
