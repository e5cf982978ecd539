"""What a settled page asks for: the other methods, the costs, the exact curve and the proof."""

from collections.abc import Callable

from dash import Dash

from dashboard.api import Reply, add_route, client_left
from dashboard.pages.explore import sentences
from dashboard.pages.explore.picture import picture
from dashboard.pages.explore.rate_view import against_pinned, rate_view
from dashboard.pages.explore.requests import Carry, Ghost, Powers, Rate
from dashboard.solved import Solved, quick_method, solved_from
from dashboard.state import State
from dashboard.traffic import TRAFFIC, in_slices
from secrelay_core import InputError, Scenario, limits
from secrelay_core.allocation.bound import cheap_bound
from secrelay_core.allocation.job import Job
from secrelay_core.allocation.methods import METHODS
from secrelay_core.explain.costs import costs
from secrelay_core.ledger import Ledger
from secrelay_core.studies.curves import rate_curve, usable_axis
from secrelay_core.validation import Block

_CURVE_POINT_SECONDS = 1.0  # for each proof along a curve


class ComparisonRequest(Block):
    """The state, and the allocation on show."""

    state: State
    allocation: Powers
    carry: Carry = ()


class CurveRequest(Block):
    """``rate`` is the headline's."""

    state: State
    rate: Rate = 0.0
    ghost: Ghost | None = None
    carry: Carry = ()


class Proof(Block):
    """A proof's outcome, which the page keeps for as long as the scenario stands."""

    allocation: Powers
    bound: Rate


class ProofRequest(Block):
    """``rate`` is the headline's."""

    state: State
    rate: Rate
    proof: Proof | None = None


def _method_row(name: str, rate: float | None, missing: str = "too large") -> Reply:
    text = missing if rate is None else sentences.rate_text(rate)
    return {
        "name": name,
        "label": METHODS[name].label,
        "summary": METHODS[name].summary,
        "rate": rate,
        "text": text,
    }


def explanation(solved: Solved, ledger: Ledger) -> Reply:
    """What limits the rate, what each hindrance costs, and the chance of a leak."""
    rate = solved.allocation.rate
    found = costs(solved.scenario, quick_method(solved.method), rate, ledger)
    return {
        "limit": sentences.limit_sentence(solved, found),
        "costs": sentences.cost_rows(found, rate),
        "leak": sentences.leak_sentence(solved),
    }


def _compare(request: ComparisonRequest) -> Reply:
    def work(ledger: Ledger) -> Reply:
        solved = request.allocation.solved(request.state)
        job, explained = solved.job, explanation(solved, ledger)
        quick = [
            name
            for name, method in METHODS.items()
            if name == quick_method(name) and method.takes(job.scenario)
        ]
        rates = {name: ledger.value(lambda name: METHODS[name].run(job).rate, name) for name in quick}
        bound, provable = ledger.value(cheap_bound, job), METHODS["optimal"].takes(job.scenario)
        rows = [
            _method_row(name, rates.get(name), "…" if method.takes(job.scenario) else "too large")
            for name, method in METHODS.items()
        ]
        gap = sentences.gap_sentence(solved.allocation.rate, max(rates.values()), bound, proving=provable)
        return {**explained, "methods": rows, "gap": gap, "provable": provable}

    return in_slices("details", request.carry, work)


def _solver(method: str) -> Callable[[Scenario], float]:
    cancelled = client_left()
    return lambda scenario: METHODS[method].run(Job(scenario, 0, _CURVE_POINT_SECONDS, cancelled)).rate


def _lane(method: str) -> str:
    return "details" if method == quick_method(method) else "proofs"


def _curve(request: CurveRequest) -> Reply:
    state, rate, ghost = request.state, request.rate, request.ghost

    def work(ledger: Ledger) -> Reply:
        curve = rate_view(state, rate, ghost, _solver(state.method), ledger, preview=False)
        return {"curve": curve, "against_pinned": against_pinned(state, rate, ghost)}

    return in_slices(_lane(state.method), request.carry, work)


def _ghost(request: CurveRequest) -> Reply:
    state, pinned = request.state, request.state.pinned
    if pinned is None:
        raise InputError("is missing.", "state.pinned")

    def work(ledger: Ledger) -> Reply:
        axis, solver = usable_axis(state.scenario, state.view.axis), _solver(pinned.method)
        shares_axis = usable_axis(pinned.scenario, axis) == axis
        x, rates = rate_curve(pinned.scenario, axis, solver, ledger) if shares_axis else ([], [])
        return {"ghost": {"rate": ledger.value(solver, pinned.scenario), "x": x, "rates": rates}}

    return in_slices(_lane(pinned.method), request.carry, work)


def _proved(request: ProofRequest) -> tuple[Solved, float]:
    if request.proof:
        return request.proof.allocation.solved(request.state), request.proof.bound
    scenario = request.state.scenario
    if not METHODS["optimal"].takes(scenario):
        raise InputError("is too large to prove.", "state.scenario")
    with TRAFFIC.optional("proofs"):
        seconds = limits.CROWDED_PROOF_SECONDS if TRAFFIC.crowded else limits.PAGE_PROOF_SECONDS
        job = Job(scenario, 0, seconds, client_left())
        allocation = METHODS["optimal"].run(job)
    return solved_from(job, request.state.method, allocation), allocation.upper_bound or 0.0


def _prove(request: ProofRequest) -> Reply:
    solved, bound = _proved(request)
    allocation, chosen = solved.allocation, request.state.method == "optimal"
    shown_rate = allocation.rate if chosen else request.rate
    return {
        "proof": {"allocation": {"owner": allocation.owner, "power": allocation.power}, "bound": bound},
        "row": _method_row("optimal", allocation.rate),
        "gap": sentences.gap_sentence(shown_rate, allocation.rate, bound, proving=False),
        "picture": picture(request.state, solved) if chosen else None,
    }


def install(app: Dash) -> None:
    """Add the routes."""
    add_route(app, "compare", ComparisonRequest, _compare)
    add_route(app, "curve", CurveRequest, _curve)
    add_route(app, "ghost", CurveRequest, _ghost)
    add_route(app, "prove", ProofRequest, _prove)
