"""Words for a report, and making users' own words safe in both of its formats."""

import re
import unicodedata
from collections.abc import Sequence

# Control characters, what XML cannot hold, and the marks that would turn the following text around.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufffe\uffff]")
_LISTED = 4


def printable(text: str) -> str:
    """Text on one line. A quoted name that reads from the right leaves the sentence around it in order."""
    text = _UNPRINTABLE.sub(" ", text)
    if any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in text):
        return text.replace("”", "”\N{LEFT-TO-RIGHT MARK}")
    return text


def shortened(text: str, most: int) -> str:
    """At most so many characters."""
    return text if len(text) <= most else f"{text[: most - 1].rstrip()}…"


def counted(count: int, noun: str) -> str:
    """A number and its noun, as in "3 relays"."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


def listed(names: Sequence[str], last: str = "and") -> str:
    """Names in a sentence. A long list ends with how many more there are.

    >>> listed("abc", "or"), listed("abcdef")
    ('a, b or c', 'a, b, c and 3 more')
    """
    shown = [*names[: _LISTED - 1], f"{len(names) - _LISTED + 1} more"] if len(names) > _LISTED else names
    return f" {last} ".join(filter(None, (", ".join(shown[:-1]), shown[-1])))
