"""What can be taken away from the Studies page: its table, a manuscript's figure, and how to reproduce it."""

import base64
from typing import Any

import dash_bootstrap_components as dbc
from dash import Dash, Input, Output, ctx, html, no_update

from dashboard.components import slices
from dashboard.components.basics import button, dialog
from dashboard.components.notices import show_notice
from dashboard.components.stores import READ_STATE, read_page_state
from dashboard.pages.studies import results
from dashboard.pages.studies.callbacks import READ_PROGRESS
from dashboard.pages.studies.choices import StudyState
from dashboard.pages.studies.planning import fault_of
from dashboard.pages.studies.plots import FIT_PLOTS
from dashboard.pages.studies.reproducing import Recipe, recipe
from dashboard.pages.studies.running import OnView, on_view
from dashboard.server.traffic import TRAFFIC
from secrelay_core.files.csv_text import to_csv
from secrelay_core.files.scenario_file import scenario_text
from secrelay_core.studies.fit_plots import fit_headings, fit_table
from secrelay_core.studies.tally import table_csv

_FILES = ("save-study", "save-study-units", "save-manuscript", "save-study-scenario")
_UNDER_WAY_SECONDS = 2.0  # after which a file that is asked for during a run has the draws so far


def _code(name: str, title: str) -> html.Section:
    copy = button("copy", "Copy", icon="bi-clipboard", value=f"study-{name}", id=f"copy-{name}")
    head = html.Div([html.H3(title), copy], className="panel-head")
    return html.Section([head, html.Pre(id=f"study-{name}")], className="study-code")


def paper_dialog() -> dbc.Modal:
    """The dialog "For a paper", closed."""
    files = [
        button("save-manuscript", "Figure (PDF)", icon="bi-download", primary=True),
        button("save-study-units", "Table with units (CSV)", icon="bi-download"),
        button("save-study-scenario", "Scenario file", icon="bi-download"),
    ]
    return dialog(
        "paper",
        "For a paper",
        html.P("The figure is one column wide, has no title, and can be read in grey."),
        html.Div(files, className="study-files"),
        html.P(id="study-recipe-note"),
        _code("command", "Command"),
        _code("python", "Python"),
        size="lg",
    )


def _table(view: OnView, *, units: bool) -> str:
    if view.progress:
        return table_csv(view.progress.study, view.progress.tally, units)
    curves = fit_table(FIT_PLOTS[view.choices.plot], view.choices.signalling)
    return to_csv(fit_headings(curves.columns) if units else curves.columns, curves.itertuples(index=False))


def _manuscript(view: OnView) -> bytes:
    from dashboard.figures.manuscript import manuscript_pdf  # Matplotlib is slow to load

    return manuscript_pdf(results.result_of(view.choices, view.progress).figure)


def _recipe(view: OnView, state: StudyState) -> Recipe:
    """A study that is still running is reproduced as it will end, and a stopped one as it stands."""
    study, draws = None, 0
    if progress := view.progress:
        study, draws = progress.study, (state.cancelled and progress.tally.draws) or progress.study.draws
    return recipe(view.choices, state.scenario, study, draws, view.choices.file_stem)


def _file(kind: object, view: OnView, state: StudyState) -> dict[str, Any]:
    """The data of the ``dcc.Download`` for the button with this id."""
    stem = view.choices.file_stem
    if kind == "save-manuscript":
        content = base64.b64encode(_manuscript(view)).decode()
        return {"content": content, "base64": True, "filename": f"{stem}.pdf", "type": "application/pdf"}
    if kind == "save-study-scenario":
        scenario = _recipe(view, state).scenario or state.scenario
        return {"content": scenario_text(scenario), "filename": f"{stem}.json"}
    table = _table(view, units=kind == "save-study-units")
    return {"content": table, "filename": f"{stem}.csv", "type": "text/csv"}


def _checked_view(state: StudyState, carried: object) -> OnView | None:
    """The chosen plot, or None with a notice if the one on view belongs to earlier settings."""
    if fault_of(state.choices, state.scenario):
        show_notice("brief", "A setting needs correcting first.")
        return None
    return on_view(slices.Progress(carried), state)


def _requested(clicks: dict[str, Any], state: StudyState, carried: object) -> tuple[Any, bool]:
    """The file whose button has clicks, if it is ready, and whether it is still to come."""
    kind = next((name for name in (ctx.triggered_id, *clicks) if clicks.get(name)), None)
    if not (kind and (view := _checked_view(state, carried))):
        return no_update, False
    progress, is_pressed = view.progress, ctx.triggered_id == kind
    if not progress or progress.finished or kind == "save-study-scenario":
        return _file(kind, view, state), False
    is_wanted_now = is_pressed and (clicks[kind] != 1 or view.seconds >= _UNDER_WAY_SECONDS)
    if progress.tally.draws and (state.cancelled or is_wanted_now):
        return _file(kind, view, state), False
    if is_pressed:
        show_notice("brief", "The file follows when the study ends. Press again for the draws so far.")
    return no_update, is_pressed


def install(app: Dash) -> None:
    """Add the callbacks that open the dialog and make the files."""
    stores = READ_STATE, READ_PROGRESS

    @app.callback(
        Output("study-download", "data"),
        *(Output(name, "n_clicks") for name in _FILES),
        *(Input(name, "n_clicks") for name in _FILES),
        Input("study-stopped", "data"),
        *stores,
        prevent_initial_call=True,
    )
    def save(*values: object) -> list[Any]:
        *clicks, _, data, carried = values
        with TRAFFIC.live("study files"):
            state = read_page_state(data, StudyState)
            file, is_due = _requested(dict(zip(_FILES, clicks, strict=True)), state, carried)
        # A button keeps its clicks for as long as its file is due.
        return [file, *(0 if count and not is_due else no_update for count in clicks)]

    @app.callback(
        Output("paper-dialog", "is_open"),
        Output("study-command", "children"),
        Output("study-python", "children"),
        Output("study-recipe-note", "children"),
        Output("save-study-scenario", "hidden"),
        Output("copy-command-label", "children"),
        Output("copy-python-label", "children"),
        Input("for-paper", "n_clicks"),
        *stores,
        prevent_initial_call=True,
    )
    def open_dialog(_: object, data: object, carried: object) -> Any:
        with TRAFFIC.live():
            state = read_page_state(data, StudyState)
            if not (view := _checked_view(state, carried)):
                return no_update
            command, python, scenario = _recipe(view, state)
        where = "in the folder that has the scenario file" if scenario else "anywhere. It makes all the plots"
        note = f"To get the same table, run either of these {where}."
        return True, command, python, note, not scenario, "Copy", "Copy"
