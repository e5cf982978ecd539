"""Solving a step's cases, to fill in its explanation and to test its claims."""

import functools
from typing import NamedTuple

from dashboard.components.secret.quantities import secret_quantities
from dashboard.lessons.expressions import holds, with_values
from dashboard.lessons.lesson import Lesson
from dashboard.server import page_limits
from dashboard.server.traffic import TRAFFIC
from dashboard.state.secret import SecretState
from dashboard.state.state import AppState
from secrelay_core import Scenario
from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.methods import METHODS
from secrelay_core.explain.quantities import QUANTITIES


class Outcome(NamedTuple):
    """A step's explanation with its numbers filled in, and those of its claims that are false."""

    explanation: str
    false_claims: list[str]


@functools.lru_cache(maxsize=256)  # a whole class asks for the same few cases
def _model_quantities(scenario: Scenario, method: str) -> dict[str, float]:
    with TRAFFIC.live("lessons"):
        context = SolveContext(scenario, time_limit=page_limits.PAGE_PROOF_SECONDS)
        allocation = METHODS[method].run(context)
        return {name: quantity(context, allocation) for name, quantity in QUANTITIES.items()}


def quantities_of(state: AppState) -> dict[str, float]:
    """The quantities that a lesson may quote. Beside the real code, the model's are for the planned Eve."""
    if isinstance(state, SecretState):
        return _model_quantities(state.planned_scenario, state.method) | secret_quantities(state)
    return _model_quantities(state.scenario, state.method)


def outcome(lesson: Lesson, position: int) -> Outcome:
    """Solve a step, counted from 1, and test its claims."""
    step = lesson.steps[position - 1]
    values = {name: quantities_of(state) for name, state in lesson.states(position).items()}
    return Outcome(
        with_values(step.explanation, values), [claim for claim in step.claims if not holds(claim, values)]
    )
