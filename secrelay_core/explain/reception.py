"""Who receives what: Bob from each relay, and Eve from each sender."""

import numpy as np

from secrelay_core.explain.hops import Hops
from secrelay_core.model.geometry import Position, senders
from secrelay_core.model.scenario import Scenario
from secrelay_core.propagation.channel import channel_gains, mean_gains
from secrelay_core.propagation.hearing import hearing_of, with_boost
from secrelay_core.support.arrays import Floats

_LEAST_GAIN = 1e-300  # stands in for a gain of zero, which has no logarithm


def delivered_rates(hops: Hops) -> Floats:
    """Each relay's part of the secrecy rate in b/s/Hz: half its weaker hop, as a hop has half the time."""
    rates: Floats = hops.rate.min(axis=0) / 2
    return rates


def eve_reception_db(scenario: Scenario, position: Position, boost_db: float = 0.0) -> Floats:
    """How well Eve at ``position`` hears Alice and then each relay, fading aside.

    It is her mean gain, raised by ``boost_db``, over that of the network's median hop, in dB. At 0 dB she
    hears a sender as well as a typical receiver does. Jammers lower both. With explicit gains ``position``
    is not used, and the means are over the channels.

    >>> scenario = Scenario.from_dict({"line": {"relays": 1}, "path_loss": 2})
    >>> eve_reception_db(scenario, (0.8, 8.0)).round().tolist()
    [-20.0, -20.0]
    """
    if scenario.gains is None:
        hearing, (hops, jamming) = hearing_of(with_boost(scenario, boost_db)), mean_gains(scenario)
        heard = hearing.medium.between(senders(scenario.layout), [position])[:, 0] * hearing.typical(position)
        noise = scenario.noise * (1 + jamming.sum(axis=1))
        typical = np.exp(
            np.median(np.log(np.maximum([hops[0] / noise[1:], hops[1] / noise[0]], _LEAST_GAIN)))
        )
    else:
        gain, eve_gain = (array.mean(axis=2) for array in channel_gains(scenario))
        heard, typical = np.append(eve_gain[0, 0], eve_gain[1]) * 10 ** (boost_db / 10), np.median(gain)
    heard_db, typical_db = (10 * np.log10(np.maximum(value, _LEAST_GAIN)) for value in (heard, typical))
    decibels: Floats = heard_db - typical_db
    return decibels
