"""The parts of requests that several of Explore's routes share."""

from typing import Annotated

import numpy as np
from pydantic import Field

from dashboard.solved import Solved, solved_from
from dashboard.state import State
from secrelay_core import InputError, check, limits
from secrelay_core.allocation.job import Job
from secrelay_core.allocation.problem import OFF, scored
from secrelay_core.allocation.result import to_result
from secrelay_core.limits import Range
from secrelay_core.studies.curves import Curve
from secrelay_core.validation import Block, number

Rate = Annotated[float, number(Range(0.0, 1e9))]
Carry = Annotated[tuple[Rate, ...], Field(max_length=2000)]  # a ledger's values so far

_Owner = Annotated[int, Field(ge=OFF, lt=limits.PAGE_RELAYS)]
_Power = Annotated[float, Field(ge=0, le=2 * limits.POWER.high)]
_Row = Field(max_length=limits.PAGE_IMPORTED_CHANNELS)


class Powers(Block):
    """An allocation that the page holds. A proof with a time limit may not repeat, so it is sent back."""

    owner: tuple[Annotated[list[_Owner], _Row], Annotated[list[_Owner], _Row]]
    power: tuple[Annotated[list[_Power], _Row], Annotated[list[_Power], _Row]]

    def solved(self, state: State) -> Solved:
        """Score it afresh, and refuse it unless it is feasible."""
        scenario = state.scenario
        fits = all(len(row) == scenario.channel_count for row in (*self.owner, *self.power))
        if not fits or max(map(max, self.owner)) >= scenario.relay_count:
            raise InputError("belongs to a scenario of another size.", "allocation")
        job = Job(scenario)
        allocation = scored(job.problem, np.array(self.owner, np.int64), np.array(self.power, np.float64))
        for fault in check(scenario, to_result(state.method, allocation)):
            raise InputError(fault, "allocation")
        return solved_from(job, state.method, allocation)


class Ghost(Block):
    """The pinned case's rate and curve, which the page keeps so that they are worked out once."""

    rate: Rate
    x: Annotated[list[Annotated[float, Field(ge=0, le=1e15)] | None], Field(max_length=32)]  # None is ∞
    rates: Annotated[list[Rate], Field(max_length=32)]

    @property
    def curve(self) -> Curve | None:
        """None if the pinned case has no such axis."""
        return (
            Curve([np.inf if x is None else x for x in self.x], self.rates) if self.x and self.rates else None
        )
