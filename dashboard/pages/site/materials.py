"""What each material would buy: the secrecy rate if the selected wall were made of it."""

from typing import Any

from dash import ALL, Dash, Output

from dashboard.components.slices import Progress, Slices
from dashboard.components.stores import READ_STATE, read_page_state
from dashboard.pages.site.editing import with_material
from dashboard.pages.site.state import SiteState
from dashboard.state.solved import quick_method
from dashboard.state.wording import rate_in
from secrelay_core.allocation.methods import rate_of
from secrelay_core.model.materials import MATERIALS

COMPARISON = Slices("materials", on_demand=True)


def _compare(progress: Progress, _: object, data: object) -> tuple[list[Any]]:
    state, rates = read_page_state(data, SiteState), dict.fromkeys(MATERIALS, "")
    if state.selection.kind == "wall":
        rates, method = dict.fromkeys(MATERIALS, "…"), quick_method(state.method)
        subject = [state.scenario.to_dict(), method, state.selected, state.alike]
        with progress.replaying(subject, "details") as cache:
            for name in MATERIALS:
                rates[name] = rate_in(
                    state.scenario, cache.value(rate_of, with_material(state, name), method)
                )
    return (list(rates.values()),)


def install(app: Dash) -> None:
    """Add the callback."""
    COMPARISON.callback(app, Output({"material-rate": ALL}, "children"), COMPARISON.wanted, READ_STATE)(
        _compare
    )
