"""Finding a table in text as spreadsheets and scripts save it: its separator, its header and its rows."""

import csv
import io
import itertools
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

from secrelay_core.model.labels import plain_name
from secrelay_core.support.errors import InputError, quoted

SPACES = "  "  # stands for any run of spaces and tabs
Row: TypeAlias = tuple[int, list[str]]  # a line number, and the line's trimmed cells

_SEPARATOR_LINE = re.compile(r'\s*"?sep=(.)', re.IGNORECASE)
_HEADER_SEARCH = 100_000  # characters
_LONGEST_LINE = 2**19  # room for a complex number with all its digits on every channel
# Between spaces, a cell is quoted text, a complex number such as 1 - 2i, or a word.
_SPACED_CELL = re.compile(r'"([^"]*+)"|(\S++(?: [+-] +[\d.][\d.e+-]*+[ij]\b)?)')
_UNIT_AFTER_SPACE = re.compile(r"(?<=\w)\s++(?=[(\[]|dB\b)", re.IGNORECASE)


class Table(NamedTuple):
    """A table found in text: its header, the ``rows`` below it, and any title or comments as ``notes``."""

    separator: str
    header_row: int
    names: list[str]
    rows: Iterator[Row]
    notes: str


def separators_for(text: str) -> list[str]:
    """The separators that a text may use, the likelier ones first."""
    declared = _SEPARATOR_LINE.match(text)
    return [*",;\t|", *([declared[1]] if declared and declared[1] != '"' else []), SPACES]


def find_table(text: str, likeness: Callable[[list[str]], int]) -> Table | None:
    """The table under the first line whose names have the highest ``likeness`` to a header, if any has."""
    top = text if len(text) <= _HEADER_SEARCH else text[:_HEADER_SEARCH].rpartition("\n")[0]
    lines, separators = top.split("\n"), separators_for(text)
    candidates = (
        (likeness(names), separator != SPACES, number, separator, names)
        for number, line in enumerate(lines, start=1)
        if len(re.findall(r"[^\W\d]{2,}", line)) >= 2 or "h" in line.lower()
        for separator in separators
        if separator in line or separator == SPACES
        if (names := _header(lines, number, separator))
    )
    best = max(candidates, key=lambda found: found[:2], default=None)
    if best is None or not best[0]:
        return None
    *_, number, separator, names = best
    rows = (row for row in rows_of(text, separator, number) if not _is_remark(row[1], names))
    comments = (line for line in lines[number:] if line.startswith("#"))
    return Table(separator, number, names, rows, "\n".join([*lines[: number - 1], *comments]))


def _header(lines: list[str], number: int, separator: str) -> list[str]:
    """A line's cells as names. Between spaces they may be a title's words, so the next row must fit."""
    if separator != SPACES:
        return [plain_name(cell) for cell in split(lines[number - 1], separator)]
    if len(names := split(_UNIT_AFTER_SPACE.sub("_", lines[number - 1].lstrip("#% ")), SPACES)) < 2:
        return []
    below = (split(line, SPACES) for line in lines[number : number + 20] if not line.startswith("#"))
    first_row = next((cells for cells in below if len(cells) > 1), [])
    surplus = len(first_row) - len(names)  # pandas and R leave their index unnamed, and Eve has no relay
    fits = 0 <= surplus <= 1 or (surplus == -1 and "alice_eve" in map(plain_name, first_row))
    has_number = any(re.match(r"-?\d", cell) for cell in first_row)
    return [""] * surplus + list(map(plain_name, names)) if fits and has_number else []


def split(line: str, separator: str) -> list[str]:
    """The cells of one line of moderate length."""
    if separator == SPACES:
        return [quoted or word for quoted, word in _SPACED_CELL.findall(line)]
    return next(csv.reader([line], delimiter=separator, skipinitialspace=separator != " "))


def _lines(text: str) -> Iterator[str]:
    for number, line in enumerate(io.StringIO(text), start=1):
        if len(line) > _LONGEST_LINE:
            raise InputError(
                f"row {number} is longer than {_LONGEST_LINE:,} characters, so this is no table."
            )
        yield line


def rows_of(text: str, separator: str, skipped: int = 0) -> Iterator[Row]:
    """The rows that are not empty, after some lines that are skipped."""
    lines = itertools.islice(_lines(text), skipped, None)
    if separator == SPACES:
        numbered = enumerate((split(line, SPACES) for line in lines), start=skipped + 1)
        yield from ((number, cells) for number, cells in numbered if any(cells))
        return
    # An empty line is added at the end: only a quote that is never closed can swallow it.
    reader = csv.reader(
        itertools.chain(lines, ["\n"]), delimiter=separator, skipinitialspace=separator != " "
    )
    number = next_number = skipped + 1
    try:
        for written in reader:
            number, next_number = next_number, skipped + reader.line_num + 1
            cells = [cell.strip() for cell in written]
            if any(cells):
                yield number, cells
    except csv.Error:
        raise InputError(f'row {next_number}: a quote (") opens and is never closed.') from None
    if written:
        raise InputError(f'row {number}: a quote (") opens and is never closed: {quoted(written[-1])}.')


def _is_remark(cells: list[str], names: list[str]) -> bool:
    """Whether a row is a comment, or the header again where two files were joined."""
    if cells[0].startswith("#") and not any(cell[:1].isdigit() for cell in cells[1:]):
        return True
    return not any(cell[:1].isdigit() for cell in cells) and list(map(plain_name, cells)) == names
