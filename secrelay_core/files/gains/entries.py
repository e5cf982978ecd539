"""A table's numbers, one at a time, and the matrix that they make for each link."""

import functools
import math
from array import array
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from secrelay_core.files.gains.cells import label_number
from secrelay_core.files.gains.matrix import Candidate, Matrix, UnitHint, too_large
from secrelay_core.files.gains.questions import Answers
from secrelay_core.files.gains.units import power_gain
from secrelay_core.model import limits
from secrelay_core.model.labels import Labels, listed
from secrelay_core.support.errors import InputError, quoted
from secrelay_core.support.notices import notify


class Entry(NamedTuple):
    """One number of a table, with its place. A label or unit that the table does not give is empty."""

    row: int
    link: str
    relay: str
    channel: str
    snapshot: str
    value: complex
    unit: str


class Layout(NamedTuple):
    """How a table is laid out: what it labels, which way round it is, and any hint at its unit."""

    hint: UnitHint | None = None
    any_order: bool = True  # whether numbered relays and channels are to be sorted
    oriented: bool = True
    labelled_rows: bool = True
    labelled_columns: bool = True


class Entries:
    """All the entries of a table, in arrays that take a few bytes for each."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        indexes: list[dict[str, int]] = [{}, {}, {}, {}, {}]
        links, relays, channels, snapshots, units = indexes
        codes, parts, is_complex = array("i"), array("d"), False
        for row, link, relay, channel, snapshot, value, unit in entries:
            codes.extend(
                (
                    row,
                    links.setdefault(link, len(links)),
                    relays.setdefault(relay, len(relays)),
                    channels.setdefault(channel, len(channels)),
                    snapshots.setdefault(snapshot, len(snapshots)),
                    units.setdefault(unit, len(units)),
                )
            )
            parts.extend((value.real, value.imag))
            is_complex = is_complex or isinstance(value, complex)
            if len(channels) > 2 * limits.CHANNELS.high or len(relays) > 2 * limits.CHANNELS.high:
                raise too_large(f"row {row}: the table has over {2 * limits.CHANNELS.high:,} rows or columns")
        if not codes:
            raise InputError("the table has a header but no rows.")
        self._links, self._relays, self._channels, self._snapshots, names = map(list, indexes)
        columns = np.frombuffer(codes, np.intc).reshape(-1, 6).T
        self._row, self._link, self._relay, self._channel, self._snapshot, unit_codes = columns
        values = np.frombuffer(parts, np.complex128)
        self._values, self._unit = values if is_complex else values.real, names[0]
        if len(names) > 1:
            self._to_one_unit([names[code] for code in unit_codes])

    def _to_one_unit(self, units: list[str]) -> None:
        stated = {unit for unit in units if unit}
        bare = np.array([not unit for unit in units]) & np.isfinite(self._values)
        if bare.any() and stated != {"power"}:
            problem = f"row {self._row[bare.argmax()]}: the gain has no unit, but row"
            remedy = "Give every gain its unit, or name the column gain_db if all are in decibels."
            raise InputError(f"{problem} {self._row[units.index(max(stated))]} has one. {remedy}")
        self._unit = stated.pop() if len(stated) == 1 else "power"
        if stated:
            gains = map(power_gain, self._values.tolist(), (unit or "db" for unit in units))
            self._values = np.fromiter(gains, np.float64)

    def candidates(self, layout: Layout) -> list[Candidate]:
        """A candidate matrix for each link of the table."""
        found = []
        for code, link in enumerate(self._links):
            own = self._link == code
            size = " × ".join(f"{len(np.unique(axis[own])):,}" for axis in (self._relay, self._channel))
            load = functools.partial(self._matrix, code, layout)
            found.append(Candidate("", link or None, size, load, from_link_column=bool(link)))
        return found

    def _matrix(self, code: int, layout: Layout, link: str, answers: Answers) -> Matrix:
        current = self._current_snapshot(answers)
        own = np.flatnonzero(current & (self._link == code))
        if not len(own):
            raise InputError(f"the table has no {link} rows in this snapshot.")
        # Every link must have all of the table's relays, but a hop may have fewer channels than the other.
        with_relays = current & np.array([name != "alice_eve" for name in self._links])[self._link]
        relays = _in_order(self._relay[with_relays if with_relays[own[0]] else own], self._relays, layout)
        channels = _in_order(self._channel[own], self._channels, layout)
        every_channel = _in_order(self._channel[current], self._channels, layout)
        if len(relays) * (len(every_channel) - len(channels)) == 1:
            channels = every_channel  # a single missing row is more likely a slip than a null channel
        relay_labels = tuple(self._relays[relay] for relay in relays)
        channel_labels = tuple(self._channels[channel] for channel in channels)
        if min(len(relays), len(channels)) > limits.RELAYS.high:
            raise too_large(f"{link} has {len(relays):,} × {len(channels):,} gains", may_transpose=False)
        place = _positions(relays, self._relays)[self._relay[own]] * len(channels)
        place += _positions(channels, self._channels)[self._channel[own]]
        first = np.full(len(relays) * len(channels), len(self._row))
        np.minimum.at(first, place, own)

        def described(index: int) -> str:
            relay, channel = relay_labels[index // len(channels)], channel_labels[index % len(channels)]
            return f"{link}, relay {relay}, channel {channel}" if relay else f"{link}, channel {channel}"

        if (differing := _differ(self._values[own], self._values[first[place]])).any():
            at = differing.argmax()
            problem = f"row {self._row[own[at]]}: {described(place[at])} conflicts with row"
            remedy = "If they are measurements at different times, add a column named snapshot."
            raise InputError(
                f"{problem} {self._row[first[place[at]]]}, which gives it another gain. {remedy}"
            )
        if first.max() == len(self._row):
            problem = f"the row for {described(int(first.argmax()))} is missing."
            extent = _extent(relay_labels, channel_labels)
            raise InputError(
                f"{problem} The table covers {extent}, and each needs a gain (0 for a null channel)."
            )
        entry = first.reshape(len(relays), -1)
        return Matrix(
            self._values[entry],
            self._unit,
            layout.hint,
            relay_labels if layout.labelled_rows and all(relay_labels) else None,
            channel_labels if layout.labelled_columns else None,
            layout.oriented,
            self._row[entry].astype(np.int64),
        )

    def _current_snapshot(self, answers: Answers) -> NDArray[np.bool_]:
        """Which entries to read. A column of times means snapshots only if some gain is given again."""
        everything = np.ones(len(self._row), bool)
        snapshots = [
            code for code in _in_order(self._snapshot, self._snapshots, Layout()) if self._snapshots[code]
        ]
        if len(snapshots) < 2:
            return everything
        place = (self._link.astype(np.int64) * len(self._relays) + self._relay) * len(self._channels)
        _, first, group = np.unique(place + self._channel, return_index=True, return_inverse=True)
        varies = _differ(self._values, self._values[first[group]]).any()
        if not varies and (len(first) == len(place) or "snapshot" not in answers.given):
            return everything
        index = answers.snapshot(len(snapshots))
        label = self._snapshots[snapshots[index]]
        if label_number(label) != index + 1:
            notify(f"Snapshots count from 1, so snapshot {index + 1} is the one marked {quoted(label)}.")
        # A row without a snapshot belongs to all of them.
        chosen: NDArray[np.bool_] = np.array([name in (label, "") for name in self._snapshots])[
            self._snapshot
        ]
        return chosen


def _differ(one: NDArray[np.generic], other: NDArray[np.generic]) -> NDArray[np.bool_]:
    differing: NDArray[np.bool_] = (one != other) & ~(np.isnan(one) & np.isnan(other))
    return differing


def _in_order(codes: NDArray[np.intc], labels: list[str], layout: Layout) -> list[int]:
    """The distinct codes, sorted by label if those are numbers that come in any order."""
    distinct: list[int] = np.unique(codes).tolist()
    numbers = {code: label_number(labels[code] or "0") for code in distinct}
    if layout.any_order and not any(map(math.isnan, numbers.values())):
        distinct.sort(key=numbers.__getitem__)
    return distinct


def _positions(codes: list[int], labels: list[str]) -> NDArray[np.int64]:
    positions = np.zeros(len(labels), np.int64)
    positions[codes] = range(len(codes))
    return positions


def _extent(relays: Labels, channels: Labels) -> str:
    return (
        f"relays {listed(relays)} and channels {listed(channels)}"
        if all(relays)
        else f"channels {listed(channels)}"
    )
