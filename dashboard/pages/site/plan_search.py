"""Running the planner a slice at a time, and showing its progress and its best so far."""

from typing import Any

from dash import Dash, Input, Output, ctx, html
from dash.development.base_component import Component

from dashboard.components.slices import Progress, Slices
from dashboard.components.stores import READ_STATE, read_page_state, request_edit
from dashboard.pages.site.plan_state import is_searching, saved_data
from dashboard.pages.site.state import SiteState
from dashboard.server import page_limits
from dashboard.server.traffic import TRAFFIC
from dashboard.state.solved import quick_method
from secrelay_core.planning.planner import Planner, warm_up
from secrelay_core.planning.result import devices_text
from secrelay_core.planning.sentences import mbps_digits, mbps_text
from secrelay_core.support.typed_numbers import number_text

SEARCH = Slices("planning", on_demand=True)
_GUESSES = "These are the search's own guesses, until fresh draws check them."


def bar_parts(label: str, mbps: float, target: float, longest: float) -> list[Component]:
    """A label, a bar with a line at the target, and the rate."""
    whole = max(longest, target) / 100
    marks = [
        html.I(style={"width": f"{mbps / whole:.1f}%"}),
        html.I(style={"left": f"{target / whole:.1f}%"}),
    ]
    return [html.Span(label), html.Span(marks, className="planner-bar"), html.B(mbps_digits(mbps))]


def progress_parts(planner: Planner | None) -> list[Component]:
    """The progress bar, and the best design so far. With no planner, the search is about to start."""
    stage, done = planner.progress if planner else ("Starting", 0.0)
    parts = [html.Label([f"{stage}…", html.Progress(value=f"{done:.2f}", max=1)])]
    if planner is None or (favourite := planner.designer.favourite) is None:
        return [*parts, html.P("No layout has been tried yet.", className="caption")]
    designer, rate = planner.designer, planner.designer.guess_mbps(favourite)
    designs = designer.ladder
    labels = {each: devices_text(len(each.design.relays), len(each.design.jammers)) for each in designs}
    longest, target = max(map(designer.guess_mbps, designs)), planner.need.target_mbps
    best = f"{labels[favourite]}, at about {mbps_text(rate)}" if rate else "no layout carries a secret yet"
    return [
        *parts,
        html.P([html.B("Best so far: "), f"{best}."]),
        *(
            html.Div(
                bar_parts(labels[each], designer.guess_mbps(each), target, longest), className="planner-row"
            )
            for each in designs
        ),
        html.P(f"{_GUESSES} The line is your need of {number_text(target, 6)} Mbit/s.", className="caption"),
    ]


def _search_slice(progress: Progress, _: object, clicks: object, data: object) -> tuple[Any] | None:
    state = read_page_state(data, SiteState)
    if not is_searching(state):
        # A button with no edit of its own waits for what was typed, and does nothing if that is refused.
        if clicks and "planner-start.n_clicks" in ctx.triggered_prop_ids:
            request_edit("planner.start")
        return None
    scenario, mark = state.scenario, state.planning.running
    need = state.planning.need.checked(scenario, quick_method(state.method))
    if not progress.resume(mark):
        with TRAFFIC.optional("planning"):
            warm_up(scenario, need)
    with progress.journaling(mark, "planning", page_limits.PLANNING_SECONDS) as journal:
        planner = Planner(scenario, need, journal)
        request_edit("planner.finish", [mark, saved_data(state, planner.run())])
        return None
    return (progress_parts(planner),)


def install(app: Dash) -> None:
    """Add the callback."""
    inputs = (SEARCH.wanted, Input("planner-start", "n_clicks"), READ_STATE)
    SEARCH.callback(app, Output("planner-live", "children"), *inputs)(_search_slice)
