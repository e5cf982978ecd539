"""The planner's panel: the need, and the last plan with what each device and each change would buy."""

from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component

from dashboard.components.basics import Props, attributes, button, icon_of, panel, text_or_hidden
from dashboard.components.fields import Field
from dashboard.pages.site.plan_search import SEARCH, bar_parts, progress_parts
from dashboard.pages.site.plan_state import is_searching, last_plan
from dashboard.pages.site.state import SiteState
from secrelay_core.planning import sentences
from secrelay_core.planning.result import Option, Plan, devices_text

_FIELDS = {
    "target_mbps": ("Need", "Mbit/s"),
    "percent": ("In", "% of draws"),
    "most_relays": ("Most relays", ""),
    "most_jammers": ("Most jammers", ""),
}
_KEY = "The line is your need, and a tick meets it with a margin for chance. Click a row to see it."
_INVITATION = "Finds the fewest relays and jammers that meet your need, and where they go."


def planner_fields(state: SiteState) -> list[Field]:
    """The fields of the need."""
    need = dict(state.planning.need)
    return [
        Field(f"planner.{name}", label, "number", need[name], note=note)
        for name, (label, note) in _FIELDS.items()
    ]


def planner_button() -> Component:
    """The button that opens the panel."""
    return button("planner-open", "Plan the network", icon="bi-magic", edit="planner.open")


def planner_panel(fields: Mapping[str, Field]) -> Component:
    """The panel, which is hidden until it is wanted."""
    target, percent, relays, jammers = (fields[f"planner.{name}"].component() for name in _FIELDS)
    start = button("planner-start", "Plan", primary=True)
    most = [html.Summary(id="planner-most"), html.Div([relays, jammers], className="side-by-side")]
    running = [html.Div(id="planner-live"), button("planner-cancel", "Cancel", edit="planner.cancel")]
    found = [
        html.Div(id="planner-rows"),
        html.P(id="planner-assumed", className="caption"),
        html.Details(
            [html.Summary("The statistics"), html.Div(id="planner-statistics", className="caption")]
        ),
    ]
    close = button("planner-close", "Close the planner", icon="bi-x-lg", labelled=False, edit="planner.close")
    return panel(
        "Plan the network",
        html.Div([target, percent, start], id="planner-need"),
        html.Details(most),
        html.Div(id="planner-verdict", role="status"),
        html.Div(running, id="planner-running"),
        html.Div(found, id="planner-found"),
        tools=[close, *SEARCH.stores()],
        name="planner",
    )


def _row(number: int, option: Option, found: Plan, state: SiteState) -> Component:
    longest = max(each.mbps for each in (*found.options, *found.changes))
    parts = [
        *bar_parts(option.label, option.mbps, found.need.target_mbps, longest),
        html.Span([icon_of("bi-check-lg"), html.Span("meets the need", className="visually-hidden")])
        if option.reached
        else html.Span(),
    ]
    if option.scenario is None:
        return html.Div(parts, className="planner-row")
    marks = attributes(data_edit="planner.use", aria_pressed=str(option.scenario == state.scenario).lower())
    return html.Button(parts, type="button", value=str(number), className="planner-row", **marks)


def _rows(found: Plan, state: SiteState) -> list[Component]:
    rows = [_row(n, option, found, state) for n, option in enumerate((*found.options, *found.changes))]
    count = len(found.options)
    parts = [
        html.H3(["What each device buys ", html.Small("(Mbit/s)")]),
        *rows[:count],
    ]
    if state.site.walls:
        heading = html.H3 if found.changes else html.P
        parts += [heading(sentences.changes_sentence(found).removesuffix(":")), *rows[count:]]
    return [*parts, html.P(f"{_KEY} {sentences.direct_sentence(found)}", className="caption")]


def _verdict(found: Plan, state: SiteState) -> list[Component]:
    on_the_map = found.scenario == state.scenario
    aside = "The headline is one draw." if on_the_map else "The map shows another layout now."
    return [
        html.P(html.B(sentences.verdict(found)), **attributes(data_reached=str(found.reached).lower())),
        html.P(" ".join([sentences.figure_sentence(found), aside, *sentences.remarks(found)])),
    ]


def planner_props(state: SiteState, has_room: bool) -> Props:
    """What the panel shows. It gives way, without ``has_room``, to the card of a selected wall or area."""
    planning, searching = state.planning, is_searching(state)
    is_shown = planning.is_open and has_room
    props: Props = {"panel-planner": {"hidden": not is_shown}, "planner-open": {"hidden": is_shown}}
    props |= SEARCH.demand(searching)
    if not is_shown:
        return props
    found = None if searching else last_plan(state)
    idle = "The site has changed since the last plan. Plan again." if planning.saved else _INVITATION
    verdict = _verdict(found, state) if found else "" if searching else html.P(idle, className="caption")
    most = devices_text(planning.need.most_relays, planning.need.most_jammers)
    props |= {
        "planner-most": {"children": f"At most {most}"},
        "planner-start": {"aria-disabled": str(searching).lower()},
        "planner-running": {"hidden": not searching},
        "planner-verdict": text_or_hidden(verdict),
        "planner-found": {"hidden": not found},
    }
    if not searching:
        props["planner-live"] = {"children": progress_parts(None)}
    if found:
        statistics = [f"The need was {sentences.need_text(found)}.", *sentences.statistics(found)]
        props |= {
            "planner-rows": {"children": _rows(found, state)},
            "planner-assumed": {"children": sentences.eve_sentence(found.scenario)},
            "planner-statistics": {"children": [html.P(sentence) for sentence in statistics]},
        }
    return props
