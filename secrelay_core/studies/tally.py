"""Running sums of rates, and the table of means. The sums are whole numbers, so their order is immaterial."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from secrelay_core.files.csv_text import to_csv
from secrelay_core.studies.columns import columns_of, headings
from secrelay_core.studies.fields import Value
from secrelay_core.studies.measures import Measures, outage_interval, student_margin
from secrelay_core.studies.study import Study

FRACTION_BITS = 96  # holds every digit of a rate above 1e-13 b/s/Hz
GROUPS = 10
GROUP_FRACTION_BITS = 32
MOST_GROUPED_ROWS = 256  # more than any plot of the gallery has
TRUSTED_NON_ZERO = 50  # non-zero draws, from which a band is about right however many others are zero

_OPTIONAL_SUMS = ("outages", "difference_squares", "nanoseconds")
_WHOLE_NUMBER = re.compile(r"[0-9]{1,100}")


@dataclass
class Tally:
    """For each row of a study, Σ rate, Σ rate² and the number of non-zero rates over ``draws`` fading draws.

    ``group_sums`` splits each row's Σ rate among ``GROUPS`` groups of draws, by the draw's number modulo
    ``GROUPS``. Rows share their draws, so the groups show how uncertain a difference between rows is.
    Studies too large to plot keep none. All sums are in fixed point.

    ``cut_short`` counts the solves that stopped at their time limit, whose rates depend on the machine.

    The last three lists are empty unless the study's measures need them. ``outages`` counts the rates below
    the target, ``difference_squares`` is Σ (rate − the baseline's rate)², and ``nanoseconds`` is Σ time.
    """

    sums: list[int]
    squares: list[int]
    non_zero: list[int]
    group_sums: list[list[int]]
    draws: int = 0
    cut_short: int = 0
    outages: list[int] = field(default_factory=list)
    difference_squares: list[int] = field(default_factory=list)
    nanoseconds: list[int] = field(default_factory=list)

    @classmethod
    def empty(cls, study: Study) -> "Tally":
        """The tally before the first draw."""
        rows = study.row_count
        groups = [[0] * GROUPS for _ in range(rows if rows <= MOST_GROUPED_ROWS else 0)]
        target, baseline, timed = study.measures
        more = ([0] * rows * wanted for wanted in (target is not None, baseline is not None, timed))
        return cls([0] * rows, [0] * rows, [0] * rows, groups, 0, 0, *more)

    def add(self, row: int, draw: int, rate: float) -> None:
        """Count one rate. The caller raises ``draws`` once every row has had its own."""
        if fixed := _fixed_point(rate):
            self.sums[row] += fixed
            self.squares[row] += fixed * fixed
            self.non_zero[row] += 1
            if self.group_sums:
                self.group_sums[row][draw % GROUPS] += fixed >> FRACTION_BITS - GROUP_FRACTION_BITS

    def add_point(
        self, point: int, draw: int, rates: Sequence[float], measures: Measures, seconds: Sequence[float] = ()
    ) -> None:
        """Count every method's rate in one draw at one point, and their times if those were taken."""
        first_row = point * len(rates)
        for row, rate in enumerate(rates, start=first_row):
            self.add(row, draw, rate)
            if measures.outage_below is not None:
                self.outages[row] += rate < measures.outage_below
            if measures.baseline is not None:
                self.difference_squares[row] += (
                    _fixed_point(rate) - _fixed_point(rates[measures.baseline])
                ) ** 2
        for row, taken in enumerate(seconds, start=first_row):
            self.nanoseconds[row] += round(taken * 1e9)

    def add_draw(self, study: Study, rates: Sequence[float]) -> None:
        """Count one more draw, given its rates row by row."""
        methods = len(study.methods)
        for point in range(len(study.points)):
            self.add_point(point, self.draws, rates[point * methods : (point + 1) * methods], study.measures)
        self.draws += 1

    def mean_and_error(self, row: int) -> tuple[float, float]:
        """The mean and its standard error, which one draw leaves unknown (NaN)."""
        return self._mean_and_error(self.sums[row], self.squares[row])

    def difference_and_error(self, row: int, baseline_row: int) -> tuple[float, float]:
        """The mean of a row's rate less the baseline's in the same draw, and its standard error."""
        return self._mean_and_error(self.sums[row] - self.sums[baseline_row], self.difference_squares[row])

    def _mean_and_error(self, total: int, squares: int) -> tuple[float, float]:
        count = self.draws
        mean = total / (count << FRACTION_BITS)
        if count < 2:
            return mean, math.nan
        scatter = max(count * squares - total * total, 0)
        return mean, math.sqrt(scatter / (count * count * (count - 1) << 2 * FRACTION_BITS))

    def mostly_zero(self, row: int) -> bool:
        """Whether a row's mean rests on so few non-zero draws that its band cannot be trusted."""
        return self.non_zero[row] < min(TRUSTED_NON_ZERO, self.draws / 2)

    def to_dict(self) -> dict[str, Any]:
        """JSON data. The sums are text, because a browser would round them."""
        return {
            "draws": self.draws,
            "cut_short": self.cut_short,
            "sums": list(map(str, self.sums)),
            "squares": list(map(str, self.squares)),
            "non_zero": list(self.non_zero),
            "group_sums": [" ".join(map(str, groups)) for groups in self.group_sums],
            **{name: list(map(str, getattr(self, name))) for name in _OPTIONAL_SUMS},
        }

    @classmethod
    def from_dict(cls, study: Study, data: Any) -> "Tally":
        """Read :meth:`to_dict`'s data. Raises ValueError, TypeError or KeyError if it has another shape."""
        tally = cls(
            list(map(_whole_number, data["sums"])),
            list(map(_whole_number, data["squares"])),
            [_whole_number(str(count)) for count in data["non_zero"]],
            [list(map(_whole_number, str.split(groups))) for groups in data["group_sums"]],
            _whole_number(str(data["draws"])),
            _whole_number(str(data["cut_short"])),
            *(list(map(_whole_number, data.get(name, ()))) for name in _OPTIONAL_SUMS),
        )
        if tally._shape() != cls.empty(study)._shape():
            raise ValueError("The tally has other rows than the study.")
        return tally

    def _shape(self) -> list[int]:
        optional = (getattr(self, name) for name in _OPTIONAL_SUMS)
        return list(map(len, (self.sums, self.squares, self.non_zero, *optional, *self.group_sums)))


def _fixed_point(rate: float) -> int:
    return round(math.ldexp(rate, FRACTION_BITS))


def _whole_number(text: str) -> int:
    if not _WHOLE_NUMBER.fullmatch(text):
        raise ValueError(text)
    return int(text)


def table(study: Study, tally: Tally) -> list[dict[str, Value]]:
    """A row for each point and method, with the cells of ``columns_of``. Empty before the first draw.

    The band is Student's t interval for the mean, cut off at zero. Explicit gains have no spread.
    """
    rows: list[dict[str, Value]] = []
    for point in study.points if tally.draws else ():
        for method in study.methods:
            mean, error = tally.mean_and_error(len(rows))
            margin = student_margin(error, tally.draws) if study.fades else 0.0
            low = 0.0 if margin > mean else mean - margin
            cells = (*point.values, method, mean, low, mean + margin, tally.draws)
            rows.append(
                dict(zip(columns_of(study), (*cells, *_measured(study, tally, len(rows))), strict=True))
            )
    return rows


def _measured(study: Study, tally: Tally, row: int) -> list[float]:
    """A row's cells under the columns of the study's measures."""
    (target, baseline, timed), cells = study.measures, []
    if target is not None:
        share = tally.outages[row] / tally.draws
        cells += [
            share,
            *(outage_interval(tally.outages[row], tally.draws) if study.fades else (share, share)),
        ]
    if baseline is not None:
        difference, error = tally.difference_and_error(row, row - row % len(study.methods) + baseline)
        margin = student_margin(error, tally.draws) if study.fades else 0.0
        cells += [difference, difference - margin, difference + margin]
    return [*cells, tally.nanoseconds[row] / tally.draws / 1e9] if timed else cells


def table_csv(study: Study, tally: Tally, units: bool = False) -> str:
    """:func:`table` as CSV, with every digit. ``units`` adds them to the headings."""
    return to_csv(headings(study, columns_of(study), units), (row.values() for row in table(study, tally)))
