"""The arithmetic in a lesson's claims and in its explanation's braces. It is parsed, and never executed."""

import ast
import math
import operator
import re
from collections.abc import Callable, Collection, Mapping
from typing import TypeAlias

from dashboard.components.secret.quantities import SECRET_QUANTITIES
from dashboard.state.wording import rate_text
from secrelay_core import InputError
from secrelay_core.explain.quantities import QUANTITIES
from secrelay_core.support.errors import quoted, suggestion
from secrelay_core.support.typed_numbers import number_text

Values: TypeAlias = Mapping[str, Mapping[str, float]]  # by case, then quantity

_MOST_CHARACTERS = 200
_BRACES = re.compile(r"\{\{|\}\}|\{([^{}:]*)(?::([^{}]*))?\}|[{}]")


def _equal(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=1e-6, abs_tol=1e-12)


_ARITHMETIC: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: lambda above, below: above / below if below else math.nan,
}
# Rounding in the solvers must neither make a claim nor break one.
_COMPARISONS: dict[type, Callable[[float, float], bool]] = {
    ast.Eq: _equal,
    ast.Lt: lambda first, second: first < second and not _equal(first, second),
    ast.Gt: lambda first, second: first > second and not _equal(first, second),
    ast.LtE: lambda first, second: first < second or _equal(first, second),
    ast.GtE: lambda first, second: first > second or _equal(first, second),
}


def _parsed(text: str) -> ast.expr:
    if len(text) > _MOST_CHARACTERS:
        raise InputError(f"{quoted(text)} is longer than {_MOST_CHARACTERS} characters.")
    try:
        return ast.parse(text.strip(), mode="eval").body
    except (SyntaxError, ValueError):
        raise InputError(
            f"{quoted(text)} cannot be read. Write it as in 'after.rate / before.rate'."
        ) from None


def _evaluated(node: ast.expr, values: Values) -> float:
    match node:
        case ast.Constant(value=int() | float() as value):
            return value
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return -_evaluated(operand, values)
        case ast.BinOp(left=left, op=op, right=right) if type(op) in _ARITHMETIC:
            return _ARITHMETIC[type(op)](_evaluated(left, values), _evaluated(right, values))
        case ast.Attribute(value=ast.Name(id=case), attr=quantity):
            if case not in values:
                raise InputError(f"there is no case {quoted(case)}. {suggestion(case, values)}")
            if quantity not in values[case]:
                raise InputError(
                    f"there is no quantity {quoted(quantity)}. {suggestion(quantity, values[case])}"
                )
            return values[case][quantity]
    raise InputError(
        f"{quoted(ast.unparse(node))} is not allowed. Use numbers, + - * / and names like after.rate."
    )


def holds(claim: str, values: Values) -> bool:
    """Whether a comparison, or a chain of them, is true. One that divides by zero is false."""
    node = _parsed(claim)
    if not isinstance(node, ast.Compare) or not all(type(op) in _COMPARISONS for op in node.ops):
        raise InputError(f"{quoted(claim)} must compare numbers with <, <=, ==, >= or >.")
    sides = [_evaluated(side, values) for side in (node.left, *node.comparators)]
    return all(_COMPARISONS[type(op)](*sides[index : index + 2]) for index, op in enumerate(node.ops))


def _formatted_value(expression: str, form: str | None, values: Values) -> str:
    if form is not None and not re.fullmatch(r"\.\d[fg%]", form):
        raise InputError(f"{quoted(form)} is not a format. Use one like .1f, .3g or .0%.")
    value = _evaluated(_parsed(expression), values)
    if not math.isfinite(value):
        return "∞" if value > 0 else "undefined"
    if form and form.endswith("g"):
        return number_text(float(value), max(int(form[1]), 1))
    plain = format(value, form) if form else f"{value:,}" if isinstance(value, int) else rate_text(value)
    return plain.replace("%", "\N{NO-BREAK SPACE}%").replace("-", "−")


def words_and_numbers(text: str, values: Values) -> list[str]:
    """Split a text at its braces: words and formatted numbers alternate, with words at both ends."""
    parts, position = [""], 0
    for found in _BRACES.finditer(text):
        whole, expression, form = found[0], found[1], found[2]
        if whole in ("{", "}"):
            raise InputError(f"has a lone '{whole}'. Write '{whole * 2}' for the character itself.")
        parts[-1] += text[position : found.start()] + (whole[0] if expression is None else "")
        if expression is not None:
            parts += [_formatted_value(expression, form, values), ""]
        position = found.end()
    parts[-1] += text[position:]
    return parts


def with_values(text: str, values: Values) -> str:
    """A text with a number in place of each ``{expression}`` or ``{expression:format}``."""
    return "".join(words_and_numbers(text, values))


def placeholder_values(cases: Collection[str], *, pictures: bool = False) -> Values:
    """Placeholder values, with which an expression is checked before anything is solved.

    The real code's quantities exist only where its ``pictures`` are shown.
    """
    names = [*QUANTITIES, *(SECRET_QUANTITIES if pictures else ())]
    return dict.fromkeys(cases, dict.fromkeys(names, 1.0))
