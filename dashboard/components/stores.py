"""The stores that every page has, and how a callback reads and changes them.

``state`` holds the page's state. One callback writes it (dashboard/pages/settling.py), and any may read it.
``look`` holds the theme and the text size. ``memo`` holds slow results that the page shows with the state.
``map-frame`` holds the corners of the map's view, and a layer put in ``map-shading`` is drawn under the map.
"""

import hashlib
import uuid
from collections.abc import Mapping
from typing import Any, TypeVar

from dash import Input, Patch, State, set_props
from pydantic_core import to_json

from dashboard.state.state import AppState
from secrelay_core import InputError
from secrelay_core.model.geometry import Position
from secrelay_core.model.limits import COORDINATE
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import to_list, to_number, validated

AnyState = TypeVar("AnyState", bound=AppState)

#: Inputs that run a callback at every settled change of the state, or of the theme or text size.
STATE, LOOK = Input("state", "data"), Input("look", "data")
#: These read a store without running the callback.
READ_STATE, READ_MEMO = State("state", "data"), State("memo", "data")


def read_page_state(data: object, kind: type[AnyState]) -> AnyState:
    """The data of the ``state`` store as a page's own kind of state. It is checked like any other input."""
    if not isinstance(data, Mapping):
        raise InputError("is missing.", "state")
    return validated(kind, {name: value for name, value in data.items() if name in kind.model_fields})


def read_state(data: object) -> AppState:
    """The part of the ``state`` store that every page shares: scenario, method, view and pinned case."""
    return read_page_state(data, AppState)


def map_corners(frame: object) -> tuple[Position, Position]:
    """The data of the ``map-frame`` store: the bottom left and top right of the map's view."""

    def point(value: object) -> Position:
        x, y = (to_number(part, Range(-1e15, 1e15)) for part in to_list(value, Range(2, 2), "two numbers"))
        return min(max(x, COORDINATE.low), COORDINATE.high), min(max(y, COORDINATE.low), COORDINATE.high)

    low, high = map(point, to_list(frame, Range(2, 2), "two corners"))
    return low, high


def request_edit(name: str, value: object = None) -> None:
    """Change the state from inside a callback. The edit joins the user's own, in order."""
    set_props("requested-edit", {"data": [name, value, uuid.uuid4().hex]})


def fingerprint(subject: object) -> str:
    """A short hash of the values that a result depends on, which may include scenarios and states."""
    return hashlib.blake2b(to_json(subject, inf_nan_mode="strings"), digest_size=8).hexdigest()


def memo_entry(subject: object, result: object) -> dict[str, object]:
    """Pair a result with its inputs' fingerprint, in the form that :func:`recalled` reads."""
    return {"subject": fingerprint(subject), "result": result}


def remember(name: str, subject: object, result: object) -> None:
    """Put a result in ``memo`` from inside a callback. The page is then shown again."""
    memo = Patch()
    memo[name] = memo_entry(subject, result)
    set_props("memo", {"data": memo})


def recalled(memo: object, name: str, subject: object) -> Any:
    """The result stored under a name, or None if its inputs differ. The caller must validate it."""
    entry = memo.get(name) if isinstance(memo, Mapping) else None
    return (
        entry.get("result")
        if isinstance(entry, Mapping) and entry.get("subject") == fingerprint(subject)
        else None
    )
