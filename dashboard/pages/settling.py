"""The one callback that writes the state: it applies the user's edits, and says what to show.

The browser numbers each edit, and sends all that have not been confirmed. Dash drops a reply that a
newer request has overtaken, and that request repeats its edits, so none is lost or applied twice.
"""

import json
from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from dash import Dash, Input, Output, State, dcc, html
from pydantic import Field

from dashboard.components.basics import Props, button
from dashboard.components.fields import props_of
from dashboard.components.floor_plan import picture_of
from dashboard.components.graphs import Look, restyled
from dashboard.components.notices import notice_props
from dashboard.components.stores import READ_STATE, read_page_state
from dashboard.pages.page import Page
from dashboard.pages.refusals import Refusal, refusal_of
from dashboard.pages.registry import page_of
from dashboard.pages.returning import leaving
from dashboard.server import page_limits
from dashboard.server.traffic import TRAFFIC
from dashboard.state.address import KEPT_IN_TAB, to_query
from dashboard.state.edits import FRESH_STARTS
from dashboard.state.history import History
from dashboard.state.state import AppState
from secrelay_core import InputError
from secrelay_core.files.json_text import parse_json
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import FieldGroup, to_list, validated

Edits = Annotated[tuple[tuple[int, str, Any], ...], Field(max_length=page_limits.EDITS_AT_ONCE)]


class Record(FieldGroup):
    """What the ``record`` store keeps beside the state. ``seen`` is the number of the last edit applied."""

    seen: int = 0
    history: History = History()
    refusals: Annotated[tuple[Refusal, ...], Field(max_length=page_limits.EDITS_AT_ONCE)] = ()
    fresh_starts: int = 0  # how often a whole new scenario has been chosen
    shareable: bool = True


class _Request(FieldGroup):
    edits: Edits
    record: Record
    memo: dict[str, Any]
    look: Look


def _parts(name: str, value: object) -> Iterator[tuple[str, object]]:
    """Split the edit ``several``, a JSON list of edits that are applied together or not at all."""
    if name != "several":
        yield name, value
        return
    for part in to_list(
        parse_json(value) if isinstance(value, str) else value, Range(1, 8), "a list of edits"
    ):
        part_name, part_value = to_list(part, Range(2, 2), "a name and a value")
        yield str(part_name), part_value


def applied(page: Page[Any], state: AppState, record: Record, edits: Edits) -> tuple[AppState, Record]:
    """Apply the edits that the state does not have yet, and return it with its record."""
    news = [edit for edit in edits if edit[0] > record.seen]
    if not news:
        return state, record
    history, fresh_starts = record.history, record.fresh_starts
    refusals: list[Refusal] = []
    for _, name, value in news:
        try:
            if name in ("undo", "redo"):
                state, history = history.travel(state, name)
                continue
            after = state
            for part in _parts(name, value):
                after = page.edit(after, *part)
            state, history = after, history.after_edit(state, after)
            fresh_starts += name in FRESH_STARTS
            refusals = [refusal for refusal in refusals if refusal.name != name]
        except InputError as error:
            refusals.append(refusal_of(page, state, name, value, error))
    changes = {"history": history, "refusals": tuple(refusals), "fresh_starts": fresh_starts}
    return state, record.model_copy(update={"seen": news[-1][0], **changes})


def _field_props(page: Page[Any], state: AppState, record: Record) -> Props:
    fields = page.fields(state)
    errors = {refusal.name: refusal.children() for refusal in record.refusals}
    others = [message for name, message in errors.items() if name not in fields]
    return props_of(fields, errors) | notice_props("refusal", others[-1] if others else "")


def _too_large_notice() -> Props:
    save = button("export", "Save the file", primary=True, id={"export": "scenario", "place": "notice"})
    words = html.Span("This scenario is too large for an address, so only this tab remembers it.")
    return notice_props("warning", [words, save])


def settled(page: Page[Any], state: AppState, record: Record, memo: Mapping[str, Any]) -> dict[str, Any]:
    """The data of the ``state``, ``record`` and ``page-update`` stores."""
    update, (shared, fragment) = page.show(state, memo), page.address(state)
    query, picture = to_query(shared), picture_of(state.scenario)
    props = _field_props(page, state, record) | update.props
    props |= {name: {"aria-disabled": json.dumps(not steps)} for name, steps in record.history}
    if record.shareable != (query is not None):
        props |= notice_props("warning", "") if query else _too_large_notice()
    return {
        "state": {"page": page.name, **state.to_dict()},
        "record": {**record.model_dump(), "shareable": query is not None},
        "page-update": {
            "seen": record.seen,
            "props": props,
            "map": update.map,
            "plan": picture and picture.id,
            "selected": update.selected,
            "subject": f"{update.subject} {record.fresh_starts}",
            "classes": update.classes,
            "title": f"{update.title or page.title} · SecRelay",
            "focus": update.focus,
            "query": query or KEPT_IN_TAB,
            "fragment": fragment,
            "kept": None if query else shared.shared().to_dict(),
            "leaving": leaving(page, state, query),
            "refused": bool(record.refusals),
        },
    }


def stores(data: Mapping[str, Any], look: object) -> list[dcc.Store]:
    """Every page's stores, given what :func:`settled` returned for its first state."""
    contents = {
        **data,
        "edits": [],
        "memo": {},
        "look": look,
    }
    contents |= dict.fromkeys(("showing", "requested-edit", "map-frame", "map-shading", "floor-plan"))
    return [dcc.Store(id=name, data=content) for name, content in contents.items()]


def install(app: Dash) -> None:
    """Add the callback, and those that hand data to assets/main.mjs."""

    @app.callback(
        Output("state", "data"),
        Output("record", "data"),
        Output("page-update", "data"),
        Input("edits", "data"),
        Input("memo", "data"),
        READ_STATE,
        State("record", "data"),
        State("look", "data"),
        prevent_initial_call=True,
    )
    def settle(edits: object, memo: object, data: object, record: object, look: object) -> tuple[Any, ...]:
        request = validated(_Request, {"edits": edits, "record": record, "memo": memo, "look": look})
        page = page_of(data)
        with TRAFFIC.live():
            before = read_page_state(data, page.state_type)
            state, new_record = applied(page, before, request.record, request.edits)
            reply = settled(page, state, new_record, request.memo)
            if (state.scenario, state.method) != (before.scenario, before.method):
                reply["page-update"]["sketches"] = restyled(page.sketches(state, request.memo), request.look)
        return tuple(reply.values())

    # Without an output, this would not run for the page's first state.
    app.clientside_callback(
        "update => secrelay.then(page => page.show(update)).then(() => dash_clientside.no_update)",
        Output("showing", "data"),
        Input("page-update", "data"),
    )
    app.clientside_callback("layer => secrelay.then(page => page.shade(layer))", Input("map-shading", "data"))
    app.clientside_callback(
        "plan => secrelay.then(page => page.showPlan(plan))",
        Input("floor-plan", "data"),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        "edit => secrelay.then(page => edit && page.edit(edit[0], edit[1]))",
        Input("requested-edit", "data"),
        prevent_initial_call=True,
    )
