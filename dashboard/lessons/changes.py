"""The changes in a lesson or story file, such as ``{ eve.distance = 2 }``: reading and applying them."""

import contextlib
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator

from dashboard.state.edits import AnyState, edited
from dashboard.state.secret import SecretState, secret_edited
from secrelay_core import InputError, Scenario
from secrelay_core.support.errors import quoted
from secrelay_core.support.validation import field_name

_LIST_ITEM = re.compile(r"(jammers|eve\.areas|site\.walls|site\.mounting_areas)\.([0-9]{1,6})(?:\.(.+))?")


def _dotted_names(value: object, prefix: str = "") -> dict[str, Any]:
    """TOML reads ``eve.distance = 2`` as a table in a table. This gives back the dotted names."""
    if not isinstance(value, Mapping):
        raise InputError(f"must be a table of changes, as in {{ eve.distance = 2 }}, not {quoted(value)}.")
    changes: dict[str, Any] = {}
    for written, entry in value.items():
        name = prefix + field_name(written)
        changes |= _dotted_names(entry, f"{name}.") if isinstance(entry, Mapping) else {name: entry}
    return changes


Changes = Annotated[dict[str, Any], BeforeValidator(_dotted_names)]


@contextlib.contextmanager
def blaming(field: str) -> Iterator[None]:
    """Report any ``InputError`` raised inside as a fault in this field of the file."""
    try:
        yield
    except InputError as error:
        raise InputError(error.message, field) from None


def _edited(state: AnyState, name: str, value: object) -> AnyState:
    return secret_edited(state, name, value) if isinstance(state, SecretState) else edited(state, name, value)


def _list_length(scenario: Scenario, name: str) -> int:
    found: Any = scenario
    for part in name.split("."):
        found = getattr(found, part, ())
    return len(found)


def _edit_for(scenario: Scenario, changes: Mapping[str, Any], name: str) -> tuple[str, Any] | None:
    """The edit that one change makes, if any.

    A jammer, wall or area that is not there yet is added with all its fields at once. ``false`` removes
    one, since TOML has no null, and does nothing if it is already gone.
    """
    item = _LIST_ITEM.fullmatch(name)
    if item is None:
        return name, changes[name]
    whole, is_next = f"{item[1]}.{item[2]}", int(item[2]) == _list_length(scenario, item[1]) + 1
    if not item[3] and changes[name] is False:
        return None if is_next else (name, None)
    if item[3] and is_next:
        own = (each for each in changes if each.startswith(f"{whole}."))
        return whole, {each.removeprefix(f"{whole}."): changes[each] for each in own}
    return name, changes[name]


def with_changes(
    state: AnyState,
    changes: Mapping[str, Any],
    field: str,
    edit: Callable[[AnyState, str, object], AnyState] = _edited,
) -> AnyState:
    """The state after a file's changes, in their order. ``field`` is where the file has them."""
    for name in changes:
        if step := _edit_for(state.scenario, changes, name):
            try:
                state = edit(state, *step)
            except InputError as error:
                # The fault in a new jammer, wall or area may be in any of its fields.
                at = error.field if step[0] != name and error.field else name
                raise InputError(error.message, f"{field}.{at}") from None
    return state
