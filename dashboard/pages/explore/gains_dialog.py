"""Importing gains. Unambiguous files open at once, and others open a preview with questions.

The browser keeps the files, in the ``gains-files`` store, and sends them again with each answer.
"""

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import dash_bootstrap_components as dbc
from dash import ALL, Dash, Input, Output, State, ctx, dcc, html, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from dashboard.components.basics import Props, button, dialog, text_or_hidden, with_props
from dashboard.components.graphs import graph, styled
from dashboard.components.stores import READ_STATE, fingerprint, read_state
from dashboard.components.uploads import as_sentence, decoded, open_scenario, upload_button, uploaded
from dashboard.figures.gains_preview import heat_maps_figure
from dashboard.server import page_limits
from dashboard.server.traffic import TRAFFIC
from dashboard.state.address import to_query
from dashboard.state.edits import edited
from dashboard.state.state import AppState
from secrelay_core import InputError
from secrelay_core.files.gains.questions import Question
from secrelay_core.files.gains_preview import GainsPreview, preview_gains
from secrelay_core.model.alignment import HOPS, LINKS
from secrelay_core.support.validation import FieldGroup, validated

_READ_LOOK, _READ_FILES = State("look", "data"), State("gains-files", "data")
_READ_FORM = State("gains-form", "data")


class _Form(FieldGroup):
    """What the ``gains-form`` store holds. A field whose value is not the one shown has a new answer."""

    answers: dict[str, str] = {}  # noqa: RUF012  (pydantic copies it)
    shown: dict[str, str] = {}  # noqa: RUF012
    outline: str = ""  # a fingerprint of the questions, without their answers


def gains_parts() -> list[Component]:
    """The gains dialog, closed and empty, and its stores."""
    return [dialog("gains", "Check the gains", size="lg"), dcc.Store("gains-files"), dcc.Store("gains-form")]


def _dialog_body() -> list[Component]:
    picture = [
        html.P(id="gains-size"),
        graph("gains-preview", "Heat maps of each link's gains in decibels, as they were understood"),
    ]
    buttons = [
        upload_button("more_gains", "Add a file", multiple=True, error_id="gains-problem"),
        button("cancel-gains", "Cancel"),
        # Never disabled: the click may be what sends a correction that is still in its box.
        button("accept-gains", "Use these gains", primary=True),
    ]
    return [
        html.P(id="gains-names"),
        html.Div([html.Div(id="gains-questions"), html.Div(picture, id="gains-picture")], id="gains-columns"),
        html.P(id="gains-notices", role="status"),
        html.P(id="gains-problem", className="field-error", role="alert"),
        html.Div(buttons, id="gains-buttons"),
    ]


def _question_field(question: Question, doubt: str) -> html.Div:
    shared: dict[str, Any] = {"id": {"gains-answer": question.key}, "name": f"gains.{question.key}"}
    control: Component
    if question.options:
        options = [{"value": value, "label": label} for value, label in question.options.items()]
        control = dbc.Select(options=options, value=question.answer, size="sm", **shared)
    else:
        control = dbc.Input(
            value=question.answer, type="text", size="sm", debounce=True, autocomplete="off", **shared
        )
    hint = html.Small(doubt, className="field-hint") if doubt else None
    return html.Div(
        [html.Label([html.Span(question.prompt), control]), hint],
        className="field",
    )


def _question_fields(questions: Sequence[Question]) -> list[html.Div]:
    """The questions' fields. A doubt that several share is shown only under the last of them."""
    doubts = [question.doubt for question in questions]
    return [
        _question_field(one, one.doubt * (one.doubt not in doubts[at + 1 :]))
        for at, one in enumerate(questions)
    ]


def _questions_to_show(questions: Sequence[Question]) -> list[Question]:
    """The questions that the dialog asks.

    Those on which matrix holds a link are left out if none is in doubt. Those on Eve's links are also left
    out if no matrix is left for them.
    """
    links = [question for question in questions if question.key in LINKS]
    hidden = set() if any(question.doubt for question in links) else set(LINKS)
    hidden |= {one.key for one in links if one.key not in HOPS and not one.doubt and len(one.options) <= 3}
    return [question for question in questions if question.key not in hidden]


def _preview(files: object, state: AppState, answers: Mapping[str, str]) -> GainsPreview:
    """The preview of the files' gains. It has a problem in place of a scenario that the page cannot show."""
    preview = GainsPreview(None, "", (), ())
    try:
        with TRAFFIC.live("files"):
            most_bytes = page_limits.PAGE_UNPACKED_BYTES
            preview = preview_gains(decoded(files), state.scenario, answers, most_bytes=most_bytes)
        if preview.scenario:
            edited(state, "open", preview.scenario)
    except InputError as error:
        return dataclasses.replace(preview, scenario=None, problem=error.message)
    return preview


def _file_names(files: list[Any]) -> str:
    return ", ".join(str(name) for name, _ in files)


def _dialog_props(preview: GainsPreview, files: list[Any], form: _Form, look: object) -> Props:
    """The dialog's properties. Its fields are replaced only if they changed, since that moves the focus."""
    questions, scenario = _questions_to_show(preview.questions), preview.scenario
    shown = {question.key: question.answer for question in questions}
    outline = fingerprint([(one.key, dict(one.options), one.doubt) for one in questions])
    props: Props = {
        "gains-form": {"data": {"answers": form.answers, "shown": shown, "outline": outline}},
        "gains-names": {
            "children": f"This is how {_file_names(files)} would be read. Nothing has changed yet."
        },
        "gains-notices": text_or_hidden(" ".join(preview.notices)),
        "gains-problem": {"children": as_sentence(preview.problem)},
        "gains-picture": {"hidden": scenario is None},
    }
    if (outline, shown) != (form.outline, form.shown):
        props["gains-questions"] = {"children": _question_fields(questions)}
    if scenario:
        size = f"Relays: {scenario.relay_count}. Channels: {scenario.channel_count:,}."
        props["gains-size"] = {"children": size}
        props["gains-preview"] = {"figure": styled(heat_maps_figure(preview.heat_maps), look)}
    return props


def _set_all(props: Props) -> None:
    for target, own in props.items():
        set_props(target, own)


def _import_files(files: list[list[str]], state: AppState, look: object) -> None:
    preview = _preview(files, state, {})
    scenario, has_doubts = preview.scenario, any(question.doubt for question in preview.questions)
    if scenario is None and not has_doubts:
        refusal = (
            f"{_file_names(files)} was not opened, and nothing has changed. {as_sentence(preview.problem)}"
        )
        set_props("file-error", {"children": refusal})
        return
    set_props("files-dialog", {"is_open": False})
    # The warning that a scenario is too large for an address would take the place of its notices.
    if scenario and preview.is_clear and (not preview.notices or to_query(edited(state, "open", scenario))):
        open_scenario(state, scenario, _file_names(files), preview.notices)
        return
    props = _dialog_props(preview, files, _Form(), look)
    body = with_props(html.Div(_dialog_body()), props)
    stores = {"gains-files": {"data": files}, "gains-form": props["gains-form"]}
    _set_all({**stores, "gains-body": {"children": body}, "gains-dialog": {"is_open": True}})


def _form_with_answers(form: _Form, fields: Sequence[Mapping[str, Any]]) -> _Form:
    """The form with the values that its fields now have."""
    values = {str(field["id"]["gains-answer"]): str(field.get("value"))[:80] for field in fields}
    new = {key: value for key, value in values.items() if value != form.shown.get(key, value)}
    return _Form(answers=form.answers | new, shown=form.shown | new, outline=form.outline)


def install(app: Dash) -> None:
    """Add the callbacks that read uploaded gains, and take the answers to the preview's questions."""

    def upload_callback(kind: str, *more: State) -> Callable[[Callable[..., None]], object]:
        contents = (f"upload-{kind}", "contents")
        reads = (State(f"upload-{kind}", "filename"), READ_STATE, _READ_LOOK, *more)
        return app.callback(Output(*contents), Input(*contents), *reads, prevent_initial_call=True)

    @upload_callback("gains_file")
    def import_gains(contents: object, names: object, state: object, look: object) -> None:
        _import_files(uploaded(names, contents), read_state(state), look)

    @upload_callback("more_gains", _READ_FILES, _READ_FORM)
    def add_files(
        contents: object, names: object, state: object, look: object, kept: Any, form: object
    ) -> None:
        if not contents:
            raise PreventUpdate
        files = [*(kept if isinstance(kept, list) else []), *uploaded(names, contents)]
        try:
            decoded(files)
        except InputError as error:
            set_props("gains-problem", {"children": str(error)})
            return
        checked = validated(_Form, form)
        preview = _preview(files, read_state(state), checked.answers)
        if not preview.questions:  # a new file cannot be read, so the dialog stays with the earlier ones
            set_props("gains-problem", {"children": as_sentence(preview.problem)})
            return
        _set_all({"gains-files": {"data": files}, **_dialog_props(preview, files, checked, look)})

    @app.callback(
        Output("gains-form", "data"),
        Input({"gains-answer": ALL}, "value"),
        Input("accept-gains", "n_clicks"),
        READ_STATE,
        _READ_LOOK,
        _READ_FILES,
        _READ_FORM,
        prevent_initial_call=True,
    )
    def answer(_: object, clicks: object, data: object, look: object, files: Any, kept: object) -> object:
        before = validated(_Form, kept or {})
        form = _form_with_answers(before, ctx.inputs_list[0])
        accepted = bool(clicks) and "accept-gains.n_clicks" in ctx.triggered_prop_ids
        if form == before and not accepted:
            raise PreventUpdate
        names, state = decoded(files), read_state(data)
        preview = _preview(files, state, form.answers)
        if accepted and preview.scenario:
            open_scenario(state, preview.scenario, _file_names(names))
            _set_all({"gains-dialog": {"is_open": False}, "gains-files": {"data": None}})
            return None
        props = _dialog_props(preview, names, form, look)
        stored = props.pop("gains-form")["data"]
        _set_all(props)
        return stored

    @app.callback(
        Output("gains-dialog", "is_open"), Input("cancel-gains", "n_clicks"), prevent_initial_call=True
    )
    def cancel(clicks: object) -> bool:
        if not clicks:
            raise PreventUpdate
        return False
