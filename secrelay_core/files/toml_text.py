"""Reading TOML that people typed: with bounded keys, and errors that name the usual slips."""

import re
import tomllib
from typing import Any

from secrelay_core.model import limits
from secrelay_core.support.errors import InputError

# A closing quote is optional so that an unfinished string is scanned once, not once for each quote in it.
_STRING_OR_COMMENT = re.compile(
    r'"""(?:[^"\\]|\\.|"(?!""))*+"{0,5}'
    r"|'''(?:[^']|'(?!''))*+'{0,5}"
    r'|"(?:[^"\\\n]|\\.)*+"?'
    r"|'[^'\n]*+'?"
    r"|#[^\n]*+",
    re.DOTALL,
)
_KEY = re.compile(r"[^=,\[\]{}\n]++")
# An escaped backslash, or the start of a LaTeX command that is also one of TOML's escapes.
_BACKSLASH = re.compile(r"\\\\|(\\(?:[bfrt][a-z]+|n(?:u|eq?|abla|ot)\b))")
_SINGLE_QUOTES = "To keep a backslash, put the text in single quotes ('…')."


def parse_toml(text: str) -> dict[str, Any]:
    """Parse TOML, or raise :class:`InputError` with the line at fault."""
    _check_keys(text)
    try:
        return tomllib.loads(text)
    except ValueError as error:
        raise InputError(f"this is not valid TOML: {error}.{_advice(text, str(error))}") from None


def lost_backslashes(text: str) -> list[str]:
    r"""A sentence for each word such as ``\theta`` in double quotes, where TOML reads its start as a tab."""
    words: dict[str, int] = {}
    for string in _STRING_OR_COMMENT.finditer(text):
        if string[0].startswith('"'):
            for found in _BACKSLASH.finditer(text, *string.span()):
                if found[1]:
                    words.setdefault(found[1][:20], found.start())
    return [
        f"line {_line_at(text, position)}: the backslash in {word} is read as an escape, so only "
        f"'{word[2:]}' is shown. {_SINGLE_QUOTES}"
        for word, position in list(words.items())[:5]
    ]


def _line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def _check_keys(text: str) -> None:
    """The parser's memory grows with the square of the number of parts in a dotted key."""
    bare = _STRING_OR_COMMENT.sub(lambda found: "\n" * found[0].count("\n"), text)
    for key in _KEY.finditer(bare):
        if key[0].count(".") >= limits.NESTING:
            line = _line_at(bare, key.start())
            raise InputError(f"line {line}: a dotted name may have up to {limits.NESTING} parts.")


def _advice(text: str, error: str) -> str:
    """The remedy for the slip at the place that the parser's ``error`` names, if it is a usual one."""
    if not (place := re.search(r"at line (\d+), column (\d+)", error)):
        return ""
    line = text.split("\n")[int(place[1]) - 1]
    before, rest = line[: int(place[2]) - 1], line[int(place[2]) - 1 :]
    if rest.startswith(tuple("“”„‘’«»")) or (not rest and line.rstrip(" ,]").endswith(("“", "”"))):
        return ' Replace the curly quotes with straight ones (").'
    if "\\" in before[-10:]:
        return f" {_SINGLE_QUOTES}"
    if rest.startswith(("−", "–")):
        return " Write the minus sign as a hyphen (-)."
    if rest[:1].isspace() and not rest[:1].isascii():
        return " Replace the no-break space there with a plain one."
    if re.search(r"=\s*[+-]?\d+,\s?\d", line) and re.search(r"\d$|\d,\s?\d+$", before.rstrip()):
        return " Write numbers with a decimal point, and with no commas."
    return ""
