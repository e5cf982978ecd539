"""Numbers as people type and read them: with thousands separators, decimal commas and powers of ten."""

import math
import re

from secrelay_core.support.errors import InputError, quoted
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import to_number

_PLAIN, _RAISED = "0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_LONGEST = 100  # characters


def number_text(value: float, digits: int = 6) -> str:
    """A number for people to read, rounded to some significant digits unless it is an ``int``.

    >>> number_text(1e6), number_text(-2.5), number_text(3e-9), number_text(1e12)
    ('1,000,000', '−2.5', '3 × 10⁻⁹', '10¹²')
    """
    if isinstance(value, int) or math.isinf(value):
        return f"{value:,}".replace("inf", "∞").replace("-", "−")
    rounded = float(f"{value:.{digits}g}") + 0.0
    if rounded == 0 or math.isnan(rounded) or 1e-4 <= abs(rounded) < 1e10:
        return f"{rounded:,.15g}".replace("-", "−")
    mantissa, exponent = f"{rounded:.{digits - 1}e}".split("e")
    power = "10" + str(int(exponent)).translate(str.maketrans(_PLAIN, _RAISED))
    return power if float(mantissa) == 1 else f"{number_text(float(mantissa), digits)} × {power}"


def _tidied(text: str) -> str:
    """With plain minus signs, powers of ten written with ``e``, and no spaces or apostrophes in groups."""
    text = re.sub("[−–]", "-", text.strip())
    text = re.sub(f"[{_RAISED}]+$", lambda up: "^" + up[0].translate(str.maketrans(_RAISED, _PLAIN)), text)
    text = re.sub(r"\s*[×x*·]\s*10\^", "e", re.sub(r"^10\^", "1e", text))
    return re.sub(r"(?<=\d)[\s'’](?=\d{3}(?!\d))", "", text)


def _readings(text: str, whole: bool) -> set[float]:
    """Each number that the text could mean, with either mark as the decimal one."""
    found = {}
    for decimal, group in (".,", ",."):
        grouped = re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}(\{group}\d{{3}})+(\{decimal}\d*)?", text)
        if grouped or group not in text:
            try:
                found[decimal] = float(text.replace(group, "").replace(decimal, "."))
            except ValueError:
                continue
    # Nobody writes a count with a decimal comma, and a point in any other number is a decimal point.
    if len(found) == 2 and ("," in text) == whole:
        return {found["."]}
    return set(found.values())


def typed_number(typed: object, allowed: Range) -> float:
    """Read a number that someone typed. Text that could mean two allowed numbers is refused.

    >>> typed_number("4,096", Range(1, 10**9)), typed_number("0,25", Range(0.0, 1.0))
    (4096, 0.25)
    """
    if not isinstance(typed, str) or len(typed) > _LONGEST:
        return to_number(typed, allowed)
    whole = isinstance(allowed.low, int)
    possible = sorted(
        reading
        for reading in _readings(_tidied(typed), whole)
        if allowed.low <= reading <= allowed.high and (reading.is_integer() or not whole)
    )
    if len(possible) > 1:
        low, high = (f"{reading:.15g}" for reading in possible)
        raise InputError(f"{quoted(typed)} could mean {low} or {high}. Type one of those.")
    return to_number(possible[0] if possible else typed, allowed)
