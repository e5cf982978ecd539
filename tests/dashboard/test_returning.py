"""Each page comes back as it was left, and undo restores all that a step changed."""

import base64
import io
import json
from urllib.parse import urlsplit

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from dashboard.state.address import to_query
from dashboard.state.differences import changes_between, with_changes
from dashboard.state.presets import OPENING, PRESETS
from dashboard.state.state import AppState
from secrelay_core import InputError

ELSEWHERE = to_query(AppState(scenario=OPENING.with_changes({"seed": 77})))
LEFT = [
    ("/", "", [("select", "relay-2"), ("new_draw", None)]),
    ("/send", "", [("words", "Hello"), ("boost", "3")]),
    ("/link", "", [("channel.gain_db", "3")]),
    ("/algorithm", "", [("speed", "4"), ("move", "forward")]),
    ("/lessons", "1-no-key/1", [("predict", "2"), ("explain", None)]),
    ("/story", "", [("node.relay-1", [30, 4])]),
    ("/studies", "", [("draws", "7"), ("cancel-or-continue", None)]),
]


@pytest.mark.slow
@pytest.mark.parametrize(("path", "fragment", "edits"), LEFT)
def test_a_page_comes_back_as_it_was_left_with_the_scenario_of_the_address(open_tab, path, fragment, edits):
    tab = open_tab(path, fragment=fragment)
    opening, left = tab["state"]["data"], tab.edit(*edits)["state"]["data"]
    assert left != opening
    assert tab.refusals == {}
    assert tab.return_with()["state"]["data"] == left
    moved = tab.return_with(ELSEWHERE).page_update
    assert (moved["query"], moved["leaving"]["part"]) == (ELSEWHERE, tab.page_update["leaving"]["part"])


def test_a_run_that_was_playing_comes_back_paused(open_tab):
    back = open_tab("/algorithm").edit(("play", "full-motion")).return_with()["state"]["data"]
    assert (back["step"], back["playing"]) == (1, False)


def test_a_lesson_whose_file_was_edited_opens_afresh(open_tab):
    tab = open_tab("/lessons", fragment="1-no-key/1").edit(("predict", "2"))
    tab.page_update["leaving"]["part"]["edition"] = "an earlier one"
    assert tab.return_with()["state"]["data"]["prediction"] == 0


@pytest.mark.parametrize(
    "left", [3, {"part": {"selected": "x"}, "shared": ""}, {"part": {}, "shared": "s=!"}]
)
def test_damaged_memory_is_dropped(open_tab, left):
    assert open_tab(left=left).state.scenario == OPENING


def test_undo_goes_back_through_a_change_on_another_page_to_those_before_it(tab):
    back = tab.edit(("new_draw", None)).return_with(ELSEWHERE)
    seeds = [back.edit(("undo", None)).state.scenario.seed for _ in range(2)]
    assert seeds == [OPENING.seed + 1, OPENING.seed]


@pytest.mark.slow
def test_undo_restores_the_axis_that_a_preset_chose(tab):
    axes = {}
    for name in PRESETS:
        axes[name] = tab.edit(("preset", name)).state.view.axis
        assert tab.edit(("undo", None)).state.view.axis == "distance"
    assert len(set(axes.values())) > 1


@pytest.mark.parametrize(("path", "fragment", "edits"), LEFT[1:])
def test_every_page_shares_the_address_that_it_has(open_tab, path, fragment, edits):
    tab = open_tab(path, ELSEWHERE, fragment).edit(*edits)
    link = urlsplit(tab.click("share", "share-link")["children"])
    assert link.fragment == tab.page_update["fragment"] != ""
    assert link.query == ("" if path in ("/lessons", "/story") else ELSEWHERE)


@pytest.mark.slow
def test_a_plans_image_is_in_the_saved_file_and_not_in_the_state_or_the_link(tab):
    Image.new("L", (4, 4)).save(file := io.BytesIO(), "png")
    image = f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"
    site = {"picture": {"corners": [[0, 0], [9, 9]], "image": image}}
    text = json.dumps(PRESETS["office"][1].with_changes({"site": site, "channels": 2}).to_dict())
    tab.set("upload-scenario_file", contents=f",{base64.b64encode(text.encode()).decode()}", filename="a")
    tab.run("upload-scenario_file")
    assert tab["floor-plan"]["data"] == {"id": tab.page_update["plan"], "data": image}
    assert image not in json.dumps([tab["state"], tab["record"], tab.page_update])
    assert "leaves out the floor plan's picture" in tab.click("share", "share-note")["children"]
    assert image in tab.click({"export": "scenario", "place": "share"}, "download")["data"]["content"]


_LEAVES = st.one_of(st.none(), st.integers(0, 2), st.lists(st.integers(0, 1), min_size=8, max_size=12))
_KEYS = st.sampled_from("abc")
_DATA = st.dictionaries(_KEYS, _LEAVES | st.dictionaries(_KEYS, _LEAVES))


@given(_DATA, _DATA)
def test_changes_turn_one_piece_of_data_into_the_other(present, wanted):
    before = json.dumps(present)
    assert with_changes(present, changes_between(present, wanted)) == wanted
    assert json.dumps(present) == before


def test_one_item_of_a_long_list_costs_one_item_and_a_stray_step_is_refused():
    walls = list(range(2000))
    step = changes_between({"site": {"walls": walls[:700] + walls[701:]}}, {"site": {"walls": walls}})
    assert step == ((("site", "walls"), [700], (700, 700)),)
    with pytest.raises(InputError, match="does not belong"):
        with_changes({"site": None}, step)
