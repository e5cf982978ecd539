"""The fields of a lesson file. Reading one tries all its changes, so that errors show before a class."""

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, ValidationInfo, field_validator, model_validator

from dashboard.components.secret.layout import secret_fields
from dashboard.lessons.changes import Changes, blaming, with_changes
from dashboard.lessons.controls import control_fields
from dashboard.lessons.expressions import holds, placeholder_values, with_values
from dashboard.server import page_limits
from dashboard.state.presets import OPENING, PRESETS
from dashboard.state.secret import SecretState
from dashboard.state.state import AppState, Flag, MethodName, PageScenario
from secrelay_core import InputError
from secrelay_core.allocation.methods import DEFAULT_METHOD
from secrelay_core.support.errors import quoted
from secrelay_core.support.ranges import Range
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


def _preset_or_fields(value: object) -> object:
    return PRESETS[to_choice(value, PRESETS)][1] if isinstance(value, str) else value


Text = Annotated[str, BeforeValidator(_text)]


class Step(FieldGroup):
    """One step of a lesson: a scenario, a prediction to make, a change to try, and the explanation."""

    title: Text
    text: Text
    setup: Changes = Field(default_factory=dict)
    show: Annotated[
        tuple[Annotated[str, choice(*PANELS)], ...], entries(Range(1, 3), "a list of 1 to 3 panels")
    ] = ("map", "rate")
    heat_map: Flag = False  # beside the pictures, the map is always shaded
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
        if self.heat_map and "map" not in self.show:
            raise InputError("needs 'map' in 'show'.", "heat_map")
        values = placeholder_values(["before", "after", *self.cases], pictures="pictures" in self.show)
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
    scenario: Annotated[PageScenario, BeforeValidator(_preset_or_fields)] = OPENING


class Lesson(FileHead):
    """A lesson file: steps for a student to work through."""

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
            fields = [*control_fields(before, step.controls), "new_draw"]
            if isinstance(before, SecretState):
                fields += [*secret_fields(before), "redesign"]
            for control in step.controls:
                to_choice(
                    control,
                    [name for name in fields if name not in ("view.axis", "view.channels")],
                    f"steps.{position}.controls",
                )
        return self
