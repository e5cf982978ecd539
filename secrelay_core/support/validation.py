"""Building blocks for validated, immutable input whose errors name the field, value and remedy."""

import contextlib
import math
import numbers
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator

from secrelay_core.support.errors import InputError, quoted, suggestion
from secrelay_core.support.ranges import Range

_NUMERIC = (float, int, str, numbers.Real)  # the abstract class is slow to test for, so it comes last


def scalar(value: object) -> object:
    """Unwrap an array of no dimensions, as NumPy's files give for one number. Other values are kept."""
    return value[()] if isinstance(value, np.ndarray) and not value.ndim else value


def to_number(value: object, allowed: Range, field: str = "") -> float:
    """Read a number, or text that spells one. A range of whole numbers takes only whole numbers."""
    whole = isinstance(allowed.low, int)
    value, parsed = scalar(value), math.nan
    if isinstance(value, _NUMERIC) and not isinstance(value, bool):
        try:
            parsed = float(value)
        except (ValueError, OverflowError):
            parsed = math.nan
    if not allowed.low <= parsed <= allowed.high or (whole and not parsed.is_integer()):
        kind = "a whole number" if whole else "a number"
        raise InputError(f"must be {kind} {allowed}, not {quoted(value)}.", field)
    return int(parsed) if whole else parsed + 0.0  # adding zero turns −0.0 into 0.0


def to_choice(value: object, allowed: Iterable[str], field: str = "") -> str:
    """Read one of a few names, in any letter case."""
    value, names = scalar(value), list(allowed)
    name = value.strip().lower() if isinstance(value, str) else None
    if name is None or name not in names:
        raise InputError(f"{quoted(value)} is not known. {suggestion(name, names)}", field)
    return name


def to_list(value: object, lengths: Range, what: str) -> list[Any]:
    """Read a list, tuple or array of an allowed length. ``what`` describes it for the message."""
    if hasattr(value, "__array__") and np.ndim(value):
        # A plain array would drop the mask, and read the values hidden under it.
        value = value if isinstance(value, np.ma.MaskedArray) else np.asarray(value)
    elif not isinstance(value, list | tuple):
        raise InputError(f"must be {what}, not {quoted(value)}.")
    if not lengths.low <= len(value) <= lengths.high:
        listing = "" if len(value) and isinstance(value[0], Mapping) else f": {quoted(value)}"
        raise InputError(f"must be {what}, but its length is {len(value):,}{listing}.")
    return list(value)


def field_name(written: object) -> str:
    """A field's name in its standard form, safe to print however it was written."""
    name = written.strip().lower() if isinstance(written, str) else ""
    return name if name.isprintable() and 0 < len(name) <= 80 else quoted(written)


def number(allowed: Range) -> BeforeValidator:
    """Annotate a numeric field."""
    return BeforeValidator(lambda value: to_number(value, allowed))


def to_optional_number(value: object, allowed: Range) -> float | None:
    """Read a number that may be absent."""
    value = scalar(value)
    absent = value is None or (isinstance(value, str) and value.strip().lower() in ("null", "none"))
    return None if absent else to_number(value, allowed)


def optional_number(allowed: Range) -> BeforeValidator:
    """Annotate a numeric field that may be None."""
    return BeforeValidator(lambda value: to_optional_number(value, allowed))


def text(most: int) -> BeforeValidator:
    """Annotate a field that holds a user's own words."""

    def read(value: object) -> str:
        value = "" if value is None else scalar(value)
        if not isinstance(value, str) or len(value) > most:
            raise InputError(f"must be text of at most {most} characters, not {quoted(value)}.")
        # Half of a surrogate pair is legal in JSON but cannot be written as UTF-8.
        return value.encode("utf-8", "replace").decode()

    return BeforeValidator(read)


def choice(*allowed: str) -> BeforeValidator:
    """Annotate a field that holds one of a few names."""
    return BeforeValidator(lambda value: to_choice(value, allowed))


def entries(lengths: Range, what: str) -> BeforeValidator:
    """Annotate a field that holds a list."""
    return BeforeValidator(lambda value: to_list(value, lengths, what))


def optional_entries(most: int, what: str) -> BeforeValidator:
    """Annotate a field that holds a list of ``what``, which may be empty or None."""
    described = f"a list of at most {most:,} {what}"
    return BeforeValidator(lambda value: () if value is None else to_list(value, Range(0, most), described))


@contextlib.contextmanager
def _as_input_error() -> Iterator[None]:
    """Raise the first of pydantic's complaints as an :class:`InputError` that has the field's dotted name."""
    try:
        yield
    except ValidationError as failure:
        first = failure.errors()[0]
        cause = first.get("ctx", {}).get("error")
        if not isinstance(cause, InputError):
            missing = first["type"] == "missing"
            cause = InputError("is missing." if missing else f"{first['msg']}, not {quoted(first['input'])}.")
        path = [str(part + 1) if isinstance(part, int) else part for part in first["loc"]]
        raise InputError(cause.message, ".".join(filter(None, [*path, cause.field]))) from None


class FieldGroup(BaseModel):
    """An immutable group of named fields. Names are read in any letter case; unknown ones are refused."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    if not TYPE_CHECKING:
        # Every way of building a group raises InputError. Wrapping also copies pydantic's mark on its own
        # __init__, without which it would send nested groups through this one.
        __init__ = _as_input_error()(BaseModel.__init__)
        model_validate = classmethod(_as_input_error()(BaseModel.model_validate.__func__))
        model_validate_json = classmethod(_as_input_error()(BaseModel.model_validate_json.__func__))

    def __setstate__(self, state: dict[Any, Any]) -> None:
        """Unpickle. A field that was added after the pickle was made takes its default."""
        saved, fields = state["__dict__"], type(self).model_fields
        values = {name: saved.get(name, field.default) for name, field in fields.items()}
        super().__setstate__(state | {"__dict__": values})

    @model_validator(mode="before")
    @classmethod
    def _read_names(cls, data: object) -> object:
        if isinstance(data, cls):
            return data
        known = cls.model_fields
        if not isinstance(data, Mapping):
            names = ", ".join(known)
            raise InputError(f"must be an object with named fields ({names}), not {quoted(data)}.")
        fields: dict[str, Any] = {}
        for written, value in data.items():
            name = written if written in known else field_name(written)
            if name in fields:
                raise InputError("is given twice.", name)
            fields[name] = value
        fields = cls._prepare(fields)
        for name in fields:
            if name not in known:
                raise InputError(f"unknown field. {suggestion(name, known)}", name)
        return fields

    @classmethod
    def _prepare(cls, fields: dict[str, Any]) -> dict[str, Any]:
        """Override this to fill in or refuse fields that depend on one another."""
        return fields


AnyFieldGroup = TypeVar("AnyFieldGroup", bound=FieldGroup)


def validated(block: type[AnyFieldGroup], data: object) -> AnyFieldGroup:
    """Build a group of fields, or raise :class:`InputError` for the first thing that is wrong."""
    return block.model_validate(data)
