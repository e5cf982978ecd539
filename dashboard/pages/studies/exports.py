"""What can be taken away from the Studies page: its table, a manuscript's figure, and how to reproduce it."""

import base64
from typing import Any

import dash_bootstrap_components as dbc
from dash import Dash, Input, Output, State, ctx, html

from dashboard.components import slices
from dashboard.components.basics import button, dialog
from dashboard.components.stores import READ_STATE, read_page_state
from dashboard.pages.studies import results
from dashboard.pages.studies.callbacks import SLICES
from dashboard.pages.studies.choices import StudyState
from dashboard.pages.studies.plots import FIT_PLOTS
from dashboard.pages.studies.reproducing import Recipe, recipe
from dashboard.pages.studies.running import OnView, on_view
from dashboard.server.traffic import TRAFFIC
from secrelay_core.files.csv_text import to_csv
from secrelay_core.files.scenario_file import scenario_text
from secrelay_core.studies.fit_plots import fit_headings, fit_table
from secrelay_core.studies.tally import table_csv

_FILES = ("save-study", "save-study-units", "save-manuscript", "save-study-scenario")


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
        study, stopped = progress.study, state.cancelled or state.choices != view.choices
        draws = (stopped and progress.tally.draws) or study.draws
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


def install(app: Dash) -> None:
    """Add the callbacks that open the dialog and make the files."""
    stores = READ_STATE, State(f"{SLICES.name}-progress", "data")

    @app.callback(
        Output("study-download", "data"),
        *(Input(name, "n_clicks") for name in _FILES),
        *stores,
        prevent_initial_call=True,
    )
    def save(*values: object) -> Any:
        *_, data, carried = values
        with TRAFFIC.live("study files"):
            state = read_page_state(data, StudyState)
            return _file(ctx.triggered_id, on_view(slices.Progress(carried), state.scenario), state)

    @app.callback(
        Output("paper-dialog", "is_open"),
        Output("study-command", "children"),
        Output("study-python", "children"),
        Output("study-recipe-note", "children"),
        Output("save-study-scenario", "hidden"),
        Input("for-paper", "n_clicks"),
        *stores,
        prevent_initial_call=True,
    )
    def open_dialog(_: object, data: object, carried: object) -> tuple[Any, ...]:
        with TRAFFIC.live():
            state = read_page_state(data, StudyState)
            command, python, scenario = _recipe(on_view(slices.Progress(carried), state.scenario), state)
        where = "in the folder that has the scenario file" if scenario else "anywhere. It makes all the plots"
        return True, command, python, f"To get the same table, run either of these {where}.", not scenario
