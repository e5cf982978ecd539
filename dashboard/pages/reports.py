"""The Report button and its dialog, for a page whose ``has_report`` is set.

The slow sums are a chain of slices. A last callback, which alone is sent the floor plan, writes the file.
"""

import base64
import uuid
from typing import Annotated, Any, NamedTuple

from dash import Dash, Input, Output, ctx, dcc, html, no_update, set_props
from dash.development.base_component import Component
from pydantic import Field

from dashboard.components.basics import attributes, button, dialog
from dashboard.components.floor_plan import READ_PLAN, picture_of, with_image
from dashboard.components.live.results import proof_in, solved_for
from dashboard.components.slices import Progress, Slices
from dashboard.components.stores import READ_MEMO, READ_STATE, fingerprint, read_page_state
from dashboard.pages.registry import page_of
from dashboard.report.content import Entry, Planning
from dashboard.report.files import report_file
from dashboard.report.planned import planning_of
from dashboard.report.survey import surveyed
from dashboard.server import page_limits
from dashboard.server.traffic import TRAFFIC
from dashboard.state.solved import Solved
from dashboard.state.state import AppState
from secrelay_core import InputError
from secrelay_core.allocation.methods import METHODS
from secrelay_core.support.replay_cache import OutOfTime, ReplayCache
from secrelay_core.support.validation import FieldGroup, choice, validated

_WORK = Slices("report")
_KINDS = {
    "html": (
        "Web page",
        "bi-filetype-html",
        "Readers drag Eve and switch designs. It works offline, and prints.",
    ),
    "pptx": ("Slides", "bi-easel", "For PowerPoint or LibreOffice. They can be edited, and have notes."),
}
_CHANGED = "The scenario has changed. Ask for the report again."
_USUAL_STEPS = 50  # of one design, for the progress bar


class _Work(FieldGroup):
    """The file that is wanted, and the results of the steps so far for the designs of a ``subject``."""

    kind: Annotated[str, choice(*_KINDS)]
    subject: str = ""
    steps: Annotated[tuple[str, ...], Field(max_length=page_limits.REPORT_STEPS)] = ()


class _Wanted(NamedTuple):
    name: str
    state: AppState
    planning: Planning | None = None


def report_parts() -> list[Component]:
    """The button, and its dialog, closed."""
    rows = [
        html.Div([html.Span(about), button("report", label, icon=icon, value=kind)], className="dialog-row")
        for kind, (label, icon, about) in _KINDS.items()
    ]
    bar = html.Progress(id="report-bar", max=1, hidden=True, **attributes(aria_label="Making the report"))
    about = html.P("One file to take away: a briefing on this design. Pin another as A to compare them.")
    return [
        button("report", "Report", icon="bi-file-earmark-richtext"),
        dialog("report", "Make a report", about, *rows, bar, html.P(id="report-status", role="status")),
        dcc.Store(id="report-ready"),
        *_WORK.stores(),
    ]


def _designs(data: object) -> list[_Wanted]:
    """The design on view, and then any that it replaced or is compared with."""
    page = page_of(data)
    own = read_page_state(data, page.state_type)
    state, designs = own.shared(), [_Wanted("As it is", own.shared())]
    if planned := page.planned(own):
        before = state.model_copy(update={"scenario": planned[0]})
        designs = [_Wanted("Planned", state, planning_of(planned[1])), _Wanted("As it was", before)]
    if state.pinned and (state.pinned.scenario, state.pinned.method) != (state.scenario, state.method):
        designs.append(_Wanted("Pinned as A", state.model_copy(update=dict(state.pinned))))
    return designs


def _subject(designs: list[_Wanted]) -> str:
    return fingerprint([[each.state.scenario.to_dict(), each.state.method] for each in designs])


def _solved(state: AppState, memo: object) -> Solved:
    """The allocation that the page shows, with its proof's bound once there is one."""
    solved = solved_for(state, memo)
    proof = proof_in(memo, state.scenario) if METHODS[solved.method].proves else None
    return solved._replace(allocation=solved.allocation._replace(upper_bound=proof.bound if proof else None))


def _show(status: str, share: float | None = None) -> None:
    set_props("report-status", {"children": status})
    set_props("report-bar", {"hidden": share is None, "value": str(share or 0)})


def _one_slice(progress: Progress, _html: object, _pptx: object, is_open: object, data: object) -> None:
    """Closing the dialog ends the work."""
    pressed = str(ctx.triggered_id).removeprefix("report-")
    if not is_open or pressed == "dialog":
        _show("")
        return
    designs = _designs(data)
    carry = progress.resume(subject := _subject(designs))
    carry |= {"kind": pressed, "subject": subject} if pressed in _KINDS else {}
    if "kind" not in carry:
        _show(_CHANGED)
        return
    steps = validated(_Work, carry).steps
    _show("Working out what Eve learns at each place…", min(len(steps) / _USUAL_STEPS / len(designs), 0.9))
    with TRAFFIC.optional("reports") as seconds:
        cache = ReplayCache(steps, seconds)
        carry["steps"] = cache.values
        try:
            for each in designs:
                surveyed(each.state.scenario, each.state.method, cache)
        except OutOfTime:
            progress.more = True
    if not progress.more:
        _show("Writing the file…", 0.95)
        set_props("report-ready", {"data": [carry, uuid.uuid4().hex]})


def _entry(wanted: _Wanted, cache: ReplayCache, memo: object, plan: object) -> Entry:
    state = wanted.state
    survey, picture = (
        surveyed(state.scenario, state.method, cache),
        picture_of(with_image(state.scenario, plan)),
    )
    image = picture.image if picture else ""
    return Entry(wanted.name, _solved(state, memo), survey, image, wanted.planning, state.view.bandwidth)


def install(app: Dash) -> None:
    """Add the callbacks that open the dialog, do the sums and hand out the file."""
    app.clientside_callback(
        "() => true",
        Output("report-dialog", "is_open"),
        Input("report", "n_clicks"),
        prevent_initial_call=True,
    )
    presses = [Input(f"report-{kind}", "n_clicks") for kind in _KINDS]
    _WORK.callback(app, *presses, Input("report-dialog", "is_open"), READ_STATE, prevent_initial_call=True)(
        _one_slice
    )

    @app.callback(
        Output("download", "data", allow_duplicate=True),
        Input("report-ready", "data"),
        READ_STATE,
        READ_MEMO,
        READ_PLAN,
        prevent_initial_call=True,
    )
    def write(ready: object, data: object, memo: object, plan: object) -> Any:
        work = validated(_Work, ready[0] if isinstance(ready, list) and ready else None)
        name, designs = f"secrelay-report.{work.kind}", _designs(data)
        if work.subject != _subject(designs):
            _show(_CHANGED)
            return no_update
        with TRAFFIC.live("report files"):
            cache = ReplayCache(work.steps, seconds=0)
            try:
                entries = [_entry(each, cache, memo, plan) for each in designs]
            except OutOfTime:
                raise InputError("lacks some steps. Ask for the report again.", "progress") from None
            file = report_file(work.kind, entries)
        _show(f"Saved as {name}.")
        return {"content": base64.b64encode(file).decode(), "filename": name, "base64": True}
