"""The headline: the secrecy rate, what limits it, and how the methods compare."""

from collections.abc import Mapping
from typing import Any

from dash import ALL, Dash, Input, Output, State, dcc, html, set_props

from dashboard.components.basics import Props, attributes, text_or_hidden
from dashboard.components.glossary import term, with_terms
from dashboard.components.live import sentences
from dashboard.components.live.results import PinnedCurve, Proof, proof_in, solved_for
from dashboard.components.slices import Progress, Slices
from dashboard.components.stores import READ_MEMO, STATE, memo_entry, read_state, remember
from dashboard.server import page_limits
from dashboard.server.traffic import TRAFFIC, client_left
from dashboard.state.solved import Solved, quick_method
from dashboard.state.state import AppState
from dashboard.state.wording import rate_in, rate_unit
from secrelay_core import Scenario
from secrelay_core.allocation.bound import cheap_bound
from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.methods import METHODS
from secrelay_core.explain.costs import costs
from secrelay_core.explain.leak import leak_sentence

_COMPARISON, _PROOF = Slices("comparison"), Slices("proof")


def _method_button(name: str) -> html.Button:
    result = html.Span(id={"method-result": name}, className="method-result")
    return html.Button(
        [html.Span(METHODS[name].label), result],
        id=f"method-{name}",
        type="button",
        value=name,
        title=METHODS[name].summary,
        **attributes(data_action="method", data_edit="method"),
    )


def headline_panel(*, breakdown: bool = True) -> html.Section:
    """The panel. The ``breakdown`` has each method's rate, and what each hindrance costs."""
    number = [
        html.Span(id="secrecy-rate"),
        html.Span(id="rate-unit", className="unit"),
        html.Div(
            [html.Span(id="throughput"), html.Span(id="typical-range", className="settled")],
            className="beside",
        ),
    ]
    methods = html.Div([html.H3("Each method"), html.Div(list(map(_method_button, METHODS)), id="methods")])
    steps = html.Div([html.H3("What costs what, in order"), html.Div(id="costs")])
    title, note = (
        html.H2([*term("Secrecy rate", "headline"), ", Alice to Bob"]),
        html.Span(id="method-note", className="caption"),
    )
    small_print: list[Any] = [html.Span(id="gap"), " ", html.Span(id="leak")]
    details = [
        html.P(id="limit", className="settled", role="status"),
        html.P(id="zero-cause"),
        html.P(id="model-notice", role="status"),
        html.P(id="against-pinned"),
        html.Div([methods, steps], className="breakdown settled", hidden=not breakdown),
        html.P(small_print, id="small-print", className="settled", hidden=not breakdown),
        dcc.Store(id="proof"),
        *_COMPARISON.stores(),
        *_PROOF.stores(),
    ]
    # A phone shows these two parts apart, and keeps the first in view.
    main = [html.Div([title, note], className="panel-head"), html.Div(number, className="headline")]
    parts = [html.Div(main, className="headline-main"), html.Div(details, className="headline-details")]
    return html.Section(parts, id="panel-headline", className="panel panel-headline")


def headline_props(state: AppState, solved: Solved, pinned: PinnedCurve | None) -> Props:
    """What the panel shows at once."""
    scenario, rate, label = state.scenario, solved.allocation.rate, METHODS[solved.method].label
    zero = sentences.zero_sentence(solved)
    against = (
        sentences.pinned_sentence(state.pinned, pinned.rate, state, rate) if state.pinned and pinned else ""
    )
    return {
        "secrecy-rate": {"children": rate_in(scenario, rate), "data-value": repr(float(rate))},
        "rate-unit": {"children": rate_unit(scenario)},
        "throughput": text_or_hidden(sentences.other_unit_text(state, rate)),
        "method-note": {
            "children": f"by {label}" if solved.method == state.method else f"Preview by {label}"
        },
        "zero-cause": text_or_hidden(zero),
        "limit": {"hidden": bool(zero)},
        "against-pinned": text_or_hidden(against),
    }


def settled_headline_props(state: AppState) -> Props:
    """What the panel shows only for a settled state."""
    buttons = {
        f"method-{name}": {
            "aria-pressed": str(name == state.method).lower(),
            "disabled": not state.view.controls,
        }
        for name in METHODS
    }
    return {**buttons, "model-notice": text_or_hidden(sentences.notice_text(state.scenario))}


def _method_results(scenario: Scenario, rates: Mapping[str, float]) -> list[Any]:
    best, results = max(rates.values()) or 1.0, []
    for name, method in METHODS.items():
        missing = "…" if method.takes(scenario) else "too large"
        bar = html.I(style={"width": f"{100 * rates.get(name, 0) / best:.1f}%"})
        results.append([bar, html.B(rate_in(scenario, rates[name]) if name in rates else missing)])
    return results


def _compare(progress: Progress, data: object, proofs: object, memo: object) -> tuple[Any, ...] | None:
    state = read_state(data)
    scenario, method = state.scenario, quick_method(state.method)
    with progress.replaying([scenario.to_dict(), method], "details") as cache:
        solved = solved_for(state, memo)
        context, rate = solved.context, solved.allocation.rate
        quick = [name for name in METHODS if name == quick_method(name) and METHODS[name].takes(scenario)]
        rates = {name: cache.value(lambda name: METHODS[name].run(context).rate, name) for name in quick}
        bound, found = cache.value(cheap_bound, context), costs(scenario, method, rate, cache)
        if proof := proof_in(proofs, scenario):
            rates["optimal"], bound = proof.solved(scenario).allocation.rate, proof.bound
        proving = not proof and METHODS["optimal"].takes(scenario)
        rows = sentences.cost_rows(scenario, found, rate)
        return (
            with_terms(sentences.limit_sentence(solved, found), "limit"),
            [html.Div([html.Span(label), html.B(value)]) for label, value in rows],
            leak_sentence(scenario, solved.allocation),
            _method_results(scenario, rates),
            sentences.gap_sentence(scenario, rate, max(rates.values()), bound, proving=proving),
        )
    return None


def _proof_of(scenario: Scenario) -> Proof:
    with TRAFFIC.optional("proofs"):
        seconds = page_limits.CROWDED_PROOF_SECONDS if TRAFFIC.crowded else page_limits.PAGE_PROOF_SECONDS
        found = METHODS["optimal"].run(SolveContext(scenario, 0, seconds, client_left()))
    return Proof(owner=found.owner.tolist(), power=found.power.tolist(), bound=found.upper_bound or 0.0)


def _prove(_: Progress, data: object, proofs: object, memo: object) -> None:
    """The stores are not outputs, since Dash would make the callbacks that read them wait for this one."""
    state = read_state(data)
    scenario = state.scenario
    if not METHODS["optimal"].takes(scenario):
        return
    if not (proof := proof_in(proofs, scenario)):
        proof = _proof_of(scenario)
        set_props("proof", {"data": {"proof": memo_entry(scenario.to_dict(), proof.model_dump())}})
    if state.method == "optimal" and not proof_in(memo, scenario):
        remember("proof", scenario.to_dict(), proof.model_dump())


def install(app: Dash) -> None:
    """Add the callbacks."""
    _COMPARISON.callback(
        app,
        *(Output(name, "children") for name in ("limit", "costs", "leak", {"method-result": ALL}, "gap")),
        STATE,
        Input("proof", "data"),
        READ_MEMO,
    )(_compare)
    _PROOF.callback(app, STATE, State("proof", "data"), READ_MEMO)(_prove)
