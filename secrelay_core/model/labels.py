"""The user's own names for relays and channels."""

import collections
import functools
import re
from typing import TypeAlias

import numpy as np

from secrelay_core.model import limits
from secrelay_core.support.errors import InputError, quoted
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import scalar, to_list

Labels: TypeAlias = tuple[str, ...]

# What tables call the column that holds the labels. Of several in one table, the first listed counts.
RELAY_COLUMNS = ("relay", "relays", "relay_id", "relay_name", "relay_index", "relay_number", "node")
CHANNEL_COLUMNS = (
    *("channel", "channels", "channel_index", "channel_number", "subchannel"),
    *("subcarrier", "subcarriers", "subcarrier_index", "sub_carrier", "carrier", "tone"),
    *(f"{name}{unit}" for name in ("frequency", "freq") for unit in ("", "_hz", "_khz", "_mhz", "_ghz")),
)


def plain_name(cell: str) -> str:
    """A name without its letter case and punctuation: ``Gain (dB)`` is ``gain_db``."""
    return "_".join(re.findall(r"[^\W_]+", cell.lower()))


@functools.lru_cache(maxsize=16)
def numbered(count: int) -> Labels:
    """The labels of relays or channels that have none of their own: "1", "2" and so on."""
    return tuple(map(str, range(1, count + 1)))


def to_label(value: object) -> str:
    """Read text or a number as a label. Line breaks and control characters become spaces.

    >>> to_label("Roof\\nnorth"), to_label(-26.0)
    ('Roof north', '-26')
    """
    value = scalar(value)
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, int | float) and abs(value) < 1e18:
        value = str(int(float(value))) if float(value).is_integer() else repr(float(value))
    if isinstance(value, str) and len(value) <= limits.LABEL_LENGTH:
        text = "".join(letter if letter.isprintable() else " " for letter in value)
        if label := " ".join(text.split()):
            return label
    raise InputError(f"must be a number or 1 to {limits.LABEL_LENGTH} characters, not {quoted(value)}.")


def to_labels(value: object, lengths: Range) -> Labels:
    """Read a list of labels, no two of them alike."""
    labels = tuple(map(to_label, to_list(value, lengths, f"a list of {lengths.span} labels")))
    if len(set(labels)) < len(labels):
        [(repeated, _)] = collections.Counter(labels).most_common(1)
        raise InputError(f"has {quoted(repeated)} twice.")
    return labels


def listed(labels: Labels) -> str:
    """A few labels for a message.

    >>> listed(numbered(2)), listed(numbered(64))
    ('1, 2', '1, 2, 3, …, 64')
    """
    return ", ".join(labels if len(labels) <= 6 else (*labels[:3], "…", labels[-1]))
