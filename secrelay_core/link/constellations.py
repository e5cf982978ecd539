"""The input alphabets. A new row here appears in every menu and command."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from secrelay_core.support.errors import InputError, quoted, suggestion


@dataclass(frozen=True)
class Constellation:
    """An equiprobable alphabet of ``order`` points. ``family`` is gaussian, psk or qam (square)."""

    label: str
    family: str
    order: int = 0

    @property
    def points(self) -> NDArray[np.complex128]:
        """The points, with unit mean energy. Gaussian input has none."""
        if self.family == "qam":
            side = round(self.order**0.5)
            levels = (2 * np.arange(side) - side + 1) * (1.5 / (self.order - 1)) ** 0.5
            return np.asarray((levels[:, None] + 1j * levels).ravel(), dtype=np.complex128)
        turns = np.linspace(0, 1, self.order, endpoint=False)
        return np.asarray(np.exp(2j * np.pi * turns), dtype=np.complex128)

    @property
    def bits(self) -> float:
        """The most that one symbol can carry: log2 M, or infinity."""
        return float(np.log2(self.order)) if self.order else float("inf")


CONSTELLATIONS = {
    "gaussian": Constellation("Gaussian", "gaussian"),
    "bpsk": Constellation("BPSK", "psk", 2),
    "qpsk": Constellation("QPSK", "qam", 4),
    "8psk": Constellation("8-PSK", "psk", 8),
    "16qam": Constellation("16-QAM", "qam", 16),
    "64qam": Constellation("64-QAM", "qam", 64),
    "256qam": Constellation("256-QAM", "qam", 256),
}
_ALIASES = {"2psk": "bpsk", "4psk": "qpsk", "4qam": "qpsk", "gauss": "gaussian"}


def constellation_name(written: object) -> str:
    """The standard name for a constellation as people type it.

    >>> constellation_name("QAM 16")
    '16qam'
    """
    if type(written) is str and written in CONSTELLATIONS:
        return written
    name = re.sub(r"[\s_\-‐‑–]", "", written.lower()) if isinstance(written, str) else ""
    name = re.sub(r"^(qam|psk)(\d+)$", r"\2\1", name)
    name = _ALIASES.get(name, name)
    if name not in CONSTELLATIONS:
        raise InputError(f"{quoted(written)} is not known. {suggestion(name, CONSTELLATIONS)}")
    return name
