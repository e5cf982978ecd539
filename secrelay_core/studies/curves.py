"""The rate of one fading draw as one thing varies: Eve's distance, the codeword length or the power."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from secrelay_core.explain.costs import IDEAL
from secrelay_core.model import limits
from secrelay_core.model.eve_distance import eve_distance, with_eve_distance
from secrelay_core.model.parameters import PARAMETERS
from secrelay_core.model.scenario import Scenario
from secrelay_core.model.units import length_scale, length_unit, power_unit, to_dbm
from secrelay_core.support.replay_cache import ReplayCache


def _with_power(scenario: Scenario, power: float) -> Scenario:
    """Set the larger budget, and keep the other in proportion."""
    larger = max(scenario.power)
    budgets = [power * (budget / larger if larger else 1) for budget in scenario.power]
    if scenario.radio is None:
        return scenario.with_changes({"power": budgets})
    return scenario.with_changes({"radio.power_dbm": [max(to_dbm(p), limits.POWER_DBM.low) for p in budgets]})


class Axis(NamedTuple):
    """What a curve can vary: the values to try, how to read the scenario's own, and how to set another.

    ``values`` and ``ticks`` are for a scenario with no radio; the methods give them for any scenario.
    """

    label: str
    unit: Callable[[Scenario], str]
    values: tuple[float, ...]
    ticks: tuple[float, ...]
    read: Callable[[Scenario], float]
    write: Callable[[Scenario, float], Scenario]
    radio_values: tuple[float, ...] = ()
    radio_ticks: tuple[float, ...] = ()
    scale: Callable[[Scenario], float] = lambda _: 1

    def _for(self, scenario: Scenario, plain: Sequence[float], radio: Sequence[float]) -> list[float]:
        if scenario.radio is None or not radio:
            return list(plain)
        return [min(float(f"{x * self.scale(scenario):.6g}"), limits.DISTANCE.high / 2) for x in radio]

    def values_for(self, scenario: Scenario) -> list[float]:
        """The values to try, in this scenario's units."""
        return self._for(scenario, self.values, self.radio_values)

    def ticks_for(self, scenario: Scenario) -> list[float]:
        """Round values to mark on a logarithmic axis, in this scenario's units."""
        return self._for(scenario, self.ticks, self.radio_ticks)

    def title(self, scenario: Scenario) -> str:
        """The label with its unit."""
        return f"{self.label} ({self.unit(scenario)})"


AXES = {
    "distance": Axis(
        "Eve's distance",
        length_unit,
        (0.5, 0.75, 1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 5, 7, 20),
        (0.5, 1, 2, 5, 10, 20),
        eve_distance,
        with_eve_distance,
        # Walls let her come nearer than this scale suggests, and antennas keep her further away.
        radio_values=(0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.4, 2, 3, 5, 8, 15, 50),
        radio_ticks=(0.1, 0.5, 2, 10, 50),
        scale=length_scale,
    ),
    "length": Axis(
        PARAMETERS["codeword_length"].label,
        PARAMETERS["codeword_length"].unit_for,
        (*(2**exponent for exponent in range(3, 15)), math.inf),
        (8, 64, 512, 4096, math.inf),
        lambda scenario: scenario.codeword_length or math.inf,
        lambda scenario, length: scenario.with_changes({"codeword_length": length}),
    ),
    "power": Axis(
        "Larger power budget",
        power_unit,
        (0.01, 0.03, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 100, 300, 1000),
        (0.01, 0.1, 1, 10, 100, 1000),
        lambda scenario: max(scenario.power),
        _with_power,
        radio_values=(1e-4, 1e-3, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 1000),
        radio_ticks=(0.001, 0.1, 10, 1000),
    ),
}


class Curve(NamedTuple):
    """Rates at rising ``x``, which includes the scenario's own value."""

    x: list[float]
    rate: list[float]


def usable_axis(scenario: Scenario, axis: str) -> str:
    """Eve has no distance once her gains or her areas are given, so power stands in."""
    has_no_distance = scenario.eve.areas or (scenario.gains and scenario.knows_eve)
    return "power" if axis == "distance" and has_no_distance else axis


def curve_values(scenario: Scenario, axis: str, *, coarse: bool = False) -> list[float]:
    """Where a curve has points: at the axis's values, or every other one, and at the scenario's own."""
    return sorted({*AXES[axis].values_for(scenario)[:: 2 if coarse else 1], AXES[axis].read(scenario)})


def rate_curve(
    scenario: Scenario,
    axis: str,
    rate: Callable[[Scenario], float],
    cache: ReplayCache,
    *,
    coarse: bool = False,
) -> Curve:
    """The curve through a scenario. ``coarse`` skips every other value."""
    xs, own, write = curve_values(scenario, axis, coarse=coarse), AXES[axis].read(scenario), AXES[axis].write
    return Curve(
        xs, [cache.value(lambda x: rate(scenario if x == own else write(scenario, x)), x) for x in xs]
    )


def ideal_curve(
    scenario: Scenario,
    axis: str,
    rate: Callable[[Scenario], float],
    cache: ReplayCache,
    *,
    coarse: bool = False,
) -> Curve:
    """The same curve for Gaussian input and infinite length."""
    ideal = scenario.with_changes(IDEAL)
    if axis == "length":
        return Curve(
            [min(AXES[axis].values[0], AXES[axis].read(scenario)), math.inf], [cache.value(rate, ideal)] * 2
        )
    return rate_curve(ideal, axis, rate, cache, coarse=coarse)
