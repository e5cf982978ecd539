"""The fields of a story file. Reading one tries all its changes, so that errors show before a talk."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from dashboard.components.fields import Field as Control
from dashboard.components.secret.layout import secret_fields
from dashboard.lessons.changes import Changes, blaming, with_changes
from dashboard.lessons.controls import control_fields
from dashboard.lessons.expressions import holds, with_values
from dashboard.lessons.lesson import FileHead, Text
from dashboard.lessons.scene_values import MODEL_QUANTITIES, PICTURE_QUANTITIES
from dashboard.server import page_limits
from dashboard.state.edits import edited
from dashboard.state.secret import AnySecretState, SecretState, secret_edited
from dashboard.state.solved import quick_method
from dashboard.state.state import Flag
from secrelay_core import InputError
from secrelay_core.support.errors import quoted
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import FieldGroup, choice, entries, to_choice, validated

MOST_BARS, MOST_BUTTONS, _MOST_CASES, _MOST_CONTROLS = 5, 4, 4, 2
_NO_EFFECT = ("view.axis", "view.channels", "view.bandwidth", "title")  # on what a story shows

Claims = Annotated[tuple[Text, ...], entries(Range(1, 20), "a list of 1 to 20 comparisons")]


def _table_of_labels(value: object) -> object:
    if not isinstance(value, Mapping):
        raise InputError(
            f'must be a table of labels, as in {{ eve.distance = "Fence" }}, not {quoted(value)}.'
        )
    return value


class Caption(FieldGroup):
    """A caption, which is shown only while all its claims hold."""

    caption: Text
    claims: Claims


class OtherCaption(Caption):
    """A caption for when things have been moved. ``example`` is a move that calls for it."""

    example: Changes


class Button(FieldGroup):
    """A change that the presenter makes with one press."""

    label: Text
    change: Changes


class Scene(Caption):
    """One screen: the map, the rate or the three pictures, and a caption."""

    title: Text
    setup: Changes = Field(default_factory=dict)
    show: Annotated[str, choice("rate", "pictures")] = "rate"
    heat_map: Flag = False
    otherwise: Annotated[tuple[OtherCaption, ...], entries(Range(0, 8), "up to 8 tables")] = ()
    conclusion: Text = ""  # shown under whichever caption is true
    hint: Text = ""
    cases: dict[str, Changes] = Field(default_factory=dict)
    bars: dict[str, Text] = Field(default_factory=dict)  # labels by case
    controls: Annotated[Changes, BeforeValidator(_table_of_labels)] = Field(default_factory=dict)  # by field
    buttons: Annotated[
        tuple[Button, ...], entries(Range(0, MOST_BUTTONS), f"a list of up to {MOST_BUTTONS} buttons")
    ] = ()

    @property
    def captions(self) -> dict[str, Caption]:
        """The scene's captions in the order in which they are tried, by the prefix of their fields."""
        return {"": self, **{f"otherwise.{index}.": each for index, each in enumerate(self.otherwise, 1)}}

    @property
    def placeholder_values(self) -> dict[str, dict[str, float]]:
        """Placeholder values, with which the scene's expressions are checked before anything is solved."""
        quantities = PICTURE_QUANTITIES if self.show == "pictures" else MODEL_QUANTITIES
        return dict.fromkeys(["now", "start", *self.cases], dict.fromkeys(quantities, 1.0))

    def edited(self, state: AnySecretState, name: str, value: object) -> AnySecretState:
        """Apply one change. In a scene with pictures, moving Eve does not redesign the code."""
        after = (secret_edited if self.show == "pictures" else edited)(state, name, value)
        return _require_quick_method(after)

    def changed(self, state: AnySecretState, changes: Mapping[str, Any], field: str) -> AnySecretState:
        """Apply changes from the file, which has them in ``field``."""
        return with_changes(state, changes, field, self.edited)

    def available_controls(self, state: SecretState) -> dict[str, Control]:
        """The fields that the scene's ``controls`` may name."""
        fields = control_fields(state, self.controls)
        fields |= secret_fields(state) if self.show == "pictures" else {}
        return {name: field for name, field in fields.items() if name not in _NO_EFFECT}

    @model_validator(mode="after")
    def _check_tables(self) -> Self:
        if len(self.cases) > _MOST_CASES or self.cases.keys() & {"now", "start"}:
            raise InputError(f"takes up to {_MOST_CASES} cases, not named 'now' or 'start'.", "cases")
        if len(self.bars) > MOST_BARS or (self.bars and self.show != "rate"):
            raise InputError(f"takes up to {MOST_BARS} bars, in a scene that shows the rate.", "bars")
        if len(self.controls) > _MOST_CONTROLS:
            raise InputError(f"takes up to {_MOST_CONTROLS} controls.", "controls")
        for name, label in self.controls.items():
            if not isinstance(label, str) or not label.strip():
                raise InputError(f"must be the control's label, not {quoted(label)}.", f"controls.{name}")
        return self

    @model_validator(mode="after")
    def _check_expressions(self) -> Self:
        values, texts = self.placeholder_values, {}
        for case, label in self.bars.items():
            if case not in values:
                raise InputError(f"there is no case {quoted(case)}. Allowed: {', '.join(values)}.", "bars")
            texts[f"bars.{case}"] = label
        for field, each in self.captions.items():
            texts[f"{field}caption"] = each.caption
            for index, claim in enumerate(each.claims, start=1):
                with blaming(f"{field}claims.{index}"):
                    holds(claim, values)
        for field, text in texts.items():
            with blaming(field):
                with_values(text, values)
        return self


def _require_quick_method(state: AnySecretState) -> AnySecretState:
    if (quick := quick_method(state.method)) != state.method:
        raise InputError(f"A story is solved at every move, too often for a proof. Use '{quick}'.", "method")
    return state


class Story(FileHead):
    """A story file: scenes for a presenter to step through."""

    scenes: Annotated[
        tuple[Scene, ...], entries(page_limits.LESSON_STEPS, f"[[scenes]] tables, {page_limits.LESSON_STEPS}")
    ]

    def start(self, position: int) -> SecretState:
        """The state in which a scene opens. Scenes count from 1."""
        scene = self.scenes[position - 1]
        base = _require_quick_method(
            validated(SecretState, {"scenario": self.scenario, "method": self.method})
        )
        return scene.changed(base, scene.setup, f"scenes.{position}.setup")

    def moves(self, position: int) -> dict[str, SecretState]:
        """The states that a scene's examples and buttons lead to, by the field that has the changes."""
        scene, start = self.scenes[position - 1], self.start(position)
        changes = {
            f"otherwise.{index}.example": each.example for index, each in enumerate(scene.otherwise, 1)
        }
        changes |= {f"buttons.{index}.change": each.change for index, each in enumerate(scene.buttons, 1)}
        return {
            field: scene.changed(start, each, f"scenes.{position}.{field}") for field, each in changes.items()
        }

    @model_validator(mode="after")
    def _check(self) -> Self:
        for position, scene in enumerate(self.scenes, start=1):
            start = self.start(position)
            self.moves(position)
            for name, case in scene.cases.items():
                scene.changed(start, case, f"scenes.{position}.cases.{name}")
            for control in scene.controls:
                to_choice(control, scene.available_controls(start), f"scenes.{position}.controls")
        return self
