"""Comparing a study's means, with the uncertainty that its fading draws leave.

All rows share their draws, so a difference between two means is known far better than their bands
suggest. Its standard error comes from how it varies among the tally's groups of draws (the method of
batch means).
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import Literal, NamedTuple

import numpy as np
from scipy.special import stdtrit

from secrelay_core.studies.fields import Value
from secrelay_core.studies.measures import CONFIDENCE
from secrelay_core.studies.study import Study
from secrelay_core.studies.tally import GROUP_FRACTION_BITS, GROUPS, Tally
from secrelay_core.support.arrays import Floats

Outcome = Literal["Holds", "In part", "Does not hold", "Too few draws to tell", "Not tested"]


class Comparison(NamedTuple):
    """The statement low < rate / reference < high. Both hold a mean for each group of draws."""

    rate: Floats
    reference: Floats
    low: float = -math.inf
    high: float = math.inf


class Curves:
    """A study's rows, by their values. It needs at least one draw in each group."""

    def __init__(self, study: Study, tally: Tally) -> None:
        self.study, self.tally = study, tally
        self._sizes = np.array([len(range(group, tally.draws, GROUPS)) for group in range(GROUPS)])
        self.group_means = np.array(tally.group_sums, dtype=float) / 2**GROUP_FRACTION_BITS / self._sizes
        self._labels = [
            dict(zip((*study.fields, "method"), (*point.values, method), strict=True))
            for point, method in itertools.product(study.points, study.methods)
        ]

    def mean(self, group_means: Floats) -> float:
        """The mean over all draws."""
        return float(np.average(group_means, weights=self._sizes))

    def along(self, name: str, methods: Collection[str]) -> list[dict[Value, int]]:
        """The sets of rows that differ only in one field, or in ``method``, each as {its value: row}."""
        sets: defaultdict[tuple[Value, ...], dict[Value, int]] = defaultdict(dict)
        for row, label in enumerate(self._labels):
            if label["method"] in methods:
                sets[tuple(value for other, value in label.items() if other != name)][label[name]] = row
        return list(sets.values())

    def compare(
        self, pairs: Iterable[tuple[int, int]], low: float = -math.inf, high: float = math.inf
    ) -> list[Comparison]:
        """A comparison for each (row, reference row), except where both are zero in most draws."""
        return [
            Comparison(self.group_means[row], self.group_means[reference], low, high)
            for row, reference in pairs
            if not (self.tally.mostly_zero(row) and self.tally.mostly_zero(reference))
        ]

    def outcome(self, comparisons: list[Comparison]) -> Outcome:
        """Whether the comparisons hold together, at 95 % confidence.

        To hold, each must be confirmed. One failure is enough to deny that, and chance has as many tries
        at it as there are comparisons, so a failure needs that much more confidence (Bonferroni).
        """
        if not comparisons:
            return "Too few draws to tell"
        scores = np.array([self._score(comparison) for comparison in comparisons])
        tail = (1 - CONFIDENCE) / 2
        if (scores > stdtrit(GROUPS - 1, 1 - tail)).all():
            return "Holds"
        strict = stdtrit(GROUPS - 1, 1 - tail / len(scores))
        if (scores < -strict).any():
            return "In part" if (scores > strict).any() else "Does not hold"
        return "Too few draws to tell"

    def _score(self, comparison: Comparison) -> float:
        """By how many standard errors the rate is inside its nearer limit. Negative if it is outside."""
        rate, reference, low, high = comparison
        margins = [
            sign * (rate - limit * reference)
            for sign, limit in ((1, low), (-1, high))
            if math.isfinite(limit)
        ]
        return min(map(self._standard_errors_above_zero, margins))

    def _standard_errors_above_zero(self, group_means: Floats) -> float:
        mean = self.mean(group_means)
        error = math.sqrt(self.mean((group_means - mean) ** 2) / (GROUPS - 1))
        return mean / max(error, 2.0**-GROUP_FRACTION_BITS)
