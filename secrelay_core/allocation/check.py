"""An audit of a result, from the model's definitions. Every test is written so that NaN fails it."""

import math
from numbers import Integral

import numpy as np

from secrelay_core.allocation.reference_rate import reference_rate
from secrelay_core.allocation.result import Phase, Result
from secrelay_core.model.channel_gains import ChannelGains
from secrelay_core.model.scenario import Scenario, require_scenario
from secrelay_core.propagation.channel import channel_gains
from secrelay_core.support.arrays import Floats
from secrelay_core.support.errors import InputError, quoted

_BUDGET_SLACK = 1e-9


def _agree(claimed: float, actual: float, tolerance: float) -> bool:
    return math.isclose(claimed, actual, rel_tol=1e-8, abs_tol=tolerance)


def _shape_faults(scenario: Scenario, phase: Phase) -> list[str]:
    if not len(phase.relay) == len(phase.power) == len(phase.rate) == scenario.channel_count:
        return [f"needs exactly one entry for each of {scenario.channel_count} channels"]
    faults = []
    for channel, (relay, power) in enumerate(zip(phase.relay, phase.power, strict=True), start=1):
        if relay is not None and not (isinstance(relay, Integral) and 1 <= relay <= scenario.relay_count):
            faults.append(f"channel {channel} must serve one relay or none, not {relay!r}")
        if not 0 <= power < math.inf or (relay is None and power != 0):
            faults.append(f"channel {channel} (relay {relay}) cannot have power {power}")
    return faults


def _audit_phase(
    scenario: Scenario, gains: ChannelGains, index: int, phase: Phase
) -> tuple[Floats, float, list[str]]:
    """Each relay's true rate in one phase, the tolerance of their sum, and what is wrong with the phase."""
    relay = np.array([(number or 1) - 1 for number in phase.relay])
    power, link = np.array(phase.power), (index, relay, np.arange(relay.size))
    rate, tolerance = reference_rate(scenario, gains.gain[link] * power, gains.eve_gain[link] * power)
    faults = [
        f"channel {channel} claims rate {claimed}, but carries {actual:.9g}"
        for channel, (claimed, actual) in enumerate(zip(phase.rate, rate, strict=True), start=1)
        if not _agree(claimed, actual, tolerance)
    ]
    faults += [
        f"relay {number} uses power {spent}, over the budget of {scenario.power[index]}"
        for number, spent in enumerate(np.bincount(relay, power), start=1)
        if not spent <= scenario.power[index] * (1 + _BUDGET_SLACK)
    ]
    hop_rate = np.bincount(relay, rate, minlength=scenario.relay_count).astype(np.float64)
    return hop_rate, tolerance * int(np.count_nonzero(power)), faults


def check(scenario: Scenario, result: Result) -> list[str]:
    """Audit a result against the model's definitions, and list what is wrong with it.

    It tests that

    - each channel serves one relay or none in each phase, with a finite power that is not negative;
    - no hop spends more than its budget;
    - each channel's rate is the scenario's formula at that power;
    - the end-to-end rate is ½ Σ_n min(phase 1's rate to relay n, phase 2's rate from relay n);
    - the upper bound, if there is one, is not below the rate.

    The rate formulas, the constellations' points and the integrals for C and V are its own. It shares only
    the scenario and its gains with the solvers, so it does not test the geometry, the radio, the fading or
    Eve's outage gain. Nor does it test that the result is optimal, or that the bound holds for other
    allocations. A channel's rate may be off by (1e-7 + 1e-5·w) / θ b/s/Hz, which covers the solvers'
    splines, where w is the sum of the penalty's factors Q⁻¹(·)/√m on √V.

    Args:
        scenario: The scenario that was solved.
        result: What :func:`solve` returned, or an allocation of your own in the same form.

    Returns:
        One sentence for each fault. The list is empty if the result is sound.

    Raises:
        InputError: An argument is not of its type.

    >>> from dataclasses import replace
    >>> from secrelay_core import solve
    >>> scenario = Scenario.from_dict({})
    >>> result = solve(scenario)
    >>> check(scenario, result)
    []
    >>> check(scenario, replace(result, rate=9.0))  # doctest: +ELLIPSIS
    ['the end-to-end rate is 7.002..., not 9.0']
    """
    require_scenario(scenario)
    if not isinstance(result, Result):
        raise InputError(f"must be a Result, as solve returns, not {quoted(result)}.", "result")
    gains, faults, hop_rates, tolerance = channel_gains(scenario), [], [], 1e-8
    for index, phase in enumerate((result.phase1, result.phase2)):
        found = _shape_faults(scenario, phase)
        if not found:
            hop_rate, phase_tolerance, found = _audit_phase(scenario, gains, index, phase)
            hop_rates.append(hop_rate)
            tolerance += 0.5 * phase_tolerance
        faults += [f"phase {index + 1}: {fault}" for fault in found]
    if len(hop_rates) == 2:
        actual = 0.5 * float(np.minimum(*hop_rates).sum())
        if not _agree(result.rate, actual, tolerance):
            faults.append(f"the end-to-end rate is {actual:.9g}, not {result.rate}")
    if result.upper_bound is not None and not result.upper_bound >= result.rate:
        faults.append(f"the upper bound {result.upper_bound} is below the rate {result.rate}")
    return faults
