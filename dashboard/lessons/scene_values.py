"""The quantities of one case of a scene. Each is computed only if it is quoted, to keep drags quick."""

import functools
import math
from collections.abc import Iterator, Mapping

from dashboard.components.secret.quantities import SECRET_QUANTITIES
from dashboard.components.secret.simulation import Simulated, listening_of, simulated, simulated_at_once
from dashboard.server.traffic import TRAFFIC
from dashboard.state.secret import SecretState
from dashboard.state.solved import Solved, solved_by
from secrelay_core import InputError
from secrelay_core.explain.quantities import QUANTITIES
from secrelay_core.model.geometry import locate

MODEL_QUANTITIES = tuple(QUANTITIES)
PICTURE_QUANTITIES = (*QUANTITIES, *SECRET_QUANTITIES, "listener_distance", "boost")


class NotSentYet(Exception):
    """Raised during a drag if the picture would have to be sent afresh, which takes too long."""


class CaseValues(Mapping[str, float]):
    """A state's quantities by name. ``held`` says that there is no time to design a code."""

    def __init__(self, state: SecretState, *, held: bool = False) -> None:
        self.state, self._held = state, held

    @functools.cached_property
    def solved(self) -> Solved:
        """The model's allocation."""
        return solved_by(self.state.planned_scenario, self.state.method)

    @functools.cached_property
    def simulation(self) -> Simulated | None:
        """The picture as it was sent and overheard, or None if the code cannot carry it."""
        listening = listening_of(self.state)
        if known := simulated_at_once(listening, may_listen=self._held and not TRAFFIC.crowded):
            return known
        if self._held:
            raise NotSentYet
        with TRAFFIC.live("secret"):
            try:
                return simulated(listening)
            except InputError:
                return None

    def __getitem__(self, name: str) -> float:
        if name in QUANTITIES:
            return QUANTITIES[name](self.solved.context, self.solved.allocation)
        if name == "boost":
            return self.state.secret.listener.boost_db
        if name == "listener_distance":
            position = self.state.secret.listener.position
            return (
                self["eve_distance"] if position is None else locate(self.state.scenario.layout, position)[0]
            )
        if self.simulation is None:
            return 0.0 if name == "code_rate" else math.nan
        return SECRET_QUANTITIES[name](self.simulation)

    def __contains__(self, name: object) -> bool:
        return name in PICTURE_QUANTITIES

    def __iter__(self) -> Iterator[str]:
        return iter(PICTURE_QUANTITIES)

    def __len__(self) -> int:
        return len(PICTURE_QUANTITIES)
