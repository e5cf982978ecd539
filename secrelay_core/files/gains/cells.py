"""The cells of a gains table: links, labels and numbers."""

import functools
import math
import re

from secrelay_core.files.csv_text import without_apostrophe
from secrelay_core.files.gains.matrix import UnitHint
from secrelay_core.files.gains.names import UNSTATED, link_and_unit
from secrelay_core.files.table_numbers import NumberReader
from secrelay_core.model import limits
from secrelay_core.model.alignment import LINKS
from secrelay_core.model.labels import to_label
from secrelay_core.support.errors import InputError, quoted
from secrelay_core.support.validation import to_choice


@functools.lru_cache(maxsize=16)
def read_link(cell: str) -> str:
    """The link that a cell names."""
    link, unit = link_and_unit(cell)
    return link if link and not unit else to_choice(cell, LINKS, "link")


@functools.lru_cache(maxsize=2 * int(limits.CHANNELS.high))
def read_label(cell: str, column: str) -> str:
    """The label in a cell. A whole number is the same label however it is written."""
    if not cell:
        raise InputError("is empty.", column)
    number = label_number(cell)
    try:
        return to_label(number if number.is_integer() and abs(number) < 2**53 else without_apostrophe(cell))
    except InputError as error:
        raise InputError(error.message, column) from None


def label_number(label: str) -> float:
    """The number that a label spells, or NaN."""
    text = label.removeprefix("'").replace("−", "-").replace(",", ".")
    return (
        float(text) if re.fullmatch(r"[+-]?(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]\d+|[eE]0+)?", text) else math.nan
    )


def read_value(cell: str, row: int, unit: str, numbers: NumberReader) -> tuple[complex, str]:
    """A cell's number and its unit, which is the column's unless the cell ends in dB."""
    written = cell
    if cell[-2:].lower() == "db" and unit in (UNSTATED, "db", "path-loss-db"):
        written, unit = cell[:-2].rstrip(), unit or "db"
    if (value := numbers.read(written, row)) is None:
        if not cell:
            raise InputError("is empty. For a null channel write 0, or -inf in decibels.", "the gain")
        raise InputError(f"must be a number, not {quoted(cell)}.", "gain")
    return value, unit


def hint_in_notes(notes: str) -> UnitHint | None:
    """What the text above a table suggests about its unit."""
    if not re.search(r"(?:\bin |[(\[_]|units?\W{1,3})db\b", notes, re.IGNORECASE):
        return None
    unit = "path-loss-db" if "loss" in notes.lower() else "db"
    return UnitHint(unit, "The text above the table mentions decibels.")
