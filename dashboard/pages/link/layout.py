"""The Link page's controls and panels. A field's name is its place in the route's request."""

from dash import dcc, html
from dash.development.base_component import Component

from dashboard.components import attributes, graph, image_buttons, panel, select_field, slider_field
from secrelay_core.link.constellations import CONSTELLATIONS


def _controls() -> Component:
    channel = [
        slider_field("channel.power_db", "Power (dB)", range(-40, 21), "p"),
        slider_field("channel.gain_db", "Bob's gain (dB)", range(-10, 41), "H"),
        slider_field(
            "channel.eve_gain_db", "Eve's gain (dB)", range(-10, 41), "G", "Gains are over unit noise."
        ),
    ]
    code = [
        select_field(
            "coding.constellation", "Constellation", {name: row.label for name, row in CONSTELLATIONS.items()}
        ),
        slider_field("coding.codeword_length", "Codeword length", [*(2**n for n in range(4, 17)), None], "m"),
        slider_field(
            "coding.error_rate", "Codewords Bob may lose", [1 / 10**n for n in range(9, 0, -1)], "κ"
        ),
        slider_field("coding.equivocation", "Share hidden from Eve", [n / 20 for n in range(2, 21)], "θ"),
        select_field("coding.penalty", "Penalty", {"paper": "Paper's", "dispersion": "Dispersion"}),
        select_field(
            "coding.signalling", "Signalling", {"complex": "Complex (s = 1)", "real": "Real (s = ½)"}
        ),
    ]
    follows = html.P("These follow you to the other pages.", className="caption")
    return html.Div([panel("Channel", *channel), panel("Code", *code, follows)], className="link-controls")


def _view(name: str, title: str, description: str, caption: str, *formulas: str) -> Component:
    """A graph, a computed note, its formulas and what to see. Each formula may start a new line."""
    typeset = " ".join(rf"$\displaystyle {formula}$" for formula in formulas)
    return panel(
        title,
        graph(f"link-{name}-graph", description),
        html.Div(
            [
                html.P(className="link-note", **attributes(data_note=name)),
                dcc.Markdown(typeset, mathjax=True, className="link-formula"),
                html.Ul(className="parameters", **attributes(data_parameters=name)),
                html.P(caption, className="caption"),
            ],
            className="link-words",
        ),
        tools=image_buttons(f"link-{name}-graph"),
        name=f"link-{name}",
    )


def layout() -> Component:
    """The page."""
    views = [
        _view(
            "power",
            "Secrecy rate against power",
            "Secrecy rate, its fit, and Bob's and Eve's capacity against power",
            "The secret is the gap between what Bob and Eve can decode, less the price of a finite code. "
            "The ring is your power. C is the capacity, and [ ]⁺ turns a negative rate into zero.",
            r"R_c = s\,C(Hp) - \text{penalty},",
            r"R = \Big[\min\Big(\frac{R_c - s\,C(Gp)}{\theta},\ R_c\Big)\Big]^+",
        ),
        _view(
            "constellation",
            "What each hears",
            "The constellation's points, and the noisy symbols that Bob and Eve receive",
            "Secrets hide in detail that only Bob can make out.",
            r"Y = X + \text{noise} / \sqrt{\text{SNR}},",
            r"E_s = 1",
        ),
        _view(
            "capacity",
            "Capacity against SNR",
            "Capacity of each constellation against SNR, with the fit of the chosen one",
            "However clean the channel, M points carry at most log₂ M bits.",
            r"C(x) \approx \beta_1 + \beta_2 \log_2(1 + \beta_3 x)",
            r"{} - \beta_4 \log_2(1 + \beta_5 x)",
        ),
        _view(
            "penalty",
            "The price of a short code",
            "The paper's penalty and the dispersion penalty against codeword length",
            "The paper charges the same at every SNR. The dispersion V follows the constellation and Bob's "
            "SNR. Q is the Gaussian tail. Both are approximations, not guarantees for a given code.",
            r"\text{Paper's: } \frac{\log_2 e}{\sqrt{2m}}\, Q^{-1}(\kappa)",
            r"\text{Dispersion: } \sqrt{\frac{s\,V(Hp)}{m}}\, Q^{-1}(\kappa)",
        ),
        _view(
            "family",
            "The paper's fit of the secrecy rate",
            "Secrecy rate against Eve's SNR for gain ratios from 2 to 20 dB, with the fit laid over them",
            "One curve for each dB of Bob's advantage H/G, from 2 (lowest) to 20. The same nine numbers "
            "describe them all, which lets the paper find the best powers as roots of a quartic.",
            r"R \approx \alpha_1 + \alpha_2 \log_2(1 + \alpha_3 Hp)",
            r"{} - \alpha_4 \log_2(1 + \alpha_5 Hp)",
            r"{} - \alpha_6 \log_2(1 + \alpha_7 Gp)",
            r"{} + \alpha_8 \log_2(1 + \alpha_9 Gp)",
        ),
    ]
    heading = [
        html.H1("One link"),
        html.P(
            "A sender, a receiver (Bob) and an eavesdropper (Eve) on one channel. How much can stay secret?"
        ),
    ]
    return html.Div(
        [html.Div(heading, className="link-heading"), _controls(), html.Div(views, className="link-views")],
        className="link-page",
    )
