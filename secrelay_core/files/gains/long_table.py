"""Tables with a row for each relay and channel, and a header that names their columns."""

import dataclasses
import math
import re
from collections.abc import Iterator, Sequence

from secrelay_core.files.gains import names as known
from secrelay_core.files.gains.account import numbers_among
from secrelay_core.files.gains.cells import hint_in_notes, read_label, read_link, read_value, with_unit_cell
from secrelay_core.files.gains.entries import Entries, Entry, Layout
from secrelay_core.files.gains.matrix import Candidate, UnitHint
from secrelay_core.files.gains.names import RECEIVED_POWER, UNSTATED, link_and_unit, unit_in, unit_of
from secrelay_core.files.gains.units import power_gain
from secrelay_core.files.table_numbers import NumberReader
from secrelay_core.files.table_rows import SPACES, Table
from secrelay_core.model.labels import CHANNEL_COLUMNS, RELAY_COLUMNS, plain_name
from secrelay_core.support.errors import InputError, quoted

HEADER = ("link", "relay", "channel", "gain")
EXPECTED = f"A gains table has the columns {', '.join(HEADER)} (or gain_db)."

_STANDARD_NAMES = ("gain", "gain_linear", "gain_db", "gaindb", "gain_in_db")  # these hide all others
_ROUNDING = 0.015  # relative: a little more than rounding to 0.1 dB can change a gain
_PHASE = re.compile(r"(?:phase|angle|arg)(?:_h)?(?:_in)?(?:_deg|_degrees|_rad|_radians)?")


def likeness(names: list[str]) -> int:
    """A score for how much a line's names look like the header of such a table. A matrix's header has 0."""
    has_relay, has_channel = (_column(names, usual) is not None for usual in (RELAY_COLUMNS, CHANNEL_COLUMNS))
    keys = ("link" in names) + has_relay + has_channel
    has_gain = keys > 0 and bool(_gain_columns(names) or _link_columns(names))
    if not has_gain and not (has_relay and has_channel):
        return 0
    return 10 * (keys + has_gain) + sum(name in names for name in HEADER[:3])


def long_table_candidates(table: Table) -> list[Candidate]:
    """The links of a table. The first row that is wrong raises :class:`InputError`."""
    reader = _RowReader(table)
    found = Entries(reader.entries()).candidates(Layout(reader.hint))
    left_out = (*reader.columns_left_out(), *numbers_among(table.notes))
    return [dataclasses.replace(one, left_out=left_out) for one in found]


def _column(names: list[str], usual: Sequence[str]) -> int | None:
    return next((names.index(name) for name in usual if name in names), None)


def _gain_columns(names: list[str]) -> list[int]:
    """The columns that give the gain: one, or linear and then decibels, or real and then imaginary."""
    found = [at for at, name in enumerate(names) if name in _STANDARD_NAMES]
    found = found or [at for at, name in enumerate(names) if unit_of(name) is not None]
    best = min((known.preference(names[at]) for at in found), default=None)
    real, imaginary = _column(names, known.REAL_COLUMNS), _column(names, known.IMAGINARY_COLUMNS)
    if best != 0 and real is not None and imaginary is not None:
        return [real, imaginary]
    chosen = (at for at in found if known.preference(names[at]) == best)
    return sorted(chosen, key=lambda at: unit_of(names[at]) == "db")


def _link_columns(names: list[str]) -> dict[int, tuple[str, str]]:
    """The columns that are named after a link, with that link and their unit."""
    named = {at: link_and_unit(name) for at, name in enumerate(names)}
    return {} if "link" in names else {at: (link, unit) for at, (link, unit) in named.items() if link}


class _RowReader:
    """Finds the role of each column in the header, and turns each row into entries."""

    def __init__(self, table: Table) -> None:
        self._table, names = table, table.names
        self._numbers = NumberReader(table.separator)
        self._link, self._unit = _column(names, ["link"]), _column(names, known.UNIT_COLUMNS)
        self._relay, self._channel = _column(names, RELAY_COLUMNS), _column(names, CHANNEL_COLUMNS)
        self._snapshot = _column(names, known.SNAPSHOT_COLUMNS)
        self._by_link = _link_columns(names)
        self._gains = list(self._by_link) or _gain_columns(names)
        self._check_header()
        self._units = {
            at: self._by_link[at][1] if self._by_link else unit_of(names[at]) or UNSTATED
            for at in self._gains
        }
        self._is_complex = names[self._gains[0]] in known.REAL_COLUMNS
        self._width = max(index for index, name in enumerate(names, start=1) if name)
        read = {self._link, self._unit, self._relay, self._channel, self._snapshot, *self._gains}
        # A row number from pandas says nothing, and a phase does not change a power gain.
        read |= {0} if names[0] in ("", "unnamed_0") else set()
        read |= {at for at, name in enumerate(names) if _PHASE.fullmatch(name)}
        self._unread, self._unread_with_cells = set(range(self._width)) - read, set[int]()
        self.hint = hint_in_notes(table.notes)
        if any(map(_PHASE.fullmatch, names)):
            self.hint = UnitHint("amplitude", "A phase column suggests that the gains are amplitudes |h|.")
        elif names[self._gains[0]] in ("snr", "s21"):
            self.hint = UnitHint("db", f"A column named {names[self._gains[0]]} is often in decibels.")
        elif names[self._gains[0]] in ("h", "csi"):
            self.hint = UnitHint(
                "amplitude", f"A column named {names[self._gains[0]]} often holds amplitudes."
            )
        elif names[self._gains[0]] == "gain" and not self.hint:
            self.hint = UnitHint("power", "")

    def _check_header(self) -> None:
        names, header = self._table.names, f"row {self._table.header_row}: the header has"
        lacking = {
            "relay": self._relay is None and self._link is not None,
            "channel": self._channel is None,
            "gain": not self._gains,
        }
        if absent := " or ".join(f"'{name}'" for name, lacks in lacking.items() if lacks):
            levels = lacking["gain"] and any(re.search("dbm|rss|rsrp", name) for name in names)
            raise InputError(f"{header} no column {absent}. {RECEIVED_POWER if levels else EXPECTED}")
        keys = [names[at] for at in (self._link, self._relay, self._channel) if at is not None]
        for name in (*keys, *(names[at] for at in self._gains)):
            if names.count(name) > 1:
                raise InputError(f"{header} the column '{name}' twice.")

    def columns_left_out(self) -> list[str]:
        """A phrase for each column that is not read and not empty. Call it after :meth:`entries`."""
        names = self._table.names
        return [
            f"the column {quoted(names[at])}" if names[at] else f"column {at + 1}"
            for at in sorted(self._unread_with_cells)
        ]

    def entries(self) -> Iterator[Entry]:
        """The numbers of all rows."""
        for position, (row, cells) in enumerate(self._table.rows):
            if self._table.separator == SPACES and cells[0].startswith("#"):
                continue
            cells = self._completed(cells)
            if cells[self._link or 0].startswith("#") and self._link is not None:
                continue
            try:
                if position or not self._read_units_row(cells):
                    yield from self._row_entries(row, cells)
            except InputError as error:
                raise InputError(f"row {row}: {error.field} {error.message}") from None
        self._numbers.confirm()

    def _completed(self, cells: list[str]) -> list[str]:
        """Pad a row to the header's width. With spaces as separators, ``alice_eve`` lacks its relay cell."""
        lacking = len(self._table.names) - len(cells)
        if lacking > 0 and self._table.separator == SPACES and self._relay is not None:
            if "alice_eve" in map(plain_name, cells):
                cells = [*cells[: self._relay], "", *cells[self._relay :]]
            elif len(cells) == 1 and unit_in(cells[0]):
                cells = [""] * self._gains[0] + cells
        return cells + [""] * (len(self._table.names) - len(cells)) if lacking > 0 else cells

    def _read_units_row(self, cells: list[str]) -> bool:
        """Take the units from the row under the header, if that is what it holds."""
        keys = (cells[at] for at in (self._link, self._channel) if at is not None)
        if any(re.search(r"\d", cell) or link_and_unit(cell)[0] for cell in keys):
            return False
        if not any(unit_in(cells[at]) or re.fullmatch(r"(?i)\W+|\W*dbm\W*", cells[at]) for at in self._gains):
            return False
        self._units = {at: with_unit_cell(unit, cells[at]) for at, unit in self._units.items()}
        return True

    def _row_entries(self, row: int, cells: list[str]) -> Iterator[Entry]:
        if len(cells) > self._width:
            self._check_surplus(cells)
        self._unread_with_cells.update(at for at in self._unread if cells[at])
        link = "" if self._link is None else read_link(cells[self._link])
        channel = read_label(cells[self._channel or 0], "channel")
        snapshot = "" if self._snapshot is None else cells[self._snapshot]
        if not self._by_link:
            yield Entry(row, link, self._relay_of(link, cells), channel, snapshot, *self._gain(row, cells))
        for at, (link, _) in self._by_link.items():
            if cells[at]:
                value = self._value(row, cells, at)
                yield Entry(row, link, self._relay_of(link, cells), channel, snapshot, *value)

    def _relay_of(self, link: str, cells: list[str]) -> str:
        return "" if link == "alice_eve" or self._relay is None else read_label(cells[self._relay], "relay")

    def _value(self, row: int, cells: list[str], at: int) -> tuple[complex, str]:
        unit = self._units[at] if self._unit is None else with_unit_cell(self._units[at], cells[self._unit])
        return read_value(cells[at], row, unit, self._numbers)

    def _gain(self, row: int, cells: list[str]) -> tuple[complex, str]:
        if len(self._gains) == 1:
            return self._value(row, cells, self._gains[0])
        if self._is_complex:
            real, imaginary = (self._value(row, cells, at)[0].real for at in self._gains)
            return complex(real, imaginary), UNSTATED
        # The linear gain and the one in decibels stand side by side, and either may be empty.
        filled = [at for at in self._gains if cells[at]] or self._gains
        values = (read_value(cells[at], row, self._units[at] or "power", self._numbers) for at in filled)
        gains = [power_gain(value, unit) for value, unit in values]
        if not (math.isclose(gains[0], gains[-1], rel_tol=_ROUNDING) or all(map(math.isnan, gains))):
            first, last = (self._table.names[filled[end]] for end in (0, -1))
            raise InputError(f"is {gains[0]:g}, but {last} means {gains[-1]:g}. Keep one of the two.", first)
        return gains[0], "power"

    def _check_surplus(self, cells: list[str]) -> None:
        """Cells past the header's end must be empty, and must not come from a number split at its comma."""
        from_gain = ",".join(cells[min(self._gains) :][:2])
        may_be_split = self._table.separator == "," and re.fullmatch(r"-?\d+,\d+", from_gain)
        if any(cells[self._width :]) or (may_be_split and len(cells) > len(self._table.names)):
            hint = " With decimal commas, separate the cells with semicolons." if may_be_split else ""
            raise InputError(f"has {len(cells)} cells, but the header names {self._width}.{hint}", "it")
