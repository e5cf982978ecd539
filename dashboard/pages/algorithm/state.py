"""Which run the Algorithm page shows, and where in it the user is."""

from typing import Annotated

from dashboard.state.state import AppState, Flag
from secrelay_core import Scenario
from secrelay_core.allocation.methods import DEFAULT_METHOD
from secrelay_core.allocation.trace import PROCEDURES
from secrelay_core.model import limits
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import choice, number

# This draw has ties, a restart that changes phase 1's outcome, and a different rate for each procedure.
EXAMPLE = Scenario.from_dict(
    {
        "nodes": {"relays": [[0.65, 0.4], [0.8, 0], [0.95, -0.4]]},
        "channels": 4,
        "eve": {"distance": 6},
        "power": [3, 3],
        "seed": 2749,
    }
)

LOCKSTEP = "gale-shapley-lockstep"
NETWORKS = {"example": "Small example", "own": "Your scenario"}
#: In steps a second, with their labels.
SPEEDS = {"0.25": "¼ step/s", "0.5": "½ step/s", "1": "1 step/s"} | {
    str(speed): f"{speed:,} steps/s" for speed in (4, 20, 200, 2000)
}
STEPS = Range(0, 2 * limits.TRACE_STEPS)


class AlgorithmState(AppState):
    """The run on show and its playback. The user's scenario and method are kept for other pages."""

    network: Annotated[str, choice(*NETWORKS)] = "example"
    procedure: Annotated[str, choice(*PROCEDURES)] = DEFAULT_METHOD
    step: Annotated[int, number(STEPS)] = 0
    speed: Annotated[str, choice(*SPEEDS)] = "0.5"
    playing: Flag = False
    reduced_motion: Flag = False
    ticks: Annotated[int, number(Range(0, 10**9))] = 0  # how often the page's timer has fired
    lag: Annotated[float, number(Range(0.0, 60.0))] = 0.0  # the seconds that the last step took to show
    stepped_at: Annotated[float, number(Range(0.0, 1e12))] = 0.0  # by the server's clock, in seconds

    @property
    def traced(self) -> Scenario:
        """The scenario whose run is on show."""
        return self.scenario if self.network == "own" else EXAMPLE
