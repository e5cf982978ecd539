"""Choosing the caption whose claims hold in a scene's present state, and testing a story's claims."""

import contextlib
from collections.abc import Iterator
from typing import NamedTuple

from dashboard.lessons.expressions import holds, with_values, words_and_numbers
from dashboard.lessons.scene_values import CaseValues, NotSentYet
from dashboard.lessons.story import Caption, Scene, Story
from dashboard.state.secret import SecretState
from dashboard.state.wording import rate_in, rate_unit
from secrelay_core import InputError

_NOT_SENT_YET = "Let go, and Alice tries the picture again, with things as they now stand."
_NOT_SENT = "As things now stand, the code cannot carry the picture, so Alice sends nothing."
_NO_RATE = "As things now stand, no secret gets through to Bob."


class Narration:
    """The caption and bars of a scene in one state. ``values`` holds the quantities of each case."""

    def __init__(self, story: Story, position: int, state: SecretState, *, held: bool = False) -> None:
        self.scene: Scene = story.scenes[position - 1]
        self.now = CaseValues(state, held=held)
        self.values = {"now": self.now, "start": CaseValues(story.start(position), held=held)}
        for name, changes in self.scene.cases.items():
            with contextlib.suppress(InputError):  # it may move a relay that has been taken away
                self.values[name] = CaseValues(self.scene.changed(state, changes, name), held=held)

    def false_claims(self, caption: Caption) -> list[str]:
        """The claims of a caption that do not hold now."""
        return [claim for claim in caption.claims if not holds(claim, self.values)]

    def true_caption(self) -> Caption | None:
        """The first of the scene's captions whose claims all hold."""
        if not self.values.keys() >= self.scene.cases.keys():
            return None
        return next((each for each in self.scene.captions.values() if not self.false_claims(each)), None)

    def _plain_caption(self) -> list[str]:
        """The caption that is shown when none of the scene's own is true."""
        if self.scene.show == "pictures":
            dots = "Bob gets {1 - now.bob_errors:.0%} of the dots right, and Eve {1 - now.eve_errors:.0%}."
            return words_and_numbers(dots, self.values) if self.now.simulation else [_NOT_SENT]
        scenario, rate = self.now.state.scenario, self.now["rate"]
        return (
            ["Bob now gets ", rate_in(scenario, rate), f" {rate_unit(scenario)} in secret."]
            if rate
            else [_NO_RATE]
        )

    def caption_parts(self) -> list[str]:
        """The caption's words and numbers in turn, as ``words_and_numbers`` gives them."""
        try:
            if (chosen := self.true_caption()) is None:
                return self._plain_caption()
            return words_and_numbers(chosen.caption, self.values)
        except NotSentYet:
            return [_NOT_SENT_YET]

    def bars(self) -> list[tuple[str, CaseValues]]:
        """Each bar's label and case."""
        if not self.values.keys() >= self.scene.cases.keys():
            return []
        return [
            (with_values(label, self.values), self.values[case]) for case, label in self.scene.bars.items()
        ]


class SceneOutcome(NamedTuple):
    """The captions as the scene opens and after each example and button, and what is wrong with them."""

    captions: list[str]
    problems: list[str]


def _problems(field: str, narration: Narration) -> Iterator[str]:
    """What is wrong with a scene's captions after the example or button ``field``, or "" for its start."""
    chosen = narration.true_caption()
    if field.startswith("buttons"):
        if chosen is None:
            yield f"{field}: no caption is true after this change."
        return
    prefix = field.removesuffix("example")
    intended = narration.scene.captions[prefix]
    false_claims = narration.false_claims(intended)
    yield from (f"{prefix}claims: '{claim}' is false." for claim in false_claims)
    if not false_claims and chosen is not intended:
        yield f"{field}: an earlier caption is true of this example, and is shown in its place."


def scene_outcome(story: Story, position: int) -> SceneOutcome:
    """Solve a scene, counted from 1, and test its claims."""
    captions, problems = [], []
    for field, state in {"": story.start(position), **story.moves(position)}.items():
        narration = Narration(story, position, state)
        captions.append("".join(narration.caption_parts()))
        try:
            problems += [f"scenes.{position}.{problem}" for problem in _problems(field, narration)]
        except InputError as error:  # one of the cases cannot be made after this move
            problems.append(f"scenes.{position}.{field}: {error}")
    return SceneOutcome(list(dict.fromkeys(captions)), problems)
