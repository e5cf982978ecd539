"""Opening a floor plan, or a scenario file, that was chosen or dropped on the plan."""

from typing import Annotated, Any

import dash_bootstrap_components as dbc
from dash import Dash, Input, Output, State, ctx, dcc, html, no_update
from dash.development.base_component import Component

from dashboard.components.floor_plan import keep_image, picture_of
from dashboard.components.notices import show_notice
from dashboard.components.stores import READ_STATE, read_page_state, request_edit
from dashboard.components.uploads import decoded, open_scenario, upload_button
from dashboard.pages.site import starts
from dashboard.pages.site.state import SiteState
from dashboard.server.traffic import TRAFFIC
from secrelay_core import InputError
from secrelay_core.files.floor_plan import read_floor_plan
from secrelay_core.files.scenario_file import parse_scenario
from secrelay_core.model.limits import PLAN_BYTES
from secrelay_core.support.notices import collecting_notices
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import FieldGroup, number, validated

_ASSUMED_METRES = 40.0  # along a picture's longer side, until its scale is set
_MOST_PAGES = 2000  # in the menu


class _Chosen(FieldGroup):
    """The ``plan-file`` store. ``chosen_at`` differs each time, so that the same file can be opened again."""

    name: str
    contents: str
    chosen_at: float = 0
    page: Annotated[int, number(Range(1, _MOST_PAGES))] = 1


def upload_parts() -> list[Component]:
    """The button, and the store that holds its file while another page of it may be chosen."""
    upload = upload_button("plan", "Open your plan", most_bytes=PLAN_BYTES, error_id="plan-error")
    upload.children.title = "A PNG, a JPEG, a PDF or a scenario file. You can also drop it on the map."
    return [upload, dcc.Store(id="plan-file")]


def page_menu() -> html.Div:
    """The menu of a PDF's pages. It is on view while the scale is being set."""
    label = dbc.Label("Page of the PDF", html_for="plan-page", class_name="visually-hidden")
    return html.Div(
        html.Div([label, dbc.Select(id="plan-page", size="sm")], id="plan-pages", hidden=True),
        id="page-question",
    )


def _open(state: SiteState, chosen: _Chosen) -> int:
    """Make a file the page's site. Gives the number of its pages."""
    ((name, data),) = decoded([[chosen.name, chosen.contents]], most_bytes=PLAN_BYTES)
    if name.lower().endswith(".json"):
        with collecting_notices() as notices:
            scenario = parse_scenario(data)
        starts.with_file(state, scenario)  # which refuses what this page cannot show
        open_scenario(state, scenario, name, notices)
        return 1
    plan = read_floor_plan(data, chosen.page)
    far = [
        round(_ASSUMED_METRES * side / max(plan.width, plan.height), 4) for side in (plan.width, plan.height)
    ]
    with_plan = state.scenario.with_changes({"site.picture": {"corners": [(0, 0), far], "image": plan.image}})
    picture = picture_of(keep_image(with_plan))
    request_edit("floor_plan", picture and picture.model_dump())
    show_notice("warning", "")
    return plan.pages


def install(app: Dash) -> None:
    """Add the callbacks."""
    app.clientside_callback(
        "(contents, name) => "
        "[contents ? {name, contents, chosen_at: Date.now()} : dash_clientside.no_update, null]",
        Output("plan-file", "data"),
        Output("upload-plan", "contents"),
        Input("upload-plan", "contents"),
        State("upload-plan", "filename"),
        prevent_initial_call=True,
    )

    @app.callback(
        Output("plan-pages", "hidden"),
        Output("plan-page", "options"),
        Output("plan-page", "value"),
        Input("plan-file", "data"),
        Input("plan-page", "value"),
        READ_STATE,
        prevent_initial_call=True,
        running=[(Output("plan-reading", "hidden"), False, True)],
    )
    def open_plan(file: object, page: object, data: object) -> Any:
        chosen = validated(_Chosen, file)
        if ctx.triggered_id == "plan-page":
            chosen = validated(_Chosen, {**dict(chosen), "page": page})
        try:
            with TRAFFIC.live("files"):
                pages = min(_open(read_page_state(data, SiteState), chosen), _MOST_PAGES)
        except InputError as error:
            cause = f"It {error}" if str(error).startswith(("is ", "has ")) else str(error)
            show_notice("warning", f"{chosen.name[-120:]} was not opened, and nothing has changed. {cause}")
            return no_update
        options = [{"value": str(each), "label": f"Page {each} of {pages}"} for each in range(1, pages + 1)]
        return pages == 1, options, str(chosen.page)
