"""The public view of single channels: their gains in a fading draw, and their secrecy rates."""

import numpy as np
from numpy.typing import ArrayLike

from secrelay_core.link.coding import Coding
from secrelay_core.model import limits
from secrelay_core.model.scenario import Scenario, require_scenario
from secrelay_core.propagation import channel
from secrelay_core.support.arrays import Floats
from secrelay_core.support.errors import InputError, quoted
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import to_number

_DRAW = Range(0, limits.DRAWS.high - 1)


def channel_gains(scenario: Scenario, draw: int = 0) -> tuple[Floats, Floats]:
    """Give the power gains H and G of one fading draw, exactly as the methods see them.

    Both are over the noise, so a gain times a power is an SNR.

    Args:
        scenario: The network. If it has its own gains, every draw gives those.
        draw: The number of the fading draw. :func:`solve` uses draw 0, and :func:`sweep` uses 0 to n − 1.

    Returns:
        ``gain`` and ``eve_gain``, each shaped (phase, relay, channel). Phase 0 is from Alice to the relays,
        and phase 1 from the relays to Bob. With partial CSI, ``eve_gain`` is the gain that Eve exceeds
        with the outage probability.

    Raises:
        InputError: An argument is not valid.

    >>> gain, eve_gain = channel_gains(Scenario(line={"relays": 2}, channels=8), draw=3)
    >>> gain.shape, eve_gain.shape
    ((2, 2, 8), (2, 2, 8))
    """
    require_scenario(scenario)
    gain, eve_gain = channel.channel_gains(scenario, int(to_number(draw, _DRAW, "draw")))
    return gain.copy(), eve_gain.copy()


def secrecy_rate(
    gain: ArrayLike, eve_gain: ArrayLike, power: ArrayLike, scenario: Scenario | None = None
) -> Floats:
    """Compute the secrecy rate of single channels, which is [C(H·p) − penalty − C(G·p)]⁺ when θ = 1.

    C is the capacity of the scenario's constellation, and the penalty is the cost of its codeword length.
    At a finite length this is an approximation, and no guarantee for a given code. docs/model.md has the
    whole formula.

    Args:
        gain: H, the receiver's power gain over the noise. It is linear, not in dB.
        eve_gain: G, the same for Eve.
        power: p, in noise powers, or in mW with a radio. The three arrays broadcast against each other.
        scenario: Only its coding is used. The default is the paper's: 16-QAM, with codewords of 4,096.

    Returns:
        Each channel's rate in b/s/Hz, before the end-to-end rate's factor ½.

    Raises:
        InputError: A value is negative or not finite, or the shapes do not broadcast.

    >>> ideal = Scenario(constellation="gaussian", codeword_length=None)
    >>> secrecy_rate([3, 7, 1], 1, 1, ideal).round(6).tolist()  # log2((1 + H·p) / (1 + G·p))
    [1.0, 2.0, 0.0]
    """
    if scenario is not None:
        require_scenario(scenario)
    return coded_rate(Coding() if scenario is None else scenario.coding, gain, eve_gain, power)


def coded_rate(coding: Coding, gain: ArrayLike, eve_gain: ArrayLike, power: ArrayLike) -> Floats:
    """:func:`secrecy_rate` for a given coding."""
    gain, eve_gain, power = _linear(gain, "gain"), _linear(eve_gain, "eve_gain"), _linear(power, "power")
    try:
        np.broadcast_shapes(gain.shape, eve_gain.shape, power.shape)
    except ValueError:
        shapes = f"{gain.shape}, {eve_gain.shape} and {power.shape}"
        raise InputError(f"gain, eve_gain and power must broadcast together, but are {shapes}.") from None
    return coding.secrecy_rate(gain * power, eve_gain * power)


def _linear(given: ArrayLike, name: str) -> Floats:
    """An argument as an array of finite numbers that are not negative."""
    try:
        array = np.asarray(given)
    except ValueError:  # its rows differ in length
        array = np.array(None)
    if array.dtype.kind not in "biuf":
        hint = " For a complex coefficient h, pass abs(h) ** 2." if array.dtype.kind == "c" else ""
        raise InputError(f"must be real numbers, not {quoted(given)}.{hint}", name)
    if not (allowed := (array >= 0) & (array < np.inf)).all():
        wrong = quoted(array[~allowed][0])
        raise InputError(f"must be finite and not negative (linear, not dB), but holds {wrong}.", name)
    return array.astype(np.float64, copy=False)
