"""The Link page's controls and panels."""

from collections.abc import Mapping

from dash import dcc, html
from dash.development.base_component import Component

from dashboard.components.basics import panel, with_props
from dashboard.components.fields import Field
from dashboard.components.glossary import with_terms
from dashboard.components.graphs import graph, image_buttons
from dashboard.pages.link.formulas import fixed_formulas
from dashboard.pages.link.graphs import graph_id
from dashboard.pages.link.notes import parameters
from dashboard.pages.link.state import LinkState

_CODE = ("constellation", "codeword_length", "error_rate", "equivocation", "penalty", "leakage", "signalling")
_INTRODUCTION = (
    "A sender, a receiver (Bob) and an eavesdropper (Eve) on one channel. How much can stay secret?"
)

# For each graph: its title, its description for a screen reader, and what to see in it.
_VIEWS = {
    "power": (
        "Secrecy rate against power",
        "Secrecy rate, its fit, and Bob's and Eve's capacity against power",
        "The secret is the gap between what Bob and Eve can decode, less the penalty of a finite code. "
        "The ring is your power. C is the capacity, s is 1 (½ with real signalling), and [ ]⁺ turns a "
        "negative rate into zero.",
    ),
    "constellation": (
        "What each hears",
        "The constellation's points, and the noisy symbols that Bob and Eve receive",
        "The secret is carried by differences between symbols that only Bob can make out.",
    ),
    "capacity": (
        "Capacity against SNR",
        "Capacity of each constellation against SNR, with the fit of the chosen one",
        "However high the SNR, a constellation of M points carries at most log₂ M bits.",
    ),
    "penalty": (
        "The price of a short code",
        "The paper's penalty, the dispersion penalty and the leakage penalty against codeword length",
        "The paper's penalty is the same at every SNR. The dispersion V follows the constellation and the "
        "SNR. The leakage penalty adds a term at Eve's SNR, which holds the leakage to δ. "
        "Q is the Gaussian tail. All three are approximations, not guarantees for a given code.",
    ),
    "family": (
        "The paper's fit of the secrecy rate",
        "Secrecy rate against Eve's SNR for gain ratios from 2 to 20 dB, with the fit laid over them",
        "One curve for each dB of Bob's advantage H/G, from 2 (lowest) to 20. The same nine numbers "
        "describe them all, which lets the paper find the best powers as roots of a quartic.",
    ),
}


def _controls(fields: Mapping[str, Field]) -> Component:
    channel = [field.component() for name, field in fields.items() if name not in _CODE]
    noise = html.P("Gains are over unit noise.", className="caption")
    code = [fields[name].component() for name in _CODE]
    code.insert(_CODE.index("leakage"), html.Div(id="link-leakage-note", className="caption"))
    follows = html.P("These follow you to the other pages.", className="caption")
    return html.Div(
        [panel("Channel", *channel, noise), panel("Code", *code, follows)], className="link-controls"
    )


def _graph_panel(name: str, parameter_count: int) -> Component:
    """One graph's panel, with its computed note, formulas, fitted parameters and caption."""
    title, description, caption = _VIEWS[name]
    fitted = [html.Li(id=f"link-{name}-parameter-{index}") for index in range(parameter_count)]
    words = [
        html.P(id=f"link-{name}-note", className="link-note"),
        html.P(fixed_formulas().get(name), id=f"link-{name}-formula", className="link-formula"),
        html.Ul(fitted, className="parameters"),
        html.P(with_terms(caption, f"link-{name}"), className="caption"),
    ]
    return panel(
        title,
        graph(graph_id(name), description),
        html.Div(words, className="link-words"),
        tools=image_buttons(graph_id(name)),
        name=f"link-{name}",
    )


def page(state: LinkState, fields: Mapping[str, Field]) -> Component:
    """The Link page's layout."""
    fitted = parameters(state.scenario.coding)
    views = [_graph_panel(name, len(fitted.get(name, ()))) for name in _VIEWS]
    heading = [html.H1("One link"), html.P(with_terms(_INTRODUCTION, "link"))]
    parts = [
        html.Div(heading, className="link-heading"),
        _controls(fields),
        html.Div(views, className="link-views"),
        dcc.Store(id="link-fits-drawn"),
    ]
    # The browser scrolls to the button that takes the focus.
    focused = {f"save-svg-{graph_id(state.first_graph)}": {"autoFocus": True}}
    return with_props(html.Div(parts, className="link-page"), focused)
