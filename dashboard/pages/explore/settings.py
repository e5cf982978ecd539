"""More settings: every field that the main controls leave out. They are laid out when the panel opens."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import Dash, Input, Output, State, html

from dashboard.components.basics import with_props
from dashboard.components.fields import props_of
from dashboard.components.scenario_fields import SETTING_GROUPS, scenario_fields
from dashboard.components.stores import READ_STATE, read_state
from dashboard.state.state import AppState


def settings_panel() -> dbc.Offcanvas:
    """The panel of further settings. It covers only the map, so the graphs show each change."""
    title = html.Span("More settings", id="settings-heading")
    return dbc.Offcanvas(
        id="settings-panel", title=title, labelledby="settings-heading", backdrop=False, scrollable=True
    )


def _groups(state: AppState) -> html.Div:
    fields = scenario_fields(state)
    groups = [
        html.Fieldset([html.Legend(title), *(fields[name].component(hinted=True) for name in names)])
        for title, names in SETTING_GROUPS.items()
    ]
    return with_props(html.Div(groups), props_of(fields))


def install(app: Dash) -> None:
    """Add the callback that fills the settings panel when it opens."""

    @app.callback(
        Output("settings-panel", "is_open"),
        Output("settings-panel", "children"),
        Input("settings", "n_clicks"),
        State("settings-panel", "is_open"),
        READ_STATE,
        prevent_initial_call=True,
    )
    def open_or_close(_: object, is_open: object, data: object) -> tuple[bool, Any]:
        return (False, None) if is_open else (True, _groups(read_state(data)))
