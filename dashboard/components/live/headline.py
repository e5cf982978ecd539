"""The headline: the secrecy rate, the method that gave it, and what limits it."""

from dash import html

from dashboard.components.basics import Props, attributes, text_or_hidden
from dashboard.components.glossary import term
from dashboard.components.live import sentences
from dashboard.components.live.comparison import comparison_parts, method_button_props
from dashboard.components.live.own_method import own_method_parts, own_method_props
from dashboard.components.live.results import PinnedCurve, proof_in
from dashboard.state.solved import Solved
from dashboard.state.state import AppState
from dashboard.state.wording import rate_in, rate_unit
from secrelay_core.allocation.methods import METHODS


def headline_panel(*, breakdown: bool = True, folded: bool = True) -> html.Section:
    """The headline's panel. The ``breakdown`` has each method's rate, and what each hindrance costs.

    If it is ``folded``, three methods are on view and the rest is a click away.
    """
    beside = [
        html.Span(id="pinned-difference", hidden=True),
        html.Span(id="typical-range", className="settled"),
    ]
    number = [
        html.Span(id="secrecy-rate"),
        html.Span(id="rate-unit", className="unit"),
        html.Div(beside, className="beside"),
    ]
    title = html.H2([*term("Secrecy rate", "headline"), ", Alice to Bob"])
    # A phone shows the main part and the details apart, and keeps the first in view.
    main = [
        html.Div([title, html.Span(id="method-note", className="caption")], className="panel-head"),
        html.Div(number, className="headline"),
    ]
    details = [
        html.P([html.B(id="throughput"), html.Span(id="summed")], id="rate-basis", className="caption"),
        html.P(id="limit", className="settled", role="status"),
        html.P(id="zero-cause"),
        *own_method_parts(),
        html.P(id="model-notice", role="status"),
        html.P(id="against-pinned"),
        *comparison_parts(shown=breakdown, folded=breakdown and folded),
    ]
    parts = [html.Div(main, className="headline-main"), html.Div(details, className="headline-details")]
    marks = attributes(data_list="folded" if folded else "whole")
    return html.Section(parts, id="panel-headline", className="panel panel-headline", **marks)


def method_note(state: AppState, solved: Solved, memo: object) -> str:
    """A few words on where the rate comes from: its method, a preview, or a proof of the optimum."""
    if solved.method != state.method:
        return f"Preview by {METHODS[solved.method].label}"
    proof = proof_in(memo, state.scenario) if METHODS[solved.method].proves else None
    return sentences.source_text(solved, proof.bound if proof else None)


def headline_props(state: AppState, solved: Solved, pinned: PinnedCurve | None, memo: object) -> Props:
    """The parts of the headline that follow a drag."""
    scenario, rate = state.scenario, solved.allocation.rate
    zero, against, difference = sentences.zero_sentence(solved), "", ""
    if state.pinned and pinned:
        against = sentences.pinned_sentence(state.pinned, pinned.rate, state, rate)
        difference = f"{sentences.pinned_difference(state.pinned, pinned.rate, state, rate)} against A"
    return {
        "secrecy-rate": {"children": rate_in(scenario, rate), "data-value": repr(float(rate))},
        "rate-unit": {"children": rate_unit(scenario)},
        "throughput": text_or_hidden(sentences.other_unit_text(state, rate)),
        "method-note": {"children": method_note(state, solved, memo)},
        **own_method_props(state, solved),
        "zero-cause": text_or_hidden(zero),
        "limit": {"hidden": bool(zero)},
        "against-pinned": text_or_hidden(against),
        "pinned-difference": text_or_hidden(difference),
    }


def settled_headline_props(state: AppState) -> Props:
    """The parts of the headline that change only with a settled state."""
    return {
        **method_button_props(state),
        "summed": {"children": sentences.summed_text(state.scenario)},
        "model-notice": text_or_hidden(sentences.notice_text(state.scenario)),
    }
