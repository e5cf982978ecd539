"""The Story page's state, and its place in the address."""

from typing import Annotated
from urllib.parse import quote, unquote

from dashboard.components.stores import fingerprint
from dashboard.lessons.collection import FIRST_STORY, find_story, is_scene_number
from dashboard.lessons.story import Story
from dashboard.server import page_limits
from dashboard.state.staged import StagedState
from dashboard.state.state import AppState
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import number, to_number


class StoryState(StagedState):
    """The open story and scene, with the scenario as the presenter has changed it."""

    story: str = FIRST_STORY
    scene: Annotated[int, number(page_limits.LESSON_STEPS)] = 1


def story_of(state: StoryState) -> Story:
    """The state's story, read afresh. Raises ``InputError`` if its file no longer has the scene."""
    story = find_story(state.story)
    to_number(state.scene, Range(1, len(story.scenes)), "scene")
    return story


def at_scene(own: AppState, name: str, scene: object) -> StoryState:
    """The state in which a scene opens."""
    story = find_story(name)
    position = int(to_number(scene, Range(1, len(story.scenes)), "scene"))
    start, edition = story.start(position), fingerprint(repr(story))
    return StoryState(**dict(start), own=own, edition=edition, story=name, scene=position)


def from_fragment(own: AppState, fragment: str) -> StoryState:
    """The state for an address whose "#" is followed by ``3``, ``name`` or ``name/3``."""
    written, slash, scene = fragment.partition("/")
    if not slash and (not written or is_scene_number(written)):
        return at_scene(own, FIRST_STORY, written or 1)
    return at_scene(own, unquote(written), scene or 1)


def to_fragment(name: str, scene: int) -> str:
    """What follows the "#" of a scene's address."""
    return str(scene) if name == FIRST_STORY else f"{quote(name, safe='')}/{scene}"
