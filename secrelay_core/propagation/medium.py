"""Mean path gains between points, in open space or through a site's walls.

A *path gain* is received over sent power. The solvers take gains *over the noise*, which give an SNR when
multiplied by a power. Without a radio the noise is 1, and the two are the same.
"""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from secrelay_core.model import limits
from secrelay_core.model.geometry import Position
from secrelay_core.model.scenario import Scenario, require_scenario
from secrelay_core.support.arrays import Floats
from secrelay_core.support.errors import InputError, quoted

if TYPE_CHECKING:
    from secrelay_core.propagation.tracing.floor import Floor

# Shorter distances count as these, so that touching nodes have a finite gain.
LEAST_DISTANCE = 0.01
LEAST_METRES = 1.0

FLOOR_AND_CEILING_DB = 2.0  # what their reflections add on a site, since only the plan is traced
_LEAST_TRACED_GAIN = 1e-30  # of a place that no path reaches


class Medium(NamedTuple):
    """All that decides a mean path gain. It is quick to hash, and equal for scenarios that share it."""

    at_one: float
    exponent: float
    least_distance: float
    floor: "Floor | None"

    def at_distance(self, distance: ArrayLike) -> Floats:
        """The gain with no wall about: the gain at distance 1, times d^(−exponent)."""
        floored = np.maximum(np.asarray(distance, dtype=np.float64), self.least_distance)
        gain: Floats = self.at_one * floored**-self.exponent
        return gain

    def gain(self, sender: Position, points: ArrayLike) -> Floats:
        """The gains from a sender to points that are shaped (…, 2)."""
        points = np.asarray(points, dtype=np.float64)
        if self.floor is None or not points.size:
            return self.at_distance(np.hypot(points[..., 0] - sender[0], points[..., 1] - sender[1]))
        totals = self.floor.totals((sender[0], sender[1]), points.reshape(-1, 2))
        return np.maximum(self.at_one * totals, _LEAST_TRACED_GAIN).reshape(points.shape[:-1])

    def between(self, senders: Sequence[Position], ends: Sequence[Position]) -> Floats:
        """The gains between a few nodes, shaped (sender, end)."""
        if self.floor is None:
            return self.at_distance([[math.dist(sender, end) for end in ends] for sender in senders])
        return np.array([self.gain(sender, ends) for sender in senders])


def medium_of(scenario: Scenario) -> Medium:
    """The open space or the site of a scenario."""
    radio, site = scenario.radio, scenario.site
    if radio is None:
        return Medium(10 ** (scenario.snr_db / 10), scenario.path_loss, LEAST_DISTANCE, None)
    if site is None:
        return Medium(radio.gain_at_one_metre, scenario.path_loss, LEAST_METRES, None)
    from secrelay_core.propagation.tracing.floor import floor_of  # slow to import, and needed only here

    at_one = radio.gain_at_one_metre * 10 ** (FLOOR_AND_CEILING_DB / 10)
    return Medium(at_one, 2.0, LEAST_METRES, floor_of(site.walls, radio.carrier_ghz))


def mean_gain(scenario: Scenario, distance: ArrayLike) -> Floats:
    """The mean gain over the noise at a distance, with no wall about."""
    return medium_of(scenario).at_distance(distance) / scenario.noise


def _positions(value: object, name: str, what: str) -> Floats:
    try:
        given = np.asarray(value)
        points = given.astype(np.float64) if given.dtype.kind in "iufO" else None
    except (TypeError, ValueError):
        points = None
    if points is None or points.shape[-1:] != (2,) or (name == "sender" and points.ndim != 1):
        raise InputError(f"must be {what}, not {quoted(value)}.", name)
    if not (np.abs(points) <= limits.COORDINATE.high).all():
        raise InputError(f"must have coordinates {limits.COORDINATE}.", name)
    return points


def path_gain(scenario: Scenario, sender: ArrayLike, points: ArrayLike) -> Floats:
    """The mean received over sent power, from one position to others.

    In open space it falls as d^(−path_loss). On a site it is the sum, in power, over the paths that the
    walls reflect and let through, each with free-space spreading. Fading, jammers and Eve's antennas and
    advantage are not included.

    Args:
        scenario: Gives the radio, and the site or the path-loss exponent.
        sender: A position (x, y), in metres with a radio.
        points: Positions, shaped (…, 2).

    Returns:
        Linear gains, shaped as ``points`` without its last axis.

    Raises:
        InputError: A position is not valid, or the scenario has its own gains and so no positions.

    >>> wall = {"points": [[5, -50], [5, 50]], "material": "concrete"}
    >>> gains = path_gain(Scenario(radio={}, site={"walls": [wall]}), (0, 0), [(-10, 0), (10, 0)])
    >>> (10 * np.log10(gains)).round().tolist()
    [-65.0, -90.0]
    """
    require_scenario(scenario)
    if scenario.gains is not None:
        raise InputError("replace the layout, so this scenario has no gains between positions.", "gains")
    x, y = _positions(sender, "sender", "a position (x, y)").tolist()
    return medium_of(scenario).gain((x, y), _positions(points, "points", "positions shaped (…, 2)"))
