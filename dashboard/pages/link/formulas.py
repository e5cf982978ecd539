"""The Link page's formulas, as plain HTML.

Dash typesets TeX only in its Markdown component, which needs a newer browser than the pages do.
"""

import re

from dash import html
from dash.development.base_component import Component

_MARKUP = re.compile(r"([_^])\{([^{}]*)\}|([A-Za-z']{3,}|[A-Za-zα-ω])")


def _typeset(text: str) -> list[Component | str]:
    """Set ``_{…}`` low, ``^{…}`` high and symbols in italics. Words of three letters or more stay upright."""
    parts: list[Component | str] = []
    plain, *pieces = _MARKUP.split(text)
    for shift, shifted, word, after in zip(*[iter(pieces)] * 4, strict=True):
        if shift:
            parts += [plain, (html.Sub if shift == "_" else html.Sup)(shifted)]
        elif len(word) == 1:
            parts += [plain, html.Var(word)]
        plain = after if shift or len(word) == 1 else plain + word + after
    return [part for part in (*parts, plain) if part != ""]


def _line(*formulas: str) -> list[html.Span]:
    """Formulas side by side. A narrow screen breaks the line only between them."""
    return [html.Span(_typeset(formula)) for formula in formulas]


def rate_formula(bounds_leakage: bool) -> list[html.Span]:
    """The secrecy rate under either kind of penalty."""
    if bounds_leakage:
        return _line("R = [s C(Hp) − s C(Gp) − penalty]^{+}")
    return _line("R_{c} = s C(Hp) − penalty,", "R = [min((R_{c} − s C(Gp)) / θ, R_{c})]^{+}")


def fixed_formulas() -> dict[str, list[html.Span]]:
    """The formulas that no setting changes, by the name of their graph."""
    return {
        "constellation": _line("Y = X + noise / √SNR,", "E_{s} = 1"),
        "capacity": _line("C(x) ≈ β_{1} + β_{2} log_{2}(1 + β_{3}x)", "− β_{4} log_{2}(1 + β_{5}x)"),
        "penalty": _line(
            "Paper's: Q^{−1}(κ) log_{2}e / √(2m)",
            "Dispersion: Q^{−1}(κ) √(s V(Hp) / m)",
            "Leakage: dispersion + Q^{−1}(δ) √(s V(Gp) / m)",
        ),
        "family": _line(
            "R ≈ α_{1} + α_{2} log_{2}(1 + α_{3}Hp)",
            "− α_{4} log_{2}(1 + α_{5}Hp)",
            "− α_{6} log_{2}(1 + α_{7}Gp)",
            "+ α_{8} log_{2}(1 + α_{9}Gp)",
        ),
    }
