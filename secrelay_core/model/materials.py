"""The materials that a wall can be made of.

Permittivities and conductivities are those of Recommendation ITU-R P.2040, which hold from 1 to 40 GHz.
"""

from typing import NamedTuple

VALID_GHZ = (1.0, 40.0)


class Material(NamedTuple):
    """A material, whose conductivity is ``conductivity · f^exponent`` S/m at f GHz.

    ``thickness`` is the usual one in metres. A ``coated`` pane has a heat-reflecting film of metal.
    """

    label: str
    thickness: float
    permittivity: float
    conductivity: float
    exponent: float
    coated: bool = False


MATERIALS = {
    "concrete": Material("Concrete", 0.2, 5.24, 0.0462, 0.7822),
    "brick": Material("Brick", 0.12, 3.91, 0.0238, 0.16),
    "plasterboard": Material("Plasterboard", 0.025, 2.73, 0.0085, 0.9395),
    "wood": Material("Wood", 0.04, 1.99, 0.0047, 1.0718),
    "glass": Material("Glass", 0.006, 6.31, 0.0036, 1.3394),
    "coated-glass": Material("Coated glass", 0.006, 6.31, 0.0036, 1.3394, coated=True),
    "metal": Material("Metal", 0.002, 1.0, 1e7, 0.0),
}
