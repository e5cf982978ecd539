"""The bar at the top of every page."""

from collections.abc import Mapping, Sequence

from dash import Dash, html
from dash.development.base_component import Component

from dashboard.components.basics import attributes, button

# The routes of the pages that share the menu "Learn", each with the line under its title.
_LEARN = {
    "/lessons": "Predict, try, and see why",
    "/algorithm": "The matching, step by step",
    "/link": "One channel, and its formula",
}


def page_link(children: str | list[Component | str], address: str, **more: object) -> html.A:
    """A link to another page, which keeps the scenario. That page comes back as it was left."""
    return html.A(children, href=address, **attributes(data_follows="", **more))


def _learn_menu(links: list[html.A], *, has_current: bool) -> html.Details:
    """The menu "Learn". A ``dbc.DropdownMenu`` has no links until it opens, so they would miss the scenario.

    While the menu is open its backdrop covers the window, and a click on it or Escape closes the menu.
    """
    backdrop = html.Span(className="menu-backdrop", **attributes(data_keys="Escape"))
    summary = html.Summary(["Learn", backdrop], **attributes(aria_current="true" if has_current else None))
    return html.Details([summary, html.Div(links)], id="learn-menu")


def _navigation(titles: Mapping[str, str], current: str, prefix: str) -> html.Nav:
    def link(route: str, *words: Component | str) -> html.A:
        mark = "page" if route == current else None
        return page_link([titles[route], *words], prefix + route.lstrip("/"), aria_current=mark)

    tabs = [link(route) for route in titles if route not in _LEARN]
    grouped = [link(route, " ", html.Small(about)) for route, about in _LEARN.items()]
    menu = _learn_menu(grouped, has_current=current in _LEARN)
    return html.Nav([*tabs, menu], **attributes(aria_label="Pages"))


def header(titles: Mapping[str, str], current: str, tools: Sequence[Component], app: Dash) -> html.Header:
    """The top bar. ``titles`` has each page's title by its route, and ``current`` is the route on show."""
    logo = html.Img(src=app.get_asset_url("logo.svg"), alt="", width=26, height=26)
    return html.Header(
        [
            html.Span([logo, "SecRelay"], className="brand"),
            _navigation(titles, current, app.config.requests_pathname_prefix),
            html.Div(list(tools), className="page-tools"),
            button("theme", "Switch between light and dark", icon="bi-circle-half", labelled=False),
        ],
        className="top-bar",
    )
