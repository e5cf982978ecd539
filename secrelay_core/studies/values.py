"""Lists of values as people type them."""

import re
from decimal import Decimal

from secrelay_core.model import limits
from secrelay_core.support.errors import InputError, quoted

_LONGEST_RANGE = 100  # characters; arithmetic on very long numbers is slow
_THOUSANDS = re.compile(r"(?<![\d.])\d{1,3},0\d\d(?![\d.])")


def parse_values(text: str, field: str, most: int = limits.SWEEP_POINTS) -> list[str]:
    """Split at commas, and expand each ``start:stop:step``, which includes its stop.

    >>> parse_values("0.1:0.3:0.1, inf", "power")
    ['0.1', '0.2', '0.3', 'inf']
    """
    if grouped := _THOUSANDS.search(text):
        problem = f"commas separate values, so write {quoted(grouped[0])} without its comma."
        raise InputError(problem, field)
    values: list[str] = []
    for item in filter(None, map(str.strip, text.replace("−", "-").split(",", limits.SWEEP_POINTS))):
        values += _expanded(item, field) if ":" in item else [item]
        if len(values) > most:
            raise InputError(f"has too many values: up to {most:,} are allowed.", field)
    return values


def _expanded(item: str, field: str) -> list[str]:
    """A range's values, up to one past the limit. Decimal arithmetic makes three steps of 0.1 be 0.3."""
    try:
        start, stop, step = map(Decimal, item.split(":"))
        steps = (stop - start) / step
        if len(item) <= _LONGEST_RANGE and steps >= 0 and steps.is_finite() and step.is_finite():
            count = int(min(steps, Decimal(limits.SWEEP_POINTS))) + 1
            return [str(start + index * step) for index in range(count)]
    except (ValueError, ArithmeticError):
        pass
    form = "start:stop:step, with a step that leads from the start to the stop, as in 1:10:0.5"
    raise InputError(f"the range {quoted(item)} must be {form}.", field)
