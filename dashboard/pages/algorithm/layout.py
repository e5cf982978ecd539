"""The Algorithm page's structure. The scripts under assets/scripts/algorithm fill it in."""

from dash import html

from dashboard.components import attributes, button, select_field

_NETWORKS = {"example": "Small example", "own": "Your scenario"}
_PROCEDURES = {"gale-shapley": "Nested", "gale-shapley-lockstep": "Lockstep"}
_SPEEDS = {"0.25": "¼ step/s", "0.5": "½ step/s", "1": "1 step/s"} | {
    str(speed): f"{speed:,} steps/s" for speed in (4, 20, 200, 2000)
}
_KEY = (
    "An offer is the rate, in b/s/Hz, that a relay would put on a channel. It offers only what its weaker "
    "hop (◂) can carry, so losing one channel changes its other offers. For that reason the classical "
    "stability theorem does not apply, and the matching need not be the best one."
)


def _heading() -> html.Div:
    return html.Div(
        [
            html.H1("Gale–Shapley, step by step"),
            select_field("network", "Network", _NETWORKS),
            select_field("method", "Procedure", _PROCEDURES),
        ],
        className="algorithm-heading",
    )


def _narration() -> html.Section:
    words = [html.H2(id="step-title"), html.P(id="step-why")]
    return html.Section(html.Div(words, id="narration", role="status"), className="panel")


def _boards() -> html.Div:
    def side(name: str) -> html.Section:
        heading = html.H2(id=f"{name}-heading")
        return html.Section([heading, html.Div(className="boards")], id=name, className="panel")

    return html.Div([side("market"), side("optimum")], id="stage")


def _transport() -> html.Div:
    def move(name: str, label: str, icon: str) -> html.Button:
        return button("move", label, icon=icon, labelled=False, value=name)

    buttons = [
        move("first", "First step (Home)", "skip-start-fill"),
        move("round-back", "Previous round (Shift+←)", "chevron-double-left"),
        move("back", "Step back (←)", "chevron-left"),
        button("play", "Play", icon="play-fill", primary=True),
        move("forward", "Step forward (→)", "chevron-right"),
        move("round-forward", "Next round (Shift+→)", "chevron-double-right"),
        move("last", "The result (End)", "skip-end-fill"),
    ]
    return html.Div(
        [
            html.Div(buttons, className="transport-buttons"),
            html.Div(html.Span(id="position"), id="scrubber"),
            select_field("speed", "Speed", _SPEEDS),
        ],
        id="transport",
        className="panel",
        role="group",
        **attributes(aria_label="Playback"),
    )


def page() -> html.Div:
    """The whole page."""
    refusal = [
        html.P(role="alert"),
        button("choose", "Show it in lockstep", primary=True, value="method=gale-shapley-lockstep"),
        button("choose", "Show the small example", value="network=example"),
    ]
    return html.Div(
        [
            _heading(),
            html.Div(refusal, id="too-large", className="panel", hidden=True),
            _narration(),
            _boards(),
            html.P(_KEY, className="caption"),
            _transport(),
        ],
        className="algorithm-page",
    )
