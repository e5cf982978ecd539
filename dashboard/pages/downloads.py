"""The files that any page can hand out: the scenario, its gains and its allocation."""

from typing import Any

from dash import ALL, Dash, Input, Output, ctx, no_update

from dashboard.components.floor_plan import READ_PLAN, with_image
from dashboard.components.live.results import solved_for
from dashboard.components.stores import READ_MEMO, READ_STATE, read_state
from dashboard.state.state import AppState
from secrelay_core.allocation.result import to_result
from secrelay_core.files.csv_text import to_csv
from secrelay_core.files.gains_table import gains_text, label_cell
from secrelay_core.files.scenario_file import scenario_text
from secrelay_core.model.units import power_unit
from secrelay_core.support.validation import to_choice


def _allocation_text(state: AppState, memo: object) -> str:
    solved = solved_for(state, memo)
    result, relays = to_result(solved.method, solved.allocation), state.scenario.relay_labels
    rows = [
        (number, label_cell(channel), relay and label_cell(relays[relay - 1]), power, rate)
        for number, phase in enumerate((result.phase1, result.phase2), start=1)
        for channel, relay, power, rate in zip(
            state.scenario.channel_labels, phase.relay, phase.power, phase.rate, strict=True
        )
    ]
    columns = ["phase", "channel", "relay", "power", "rate", "power_unit", "rate_unit"]
    return to_csv(columns, ((*row, power_unit(state.scenario), "b/s/Hz") for row in rows))


def install(app: Dash) -> None:
    """Add the callback of the buttons whose ids are ``{"export": kind, "place": any name}``."""

    @app.callback(
        Output("download", "data"),
        Input({"export": ALL, "place": ALL}, "n_clicks"),
        READ_STATE,
        READ_MEMO,
        READ_PLAN,
        prevent_initial_call=True,
    )
    def export(_: object, data: object, memo: object, plan: object) -> Any:
        # A button that has just been added to the page starts this callback too.
        if not (ctx.triggered_id and len(ctx.triggered) == 1 and ctx.triggered[0]["value"]):
            return no_update
        state = read_state(data)
        match to_choice(ctx.triggered_id["export"], ("scenario", "gains", "allocation")):
            case "scenario":
                text, name = scenario_text(with_image(state.scenario, plan)), "scenario.json"
            case "gains":
                text, name = gains_text(state.scenario), "gains.csv"
            case _:
                text, name = _allocation_text(state, memo), "allocation.csv"
        return {"content": text, "filename": name}
