"""A rough secrecy rate from mean gains alone, for thousands of layouts at once. It is never reported.

Most layouts of a real site carry exactly nothing, which gives a search no direction. So this estimate
also has a small term that rises with the receiver's lead over Eve, and it counts Eve's other good places
a little beside her best, so that a jammer gets credit for spoiling one of several.
"""

import functools

import numpy as np
from scipy.ndimage import map_coordinates
from scipy.special import ndtri

from secrelay_core.link.coding import Coding
from secrelay_core.model.scenario import Scenario
from secrelay_core.planning.polishing import headway, search_draws
from secrelay_core.planning.survey import Maps
from secrelay_core.propagation.fading import link_fading
from secrelay_core.propagation.hearing import advantage, exceeded_with
from secrelay_core.support.arrays import Floats

_STEP_DB = 2.0
_SNR_DB, _LEAD_DB = np.arange(-30, 71, _STEP_DB), np.arange(-20, 61, _STEP_DB)
_FADES = 16
_SHARPNESS = 8  # Eve's places are combined by the norm of this order
_TYPICAL_FADE = 0.56  # the geometric mean of a jammer's fading
_FIRST_HOP_PRICES = np.linspace(0, 1, 5)


@functools.lru_cache(maxsize=32)
def _rate_table(coding: Coding, relays: int) -> Floats:
    """A channel's mean rate by SNR and by lead over Eve, if it goes to the best of that many relays."""
    fades = -np.log1p(-(((np.arange(_FADES, 0, -1) - 0.5) / _FADES) ** (1 / relays)))
    snr, lead = 10 ** (_SNR_DB[:, None, None] / 10), 10 ** (_LEAD_DB[:, None] / 10)
    rates = []
    for used in (_FADES, _FADES // 2, _FADES // 4, 1):  # the power may go to the best channels alone
        gathered = snr * relays * _FADES / used
        rates.append(coding.secrecy_rate(gathered * fades[:used], gathered / lead).sum(axis=2) / _FADES)
    return np.asarray(np.maximum.accumulate(np.max(rates, axis=0), axis=0))  # and some may be left unspent


@functools.lru_cache(maxsize=64)
def _bad_draw(scenario: Scenario, share: float) -> float:
    """The factor that a whole link's fading exceeds in a share of draws. It is near 1 for a wide band."""
    levels = [np.log(link_fading(scenario, draw)[1, 0]).mean() for draw in search_draws(scenario)]
    return float(np.exp(-ndtri(share) * np.std(levels)))


class Estimator:
    """Estimates for relays and jammers on surveyed spots, of what a share of fading draws reach."""

    def __init__(self, scenario: Scenario, maps: Maps, share: float) -> None:
        self._scenario, self._maps = scenario, maps
        self._fade = _bad_draw(scenario, share)
        heard = maps.to_eve * maps.may_listen
        self._loudest = np.maximum(heard.max(axis=1), 1e-300)
        self._weights = (heard / self._loudest[:, None]) ** _SHARPNESS

    def _eve_gains(self, jamming: Floats) -> Floats:
        """Her gain from each spot and Alice, given jamming shaped (case, place, jammer)."""
        scenario, (cases, places, jammers) = self._scenario, jamming.shape
        outage = 0.5 if scenario.knows_eve else scenario.eve.outage
        heard = advantage(scenario) * jamming.reshape(cases * places, jammers)
        kept = exceeded_with(heard, outage, scenario.eve.antennas).reshape(cases, places)
        most = np.maximum(kept.max(axis=1, keepdims=True), 1e-300)
        # Unlike @, einsum starts no threads, which would take a shared server's other core for nothing.
        norm = np.einsum("cp,sp->cs", (kept / most) ** _SHARPNESS, self._weights) ** (1 / _SHARPNESS)
        return np.asarray(norm * most * self._loudest * advantage(scenario))

    def _hop_rates(self, gain: Floats, eve_gain: Floats, phase: int, relays: int) -> Floats:
        scenario = self._scenario
        level = scenario.power[phase] / scenario.channel_count / scenario.noise
        snr, eve_snr = np.maximum(gain * self._fade * level, 1e-100), np.maximum(eve_gain * level, 1e-100)
        at = [10 * np.log10(snr) - _SNR_DB[0], 10 * np.log10(snr / eve_snr) - _LEAD_DB[0]]
        table = _rate_table(scenario.coding, relays)
        rates = map_coordinates(table, np.array(at) / _STEP_DB, order=1, mode="nearest")
        return np.asarray(rates + 0.05 * headway(snr, eve_snr))

    def worth(self, jammers: Floats, powers: Floats, relays: int) -> Floats:
        """What a relay on each spot would carry alone, shaped (case, price, spot).

        ``jammers`` has spots' numbers and ``powers`` their dBm, both shaped (case, jammer). Relays can
        trade channels of one phase for those of the other, so a relay's worth depends on the phases'
        relative price. What several carry together is the least, over the prices, of their mean worth.
        """
        scenario, maps, spots = self._scenario, self._maps, jammers.astype(int)
        level = 10 ** (powers / 10) / scenario.channel_count / scenario.noise
        eve = self._eve_gains((level[..., None] * maps.to_eve[spots]).swapaxes(1, 2))
        at_relay = 1 + _TYPICAL_FADE * (level[..., None] * maps.to_spots[spots]).sum(axis=1)
        at_bob = 1 + _TYPICAL_FADE * (level * maps.to_bob[spots]).sum(axis=1, keepdims=True)
        first = self._hop_rates(maps.to_alice / at_relay, eve[:, -1:], 0, relays)
        second = self._hop_rates(maps.to_bob / at_bob, eve[:, :-1], 1, relays)
        price = _FIRST_HOP_PRICES[:, None]
        return np.asarray(1 / (price / first[:, None] + (1 - price) / second[:, None]))

    def value(self, jammers: Floats, powers: Floats, relays: int) -> Floats:
        """The estimate for each case of jammers, with relays on the spots that then suit best."""
        best = np.sort(self.worth(jammers, powers, relays), axis=2)[..., -relays:]
        return np.asarray(best.mean(axis=2).min(axis=1))
