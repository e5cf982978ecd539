"""Tables that are matrices: bare numbers, or numbers with labels above them and to their left."""

from collections.abc import Iterator

from secrelay_core.files.gains.cells import hint_in_notes, read_label, read_link, read_value
from secrelay_core.files.gains.entries import Entries, Entry, Layout
from secrelay_core.files.gains.matrix import Candidate
from secrelay_core.files.gains.names import UNSTATED, link_and_unit, unit_in
from secrelay_core.files.gains.wide_layout import NO_TABLE, find_separator, label_columns, sections
from secrelay_core.files.table_numbers import NumberReader
from secrelay_core.files.table_rows import Row
from secrelay_core.model.labels import plain_name
from secrelay_core.support.errors import InputError, quoted
from secrelay_core.support.notices import notify


def wide_table_candidates(text: str) -> list[Candidate]:
    """The matrix in a text, or one for each link if it has a column of links."""
    separator = find_separator(text)
    notes, header, body = sections(text, separator)
    columns = label_columns(header, body)
    values_at = [at for at in range(max(len(cells) for _, cells in body)) if at not in columns.values()]
    if header is None and "link" in columns:
        raise InputError(NO_TABLE)
    labels = _column_labels(header, body, values_at)
    corner = header[1][columns["index"]] if header and "index" in columns else ""
    unit = (corner and unit_in(corner)) or _common_unit(labels if header else [])
    numbers = NumberReader(separator)
    key = next((columns[role] for role in ("relay", "channel", "index") if role in columns), None)

    body = [row for row in body if not any(map(_is_summary, row[1][: 1 + max(columns.values(), default=-1)]))]
    summaries = set(filter(_is_summary, labels))

    def entries() -> Iterator[Entry]:
        widths: dict[str, tuple[int, int]] = {}
        for position, (row, cells) in enumerate(body, start=1):
            named = {role: cells[at] for role, at in columns.items() if at < len(cells)}
            try:
                link = read_link(named.get("link", "")) if "link" in columns else ""
                if link == "alice_eve" and "channel" not in columns:
                    own = ""
                else:
                    own = (
                        str(position)
                        if key is None
                        else read_label("".join(cells[key : key + 1]), "the label")
                    )
                filled = [at for at in values_at if at < len(cells)]
                while filled and not cells[filled[-1]]:
                    filled.pop()
                first_row, width = widths.setdefault(link, (row, len(filled)))
                if len(filled) != width or not filled:
                    raise InputError(f"has {len(filled):,} numbers, but row {first_row} has {width:,}.", "it")
                row_unit = unit_in(named.get("unit", "")) or unit
                for at, label in zip(filled, labels, strict=False):
                    if label in summaries:
                        continue
                    relay, channel = (label, own) if "channel" in columns else (own, label)
                    value = read_value(cells[at], row, row_unit, numbers)
                    yield Entry(row, link, relay, channel, named.get("snapshot", ""), *value)
            except InputError as error:
                raise InputError(f"row {row}: {error.field} {error.message}") from None
        numbers.confirm()

    oriented = "relay" in columns or "channel" in columns
    layout = Layout(hint_in_notes(notes), False, oriented, key is not None, header is not None)
    return Entries(entries()).candidates(layout)


def _is_summary(label: str) -> bool:
    """Whether a row or a column sums up the others. A notice says that it is left out."""
    is_summary = plain_name(label) in ("total", "grand_total", "sum", "mean", "average", "avg", "median")
    if is_summary:
        notify(f"The row or column {quoted(label)} was left out.")
    return is_summary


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
    seen: set[str] = set()
    for label in labels:
        if label in seen:
            raise InputError(f"row {row}: the header has the column {quoted(label)} twice.")
        seen.add(label)
    return labels


def _common_unit(labels: list[str]) -> str:
    """Decibels if every column says so, as "ch 1 (dB)" does."""
    if len(labels) == 1:
        return link_and_unit(labels[0])[1]
    if not labels or not all(plain_name(label).endswith("_db") for label in labels):
        return UNSTATED
    return "path-loss-db" if "loss" in labels[0].lower() else "db"
