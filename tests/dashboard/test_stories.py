"""Story files: their claims, their faults, and the command that checks them."""

import re

import numpy as np
import pytest

from dashboard.cli import main
from dashboard.lessons.collection import FIRST_STORY, FOLDER_VARIABLE, find_story, parse_lesson, read_lessons
from dashboard.lessons.narration import Narration, scene_outcome
from dashboard.lessons.scene_values import PICTURE_QUANTITIES
from dashboard.lessons.story import Scene
from secrelay_core import send, solve
from tests.processes import ROOT

GUIDE = (ROOT / "docs/stories.md").read_text("utf-8")
EXAMPLE = re.search("```toml\n(.*?)```", GUIDE, re.DOTALL)[1]
OURS = find_story(FIRST_STORY)
POSITIONS = range(1, len(OURS.scenes) + 1)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    return tmp_path


def altered(old, new):
    assert old in EXAMPLE
    return EXAMPLE.replace(old, new, 1)


def caption(story, position, changes=None):
    state = story.scenes[position - 1].changed(story.start(position), changes or {}, "")
    return "".join(Narration(story, position, state).caption_parts())


@pytest.mark.parametrize("position", POSITIONS)
def test_every_caption_of_ours_is_true_where_it_says(position):
    captions, problems = scene_outcome(OURS, position)
    assert problems == []
    assert len(captions) >= len(OURS.scenes[position - 1].captions)


@pytest.mark.slow
@pytest.mark.parametrize("position", POSITIONS)
def test_no_move_makes_a_caption_absurd(position):
    random, scene = np.random.default_rng(position), OURS.scenes[position - 1]
    moves = [{"node.eve": [0, 0]}, {"node.bob": [5000, 0]}, {"node.bob": [0, 0]}]
    scenario = OURS.start(position).scenario
    names = ["alice", "bob", "relay-1", "relay-3", *["jammer-1"] * len(scenario.jammers)]
    if scenario.eve.areas:  # she stands at her worst place
        del moves[0]
    else:
        names.append("eve")
    for _ in range(2 if scene.show == "pictures" else 8 if scenario.site else 40):
        nodes, spread = random.choice(names, 2, replace=False), 8 if scenario.site else 40
        moves.append({f"node.{node}": random.normal(15, spread, 2).tolist() for node in nodes})
    for move in moves:
        text = caption(OURS, position, move)
        assert not re.search(r"undefined|∞|−|[{}]|×|,\d{3} (times|seconds)", text), (move, text)
        assert all(int(share) <= 100 for share in re.findall(r"(\d+)\s%", text)), (move, text)


def test_the_captions_quote_the_cores_numbers():
    scenario = OURS.start(4).scenario
    alone = scenario.with_changes({"nodes.relays": scenario.layout.relays[:1]})
    one, four = (0.3125 * solve(each, OURS.method).rate for each in (alone, scenario))
    assert (
        f"{one:.3g} Mbit/s in secret. With all four, Bob gets {four:.3g} Mbit/s, which is {four / one:.1f}"
        in caption(OURS, 4)
    )
    state = OURS.start(3)
    message = state.secret.message
    sent = send(state.scenario, message, OURS.method, listener=state.secret.listener.position)
    right = np.mean(
        np.unpackbits(np.frombuffer(message, "u1")) == np.unpackbits(np.frombuffer(sent.overheard, "u1"))
    )
    assert f"{100 * right:.0f}\N{NO-BREAK SPACE}% of her dots are right" in caption(OURS, 3)


def test_eve_is_blamed_only_when_moving_her_back_would_help():
    assert "as near as" in caption(OURS, 4, {"eve.distance": 1})
    for move in ({"node.bob": [900, 0]}, {"node.bob": [900, 0], "eve.distance": 20}):
        assert "a hop that is too long" in caption(OURS, 4, move)


def test_the_office_has_the_rate_that_explore_and_site_show(open_tab):
    explored, scene = open_tab().edit(("preset", "office-floor")), open_tab("/story", fragment="6")
    assert scene.rate == explored.rate == open_tab("/site").rate > 0


def test_a_plain_sentence_stands_in_when_no_caption_is_true():
    story = parse_lesson(EXAMPLE.encode())
    far = story.start(1).scenario.with_changes({"eve.distance": 200})
    assert (
        caption(story, 1, {"eve.distance": 200})
        == f"Bob now gets {0.3125 * solve(far).rate:.3g} Mbit/s in secret."
    )
    assert caption(story, 1, {"node.bob": [9000, 0]}).endswith("no secret gets through to Bob.")
    assert caption(story, 2, {"node.bob": [9000, 0]}).endswith("so Alice sends nothing.")
    lost_relay = parse_lesson(altered("{ eve.distance = 100 }", "{ node.relay-2 = [20, 0] }").encode())
    assert caption(lost_relay, 1, {"relays": 1}).startswith("Bob now gets")


def test_the_guide_has_every_scene_field_and_quantity():
    assert re.findall(r"`/story#\d` \| (.*) \|", GUIDE) == [scene.title for scene in OURS.scenes]
    assert all(f"`{name}`" in GUIDE for name in Scene.model_fields)
    guides = GUIDE + (ROOT / "docs/teaching.md").read_text("utf-8")
    assert all(f"`{name}`" in guides for name in PICTURE_QUANTITIES)


@pytest.mark.slow
def test_the_command_checks_the_documented_story_however_it_was_saved(folder, capsys):
    (folder / "our-site.TOML").write_bytes(EXAMPLE.replace("\n", "\r\n").encode("utf-16"))
    assert main(["lessons"]) == 0
    printed = capsys.readouterr().out
    assert "our-site/1: With Eve only 5 m away, no secret gets through.\n" in printed
    assert re.search(r"our-site/2: From 55 m, Eve gets \d\d % of the dots wrong", printed)
    assert printed.endswith("and 2 stories hold.\n")
    (folder / "our-site.TOML").write_text(altered("0 < now.rate <", "0 < now.rate >"))
    assert main(["lessons"]) == 2
    assert "our-site.toml: scenes.1.claims: '0 < now.rate > wide.rate' is false." in capsys.readouterr().err


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ("{ eve.distance = 5 }", "{ eve.distance = 45 }", "otherwise.1.claims: 'now.rate == 0' is false."),
        ("0 < now.rate <", "now.rate <", "otherwise.1.example: an earlier caption is true"),
        (
            "conclusion =",
            'buttons = [{ label = "Far", change = { eve.distance = 200 } }]\nconclusion =',
            "buttons.1.change: no caption is true",
        ),
    ],
)
def test_examples_and_buttons_must_call_up_their_captions(old, new, problem):
    [found] = scene_outcome(parse_lesson(altered(old, new).encode()), 1).problems
    assert found.startswith(f"scenes.1.{problem}")


BROKEN = [
    (EXAMPLE.replace("[[scenes", "[[scene"), "scene: unknown field. Did you mean 'scenes'?"),
    (altered("summary =", 'method = "optimal"\nsummary ='), "method: A story is solved at every move"),
    (altered("{ eve.distance = 100 }", '{ method = "optimal" }'), "scenes.1.cases.wide.method: A story is"),
    (altered("conclusion =", "conclusions ="), "scenes.1.conclusions: unknown field. Did you mean"),
    (altered('claims = ["0 < now.rate < wide.rate"]', ""), "scenes.1.claims: is missing"),
    (altered("example = { eve.distance = 5 }", ""), "scenes.1.otherwise.1.example: is missing"),
    (altered("eve.distance = 5 }", "eve.distance = -5 }"), "scenes.1.otherwise.1.example.eve.distance: must"),
    (altered("now.rate == 0", "after.rate == 0"), "scenes.1.otherwise.1.claims.1: there is no case 'after'"),
    (altered("{now.megabits", "{now.eve_errors"), "scenes.1.caption: there is no quantity 'eve_errors'"),
    (altered('wide = "Fence', 'wider = "Fence'), "scenes.1.bars: there is no case 'wider'"),
    (altered('at 100 m"', 'at {100 m"'), "scenes.1.bars.wide: has a lone '{'"),
    (altered("cases.wide", "cases.now"), "scenes.1.cases: takes up to 4 cases, not named"),
    (altered('eve.distance = "The', 'boost = "The'), "scenes.1.controls: 'boost' is not known"),
    (altered('"The fence"', "3"), "scenes.1.controls.eve.distance: must be the control's label"),
    (
        altered('{ eve.distance = "The fence" }', '["eve.distance"]'),
        "scenes.1.controls: must be a table of labels",
    ),
    (altered('"pictures"', '"picture"'), "scenes.2.show: 'picture' is not known. Did you mean 'pictures'?"),
    (altered('"pictures"', '"pictures"\nbars = { now = "Now" }'), "scenes.2.bars: takes up to 5 bars, in a"),
    (altered('"Top secret"', '""'), "scenes.2.setup.words: cannot be empty"),
    (altered("[-5, 0]", "[-5]"), "scenes.2.buttons.1.change.node.eve: must be"),
]


@pytest.mark.parametrize(("text", "message"), BROKEN, ids=[message for _, message in BROKEN])
def test_a_broken_story_is_named_with_its_field(folder, text, message):
    (folder / "broken.toml").write_text(text)
    _, stories, [problem] = read_lessons("broken")
    assert not stories
    assert problem.startswith(f"broken.toml: {message}")


def test_only_a_sound_story_replaces_ours(folder):
    lesson = (ROOT / "dashboard/lessons/library/1-no-key.toml").read_text("utf-8")
    for text, title in (("title =", OURS.title), (lesson, OURS.title), (EXAMPLE, "Secrecy on our site")):
        (folder / f"{FIRST_STORY}.toml").write_text(text, "utf-8")
        assert find_story(FIRST_STORY).title == title
