"""The Story page. The story and scene follow the address's "#"; the user's scenario stays before it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from dash.development.base_component import Component

from dashboard.components.fields import Field
from dashboard.components.page_update import PageUpdate
from dashboard.lessons.story import Scene, Story
from dashboard.pages.page import Page
from dashboard.pages.story.layout import story_page
from dashboard.pages.story.state import StoryState, at_scene, from_fragment, story_of, to_fragment
from dashboard.pages.story.view import held_scene, show_scene
from dashboard.state.secret import SecretState
from dashboard.state.state import AppState
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import to_number


def _controls(scene: Scene, state: SecretState) -> dict[str, Field]:
    """A scene's fields, under the story's own labels."""
    available = scene.available_controls(state) if scene.controls else {}
    return {
        name: replace(available[name], label=label, symbol="", term="")
        for name, label in scene.controls.items()
    }


def _all_controls(story: Story) -> dict[str, Field]:
    fields: dict[str, Field] = {}
    for position, scene in enumerate(story.scenes, start=1):
        fields |= _controls(scene, story.start(position)) if scene.controls else {}
    return fields


class StoryPage(Page[StoryState]):
    """The Story page. Each scene opens as its file says, whatever was moved in the one before."""

    name, route, title, order, state_type = "story", "/story", "Story", 2, StoryState
    has_top_bar = False

    def open(self, state: AppState, fragment: str) -> StoryState:
        return from_fragment(state, fragment)

    def resume(self, left: StoryState, fresh: StoryState) -> StoryState:
        return left if left.edition == fresh.edition else fresh

    def address(self, state: StoryState) -> tuple[AppState, str]:
        return state.own, to_fragment(state.story, state.scene)

    def layout(self, state: StoryState) -> Component:
        story = story_of(state)
        return story_page(story, _all_controls(story))

    def fields(self, state: StoryState) -> Mapping[str, Field]:
        return _controls(story_of(state).scenes[state.scene - 1], state)

    def edit(self, state: StoryState, name: str, value: Any) -> StoryState:
        story = story_of(state)
        scene = story.scenes[state.scene - 1]
        if name in ("back", "next"):
            position = state.scene + (1 if name == "next" else -1)
            return at_scene(state.own, state.story, position) if 1 <= position <= len(story.scenes) else state
        if name in ("scene", "reset"):
            return at_scene(state.own, state.story, value if name == "scene" else state.scene)
        if name == "button":
            index = int(to_number(value, Range(1, len(scene.buttons)), "button"))
            return scene.changed(state, scene.buttons[index - 1].change, "change")
        # Hiding a box of the previous scene sends what was typed in it. Such an edit is ignored.
        belongs_to_scene = name in scene.controls or name.startswith("node.")
        is_drawing = name == "drawing" and scene.show == "pictures"
        return scene.edited(state, name, value) if belongs_to_scene or is_drawing else state

    def show(self, state: StoryState, memo: Mapping[str, Any]) -> PageUpdate:
        story = story_of(state)
        update, own = show_scene(story, state), story.scenes[state.scene - 1].controls
        for name in {name for scene in story.scenes for name in scene.controls}:
            update.props[f"{Field(name, '', 'text').id}-place"] = {"hidden": name not in own}
        return update

    def held(self, state: StoryState, memo: Mapping[str, Any]) -> PageUpdate:
        update = held_scene(story_of(state), state)
        for field in self.fields(state).values():  # a drag may change a field, and a slider its own note
            update.props |= field.value_props() if field.kind == "slider" else {}
            update.props[f"{field.id}-note"] = {"children": field.note and f"({field.note})"}
        return update
