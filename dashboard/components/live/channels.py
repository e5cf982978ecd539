"""The panels about channels: where the power goes (or the gains that explain it), and the matching."""

from collections.abc import Sequence

from dash import Dash, Output, html
from dash.development.base_component import Component

from dashboard.components.basics import Props, attributes, panel, text_or_hidden
from dashboard.components.fields import Field
from dashboard.components.glossary import with_terms
from dashboard.components.graphs import graph, styled
from dashboard.components.live.results import solved_for
from dashboard.components.live.sentences import zero_sentence
from dashboard.components.stores import LOOK, READ_MEMO, STATE, read_state
from dashboard.figures.gains import gains_figure
from dashboard.figures.matching import matching_figure
from dashboard.figures.power import power_figure
from dashboard.figures.theme import Figure, ink_on, relay_marks, series_colour, translucent
from dashboard.server.traffic import TRAFFIC
from dashboard.state.solved import Solved
from dashboard.state.state import AppState

_FEW_RELAYS = 4  # with more, the budgets' bars have no room for their figures
_MATCHING_KEY = "Width: rate. ○ idle. ▲▼ the weaker hop."


def graph_area(name: str, description: str, title: str = "") -> html.Div:
    """The graph ``<name>-graph``, under ``<name>-cover``, which explains an empty one."""
    cover = html.P(id=f"{name}-cover", className="cover", hidden=True)
    return html.Div([graph(f"{name}-graph", description, title), cover], className="graph-area")


def power_panel(choice: Field) -> html.Section:
    """The panel of each channel's power or gain. ``choice`` is the field ``view.channels``."""
    description = "Power or gain on each channel in both phases. The allocation table has the numbers."
    return panel(
        "Channels:",
        graph_area("power", description),
        html.Div(id="budgets"),
        tools=[choice.component()],
        name="power",
    )


def matching_panel() -> html.Section:
    """The panel that shows which relay has which channel."""
    description = "Channels matched to relays in both phases. The allocation table has the numbers."
    key = html.P(with_terms(_MATCHING_KEY, "matching"), className="caption")
    return panel("Which relay gets which channel", graph_area("matching", description), key, name="matching")


def channel_figure(state: AppState, solved: Solved) -> Figure:
    """The figure in the power panel."""
    return gains_figure(solved) if state.view.channels == "gains" else power_figure(solved)


def _meters(solved: Solved) -> Props:
    return {
        f"budget-{relay}-{phase}": {"data-share": f"{share:.0%}", "style": {"--share": f"{share:.0%}"}}
        for phase, shares in enumerate(solved.hops.budget_use.tolist())
        for relay, share in enumerate(shares)
    }


def _budget(relay: int, label: str, mark: str, meters: Sequence[dict[str, object]]) -> Component:
    colour, (first, second) = series_colour(relay), (meter["data-share"] for meter in meters)
    about = f"Relay {label} takes {first} of Alice's budget for it, and uses {second} of its own"
    bars = [
        html.Span(
            id=f"budget-{relay}-{phase}", className="meter", **attributes(data_arrow="↑↓"[phase], **meter)
        )
        for phase, meter in enumerate(meters)
    ]
    return html.Div(
        [html.B(mark, style={"background": colour, "color": ink_on(colour)}), *bars],
        role="img",
        title=about,
        style={"--colour": colour, "--tint": translucent(colour, 0.4)},
        **attributes(aria_label=about),
    )


def channel_props(state: AppState, solved: Solved, *, held: bool) -> Props:
    """The budgets' meters, and the notes that cover an empty power or matching graph."""
    zero, meters = zero_sentence(solved), _meters(solved)
    empty = state.view.channels == "power" and not solved.allocation.power.any()
    covers = {
        "power-cover": text_or_hidden(zero if empty else ""),
        "matching-cover": text_or_hidden(zero and "No relay carries anything while the rate is zero."),
    }
    if held:
        return covers | meters
    labels, marks = solved.scenario.relay_labels, relay_marks(solved.scenario)
    cells = [
        _budget(relay, label, marks[relay], [meters[f"budget-{relay}-{phase}"] for phase in range(2)])
        for relay, label in enumerate(labels)
    ]
    budgets = {
        "children": [html.Span("Budget used"), *cells],
        "data-crowded": str(len(labels) > _FEW_RELAYS).lower(),
    }
    title = (
        "The receiver's gain and Eve's on each channel"
        if state.view.channels == "gains"
        else "Where the power goes"
    )
    return covers | {"budgets": budgets, "power-graph-frame": {"data-title": title}}


def install(app: Dash) -> None:
    """Add the callbacks that draw the power and matching graphs."""

    @app.callback(Output("power-graph", "figure"), STATE, LOOK, READ_MEMO)
    @TRAFFIC.live()
    def draw_power(data: object, look: object, memo: object) -> Figure:
        state = read_state(data)
        return styled(channel_figure(state, solved_for(state, memo)), look)

    @app.callback(Output("matching-graph", "figure"), STATE, LOOK, READ_MEMO)
    @TRAFFIC.live()
    def draw_matching(data: object, look: object, memo: object) -> Figure:
        return styled(matching_figure(solved_for(read_state(data), memo)), look)
