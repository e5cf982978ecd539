"""Explore's graphs for one result, as one Plotly figure."""

from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from dashboard.figures.matching import matching_figure
from dashboard.figures.power import power_figure
from dashboard.figures.rate import Marked, rate_figure
from dashboard.figures.theme import Figure, plain, themed
from dashboard.state.solved import Solved, quick_method, solved_from
from dashboard.state.wording import in_rate_unit, rate_in, rate_unit
from secrelay_core import InputError, Result, Scenario, check
from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.methods import METHODS, rate_of
from secrelay_core.allocation.problem import scored
from secrelay_core.allocation.size import FAST_METHOD
from secrelay_core.studies.curves import AXES, ideal_curve, rate_curve, usable_axis
from secrelay_core.support.replay_cache import ReplayCache

_TITLES = ("Where the power goes", "Which relay gets which channel", "")
_PLACES = ((1, 1), (1, 2), (2, 1))


def _solved(scenario: Scenario, result: Result) -> Solved:
    for fault in check(scenario, result):
        raise InputError(f"is not one of this scenario. {fault}", "result")
    phases, context = (result.phase1, result.phase2), SolveContext(scenario)
    owner = np.array([[(relay or 0) - 1 for relay in phase.relay] for phase in phases], np.int64)
    power = np.array([phase.power for phase in phases], np.float64)
    return solved_from(context, result.method, scored(context.problem, owner, power))


def _rate_figure(solved: Solved) -> Figure:
    """A result does not hold its method's code, so a function's is a dot beside local search's curve."""
    scenario, cache = solved.scenario, ReplayCache()
    method = quick_method(solved.method) if solved.method in METHODS else FAST_METHOD
    axis = usable_axis(scenario, "distance")

    def solver(point: Scenario) -> float:
        return rate_of(point, method)

    now = Marked(rate_curve(scenario, axis, solver, cache), AXES[axis].read(scenario), solver(scenario))
    figure = rate_figure(scenario, axis, now, ideal_curve(scenario, axis, solver, cache), None)
    curve, ideal, dot = (trace for trace in figure["data"] if trace["x"])
    rate = in_rate_unit(scenario, solved.allocation.rate)
    dot |= {"y": [rate], "name": "This result", "showlegend": True}
    return {**figure, "data": [curve | {"name": METHODS[method].label}, ideal, dot]}


def _placed(annotation: dict[str, Any], number: int) -> dict[str, Any]:
    """An annotation of a whole figure, moved to the subplot with this number."""
    suffix = "" if number == 1 else number
    return annotation | {
        f"{axis}ref": f"{axis}{suffix}{' domain' * (annotation.get(f'{axis}ref') == 'paper')}"
        for axis in "xy"
    }


def graphs(scenario: Scenario, result: Result) -> go.Figure:
    """Draw Explore's three graphs for a result: the powers, the matching and the rate curve.

    Args:
        scenario: The scenario that was solved.
        result: What :func:`secrelay_core.solve` returned for it.

    Returns:
        A Plotly figure, which a notebook displays. For ``"optimal"`` and for a function of your own, the
        rate curve is that of local search.

    Raises:
        InputError: The result does not fit the scenario.

    >>> from secrelay_core import solve
    >>> scenario = Scenario(channels=4)
    >>> graphs(scenario, solve(scenario)).layout.yaxis3.title.text
    'Secrecy rate (b/s/Hz)'
    """
    solved = _solved(scenario, result)
    parts = [themed(draw(solved)) for draw in (power_figure, matching_figure, _rate_figure)]
    specs = [[{}, {}], [{"colspan": 2}, None]]
    whole = make_subplots(2, 2, specs=specs, subplot_titles=_TITLES, vertical_spacing=0.16)
    whole.update_annotations(font_size=14)
    for number, (part, (row, column)) in enumerate(zip(parts, _PLACES, strict=True), start=1):
        traces = [trace if row == 2 else trace | {"showlegend": False} for trace in part["data"]]
        whole.add_traces(traces, row, column)
        whole.update_xaxes(part["layout"]["xaxis"], row=row, col=column)
        whole.update_yaxes(part["layout"]["yaxis"], row=row, col=column)
        for annotation in part["layout"].get("annotations", ()):
            whole.add_annotation(_placed(annotation, number))
    title = f"{rate_in(scenario, result.rate)} {rate_unit(scenario)} by {plain(result.method)}"
    return whole.update_layout(
        template=parts[0]["layout"]["template"],
        title={"text": title, "x": 0.01},
        barmode="overlay",
        height=620,
        margin={"t": 80},
        legend={"y": whole.layout.yaxis3.domain[1]},
    )
