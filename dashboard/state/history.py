"""Undo and redo. A step holds only what differs, so a large drawing or table is not kept a hundred times."""

from typing import Annotated, Any, Self, TypeVar

from pydantic import Field
from pydantic_core import to_json

from dashboard.server import page_limits
from dashboard.state.differences import Changes, changes_between, with_changes
from dashboard.state.state import AppState
from secrelay_core.support.validation import FieldGroup, validated

AnyState = TypeVar("AnyState", bound=AppState)
Steps = Annotated[tuple[Changes, ...], Field(max_length=page_limits.UNDO_STEPS)]

_EVE_PLACE = (("view", "eve_sender"), ("view", "eve_angle"))


def _undoable(state: AppState) -> dict[str, Any]:
    data = state.to_dict()
    return {name: data[name] for name in state.UNDOABLE}


def _step_back(before: AppState, after: AppState) -> Changes:
    """A change of the view alone is no step, unless it moves Eve. One that came with a step is part of it."""
    step = changes_between(_undoable(after), _undoable(before))
    return step if any(path[0] != "view" or path in _EVE_PLACE for path, *_ in step) else ()


def _trimmed(steps: tuple[Changes, ...]) -> tuple[Changes, ...]:
    """The latest steps, as many as the limits allow."""
    room, count = page_limits.UNDO_BYTES, 0
    for step in reversed(steps[-page_limits.UNDO_STEPS :]):
        room -= len(to_json(step))
        if room < 0:
            break
        count += 1
    return steps[len(steps) - count :]


class History(FieldGroup):
    """The steps that undo and redo would take, with the next one last."""

    undo: Steps = ()
    redo: Steps = ()

    def after_edit(self, before: AppState, after: AppState) -> Self:
        """The history once an edit has turned one state into another."""
        step = _step_back(before, after)
        return type(self)(undo=_trimmed((*self.undo, step))) if step else self

    def travel(self, state: AnyState, direction: str) -> tuple[AnyState, Self]:
        """The state and history after ``"undo"`` or ``"redo"``. With no such step, both stay as they are."""
        opposite = "redo" if direction == "undo" else "undo"
        steps = getattr(self, direction)
        if not steps:
            return state, self
        reached = validated(type(state), dict(state) | with_changes(_undoable(state), steps[-1]))
        way_back = _trimmed((*getattr(self, opposite), _step_back(state, reached)))
        return reached, type(self)(**{direction: steps[:-1], opposite: way_back})
