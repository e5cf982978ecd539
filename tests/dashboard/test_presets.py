"""Each preset makes the point in its name, and the radio ones work wherever a scenario does."""

import math
import re

import pytest

from dashboard.lessons.lesson import Lesson
from dashboard.lessons.outcome import outcome
from dashboard.state.presets import (
    FACTORY,
    OFFICE,
    OPENING,
    PRESETS,
    SENSORS,
    SITES,
    method_and_axis,
    preset_menu,
)
from dashboard.state.state import View
from secrelay_core import Scenario, solve
from secrelay_core.allocation.methods import rate_of
from secrelay_core.model.eve_distance import eve_distance
from secrelay_core.model.geometry import Bearing, zone_edge
from secrelay_core.model.parameters import PARAMETERS
from secrelay_core.model.radio_switch import with_radio
from secrelay_core.planning.journal import Journal
from secrelay_core.planning.placing import place_relays
from secrelay_core.propagation.notices import scenario_notices
from secrelay_core.studies.curves import AXES, rate_curve
from secrelay_core.studies.fields import FIELDS, obstacle, with_value
from secrelay_core.studies.study import plan_study
from secrelay_core.studies.typical import typical_range
from secrelay_core.support.replay_cache import ReplayCache
from tests.processes import ROOT

radios = pytest.mark.parametrize("scenario", [OFFICE, FACTORY, SENSORS], ids=["office", "factory", "sensors"])
OWN = Scenario(
    gains={"alice_relay": [[1, 2]], "relay_bob": [[3, 1]]}, snr_db=0, eve={"distance": 3}, power=[2, 5]
)


def test_knowing_eves_channel_leaves_her_in_place_and_raises_the_rate():
    known, view = PRESETS["known"][1], View()
    drawn = zone_edge(OPENING.layout, OPENING.eve.distance, Bearing(view.eve_sender, view.eve_angle))
    assert math.dist(known.eve.position, drawn) < 0.001
    assert solve(known).rate > 1.2 * solve(OPENING).rate


def test_too_much_power_lowers_the_headline():
    loud = PRESETS["loud"][1]
    method, axis = method_and_axis("loud", OPENING, "gale-shapley", "distance")
    assert axis == "power"
    assert 0 < rate_of(loud, method) < 0.5 * rate_of(loud.with_changes({"power": 1}), "gale-shapley")
    assert method_and_axis("opening", loud, method, axis) == ("gale-shapley", "distance")
    assert method_and_axis("close", OPENING, "optimal", "length") == ("optimal", "length")


@pytest.mark.slow
@radios
def test_a_radio_preset_is_a_typical_draw_that_uses_every_relay(scenario):
    result, band = solve(scenario), typical_range(scenario, "gale-shapley", draws=30).here
    assert band.low < result.rate < band.high
    assert set(result.phase1.relay) >= {1, 2, 3}
    assert scenario_notices(scenario) == []
    for row in (row for row in PARAMETERS.values() if row.stops and row.applies(scenario)):
        stops, value = [stop for stop in row.stops_for(scenario) if stop is not None], row.value(scenario)
        assert row.parts or value is None or stops[0] <= value <= stops[-1]


@radios
@pytest.mark.parametrize("axis", ["distance", "power"])
def test_a_radios_curve_runs_from_almost_nothing_to_its_plateau(scenario, axis):
    curve = rate_curve(scenario, axis, lambda case: rate_of(case, "local-search"), ReplayCache())
    assert curve.rate[0] < 0.02 * curve.rate[-1]
    assert curve.rate[-2] > 0.9 * curve.rate[-1]
    assert AXES[axis].read(AXES[axis].write(scenario, 30)) == pytest.approx(30)


@radios
def test_every_field_on_offer_can_be_swept_with_a_radio(scenario):
    offered = [name for name in FIELDS if obstacle(name, scenario) is None]
    assert {"radio.power_dbm.2", "fading.delay_spread_ns", "eve.antennas"} <= set(offered)
    assert not {"power", "snr_db"} & set(offered)
    for name in offered:
        study = plan_study(scenario, {name: FIELDS[name].examples_for(scenario)}, "uniform", 1)
        assert len({point.scenario for point in study.points}) == len(study.points) > 1


def test_sweeping_the_kind_of_csi_keeps_eves_distance_in_metres():
    known = with_value(OFFICE, "eve.csi", "full")[0]
    assert eve_distance(known) == pytest.approx(25)
    assert with_value(known, "eve.csi", "partial")[0].eve.distance == pytest.approx(25)


def test_a_lesson_can_change_a_radio_and_quote_megabits():
    words = dict.fromkeys(("title", "text", "question", "task"), "Words.")
    change = {"radio": {"power_dbm": -10}, "eve": {"antennas": 4}, "fading": {"k_factor": 2}}
    step = {**words, "choices": ["Up", "Down"], "answer": 2, "change": change}
    step |= {"explanation": "{before.megabits:.1f}", "claims": ["0 < after.megabits < before.megabits"]}
    lesson = Lesson(title="Walls", summary="Words.", scenario=OFFICE.to_dict(), steps=[step])
    assert outcome(lesson, 1) == (f"{solve(OFFICE).rate * 0.3125:.1f}", [])
    assert lesson.states(1)["after"].scenario.radio.power_dbm == (-10, -10)


def test_placement_works_in_metres():
    astray = OFFICE.with_changes({"nodes.relays": [[5, 15]], "channels": 4})
    found = place_relays(astray, "gale-shapley-lockstep", Journal())
    assert math.dist(found.relays[0], (20, 0)) < 5
    assert found.after > found.before + found.margin


@pytest.mark.parametrize("scenario", [OPENING, PRESETS["known"][1], PRESETS["ofdm"][1], OWN])
def test_switching_the_radio_on_keeps_the_rate_and_off_undoes_it(scenario):
    on = with_radio(scenario, True)
    assert on.radio is not None
    assert solve(on).rate == pytest.approx(solve(scenario).rate, rel=2e-3)
    assert solve(with_radio(on, False)).rate == pytest.approx(solve(scenario).rate, rel=1e-9)
    assert with_radio(on, False).layout == scenario.layout


@radios
def test_switching_the_radio_off_gives_a_layout_in_map_units(scenario):
    independent = scenario.with_changes({"fading.delay_spread_ns": None})
    off = with_radio(scenario, False)
    assert 1 <= off.layout.bob[0] <= 2.6
    assert solve(off).rate == pytest.approx(solve(independent).rate, rel=0.02)


def test_the_example_in_the_docs_runs(capsys):
    exec(re.search(r"```python\n(.*?)```", (ROOT / "docs/radio.md").read_text("utf-8"), re.DOTALL)[1], {})
    assert 5 < float(capsys.readouterr().out.split()[0]) < 50


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "window", "material"),
    [
        ("office-floor", "Finance window", "glass"),
        ("factory-hall", "Control room window", "coated-glass"),
        ("clinic", "Reception hatch", "glass"),
    ],
)
def test_a_site_works_and_both_a_jammer_and_a_window_matter(name, window, material):
    site = PRESETS[name][1]
    rate, number = solve(site).rate, [wall.name for wall in site.site.walls].index(window) + 1
    assert rate * site.radio.channel_khz / 1e3 > 10
    assert scenario_notices(site) == []
    assert solve(site.with_changes({"jammers.1.position": [20, 60]})).rate < rate / 2
    assert not 0.5 < solve(site.with_changes({f"site.walls.{number}.material": material})).rate / rate < 2


def test_the_sites_replace_the_flat_walls_in_the_menu():
    assert {*SITES} <= preset_menu("").keys()
    assert preset_menu("office").keys() - preset_menu("").keys() == {"office"}


def test_a_lesson_can_change_a_jammer_and_a_wall():
    words = dict.fromkeys(("title", "text", "question", "task", "explanation"), "Words.")
    change = {"jammers": {"1": {"power_dbm": -5}}, "site": {"walls": {"2": {"material": "glass"}}}}
    step = {**words, "choices": ["Up", "Down"], "answer": 2, "change": change}
    step |= {"claims": ["after.megabits < before.megabits / 2"]}
    office = PRESETS["office-floor"][1].to_dict()
    lesson = Lesson(title="Walls", summary="Words.", scenario=office, steps=[step])
    assert outcome(lesson, 1) == ("Words.", [])
