"""Improving a design by small moves, each judged by the real model and a solver on a few fading draws."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from secrelay_core.allocation.batch import match_batch, rates_with_optimal_powers
from secrelay_core.allocation.matching.procedures import lockstep
from secrelay_core.model import limits
from secrelay_core.model.channel_gains import ChannelGains
from secrelay_core.model.geometry import Position
from secrelay_core.model.scenario import Scenario
from secrelay_core.planning.design import Design, jammer_powers, with_design
from secrelay_core.planning.journal import Journal
from secrelay_core.planning.mounting import Mounting
from secrelay_core.propagation.channel import repeated_batch_gains
from secrelay_core.support.arrays import Floats

_LEAST_GAIN = 0.003  # the share by which a move must raise the score


def headway(snr: Floats, eve_snr: Floats) -> Floats:
    """A measure from 0 to 1 of a receiver's lead over Eve, which still slopes where the rate is zero."""
    return np.asarray((snr / (1 + eve_snr + snr)) ** 0.25)


def search_draws(scenario: Scenario) -> range:
    """The fading draws that a search sees. They lie beyond the last that any sweep can take."""
    first = int(limits.DRAWS.high)
    return range(first, first + max(2, min(40, 2048 // scenario.channel_count)))


def lockstep_rates(scenario: Scenario, gains: ChannelGains, power: tuple[float, float]) -> Floats:
    """The end-to-end rate of each draw of some gains, by the quickest method."""
    batch, owners = match_batch(gains, scenario.coding, power, [lockstep])
    return rates_with_optimal_powers(batch, owners[0])


def search_rates(scenario: Scenario) -> tuple[Floats, ChannelGains]:
    """A scenario's rates on the search's draws, and the gains of those draws."""
    gains = repeated_batch_gains(scenario, search_draws(scenario))
    return lockstep_rates(scenario, gains, scenario.power), gains


def score_of(rates: Floats, share: float) -> tuple[float, float]:
    """What the search maximises, and its guess at the rate that a share of the draws reach.

    So few draws give no quantile, so the guess takes the rate to be normally distributed. Where the guess
    is zero, the score still follows the mean rate.
    """
    guess = max(rates.mean() - ndtri(share) * rates.std(ddof=1), 0.0)
    return guess + 0.1 * rates.mean(), guess


def score(scenario: Scenario, share: float) -> tuple[float, float]:
    """:func:`score_of` a scenario, in b/s/Hz. Where no draw has a rate, it follows the :func:`headway`."""
    rates, gains = search_rates(scenario)
    value, guess = score_of(rates, share)
    level = np.array(scenario.power)[:, None] / scenario.channel_count
    snr, eve_snr = (level * np.median(each, axis=(0, 3)) for each in gains)
    return value + 1e-3 * headway(snr, eve_snr).min(axis=0).mean(), guess


class Scored(NamedTuple):
    """A design, with the two numbers of :func:`score`."""

    score: float
    guess: float
    design: Design


class Polisher:
    """Scores and improves designs. Each method stops once the share ``until`` of the time is used."""

    def __init__(self, scenario: Scenario, share: float, mounting: Mounting, journal: Journal) -> None:
        self._scenario, self._share, self._mounting, self._journal = scenario, share, mounting, journal
        self.tried: dict[Design, Scored] = {}

    def scored(self, design: Design) -> Scored:
        """A design with its score."""
        if design not in self.tried:
            value, guess = self._journal.step(lambda: score(with_design(self._scenario, design), self._share))
            self.tried[design] = Scored(value, guess, design)
        return self.tried[design]

    def _power_moves(self, design: Design, jammer: int, step: float) -> Iterator[Design]:
        low, high = jammer_powers(self._scenario)
        for change in (-step, step):
            if low <= (power := design.powers[jammer] + change) <= high:
                yield design._replace(powers=(*design.powers[:jammer], power, *design.powers[jammer + 1 :]))

    def _moves(self, design: Design, device: int, places: Sequence[Position]) -> Iterator[Design]:
        others = design.places[:device] + design.places[device + 1 :]
        return (design.moved(device, place) for place in places if self._mounting.is_clear(place, others))

    def _first_better(self, best: Scored, moves: Iterator[Design], until: float) -> Scored:
        for design in moves:
            if self._journal.is_late(until):
                break
            if (tried := self.scored(design)).score > best.score + _LEAST_GAIN * abs(best.score):
                return tried
        return best

    def with_better_powers(self, best: Scored, step: float, until: float) -> Scored:
        """Change each jammer's power in steps of so many dB, for as long as that helps."""
        for jammer in range(len(best.design.jammers)):
            while (
                tried := self._first_better(best, self._power_moves(best.design, jammer, step), until)
            ) != best:
                best = tried
        return best

    def with_spares(self, best: Scored, spares: Sequence[Position], until: float) -> Scored:
        """Try each spare place for one of the relays, which take turns."""
        for turn, place in enumerate(spares):
            relay = turn % len(best.design.relays)
            best = self._first_better(best, self._moves(best.design, relay, [place]), until)
        return best

    def with_better_places(
        self, best: Scored, devices: int, step: float, turn: float, until: float
    ) -> Scored:
        """Try a step in four directions for each of the first devices, and take the first that helps."""
        for device in range(devices):
            places = self._mounting.around(best.design.places[device], step, 4, turn)
            best = self._first_better(best, self._moves(best.design, device, places), until)
        return best
