"""The gains that the solvers take."""

from typing import NamedTuple

from secrelay_core.support.arrays import Floats


class ChannelGains(NamedTuple):
    """The receivers' gains and Eve's, both shaped (phase, relay, channel)."""

    gain: Floats
    eve_gain: Floats
