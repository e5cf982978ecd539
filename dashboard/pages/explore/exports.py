"""Files to download."""

import json
from typing import Any

from dash import ALL, Dash, Input, Output, ctx, no_update

from dashboard.components.live.results import solved_for
from dashboard.components.live.view import GRAPH_TITLES
from dashboard.components.stores import READ_MEMO, READ_STATE, read_state
from dashboard.pages.explore.report import report
from dashboard.server.traffic import TRAFFIC
from dashboard.state.state import AppState
from secrelay_core.allocation.result import to_result
from secrelay_core.files.csv_text import to_csv
from secrelay_core.files.gains_table import gains_text, label_cell
from secrelay_core.files.scenario_file import scenario_text
from secrelay_core.support.validation import to_choice


def exported(kind: object, state: AppState, memo: object) -> tuple[str, str]:
    """The text and the name of a file."""
    kind = to_choice(kind, ("scenario", "gains", "allocation"))
    if kind == "scenario":
        return scenario_text(state.scenario), "scenario.json"
    if kind == "gains":
        return gains_text(state.scenario), "gains.csv"
    solved = solved_for(state, memo)
    result, relays = to_result(solved.method, solved.allocation), state.scenario.relay_labels
    rows = [
        (number, label_cell(channel), relay and label_cell(relays[relay - 1]), power, rate)
        for number, phase in enumerate((result.phase1, result.phase2), start=1)
        for channel, relay, power, rate in zip(
            state.scenario.channel_labels, phase.relay, phase.power, phase.rate, strict=True
        )
    ]
    return to_csv(["phase", "channel", "relay", "power", "rate"], rows), "allocation.csv"


def _download(text: str, name: str) -> dict[str, str]:
    """The data of a ``dcc.Download``."""
    return {"content": text, "filename": name}


def install(app: Dash) -> None:
    """Add the callbacks."""

    @app.callback(
        Output("download", "data"),
        Input({"export": ALL, "place": ALL}, "n_clicks"),
        READ_STATE,
        READ_MEMO,
        prevent_initial_call=True,
    )
    def export(_: object, data: object, memo: object) -> Any:
        # A button that has just been added to the page starts this callback too.
        if not (ctx.triggered_id and len(ctx.triggered) == 1 and ctx.triggered[0]["value"]):
            return no_update
        return _download(*exported(ctx.triggered_id["export"], read_state(data), memo))

    graphs = json.dumps([*GRAPH_TITLES])
    app.clientside_callback(
        f"clicks => secrelay.then(async page => ({{...await page.reportImages({graphs}), clicks}}))",
        Output("report-images", "data"),
        Input("export-report", "n_clicks"),
        prevent_initial_call=True,
    )

    @app.callback(
        Output("download", "data", allow_duplicate=True),
        Input("report-images", "data"),
        READ_STATE,
        READ_MEMO,
        prevent_initial_call=True,
    )
    def export_report(images: object, data: object, memo: object) -> Any:
        with TRAFFIC.live("reports"):
            return _download(report(read_state(data), memo, images), "secrelay-report.html")
