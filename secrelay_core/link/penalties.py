"""The table of finite-length penalties. A new row here appears in every menu and command.

A code of length m gives up, in b/s/Hz,

    (constant + bob·√(s·V(Hp))) · Q⁻¹(κ)/√m  +  eve·√(s·V(Gp)) · Q⁻¹(δ)/√m

and a row holds the three weights. The solvers read nothing else. A new row also needs its formula in
``allocation/reference_rate.py``, where the checker states each penalty for itself.
"""

import math
from dataclasses import dataclass

from secrelay_core.link.information import LOG2_E
from secrelay_core.support.errors import InputError, quoted, suggestion


@dataclass(frozen=True)
class Penalty:
    """A penalty's name in menus, a sentence about it, and its weights in the formula above."""

    label: str
    summary: str
    constant: float = 0.0
    bob: float = 0.0
    eve: float = 0.0

    @property
    def is_constant(self) -> bool:
        """Whether it is the same at every SNR."""
        return self.bob == self.eve == 0

    @property
    def bounds_leakage(self) -> bool:
        """Whether secrecy is stated by the leakage δ. The equivocation θ then has no meaning."""
        return self.eve > 0


PENALTIES = {
    "paper": Penalty(
        "Paper's",
        "The paper's model: a short code costs every channel the same rate, whatever its SNR.",
        constant=LOG2_E / math.sqrt(2),
    ),
    "dispersion": Penalty(
        "Dispersion",
        "The cost of a short code follows the dispersion of Bob's channel at his SNR.",
        bob=1.0,
    ),
    "leakage": Penalty(
        "Leakage",
        "Yang, Schaefer and Poor's model: the dispersion penalty, and a second that holds the leakage to δ.",
        bob=1.0,
        eve=1.0,
    ),
}


def penalty_named(name: str) -> Penalty:
    """The row of a penalty. An unknown name raises :class:`InputError`."""
    if name not in PENALTIES:
        raise InputError(f"{quoted(name)} is not known. {suggestion(name, PENALTIES)}", "penalty")
    return PENALTIES[name]
