import base64
import json

import pytest

from dashboard.state.presets import OPENING
from secrelay_core import read_gains, solve
from tests.processes import ROOT


def upload(tab, kind, *files):
    """Each file is bytes, or the name of one in tests/data/gains."""
    names = [file if isinstance(file, str) else "mine" for file in files]
    data = [
        (ROOT / "tests/data/gains" / file).read_bytes() if isinstance(file, str) else file for file in files
    ]
    contents = [f"data:;base64,{base64.b64encode(each).decode()}" for each in data]
    if kind == "scenario_file":
        [contents], [names] = contents, names
    tab.set(f"upload-{kind}", contents=contents, filename=names)
    tab.run(f"upload-{kind}")
    return tab


def answer(tab, key, value):
    tab.set({"gains-answer": key}, value=value)
    tab.run("gains-form", f'{{"gains-answer":"{key}"}}.value')


@pytest.mark.parametrize(
    ("kind", "data", "said"),
    [
        ("scenario_file", b'{"chanels": 4}', "Did you mean 'channels'"),
        ("scenario_file", b'{"channels": 300}', "up to 256 channels"),
        ("gains_file", b"link,relay,channel,gain\nalice_relay,1,1,x\nrelay_bob,1,1,2", "Row 2: gain must be"),
        (
            "gains_file",
            b"relay,channel,hop1,hop2\n" + b"".join(b"%d,1,1,1\n" % n for n in range(17)),
            "16 relays",
        ),
        ("gains_file", b"MATLAB 7.3 MAT-file", "'-v7'"),
    ],
)
def test_a_bad_file_is_refused_and_the_last_good_state_stays(tab, kind, data, said):
    assert said in upload(tab, kind, data).text("file-error")
    assert tab.state.scenario == OPENING


def test_imported_gains_replace_the_map_until_they_are_dropped(tab):
    upload(tab, "gains_file", (ROOT / "examples/gains.csv").read_bytes())
    assert not tab["imported"]["hidden"]
    assert tab.rate == solve(tab.state.scenario).rate != solve(OPENING).rate
    assert tab.page_update["props"]["field-seed"]["disabled"]
    assert tab.edit(("gains", None)).state.scenario == OPENING


def test_a_file_too_large_for_the_method_opens_with_another(tab):
    upload(tab, "scenario_file", json.dumps({"line": {"relays": 16}, "channels": 256}).encode())
    assert (tab.state.scenario.channels, tab.state.method) == (256, "local-search")
    assert "so Local search is used" in tab.text("notice-warning")


@pytest.mark.parametrize(
    ("kind", "name", "notice"),
    [
        ("gains_file", "nan-null-subcarrier.csv", "null channel"),
        ("scenario_file", "transposed.json", "transpose"),
    ],
)
def test_a_readers_notices_are_shown(tab, kind, name, notice):
    assert notice in upload(tab, kind, name).text("notice-warning")
    assert tab.state.scenario.gains


def test_a_preview_changes_nothing_until_it_is_accepted(tab):
    upload(tab, "gains_file", "snapshots.csv")
    assert tab["gains-dialog"]["is_open"] and "2 snapshots" in tab.text("gains-questions")
    answer(tab, "snapshot", "3")
    assert "from 1 to 2" in tab.text("gains-problem") and not tab["accept-gains"].get("disabled")
    answer(tab, "snapshot", "2")
    assert tab["gains-preview"]["figure"]["data"][0]["z"][0][0] == 8.2  # 6.6 in dB
    assert tab.state.scenario == OPENING
    tab.click("accept-gains", "gains-form")
    assert tab.state.scenario == read_gains(ROOT / "tests/data/gains/snapshots.csv", OPENING, snapshot=2)
    assert not tab["gains-dialog"]["is_open"]


def test_path_gains_get_a_radio_with_the_noise_that_was_typed(tab):
    upload(tab, "gains_file", "absolute-db.csv").set({"gains-answer": "noise_dbm"}, value="−95,5")
    tab.click("accept-gains", "gains-form")
    assert tab.state.scenario.radio.noise_dbm == -95.5 and tab.rate > 0


def test_each_links_file_can_come_with_the_other_or_after_it(tab):
    upload(tab, "gains_file", "wide-labelled-hop2.csv")
    assert "Alice to the relays" in tab.text("gains-problem")
    assert "version 7.3" in upload(tab, "more_gains", b"MATLAB 7.3").text("gains-problem")
    assert "1 to 4 files" in upload(tab, "more_gains", *[b"1"] * 4).text("gains-problem")
    upload(tab, "more_gains", "wide-labelled-hop1.csv").click("accept-gains", "gains-form")
    first = tab.state.scenario
    assert first.gains.alice_relay[0] == (6, 0.5, 2)
    upload(tab, "gains_file", "wide-labelled-hop1.csv", "wide-labelled-hop2.csv")
    answer(tab, "alice_relay", "2")
    tab.click("accept-gains", "gains-form")
    assert tab.state.scenario.gains.alice_relay == first.gains.relay_bob


def test_long_labels_leave_room_for_the_budgets(tab):
    upload(tab, "gains_file", b"link,relay,1\nalice_relay,Roof north,5\nrelay_bob,Roof north,3")
    [_, budget] = tab["budgets"]["children"]
    assert "Roof north" in budget["props"]["title"] and "Roof" not in tab.text("budgets")
