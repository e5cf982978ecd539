"""A sweep, checked in full before any of it is computed."""

import inspect
import itertools
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from secrelay_core.allocation.methods import METHODS, checked_method, proves
from secrelay_core.allocation.own.function import OwnMethod
from secrelay_core.model import limits
from secrelay_core.model.scenario import Scenario, require_scenario
from secrelay_core.studies.fields import Value, obstacle, varied_name, with_value
from secrelay_core.studies.measures import Measures
from secrelay_core.studies.values import parse_values
from secrelay_core.support.errors import InputError, quoted
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import scalar, to_choice, to_number

_TARGET_RATE = Range(0.0, 1e9)  # b/s/Hz


class Point(NamedTuple):
    """One value of each varied field, and the scenario that has them."""

    values: tuple[Value, ...]
    scenario: Scenario


@dataclass(frozen=True)
class Study:
    """Every method is run at every point on fading draws 0 to ``draws`` − 1 of the scenario's seed.

    ``methods`` has the methods' names, which all differ. ``own`` has those among them that are functions.
    """

    fields: tuple[str, ...]
    points: tuple[Point, ...]
    methods: tuple[str, ...]
    draws: int
    own: tuple[OwnMethod, ...] = ()
    measures: Measures = Measures()  # noqa: RUF009 (it is immutable)

    @property
    def solvers(self) -> tuple[str | OwnMethod, ...]:
        """What solves for each of ``methods``: a built-in method's name, or a user's function."""
        own = {method.name: method for method in self.own}
        return tuple(own.get(name, name) for name in self.methods)

    @property
    def proves(self) -> bool:
        """Whether some method runs to a time limit, so that one draw may take far longer than another."""
        return any(map(proves, self.solvers))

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

    def measuring(
        self, outage_below: object = None, baseline: object = None, timed: object = False
    ) -> "Study":
        """The same study with more columns. The arguments are those of ``sweep``, and are checked here."""
        if scalar(timed) not in (True, False):
            raise InputError(f"must be True or False, not {quoted(timed)}.", "timed")
        target = None if outage_below is None else to_number(outage_below, _TARGET_RATE, "outage_below")
        if target == 0:
            raise InputError(
                "must be above 0, since no rate is below that. Try 1e-9 for zero rates.", "outage_below"
            )
        place = None if baseline is None else self._place_of(scalar(baseline))
        return replace(self, measures=Measures(target, place, bool(timed)))

    def _place_of(self, baseline: object) -> int:
        """Where a method, given by its name or as its function, stands in ``methods``."""
        own = [method.name for method in self.own if _is_same(method.function, baseline)]
        names = [name for name in (*own, baseline, str(baseline).strip().lower()) if isinstance(name, str)]
        if not (found := [name for name in names if name in self.methods]):
            given = OwnMethod.of(baseline).name if callable(baseline) else baseline
            among = ", ".join(self.methods)
            raise InputError(
                f"must be one of the sweep's methods ({among}), not {quoted(given)}.", "baseline"
            )
        return self.methods.index(found[0])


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
    solvers = _solvers(methods)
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
    own = tuple(method for method in solvers.values() if isinstance(method, OwnMethod))
    for point, method in itertools.product(points, solvers.values()):
        if isinstance(method, str):
            checked_method(method, point.scenario)
    return Study(tuple(values), tuple(points), tuple(solvers), count if scenario.gains is None else 1, own)


def _solvers(methods: object) -> dict[str, str | OwnMethod]:
    """Each method once, by the name that its rows get. A function whose name is taken gets a number."""
    methods = scalar(methods)
    listed = (
        methods
        if isinstance(methods, Iterable) and not (isinstance(methods, str) or callable(methods))
        else [methods]
    )
    chosen = [OwnMethod.of(one) if callable(one) else to_choice(one, METHODS, "method") for one in listed]
    if not chosen:
        raise InputError(f"choose at least one of {', '.join(METHODS)}.", "method")
    solvers: dict[str, str | OwnMethod] = {}
    for method in chosen:
        if isinstance(method, str):
            solvers[method] = method
        elif not any(_is_same(method.function, earlier) for earlier in solvers.values()):
            names = itertools.chain(
                [method.name], (f"{method.name} #{count}" for count in itertools.count(2))
            )
            name = next(name for name in names if name not in solvers and name not in chosen)
            solvers[name] = OwnMethod(name, method.function)
    return solvers


def _is_same(function: object, other: object) -> bool:
    """Whether two methods are one function. An object's method is made anew each time that it is named."""
    other = other.function if isinstance(other, OwnMethod) else other
    return function is other or (inspect.ismethod(function) and function == other)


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
