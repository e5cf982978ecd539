"""The columns of a study's table, and their units."""

from collections.abc import Iterable

from secrelay_core.studies.fields import FIELDS
from secrelay_core.studies.study import Study

COLUMNS = ("method", "mean", "ci_low", "ci_high", "draws")

_RATES = ("mean", "ci_low", "ci_high", "rate", "difference", "difference_low", "difference_high")
_UNITS = {
    **dict.fromkeys(_RATES, "b/s/Hz"),
    **dict.fromkeys(("outage", "outage_low", "outage_high"), "probability"),
    "seconds": "s",
}


def columns_of(study: Study) -> tuple[str, ...]:
    """The columns of the table of means: the varied fields, ``COLUMNS``, then those of the measures."""
    return (*study.fields, *COLUMNS, *study.measures.columns)


def units_of(study: Study, columns: Iterable[str]) -> dict[str, str]:
    """The unit of each of these columns. Names, counts and pure numbers have the empty one."""
    scenario = study.points[0].scenario
    return {
        name: FIELDS[name].unit_for(scenario) if name in FIELDS else _UNITS.get(name, "") for name in columns
    }


def headings(study: Study, columns: Iterable[str], units: bool) -> list[str]:
    """The columns' names, which become ``mean (b/s/Hz)`` and so on if ``units`` are wanted."""
    return [f"{name} ({unit})" if units and unit else name for name, unit in units_of(study, columns).items()]
