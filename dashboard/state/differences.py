"""What differs between two pieces of JSON data, in a form that turns one into the other."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any, TypeAlias

from pydantic import Field

from secrelay_core import InputError

#: The keys that lead to a value, and what takes its place: one value, or none if the key is to go.
#: With a span, the value is a list, and only its items from the span's start to its stop are replaced.
Change: TypeAlias = tuple[Annotated[tuple[str, ...], Field(min_length=1)], list[Any], tuple[int, int] | None]
Changes: TypeAlias = tuple[Change, ...]

_SHORT_LIST = 8  # items; a list up to this length is replaced whole


def _same_at_start(first: Sequence[Any], second: Sequence[Any]) -> int:
    differing = (at for at, (one, other) in enumerate(zip(first, second, strict=False)) if one != other)
    return next(differing, min(len(first), len(second)))


def _changes(present: Any, wanted: Any, path: tuple[str, ...]) -> Iterator[Change]:
    if present == wanted:
        return
    if isinstance(present, dict) and isinstance(wanted, dict):
        for key in present | wanted:
            if key in present and key in wanted:
                yield from _changes(present[key], wanted[key], (*path, key))
            else:
                yield (*path, key), [wanted[key]] if key in wanted else [], None
    elif isinstance(present, list) and isinstance(wanted, list) and len(wanted) > _SHORT_LIST:
        start = _same_at_start(present, wanted)
        end = _same_at_start(present[start:][::-1], wanted[start:][::-1])
        yield path, wanted[start : len(wanted) - end], (start, len(present) - end)
    else:
        yield path, [wanted], None


def changes_between(present: dict[str, Any], wanted: dict[str, Any]) -> Changes:
    """The changes that turn ``present`` into ``wanted``."""
    return tuple(_changes(present, wanted, ()))


def _with_change(data: dict[str, Any], change: Change) -> dict[str, Any]:
    (key, *deeper), values, span = change
    if deeper:
        return data | {key: _with_change(data[key], (tuple(deeper), values, span))}
    if span:
        return data | {key: [*data[key][: span[0]], *values, *data[key][span[1] :]]}
    return data | {key: values[0]} if values else {name: data[name] for name in data if name != key}


def with_changes(data: dict[str, Any], changes: Changes) -> dict[str, Any]:
    """A copy of the data with the changes made. They come from the network, so they may not fit it."""
    try:
        for change in changes:
            data = _with_change(data, change)
    except (LookupError, TypeError):
        raise InputError("This step does not belong to what is on the page.") from None
    return data
