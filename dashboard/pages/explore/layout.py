"""Explore's layout: the controls, the map, the headline and the graphs."""

from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component

from dashboard.components.basics import attributes, button
from dashboard.components.fields import Field
from dashboard.components.glossary import with_terms
from dashboard.components.header import page_link
from dashboard.components.live.headline import headline_panel
from dashboard.components.live.table import table_panel
from dashboard.components.live.view import GRAPH_TITLES, graph_panel, map_panel
from dashboard.components.scenario_fields import MAIN_FIELDS
from dashboard.pages.explore.files import files_parts
from dashboard.pages.explore.placing import placing_parts
from dashboard.pages.explore.settings import settings_panel
from dashboard.pages.page import undo_buttons

_PREMISE = (
    "Alice sends Bob a secret with no key and no encryption: the eavesdropper, Eve, just hears more noise. "
)


def _premise() -> html.P:
    links: list[str | Component] = [
        page_link("Watch the five-minute story", "story"),
        ", or ",
        page_link("send a secret", "send"),
        ".",
    ]
    return html.P([*with_terms(_PREMISE, "premise"), *links], className="premise")


def _main_controls(fields: Mapping[str, Field]) -> html.Section:
    buttons = [
        button("new-draw", "New fading", icon="bi-dice-5", edit="new_draw"),
        button("settings", "More settings", icon="bi-sliders"),
        button("reset", "Reset", icon="bi-arrow-repeat", edit="reset"),
    ]
    presenter = [
        button("pin", "Pin as A", icon="bi-pin-angle", edit="toggle_pin", id="presenter-pin"),
        *(
            button("show-graph", title, edit="toggle_graph", value=name)
            for name, title in GRAPH_TITLES.items()
        ),
        button("present", "Exit", icon="bi-x-lg", edit="view.presenter", value="0", keys="Escape"),
    ]
    return html.Section(
        [
            *(fields[name].component() for name in MAIN_FIELDS),
            html.Div(buttons, className="control-buttons"),
            html.Div(presenter, id="presenter-tools"),
        ],
        className="panel main-controls",
        **attributes(aria_label="Main controls"),
    )


def page(fields: Mapping[str, Field]) -> html.Div:
    """Explore's layout, built from its fields."""
    node_buttons = [
        button("add-relay", "Relay", icon="bi-plus-lg", edit="add_relay"),
        button("add-jammer", "Jammer", icon="bi-plus-lg", edit="add_jammer"),
        button("remove-relay", "Remove", icon="bi-dash-lg", edit="remove_relay"),
    ]
    panels = [
        _main_controls(fields),
        map_panel(fields["jammer_power"].component(), *placing_parts(), tools=node_buttons),
        headline_panel(),
        *(graph_panel(name, fields, banded=True) for name in GRAPH_TITLES),
    ]
    return html.Div(
        [
            html.H1("Explore a secret relay network", className="visually-hidden"),
            _premise(),
            html.Div(panels, id="workspace", className="workspace", tabIndex=-1),
            table_panel(),
            settings_panel(),
            *files_parts(),
        ]
    )


def tools() -> list[Component]:
    """Explore's buttons in the top bar."""
    return [
        *undo_buttons(),
        button("pin", "Pin as A", icon="bi-pin-angle", edit="toggle_pin"),
        button("files", "Files", icon="bi-folder2"),
        button("present", "Present", icon="bi-easel", edit="view.presenter", value="1", id="present"),
    ]
