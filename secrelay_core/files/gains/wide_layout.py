"""Telling the parts of a matrix in text apart: notes, the header, columns of labels and the numbers."""

import itertools
import math
import re

from secrelay_core.files.gains import names as known
from secrelay_core.files.gains.cells import label_number
from secrelay_core.files.gains.long_table import EXPECTED
from secrelay_core.files.gains.names import link_and_unit, unit_in
from secrelay_core.files.table_numbers import NumberReader
from secrelay_core.files.table_rows import SPACES, Row, rows_of, separators_for, split
from secrelay_core.model.gains import MOST_GAINS
from secrelay_core.model.label_meanings import are_complex_parts
from secrelay_core.model.labels import CHANNEL_COLUMNS, RELAY_COLUMNS, listed, plain_name
from secrelay_core.support.errors import InputError, quoted
from secrelay_core.support.notices import notify

NO_TABLE = f"no header row was found. {EXPECTED} A matrix of numbers is read too."
_ROLES = {
    **dict.fromkeys(("", "unnamed_0", "index", "id", "name", "label", "row"), "index"),
    **dict.fromkeys(known.SNAPSHOT_COLUMNS, "snapshot"),
    **dict.fromkeys(known.UNIT_COLUMNS, "unit"),
    **dict.fromkeys(RELAY_COLUMNS, "relay"),
    **dict.fromkeys(CHANNEL_COLUMNS, "channel"),
    "link": "link",
}


def _is_number(cell: str) -> bool:
    return NumberReader(",").read(re.sub(r"(?i) ?db$", "", cell), 0) is not None


def find_separator(text: str) -> str:
    """The separator that turns the last lines into the most numbers and the fewest other cells."""
    lines = [line[:2000] for line in text.rstrip().rsplit("\n", 20)[-20:] if re.search(r"\d", line)]
    lines = [line for line in lines if not line.startswith(("#", "%"))]

    def score(separator: str) -> int:
        rows = ([_is_number(cell.strip()) for cell in split(line, separator) if cell] for line in lines)
        return sum(max(0, 3 * sum(row) - len(row)) ** 2 // len(row) for row in rows if row)

    # Of equals the semicolon is best, because a comma beside it is a decimal one.
    used = [found for found in separators_for(text) if any(found in line for line in lines)]
    if strong := [found for found in used if found not in (",", SPACES) and score(found)]:
        best = max(strong, key=score)
        if 3 * score(best) >= max(score(","), score(SPACES)):
            return best
    return max((",", SPACES), key=score)


def _grid(text: str, separator: str) -> list[Row]:
    """The rows without comments and without the empty cells at their ends."""
    rows, cell_count = [], 0
    for row, cells in rows_of(text, separator):
        cell_count += len(cells) + 8  # a row takes as much memory as several cells
        if cell_count > 3 * MOST_GAINS:
            raise InputError("the table has far more cells than the largest one.")
        while not cells[-1]:
            cells.pop()
        rows.append((row, cells))
    return rows


def sections(text: str, separator: str) -> tuple[str, Row | None, list[Row]]:
    """The text above the table, its header if it has one, and its rows of numbers."""
    rows = _grid(text, separator)
    remarks = [row for row in rows if re.match(r"(?i)%|#(?!n/a$|[\w/]+[!?]$)|sep=", row[1][0])]
    skipped = {number for number, _ in remarks}
    rows = [row for row in rows if row[0] not in skipped]
    start = next(
        (at for at, (_, cells) in enumerate(rows) if _is_numeric_row(cells, rows[at + 1 : at + 2])), None
    )
    if start is None:
        for row, cells in rows[-1:]:
            if sum(map(_is_number, cells[:50])) > 1 and not _is_number(cells[-1]):
                problem = f"row {row} ends in {quoted(cells[-1])}. Remove any column of notes from a matrix."
                raise InputError(f"{NO_TABLE} But {problem}")
        raise InputError(NO_TABLE)
    # A table need not start in the sheet's first column.
    margin = min(next(at for at, cell in enumerate(cells) if cell) for _, cells in rows[start:])
    above, body = rows[:start], [(number, cells[margin:]) for number, cells in rows[start:]]
    header = None
    if above and _fits_as_header(above[-1][1][margin:], body[0][1]):
        number, cells = above.pop()
        header = number, cells[margin:]
    elif len(body) > 1 and _is_numbered_header(body, separator):
        header = body.pop(0)
    elif remarks and not above:
        header = _header_in_comment(remarks, body[0], separator)
    if header:
        body = [row for row in body if row[1] != header[1] or all(map(_is_number, row[1]))]
        if not body:
            raise InputError("the table has a header but no rows.")
        if len(header[1]) == len(body[0][1]) - 1 and (separator == SPACES or not _is_number(body[0][1][0])):
            header = header[0], ["", *header[1]]  # pandas and R leave the corner out
    return "\n".join(" ".join(cells) for _, cells in remarks + above), header, body


def _header_in_comment(remarks: list[Row], first_row: Row, separator: str) -> Row | None:
    """The header that NumPy's ``savetxt`` writes as a comment. Other comments are not headers."""
    number, cells = max((row for row in remarks if row[0] < first_row[0]), default=(0, [""]))
    names = list(filter(None, [cells[0].lstrip("#% "), *cells[1:]]))
    if len(names) != len(first_row[1]) or len(names) < 2:
        return None
    has_role = plain_name(names[0]) in (*RELAY_COLUMNS, *CHANNEL_COLUMNS) and not _is_number(names[1])
    has_series = sum(bool(re.fullmatch(r"\D+\d+\D*", name)) for name in names) >= max(2, len(names) / 2)
    is_prose = separator == SPACES and not {"in", "of", "for", "at", "gains"}.isdisjoint(names)
    return (number, names) if (has_role or has_series or are_complex_parts(names)) and not is_prose else None


def _is_numeric_row(cells: list[str], following: list[Row]) -> bool:
    """Whether the numbers start here. A note such as "Date, 2026" is shorter than the row after it."""
    filled = [cell for cell in cells if cell]
    as_long_as_the_next = bool(following) and len(following[0][1]) == len(cells)
    if not _is_number(cells[-1]):
        return len(filled) > 1 and _is_number(filled[0]) and (as_long_as_the_next or _is_number(filled[1]))
    words = sum(not _is_number(cell) for cell in filled[:8])
    if not words or not following or plain_name(filled[0]) in _ROLES or link_and_unit(filled[0])[0]:
        return True
    return as_long_as_the_next or (len(filled) > 2 * words and len(filled) > 3)


def _fits_as_header(cells: list[str], first_row: list[str]) -> bool:
    if len(cells) == 1 and len(first_row) > 1:
        return False
    starts_with_role = bool(cells) and plain_name(cells[0]) in _ROLES and any(cells[:-1])
    return starts_with_role or len(cells) in (len(first_row), len(first_row) - 1)


def _is_numbered_header(rows: list[Row], separator: str) -> bool:
    """Whether a first row with numbers in it labels the columns."""
    first, second = rows[0][1], rows[1][1]
    if _is_corner(first[0]) or (first[0] and plain_name(first[0]) in _ROLES and first[0][0].isalpha()):
        return True
    if not _is_number(first[0]):
        if _is_number(second[0]):  # the first cell is either the corner, or a gain with a fault
            return _is_axis(first[1:]) and (not first[0] or first[0][0].isalpha())
        if not first[0] and second[0]:
            return True
        return _is_numbering(first[1:], rows[1:], "row", shortest=3)
    if len(first) == len(second) - 1 and separator == SPACES:
        return True
    return _is_numbering(first, rows[1:], "row")


def _is_corner(cell: str) -> bool:
    """Whether a cell describes the whole matrix, as "Gain (dB)" and "relay / channel" do."""
    return bool(unit_in(cell)) or len(re.findall("relay|chan|carrier", cell.lower())) > 1


def _is_axis(cells: list[str]) -> bool:
    """Whether the cells rise as the numbers or the frequencies of channels do."""
    numbers = list(map(label_number, cells))
    steps = [other - one for one, other in itertools.pairwise(numbers)]
    evenly = len(steps) > 1 and math.isclose(min(steps), max(steps), rel_tol=0.01)
    return all(step > 0 for step in steps) and (evenly or all(cell.lstrip("-").isdigit() for cell in cells))


def _is_numbering(cells: list[str], others: list[Row], line: str, shortest: int = 4) -> bool:
    """Whether the first row or column of bare numbers counts the others. A notice says what was decided."""
    if len(cells) < 2 or not all(re.fullmatch(r"-?\d{1,12}", cell) for cell in cells):
        return False
    numbers = list(map(int, cells))
    counts = numbers[0] in (0, 1) and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    if not counts and not (len(numbers) >= 8 and _is_axis(cells)):
        return False
    has_fractions = any(re.search(r"[.,e]", cell) for _, row in others for cell in row[1:])
    found = f"The first {line} holds {listed(tuple(cells))}"
    if len(numbers) >= 8 or (has_fractions and (numbers[0] == 0 or len(numbers) >= shortest)):
        notify(f"{found}, and was read as labels. If these are gains, write them with a decimal mark.")
        return True
    if has_fractions or len(numbers) >= 4:
        notify(f"{found}, and was read as gains. If these are labels, remove them.")
    return False


def label_columns(header: Row | None, body: list[Row]) -> dict[str, int]:
    """The positions of the columns that hold no gains, by their role: link, relay, snapshot and so on."""
    names = [_ROLES.get(plain_name(cell)) for cell in header[1]] if header else []
    columns = {
        role: at for at, role in reversed(list(enumerate(names))) if role and (role != "index" or not at)
    }
    first = [cells[0] for _, cells in body]
    if 0 in columns.values() and columns.get("index") != 0:
        return columns
    if "link" not in columns and any(link_and_unit(cell)[0] for cell in first[:1]):
        return {role: at for role, at in columns.items() if at} | {"link": 0}
    corner, *others = header[1] if header else [""]
    is_corner = others and (_is_corner(corner) or (not _is_number(corner) and all(map(_is_number, others))))
    if is_corner or not any(map(_is_number, first)) or (not columns and _is_numbering(first, body, "column")):
        columns["index"] = 0
    return columns
