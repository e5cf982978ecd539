import pytest

from dashboard.report.content import Entry
from dashboard.report.survey import surveyed
from dashboard.state.solved import solved_by
from secrelay_core import Scenario
from secrelay_core.support.replay_cache import ReplayCache


@pytest.fixture(scope="session")
def room():
    """A concrete room, with Eve in the street along its wall."""
    walls = [{"points": [[0, 0], [12, 0], [12, 8], [0, 8], [0, 0]], "material": "concrete", "thickness": 0.3}]
    return Scenario(
        title="A room",
        radio={"power_dbm": -10},
        nodes={"alice": [2, 4], "bob": [10, 4], "relays": [[6, 5], [6, 3]]},
        site={"walls": walls},
        eve={"areas": [{"name": "Street", "points": [[0, -5], [12, -5], [12, 0], [0, 0]]}], "outage": 0.001},
        channels=8,
        codeword_length=256,
    )


@pytest.fixture(scope="session")
def entry():
    """``entry(scenario)`` is a design for a report."""

    def made(scenario, name="As it is", method="gale-shapley"):
        return Entry(name, solved_by(scenario, method), surveyed(scenario, method, ReplayCache()))

    return made
