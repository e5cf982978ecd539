"""A user's own method in the live view: its gap to the optimum, its failures, and waiting for a slow one."""

import random

from dash import Dash, html, set_props
from dash.development.base_component import Component

from dashboard.components.basics import Props, text_or_hidden
from dashboard.components.slices import Progress, Slices
from dashboard.components.stores import READ_STATE, read_state, remember
from dashboard.server.traffic import TRAFFIC
from dashboard.state.method_process import MethodFailed
from dashboard.state.own_methods import OWN_METHODS, OWN_PREFIX
from dashboard.state.solved import Solved
from dashboard.state.state import AppState
from secrelay_core import Scenario
from secrelay_core.allocation.methods import METHODS
from secrelay_core.allocation.problem import Allocation
from secrelay_core.allocation.size import FAST_METHOD

_AWAITED = Slices("own-answer", on_demand=True)
_NOTE = "own-method"


def own_method_parts() -> list[Component]:
    """The line under the headline, and the stores. A server with no own methods needs none of them."""
    return [html.P(id=_NOTE, role="status", hidden=True), *_AWAITED.stores()] if OWN_METHODS else []


def _rough_gap(solved: Solved) -> str:
    """The gap to local search, which is quick enough for a drag, and no larger than that to the optimum."""
    rate, best = solved.allocation.rate, METHODS[FAST_METHOD].run(solved.context).rate
    if rate >= best * (1 - 1e-3):
        return "This is as good as local search."
    return f"This is at least {int(1000 * (1 - rate / best)) / 10} % below the optimum."


def own_method_props(state: AppState, solved: Solved) -> Props:
    """The line that says how the chosen own method is doing. :func:`show_gap` later gives the proven gap."""
    if not OWN_METHODS:
        return {}
    text, failed = "", False
    if solved.method in OWN_METHODS:
        text = _rough_gap(solved)
    elif method := OWN_METHODS.get(state.method):
        outcome = method.outcome(state.scenario)
        failed = isinstance(outcome, MethodFailed)
        problem = outcome if failed else f"Waiting for '{method.name}'."
        text = f"{problem} {METHODS[solved.method].label} is shown in its place."
    return {_NOTE: text_or_hidden(text) | {"data-failed": str(failed).lower()}}


def show_gap(sentence: str) -> None:
    """Write the gap to the optimum under the headline, from inside a callback."""
    set_props(_NOTE, {"children": sentence})


def own_rates(scenario: Scenario) -> dict[str, float]:
    """The rates of the own methods that have answered."""
    outcomes = {name: method.outcome(scenario) for name, method in OWN_METHODS.items()}
    return {name: found.rate for name, found in outcomes.items() if isinstance(found, Allocation)}


def _has_failed(name: str, scenario: Scenario) -> bool:
    return isinstance(OWN_METHODS[name].outcome(scenario), MethodFailed)


def missing_rate_text(name: str, scenario: Scenario) -> str:
    """What the list of methods says of an own method that has failed or gone. Empty for any other."""
    if name in OWN_METHODS:
        return "failed" if _has_failed(name, scenario) else ""
    return "gone" if name.startswith(OWN_PREFIX) else ""


def awaiting_props(state: AppState, solved: Solved) -> Props:
    """Ask for a wait for one own method that has not answered, the chosen one first."""
    if not OWN_METHODS:
        return {}
    late = [name for name, method in OWN_METHODS.items() if method.outcome(state.scenario) is None]
    # The chosen method's outcome may have come since the headline was worked out.
    if (
        state.method in OWN_METHODS
        and solved.method != state.method
        and not _has_failed(state.method, state.scenario)
    ):
        late.insert(0, state.method)
    return {f"{_AWAITED.name}-wanted": {"data": [late[0], random.random()] if late else None}}


def _await_answer(progress: Progress, wanted: object, data: object) -> None:
    """Wait a slice at a time. Writing to the memo then has the page shown again."""
    if isinstance(wanted, list) and wanted and (method := OWN_METHODS.get(str(wanted[0]))):
        with TRAFFIC.optional("own answers") as seconds:
            progress.more = method.outcome(read_state(data).scenario, seconds) is None
        if not progress.more:
            remember("own answer", None, random.random())


def install(app: Dash) -> None:
    """Add the callback that waits for a slow method."""
    _AWAITED.callback(app, _AWAITED.wanted, READ_STATE)(_await_answer)
