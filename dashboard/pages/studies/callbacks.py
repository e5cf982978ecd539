"""The Studies page's callback that runs the next slice of the study."""

from typing import Any

from dash import Dash, Output, no_update

from dashboard.components.slices import Progress, Slices
from dashboard.components.stores import LOOK, STATE, read_page_state
from dashboard.pages.studies.choices import StudyState
from dashboard.pages.studies.running import next_slice

SLICES = Slices("study-slices")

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
    ("save-study", "disabled"),
    ("for-paper", "disabled"),
    ("study-parameters", "children"),
    ("study-finished", "children"),
    ("study-notices", "children"),
    ("study-reading", "children"),
    ("study-claims", "hidden"),
    ("claims-title", "children"),
    ("study-verdicts", "children"),
)


def install(app: Dash) -> None:
    """Add the callback."""

    @SLICES.callback(app, *(Output(*output) for output in OUTPUTS), STATE, LOOK)
    def run_study(progress: Progress, data: object, look: object) -> tuple[Any, ...]:
        props = next_slice(progress, read_page_state(data, StudyState), look)
        return tuple(props.get(own_id, {}).get(name, no_update) for own_id, name in OUTPUTS)
