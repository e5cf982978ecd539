"""Two tables of offers, one for each phase, with a row for each relay and a column for each channel."""

from collections.abc import Sequence
from typing import Any

from dash import html

from dashboard.components.basics import Props, attributes
from dashboard.figures.theme import relay_marks
from dashboard.pages.algorithm.cells import MOST_NUMBERED, Cell, Cells, relay_colours
from dashboard.pages.algorithm.offers import PhaseOffers
from dashboard.state.wording import rate_text
from secrelay_core import Scenario

_CAPTIONS = ("Phase 1: Alice to the relays", "Phase 2: the relays to Bob")
_MOST_SIDE_BY_SIDE = 8  # channels; wider phases go one above the other
_MOST_IN_LARGE_TYPE = 5  # relays


def empty_tables(name: str) -> html.Div:
    """The place for a pair of tables, which :func:`table_props` fills."""

    def one(own: str, caption: str) -> html.Div:
        table = html.Table(id=f"{own}-table", **attributes(aria_label=caption))
        scroller = html.Div(table, className="offers-scroller", tabIndex=0, **attributes(data_scrolls=""))
        return html.Div(
            [html.H3([caption, html.Span(id=f"{own}-tally")]), scroller], id=own, className="offers"
        )

    phases = [one(f"{name}-{phase}", caption) for phase, caption in enumerate(_CAPTIONS)]
    return html.Div(phases, className="phases")


def _relay_names(scenario: Scenario) -> list[str]:
    """A label that is too long for the "Held by" row is shown with the number that stands for it there."""
    pairs = zip(relay_marks(scenario), scenario.relay_labels, strict=True)
    return [f"Relay {mark}" if mark == label else f"{mark} · {label}" for mark, label in pairs]


def size_props(scenario: Scenario) -> dict[str, Any]:
    """The attributes that give assets/algorithm.css the size of the tables."""
    channels, longest = scenario.channel_count, max(map(len, _relay_names(scenario)))
    classes = {
        "wide": channels > _MOST_SIDE_BY_SIDE,
        "tall": scenario.relay_count > _MOST_IN_LARGE_TYPE,
        "dense": channels > MOST_NUMBERED,
    }
    return {
        "className": " ".join(name for name, applies in classes.items() if applies),
        "style": {"--channels": str(channels), "--name": f"{min(1.4 + longest / 2, 8.5):.1f}em"},
    }


def _contents(own: str, cells: Cells, offers: PhaseOffers) -> Props:
    """The properties of every part of one table that changes from step to step."""
    rows: dict[str, list[Cell]] = {"head": cells.heads(offers), "foot": cells.holders(offers)}
    props: Props = {
        f"{own}-totals": {"children": "Can carry" if offers.budget_use is None else "Rate, power"}
    }
    for relay, total in enumerate(offers.totals.tolist()):
        rows[f"r{relay}"] = cells.offers(offers, relay)
        power = "" if offers.budget_use is None else f"{100 * offers.budget_use[relay]:.0f} %"
        props |= {
            f"{own}-r{relay}-total": {"children": rate_text(total)},
            f"{own}-r{relay}-weaker": {"className": "" if offers.weaker[relay] else "invisible"},
            f"{own}-r{relay}-power": {"children": power},
        }
    return props | {f"{own}-{row}-{index}": cell for row in rows for index, cell in enumerate(rows[row])}


def _table_parts(own: str, scenario: Scenario, contents: Props) -> list[Any]:
    def part(kind: Any, name: str, **more: Any) -> Any:
        return kind(id=f"{own}-{name}", **contents[f"{own}-{name}"], **more)

    def middle(kind: Any, row: str, **more: Any) -> list[Any]:
        names = (f"{row}-{index}" for index in range(scenario.channel_count))
        return [part(kind, name, **more) for name in names if f"{own}-{name}" in contents]

    def relay_row(relay: int, name: str) -> html.Tr:
        weaker = part(html.I, f"r{relay}-weaker", children="◂", role="img", title="the weaker hop")
        total = [part(html.Span, f"r{relay}-total"), weaker, part(html.Small, f"r{relay}-power")]
        cells = [html.Th(html.B(name), scope="row", title=name), *middle(html.Td, f"r{relay}")]
        return html.Tr([*cells, html.Td(total, className="total")], style=relay_colours(relay))

    totals = part(html.Th, "totals", scope="col", className="total")
    return [
        html.Thead(html.Tr([html.Th("Channel", scope="col"), *middle(html.Th, "head", scope="col"), totals])),
        html.Tbody([relay_row(relay, name) for relay, name in enumerate(_relay_names(scenario))]),
        html.Tfoot(
            html.Tr([html.Th("Held by", scope="row"), *middle(html.Td, "foot"), html.Td(className="total")])
        ),
    ]


def table_props(
    name: str, scenario: Scenario, highest: float, phases: Sequence[PhaseOffers], *, held: bool
) -> Props:
    """Fill a pair of tables. While the slider is ``held``, only the contents of their cells change."""
    cells = Cells(scenario, highest)
    props: Props = {}
    for phase, offers in enumerate(phases):
        own, contested = f"{name}-{phase}", sum(bids > 1 for bids in offers.bids)
        tally = "" if offers.budget_use is not None else f"{contested} contested" if contested else "settled"
        contents = _contents(own, cells, offers)
        props |= contents if held else {f"{own}-table": {"children": _table_parts(own, scenario, contents)}}
        props[own] = {"className": "offers active" if offers.rejected else "offers"}
        props[f"{own}-tally"] = {"children": tally, "className": "contested" if contested else ""}
    return props


def cleared_props(name: str) -> Props:
    """Empty a pair of tables."""
    return {f"{name}-{phase}-table": {"children": None} for phase in range(len(_CAPTIONS))}
