"""The Story page's callbacks, without a browser."""

import pytest

from dashboard.lessons.collection import FOLDER_VARIABLE
from dashboard.server.traffic import Traffic
from dashboard.state.address import to_query
from dashboard.state.presets import FACTORY
from dashboard.state.state import AppState
from secrelay_core import solve
from tests.dashboard.tab import text_of
from tests.dashboard.test_stories import EXAMPLE, altered


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    return tmp_path


def held_caption(reply):
    parts = (props for name, props in reply["props"].items() if name.removeprefix("held-").isdigit())
    return "".join(props["children"] for props in parts)


def test_steps_add_up_stop_at_the_ends_and_keep_the_users_scenario(open_tab):
    query = to_query(AppState(scenario=FACTORY))
    tab = open_tab("/story", query).edit(("back", None))
    assert (tab["scene"]["data-scene"], tab["back"]["aria-disabled"]) == ("1", "true")
    tab.edit(*[("next", None)] * 3)
    assert (tab["scene"]["data-scene"], tab.page_update["fragment"], tab.page_update["query"]) == (
        "4",
        "4",
        query,
    )
    assert tab.edit(("codeword_length", "8")).state.scenario.codeword_length == 2048  # scene 5's control
    tab.edit(*[("next", None)] * 3)
    assert [tab[f"field-{name}-place"]["hidden"] for name in ("boost", "codeword_length")] == [False, True]
    tab.edit(*[("next", None)] * 3)
    assert (tab["scene"]["data-scene"], tab["story-end"]["hidden"], tab.refusals) == ("8", False, {})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("scene", "name", "value"),
    [
        ("3", "node.eve", [-12, 3]),
        ("4", "node.relay-1", [15, 60]),
        ("5", "codeword_length", "∞"),
        ("6", "node.jammer-1", [10, -3]),
        ("7", "boost", "2"),
        ("8", "node.eve", [-8, 0]),
    ],
)
def test_the_caption_while_held_is_the_one_after_the_release(open_tab, scene, name, value):
    tab = open_tab("/story", fragment=scene)
    first, held = tab.text("scene-caption"), held_caption(tab.hold(name, value))
    assert first != held == tab.edit((name, value)).text("scene-caption")
    assert tab.edit(("reset", None)).text("scene-caption") == first


def test_no_old_number_is_shown_while_the_picture_cannot_follow(open_tab, monkeypatch):
    tab = open_tab("/story", fragment="2")
    reply = tab.hold("node.relay-2", [21.5, 1])
    assert held_caption(reply).startswith("Let go")
    assert (reply["props"]["eve-card"], reply["map"]["nodes"]["relay-2"]["at"]) == (
        {"aria-busy": "true"},
        [21.5, 1],
    )
    monkeypatch.setattr(Traffic, "crowded", True)
    assert held_caption(tab.hold("node.eve", [-3.3, 1])).startswith("Let go")


def test_the_map_keeps_its_frame_as_eve_walks_closer(open_tab):
    tab = open_tab("/story", fragment="2")
    frame = tab.page_update["map"]["frames"]["whole"]
    assert tab.edit(("next", None)).page_update["map"]["frames"]["whole"] == [
        pytest.approx(each) for each in frame
    ]
    assert tab.edit(("node.eve", [0, 30])).page_update["map"]["frames"]["whole"][1][1] == 30


def test_a_button_changes_the_headline_and_marks_its_bar(open_tab):
    tab = open_tab("/story", fragment="6")
    coated = tab.rate
    assert 0 < tab.edit(("button", "2")).rate == solve(tab.state.scenario, tab.state.method).rate < coated
    assert [tab[f"move-{number}"]["aria-pressed"] for number in (1, 2)] == ["false", "true"]
    assert [tab[f"bar-{index}"]["className"] for index in (0, 1)] == ["", "current"]
    assert tab["bar-1-fill"]["style"] == {"width": f"{tab.rate / coated:.1%}"}
    assert list(tab.edit(("button", "3"), ("scene", "9")).refusals) == ["button", "scene"]


def test_a_teachers_story_is_listed_and_has_its_own_addresses(open_tab, folder):
    (folder / "our site #1.toml").write_text(EXAMPLE)
    link = open_tab("/lessons")["story-list"]["children"][-1]["props"]["children"]
    assert "Secrecy on our site" in text_of(link)
    tab = open_tab("/story", fragment=link["props"]["href"].partition("#")[2])
    assert (tab.text("field-eve-distance-label"), tab.text("bar-0-label")) == ("The fence", "Fence at 50 m")
    assert tab.edit(("next", None)).page_update["fragment"] == "our%20site%20%231/2"
    assert tab["alice-picture"]["alt"] == "The words “Top secret”."


def test_a_presenters_text_stays_text(open_tab, folder):
    marked, text = "<b>x</b> &amp; *y*", EXAMPLE
    for words in ("Move the fence", "With Eve kept", "Distance does", "The fence", "Fence at 100"):
        text = text.replace(words, marked)
    (folder / "marked.toml").write_text(text)
    tab = open_tab("/story", fragment="marked")
    for part in ("scene-title", "scene-caption", "scene-conclusion", "scene-controls", "scene-bars"):
        assert marked in tab.text(part)
    assert held_caption(tab.hold("node.bob", [41, 0])).startswith(marked)
    assert "Markdown" not in str(tab["scene"])


def test_a_false_claim_is_never_shown_as_true(open_tab, folder):
    (folder / "wrong.toml").write_text(altered("0 < now.rate <", "0 < now.rate >"))
    tab = open_tab("/story", fragment="wrong")
    assert tab.text("scene-caption").startswith("Bob now gets")
    assert tab.text("scene-warning").endswith("claim that 0 < now.rate > wide.rate.")


@pytest.mark.parametrize(
    ("place", "said"),
    [
        ("9", "from 1 to 8, not '9'"),
        ("nothing/2", "none named 'nothing'"),
        ("1-no-key", "is a lesson"),
        ("broken", "broken.toml: scenes.1.titel: unknown field"),
    ],
)
def test_a_scene_that_cannot_be_opened_says_why(open_tab, folder, place, said):
    (folder / "broken.toml").write_text(altered('title = "Move', 'titel = "Move'))
    tab = open_tab("/story", fragment=place)
    assert said in tab.text("notice-warning")
    assert (tab["scene"]["data-scene"], tab.page_update["fragment"]) == ("1", "1")
