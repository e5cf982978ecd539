"""From a file's bytes to the matrices in it. The format is told by the content, and not by the name."""

import dataclasses
import functools
from collections.abc import Callable
from typing import NamedTuple

from secrelay_core.files import other_formats
from secrelay_core.files.archives import ZIP_START, unzipped
from secrelay_core.files.decoding import check_file_size, decode
from secrelay_core.files.gains.arrays import array_candidates
from secrelay_core.files.gains.long_table import likeness, long_table_candidates
from secrelay_core.files.gains.matrix import Candidate, Matrix
from secrelay_core.files.gains.names import link_and_unit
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


class Source(NamedTuple):
    """A file, with the link that it is for and the variable or sheet to read, if the user named them."""

    name: str
    data: bytes
    link: str | None = None
    part: str | None = None


def candidates_in(source: Source, most_bytes: int) -> list[Candidate]:
    """What a file holds that may be gains. ``most_bytes`` limits what a compressed file unpacks to."""
    found = _all_candidates(source, most_bytes)
    if source.part is None:
        return found
    # The name of a struct stands for all of its fields.
    named = [one for one in found if f"{one.part}.".startswith(f"{source.part}.")]
    if not named:
        raise _no_such_part(source.part, [one.part for one in found])
    return named


def _no_such_part(part: str, parts: list[str]) -> InputError:
    held = (
        f"It has {listed(tuple(map(quoted, dict.fromkeys(parts))))}."
        if any(parts)
        else "It has no such parts."
    )
    return InputError(f"the file has no matrix or sheet named {quoted(part)}. {held}")


def _all_candidates(source: Source, most_bytes: int) -> list[Candidate]:
    name, data = source.name, source.data
    other_formats.refuse_other_formats(name, data)
    check_file_size(data)
    if data.startswith(NPY_START):
        return array_candidates({"": npy_variable(data)}, "first")
    if is_mat_file(data):
        return array_candidates(mat_variables(data, most_bytes), "last")
    if data.startswith(ZIP_START):
        members = unzipped(data, most_bytes)
        if is_workbook(members):
            return _sheet_candidates(sheet_texts(members, most_bytes, source.part), source.part)
        if variables := npz_variables(members):
            return array_candidates(variables, "first")
        other_formats.refuse_other_archive(members)
    try:
        text = decode(data)
    except InputError:
        other_formats.refuse_binary_by_name(name, data)
        raise
    return _table_candidates(text)


def _table_candidates(text: str) -> list[Candidate]:
    if text.count("\n") > 3 * MOST_GAINS:
        largest = f"{limits.RELAYS.high} relays × {limits.CHANNELS.high:,} channels"
        raise InputError(f"the table has far more rows than the largest one, of {largest}.")
    if text.lstrip().startswith(("{", "[[")) and text.rstrip().endswith(("}", "]")):
        raise InputError("no header row was found: this is JSON. Gains in JSON belong in a scenario file.")
    table = find_table(text, likeness)
    return long_table_candidates(table) if table else wide_table_candidates(text)


def _sheet_candidates(sheets: dict[str, str], wanted: str | None) -> list[Candidate]:
    """The matrices of a workbook. A sheet of notes is passed over, but a faulty table of gains is not."""
    if wanted is not None and wanted not in sheets:
        raise _no_such_part(wanted, list(sheets))
    found: list[Candidate] = []
    faults: dict[str, InputError] = {}
    for title, text in sheets.items():
        if not text.strip() or wanted not in (None, title):
            continue
        link, unit = link_and_unit(title)
        try:
            candidates = _table_candidates(text)
        except InputError as error:
            faults[title] = InputError(f"sheet {quoted(title)}: {error}")
            if link or ((table := find_table(text, likeness)) and "link" in table.names):
                raise faults[title] from None
            continue
        for one in candidates:
            load = functools.partial(_with_unit, one.load, unit)
            found.append(dataclasses.replace(one, part=title, link=one.link or link, load=load))
    if not found:
        fullest = max(faults, key=lambda title: sheets[title].count("\t"), default="")
        raise faults.get(fullest, InputError("the workbook is empty."))
    return found


def _with_unit(load: Callable[[str, Answers], Matrix], unit: str, link: str, answers: Answers) -> Matrix:
    matrix = load(link, answers)
    return dataclasses.replace(matrix, unit=matrix.unit or unit)
