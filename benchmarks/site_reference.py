"""The site model's errors against the ray-traced gains in tests/data."""

import functools
import json
from pathlib import Path
from typing import Any

import numpy as np

from secrelay_core import Scenario, path_gain
from secrelay_core.support.arrays import Floats

BUILDINGS = ("office", "hall", "clinic")

# A reference value is the mean over the 2 m square around its point.
_SQUARE = np.array([(x, y) for x in (-2 / 3, 0, 2 / 3) for y in (-2 / 3, 0, 2 / 3)])


@functools.cache
def _reference(name: str) -> Any:
    return json.loads((Path(__file__).parents[1] / "tests" / "data" / f"site-{name}.json").read_bytes())


def reference_scenario(name: str) -> Scenario:
    """A scenario with the walls and the carrier of one of ``BUILDINGS``."""
    building = _reference(name)
    return Scenario.from_dict(
        {
            "radio": {"carrier_ghz": building["carrier_ghz"]},
            "site": {"walls": building["walls"]},
            "nodes": {"alice": [3, 4], "bob": [24, 14], "relays": [[15, 13]]},
        }
    )


def errors_db(name: str) -> Floats:
    """Our gain over the reference's, for every sender and place in a building."""
    scenario, errors = reference_scenario(name), []
    for sender in _reference(name)["senders"]:
        gains = path_gain(scenario, sender["at"], np.array(sender["points"])[:, None] + _SQUARE)
        errors.append(10 * np.log10(gains.mean(axis=1)) - sender["gain_db"])
    return np.concatenate(errors)
