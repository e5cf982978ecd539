"""Reading JSON from outside: bounded in depth, with no key given twice, and errors that say where."""

import json
import re

from secrelay_core.model import limits
from secrelay_core.support.errors import InputError, quoted

_MOST_CONTAINERS = 100_000  # each takes twenty times the memory of its text

# The closing quote is optional so that an unfinished string is scanned once, not once for each quote in it.
_STRING = r'"[^"\\]*+(?:\\.[^"\\]*+)*+"?'
_UP_TO_BRACKET = re.compile(rf'(?:[^"\[\]{{}}]++|{_STRING})*+([\[\]{{}}]|\Z)', re.DOTALL)
_KEY_OR_BRACE = re.compile(rf"({_STRING})(\s*+:)?|[{{}}]", re.DOTALL)


class _RepeatedKeyError(Exception):
    pass


def parse_json(text: str, nesting: int = limits.NESTING) -> object:
    """Parse JSON, or raise :class:`InputError` with the line and column at fault."""
    _check_nesting(text, nesting)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except _RepeatedKeyError:
        key, position = _repeated_key(text)
        raise _error_at(text, position, f"the field {quoted(key)} is given twice.") from None
    except json.JSONDecodeError as error:
        raise _error_at(text, error.pos, f"this is not valid JSON: {_cause(text, error)}") from None
    except ValueError:
        raise InputError("a whole number in this JSON has thousands of digits.") from None


def _check_nesting(text: str, nesting: int) -> None:
    depth = 0
    for count, match in enumerate(_UP_TO_BRACKET.finditer(text)):
        depth += 1 if match[1] in ("[", "{") else -1
        if depth > nesting:
            raise _error_at(text, match.start(1), f"brackets nest more than {nesting} levels deep.")
        if count > 2 * _MOST_CONTAINERS:
            raise InputError(f"this JSON has more than {_MOST_CONTAINERS:,} lists and objects.")
        if depth <= 0:
            return  # the value has ended, and the parser refuses whatever follows


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        raise _RepeatedKeyError
    return fields


def _repeated_key(text: str) -> tuple[str, int]:
    """The first key that its object already has, and its position. The parser does not tell positions."""
    open_objects: list[set[str]] = []
    for match in _KEY_OR_BRACE.finditer(text):
        if match[0] == "{":
            open_objects.append(set())
        elif match[0] == "}":
            open_objects.pop()
        elif match[2]:
            key = json.loads(match[1])
            if key in open_objects[-1]:
                break
            open_objects[-1].add(key)
    return key, match.start()


def _cause(text: str, error: json.JSONDecodeError) -> str:
    """The cause of a syntax error in plain words, if it is a usual slip of typing."""
    before, rest = text[: error.pos].rstrip()[-1:], text[error.pos :].lstrip()
    if not rest:
        return "it ends too early." if before else "it is empty."
    if rest.startswith(("//", "/*", "#")):
        return "remove the comment."
    if rest.startswith(("'", "“", "”", "„", "‘")):
        return 'use straight double quotes (").'
    if re.match(r",\s*[\]}]" if before != "," else r"[\]}]", rest):
        return "remove the comma before the closing bracket."
    if before == "," and rest[0].isdigit():
        return "write numbers with a decimal point, not a comma."
    return f"{error.msg[0].lower()}{error.msg[1:].removesuffix(' at')} at {quoted(rest[:20])}."


def _error_at(text: str, position: int, problem: str) -> InputError:
    line, column = text.count("\n", 0, position) + 1, position - text.rfind("\n", 0, position)
    return InputError(f"line {line}, column {column}: {problem}")
