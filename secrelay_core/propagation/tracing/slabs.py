"""The shares of power that a wall reflects and lets through, as a slab between vertical antennas."""

import functools

import numpy as np

from secrelay_core.model.blocks import SPEED_OF_LIGHT
from secrelay_core.model.materials import MATERIALS
from secrelay_core.support.arrays import Floats

# The cosines of the angles from a wall's normal at which the shares are tabulated. The last is head on.
COSINES = np.linspace(0.0, 1.0, 129)

_FILM_REFLECTS = 0.9  # of what a coated pane does not let through


@functools.lru_cache(maxsize=256)
def slab_shares(material: str, thickness: float, loss_db: float | None, ghz: float) -> Floats:
    """The reflected and the transmitted share at each of ``COSINES``, by Recommendation ITU-R P.2040.

    A measured ``loss_db`` sets the head-on transmission, which still falls with the angle as the material's.
    A wall that is measured to lose less than its material falls less too, in proportion in decibels.

    >>> (-10 * np.log10(slab_shares("concrete", 0.2, None, 5.2)[:, -1])).round(1).tolist()
    [8.1, 25.4]
    """
    made_of, cosine = MATERIALS[material], np.maximum(COSINES, 1e-6)
    permittivity = made_of.permittivity - 17.98j * made_of.conductivity * ghz ** (made_of.exponent - 1)
    root = np.sqrt(permittivity - 1 + cosine**2)
    face = (cosine - root) / (cosine + root)
    with np.errstate(under="ignore"):
        crossing = np.exp(-2j * np.pi * thickness * root * 1e9 * ghz / SPEED_OF_LIGHT)
        echoes = 1 - (face * crossing) ** 2
        reflected = np.abs(face * (1 - crossing**2) / echoes) ** 2
        through = np.abs((1 - face**2) * crossing / echoes) ** 2
    if made_of.coated:
        reflected = np.maximum(reflected, _FILM_REFLECTS)
        loss_db = 23 + 0.3 * ghz if loss_db is None else loss_db  # 3GPP TR 38.901, section 7.4.3
    if loss_db is not None:
        by_angle = through / through[-1] if through[-1] > 1e-30 else np.ones(len(cosine))
        tabulated_db = -10 * np.log10(max(through[-1], 1e-30))
        if loss_db < tabulated_db:
            by_angle **= loss_db / tabulated_db
        through = np.minimum(by_angle * 10 ** (-loss_db / 10), 1.0)
    return np.array([np.minimum(reflected, 1 - through), through])
