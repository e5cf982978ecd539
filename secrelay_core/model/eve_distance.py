"""Eve's distance from the senders as one number, which a slider or a curve can read and set."""

from secrelay_core.model import limits
from secrelay_core.model.geometry import locate, zone_edge
from secrelay_core.model.scenario import Scenario
from secrelay_core.support.validation import to_number


def eve_distance(scenario: Scenario) -> float:
    """d_E, or with full CSI her actual distance from the nearest sender."""
    if scenario.eve.csi == "full":
        return locate(scenario.layout, scenario.eve.position)[0]
    return scenario.eve.distance


def with_eve_distance(scenario: Scenario, distance: float) -> Scenario:
    """Set d_E. With full CSI, Eve walks straight toward or away from the nearest sender."""
    if scenario.eve.csi == "partial":
        # No other field depends on this one, and checking them all again would slow a drag.
        eve = scenario.eve.model_copy(
            update={"distance": to_number(distance, limits.DISTANCE, "eve.distance")}
        )
        return scenario.model_copy(update={"eve": eve})
    bearing = locate(scenario.layout, scenario.eve.position)[1]
    x, y = zone_edge(scenario.layout, distance, bearing)
    return scenario.with_changes({"eve.position": (round(x, 6), round(y, 6))})
