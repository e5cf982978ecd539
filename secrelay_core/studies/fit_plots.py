"""The data of the paper's three plots of its fits."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from secrelay_core.link.capacity_fit import LEAST_SNR_DB, capacity_fit
from secrelay_core.link.coding import Coding
from secrelay_core.link.decibels import from_db
from secrelay_core.link.information import information
from secrelay_core.link.rate_fit import ADVANTAGES_DB, family_snrs, rate_fit
from secrelay_core.studies.gallery import CapacityFitPlot, RateFitPlot

if TYPE_CHECKING:
    import pandas as pd

#: A table by column. The Link page draws these, and pandas would add 30 MB to the server.
Columns: TypeAlias = dict[str, NDArray[Any]]

_STEP_DB = 0.5
_TOP_SNR_DB = 40.0  # past the clipping threshold of every constellation


def fit_table(plot: RateFitPlot | CapacityFitPlot, signalling: str) -> "pd.DataFrame":
    """The table that one of the gallery's plots of a fit draws."""
    import pandas as pd

    if isinstance(plot, RateFitPlot):
        return pd.DataFrame(rate_family(plot.coding(signalling)))
    return pd.DataFrame(capacity_curves(plot.constellations))


def fit_headings(columns: Iterable[str]) -> list[str]:
    """The names of a :func:`fit_table`'s columns, with their units."""
    names = list(columns)
    unit = "bits per symbol" if "constellation" in names else "b/s/Hz"
    units = {"exact": unit, "fitted": unit} | {name: "dB" for name in names if name.endswith("_db")}
    return [f"{name} ({units[name]})" if name in units else name for name in names]


def rate_family(coding: Coding) -> Columns:
    """The exact and fitted secrecy rate against Eve's SNR G·p, for each H/G, over the fit's range."""
    fit = rate_fit(coding)
    eve_snr_db = np.arange(*fit.range_db, _STEP_DB)
    snrs = family_snrs(eve_snr_db)
    return {
        "advantage_db": np.repeat(ADVANTAGES_DB, eve_snr_db.size),
        "eve_snr_db": np.tile(eve_snr_db, ADVANTAGES_DB.size),
        "exact": np.asarray(coding.secrecy_rate(*snrs)),
        "fitted": np.asarray(fit(*snrs)),
    }


def capacity_curves(constellations: Sequence[str]) -> Columns:
    """The exact and fitted capacity, in bits per complex symbol, against SNR."""
    snr_db = np.arange(LEAST_SNR_DB, _TOP_SNR_DB + _STEP_DB, _STEP_DB)
    snr = from_db(snr_db)
    return {
        "constellation": np.repeat(list(constellations), snr.size),
        "snr_db": np.tile(snr_db, len(constellations)),
        "exact": np.ravel([information(name, snr) for name in constellations]),
        "fitted": np.ravel([capacity_fit(name)(snr) for name in constellations]),
    }
