"""From a layout and a fading draw to the gains over the noise, H and G, that the solvers take."""

import threading
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
from cachetools import LRUCache, cached

from secrelay_core.model.channel_gains import ChannelGains
from secrelay_core.model.geometry import Position, senders
from secrelay_core.model.scenario import Scenario
from secrelay_core.propagation.cancelling import jammed_fading
from secrelay_core.propagation.fading import (
    eve_coefficients,
    is_plain_rayleigh,
    jammer_fading,
    link_fading,
    rayleigh_draws,
)
from secrelay_core.propagation.hearing import advantage, hearing_of, jammer_levels
from secrelay_core.propagation.medium import medium_of
from secrelay_core.propagation.worst_place import outage_gains
from secrelay_core.support.arrays import Floats
from secrelay_core.support.errors import InputError


class MeanGains(NamedTuple):
    """What a layout gives before any fading.

    ``hops`` has path gains shaped (phase, relay). ``jamming`` has each jammer's power over the noise at Bob
    and then each relay, shaped (receiver, jammer).
    """

    hops: Floats
    jamming: Floats


def mean_gains(scenario: Scenario) -> MeanGains:
    """The mean gains of a scenario's own layout."""
    layout, medium = scenario.layout, medium_of(scenario)
    hops = [
        medium.between([layout.alice], layout.relays)[0],
        medium.between(layout.relays, [layout.bob])[:, 0],
    ]
    if not scenario.jammers:
        return MeanGains(np.array(hops), np.empty((len(layout.relays) + 1, 0)))
    heard = medium.between([jammer.position for jammer in scenario.jammers], [layout.bob, *layout.relays])
    return MeanGains(np.array(hops), heard.T * jammer_levels(scenario))


def by_phase(by_sender: Floats) -> Floats:
    """Rearrange what Eve hears, shaped (…, sender, channel), as (…, phase, relay, channel)."""
    *draws, count, channels = by_sender.shape
    heard = np.empty((*draws, 2, count - 1, channels))
    heard[..., 0, :, :], heard[..., 1, :, :] = by_sender[..., :1, :], by_sender[..., 1:, :]
    return heard


def _fading(scenario: Scenario, draws: Sequence[int]) -> Floats:
    """Every link's fading, shaped (draw, node, link, channel)."""
    if len(draws) > 1 and is_plain_rayleigh(scenario):
        return rayleigh_draws(scenario.seed, draws, scenario.relay_count, scenario.channel_count)
    return np.array([link_fading(scenario, draw) for draw in draws])


def _to_eve(faded: Floats) -> Floats:
    """The links to Eve of fading that is shaped (…, node, link, channel), as (…, sender, channel)."""
    return np.concatenate([faded[..., :1, 0, :], faded[..., 1:, 2, :]], axis=-2)


def _from_jammers(scenario: Scenario, draws: Sequence[int]) -> Floats | None:
    """The fading from the jammers, if there are any, shaped (draw, receiver, jammer, channel)."""
    return np.array([jammer_fading(scenario, draw) for draw in draws]) if scenario.jammers else None


def _received(means: MeanGains, faded: Floats, from_jammers: Floats | None) -> Floats:
    """The receivers' path gains, lowered by as much as the jammers raise their noise."""
    gain = np.ascontiguousarray(means.hops[:, :, None] * faded[:, 1:, :2].swapaxes(1, 2))
    if from_jammers is not None:
        noise = 1 + np.einsum("rj,drjk->drk", means.jamming, from_jammers)
        gain[:, 0] /= noise[:, 1:]
        gain[:, 1] /= noise[:, :1]
    return gain


def _overheard(scenario: Scenario, position: Position, draws: Sequence[int], faded: Floats) -> Floats:
    """The same for Eve at a position."""
    mean = medium_of(scenario).between(senders(scenario.layout), [position]) * advantage(scenario)
    if not scenario.jammers:
        return by_phase(mean * _to_eve(faded))
    jamming, heard = hearing_of(scenario).jamming([position]), []
    for draw in draws:
        from_senders, from_jammers = eve_coefficients(scenario, draw)
        heard.append([jammed_fading(one, from_jammers, jamming)[0] for one in from_senders])
    return by_phase(mean * np.array(heard))


def _drawn(scenario: Scenario, draws: Sequence[int]) -> ChannelGains:
    """Path gains shaped (draw, phase, relay, channel). Eve's are zero unless they are known."""
    if (given := scenario.gains) is None:
        faded = _fading(scenario, draws)
        gain = _received(mean_gains(scenario), faded, _from_jammers(scenario, draws))
        if scenario.knows_eve:
            return ChannelGains(gain, _overheard(scenario, scenario.eve.position, draws, faded))
        return ChannelGains(gain, np.zeros(gain.shape))
    gain = np.array([[given.alice_relay, given.relay_bob]] * len(draws))
    eve_gain = np.zeros(gain.shape)
    if scenario.knows_eve:
        eve_gain[:, 0], eve_gain[:, 1] = given.alice_eve, given.relay_eve
    return ChannelGains(gain, eve_gain)


def _planned_for(outage: Floats, shape: tuple[int, ...]) -> Floats:
    return np.broadcast_to(by_phase(outage[:, None]), shape).copy()


def path_gains(scenario: Scenario, draw: int = 0) -> ChannelGains:
    """The gains as a gains table holds them, given or drawn. Eve's mean nothing unless they are known."""
    gain, eve_gain = _drawn(scenario, [draw])
    return ChannelGains(gain[0], eve_gain[0])


def batch_gains(scenario: Scenario, draws: Sequence[int]) -> ChannelGains:
    """H and G of several draws, shaped (draw, phase, relay, channel)."""
    gain, eve_gain = _drawn(scenario, draws)
    if scenario.knows_eve:
        return ChannelGains(gain / scenario.noise, eve_gain / scenario.noise)
    return ChannelGains(gain / scenario.noise, _planned_for(outage_gains(scenario), gain.shape))


def channel_gains(scenario: Scenario, draw: int = 0) -> ChannelGains:
    """H and G. Draw 0 is the scenario's own fading; studies average over further draws of its seed."""
    gain, eve_gain = batch_gains(scenario, [draw])
    return ChannelGains(gain[0], eve_gain[0])


def _what_decides_fading(scenario: Scenario, draws: range) -> Hashable:
    sizes = (scenario.relay_count, len(scenario.jammers), scenario.channel_count)
    return scenario.seed, scenario.fading, scenario.radio, sizes, draws


@cached(LRUCache(48), key=_what_decides_fading, lock=threading.Lock())
def _kept_fading(scenario: Scenario, draws: range) -> tuple[Floats, Floats | None]:
    return _fading(scenario, draws), _from_jammers(scenario, draws)


def repeated_batch_gains(scenario: Scenario, draws: range) -> ChannelGains:
    """:func:`batch_gains` for a search, which tries many layouts on the same few draws and so keeps those."""
    if scenario.knows_eve:
        return batch_gains(scenario, draws)
    gain = _received(mean_gains(scenario), *_kept_fading(scenario, draws)) / scenario.noise
    return ChannelGains(gain, _planned_for(outage_gains(scenario), gain.shape))


def _require_a_layout(scenario: Scenario) -> None:
    if scenario.gains is not None:
        raise InputError("cannot be placed, because the scenario's own gains replace the layout.", "listener")


def listener_fading(scenario: Scenario) -> Floats:
    """The fading of a listener's links with no jammer, summed over her antennas, shaped (sender, channel)."""
    _require_a_layout(scenario)
    if scenario.jammers:
        return np.asarray((np.abs(eve_coefficients(scenario, 0)[0]) ** 2).sum(axis=2))
    return _to_eve(link_fading(scenario, listening=True))


def listener_gains(scenario: Scenario, position: Position, draw: int = 0) -> Floats:
    """The gains over the noise of someone who listens at a position, shaped (phase, relay, channel).

    She has Eve's antennas and advantage, and fading that is independent of the receivers'.
    """
    _require_a_layout(scenario)
    heard = _overheard(scenario, position, [draw], link_fading(scenario, draw, listening=True)[None])
    return np.asarray(heard[0] / scenario.noise)
