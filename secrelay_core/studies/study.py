"""A sweep, checked in full before any of it is computed."""

import itertools
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from secrelay_core.allocation.methods import METHODS, checked_method
from secrelay_core.model import limits
from secrelay_core.model.limits import Range
from secrelay_core.model.scenario import Scenario, require_scenario
from secrelay_core.studies.fields import Value, obstacle, varied_name, with_value
from secrelay_core.studies.values import parse_values
from secrelay_core.support.errors import InputError, quoted
from secrelay_core.support.validation import scalar, to_choice, to_number


class Point(NamedTuple):
    """One value of each varied field, and the scenario that has them."""

    values: tuple[Value, ...]
    scenario: Scenario


@dataclass(frozen=True)
class Study:
    """Every method is run at every point on fading draws 0 to ``draws`` − 1 of the scenario's seed."""

    fields: tuple[str, ...]
    points: tuple[Point, ...]
    methods: tuple[str, ...]
    draws: int

    @property
    def fades(self) -> bool:
        """Whether there is fading to average over. A scenario with explicit gains is solved once."""
        return self.points[0].scenario.gains is None

    @property
    def row_count(self) -> int:
        """The number of rows in the table: one for each point and method."""
        return len(self.points) * len(self.methods)

    def values_of(self, name: str) -> list[Value]:
        """A varied field's values, each once, in the order given."""
        place = self.fields.index(name)
        return list(dict.fromkeys(point.values[place] for point in self.points))


def plan_study(
    scenario: Scenario,
    vary: Mapping[str, object] | Iterable[tuple[object, object]],
    methods: object,
    draws: object,
    allowed_draws: Range = limits.DRAWS,
    most_points: int = limits.SWEEP_POINTS,
) -> Study:
    """Check the fields, every combination of their values, and each method's size limit at each."""
    require_scenario(scenario)
    count = int(to_number(draws, allowed_draws, "draws"))
    names = _method_names(methods)
    values = _values_by_field(vary.items() if isinstance(vary, Mapping) else vary)
    if (size := math.prod(map(len, values.values()))) > most_points:
        sizes = " × ".join(f"{len(listed):,}" for listed in values.values())
        problem = f"{sizes} values make {size:,} points, and up to {most_points:,} are allowed."
        raise InputError(problem, "vary")
    for name in values:
        if reason := obstacle(name, scenario, values):
            raise InputError(reason, name)

    points = [Point((), scenario)]
    for name, listed in values.items():
        points = [branch for point in points for branch in _branches(point, name, listed)]
    for point, method in itertools.product(points, names):
        checked_method(method, point.scenario)
    return Study(tuple(values), tuple(points), names, count if scenario.gains is None else 1)


def _method_names(methods: object) -> tuple[str, ...]:
    methods = scalar(methods)
    listed = methods if isinstance(methods, Iterable) and not isinstance(methods, str) else [methods]
    names = tuple(dict.fromkeys(to_choice(name, METHODS, "method") for name in listed))
    if not names:
        raise InputError(f"choose at least one of {', '.join(METHODS)}.", "method")
    return names


def _values_by_field(vary: Iterable[tuple[object, object]]) -> dict[str, list[object]]:
    values: dict[str, list[object]] = {}
    for written, given in vary:
        name, given = varied_name(written), scalar(given)
        if name in values:
            raise InputError("is varied twice. Give all of its values in one list.", name)
        if isinstance(given, str):
            given = parse_values(given, name)
        if not isinstance(given, Iterable) or isinstance(given, bytes):
            raise InputError(f"must be a list of values, not {quoted(given)}.", name)
        values[name] = list(itertools.islice(given, limits.SWEEP_POINTS + 1))
        if not 1 <= len(values[name]) <= limits.SWEEP_POINTS:
            raise InputError(f"needs from 1 to {limits.SWEEP_POINTS:,} values.", name)
    return values


def _branches(point: Point, name: str, listed: list[object]) -> list[Point]:
    """A point for each value of one more field. A value that is listed twice counts once."""
    changed = (with_value(point.scenario, name, written) for written in listed)
    return list({value: Point((*point.values, value), scenario) for scenario, value in changed}.values())
