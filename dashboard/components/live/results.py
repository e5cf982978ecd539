"""Slow results that the browser keeps for the live view. They are checked when they come back."""

import math
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from dashboard.components.slices import Rate
from dashboard.components.stores import recalled
from dashboard.server import page_limits
from dashboard.state.solved import Solved, solved_at_once, solved_from
from dashboard.state.state import AppState
from secrelay_core import InputError, Scenario, check
from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.methods import METHODS, PROVING_METHOD
from secrelay_core.allocation.problem import OFF, scored
from secrelay_core.allocation.result import to_result
from secrelay_core.studies.curves import Curve, usable_axis
from secrelay_core.support.validation import FieldGroup, validated

_Row = Field(max_length=page_limits.PAGE_IMPORTED_CHANNELS)
_Owners = Annotated[list[Annotated[int, Field(ge=OFF, lt=page_limits.PAGE_RELAYS)]], _Row]
_Powers = Annotated[list[Annotated[float, Field(ge=0, le=1e15)]], _Row]
_X = Annotated[float, Field(ge=-1e15, le=1e15)] | None  # None is ∞


class Proof(FieldGroup):
    """The outcome of ``optimal``. A search with a time limit may not repeat, so its allocation is kept."""

    owner: tuple[_Owners, _Owners]
    power: tuple[_Powers, _Powers]
    bound: Rate

    def solved(self, scenario: Scenario) -> Solved:
        """Score the allocation afresh, and refuse it unless it is feasible."""
        fits = all(len(row) == scenario.channel_count for row in (*self.owner, *self.power))
        if not fits or max(map(max, self.owner)) >= scenario.relay_count:
            raise InputError("belongs to a scenario of another size.", "proof")
        context = SolveContext(scenario)
        allocation = scored(context.problem, np.array(self.owner, np.int64), np.array(self.power, np.float64))
        for fault in check(scenario, to_result(PROVING_METHOD, allocation)):
            raise InputError(fault, "proof")
        return solved_from(context, PROVING_METHOD, allocation)


def proof_in(memo: object, scenario: Scenario) -> Proof | None:
    """The proof that a store holds, if it is this scenario's."""
    found = recalled(memo, "proof", scenario.to_dict())
    return None if found is None else validated(Proof, found)


def solved_for(state: AppState, memo: object) -> Solved:
    """The allocation on show. A quick method stands in until a proof or a slow method's answer comes."""
    proof = proof_in(memo, state.scenario) if METHODS[state.method].proves else None
    return proof.solved(state.scenario) if proof else solved_at_once(state.scenario, state.method)


class PinnedCurve(FieldGroup):
    """The pinned case's rate and curve, which are worked out once."""

    rate: Rate
    x: Annotated[list[_X], Field(max_length=32)]
    rates: Annotated[list[Rate], Field(max_length=32)]

    @property
    def curve(self) -> Curve | None:
        """The pinned case's curve, or None if it cannot be drawn on this axis."""
        if not self.x or len(self.x) != len(self.rates):
            return None
        return Curve([math.inf if x is None else x for x in self.x], self.rates)


def pinned_subject(state: AppState) -> list[Any]:
    """The values that the pinned curve depends on, which identify it in the ``memo`` store."""
    pinned = state.pinned.to_dict() if state.pinned else None
    return [pinned, usable_axis(state.scenario, state.view.axis), state.scenario.radio is None]


def pinned_in(memo: object, state: AppState) -> PinnedCurve | None:
    """The pinned curve that the ``memo`` store holds, if it is this state's."""
    found = recalled(memo, "pinned", pinned_subject(state)) if state.pinned else None
    return None if found is None else validated(PinnedCurve, found)
