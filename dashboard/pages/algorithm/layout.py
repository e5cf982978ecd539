"""The Algorithm page's structure."""

from collections.abc import Mapping

from dash import dcc, html

from dashboard.components.basics import attributes, button
from dashboard.components.fields import Field
from dashboard.components.glossary import with_terms
from dashboard.pages.algorithm.callbacks import PROOF
from dashboard.pages.algorithm.state import LOCKSTEP
from dashboard.pages.algorithm.tables import empty_tables

#: Each button that moves through the run, with its label, icon and keys. Page Up and Down are a clicker's.
MOVES = {
    "first": ("First step (Home)", "bi-skip-start-fill", "Home"),
    "round-back": ("Previous round (Shift+←)", "bi-chevron-double-left", "Shift+ArrowLeft"),
    "back": ("Step back (←)", "bi-chevron-left", "ArrowLeft PageUp"),
    "forward": ("Step forward (→)", "bi-chevron-right", "ArrowRight PageDown"),
    "round-forward": ("Next round (Shift+→)", "bi-chevron-double-right", "Shift+ArrowRight"),
    "last": ("The result (End)", "bi-skip-end-fill", "End"),
}
#: There are two Play buttons, and the stylesheet shows the one that suits the user's setting for motion.
MOTIONS = ("full-motion", "reduced-motion")

_KEY = (
    "An offer is the rate, in b/s/Hz, that a relay would put on a channel; the shading shows its size. "
    "A relay offers only what its weaker hop (◂) can carry, so losing one channel changes its other offers. "
    "So the classical stability theorem does not apply, and the matching need not be the best one. Offers "
    "that tie for lowest show each link's gain, and the lowest gain is rejected."
)


def _tables() -> html.Div:
    run = html.H2([html.Span(id="run-rate"), " ", html.Span(id="shortfall")])
    sides = [
        html.Section([run, empty_tables("run")], id="run", className="panel"),
        html.Section(
            [html.H2(id="optimum-heading"), empty_tables("optimum")], id="optimum", className="panel"
        ),
    ]
    return html.Div(sides, id="tables")


def _playback(fields: Mapping[str, Field]) -> html.Div:
    moves = [
        button("move", label, icon=icon, labelled=False, edit="move", value=name, keys=keys)
        for name, (label, icon, keys) in MOVES.items()
    ]
    plays = [
        button("play", "Play", primary=True, edit="play", value=motion, keys="Space") for motion in MOTIONS
    ]
    return html.Div(
        [
            html.Div([*moves[:3], *plays, *moves[3:]], className="playback-buttons"),
            html.Div([html.Span(id="position"), fields["step"].component()], id="scrubber"),
            fields["speed"].component(),
        ],
        id="playback",
        className="panel",
        role="group",
        **attributes(aria_label="Playback"),
    )


def page(fields: Mapping[str, Field]) -> html.Div:
    """The Algorithm page's layout."""
    heading = [
        html.H1("Gale–Shapley, step by step"),
        fields["network"].component(),
        fields["method"].component(),
    ]
    no_run = [
        html.P(id="no-run-reason", role="alert"),
        button("choose", "Show it in lockstep", primary=True, edit="method", value=LOCKSTEP),
        button("choose", "Show the small example", edit="network", value="example"),
    ]
    narration = html.Div([html.H2(id="step-title"), html.P(id="step-why")], id="narration", role="status")
    return html.Div(
        [
            html.Div(heading, className="algorithm-heading"),
            html.Div(no_run, id="no-run", className="panel"),
            html.Section(narration, className="panel"),
            _tables(),
            html.P(with_terms(_KEY, "algorithm"), className="caption"),
            _playback(fields),
            dcc.Interval(id="playback-timer", n_intervals=0),
            dcc.Store(id="playback-tick"),
            dcc.Store(id="optimum-wanted"),
            *PROOF.stores(),
        ],
        className="algorithm-page",
    )
