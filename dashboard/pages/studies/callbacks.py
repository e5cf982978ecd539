"""The Studies page's callbacks: the next slice of the study, and its table as a file."""

from typing import Any

from dash import Dash, Input, Output, State, no_update

from dashboard.components.slices import Progress, Slices
from dashboard.components.stores import LOOK, READ_STATE, STATE, read_page_state, read_state
from dashboard.pages.studies.choices import StudyState
from dashboard.pages.studies.running import next_slice, table_on_view
from dashboard.server.traffic import TRAFFIC

SLICES = Slices("study-slices")

#: Every property that a slice may set, by the id of its component.
OUTPUTS = (
    ("studies", "data-stage"),
    ("study-title", "children"),
    ("study-to-see", "children"),
    ("study-graph", "figure"),
    ("study-graph-frame", "data-title"),
    ("study-progress", "value"),
    ("study-share-done", "aria-valuenow"),
    ("study-status", "children"),
    ("cancel-study", "children"),
    ("cancel-study", "aria-disabled"),
    ("save-study", "disabled"),
    ("study-parameters", "children"),
    ("study-finished", "children"),
    ("study-notices", "children"),
    ("study-reading", "children"),
    ("study-claims", "hidden"),
    ("claims-title", "children"),
    ("study-verdicts", "children"),
)


def install(app: Dash) -> None:
    """Add them."""

    @SLICES.callback(app, *(Output(*output) for output in OUTPUTS), STATE, LOOK)
    def run_study(progress: Progress, data: object, look: object) -> tuple[Any, ...]:
        props = next_slice(progress, read_page_state(data, StudyState), look)
        return tuple(props.get(own_id, {}).get(name, no_update) for own_id, name in OUTPUTS)

    @app.callback(
        Output("study-download", "data"),
        Input("save-study", "n_clicks"),
        READ_STATE,
        State(f"{SLICES.name}-progress", "data"),
        prevent_initial_call=True,
    )
    def save_table(_: object, data: object, progress: object) -> dict[str, str]:
        with TRAFFIC.live():
            text, name = table_on_view(Progress(progress), read_state(data).scenario)
        return {"content": text, "filename": name, "type": "text/csv"}
