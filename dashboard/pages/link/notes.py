"""The sentences and fitted parameters under the Link page's graphs."""

import functools
import math

from secrelay_core.link.capacity_fit import capacity_fit
from secrelay_core.link.coding import Coding
from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.link.curves import Link
from secrelay_core.link.decibels import from_db
from secrelay_core.link.log_fit import FitError
from secrelay_core.link.penalties import PENALTIES
from secrelay_core.link.rate_fit import rate_fit
from secrelay_core.support.typed_numbers import number_text


def _signed(value: float, form: str = ".1f") -> str:
    return f"{round(value, 9):z{form}}".replace("-", "−")


def _peak_sentence(link: Link, peak_db: float | None) -> str:
    if link.gain_db <= link.eve_gain_db:
        return "Eve hears at least as well as Bob, so no power carries a secret."
    if peak_db is not None:
        best = f"{link.rates(peak_db).exact:.2f} b/s/Hz at {_signed(peak_db)} dB"
        return f"The peak is {best}: past it, more power helps Eve more than Bob."
    if link.rises_for_ever():
        return "Gaussian input has no peak: the rate rises toward a limit."
    return "At every power, the code's penalty is more than Bob's advantage."


def _accuracy_sentence(error: FitError, unit: str, axis: str, range_db: tuple[float, float]) -> str:
    if error.worst < 1e-9:
        return "Here the fit is exact."
    low, high = map(_signed, range_db)
    miss = f"{error.rms:.3f} {unit} RMS and {error.worst:.3f} at worst"
    return f"For {axis} from {low} to {high} dB, the fit is off by {miss}."


@functools.lru_cache(maxsize=256)
def _fit_notes(coding: Coding) -> dict[str, str]:
    capacity, rate = capacity_fit(coding.constellation), rate_fit(coding)
    clipped = f" Above that it is clipped to {CONSTELLATIONS[coding.constellation].bits:g}."
    return {
        "capacity": _accuracy_sentence(capacity.error, "bits", "SNR", capacity.range_db)
        + (clipped if math.isfinite(capacity.clip_snr) else ""),
        "family": _accuracy_sentence(rate.error, "b/s/Hz", "G·p", rate.range_db),
    }


def _penalty_sentence(link: Link, total: float) -> str:
    coding, bounds_leakage = link.coding, PENALTIES[link.coding.penalty].bounds_leakage
    if coding.codeword_length is None:
        secrecy = "δ" if bounds_leakage else "θ"
        return f"An infinitely long code pays no penalty, and κ and {secrecy} have no effect."
    given_up = f"At m = {coding.codeword_length:,}, this channel gives up {total:.3f} b/s/Hz"
    if not bounds_leakage:
        return f"{given_up}."
    bob, eve = coding.length_penalty(from_db(link.snr_db)), coding.leakage_penalty(from_db(link.eve_snr_db))
    leakage = f"{eve:.3f} to hold the leakage to δ = {number_text(coding.leakage)}"
    return f"{given_up}: {bob:.3f} so that Bob can decode, and {leakage}."


def notes(link: Link, peak_db: float | None) -> dict[str, str]:
    """A sentence or two for each graph."""
    here = link.rates(link.power_db)
    return {
        "power": f"At {_signed(link.power_db)} dB the secrecy rate is {here.exact:.2f} b/s/Hz. "
        + _peak_sentence(link, peak_db),
        "constellation": f"Bob's SNR is {_signed(link.snr_db)} dB, worth {here.capacity:.2f} b/s/Hz. "
        f"Eve's is {_signed(link.eve_snr_db)} dB, worth {here.eve_capacity:.2f}.",
        "penalty": _penalty_sentence(link, float(here.penalty)),
        **_fit_notes(link.coding),
    }


def parameters(coding: Coding) -> dict[str, list[str]]:
    """The fitted parameters β and α as text, by the name of their graph."""
    fits = {
        "capacity": ("β", capacity_fit(coding.constellation).beta),
        "family": ("α", rate_fit(coding).alpha),
    }
    return {
        name: [
            f"{symbol}{index} = {_signed(value, '.4g')}"
            for index, value in zip("₁₂₃₄₅₆₇₈₉", values, strict=False)
        ]
        for name, (symbol, values) in fits.items()
    }
