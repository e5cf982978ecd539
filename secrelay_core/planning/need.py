"""What the planner is asked for."""

from typing import NamedTuple

from secrelay_core.allocation.methods import DEFAULT_METHOD, METHODS
from secrelay_core.allocation.size import FAST_METHOD
from secrelay_core.model import limits
from secrelay_core.model.scenario import Scenario, require_scenario
from secrelay_core.support.errors import InputError
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import to_choice, to_number


class Need(NamedTuple):
    """A rate that a share of fading draws must reach, the most devices, and the method that allocates."""

    target_mbps: float
    share: float = 0.95
    most_relays: int = 4
    most_jammers: int = 3
    method: str = DEFAULT_METHOD


def require_a_layout(scenario: Scenario) -> None:
    """Refuse a scenario that the planner cannot work on."""
    require_scenario(scenario)
    if scenario.gains is not None:
        problem = "hold only where they were measured, so no device can be moved."
        raise InputError(f"{problem} To plan, remove them and give positions and a site.", "gains")
    if scenario.radio is None:
        raise InputError('is needed to plan, since the target is in Mbit/s. Add "radio": {}.', "radio")


def checked_need(
    scenario: Scenario,
    target_mbps: object,
    share: object,
    most_relays: object,
    most_jammers: object,
    method: object,
) -> Need:
    """Check a scenario and its need. ``local-search`` stands in for a method that is too slow."""
    require_a_layout(scenario)
    relays = int(to_number(most_relays, limits.PLANNED_RELAYS, "most_relays"))
    name = to_choice(method, METHODS, "method")
    too_large = relays * scenario.channel_count > (METHODS[name].most_links or float("inf"))
    return Need(
        to_number(target_mbps, limits.TARGET_MBPS, "target_mbps"),
        to_number(share, limits.SHARE, "share"),
        relays,
        int(to_number(most_jammers, Range(0, limits.JAMMERS), "most_jammers")),
        FAST_METHOD if too_large or METHODS[name].proves else name,
    )
