import io

import numpy as np
import pytest

from secrelay_core import Scenario, read_gains, solve
from secrelay_core.files.gains_preview import preview_gains
from tests.processes import ROOT

INPUTS = ROOT / "tests/data/gains"


def preview(*names, scenario=None, **answers):
    return preview_gains(
        [(name, (INPUTS / name).read_bytes()) for name in names], scenario or Scenario(), answers
    )


def doubts(shown):
    return {question.key: question.answer for question in shown.questions if question.doubt}


@pytest.mark.parametrize(
    "name", ["clean.csv", "table.xlsx", "gains.npz", "complex-matlab.csv", "units-row.csv"]
)
def test_a_file_that_explains_itself_opens_at_once(name):
    assert preview(name).is_clear
    assert preview(name).scenario == read_gains(INPUTS / name)


@pytest.mark.parametrize(
    ("names", "guesses", "answers", "rate"),
    [
        (["gain-and-phase.csv"], {"unit": "amplitude"}, {}, 2.8438),
        (["snapshots.csv"], {"snapshot": "1"}, {"snapshot": 2}, 2.8406),
        (["absolute-db.csv"], {"scale": "path"}, {"noise_dbm": -95, "power_dbm": "0"}, 2.8480),
        (
            ["wide-labelled-hop2.csv", "wide-labelled-hop1.csv"],
            {"alice_relay": "2", "relay_bob": "1"},
            {},
            2.8438,
        ),
    ],
)
def test_what_is_open_is_asked_with_a_guess(names, guesses, answers, rate):
    assert doubts(preview(*names)) == guesses and not preview(*names).is_clear
    scenario = preview(*names, **answers).scenario
    assert solve(scenario.with_changes({"eve.outage": 1} if scenario.radio else {})).rate == pytest.approx(
        rate, abs=1e-3
    )


def test_gains_over_the_noise_switch_a_radio_off():
    shown = preview("clean.csv", scenario=Scenario(radio={}))
    assert (doubts(shown), shown.scenario.radio) == ({"scale": "noise"}, None)
    assert preview("absolute-db.csv", scenario=Scenario(radio={})).is_clear


def test_eve_stays_sensible_when_the_gains_leave_her_out():
    assert preview("absolute-db.csv").scenario.eve.distance == 200  # metres, as the page's radio switch gives
    shown = preview("clean.csv", scenario=Scenario(eve={"csi": "full"}))
    assert shown.scenario.eve.csi == "partial" and "least distance" in shown.notices[0]


def test_a_problem_comes_with_the_questions_that_can_solve_it():
    alone = preview("wide-labelled-hop1.csv")
    assert (alone.scenario, alone.heat_maps) == (None, []) and "The relays to Bob" in alone.problem
    assert preview("wide-labelled-hop1.csv", relay_bob="1").scenario.relay_count == 2
    assert "Noise per channel (dBm) must be" in preview("absolute-db.csv", noise_dbm="loud").problem
    assert "from 1 to 2" in preview("snapshots.csv", snapshot=9).problem


def test_a_tall_matrix_in_decibels_is_guessed_and_drawn_small():
    file = io.BytesIO()
    np.savez(file, A=np.full((1000, 2), -3.0), B=np.full((1000, 2), -np.inf))
    shown = preview_gains([("h.npz", file.getvalue())], Scenario())
    assert doubts(shown) == {"alice_relay": "1", "relay_bob": "2", "rows": "channels", "unit": "db"}
    first, second = shown.heat_maps
    assert first.decibels == pytest.approx(np.full((2, 125), -3)) and np.isnan(second.decibels).all()
    assert first.channels[:2] == ("1", "9")
