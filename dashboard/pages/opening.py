"""Opening an address: the callback that reads it and lays out its page."""

import contextlib
from typing import Annotated, Any

from dash import Dash, Input, Output, dcc, html
from dash.development.base_component import Component
from pydantic import Field

from dashboard.components.basics import attributes, with_props
from dashboard.components.graphs import Look
from dashboard.components.header import header
from dashboard.components.notices import notice_area, notice_props
from dashboard.figures.theme import THEMES
from dashboard.pages import downloads, reports, sharing
from dashboard.pages.page import Page
from dashboard.pages.registry import all_pages
from dashboard.pages.returning import returned
from dashboard.pages.settling import Record, settled, stores
from dashboard.server.traffic import TRAFFIC
from dashboard.state.address import KEPT_IN_TAB, from_query
from dashboard.state.state import AppState
from secrelay_core import InputError
from secrelay_core.support.validation import FieldGroup, validated


class Opening(FieldGroup):
    """What the browser knows on opening. ``kept`` is a state that was too large for an address.

    ``left`` is the page as the user left it earlier, and ``stores`` has the data of its kept stores.
    """

    path: str = "/"
    query: str = ""
    fragment: str = ""
    base: Annotated[str, Field(max_length=2000)] = ""  # the address without its query and fragment
    kept: object = None
    left: object = None
    stores: dict[str, Any] = Field(default_factory=dict)
    look: Look = Look()
    seen: int = 0  # the number of edits so far in this tab


class _Missing(Page[AppState]):
    name, route, title, order, state_type = "", "", "Not found", 0, AppState

    def layout(self, state: AppState) -> Component:
        return html.P("There is no page at this address. Pick one from the menu.", className="lead p-4")


def _shared_state(opening: Opening) -> AppState:
    if opening.query.removeprefix("?") != KEPT_IN_TAB:
        return from_query(opening.query)
    if opening.kept is None:
        raise InputError("its scenario was too large for an address. Ask for the scenario file.")
    return validated(AppState, opening.kept)


def _first_state(page: Page[Any], opening: Opening) -> tuple[AppState, str]:
    """The state, and a notice if some of the address had to be left out."""
    try:
        shared, notice = _shared_state(opening), ""
    except InputError as error:
        shared = from_query("")
        notice = f"This link could not be read: {error} The default scenario is shown instead."
    try:
        return page.open(shared, opening.fragment.removeprefix("#")), notice
    except InputError as error:
        return page.open(
            shared, ""
        ), f"This link could not be read: {error} The page opens at its start instead."


def _first_data(page: Page[Any], opening: Opening) -> tuple[AppState, dict[str, Any], str]:
    """The first state, its stores' data and a notice. What the tab has kept is dropped if it does not fit."""
    fresh, notice = _first_state(page, opening)
    if opening.left and not notice:
        with contextlib.suppress(InputError):
            state, history = returned(page, fresh, opening.left)
            return state, settled(page, state, Record(seen=opening.seen, history=history), {}), ""
    return fresh, settled(page, fresh, Record(seen=opening.seen), {}), notice


def opened(opening: Opening, app: Dash) -> Component:
    """The whole page for an address."""
    prefix = app.config.requests_pathname_prefix
    route = "/" + opening.path.removeprefix(prefix.rstrip("/")).strip("/")
    page = next((page for page in all_pages() if page.route == route), _Missing())
    state, data, notice = _first_data(page, opening)
    props = data["page-update"]["props"] | (notice_props("warning", notice) if notice else {})
    props |= {name: {"data": opening.stores[name]} for name in page.kept_stores if name in opening.stores}
    data["page-update"] |= {"props": {}, "opening": True}
    titles = {each.route: each.title for each in all_pages()}
    tools = [*page.tools(), *(reports.report_parts() if page.has_report else ()), sharing.share_button()]
    parts = [
        header(titles, page.route, tools, app) if page.has_top_bar else None,
        notice_area(),
        html.Main(page.layout(state), **attributes(data_page=page.name)),
        *sharing.share_parts(page, opening.base),
        *stores(data, opening.look.model_dump()),
    ]
    return with_props(html.Div(parts, className=f"page-{page.name}"), props)


def install(app: Dash) -> None:
    """Set the app's layout, and add the callbacks that fill it and those of the parts that every page has."""
    sharing.install(app)
    downloads.install(app)
    reports.install(app)
    # A saved image of a graph is always light. This gives the light colour for each dark one.
    to_light = {dark: THEMES["light"][name] for name, dark in THEMES["dark"].items()}
    app.layout = html.Div(
        [dcc.Store(id="opening"), dcc.Store(id="to-light", data=to_light), html.Div(id="page")]
    )
    app.clientside_callback(
        "() => secrelay.then(page => page.opening())", Output("opening", "data"), Input("page", "id")
    )

    @app.callback(Output("page", "children"), Input("opening", "data"), prevent_initial_call=True)
    def open_address(opening: object) -> Component:
        with TRAFFIC.live():
            return opened(validated(Opening, opening), app)
