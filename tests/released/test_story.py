"""Released lessons and stories open whole, and say what they said then. Never regenerate these files."""

import json
from pathlib import Path

import pytest

from dashboard.lessons.collection import parse_lesson
from dashboard.lessons.narration import scene_outcome
from dashboard.lessons.outcome import outcome
from dashboard.pages.story.state import from_fragment, story_of
from dashboard.state.state import AppState
from tests.released.test_formats import assert_holds

FOLDER = Path(__file__).with_name("v2")
SITES = Path(__file__).with_name("v3")


def test_a_saved_story_opens_with_its_captions():
    story = parse_lesson((FOLDER / "story.toml").read_bytes())
    expected = json.loads((FOLDER / "expected-story.json").read_bytes())
    fields = story.model_dump(mode="json", exclude={"scenario"})
    assert_holds(fields | {"scenario": story.scenario.to_dict()}, expected["story"])
    assert scene_outcome(story, 1) == (expected["first_captions"], [])
    assert scene_outcome(story, 2).problems == []


def test_a_saved_lesson_and_story_on_sites_keep_their_texts():
    lesson, story = (
        parse_lesson((SITES / name).read_bytes(), SITES) for name in ("lesson.toml", "story.toml")
    )
    expected = json.loads((SITES / "expected-texts.json").read_bytes())
    assert [outcome(lesson, step) for step in (1, 2)] == [(text, []) for text in expected["lesson"]]
    assert [scene_outcome(story, scene) for scene in (1, 2)] == [(texts, []) for texts in expected["story"]]
    assert (lesson.steps[0].heat_map, story.scenes[0].heat_map) == (True, True)


def test_the_first_storys_office_scene_keeps_its_numbers():
    """This is the scene as it was released, with the flat wall of ``preset = "office"``."""
    captions, problems = scene_outcome(parse_lesson((SITES / "flat-office.toml").read_bytes()), 1)
    assert (captions, problems) == (json.loads((SITES / "expected-texts.json").read_bytes())["office"], [])


@pytest.mark.parametrize(
    ("place", "title"),
    [
        ("5", "What short packets cost"),
        ("6", "A real building"),
        ("7", "What this does not promise"),
        ("five-minutes/7", "What this does not promise"),
        ("8", "A jammer drowns Eve out"),
    ],
)
def test_a_saved_link_opens_the_scene_that_it_did(place, title):
    state = from_fragment(AppState(scenario={}), place)
    assert story_of(state).scenes[state.scene - 1].title == title
