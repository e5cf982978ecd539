"""Tables that are matrices: bare numbers, or numbers with labels above them and to their left."""

import dataclasses
from collections.abc import Iterator, Sequence

from secrelay_core.files.gains.account import numbers_among
from secrelay_core.files.gains.cells import hint_in_notes, read_label, read_link, read_value, with_unit_cell
from secrelay_core.files.gains.entries import Entries, Entry, Layout
from secrelay_core.files.gains.matrix import Candidate
from secrelay_core.files.gains.names import DBM, RECEIVED_POWER, UNSTATED, unit_in, unit_in_name
from secrelay_core.files.gains.wide_layout import NO_TABLE, find_separator, label_columns, sections
from secrelay_core.files.table_numbers import NumberReader
from secrelay_core.files.table_rows import Row
from secrelay_core.model.label_meanings import are_complex_parts, labels_of_other_things
from secrelay_core.model.labels import listed
from secrelay_core.support.errors import InputError, quoted


def wide_table_candidates(text: str) -> list[Candidate]:
    """The matrix in a text, or one for each link if it has a column of links."""
    separator = find_separator(text)
    notes, header, body = sections(text, separator)
    columns = label_columns(header, body)
    if header is None and "link" in columns:
        raise InputError(NO_TABLE)
    values_at = [at for at in range(max(len(cells) for _, cells in body)) if at not in columns.values()]
    labels = _column_labels(header, body, values_at)
    key = next((columns[role] for role in ("relay", "channel", "index") if role in columns), None)
    row_labels = {row: "".join(cells[key : key + 1]) for row, cells in body} if key is not None else {}

    other_columns = set(labels_of_other_things(labels))
    other_rows = _other_rows(body, columns, row_labels)
    body = [(row, cells) for row, cells in body if row not in other_rows]
    left_out = [f"the column {quoted(label)}" for label in labels if label in other_columns]
    left_out += [*(f"the row {quoted(label)}" for label in other_rows.values()), *numbers_among(notes)]

    corner = header[1][key] if header and key is not None else ""
    unit = (
        _unit_of_labels([label for label in labels if label not in other_columns], "column")
        or _unit_of_labels([row_labels[row] for row, _ in body if row_labels.get(row)], "row")
        or unit_in(corner)
        or _unit_of_labels([corner], "column")
    )
    numbers = NumberReader(separator)

    def entries() -> Iterator[Entry]:
        widths: dict[str, tuple[int, int]] = {}
        for position, (row, cells) in enumerate(body, start=1):
            named = {role: cells[at] for role, at in columns.items() if at < len(cells)}
            try:
                link = read_link(named.get("link", "")) if "link" in columns else ""
                if link == "alice_eve" and "channel" not in columns:
                    own = ""
                else:
                    own = str(position) if key is None else read_label(row_labels[row], "the label")
                filled = [
                    (at, label)
                    for at, label in zip(values_at, labels, strict=True)
                    if at < len(cells) and label not in other_columns
                ]
                while filled and not cells[filled[-1][0]]:
                    filled.pop()
                first_row, width = widths.setdefault(link, (row, len(filled)))
                if len(filled) != width or not filled:
                    raise InputError(f"has {len(filled):,} numbers, but row {first_row} has {width:,}.", "it")
                row_unit = with_unit_cell(unit, named.get("unit", ""))
                for at, label in filled:
                    relay, channel = (label, own) if "channel" in columns else (own, label)
                    value = read_value(cells[at], row, row_unit, numbers)
                    yield Entry(row, link, relay, channel, named.get("snapshot", ""), *value)
            except InputError as error:
                raise InputError(f"row {row}: {error.field} {error.message}") from None
        numbers.confirm()

    oriented = "relay" in columns or "channel" in columns
    layout = Layout(hint_in_notes(notes), False, oriented, key is not None, header is not None)
    return [
        dataclasses.replace(one, left_out=tuple(left_out)) for one in Entries(entries()).candidates(layout)
    ]


def _other_rows(body: list[Row], columns: dict[str, int], row_labels: dict[int, str]) -> dict[int, str]:
    """The rows that hold a summary or another quantity, by their numbers, with their labels."""
    # The row of Alice to Eve has no relay, so its label may well be "Eve".
    links = {row: "".join(cells[columns["link"] :][:1]) for row, cells in body if "link" in columns}
    summaries = {row: link for row, link in links.items() if link.lower() in ("total", "grand total", "mean")}
    labels = {row: label for row, label in row_labels.items() if "eve" not in links.get(row, "").lower()}
    others = set(labels_of_other_things(list(labels.values())))
    return {row: label for row, label in labels.items() if label in others} | summaries


def _column_labels(header: Row | None, body: list[Row], values_at: list[int]) -> list[str]:
    if header is None:
        return [str(number) for number in range(1, len(values_at) + 1)]
    row, cells = header
    if values_at and values_at[-1] >= len(cells):
        longer = next(number for number, own in body if len(own) > len(cells))
        raise InputError(f"row {longer}: it has more cells than the header in row {row} names.")
    try:
        labels = [read_label(cells[at], "the label of a column") for at in values_at]
    except InputError as error:
        raise InputError(f"row {row}: {error.field} {error.message}") from None
    _refuse_complex_parts(labels, "column")
    seen: set[str] = set()
    for label in labels:
        if label in seen:
            raise InputError(f"row {row}: the header has the column {quoted(label)} twice.")
        seen.add(label)
    return labels


def _refuse_complex_parts(labels: Sequence[str], line: str) -> None:
    if are_complex_parts(labels):
        raise InputError(
            f"the {line}s {listed(tuple(labels))} hold real and imaginary parts. Write each pair as one "
            "number, as in 1.9-2.59i, or use a table with the columns relay, channel, re and im."
        )


def _unit_of_labels(labels: Sequence[str], line: str) -> str:
    """The unit that all the labels of rows or of columns state, as ``snr_db_1`` and ``ch 2 (dB)`` do."""
    _refuse_complex_parts(labels, line)
    examples = {unit_in_name(label): label for label in reversed(labels)}
    if DBM in examples:
        raise InputError(f"the {line} {quoted(examples[DBM])} is in dBm. {RECEIVED_POWER}")
    if len(examples) > 1 and (in_decibels := examples.get("db") or examples.get("path-loss-db")):
        other = next(label for label in examples.values() if label != in_decibels)
        problem = f"the {line}s {quoted(in_decibels)} and {quoted(other)} do not state the same unit."
        raise InputError(f"{problem} Give all the gains one unit, and remove any {line} that holds none.")
    return next(iter(examples)) if len(examples) == 1 else UNSTATED
