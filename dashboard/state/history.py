"""Undo and redo. A step holds only what differs, so a large table of gains is not kept a hundred times."""

from typing import Annotated, Any, Self, TypeAlias, TypeVar

from pydantic import Field
from pydantic_core import to_json

from dashboard.server import page_limits
from dashboard.state.state import AppState
from secrelay_core.support.validation import FieldGroup, validated

AnyState = TypeVar("AnyState", bound=AppState)
Step: TypeAlias = dict[str, Any]
Steps = Annotated[tuple[Step, ...], Field(max_length=page_limits.UNDO_STEPS)]

_EVE_VIEW = ("eve_sender", "eve_angle")


def _undoable(state: AppState) -> Step:
    """How the page is viewed is no part of a step, apart from where Eve is drawn."""
    return {
        "method": state.method,
        "pinned": state.pinned.to_dict() if state.pinned else None,
        **{f"scenario.{name}": value for name, value in state.scenario.to_dict().items()},
        **{f"view.{name}": getattr(state.view, name) for name in _EVE_VIEW},
    }


def _step_back(before: AppState, after: AppState) -> Step:
    """Each value is in a list, and an empty list stands for a field that was absent."""
    old, new = _undoable(before), _undoable(after)
    return {
        name: [old[name]] if name in old else []
        for name in old | new
        if (name in old, old.get(name)) != (name in new, new.get(name))
    }


def _after_step(state: AnyState, step: Step) -> AnyState:
    values = {name: [value] for name, value in _undoable(state).items()} | step
    data: dict[str, Any] = {**dict(state), "scenario": {}, "view": dict(state.view)}
    for name, value in values.items():
        group, _, part = name.partition(".")
        if isinstance(value, list) and value and group in ("scenario", "view") and part:
            data[group][part] = value[0]
        elif isinstance(value, list) and value and name in ("method", "pinned"):
            data[name] = value[0]
    return validated(type(state), data)


def _trimmed(steps: tuple[Step, ...]) -> tuple[Step, ...]:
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
        reached = _after_step(state, steps[-1])
        way_back = _trimmed((*getattr(self, opposite), _step_back(state, reached)))
        return reached, type(self)(**{direction: steps[:-1], opposite: way_back})
