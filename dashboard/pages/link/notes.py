"""The sentences and fitted parameters under the Link page's graphs."""

import math

from secrelay_core.link.capacity_fit import capacity_fit
from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.link.curves import Link
from secrelay_core.link.log_fit import FitError
from secrelay_core.link.rate_fit import rate_fit


def _signed(value: float, form: str = ".1f") -> str:
    return f"{round(value, 9):z{form}}".replace("-", "−")


def _peak(link: Link, peak_db: float | None) -> str:
    if link.gain_db <= link.eve_gain_db:
        return "Eve hears at least as well as Bob, so no power carries a secret."
    if peak_db is not None:
        best = f"{link.rates(peak_db).exact:.2f} b/s/Hz at {_signed(peak_db)} dB"
        return f"The peak is {best}: past it, more power helps Eve more than Bob."
    if link.rises_for_ever():
        return "Gaussian input has no peak: the rate rises toward a limit."
    return "At every power, the code's penalty is more than Bob's advantage."


def _accuracy(error: FitError, unit: str, axis: str, range_db: tuple[float, float]) -> str:
    if error.worst < 1e-9:
        return "Here the fit is exact."
    low, high = map(_signed, range_db)
    miss = f"{error.rms:.3f} {unit} RMS and {error.worst:.3f} at worst"
    return f"For {axis} from {low} to {high} dB, the fit is off by {miss}."


def notes(link: Link, peak_db: float | None) -> dict[str, str]:
    """A sentence or two for each graph."""
    coding, here = link.coding, link.rates(link.power_db)
    capacity, rate = capacity_fit(coding.constellation), rate_fit(coding)
    clipped = f" Above that it is clipped to {CONSTELLATIONS[coding.constellation].bits:g}."
    return {
        "power": f"At {_signed(link.power_db)} dB the secrecy rate is {here.exact:.2f} b/s/Hz. "
        + _peak(link, peak_db),
        "constellation": f"Bob's SNR is {_signed(link.snr_db)} dB, worth {here.capacity:.2f} b/s/Hz. "
        f"Eve's is {_signed(link.eve_snr_db)} dB, worth {here.eve_capacity:.2f}.",
        "capacity": _accuracy(capacity.error, "bits", "SNR", capacity.range_db)
        + (clipped if math.isfinite(capacity.clip_snr) else ""),
        "penalty": "An infinitely long code pays no penalty, and κ and θ have no effect."
        if coding.codeword_length is None
        else f"At m = {coding.codeword_length:,}, every channel in use gives up {here.penalty:.3f} b/s/Hz.",
        "family": _accuracy(rate.error, "b/s/Hz", "G·p", rate.range_db),
    }


def parameters(link: Link) -> dict[str, list[str]]:
    """β and α, written out."""
    fits = {
        "capacity": ("β", capacity_fit(link.coding.constellation).beta),
        "family": ("α", rate_fit(link.coding).alpha),
    }
    return {
        name: [
            f"{symbol}{index} = {_signed(value, '.4g')}"
            for index, value in zip("₁₂₃₄₅₆₇₈₉", values, strict=False)
        ]
        for name, (symbol, values) in fits.items()
    }
