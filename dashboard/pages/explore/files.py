"""The dialog for files, and opening a scenario file."""

from dash import Dash, Input, Output, State, html, set_props
from dash.development.base_component import Component

from dashboard.components.basics import attributes, button, dialog
from dashboard.components.graphs import image_buttons
from dashboard.components.live.view import GRAPH_TITLES
from dashboard.components.stores import READ_STATE, read_state
from dashboard.components.uploads import as_sentence, decoded, open_scenario, upload_button, uploaded
from dashboard.pages.explore import gains_dialog
from dashboard.server.traffic import TRAFFIC
from secrelay_core import InputError
from secrelay_core.files.scenario_file import parse_scenario
from secrelay_core.support.notices import collecting_notices


def _save(kind: str, label: str) -> html.Button:
    return button("export", label, icon="bi-download", value=kind, id={"export": kind, "place": "files"})


def _row(label: str, *buttons: Component) -> html.Div:
    return html.Div(
        [html.Span(label), *buttons], className="dialog-row", role="group", **attributes(aria_label=label)
    )


def _rows() -> list[Component]:
    return [
        _row("Scenario file", upload_button("scenario_file", "Open"), _save("scenario", "Save")),
        _row(
            "Gains (CSV, Excel, MATLAB, NumPy)",
            upload_button("gains_file", "Import", multiple=True),
            _save("gains", "Export"),
        ),
        html.P(id="file-error", className="field-error", role="alert"),
        _row("Allocation", _save("allocation", "CSV")),
        _row("Map", *image_buttons("map")),
        *(_row(title, *image_buttons(f"{name}-graph")) for name, title in GRAPH_TITLES.items()),
    ]


def files_parts() -> list[Component]:
    """The dialogs for files, closed, and their stores."""
    return [
        dialog("files", "Open, save and export", *_rows()),
        *gains_dialog.gains_parts(),
    ]


def install(app: Dash) -> None:
    """Add the callbacks."""

    @app.callback(
        Output("files-dialog", "is_open"),
        Output("file-error", "children"),
        Input("files", "n_clicks"),
        prevent_initial_call=True,
    )
    def open_dialog(_: object) -> tuple[bool, str]:
        return True, ""

    @app.callback(
        Output("upload-scenario_file", "contents"),
        Input("upload-scenario_file", "contents"),
        State("upload-scenario_file", "filename"),
        READ_STATE,
        prevent_initial_call=True,
    )
    def open_file(contents: object, name: object, state: object) -> None:
        try:
            with TRAFFIC.live("files"), collecting_notices() as notices:
                scenario = parse_scenario(decoded(uploaded(name, contents))[0][1])
            open_scenario(read_state(state), scenario, str(name), notices)
            set_props("files-dialog", {"is_open": False})
        except InputError as error:
            refusal = f"{name} was not opened, and nothing has changed. {as_sentence(error)}"
            set_props("file-error", {"children": refusal})

    gains_dialog.install(app)
