"""Under the headline: each method's rate, the distance from the optimum, and what each hindrance costs."""

from collections.abc import Mapping
from typing import Any

from dash import ALL, Dash, Input, Output, State, ctx, dcc, html, set_props
from dash.development.base_component import Component

from dashboard.components.basics import Props, attributes
from dashboard.components.glossary import with_terms
from dashboard.components.live import sentences
from dashboard.components.live.own_method import missing_rate_text, own_rates, show_gap
from dashboard.components.live.results import Proof, proof_in, solved_for
from dashboard.components.slices import Progress, Slices
from dashboard.components.stores import READ_MEMO, STATE, memo_entry, read_state, remember
from dashboard.server import page_limits
from dashboard.server.traffic import TRAFFIC, client_left
from dashboard.state.own_methods import OWN_METHODS
from dashboard.state.solved import costs_of, quick_method
from dashboard.state.state import AppState
from dashboard.state.wording import rate_in
from secrelay_core import Scenario
from secrelay_core.allocation.bound import cheap_bound
from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.methods import DEFAULT_METHOD, METHODS, PROVING_METHOD
from secrelay_core.explain.hops import leak_chance
from secrelay_core.explain.leak import leak_sentence

_COMPARISON, _PROOF = Slices("comparison"), Slices("proof")
_BASELINES = ("uniform", "gale-shapley-lockstep")  # the second takes networks too large for the first
_FEATURED = 3
_LIKELY_LEAK = 0.01  # from this chance upward, the sentence on leaks is never folded away
_MORE, _FEWER = "All methods, costs and the chance of a leak", "Show less"


def _method_row(name: str) -> html.Div:
    result = html.Span(id={"method-result": name}, className="method-result")
    choice = html.Button(
        [html.Span(METHODS[name].label), result],
        id=f"method-{name}",
        type="button",
        value=name,
        title=METHODS[name].summary,
        **attributes(data_action="method", data_edit="method"),
    )
    is_featured = name in (_BASELINES[0], PROVING_METHOD)
    return html.Div(choice, id={"method-row": name}, className="featured" * is_featured)


def comparison_parts(*, shown: bool, folded: bool) -> list[Component]:
    """The methods and the costs. If ``folded``, three methods are on view and a button shows the rest."""
    rows = html.Div([_method_row(name) for name in METHODS], id="methods")
    methods = html.Div([html.H3("Each method"), rows], id="method-list")
    steps = html.Div([html.H3("What costs what, in order"), html.Div(id="costs")], id="cost-list")
    small_print: list[Any] = [html.Span(id="gap"), " ", html.Span(id="leak")]
    unfold = html.Button(_MORE, id="unfold", type="button", **attributes(aria_expanded="false"))
    return [
        html.Div([methods, steps], className="breakdown settled", hidden=not shown),
        html.P(small_print, id="small-print", className="settled", hidden=not shown),
        *([unfold] if folded else []),
        dcc.Store(id="proof"),
        *_COMPARISON.stores(),
        *_PROOF.stores(),
    ]


def method_button_props(state: AppState) -> Props:
    """Mark the chosen method's row."""
    disabled = not state.view.controls
    return {
        f"method-{name}": {"aria-pressed": str(name == state.method).lower(), "disabled": disabled}
        for name in METHODS
    }


def featured_methods(chosen: str, rates: Mapping[str, float], *, proving: bool) -> list[str]:
    """The three methods of the folded list: the chosen one, the best and a baseline.

    While it is ``proving``, ``optimal`` keeps the best one's place, so that the rows do not jump.
    Where two of the three are the same method, another fills the list.

    >>> rates = {"gale-shapley": 3.0, "uniform": 2.0, "local-search": 4.0}
    >>> featured_methods("gale-shapley", rates, proving=False)
    ['gale-shapley', 'local-search', 'uniform']
    >>> featured_methods("uniform", rates, proving=True)
    ['uniform', 'optimal', 'gale-shapley']
    """
    best = max(rates, key=lambda name: rates[name])
    if proving or (PROVING_METHOD in rates and sentences.is_proved(rates[PROVING_METHOD], rates[best])):
        best = PROVING_METHOD
    baseline = [name for name in _BASELINES if name in rates][:1]
    fillers = [name for name in (DEFAULT_METHOD, *METHODS) if name in rates]
    return list(dict.fromkeys([chosen, best, *baseline, *fillers]))[:_FEATURED]


def _method_results(scenario: Scenario, names: list[str], rates: Mapping[str, float]) -> list[Any]:
    best, results = max(rates.values()) or 1.0, []
    for name in names:
        missing = "…" if name in METHODS and METHODS[name].takes(scenario) else "too large"
        missing = missing_rate_text(name, scenario) or missing
        bar = html.I(style={"width": f"{100 * rates.get(name, 0) / best:.1f}%"})
        results.append([bar, html.B(rate_in(scenario, rates[name]) if name in rates else missing)])
    return results


def _compare_methods(
    progress: Progress, data: object, proofs: object, memo: object
) -> tuple[Any, ...] | None:
    state = read_state(data)
    # A page that was opened before the server was restarted may list other methods of the user's.
    scenario, names = state.scenario, [str(row["id"]["method-row"]) for row in ctx.outputs_list[-2]]
    own = own_rates(scenario)
    method = state.method if state.method in own else quick_method(state.method)
    with progress.replaying([scenario.to_dict(), method], "details") as cache:
        solved = solved_for(state, memo)
        context, rate = solved.context, solved.allocation.rate
        quick = [name for name in METHODS if name == quick_method(name) and METHODS[name].takes(scenario)]
        rates = {name: cache.value(lambda name: METHODS[name].run(context).rate, name) for name in quick}
        bound, found = cache.value(cheap_bound, context), costs_of(solved, cache)
        rates |= own
        if proof := proof_in(proofs, scenario):
            rates[PROVING_METHOD], bound = proof.solved(scenario).allocation.rate, proof.bound
        proving = not proof and METHODS[PROVING_METHOD].takes(scenario)
        rows = sentences.cost_rows(scenario, found, rate)
        featured = featured_methods(state.method, rates, proving=proving)
        gap = sentences.gap_sentence(scenario, rate, max(rates.values()), bound, proving=proving)
        may_leak = leak_chance(scenario, solved.allocation) >= _LIKELY_LEAK
        if solved.method in OWN_METHODS:
            show_gap(gap)
        return (
            with_terms(sentences.limit_sentence(solved, found), "limit"),
            [html.Div([html.Span(label), html.B(value)]) for label, value in rows],
            html.Span(leak_sentence(scenario, solved.allocation), className="likely" * may_leak),
            _method_results(scenario, names, rates),
            "" if state.method in OWN_METHODS else gap,
            ["featured" * (name in featured) for name in names],
        )
    return None


def _proof_of(scenario: Scenario) -> Proof:
    with TRAFFIC.optional("proofs"):
        seconds = page_limits.CROWDED_PROOF_SECONDS if TRAFFIC.crowded else page_limits.PAGE_PROOF_SECONDS
        found = METHODS[PROVING_METHOD].run(SolveContext(scenario, 0, seconds, client_left()))
    return Proof(owner=found.owner.tolist(), power=found.power.tolist(), bound=found.upper_bound or 0.0)


def _prove(_: Progress, data: object, proofs: object, memo: object) -> None:
    """Find the optimum and store its proof.

    The stores are not outputs, since Dash would make the callbacks that read them wait for this one.
    """
    state = read_state(data)
    scenario = state.scenario
    if not METHODS[PROVING_METHOD].takes(scenario):
        return
    if not (proof := proof_in(proofs, scenario)):
        proof = _proof_of(scenario)
        set_props("proof", {"data": {"proof": memo_entry(scenario.to_dict(), proof.model_dump())}})
    if METHODS[state.method].proves and not proof_in(memo, scenario):
        remember("proof", scenario.to_dict(), proof.model_dump())


def install(app: Dash) -> None:
    """Add the callbacks that compare the methods, prove the optimum and unfold the list."""
    _COMPARISON.callback(
        app,
        *(Output(name, "children") for name in ("limit", "costs", "leak", {"method-result": ALL}, "gap")),
        Output({"method-row": ALL}, "className"),
        STATE,
        Input("proof", "data"),
        READ_MEMO,
    )(_compare_methods)
    _PROOF.callback(app, STATE, State("proof", "data"), READ_MEMO)(_prove)

    @app.callback(
        Output("panel-headline", "data-list"),
        Output("unfold", "aria-expanded"),
        Output("unfold", "children"),
        Input("unfold", "n_clicks"),
        prevent_initial_call=True,
    )
    def fold_or_unfold(clicks: object) -> tuple[str, str, str]:
        is_open = isinstance(clicks, int) and clicks % 2
        return ("unfolded", "true", _FEWER) if is_open else ("folded", "false", _MORE)
