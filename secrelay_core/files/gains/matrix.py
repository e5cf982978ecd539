"""The matrices that a file holds, as the reader of each format returns them: not yet power gains."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from secrelay_core.files.gains.names import UNSTATED
from secrelay_core.files.gains.questions import Answers
from secrelay_core.model import limits
from secrelay_core.model.labels import Labels
from secrelay_core.support.errors import InputError, quoted

TO_TRANSPOSE = "If a row is a channel, give --transpose (transpose=True in Python)."


class UnitHint(NamedTuple):
    """A unit that a file suggests without stating it, and a sentence that says how."""

    unit: str
    reason: str


@dataclass(frozen=True)
class Matrix:
    """One snapshot of one link, with its numbers as the file has them."""

    values: NDArray[Any]  # two axes; complex numbers are channel coefficients
    unit: str = UNSTATED
    hint: UnitHint | None = None
    row_labels: Labels | None = None
    column_labels: Labels | None = None
    oriented: bool = False  # whether the file says that the rows are relays
    lines: NDArray[np.int64] | None = None  # the row of the table that each number is in
    relay_labels: Labels | None = None  # from a variable of that name, so for either way round
    channel_labels: Labels | None = None


@dataclass(frozen=True)
class Candidate:
    """A variable, a sheet or a table's rows of one link, which may be chosen as a link's gains.

    ``load`` takes the link that it was chosen for. It may ask for a snapshot, and may refuse the content.
    """

    part: str  # the variable or sheet, or nothing
    link: str | None  # the link that the file says it is
    size: str
    load: Callable[[str, Answers], Matrix]
    from_link_column: bool = False
    left_out: tuple[str, ...] = ()  # a phrase for each row or column of its table that is not read
    guesses: tuple[str, ...] = ()  # a sentence for each guess about its table

    @property
    def description(self) -> str:
        """Its name and size, for a message."""
        rows = f"the {self.link} rows" if self.from_link_column else ""
        name = " of ".join(filter(None, (rows, self.part and quoted(self.part))))
        return f"{name or 'one matrix'} ({self.size})"


class Contents(NamedTuple):
    """A file's possible gains, and a phrase for each other variable or sheet, by its name."""

    matrices: list[Candidate]
    others: Mapping[str, str]


def too_large(subject: str, *, may_transpose: bool = True) -> InputError:
    """The refusal of more relays or channels than are allowed. ``subject`` says what has how many."""
    most = f"there may be {limits.RELAYS.high} relays and {limits.CHANNELS.high:,} channels at most."
    remedy = (
        "Keep one frame or packet if there is a row or a column for each, or else fewer channels or relays."
    )
    return InputError(f"{subject}, but {most} {remedy}" + f" {TO_TRANSPOSE}" * may_transpose)
