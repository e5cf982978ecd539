import base64
import io
import json

import numpy as np
import pytest
from PIL import Image

from dashboard.server import page_limits
from dashboard.state.address import from_query, to_query
from dashboard.state.presets import OPENING, PRESETS, SITES
from dashboard.state.state import AppState
from secrelay_core import solve
from secrelay_core.files.scenario_file import scenario_text
from secrelay_core.model.materials import MATERIALS
from tests.dashboard.tab import ROUTE

OFFICE = PRESETS[SITES[0]][1]
LOBBY = [[12, -6], [24, -6], [24, -1], [12, -1]]


@pytest.fixture
def site(open_tab):
    return open_tab("/site")


@pytest.fixture
def hut(site):
    """A plan with one concrete wall, between the network and Eve's area."""
    drawing = [("wall", [[-9, 0], [45, 0]]), ("eve_area", LOBBY), ("tool", "select")]
    return site.edit(("start", "empty"), *drawing)


def listened(tab, frame=((0, -10), (40, 20))):
    tab.set("map-frame", data=frame)
    tab.run("listening-progress")
    return tab


def walls_of(tab):
    return [(wall.material, *wall.points) for wall in tab.state.scenario.site.walls]


def choose_file(tab, name, data):
    tab.set("plan-file", data={"name": name, "contents": f"data:;base64,{base64.b64encode(data).decode()}"})
    tab.run("plan-pages", "plan-file.data")


def plan_file(kind="PNG", **options):
    file = io.BytesIO()
    Image.new("RGB", (400, 200), "white").save(file, kind, **options)
    return file.getvalue()


@pytest.mark.slow
def test_it_opens_on_an_example_that_works_with_eve_learning_little_at_her_worst_place(site):
    assert site.state.scenario == OFFICE
    assert site.rate == solve(OFFICE).rate > 0
    assert float(listened(site)["eve-leak"]["data-value"]) < 0.02
    assert float(site["eve-picture"]["data-errors"]) > 0.4
    assert site["map-shading"]["data"]["href"].startswith("data:image/png")


def test_eve_is_a_listener_whose_leak_follows_her_and_leaves_the_rate_alone(site):
    rate, beside_alice = listened(site).rate, np.add(OFFICE.layout.alice, 0.5).tolist()
    held = site.hold("node.eve", beside_alice)
    assert float(held["props"]["eve-leak"]["data-value"]) > 0.9
    assert held["map"]["paths"][0]["points"] == [list(OFFICE.layout.alice), beside_alice]
    assert float(listened(site.edit(("node.eve", beside_alice)))["eve-leak"]["data-value"]) > 0.9
    assert (site.rate, site.state.scenario) == (rate, OFFICE)


def test_her_leak_follows_her_even_where_her_picture_is_too_slow_to(site, monkeypatch):
    monkeypatch.setattr(page_limits, "HELD_SENT_BITS", 0)
    listened(site)
    leaks = [site.hold("node.eve", place)["props"]["eve-leak"]["data-value"] for place in ([4, 5], [30, -9])]
    assert float(leaks[0]) > 0.9 > 0.02 > float(leaks[1])


def test_the_signal_layer_is_that_of_the_selected_jammer(site):
    leak, senders = (
        listened(site.edit(("layer", name)))["map-shading"]["data"] for name in ("leak", "signal")
    )
    assert leak != senders != listened(site.edit(("select", "jammer-1")))["map-shading"]["data"]
    assert (site.text("key-subject"), site.text("key-high")) == ("Jammer 1, at full power", "−45 dBm")


@pytest.mark.parametrize("node", ["alice", "bob", "relay-1", "jammer-1"])
def test_the_rate_follows_a_held_node(site, node):
    place, before = np.add(site.page_update["map"]["nodes"][node]["at"], [0.7, 0.4]).tolist(), site.rate
    held = float(site.hold(f"node.{node}", place)["props"]["secrecy-rate"]["data-value"])
    assert before != held == site.edit((f"node.{node}", place)).rate


def test_only_a_scenario_that_cannot_have_walls_gives_way_to_the_example(open_tab):
    def opened(scenario):
        return open_tab("/site", to_query(AppState(scenario=scenario)))

    own = PRESETS["office"][1].with_changes({"seed": 77})
    assert opened(own).state.scenario == own
    displaced = opened(OPENING.with_changes({"seed": 77}))
    assert displaced.state.scenario == OFFICE
    assert "Other pages keep yours" in displaced.text("site-hint")
    assert from_query(displaced.edit(("node.eve", [5, -5])).page_update["query"]).scenario.seed == 77
    assert (
        from_query(displaced.edit(("node.bob", [30, 15])).page_update["query"]).scenario.site == OFFICE.site
    )


def test_a_window_leaks_and_the_page_says_what_each_material_would_buy(hut):
    walled = hut.rate
    hut.edit(("window", [[18, 0.1], 0.3]), ("pick", [[18, 0], 0.3]))
    assert hut.rate < walled
    assert "through a window" in hut.edit(("node.eve", [18, -1])).text("eve-path")
    while hut.run_once('{"material-rate":["ALL"]}'):
        pass
    promised = {name: hut.text({"material-rate": name}) for name in MATERIALS}
    assert promised["glass"] == hut.text("secrecy-rate") != promised["coated-glass"]
    assert hut.edit(("material", "coated-glass")).text("secrecy-rate") == promised["coated-glass"]


@pytest.mark.slow
def test_a_zero_rate_names_the_worst_place_and_still_has_a_map(hut):
    hut.edit(("eve_area", [[-2, 2], [38, 2], [38, 20], [-2, 20]]), ("name", "<b>Canteen</b>"))
    assert hut.rate == 0
    assert "<b>Canteen</b>" in hut.text("site-limit")
    assert listened(hut).text("key-subject").startswith("If Alice sent anyway")
    assert (hut.text("eve-cover"), hut["eve-leak"]["data-value"]) == ("Nothing is sent", "0")


def test_jammers_are_added_set_and_removed(hut):
    hut.edit(("add_jammer", None), ("add_jammer", None), ("jammers.2.power_dbm", "−3"))
    assert [hut[f"jammer-row-{number}"]["hidden"] for number in (1, 2, 3)] == [False, False, True]
    assert [jammer.power_dbm for jammer in hut.edit(("remove_jammer", "1")).state.scenario.jammers] == [-3]
    assert hut.edit(("select", "jammer-1"), ("delete", None)).state.scenario.jammers == ()


def test_each_step_of_a_drawing_is_undone_and_redone(hut):
    steps = [
        [("tool", "wall"), ("material", "brick"), ("wall", [[10, 0], [10, 9]]), ("tool", "select")],
        [("door", [[10, 4], 0.3])],
        [("pick", [[30, 0], 0.3]), ("shift", [0, -0.5])],
        [("pick", [[18, -3], 0.3]), ("corner", [0, [11, -8]])],
        [("delete", None)],
    ]
    scenarios = [hut.state.scenario, *(hut.edit(*step).state.scenario for step in steps)]
    assert hut.refusals == {}
    assert walls_of(hut) == [
        ("concrete", (-9, -0.5), (45, -0.5)),
        ("brick", (10, -0.5), (10, 3.55)),
        ("brick", (10, 4.45), (10, 9)),
        ("wood", (10, 3.55), (10, 4.45)),
    ]
    assert (scenarios[-2].eve.areas[0].points[0], scenarios[-1].eve.areas) == ((11, -8), ())
    assert [hut.edit(("undo", None)).state.scenario for _ in steps] == scenarios[-2::-1]
    assert [hut.edit(("redo", None)).state.scenario for _ in steps] == scenarios[1:]


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (("wall", [[3, 3], [3, 3]]), "The wall's ends are all in one place"),
        (
            ("eve_area", [[0, 0], [4, 4], [4, 0], [0, 4]]),
            "The area's corners make an outline that crosses itself",
        ),
        (("mounting_area", [[0, 0], [4, 4]]), "at least three corners"),
        (("door", [[5, 5], 0.3]), "goes into a wall"),
        (("known_length", "5"), "two ends first"),
    ],
)
def test_a_bad_drawing_is_refused_with_its_cause(hut, edit, words):
    before = hut.state.scenario
    assert words in hut.edit(edit).refusals[edit[0]]
    assert hut.state.scenario == before


@pytest.mark.parametrize(("length", "width"), [("5", 20), ("500 cm", 20), ("10 ft", 12.192)])
def test_a_plan_is_scaled_by_two_clicks_and_a_length_and_stays_out_of_the_state(site, length, width):
    choose_file(site, "plan.png", plan_file())
    assert (walls_of(site), site["state"]["data"]["tool"]) == ([], "ruler")
    picture = site.edit(("ruler", [[10, 5], [20, 5]]), ("known_length", length)).state.scenario.site.picture
    assert picture.corners == ((0, 0), (width, width / 2))
    assert picture.id == site["floor-plan"]["data"]["id"]
    assert "base64" not in json.dumps([site["state"]["data"], site["record"]["data"]])


def test_another_page_of_a_pdf_can_be_chosen(site):
    choose_file(
        site, "plans.pdf", plan_file("PDF", save_all=True, append_images=[Image.new("RGB", (100, 400))])
    )
    assert [option["label"] for option in site["plan-page"]["options"]] == ["Page 1 of 2", "Page 2 of 2"]
    site.set("plan-page", value="2")
    site.run("plan-pages", "plan-page.value")
    assert site.state.scenario.site.picture.corners[1] == (10, 40)


def test_a_scenario_file_opens_here_if_it_has_metres(site):
    other = PRESETS[SITES[1]][1]
    for name, data, words in [
        ("plan.dwg", b"AC1032", "It is not a PNG, JPEG or PDF file"),
        ("open.json", scenario_text(OPENING).encode(), "Open this scenario on Explore"),
    ]:
        choose_file(site, name, data)
        assert words in site.text("notice-warning")
        assert site.state.scenario == OFFICE
    choose_file(site, "hall.json", scenario_text(other).encode())
    assert site.state.scenario == other


def test_only_a_floor_plan_may_pass_the_size_of_a_request(site, client):
    choose_file(site, "scan.png", plan_file() + bytes(page_limits.REQUEST_BYTES))
    assert site.state.scenario.site.picture is not None
    site.set("plan-file", data=[0] * (page_limits.REQUEST_BYTES // 2))
    assert (
        client.post(
            ROUTE, data=json.dumps(site.request("plan-pages")), content_type="application/json"
        ).status_code
        == 413
    )


@pytest.mark.parametrize("path", ["/", "/send"])
def test_other_maps_have_the_same_walls_areas_and_jammers(open_tab, site, path):
    own, other = site.page_update["map"], open_tab(path, site.page_update["query"]).page_update["map"]
    assert other["site"]["walls"] == own["site"]["walls"] != []
    assert other["site"]["areas"] == [area for area in own["site"]["areas"] if area["kind"] != "lit"] != []
    assert other["nodes"]["jammer-1"]["at"] == own["nodes"]["jammer-1"]["at"]


def test_a_flat_advantage_is_stated(open_tab, site):
    query = to_query(AppState(scenario=PRESETS["office"][1]))
    for path in ("/", "/send"):
        assert "26 dB weaker everywhere" in open_tab(path, query).page_update["map"]["nodes"]["eve"]["label"]
    assert "4 dB stronger everywhere" in site.edit(("eve.advantage_db", "4")).text("eve-advantage")


def test_explore_has_jammers_in_open_space(tab):
    before = tab.rate
    tab.edit(("add_jammer", None), ("jammer_power", "30"))
    assert (tab.state.scenario.jammers[0].power, tab.text("remove-relay-label")) == (30, "Jammer 1")
    assert tab.rate != before
    assert tab.edit(("remove_relay", None)).rate == before
