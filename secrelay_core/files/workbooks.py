"""Excel's ``.xlsx`` workbooks. Each sheet becomes tab-separated text, and is then read as any table is."""

import csv
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from typing import Any

from secrelay_core.files.archives import refusing_damage
from secrelay_core.support.errors import InputError

#: Stands in a sheet's text for a formula whose value the file lacks, as when a script wrote it.
UNCALCULATED = "#UNCALCULATED!"

_ROW_END = re.compile(rb"</(?:\w+:)?(?:row|si)>")
_LONGEST_ROW = 2**20  # bytes of XML; the parser holds a whole row, at many times that size
# "Strict Open XML" differs from the usual format in these names, as far as the cells' values go.
_USUAL_NAMESPACES = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/": b"http://schemas.openxmlformats.org/spreadsheetml/2006/",
    b"http://purl.oclc.org/ooxml/officeDocument/": b"http://schemas.openxmlformats.org/officeDocument/2006/",
}
# openpyxl's streaming reader reports neither merged cells nor formulas, so these are found in the XML.
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_FORMULA = re.compile(
    rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,7})"([^<>]*+)>\s*+<(?:\w+:)?f\b[^<>]*+>(?:[^<]*+</(?:\w+:)?f>)?'
    rb"\s*+(?:<(?:\w+:)?v>([^<]*+))?"
)
_DECIBEL_FORMAT = re.compile(r'"\s*dBm?"|\\d\\B(?:\\m)?')


def is_workbook(members: dict[str, bytes]) -> bool:
    """Whether an archive's members are those of a workbook."""
    return any(re.fullmatch(r"xl/workbook\d*\.xml", name) for name in members)


def sheet_texts(members: dict[str, bytes], most_bytes: int, wanted: str | None) -> dict[str, str | None]:
    """Each sheet's text by its name. It is None for a hidden sheet, unless that is the ``wanted`` one.

    A formula gives its saved value, and cells that are merged down a column each give the value they show.
    """
    from openpyxl.reader.excel import ExcelReader  # slow to load; its defusedxml refuses XML entities

    # openpyxl warns about styles and extensions that have no bearing on the values.
    with refusing_damage("workbook"), warnings.catch_warnings(action="ignore", category=UserWarning):
        reader = ExcelReader(_repacked(members), read_only=True, data_only=True, keep_links=False)
        reader.read()
        xml = {sheet.name: members.get(link.target, b"") for sheet, link in reader.parser.find_sheets()}
        is_stale = b'fullCalcOnLoad="1"' in members.get("xl/workbook.xml", b"")
        texts: dict[str, str | None] = {}
        sheet: Any
        for sheet in reader.wb.worksheets:
            texts[sheet.title] = None
            if sheet.sheet_state == "visible" or sheet.title == wanted:
                sheet.reset_dimensions()  # the stated ones may be wrong, and would cut or pad the rows
                rows = _rows_as_shown(sheet.iter_rows(), xml[sheet.title], is_stale)
                texts[sheet.title] = text = _as_text(rows, most_bytes)
                most_bytes -= len(text)
        return texts


def _repacked(members: dict[str, bytes]) -> io.BytesIO:
    """The archive without compression, and without large parts that are not rows, such as pictures."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in members.items():
            ends = itertools.chain([0], (match.end() for match in _ROW_END.finditer(content)), [len(content)])
            if all(end - start <= _LONGEST_ROW for start, end in itertools.pairwise(ends)):
                for strict, usual in _USUAL_NAMESPACES.items():
                    content = content.replace(strict, usual)
                archive.writestr(name, content)
            elif name.startswith("xl/worksheets/"):
                raise InputError("a sheet has a row far longer than any table of gains.")
    return packed


def _column_index(letters: bytes) -> int:
    from openpyxl.utils import column_index_from_string

    return column_index_from_string(letters.decode()) - 1


def _uncalculated(xml: bytes, is_stale: bool) -> dict[int, list[int]]:
    """The columns of the formulas that have no value, by row.

    Some writers save 0 for every formula, and mark the workbook as one to calculate on opening.
    """
    are_placeholders = is_stale and all(found[4] in (None, b"", b"0") for found in _FORMULA.finditer(xml))
    columns: dict[int, list[int]] = {}
    for found in _FORMULA.finditer(xml):
        letters, row, attributes, value = found.groups()
        if (not value or are_placeholders) and b't="str"' not in attributes:
            columns.setdefault(int(row), []).append(_column_index(letters))
    return columns


def _rows_as_shown(rows: Iterable[Iterable[Any]], xml: bytes, is_stale: bool) -> Iterator[list[str]]:
    uncalculated = _uncalculated(xml, is_stale)
    merges: dict[int, dict[int, int]] = {}  # by their first row and their column: their last row
    for found in _MERGED.finditer(xml):
        merges.setdefault(int(found[2]), {})[_column_index(found[1])] = int(found[3])
    repeated: dict[int, tuple[int, str]] = {}  # by column: the last row of a merge, and its text
    for number, row in enumerate(rows, start=1):
        cells = [_cell_text(cell) for cell in row]
        repeated = {at: merge for at, merge in repeated.items() if merge[0] >= number}
        filled = {at: text for at, (_, text) in repeated.items() if any(cells)}
        for at, text in (filled | dict.fromkeys(uncalculated.get(number, ()), UNCALCULATED)).items():
            cells += [""] * (at + 1 - len(cells))
            cells[at] = text
        repeated |= {at: (last, cells[at]) for at, last in merges.get(number, {}).items() if at < len(cells)}
        yield cells


def _cell_text(cell: Any) -> str:
    """A cell on one line, with the decibels that its format shows after a number. Long notes are cut."""
    if cell.value is None:
        return ""
    unit = _DECIBEL_FORMAT.search(cell.number_format) if cell.data_type == "n" else None
    suffix = " " + re.sub(r"\W", "", unit[0]) if unit else ""
    return " ".join(str(cell.value)[:1000].split()) + suffix


def _as_text(rows: Iterable[list[str]], most_characters: int) -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    for row in rows:
        # Empty cells and shared strings take little room in the file, so the text has a limit of its own.
        writer.writerow(row)
        if text.tell() > most_characters:
            raise InputError("the workbook has far more cells than the largest table of gains.")
    return text.getvalue()
