"""The allocation as a table, which is filled only once it has been opened."""

import math

import dash_bootstrap_components as dbc
from dash import Dash, Input, Output, html
from dash.development.base_component import Component

from dashboard.components.live.results import solved_for
from dashboard.components.stores import READ_MEMO, STATE, read_state
from dashboard.server.traffic import TRAFFIC
from dashboard.state.solved import Solved
from secrelay_core.allocation.problem import OFF
from secrelay_core.model.units import power_unit
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import to_number

_ROWS = 32  # at a time, since every cell is a component and slows the whole page


def allocation_table(solved: Solved) -> list[list[str]]:
    """The allocation as rows of text: a header, then one row for each channel."""
    scenario, allocation = solved.scenario, solved.allocation
    names = ("relay", f"power ({power_unit(scenario)})", "rate (b/s/Hz)")
    header = ["Channel", *(f"Phase {phase} {name}" for phase in (1, 2) for name in names)]
    rows, relays = [[label] for label in scenario.channel_labels], scenario.relay_labels
    for phase in range(2):
        columns = (allocation.owner[phase], allocation.power[phase], allocation.channel_rate[phase])
        for row, relay, power, rate in zip(rows, *columns, strict=True):
            row += ["idle", "0", "0"] if relay == OFF else [relays[relay], f"{power:.4g}", f"{rate:.4g}"]
    return [header, *rows]


def _table(header: list[str], rows: list[list[str]]) -> html.Table:
    head = html.Thead(html.Tr([html.Th(cell, scope="col") for cell in header]))
    body = [html.Tr([html.Th(label, scope="row"), *map(html.Td, cells)]) for label, *cells in rows]
    return html.Table([head, html.Tbody(body)], className="table table-sm")


def table_panel() -> html.Details:
    """The closed panel that holds the allocation's table."""
    summary = html.Summary("The allocation as a table", id="allocation-summary")
    return html.Details([summary, html.Div(id="allocation", tabIndex=0)], className="panel")


def install(app: Dash) -> None:
    """Add the callbacks that open the allocation's table and fill one page of it."""

    @app.callback(
        Output("allocation", "children"), Input("allocation-summary", "n_clicks"), prevent_initial_call=True
    )
    def open_or_close(clicks: object) -> list[Component]:
        is_open = isinstance(clicks, int) and clicks % 2
        pages = dbc.Pagination(
            id="allocation-pages", max_value=1, active_page=1, size="sm", fully_expanded=False
        )
        return [html.Div(id="allocation-table"), pages] if is_open else []

    @app.callback(
        Output("allocation-table", "children"),
        Output("allocation-pages", "max_value"),
        Output("allocation-pages", "class_name"),
        STATE,
        Input("allocation-pages", "active_page"),
        READ_MEMO,
    )
    @TRAFFIC.live()
    def fill(data: object, page: object, memo: object) -> tuple[html.Table, int, str]:
        header, *rows = allocation_table(solved_for(read_state(data), memo))
        pages = math.ceil(len(rows) / _ROWS)
        start = _ROWS * (min(int(to_number(page, Range(1, 10**6), "page")), pages) - 1)
        return _table(header, rows[start : start + _ROWS]), pages, "d-none" if pages == 1 else ""
