"""From a file's bytes to the matrices in it. The format is told by the content, and not by the name."""

import dataclasses
import functools
from collections.abc import Callable
from pathlib import PurePath
from typing import NamedTuple

from secrelay_core.files import other_formats
from secrelay_core.files.archives import ZIP_START, unzipped
from secrelay_core.files.decoding import check_file_size, decode
from secrelay_core.files.gains.arrays import array_contents
from secrelay_core.files.gains.long_table import likeness, long_table_candidates
from secrelay_core.files.gains.matrix import Candidate, Contents, Matrix, UnitHint
from secrelay_core.files.gains.names import DBM, UNSTATED, link_and_unit, unit_in_name
from secrelay_core.files.gains.questions import Answers
from secrelay_core.files.gains.wide_table import wide_table_candidates
from secrelay_core.files.matlab_arrays import is_mat_file, mat_variables
from secrelay_core.files.numpy_arrays import NPY_START, npy_variable, npz_variables
from secrelay_core.files.table_rows import find_table
from secrelay_core.files.workbooks import is_workbook, sheet_texts
from secrelay_core.model import limits
from secrelay_core.model.gains import MOST_GAINS
from secrelay_core.model.labels import listed
from secrelay_core.support.errors import InputError, quoted
from secrelay_core.support.notices import collecting_notices

_MOST_GUESSES = 5


class Source(NamedTuple):
    """A file, with the link that it is for and the variable or sheet to read, if the user named them."""

    name: str
    data: bytes
    link: str | None = None
    part: str | None = None


def contents_of(source: Source, most_bytes: int) -> Contents:
    """All that a file holds. ``most_bytes`` limits what a compressed file unpacks to."""
    found, others = _all_contents(source, most_bytes)
    if (unit := unit_in_name(PurePath(source.name).stem)) not in (UNSTATED, "power"):
        hint = UnitHint(
            "db" if unit == DBM else unit, "The file's name suggests another unit than power gains."
        )
        found = [
            dataclasses.replace(one, load=functools.partial(_with_hint, one.load, hint)) for one in found
        ]
    if source.part is None:
        return Contents(found, others)
    # The name of a struct stands for all of its fields.
    named = [one for one in found if f"{one.part}.".startswith(f"{source.part}.")]
    if not named:
        raise _no_such_part(source.part, [one.part for one in found])
    parts = {one.part for one in named}
    return Contents(
        named, {one.part: one.description for one in found if one.part not in parts} | dict(others)
    )


def _no_such_part(part: str, parts: list[str]) -> InputError:
    held = (
        f"It has {listed(tuple(map(quoted, dict.fromkeys(parts))))}."
        if any(parts)
        else "It has no such parts."
    )
    return InputError(f"the file has no matrix or sheet named {quoted(part)}. {held}")


def _all_contents(source: Source, most_bytes: int) -> Contents:
    name, data = source.name, source.data
    other_formats.refuse_other_formats(name, data)
    check_file_size(data)
    if data.startswith(NPY_START):
        return array_contents({"": npy_variable(data)}, "first")
    if is_mat_file(data):
        return array_contents(mat_variables(data, most_bytes), "last")
    if data.startswith(ZIP_START):
        members = unzipped(data, most_bytes)
        if is_workbook(members):
            return _workbook_contents(sheet_texts(members, most_bytes, source.part), source.part)
        if variables := npz_variables(members):
            found, others = array_contents(variables, "first")
            unread = {name: quoted(name) for name in members if not name.endswith((".npy", "/"))}
            return Contents(found, {**others, **unread})
        other_formats.refuse_other_archive(members)
    try:
        text = decode(data)
    except InputError:
        other_formats.refuse_binary_by_name(name, data)
        raise
    return Contents(_table_candidates(text), {})


def _table_candidates(text: str) -> list[Candidate]:
    if text.count("\n") > 3 * MOST_GAINS:
        largest = f"{limits.RELAYS.high} relays × {limits.CHANNELS.high:,} channels"
        raise InputError(f"the table has far more rows than the largest one, of {largest}.")
    if text.lstrip().startswith(("{", "[[")) and text.rstrip().endswith(("}", "]")):
        raise InputError("no header row was found: this is JSON. Gains in JSON belong in a scenario file.")
    table = find_table(text, likeness)
    with collecting_notices() as guesses:  # they are told only if the table is chosen
        found = long_table_candidates(table) if table else wide_table_candidates(text)
    return [dataclasses.replace(one, guesses=tuple(guesses[:_MOST_GUESSES])) for one in found]


def _workbook_contents(sheets: dict[str, str | None], wanted: str | None) -> Contents:
    """A workbook's sheets. One that holds notes is left out, but a faulty table of gains is refused."""
    if wanted is not None and wanted not in sheets:
        raise _no_such_part(wanted, list(sheets))
    found: list[Candidate] = []
    others: dict[str, str] = {}
    faults: list[tuple[int, InputError]] = []  # with the number of cells in the sheet
    for title, text in sheets.items():
        if text is not None and not text.strip():
            continue
        others[title] = f"the {'hidden ' * (text is None)}sheet {quoted(title)}"
        if text is None or wanted not in (None, title):
            continue
        link, unit = link_and_unit(title)
        try:
            candidates = _table_candidates(text)
        except InputError as error:
            faults.append((text.count("\t"), InputError(f"sheet {quoted(title)}: {error}")))
            if link or ((table := find_table(text, likeness)) and "link" in table.names):
                raise faults[-1][1] from None
            continue
        del others[title]
        for one in candidates:
            load = functools.partial(_with_unit, one.load, unit)
            found.append(dataclasses.replace(one, part=title, link=one.link or link, load=load))
    if not found and faults:
        raise max(faults, key=lambda fault: fault[0])[1]
    if not found:
        unread = f" Left out: {listed(tuple(others.values()))}." if others else ""
        raise InputError(f"the workbook is empty.{unread}")
    return Contents(found, others)


def _with_unit(load: Callable[[str, Answers], Matrix], unit: str, link: str, answers: Answers) -> Matrix:
    """Load a sheet's matrix, with the ``unit`` in the sheet's name unless the table states its own."""
    matrix = load(link, answers)
    if unit == "path-loss-db" and matrix.unit == "db":  # "dB" alone does not say which way the numbers count
        return dataclasses.replace(matrix, unit=unit)
    if unit and matrix.unit not in (UNSTATED, unit) and (unit, matrix.unit) != ("db", "path-loss-db"):
        answers.remark(
            f"The sheet of {link} has one unit in its name and another in its table, which was used."
        )
    return dataclasses.replace(matrix, unit=matrix.unit or unit)


def _with_hint(load: Callable[[str, Answers], Matrix], hint: UnitHint, link: str, answers: Answers) -> Matrix:
    """Load a matrix, with a ``hint`` at its unit unless it has a reasoned one of its own."""
    matrix = load(link, answers)
    return matrix if matrix.hint and matrix.hint.reason else dataclasses.replace(matrix, hint=hint)
