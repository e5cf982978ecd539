"""Downloading Explore's report."""

import json
from typing import Any

from dash import Dash, Input, Output

from dashboard.components.live.view import GRAPH_TITLES
from dashboard.components.stores import READ_MEMO, READ_STATE, read_state
from dashboard.pages.explore.report import report
from dashboard.server.traffic import TRAFFIC


def install(app: Dash) -> None:
    """Add the callbacks that gather the graphs' images, and then write the report."""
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
            return {"content": report(read_state(data), memo, images), "filename": "secrelay-report.html"}
