"""The cells of a gains table: links, labels and numbers."""

import functools
import math
import re
import unicodedata

from secrelay_core.files.csv_text import without_apostrophe
from secrelay_core.files.gains.matrix import UnitHint
from secrelay_core.files.gains.names import DBM, RECEIVED_POWER, UNSTATED, link_and_unit, unit_in
from secrelay_core.files.table_numbers import NumberReader
from secrelay_core.files.workbooks import UNCALCULATED
from secrelay_core.model import limits
from secrelay_core.model.alignment import LINKS
from secrelay_core.model.labels import plain_name, to_label
from secrelay_core.support.errors import InputError, quoted
from secrelay_core.support.notices import notify
from secrelay_core.support.validation import to_choice

_UNCALCULATED = "is a formula with no saved value. Open the workbook in a spreadsheet program, and save it."
# Words in a title or a comment, the unit that they suggest, and what they are called in the notice.
_UNITS_IN_NOTES = (
    (r"(?<![a-z])dbm\b", "db", f"dBm. {RECEIVED_POWER}"),
    (
        r"(?s)^(?=.*(?:loss|attenuation)).*(?<![a-z])(?:db\b|decibel)|path.?loss(?!.?exp)",
        "path-loss-db",
        "losses in decibels.",
    ),
    (r"(?<![a-z\d])(?<!\d )(?:db\b|decibel)", "db", "decibels."),
    (r"amplitude|magnitude", "amplitude", "amplitudes."),
)


@functools.lru_cache(maxsize=16)
def read_link(cell: str) -> str:
    """The link that a cell names."""
    if not cell:
        raise InputError("is empty. Give every row its link, also where that repeats the row above.", "link")
    link, unit = link_and_unit(cell)
    return link if link and not unit else to_choice(cell, LINKS, "link")


@functools.lru_cache(maxsize=2 * int(limits.CHANNELS.high))
def read_label(cell: str, column: str) -> str:
    """The label in a cell. A whole number or an accent is the same however it is written."""
    if cell in ("", UNCALCULATED):
        raise InputError(_UNCALCULATED if cell else "is empty.", column)
    cell = unicodedata.normalize("NFC", cell)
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
        if cell == UNCALCULATED:
            raise InputError(_UNCALCULATED, "the gain")
        if cell.lower().endswith(DBM):
            raise InputError(f"is in dBm. {RECEIVED_POWER}", "the gain")
        raise InputError(f"must be a number, not {quoted(cell)}.", "gain")
    return value, unit


def with_unit_cell(column_unit: str, cell: str) -> str:
    """The unit that a column's name and a cell for its unit give together."""
    if (unit := unit_in(cell)) is None:
        if plain_name(cell) == DBM and not column_unit:
            raise InputError(f"is dBm. {RECEIVED_POWER}", "the unit")
        if any(map(str.isalpha, cell)):
            notify(f"The unit {quoted(cell)} is not known, and was ignored. For decibels write dB.")
        return column_unit
    if column_unit in ("db", "path-loss-db") or (column_unit == "amplitude" and unit == "power"):
        if unit not in (column_unit, "db") and column_unit != "amplitude":
            notify(f"The unit {quoted(cell)} was ignored, because the column's name says decibels.")
        return column_unit
    return unit


def hint_in_notes(notes: str) -> UnitHint | None:
    """What a table's title or comments suggest about its unit."""
    for words, unit, name in _UNITS_IN_NOTES:
        if re.search(words, notes.lower()):
            return UnitHint(unit, f"The text beside the table mentions {name}")
    return None
