"""Walls, areas and jammers in lessons and stories."""

import pytest

from dashboard.lessons.changes import with_changes
from dashboard.lessons.collection import FOLDER_VARIABLE, find_lesson, read_lessons
from dashboard.lessons.outcome import quantities_of
from dashboard.state.presets import PRESETS
from dashboard.state.state import AppState
from secrelay_core import Scenario, solve, write_scenario
from tests.dashboard.test_lessons import with_scenario

OFFICE = PRESETS["office-floor"][1]
FRAME = [[-5, -15], [40, 22]]


def test_a_change_adds_alters_and_removes_jammers_and_walls():
    def after(changes):
        return with_changes(AppState(scenario=OFFICE), changes, "").scenario

    added = after({"jammers.2.position": [1, 2], "jammers.2.power_dbm": -3, "jammers.1.power_dbm": 0})
    assert [(each.position, each.power_dbm) for each in added.jammers] == [((17, -2), 0), ((1, 2), -3)]
    assert (after({"jammers.1": False}).jammers, after({"jammers.2": False})) == ((), OFFICE)
    moved = after({"site.walls.2.points": [[2, 0], [4, 0]]}).site.walls[1]
    assert (moved.material, moved.points[1]) == ("coated-glass", (4, 0))


def test_the_quantities_of_areas_and_jammers():
    areas = [{"points": [[0, -9], [9, -9], [9, -4], [0, -4]]}, {"points": [[1, 3], [5, 3], [5, 9]]}]
    jammers = [{"position": [0, -5], "power_dbm": power} for power in (0, 10)]
    nodes = {"bob": [4, 0], "relays": [[2, 0]]}
    scenario = {"radio": {}, "nodes": nodes, "eve": {"areas": areas, "antennas": 3}, "jammers": jammers}
    found = quantities_of(AppState(scenario=scenario))
    names = ("eve_distance", "jammers", "jamming_power", "eve_antennas")
    assert [found[name] for name in names] == pytest.approx([3, 2, 11, 3])
    louder = quantities_of(AppState(scenario=scenario | {"jammers": [], "eve": {"advantage_db": 6}}))
    usual = quantities_of(AppState(scenario=scenario | {"jammers": [], "eve": {}}))
    assert usual["lead_db"] - louder["lead_db"] == pytest.approx(6)


@pytest.mark.slow
def test_a_step_has_a_walls_menu_its_paths_and_its_heat_map(open_tab):
    tab = open_tab("/lessons", fragment="8-building/1")
    assert (tab.text("field-site-walls-2-material-label"), tab.rate) == ("Finance window", solve(OFFICE).rate)
    assert tab["lesson-explore"]["href"].startswith("site?")
    tab.edit(("site.walls.2.material", "glass"))
    assert tab.rate == solve(OFFICE.with_changes({"site.walls.2.material": "glass"})).rate
    assert tab.page_update["map"]["paths"][0]["points"][0] == [3.5, 4]
    tab.set("map-frame", data=FRAME)
    tab.run("lesson-shading-progress")
    assert (tab["map-shading"]["data"]["corners"], tab["shading-scale"]["hidden"]) == (FRAME, False)
    tab.edit(("site.walls.28.material", "wood")).run("lesson-shading-progress")
    assert (tab["map-shading"]["data"], tab["shading-scale"]["hidden"]) == (None, True)


def test_a_jammers_slider_and_its_node_change_the_rate_while_held(open_tab):
    tab = open_tab("/lessons", fragment="9-one-jammer/1")
    start = tab.state.scenario
    for name, value, change in (
        ("jammers.1.power_dbm", "-10", {"jammers.1.power_dbm": -10}),
        ("node.jammer-1", [12, -25], {"jammers.1.position": [12, -25]}),
    ):
        held = float(tab.hold(name, value)["props"]["secrecy-rate"]["data-value"])
        assert held == solve(start.with_changes(change)).rate != tab.rate


@pytest.mark.slow
def test_a_scene_is_shaded_only_if_it_asks(open_tab):
    tab = open_tab("/story", fragment="6")
    tab.set("map-frame", data=FRAME)
    for _ in range(2):
        tab.run("lesson-shading-progress")
        assert tab["map-shading"]["data"] and not tab["shading-key"]["hidden"]
        tab.edit(("back", None)).run("lesson-shading-progress")
        assert (tab["map-shading"]["data"], tab["shading-key"]["hidden"]) == (None, True)
        tab.edit(("next", None))


@pytest.mark.slow
def test_the_jammers_scene_turns_eves_picture_to_noise_until_she_cancels_it(open_tab):
    tab = open_tab("/story", fragment="8")
    verdicts = [tab.edit(("button", button)).text("eve-verdict") for button in "123"]
    assert verdicts == ["She can read it.", "Only noise.", "She can read it."]
    assert "licence" in tab.text("scene-conclusion")


def test_a_lesson_starts_from_a_scenario_file_beside_it(tmp_path, monkeypatch):
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    (tmp_path / "mine.toml").write_text(with_scenario("Our site.json"))
    pictured = OFFICE.with_changes({"site.picture": {"corners": [[0, 0], [9, 9]], "id": "plan"}})
    for saved, opened in ((pictured, OFFICE), (Scenario(channels=5),) * 2):
        write_scenario(saved, tmp_path / "Our site.json")
        assert find_lesson("mine").scenario == opened
    (tmp_path / "Our site.json").write_text('{"chanels": 3}')
    [problem] = read_lessons().problems
    assert problem.startswith("mine.toml: scenario: ") and "Did you mean 'channels'?" in problem
