"""Switching the radio on or off while keeping the layout's shape and every SNR."""

import math
from typing import Any

import numpy as np

from secrelay_core.model import limits
from secrelay_core.model.blocks import Radio
from secrelay_core.model.scenario import Scenario
from secrelay_core.model.units import METRES_PER_UNIT, length_scale, to_dbm
from secrelay_core.support.errors import InputError
from secrelay_core.support.ranges import Range

_LINKS = ("alice_relay", "relay_bob", "alice_eve", "relay_eve")
_PATH_GAINS_BELOW = 1e-3  # an SNR of −30 dB on the best channel is no use to anyone


def looks_like_path_gains(scenario: Scenario) -> bool:
    """Whether the scenario's own gains are too weak, even with a whole budget, to be gains over the noise."""
    if scenario.gains is None or scenario.radio is not None:
        return False
    best = max(max(row) for row in (*scenario.gains.alice_relay, *scenario.gains.relay_bob))
    return best > 0 and best * max(1.0, *scenario.power) < _PATH_GAINS_BELOW


def _within(value: float, allowed: Range) -> float:
    return min(max(float(f"{value:.12g}"), allowed.low), allowed.high)


def _times(value: Any, factor: float, allowed: Range) -> Any:
    """A number, or nested lists of them, multiplied and kept within limits."""
    return np.vectorize(lambda number: _within(number * factor, allowed))(value).tolist()


def _rescale(data: dict[str, Any], lengths: float, gains: float) -> None:
    """Multiply every length in a scenario's data, and its own gains."""
    scaled = (
        ("line", ("spacing", "alice_distance", "bob_distance"), lengths, limits.LAYOUT_DISTANCE),
        ("nodes", ("alice", "bob", "relays"), lengths, limits.COORDINATE),
        ("eve", ("position",), lengths, limits.COORDINATE),
        ("eve", ("distance",), lengths, limits.DISTANCE),
        ("gains", _LINKS, gains, limits.GAIN),
    )
    for block, names, factor, allowed in scaled:
        for name in data.get(block, {}).keys() & names if factor != 1 else ():
            data[block][name] = _times(data[block][name], factor, allowed)
    for area in data["eve"].get("areas", ()):
        area["points"] = _times(area["points"], lengths, limits.COORDINATE)
    for jammer in data.get("jammers", ()):
        jammer["position"] = _times(jammer["position"], lengths, limits.COORDINATE)


def _tidy(budget: float) -> float:
    """Two significant digits if that only undoes the rounding of dBm, and otherwise three."""
    short = float(f"{budget:.2g}")
    return short if math.isclose(short, budget, rel_tol=2e-3) else float(f"{budget:.3g}")


def _switched_on(scenario: Scenario) -> Scenario:
    data, radio = scenario.to_dict(), Radio()
    del data["power"], data["snr_db"]
    if looks_like_path_gains(scenario):
        _rescale(data, METRES_PER_UNIT, 1)
        return Scenario.from_dict({**data, "radio": {}})
    weaker = radio.gain_at_one_metre * METRES_PER_UNIT**-scenario.path_loss / 10 ** (scenario.snr_db / 10)
    _rescale(data, METRES_PER_UNIT, weaker)

    def in_dbm(power: float) -> float:
        return _within(round(to_dbm(power * radio.noise_mw / weaker), 2), limits.POWER_DBM)

    for jammer in data.get("jammers", ()):
        jammer["power_dbm"] = in_dbm(jammer.pop("power"))
    return Scenario.from_dict({**data, "radio": {"power_dbm": list(map(in_dbm, scenario.power))}})


def _switched_off(scenario: Scenario, radio: Radio) -> Scenario:
    if scenario.site is not None:
        raise InputError("cannot be switched off on a site, whose walls need a carrier frequency.", "radio")
    data, scale = scenario.to_dict(), length_scale(scenario)
    del data["radio"], data["fading"]["delay_spread_ns"]
    at_one_unit = radio.gain_at_one_metre * scale**-scenario.path_loss
    _rescale(data, 1 / scale, 1 / at_one_unit)

    def over_the_noise(milliwatts: float) -> float:
        return _within(_tidy(milliwatts * at_one_unit / radio.noise_mw), limits.POWER)

    for fields, jammer in zip(data.get("jammers", ()), scenario.jammers, strict=True):
        fields |= {"power": over_the_noise(jammer.total_power), "power_dbm": None}
    return Scenario.from_dict({**data, "power": list(map(over_the_noise, scenario.power))})


def with_radio(scenario: Scenario, on: bool) -> Scenario:
    """The scenario with the default radio, or with none, and about the same rate.

    Lengths are converted between map units and metres, and the budgets are chosen to keep each SNR. Own
    gains are converted between gains over the noise and path gains, unless they plainly are path gains
    already. A delay spread goes with the radio, so the fading is then drawn afresh.

    >>> with_radio(Scenario(), True).line.alice_distance
    16.0
    >>> with_radio(with_radio(Scenario(), True), False) == Scenario()
    True
    """
    if scenario.radio is None:
        return _switched_on(scenario) if on else scenario
    return scenario if on else _switched_off(scenario, scenario.radio)
