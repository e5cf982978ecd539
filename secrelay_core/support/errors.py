"""The error raised for bad input, and the pieces its messages are made of."""

import difflib
import reprlib
from collections.abc import Iterable

import numpy as np


class InputError(ValueError):
    """Input that cannot be used. It is a ``ValueError``, whose text is the field and then the message.

    Attributes:
        message: What is wrong, and what is allowed.
        field: The dotted name of the field or argument at fault, or empty if there is none.

    Examples:
        >>> from secrelay_core import Scenario
        >>> try:
        ...     Scenario.from_dict({"eve": {"distance": -1}})
        ... except InputError as error:
        ...     print(error.field)
        eve.distance
    """

    def __init__(self, message: str, field: str = "") -> None:
        super().__init__(f"{field}: {message}" if field else message)
        self.message = message
        self.field = field

    def __reduce__(self) -> tuple[type["InputError"], tuple[str, str]]:
        return type(self), (self.message, self.field)


class _Brief(reprlib.Repr):
    def repr1(self, x: object, level: int) -> str:
        if isinstance(x, int) and x.bit_length() > 128:
            return "a number of more than 38 digits"
        plain = x.item() if isinstance(x, np.generic) else x
        return super().repr1(plain, min(level, 2))


def quoted(value: object) -> str:
    """Quote a value for a message, shortened if it is long."""
    return _Brief().repr(value)


def suggestion(name: object, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, and lists them all."""
    names = list(known)
    nearest = difflib.get_close_matches(str(name)[:80].lower(), names, n=1, cutoff=0.5)
    guess = f"Did you mean '{nearest[0]}'? " if nearest else ""
    return f"{guess}Allowed: {', '.join(names)}."
