"""The Studies page's callbacks that fetch a study's earlier draws, and run its next slice."""

import uuid
from typing import Any

from dash import Dash, Input, Output, State, no_update

from dashboard.components.slices import Progress, Slices
from dashboard.components.stores import LOOK, STATE, read_page_state
from dashboard.pages.studies.choices import StudyState
from dashboard.pages.studies.running import Taken, next_slice, swapped
from secrelay_core.support.validation import validated

SLICES = Slices("study-slices")
READ_PROGRESS = State(f"{SLICES.name}-progress", "data")

#: Every property that a slice may set, by the id of its component.
OUTPUTS = (
    ("studies", "data-stage"),
    ("study-title", "children"),
    ("study-to-see", "children"),
    ("study-graph", "figure"),
    ("study-graph-frame", "data-title"),
    ("study-graph-frame", "data-name"),
    ("study-problem", "children"),
    ("study-progress", "value"),
    ("study-share-done", "aria-valuenow"),
    ("study-status", "children"),
    ("cancel-study", "children"),
    ("cancel-study", "aria-disabled"),
    ("exact-draws", "hidden"),
    ("exact-draws", "children"),
    ("study-stopped", "data"),
    ("study-parameters", "children"),
    ("study-finished", "children"),
    ("study-notices", "children"),
    ("study-reading", "children"),
    ("study-claims", "hidden"),
    ("claims-title", "children"),
    ("study-verdicts", "children"),
)


def install(app: Dash) -> None:
    """Add the callbacks that run a study slice by slice, and that keep other studies' finished draws.

    Those draws are in the ``study-shelf`` store. It has its own callback, so it is not sent with every slice.
    """

    @app.callback(
        Output("study-shelf", "data"),
        Output("study-taken", "data"),
        STATE,
        State("study-shelf", "data"),
        READ_PROGRESS,
    )
    def swap_draws(data: object, shelf: object, progress: object) -> tuple[Any, ...]:
        kept, taken = swapped(Progress(progress), read_page_state(data, StudyState), shelf)
        return no_update if kept == shelf else kept, taken.model_dump()

    @SLICES.callback(app, *(Output(*output) for output in OUTPUTS), STATE, LOOK, Input("study-taken", "data"))
    def run_study(progress: Progress, data: object, look: object, taken: object) -> tuple[Any, ...]:
        props = next_slice(progress, read_page_state(data, StudyState), look, validated(Taken, taken or {}))
        if not progress.more:
            props["study-stopped"] = {"data": uuid.uuid4().hex}
        return tuple(props.get(own_id, {}).get(name, no_update) for own_id, name in OUTPUTS)
