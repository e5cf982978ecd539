import os
import re
import sys

import pytest

from dashboard.cli import main
from dashboard.components.secret.quantities import SECRET_QUANTITIES
from dashboard.lessons.collection import FOLDER_VARIABLE, LIBRARY, parse_lesson, read_lessons
from dashboard.lessons.expressions import holds, with_values
from dashboard.lessons.outcome import outcome
from dashboard.server import page_limits
from secrelay_core import InputError, solve
from secrelay_core.explain.quantities import QUANTITIES
from tests.dashboard.tab import text_of
from tests.processes import ROOT

TEACHING = (ROOT / "docs/teaching.md").read_text("utf-8")
EXAMPLE = re.search("```toml\n(.*?)```", TEACHING, re.DOTALL)[1]
OURS = {path.stem: parse_lesson(path.read_bytes()) for path in sorted(LIBRARY.glob("*.toml"))}
STEPS = [(name, step) for name, lesson in OURS.items() for step in range(1, len(lesson.steps) + 1)]
VALUES = {"before": {"rate": 2.0, "channels_used": 1200}, "after": {"rate": 2.0 + 1e-9, "leak_chance": 0.125}}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    return tmp_path


def altered(old, new):
    assert old in EXAMPLE
    return EXAMPLE.replace(old, new)


def with_scenario(name):
    return re.sub(r"\[scenario\].*?\n\n", f'scenario = "{name}"\n', EXAMPLE, flags=re.DOTALL)


@pytest.fixture
def explained(open_tab):
    """Opens a step, predicts the second choice, and asks for the explanation."""

    def explain(place):
        tab = open_tab("/lessons", fragment=place).edit(("predict", "2"), ("explain", None))
        tab.run("explanation")
        return tab

    return explain


def listed(tab):
    """The names of the lessons in the list, and the problems under it."""
    links = [item["props"]["children"]["props"]["href"] for item in tab["lesson-list"]["children"]]
    problems = tab["lesson-problems"]["children"][1]["props"]["children"]
    return [link[1:-2] for link in links], list(map(text_of, problems))


@pytest.mark.slow
@pytest.mark.parametrize(("name", "step"), STEPS)
def test_every_claim_holds_and_the_explanation_is_filled_in(explained, name, step):
    tab = explained(f"{name}/{step}")
    assert tab.text("false-claims") == ""
    assert re.fullmatch(r"(As|Not as) you predicted\. [^{}]+", tab.text("explanation"))
    assert "undefined" not in tab.text("explanation")


@pytest.mark.parametrize(("name", "position"), STEPS)
def test_the_claims_of_every_step_fail_without_its_change(name, position):
    lesson, step = OURS[name], OURS[name].steps[position - 1]
    # This step claims that nothing changes, so it is given a change that matters.
    change = {"node.eve": [0.4, 3]} if (name, position) == ("1-no-key", 3) else {}
    false_lesson = lesson.model_copy(update={"steps": (step.model_copy(update={"change": change}),)})
    assert outcome(false_lesson, 1).false_claims


def test_the_documented_lesson_is_served_with_the_cores_numbers(open_tab, explained, folder):
    (folder / "more-channels.toml").write_bytes(EXAMPLE.replace("\n", "\r\n").encode("utf-16"))
    (folder / "._more-channels.toml").write_bytes(b"\0\5")
    assert listed(open_tab("/lessons")) == ([*OURS, "more-channels"], [])
    step, reply = open_tab("/lessons", fragment="more-channels"), explained("more-channels")
    assert step["choice-2"]["data-verdict"] == ""
    before, after = step.state.scenario, reply.state.scenario
    assert (before.channels, after) == (4, before.with_changes({"channels": 16}))
    assert f"from {solve(before).rate:.2f} to {solve(after).rate:.2f} b/s/Hz" in reply.text("explanation")
    assert (reply["choice-2"]["data-verdict"], reply.text("false-claims")) == ("right", "")


def test_the_guide_lists_every_lesson_and_quantity():
    assert re.findall(r"`/lessons#(.*)/1` \| (.*) \|", TEACHING) == [
        (n, lesson.title) for n, lesson in OURS.items()
    ]
    assert len(OURS) == 9
    assert all(f"`{name}`" in TEACHING for name in [*QUANTITIES, *SECRET_QUANTITIES])


def test_the_greedy_lesson_has_the_network_that_it_says_the_algorithm_page_plays():
    from dashboard.pages.algorithm import state as algorithm

    assert OURS["6-greedy-matching"].states(1)["before"].scenario == algorithm.EXAMPLE


def test_the_quantities_of_a_network_that_can_be_worked_out_by_hand():
    lesson = """
    [scenario]
    constellation = "gaussian"
    codeword_length = inf
    gains = { alice_relay = [[7, 0]], relay_bob = [[2, 2]], alice_eve = [0, 1], relay_eve = [[0, 0]] }
    """
    claims = """claims = [
        "after.rate == 1 <= after.bound < 1.01", "after.rate_1 == after.rate_2 == 2",
        "after.budget_used_1 == 3 / 7", "after.budget_used_2 == 1", "after.leak_chance == 0",
        "after.channels_ahead_1 == after.relays_used == 1", "after.channels_ahead_2 == 2",
        "after.channels_used == 3",
    ]"""
    text = re.sub(r"\[scenario\].*?\n\n", lesson, altered('controls = ["channels"]', ""), flags=re.DOTALL)
    assert outcome(parse_lesson(re.sub("claims = .*", claims, text).encode()), 1).false_claims == []


@pytest.mark.slow
def test_a_false_claim_is_reported_by_the_page_and_the_command(explained, folder, capsys):
    assert main(["lessons"]) == 0
    (folder / "wrong.toml").write_text(altered("1 < after", "3.9 < after"))
    assert explained("wrong").text("false-claims").endswith("that 3.9 < after.rate / before.rate < 4.")
    assert main(["lessons"]) == 2
    assert (
        "wrong.toml: steps.1.claims: '3.9 < after.rate / before.rate < 4' is false" in capsys.readouterr().err
    )


BROKEN = [
    ("title = ", "not valid TOML: Invalid value"),
    ("", "the file is empty"),
    ("a = " + "[" * 5000, "nest too deeply"),
    ("a = " + "9" * 5000, "not valid TOML"),
    ("#" * (page_limits.LESSON_BYTES + 1), "larger than the limit"),
    (altered("summary =", "sumary ="), "sumary: unknown field. Did you mean 'summary'?"),
    (altered("channels = 4", "channels = 300"), "scenario: the page shows up to 256 channels"),
    (altered("answer = 2", ""), "steps.1.answer: is missing"),
    (altered("answer = 2", "answer = 7"), "steps.1.answer: must be a whole number from 1 to 3, not 7"),
    (EXAMPLE + "[[steps]]\ntitle = 'More'\n" * 62, "from 1 to 20, but its length is 63."),
    ("a" + ".a" * 20_000 + " = 1", "line 1: a dotted name may have up to 16 parts"),
    ("b = '''\n#'''\n[" + '"#" . ' * 20_000 + "a]", "line 3: a dotted name may have up to 16 parts"),
    ("title = “Noise”", "column 9). Replace the curly quotes"),
    ('title = "Noise”\n', "Replace the curly quotes"),
    (r'title = "The angle \alpha"', "put the text in single quotes"),
    (altered("channels = 4", "snr_db = −4"), "minus sign as a hyphen"),
    (altered("channels = 4", "snr_db = 4,5"), "with a decimal point"),
    (altered("channels = 4", "channels\N{NO-BREAK SPACE}= 4"), "no-break space"),
    (altered('"It falls"', "2026-01-01"), "steps.1.choices.1: must be text"),
    (altered('"matching"]', '"maps"]'), "steps.1.show.2: 'maps' is not known. Did you mean 'map'?"),
    (altered('"matching"]', '"pictures"]'), "steps.1.show: can have only 'map' beside 'pictures'"),
    (altered('["channels"]', '["redesign"]'), "steps.1.controls: 'redesign' is not known"),
    (altered("{before.rate}", "{before.code_rate}"), "there is no quantity 'code_rate'"),
    (altered('["channels"]', '["chanels"]'), "steps.1.controls: 'chanels' is not known"),
    (altered("{ channels = 16 }", "16"), "steps.1.change: must be a table"),
    (altered("{ channels = 16 }", "{ eve.outage = nan }"), "steps.1.change.eve.outage: must be a number"),
    (altered("{ channels = 16 }", "{ node.relay-2 = [0, 0] }"), "steps.1.change.node.relay-2: must be"),
    (EXAMPLE + "cases.after = {}", "steps.1.cases: takes up to 4 cases, not named"),
    (altered("{before.rate}", "{before.speed}"), "steps.1.explanation: there is no quantity 'speed'"),
    (altered("{before.rate}", "{before.rate"), "steps.1.explanation: has a lone '{'"),
    (altered(":.1f", ":9999999f"), "steps.1.explanation: '9999999f' is not a format"),
    (altered("1 < after", "1 < later"), "steps.1.claims.1: there is no case 'later'"),
    (altered("1 < after", "9" * 170 + " * 1e300 < after"), "steps.1.claims.1: '9999"),
    (altered("show =", "heat_map = true\nshow ="), "steps.1.heat_map: needs 'map' in 'show'"),
    (altered('["channels"]', '["site.walls.1.material"]'), "controls: 'site.walls.1.material' is not known"),
    (
        altered("{ channels = 16 }", "{ jammers.1.power = 2 }"),
        "steps.1.change.jammers.1.position: is missing",
    ),
    (altered("{ channels = 16 }", "{ jammers.3.power = 2 }"), "steps.1.change.jammers.3.power: is not there"),
    (with_scenario("ofice-floor"), "scenario: 'ofice-floor' is not known. Did you mean 'office-floor'?"),
    (with_scenario("absent.json"), "scenario: this folder has no file named 'absent.json'"),
    (altered("< 4", "< 2 ** 2"), "steps.1.claims.1: '2 ** 2' is not allowed"),
    (altered("< 4", "< abs(4)"), "steps.1.claims.1: 'abs(4)' is not allowed"),
    (altered("< 4", "= 4"), "cannot be read"),
    (altered("< 4", "!= 4"), "must compare numbers"),
]


@pytest.mark.parametrize(("text", "message"), BROKEN, ids=[message for _, message in BROKEN])
def test_a_broken_lesson_is_named_with_its_field_and_the_others_stay(open_tab, folder, text, message):
    (folder / "broken.toml").write_text(text, "utf-8")
    names, [problem] = listed(open_tab("/lessons"))
    assert names == list(OURS)
    assert problem.startswith("broken.toml: ")
    assert message in problem


def test_a_lost_backslash_fails_the_check_but_the_lesson_still_opens(open_tab, folder, capsys):
    title = '"More channels, same power"'
    (folder / "lost.toml").write_text(altered(title, r'"The share \theta"'))
    (folder / "kept.toml").write_text(altered(title, r"'The share \theta" + "." * 20 + r"' # \beta"))
    (folder / "doubled.toml").write_text(altered(title, r'"The share \\theta,\nand more"'))
    names, [problem] = listed(open_tab("/lessons"))
    assert names[-3:] == ["doubled", "kept", "lost"]
    assert re.match(r"lost.toml: line 1: the backslash in \\theta .* single quotes", problem)
    assert main(["lessons"]) == 2 and problem in capsys.readouterr().err


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("mine.toml", altered("answer = 2", ""), "mine.toml: steps.1.answer: is missing"),
        ("mine.toml.txt", EXAMPLE, "mine.toml.txt: it is not read. Save it as plain text, with the name"),
    ],
    ids=["broken", "misnamed"],
)
def test_the_address_of_a_faulty_lesson_gives_the_fault(open_tab, folder, file, text, message):
    (folder / file).write_text(text)
    tab = open_tab("/lessons", fragment="mine/1")
    assert message in tab.text("notice-warning") and message in listed(tab)[1][0]


def test_a_story_whose_name_is_a_number_opens_unless_that_is_a_scenes_number(open_tab, folder):
    story = re.search("```toml\n(.*?)```", (ROOT / "docs/stories.md").read_text("utf-8"), re.DOTALL)[1]
    for name, text in {"2025": story, "3": story, "2026": "title ="}.items():
        (folder / f"{name}.toml").write_text(text, "utf-8")
    opened = [open_tab("/story", fragment=place).page_update["fragment"] for place in ("2025", "3", "3/2")]
    assert opened == ["2025/1", "3", "3/2"]
    assert "2026.toml: this is not valid TOML" in open_tab("/story", fragment="2026").text("notice-warning")


def test_a_teachers_file_replaces_ours_and_edits_show_at_once(folder):
    for title in ("First", "Second"):
        (folder / "1-no-key.toml").write_text(altered("More channels, same power", title))
        assert read_lessons().lessons["1-no-key"].title == title


def test_a_missing_or_overfull_folder_is_reported(folder, monkeypatch):
    for index in range(page_limits.LESSONS + 1):
        (folder / f"{index}.toml").write_text(EXAMPLE)
    lessons, _, [problem] = read_lessons()
    assert (len(lessons), problem) == (109, "SECRELAY_LESSONS: only the first 100 files are read.")
    monkeypatch.setenv(FOLDER_VARIABLE, str(folder / "absent"))
    lessons, _, [problem] = read_lessons()
    assert lessons == OURS
    assert problem.startswith("SECRELAY_LESSONS: the folder cannot be read")


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such a name")
def test_a_file_name_in_a_code_page_does_not_break_the_list(open_tab, folder):
    (folder / os.fsdecode(b"le\xe7on.toml")).write_text(EXAMPLE)
    name = listed(open_tab("/lessons"))[0][-1]
    assert open_tab("/lessons", fragment=name).text("lesson-title") == "More channels, same power"


@pytest.mark.parametrize(
    ("place", "said"), [("nothing", "none named"), ("1-no-key/4", "from 1 to 3, not '4'")]
)
def test_a_lesson_or_step_that_does_not_exist_opens_the_list(open_tab, place, said):
    tab = open_tab("/lessons", fragment=place)
    assert said in tab.text("notice-warning")
    assert listed(tab)[0] == list(OURS)


def test_rounding_neither_makes_nor_breaks_a_claim():
    verdicts = {
        sign: holds(f"before.rate {sign} after.rate", VALUES) for sign in ("<", "<=", "==", ">=", ">")
    }
    assert verdicts == {"<": False, "<=": True, "==": True, ">=": True, ">": False}
    assert not holds("1 < before.rate < 2", VALUES)
    assert not holds("before.rate / 0 >= 0", VALUES)
    with pytest.raises(InputError, match="must compare"):
        holds("before.rate", VALUES)


def test_numbers_are_written_for_people():
    text = "{{{before.channels_used}}} {-before.rate * (1 + 2)} {after.leak_chance:.1%} {1 / 0} <b>"
    assert with_values(text, VALUES) == "{1,200} −6.00 12.5\N{NO-BREAK SPACE}% undefined <b>"
