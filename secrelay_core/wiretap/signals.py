"""The constellation and power that suit the real code on each channel of a hop.

A short polar code loses rate on every level that is neither very good nor very bad, so weak channels do
better with fewer points, and the model's best powers are not quite the code's. The choices are made on a
quick estimate: the share of bit-channels that are reliable for the receiver, less the share that Eve hears.
"""

import functools
import math
from typing import NamedTuple

import numpy as np

from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.support.arrays import Floats
from secrelay_core.support.compiled import kernel
from secrelay_core.support.inner_loop import inlined_kernel
from secrelay_core.wiretap.approximation import error_probability, information, polarised
from secrelay_core.wiretap.levels import level_quality
from secrelay_core.wiretap.modulation import axis_count, level_count
from secrelay_core.wiretap.reliability import usable_counts

USUAL_ERROR_RATE = 1e-3
# Signals are chosen for each of these pairs of κ and allowance. They are fixed, so that a code with looser
# targets has the same signals to choose from, and does not carry less.
_STRICTNESS = ((USUAL_ERROR_RATE, 0.01), (1e-6, 1e-4))
_LEAST_LOG_SNR, _STEP = -7.0, 0.1
_SNR = np.exp(np.arange(_LEAST_LOG_SNR, 9.0, _STEP))
_QUALITY = np.arange(-9.0, 4.0, 0.3)
_LONGEST_TABULATED = 8192
_MARGINAL_LEAK = 10  # in designed codes, the leak of the last message bit is about this many allowances


class Targets(NamedTuple):
    """The largest constellation, the symbols in a codeword, its error rate κ, and each hop's leak."""

    constellation: str
    length: int
    error_rate: float
    leak: float


class Signals(NamedTuple):
    """The power on every channel of the scenario, and the constellation of each channel that is used.

    ``estimate`` is about how many message bits they carry for each symbol.
    """

    power: Floats
    constellations: dict[int, str]
    estimate: float


def constellations_up_to(largest: str) -> list[str]:
    """The constellations with no more points than this one, smallest first."""
    return [name for name, row in CONSTELLATIONS.items() if 0 < row.order <= CONSTELLATIONS[largest].order]


@functools.lru_cache(maxsize=32)
def _bit_channel_shares(length: int, error_rate: float, leak: float) -> tuple[Floats, Floats]:
    """At each of ``_QUALITY``, the share of a code's bits that are reliable, and the share that Eve costs."""
    # A bit that Eve knows this much of is made random. One that she knows less of costs in proportion.
    too_well_known = min(_MARGINAL_LEAK * leak, 1.0)
    reliable, heard = np.empty((2, len(_QUALITY)))
    for row, quality in enumerate(_QUALITY):
        falling = -np.sort(-polarised(np.array([quality]), length))
        reliable[row] = max(usable_counts(error_probability(falling), error_rate / 2).values()) / length
        heard[row] = np.minimum(information(falling) / too_well_known, 1).mean()
    return reliable, heard


@functools.lru_cache(maxsize=128)
def _shares(targets: Targets) -> Floats:
    """Bits per symbol, shaped (constellation, [reliable, in need of hiding], ``_SNR``)."""
    length = min(4 * targets.length, _LONGEST_TABULATED)  # a typical component code
    reliable, heard = _bit_channel_shares(length, targets.error_rate, targets.leak)

    def per_symbol(share: Floats, name: str, for_eve: bool) -> Floats:
        levels = [level_quality(name, level, _SNR, for_eve=for_eve) for level in range(level_count(name))]
        return np.asarray(axis_count(name) * np.interp(levels, _QUALITY, share).sum(axis=0))

    names = constellations_up_to(targets.constellation)
    return np.array([[per_symbol(reliable, name, False), per_symbol(heard, name, True)] for name in names])


@inlined_kernel
def _estimate(shares: Floats, snr: float, eve_snr: float) -> tuple[float, int]:
    """The most message bits per symbol, and the constellation that gives them."""
    last = shares.shape[2] - 1.000001
    bob = min(max((math.log(max(snr, 1e-300)) - _LEAST_LOG_SNR) / _STEP, 0.0), last)
    eve = min(max((math.log(max(eve_snr, 1e-300)) - _LEAST_LOG_SNR) / _STEP, 0.0), last)
    i, j, best, choice = int(bob), int(eve), -np.inf, 0
    for row in range(len(shares)):
        reliable = shares[row, 0, i] + (bob - i) * (shares[row, 0, i + 1] - shares[row, 0, i])
        heard = shares[row, 1, j] + (eve - j) * (shares[row, 1, j + 1] - shares[row, 1, j])
        if reliable - heard > best:
            best, choice = reliable - heard, row
    return best, choice


@kernel
def _estimates(shares: Floats, snr: Floats, eve_snr: Floats) -> Floats:
    found = np.empty((2, len(snr)))
    for i in range(len(snr)):
        found[0, i], found[1, i] = _estimate(shares, snr[i], eve_snr[i])
    return found


def _estimated_rates(shares: Floats, snr: Floats, eve_snr: Floats) -> Floats:
    """Message bits per symbol, summed over the last axis, which is the channels'."""
    rates = _estimates(shares, snr.ravel(), eve_snr.ravel())[0].reshape(snr.shape)
    return np.asarray(np.where(snr > 0, rates, 0).sum(axis=-1))


def _best_powers(shares: Floats, gain: Floats, eve_gain: Floats, budget: float) -> Floats:
    """Powers for some channels, within the budget, that give about the highest estimated rate.

    Each channel takes the power with the most rate − price · power. The rates are not concave, so a range
    of prices is tried, and each outcome also scaled to spend the whole budget.
    """
    options = np.minimum(np.append(0.0, _SNR) / gain[:, None], budget)
    rates = _estimated_rates(
        shares, (gain[:, None] * options)[..., None], (eve_gain[:, None] * options)[..., None]
    )
    prices = np.append(0.0, np.geomspace(0.01, 4.0 * len(gain), 48) / budget)
    powers = options[np.arange(len(gain)), (rates - prices[:, None, None] * options).argmax(axis=2)]
    spent = np.maximum(powers.sum(axis=1, keepdims=True), budget * 1e-200)
    powers = np.vstack([powers * np.minimum(budget / spent, 1.0), powers * (budget / spent)])
    powers = powers[powers.any(axis=1)] if powers.any() else options[:, -1:].T / len(gain)
    return np.asarray(powers[_estimated_rates(shares, gain * powers, eve_gain * powers).argmax()])


def signal_choices(
    targets: Targets, gain: Floats, eve_gain: Floats, budget: float, given_power: Floats | None
) -> list[Signals]:
    """The signals that a hop might send, with the highest estimated rate first.

    A channel that Eve hears as well as the receiver is left off. If all are, there is no choice.
    """
    usable = gain > eve_gain if given_power is None else (gain > eve_gain) & (given_power > 0)
    names, choices = constellations_up_to(targets.constellation), []
    for error_rate, leak in _STRICTNESS if usable.any() else ():
        shares, power = _shares(targets._replace(error_rate=error_rate, leak=leak)), np.zeros(len(gain))
        if given_power is None:
            power[usable] = _best_powers(shares, gain[usable], eve_gain[usable], budget)
        else:
            power[usable] = given_power[usable]
        rows = _estimates(shares, gain * power, eve_gain * power)[1]
        constellations = {int(channel): names[int(rows[channel])] for channel in np.flatnonzero(power)}
        estimate = _estimated_rates(_shares(targets), gain * power, eve_gain * power)
        choices.append(Signals(power, constellations, max(float(estimate), 0.0)))
    return sorted(choices, key=lambda signals: -signals.estimate)
