"""The Lessons page's state."""

from typing import Annotated

from pydantic import Field

from dashboard.lessons.collection import find_lesson
from dashboard.lessons.lesson import PANELS, Lesson
from dashboard.server import page_limits
from dashboard.state.staged import StagedState
from dashboard.state.state import Flag
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import choice, number, to_number


def lesson_and_step(name: str, step: object) -> tuple[Lesson, int]:
    """A lesson and the number of one of its steps, if both exist."""
    lesson = find_lesson(name)
    return lesson, int(to_number(step, Range(1, len(lesson.steps)), "step"))


class LessonState(StagedState):
    """The Lessons page's state: the open step, the student's prediction, and whether it is explained."""

    lesson: str = ""  # empty for the list of lessons
    step: Annotated[int, number(page_limits.LESSON_STEPS)] = 1
    panels: Annotated[tuple[Annotated[str, choice(*PANELS)], ...], Field(max_length=len(PANELS))] = ()
    prediction: Annotated[int, number(Range(0, 100))] = 0  # the choice made, from 1
    explained: Flag = False

    @property
    def part(self) -> str:
        """The part of the step that the student has reached."""
        return "explain" if self.explained else "try" if self.prediction else "predict"
