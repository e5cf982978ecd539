"""What the paper says of each plot, in our words, and whether the plot's own curves support it."""

import itertools
import math
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from secrelay_core.allocation.methods import DEFAULT_METHOD
from secrelay_core.studies.comparisons import Comparison, Curves, Outcome
from secrelay_core.studies.fields import RATIO, Value
from secrelay_core.studies.study import Study
from secrelay_core.studies.tally import GROUPS, Tally

if TYPE_CHECKING:
    import pandas as pd

# The paper's words have no numbers. These are our readings of them, as shares of the rate.
TIE = 1e-4  # rates nearer than this are equal
VISIBLE = 0.02  # curves nearer than this coincide
ROUGHLY = 0.1  # "comparable" and "about"

_PAPERS_METHOD = (DEFAULT_METHOD,)


class Verdict(NamedTuple):
    """Whether a statement holds on a study's curves.

    ``found`` says what was measured, in a sentence. It is empty before there is anything to measure.
    """

    statement: str
    verdict: Outcome
    found: str = ""


class _Claim(NamedTuple):
    """One of the paper's statements, with the comparisons of means that test it.

    ``found`` takes the range of the comparisons' ratios. ``needs`` is a method to compare with.
    """

    statement: str
    comparisons: Callable[[Curves], list[Comparison]]
    found: str
    needs: str = DEFAULT_METHOD


def _ratios(
    name: str, pairs: list[tuple[Value, Value]], low: float = -math.inf, high: float = math.inf
) -> Callable[[Curves], list[Comparison]]:
    """For each pair of a field's values, compare the rate at the first with that at the second."""

    def comparisons(curves: Curves) -> list[Comparison]:
        sets = curves.along(name, curves.study.methods if name == "method" else _PAPERS_METHOD)
        return curves.compare([(rows[one], rows[other]) for rows in sets for one, other in pairs], low, high)

    return comparisons


def _highest(curves: Curves, rows: list[int]) -> int:
    return max(rows, key=lambda row: curves.tally.sums[row])


def _peak(curves: Curves) -> list[Comparison]:
    top = _highest(curves, [row for rows in curves.along(RATIO, _PAPERS_METHOD) for row in rows.values()])
    return [Comparison(curves.group_means[top], np.full(GROUPS, 2.0), 1 - ROUGHLY, 1 + ROUGHLY)]


def _wider_spacings(curves: Curves) -> list[Comparison]:
    """Each wider spacing against the next narrower one, where the curves peak."""
    peaks = {_highest(curves, list(rows.values())) for rows in curves.along(RATIO, _PAPERS_METHOD)}
    sets = [rows for rows in curves.along("line.spacing", _PAPERS_METHOD) if peaks & set(rows.values())]
    widest_first = ([rows[spacing] for spacing in sorted(rows, reverse=True)] for rows in sets)
    return curves.compare([pair for rows in widest_first for pair in itertools.pairwise(rows)], high=1 - TIE)


def _rate_beside_bob(curves: Curves) -> list[Comparison]:
    """Each curve's last two points, continued in a straight line to d_II = 0, against its peak."""
    comparisons = []
    for rows in curves.along(RATIO, _PAPERS_METHOD):
        before, last = sorted(map(float, rows))[-2:]
        near, nearer = curves.group_means[[rows[before], rows[last]]]
        at_bob = nearer + (nearer - near) * (1 + before) / (last - before)  # as d_II ∝ 1 / (1 + ratio)
        peak = curves.group_means[_highest(curves, list(rows.values()))]
        comparisons.append(Comparison(at_bob, peak, high=VISIBLE))
    return comparisons


def _length(statement: str, length: int, low: float = -math.inf, high: float = math.inf) -> _Claim:
    comparisons = _ratios("codeword_length", [(length, math.inf)], low, high)
    return _Claim(statement, comparisons, "It keeps {} of the rate at infinite length.")


_CONSTELLATIONS = (
    _Claim(
        "Gaussian input beats 16-QAM.",
        _ratios("constellation", [("16qam", "gaussian")], high=1 - TIE),
        "16-QAM carries {} as much.",
    ),
    _Claim(
        "More relays carry more.",
        _ratios("line.relays", [(2, 4), (4, 8)], high=1 - TIE),
        "Half as many relays carry {} as much.",
    ),
    _Claim(
        "The rate levels off as Eve recedes.",
        _ratios("eve.distance", [(7, 10)], 1 - VISIBLE, 1 + VISIBLE),
        "With Eve at 7 it is {} of the rate with her at 10.",
    ),
)
_BASELINES = (
    _Claim(
        "Gale–Shapley beats water-filling.",
        _ratios("method", [("water-filling", DEFAULT_METHOD)], high=1 - TIE),
        "Water-filling carries {} as much.",
    ),
    _Claim(
        "Uniform power does worst.",
        _ratios("method", [("uniform", "water-filling"), ("uniform", DEFAULT_METHOD)], high=1 - TIE),
        "It carries {} as much as the other two.",
    ),
)
_SWEEP_CLAIMS = {
    "infinite-length": _CONSTELLATIONS,
    "finite-length": _CONSTELLATIONS,
    "lengths-gaussian": (_length("m = 4096 is comparable to infinite length.", 4096, low=1 - ROUGHLY),),
    "lengths-16qam": (
        _length("m = 4096 coincides with infinite length.", 4096, 1 - VISIBLE, 1 + VISIBLE),
        _length("m = 128 visibly lowers the rate.", 128, high=1 - VISIBLE),
    ),
    "relay-position": (
        _Claim("The peak is about 2 b/s/Hz.", _peak, "It is {} of that."),
        _Claim(
            "The relays are best close together.",
            _wider_spacings,
            "At the peak, the next wider spacing keeps {}.",
        ),
        _Claim(
            "The rate tends to zero as the relays near Bob.",
            _rate_beside_bob,
            "Continued in a straight line to Bob, the curves keep {} of their peaks.",
        ),
    ),
    "baselines-ideal": _BASELINES,
    "baselines-practical": (
        *_BASELINES,
        _Claim(
            "Gale–Shapley reaches the highest rate.",
            _ratios("method", [(DEFAULT_METHOD, "local-search")], low=1 - TIE),
            "It carries {} as much as local search.",
            needs="local-search",
        ),
    ),
}


def sweep_verdicts(name: str, study: Study, tally: Tally) -> list[Verdict]:
    """The verdicts on a sweep of the gallery, from its draws so far. Other plots have none."""
    return [_judged(claim, study, tally) for claim in _SWEEP_CLAIMS.get(name, ())]


def _judged(claim: _Claim, study: Study, tally: Tally) -> Verdict:
    if claim.needs not in study.methods:
        return Verdict(claim.statement, "Not tested", f"Add {claim.needs.replace('-', ' ')} to compare.")
    if tally.draws < GROUPS:
        return Verdict(claim.statement, "Too few draws to tell")
    curves = Curves(study, tally)
    comparisons = claim.comparisons(curves)
    ratios = [
        curves.mean(one.rate) / curves.mean(one.reference) for one in comparisons if one.reference.any()
    ]
    ends = dict.fromkeys(f"{100 * end(ratios):.1f}" for end in (min, max) if ratios)
    found = claim.found.format(f"{' to '.join(ends)} %") if ends else ""
    return Verdict(claim.statement, curves.outcome(comparisons), found)


def fit_verdicts(name: str, curves: "pd.DataFrame") -> list[Verdict]:
    """The verdicts on a plot of a fit, from the table that it draws (see ``fit_plots.fit_table``)."""
    error, top = curves["fitted"] - curves["exact"], curves["exact"].max()
    worst = error.abs().max() / top
    verdicts = [
        Verdict(
            "The fit agrees with the exact curves.",
            "Holds"
            if worst < VISIBLE
            else "In part"
            if error.abs().median() / top < VISIBLE
            else "Does not hold",
            f"Its largest error is {100 * worst:.1f} % of the highest value.",
        )
    ]
    if name == "fit-gaussian":
        middle = curves["eve_snr_db"].between(*curves["eve_snr_db"].quantile([0.25, 0.75]))
        excess = max(0.0, error[middle].max() / top)
        found = (
            f"It is at most {100 * excess:.1f} % too high there. That depends on θ, which the paper omits."
        )
        verdicts.append(
            Verdict(
                "It runs a little high in mid-range.", "Holds" if excess > TIE else "Does not hold", found
            )
        )
    return verdicts
