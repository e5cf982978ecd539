"""The paper's nested Gale–Shapley in plain NumPy: the speed baseline, and a cross-check of the compiled one.

It shares the rate formula and the fading with the core, and nothing else. To be a fair baseline it is
vectorised over channels, tabulates each channel's power once, and after a rejection updates one relay only.
"""

from typing import NamedTuple

import numpy as np

from secrelay_core import Scenario
from secrelay_core.model.channel_gains import ChannelGains
from secrelay_core.propagation.channel import channel_gains
from secrelay_core.support.arrays import Flags, Floats, Ints

_PRICES, _POWERS = 64, 200


class Table(NamedTuple):
    """Shaped (phase, relay, channel, step), at falling prices; zero where a channel does not pay."""

    power: Floats
    rate: Floats


def tabulate(scenario: Scenario, gains: ChannelGains) -> Table:
    """Sample each rate curve, and read off the power at which its slope equals each price."""
    table = Table(*np.zeros((2, *gains.gain.shape, _PRICES)))
    for hop in np.ndindex(gains.gain.shape[:2]):
        gain, eve_gain, budget = (
            gains.gain[hop][:, None],
            gains.eve_gain[hop][:, None],
            scenario.power[hop[0]],
        )
        grid = budget * np.linspace(0.0, 1.0, _POWERS) ** 2
        curves = scenario.coding.unclipped_rate(gain * grid, eve_gain * grid)
        if curves.max() > 0:
            slopes = np.minimum.accumulate(np.gradient(curves, grid, axis=1), axis=1)
            price = np.append(np.geomspace(slopes.max(), 0.02 * curves.max() / budget, _PRICES - 1), 0.0)
            power = np.array([np.interp(-price, -slope, grid) for slope in slopes])
            rate = scenario.coding.unclipped_rate(gain * power, eve_gain * power)
            pays = rate > price * power
            table.power[hop], table.rate[hop] = power * pays, rate * pays
    return table


def _at_level(totals: Floats, level: float, values: Floats) -> Floats:
    """``values``, interpolated along their last axis where the rising ``totals`` reach ``level``."""
    step = min(max(int(totals.searchsorted(level, side="right")) - 1, 0), totals.size - 2)
    rise = totals[step + 1] - totals[step]
    share = min(max((level - totals[step]) / rise, 0.0), 1.0) if rise > 0 else 1.0
    mixed: Floats = values[..., step] + share * (values[..., step + 1] - values[..., step])
    return mixed


def _best_rate(table: Table, budget: float, hop: tuple[int, int], channels: Flags) -> float:
    return float(_at_level(channels @ table.power[hop], budget, channels @ table.rate[hop]))


def _carrying(table: Table, rate: float, hop: tuple[int, int], channels: Flags, values: Floats) -> Floats:
    """A hop's powers or rates when it carries ``rate`` on these channels with the least power."""
    return _at_level(channels @ table.rate[hop], rate, values[hop]) * (rate > 0)


def nested_matching(table: Table, gain: Floats, budget: tuple[float, float]) -> Ints:
    """The relay left on each channel, shaped (phase, channel)."""
    _, relays, channels = gain.shape
    candidate, best, offer = np.ones(gain.shape, bool), np.zeros((2, relays)), np.zeros(gain.shape)

    def update(phase: int, relay: int) -> None:
        hop = (phase, relay)
        best[hop] = _best_rate(table, budget[phase], hop, candidate[hop])
        offer[hop] = _carrying(table, best[:, relay].min(), hop, candidate[hop], table.rate)

    def reject_lowest(phase: int) -> None:
        contested = candidate[phase] & (candidate[phase].sum(axis=0) > 1)
        bids = np.where(contested, offer[phase], np.inf)
        relay, channel = divmod(int(np.where(bids == bids.min(), gain[phase], np.inf).argmin()), channels)
        candidate[phase, relay, channel] = False
        update(phase, relay)

    def settle_phase_1() -> None:
        candidate[0] = True
        for relay in range(relays):
            update(0, relay)
        for _ in range((relays - 1) * channels):
            reject_lowest(0)

    for relay in range(relays):
        update(1, relay)
    for _ in range((relays - 1) * channels):
        settle_phase_1()
        for relay in range(relays):
            update(1, relay)
        reject_lowest(1)
    settle_phase_1()
    return np.asarray(candidate.argmax(axis=1))


def plain_nested_rate(scenario: Scenario) -> float:
    """The end-to-end rate of the nested matching, with trimmed powers read from the table."""
    gains = channel_gains(scenario)
    table = tabulate(scenario, gains)
    owner, total = nested_matching(table, gains.gain, scenario.power), 0.0
    for relay in range(scenario.relay_count):
        held, hops = owner == relay, [(0, relay), (1, relay)]
        target = min(_best_rate(table, scenario.power[hop[0]], hop, held[hop[0]]) for hop in hops)
        power = held * [_carrying(table, target, hop, held[hop[0]], table.power) for hop in hops]
        rate = scenario.coding.secrecy_rate(gains.gain[:, relay] * power, gains.eve_gain[:, relay] * power)
        total += rate.sum(axis=1).min()
    return 0.5 * float(total)
