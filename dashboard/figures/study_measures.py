"""What a study's y-axis shows: the mean rate, the secrecy outage, or the difference from a baseline."""

import math
from typing import Any, NamedTuple

from dashboard.figures.study_labels import value_text
from dashboard.figures.study_signalling import rate_title
from dashboard.figures.study_styles import Row
from secrelay_core.studies.study import Study

_LEAST_OUTAGE = 0.3  # in draws; the axis reaches below one outage, so that its band shows


class Plotted(NamedTuple):
    """The table's columns of a curve and of its band, and how a tooltip writes their numbers."""

    value: str
    low: str
    high: str
    digits: str = ".3f"
    unit: str = " b/s/Hz"


MEAN = Plotted("mean", "ci_low", "ci_high")
OUTAGE = Plotted("outage", "outage_low", "outage_high", ".3~g", "")
DIFFERENCE = Plotted("difference", "difference_low", "difference_high")


def plotted(study: Study) -> Plotted:
    """The measure that a study was asked for, or else the mean."""
    if study.measures.outage_below is not None:
        return OUTAGE
    return MEAN if study.measures.baseline is None else DIFFERENCE


def lowest_decade(rows: list[Row]) -> int:
    """The power of ten at the foot of the outage axis, which is no lower than the bands need."""
    lowest = min((max(row[OUTAGE.low], _LEAST_OUTAGE / row["draws"]) for row in rows), default=0.1)
    return math.floor(math.log10(min(lowest, 0.1)))


def _outage_axis(title: str, rows: list[Row]) -> dict[str, Any]:
    decades = range(lowest_decade(rows), 1)
    return {
        "title": {"text": title, "standoff": 12},
        "type": "log",
        "range": [decades[0], 0.05],
        "tickvals": [10.0**decade for decade in decades],
        "ticktext": [f"10<sup>−{-decade}</sup>" if decade else "1" for decade in decades],
    }


def y_axis(study: Study, rows: list[Row]) -> dict[str, Any]:
    """The axis of what is :func:`plotted`."""
    signallings = {point.scenario.signalling for point in study.points}
    target, baseline, _ = study.measures
    if target is not None:
        return _outage_axis(rate_title(f"Chance of a rate below {target:g} b/s/Hz", signallings), rows)
    if baseline is not None:
        title = rate_title(f"Difference from {value_text('method', study.methods[baseline])}", signallings)
        return {"title": {"text": title.replace("<br>", "<br>in b/s/Hz ")}, "rangemode": "tozero"}
    # The first few draws give very wide bands, which would squash the curves if the axis followed them.
    top = max((min(1.3 * row["mean"], row["ci_high"]) for row in rows), default=0.0)
    title = "Mean secrecy rate (b/s/Hz)" if study.fades else "Secrecy rate (b/s/Hz)"
    return {"title": {"text": rate_title(title, signallings)}, "range": [0, 1.05 * top or 1]}
