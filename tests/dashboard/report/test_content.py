import numpy as np
import pytest

from dashboard.report.content import briefing
from dashboard.report.survey import LEVELS
from dashboard.state.presets import OPENING, PRESETS
from secrelay_core import Scenario, send, solve
from secrelay_core.studies.typical import typical_range

SMALL = OPENING.with_changes({"codeword_length": 256, "channels": 8})


def design_of(entry):
    return briefing([entry]).designs[0]


@pytest.mark.slow
def test_eve_is_never_shown_weaker_than_she_is_on_either_side_of_a_wall(room, entry):
    survey = entry(room).survey
    beside = [(x, y) for x in (2.03, 6.11, 9.5) for y in (-0.03, 0.03, 7.97, 8.03)]
    anywhere = np.random.default_rng(1).uniform((0, -5), (12, 8), (12, 2)).tolist()
    leaks = {}
    for place in (*beside, *map(tuple, anywhere)):
        leaks[place] = send(room, b"x", "gale-shapley", listener=place).leak
        assert LEVELS[survey.levels[survey.ground.cells.holding(place)]] >= leaks[place] - 0.005, place
    assert leaks[6.11, -0.03] < 0.02 < 0.9 < leaks[6.11, 0.03]


@pytest.mark.slow
def test_eve_starts_in_her_area_and_sees_more_near_alice(room, entry):
    design = design_of(entry(room))
    survey = design.entry.survey
    assert -5 < survey.ground.start[1] < 0
    assert design.first_sight.leak <= 0.02
    near = design.sights[survey.levels[survey.ground.cells.holding(room.layout.alice)]]
    assert (near.leak, near.verdict) == (1, "She can read it")
    assert survey.pictures[near.picture] != survey.pictures[design.first_sight.picture]


@pytest.mark.slow
def test_the_figures_are_those_of_the_core(room, entry):
    design = design_of(entry(room))
    survey, mbps = design.entry.survey, solve(room).rate * 0.3125
    assert design.answer == f"Alice can send Bob {mbps:.3g}\xa0Mbit/s in secret, at one simulated moment."
    assert survey.band == pytest.approx(typical_range(room, "gale-shapley").here, rel=1e-4)
    assert (
        survey.what_ifs["If Eve had one more antenna"] == solve(room.with_changes({"eve.antennas": 2})).rate
    )
    assert survey.what_ifs["Without the walls"] < solve(room).rate / 2
    used = sum(
        relay is not None for phase in (solve(room).phase1, solve(room).phase2) for relay in phase.relay
    )
    assert f"With {used} channels in use" in design.foundations[-1].text
    assert design.figures[-1].heading == f"Up to {np.ceil(1000 * (1 - 0.999**used)) / 10:g}\xa0%"


@pytest.mark.slow
def test_the_answer_says_what_it_assumes(room, entry):
    assert design_of(entry(room)).assumption == (
        "This assumes that Eve stays within “Street”, with 1 antenna, and that the walls are as drawn."
    )
    behind_a_wall = PRESETS["office"][1].with_changes({"channels": 4, "codeword_length": 128})
    design = design_of(entry(behind_a_wall))
    assert "at least 25 m from every sender, with 1 antenna and a flat loss of 26\xa0dB" in design.assumption
    assert design.entry.survey.what_ifs["Without Eve's flat loss"] == 0


@pytest.mark.slow
def test_only_a_proved_optimum_is_called_one(entry):
    assert "by Gale–Shapley" in design_of(entry(SMALL)).basis
    assert "proved optimal" in design_of(entry(SMALL, method="optimal")).basis


@pytest.mark.slow
def test_a_known_eve_starts_at_her_place_and_has_no_luck(entry):
    design = design_of(entry(SMALL.with_changes({"eve": {"csi": "full", "position": [0.5, 3]}})))
    assert design.entry.survey.ground.start == (0.5, 3)
    assert "her channel is known" in design.assumption
    assert not any(figure.heading.startswith("Up to") for figure in design.figures)


@pytest.mark.slow
def test_with_no_rate_nothing_leaks_and_the_shading_says_what_it_is(entry):
    design = design_of(entry(SMALL.with_changes({"eve.distance": 0.1})))
    assert design.answer == "Alice can send Bob nothing in secret, at one simulated moment."
    assert design.limit.startswith("No secret gets through")
    assert {sight.leak for sight in design.sights.values()} == {0}
    assert design.drawing.shading
    assert design.shading_subject.startswith("If Alice sent anyway")


@pytest.mark.slow
def test_with_imported_gains_eve_moves_along_a_scale_of_decibels(entry):
    gains = {
        "alice_relay": [[30, 20]],
        "relay_bob": [[25, 40]],
        "alice_eve": [0.1, 0.2],
        "relay_eve": [[0.1, 0.1]],
    }
    scenario = Scenario(gains=gains, codeword_length=512)
    survey = entry(scenario).survey
    for boost in (-1, 7, 13, 30):
        shown = LEVELS[survey.levels[survey.ground.cells.holding((boost, 1))]]
        leaks = [send(scenario, b"x", "gale-shapley", eve_boost_db=boost + more).leak for more in (0, 2)]
        assert leaks[0] <= shown <= leaks[1] + 0.01
    assert shown == 1


@pytest.mark.slow
def test_a_code_that_is_too_large_gives_no_leak_and_says_so(entry):
    design = design_of(entry(SMALL.with_changes({"codeword_length": 2**16, "channels": 32})))
    assert (design.first_sight.leak, design.drawing.shading) == (None, "")
    assert "too large" in design.first_sight.sentence


@pytest.mark.slow
def test_a_far_eve_starts_on_the_map_and_the_report_says_so(entry):
    assert (
        "starts nearer than is assumed"
        in design_of(entry(SMALL.with_changes({"eve.distance": 50}))).grid_note
    )
    assert "nearer" not in design_of(entry(SMALL)).grid_note
