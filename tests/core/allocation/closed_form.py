"""The paper's closed form for Gaussian input and infinite length, against which the solvers are checked."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from secrelay_core.support.arrays import Floats

_TOLERANCE = 1e-14  # in ln λ


def ideal_powers_at(gain: Floats, eve_gain: Floats, price: float) -> Floats:
    """The root of H/(1 + Hp) − G/(1 + Gp) = λ, or zero. λ is in nats per unit power.

    The quadratic's root is written with the square root in the denominator, which holds at G = 0.
    """
    advantage = np.maximum(gain - eve_gain, 0.0)
    root = np.sqrt(advantage**2 + 4 * gain * eve_gain * advantage / price)
    denominator = np.maximum(gain + eve_gain + root, np.finfo(np.float64).tiny)
    power: Floats = 2 * np.maximum(advantage / price - 1, 0.0) / denominator
    return power


def ideal_powers(gain: ArrayLike, eve_gain: ArrayLike, budget: float) -> Floats:
    """The powers that maximise Σ [log2(1 + Hp) − log2(1 + Gp)]⁺ within a budget."""
    bob, eve = np.broadcast_arrays(np.asarray(gain, dtype=np.float64), np.asarray(eve_gain, dtype=np.float64))
    advantage = np.maximum(bob - eve, 0.0)
    if not (advantage.max() > 0 and budget > 0):
        return np.zeros(bob.shape)
    # At the lower price some channel wants more than the whole budget; at the upper one none wants any.
    lowest = 0.5 * (advantage / (1 + bob * budget) / (1 + eve * budget)).max()
    level = brentq(
        lambda level: ideal_powers_at(bob, eve, np.exp(level)).sum() - budget,
        np.log(lowest),
        np.log(2 * advantage.max()),
        xtol=_TOLERANCE,
    )
    # At a very low SNR the last digit of the price moves more than the budget, so scale to it exactly.
    power = ideal_powers_at(bob, eve, np.exp(level - _TOLERANCE * (10 + abs(level))))
    return power * (budget / float(power.sum()))
