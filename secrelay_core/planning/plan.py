"""The public ``plan``."""

from typing import TYPE_CHECKING

from secrelay_core.allocation.methods import DEFAULT_METHOD
from secrelay_core.model import limits
from secrelay_core.model.scenario import Scenario
from secrelay_core.planning.journal import Journal
from secrelay_core.planning.need import checked_need
from secrelay_core.propagation.notices import issue_notices
from secrelay_core.support.validation import to_number

if TYPE_CHECKING:
    from secrelay_core.planning.result import Plan

DEFAULT_SECONDS = 60.0


def plan(
    scenario: Scenario,
    target_mbps: float,
    share: float = 0.95,
    most_relays: int = 4,
    most_jammers: int = 3,
    time_limit: float = DEFAULT_SECONDS,
    *,
    method: str = DEFAULT_METHOD,
) -> "Plan":
    """Find the fewest relays and jammers that carry a rate in a share of fading draws, and where they go.

    Alice, Bob, the walls and Eve stay as they are. Devices go in the site's mounting areas or, if it has
    none, anywhere outside Eve's areas. The search is a heuristic, so a smaller design may exist.

    The reported rate comes from fading draws 0 to n − 1, which the search never sees and :func:`sweep`
    repeats. The need counts as met only if a 95 % lower confidence bound on that rate meets the target.

    Args:
        scenario: The network, with a radio. Its own relays and jammers are replaced.
        target_mbps: The secrecy rate that is needed, in Mbit/s.
        share: The share of fading draws that must reach it, from 0.5 to 0.999.
        most_relays, most_jammers: The most devices of each kind.
        time_limit: Seconds for the whole search, once the solvers are compiled. A search that ends sooner
            gives the same plan every time.
        method: The name of the method that allocates the channels. ``local-search`` stands in for
            ``optimal``, and for a method that does not take a network of this size.

    Returns:
        A plan. ``scenario`` has the devices, ``reached`` says whether they meet the need, and ``mbps`` is
        what ``share`` of the fresh draws reach. If no design meets the need, it is the best that was found.
        ``options`` has the best design for each number of devices that adds to the rate, from none upwards,
        and ``changes`` the changes to the building that help most. Each of those has a ``label``, a
        ``scenario`` and ``mbps``.

    Raises:
        InputError: An argument is not valid, the scenario has no radio or has its own gains, or there is
            no room for a device.

    >>> field = Scenario(radio={}, nodes={"bob": [60, 0]}, eve={"distance": 200}, channels=8)
    >>> found = plan(field, target_mbps=1, most_relays=1, most_jammers=0)
    >>> found.reached, [option.label for option in found.options]
    (True, ['No relay', '1 relay'])
    """
    from secrelay_core.planning.planner import Planner, warm_up  # slow to import

    need = checked_need(scenario, target_mbps, share, most_relays, most_jammers, method)
    seconds = to_number(time_limit, limits.TIME_LIMIT, "time_limit")
    warm_up(scenario, need)
    found = Planner(scenario, need, Journal(seconds)).run()
    issue_notices(found.scenario)
    return found
