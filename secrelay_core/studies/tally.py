"""Running sums of rates. They are whole numbers, so the order of adding changes nothing."""

import math
from dataclasses import dataclass

from scipy.special import stdtrit

from secrelay_core.files.csv_text import to_csv
from secrelay_core.studies.fields import Value
from secrelay_core.studies.study import Study

COLUMNS = ("method", "mean", "ci_low", "ci_high", "draws")
CONFIDENCE = 0.95
FRACTION_BITS = 96  # holds every digit of a rate above 1e-13 b/s/Hz


@dataclass
class Tally:
    """For each row of a study, Σ rate and Σ rate² in fixed point, over ``draws`` fading draws.

    ``cut_short`` counts the solves that stopped at their time limit, whose rates depend on the machine.
    """

    sums: list[int]
    squares: list[int]
    draws: int = 0
    cut_short: int = 0

    @classmethod
    def empty(cls, study: Study) -> "Tally":
        """Before the first draw."""
        return cls([0] * study.row_count, [0] * study.row_count)

    def add(self, row: int, rate: float) -> None:
        """Count one rate. The caller raises ``draws`` once every row has had its own."""
        fixed = round(math.ldexp(rate, FRACTION_BITS))
        self.sums[row] += fixed
        self.squares[row] += fixed * fixed

    def add_draw(self, rates: list[float]) -> None:
        """Count one more draw, given its rates row by row."""
        for row, rate in enumerate(rates):
            self.add(row, rate)
        self.draws += 1

    def mean_and_error(self, row: int) -> tuple[float, float]:
        """The mean and its standard error, which one draw leaves unknown (NaN)."""
        count, total = self.draws, self.sums[row]
        mean = total / (count << FRACTION_BITS)
        if count < 2:
            return mean, math.nan
        scatter = count * self.squares[row] - total * total
        return mean, math.sqrt(scatter / (count * count * (count - 1) << 2 * FRACTION_BITS))


def table(study: Study, tally: Tally) -> list[dict[str, Value]]:
    """A row for each point and method: the varied fields, then ``COLUMNS``. Empty before the first draw.

    The band is Student's t interval for the mean, cut off at zero. Explicit gains have no spread.
    """
    if not tally.draws:
        return []
    quantile = float(stdtrit(max(tally.draws - 1, 1), (1 + CONFIDENCE) / 2))
    rows: list[dict[str, Value]] = []
    for point in study.points:
        for method in study.methods:
            mean, error = tally.mean_and_error(len(rows))
            margin = quantile * error if study.fades else 0.0
            low = 0.0 if margin > mean else mean - margin
            cells = (*point.values, method, mean, low, mean + margin, tally.draws)
            rows.append(dict(zip((*study.fields, *COLUMNS), cells, strict=True)))
    return rows


def table_csv(study: Study, tally: Tally) -> str:
    """:func:`table` as CSV, with every digit."""
    return to_csv((*study.fields, *COLUMNS), (row.values() for row in table(study, tally)))


def notices(study: Study, tally: Tally) -> list[str]:
    """What a user should know about this result."""
    found = []
    if not study.fades:
        found.append("The scenario has its own gains, so there is no fading: each point was solved once.")
    if tally.draws and not any(tally.sums):
        found.append("Every rate is zero: no relay can carry a secret on both hops at any of these values.")
    if tally.cut_short:
        found.append(
            f"'optimal' reached its time limit in {tally.cut_short:,} of its solves. They count with the "
            "best rate found, so its means may be a little low and may differ from run to run."
        )
    return found
