"""The fields of a lesson file. Reading one tries all its changes, so that errors show before a class."""

import contextlib
from collections.abc import Callable, Iterator, Mapping
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, ValidationInfo, field_validator, model_validator

from dashboard.components.scenario_fields import scenario_fields
from dashboard.components.secret.layout import secret_fields
from dashboard.lessons.expressions import holds, stand_ins, with_values
from dashboard.server import page_limits
from dashboard.state.edits import AnyState, edited
from dashboard.state.presets import OPENING
from dashboard.state.secret import SecretState, secret_edited
from dashboard.state.state import AppState, MethodName, PageScenario
from secrelay_core import InputError
from secrelay_core.allocation.methods import DEFAULT_METHOD
from secrelay_core.model.limits import Range
from secrelay_core.support.errors import quoted
from secrelay_core.support.validation import (
    FieldGroup,
    choice,
    entries,
    field_name,
    to_choice,
    to_number,
    validated,
)

PANELS = ("map", "rate", "power", "matching", "breakdown", "pictures")
_CHOICES = Range(2, 6)
_MOST_CASES = 4


def _text(value: object) -> str:
    if not isinstance(value, str) or not 0 < len(value.strip()) <= page_limits.LESSON_TEXT:
        raise InputError(f"must be text of 1 to {page_limits.LESSON_TEXT:,} characters, not {quoted(value)}.")
    return " ".join(value.split())


def _changes(value: object, prefix: str = "") -> dict[str, Any]:
    """TOML reads ``eve.distance = 2`` as a table in a table. This gives back the dotted names."""
    if not isinstance(value, Mapping):
        raise InputError(f"must be a table of changes, as in {{ eve.distance = 2 }}, not {quoted(value)}.")
    changes: dict[str, Any] = {}
    for written, entry in value.items():
        name = prefix + field_name(written)
        changes |= _changes(entry, f"{name}.") if isinstance(entry, Mapping) else {name: entry}
    return changes


Text = Annotated[str, BeforeValidator(_text)]
Changes = Annotated[dict[str, Any], BeforeValidator(_changes)]


@contextlib.contextmanager
def blaming(field: str) -> Iterator[None]:
    """Report any ``InputError`` raised inside as a fault in this field of the file."""
    try:
        yield
    except InputError as error:
        raise InputError(error.message, field) from None


def _edited(state: AnyState, name: str, value: object) -> AnyState:
    return secret_edited(state, name, value) if isinstance(state, SecretState) else edited(state, name, value)


def with_changes(
    state: AnyState,
    changes: Mapping[str, Any],
    field: str,
    edit: Callable[[AnyState, str, object], AnyState] = _edited,
) -> AnyState:
    """The state after a file's changes, in their order. ``field`` is where the file has them."""
    for name, value in changes.items():
        with blaming(f"{field}.{name}"):
            state = edit(state, name, value)
    return state


class Step(FieldGroup):
    """One step of a lesson: a scenario, a prediction to make, a change to try, and the explanation."""

    title: Text
    text: Text
    setup: Changes = Field(default_factory=dict)
    show: Annotated[
        tuple[Annotated[str, choice(*PANELS)], ...], entries(Range(1, 3), "a list of 1 to 3 panels")
    ] = ("map", "rate")
    question: Text
    choices: Annotated[tuple[Text, ...], entries(_CHOICES, f"a list of choices, {_CHOICES}")]
    answer: int
    task: Text
    controls: Annotated[
        tuple[Annotated[str, BeforeValidator(field_name)], ...],
        entries(Range(0, 4), "a list of up to 4 controls"),
    ] = ()
    change: Changes
    cases: dict[str, Changes] = Field(default_factory=dict)
    explanation: Text
    claims: Annotated[tuple[Text, ...], entries(Range(1, 20), "a list of 1 to 20 comparisons")]

    @field_validator("answer", mode="before")
    @classmethod
    def _one_of_the_choices(cls, answer: object, earlier: ValidationInfo) -> float:
        return to_number(answer, Range(1, len(earlier.data.get("choices", ())) or _CHOICES.high))

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(self.cases) > _MOST_CASES or self.cases.keys() & {"before", "after"}:
            raise InputError(f"takes up to {_MOST_CASES} cases, not named 'before' or 'after'.", "cases")
        if "pictures" in self.show and not {"pictures", "map"}.issuperset(self.show):
            raise InputError("can have only 'map' beside 'pictures'.", "show")
        values = stand_ins(["before", "after", *self.cases], pictures="pictures" in self.show)
        with blaming("explanation"):
            with_values(self.explanation, values)
        for index, claim in enumerate(self.claims, start=1):
            with blaming(f"claims.{index}"):
                holds(claim, values)
        return self


class FileHead(FieldGroup):
    """The fields that lessons and stories share. Steps and scenes start from the scenario and method."""

    title: Text
    summary: Text
    method: MethodName = DEFAULT_METHOD
    scenario: PageScenario = OPENING


class Lesson(FileHead):
    """Steps for a student to work through."""

    steps: Annotated[
        tuple[Step, ...], entries(page_limits.LESSON_STEPS, f"[[steps]] tables, {page_limits.LESSON_STEPS}")
    ]

    def states(self, position: int) -> dict[str, AppState]:
        """A step's cases: ``before`` and ``after`` its change, then its own, which start from ``after``."""
        step, field = self.steps[position - 1], f"steps.{position}"
        kind = SecretState if "pictures" in step.show else AppState
        start = validated(kind, {"scenario": self.scenario, "method": self.method})
        before = with_changes(start, step.setup, f"{field}.setup")
        after = with_changes(before, step.change, f"{field}.change")
        others = {
            name: with_changes(after, case, f"{field}.cases.{name}") for name, case in step.cases.items()
        }
        return {"before": before, "after": after, **others}

    @model_validator(mode="after")
    def _check(self) -> Self:
        for position, step in enumerate(self.steps, start=1):
            before = self.states(position)["before"]
            fields = [*scenario_fields(before), "new_draw"]
            if isinstance(before, SecretState):
                fields += [*secret_fields(before), "redesign"]
            for control in step.controls:
                to_choice(
                    control,
                    [name for name in fields if name not in ("view.axis", "view.channels")],
                    f"steps.{position}.controls",
                )
        return self
