"""What a study can measure beside the mean rate, and the 95 % intervals of its estimates."""

from typing import NamedTuple

from scipy.special import betaincinv, stdtrit

CONFIDENCE = 0.95
_TAIL = (1 - CONFIDENCE) / 2


class Measures(NamedTuple):
    """The further columns that a study is asked for.

    Attributes:
        outage_below: The target rate in b/s/Hz. A draw whose rate is below it is an outage.
        baseline: The place, among the study's methods, of the one that all are compared with.
        timed: Whether each solve is timed.
    """

    outage_below: float | None = None
    baseline: int | None = None
    timed: bool = False

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of the columns that these measures add to the table."""
        outage = ("outage", "outage_low", "outage_high") * (self.outage_below is not None)
        difference = ("difference", "difference_low", "difference_high") * (self.baseline is not None)
        return outage + difference + ("seconds",) * self.timed


def student_margin(error: float, draws: int) -> float:
    """Half the width of Student's t interval for a mean with this standard error."""
    return float(stdtrit(max(draws - 1, 1), (1 + CONFIDENCE) / 2)) * error


def outage_interval(outages: int, draws: int) -> tuple[float, float]:
    """The Clopper–Pearson interval for a probability. It covers at least 95 % however rare outages are.

    With no outage it reaches up to about 3.7 / draws, where a Gaussian interval would be [0, 0]:

    >>> [round(end, 5) for end in outage_interval(0, 1000)]
    [0.0, 0.00368]
    """
    low = float(betaincinv(outages, draws - outages + 1, _TAIL)) if outages else 0.0
    high = float(betaincinv(outages + 1, draws - outages, 1 - _TAIL)) if outages < draws else 1.0
    return low, high
