import itertools
import json
import math

import numpy as np
import pytest
import shapely

from dashboard import cli
from secrelay_core import InputError, Scenario, plan, read_scenario, sweep, write_scenario
from secrelay_core.planning import polishing, sentences
from secrelay_core.planning.design import Design, with_design
from secrelay_core.planning.journal import Journal
from secrelay_core.planning.measuring import direct_rates, figure_of
from secrelay_core.planning.mounting import Mounting
from secrelay_core.planning.planner import Planner
from secrelay_core.planning.survey import survey_of
from secrelay_core.support.replay_cache import OutOfTime


def box(left, bottom, right, top):
    return [[left, bottom], [right, bottom], [right, top], [left, top]]


# Alice can be overheard through the window, so nothing is carried without a jammer.
HUT = Scenario(
    radio={"power_dbm": 0},
    channels=6,
    nodes={"alice": [3, 4], "bob": [19, 8], "relays": [[40, 40]]},
    eve={"outage": 0.001, "advantage_db": 10, "areas": [{"name": "Street", "points": box(0, -8, 8, -5)}]},
    site={
        "walls": [
            {"points": [[2, 0], [0, 0], [0, 10], [22, 10], [22, 0], [5, 0]], "thickness": 0.3},
            {"points": [[2, 0], [5, 0]], "material": "glass", "name": "Window"},
        ],
        "mounting_areas": [{"points": box(0, -3, 22, 10)}],
    },
)
FIELD = Scenario(radio={}, channels=6, nodes={"bob": [60, 0]}, eve={"distance": 300})
SMALL = {"share": 0.9, "most_relays": 2, "most_jammers": 1, "time_limit": 3600}
TARGET = 0.8


@pytest.fixture(scope="module")
def found():
    return plan(HUT, TARGET, **SMALL)


@pytest.mark.slow
def test_it_finds_its_way_out_of_zero_with_the_fewest_devices(found):
    assert [(option.label, option.reached) for option in found.options[:3]] == [
        ("No relay", False),
        ("1 relay", False),
        ("1 relay and 1 jammer", True),
    ]
    assert (found.reached, found.cut_short, found.scenario) == (True, False, found.options[2].scenario)
    assert found.options[1].mbps == 0
    assert found.mbps > found.figure.low >= TARGET
    assert found.scenario.with_changes({"nodes.relays": [[40, 40]], "jammers": None}) == HUT


def test_a_sweep_confirms_the_figure_on_draws_that_the_search_never_saw(found):
    for option in (found, found.changes[0]):
        draws = option.figure.draws
        rates = 0.3125 * np.sort(sweep(option.scenario, draws=draws, per_draw=True)["rate"])
        assert option.mbps == pytest.approx(rates[draws // 10], rel=1e-6)
        assert polishing.search_draws(HUT).start >= draws
    other = sweep(found.scenario.with_changes({"seed": 7}), draws=1000, outage_below=TARGET / 0.3125)
    assert other["outage"][0] < 0.1


def test_devices_stand_apart_in_the_mounting_area_and_clear_of_walls(found):
    walls = shapely.MultiLineString([wall.points for wall in HUT.site.walls])
    for option in found.options[1:]:
        places = [*option.scenario.layout.relays, *(jammer.position for jammer in option.scenario.jammers)]
        assert all(0 <= x <= 22 and -3 <= y <= 10 for x, y in places)
        assert shapely.distance(walls, shapely.points(places)).min() > 0.6
        assert all(math.dist(*pair) > 0.99 for pair in itertools.combinations([*places, (3, 4), (19, 8)], 2))


def test_it_names_the_window_that_leaks(found):
    best = found.changes[0]
    assert (best.label, best.scenario.site.walls[1].material) == ("Coat “Window”", "coated-glass")
    assert best.mbps > found.mbps


def test_slices_on_servers_that_forget_everything_give_the_same_plan(found):
    entries = []
    for count in itertools.count():
        if count == 60:
            survey_of.cache_clear()
        journal = Journal(3600, json.loads(json.dumps(entries)), seconds=0 if count < 80 else math.inf)
        try:
            again = Planner(HUT, found.need, journal).run()
            break
        except OutOfTime:
            entries = journal.entries
    assert (count, again) == (80, found)


@pytest.mark.slow
def test_a_need_that_nothing_meets_gives_the_best_design():
    best = plan(FIELD, 1000, **SMALL)
    assert not best.reached
    assert best.mbps >= 0.98 * max(option.mbps for option in best.options[1:]) > 0
    assert sentences.verdict(best).startswith("No layout was found that meets the need of 1,000 Mbit/s.")


def test_devices_that_add_nothing_are_left_out():
    saturated = plan(FIELD.with_changes({"nodes.bob": [5, 0], "eve.distance": 1e5}), 1000, **SMALL)
    assert [option.label for option in saturated.options] == ["No relay", "1 relay"]
    assert "added nothing" in sentences.direct_sentence(saturated)


@pytest.mark.slow
def test_a_figure_just_above_the_target_does_not_count_as_met():
    only = {**SMALL, "most_relays": 1, "most_jammers": 0}
    first = plan(FIELD, 1000, **only)
    close = plan(FIELD, first.mbps * 0.995, **only)
    assert close.figure.draws == 5 * first.figure.draws
    assert close.figure.low < close.need.target_mbps < close.figure.high
    assert not close.reached


@pytest.mark.parametrize(("draws", "share"), [(20, 0.95), (300, 0.95), (200, 0.5), (1500, 0.99)])
def test_the_bounds_are_wrong_no_more_often_than_they_say(draws, share):
    samples = np.random.default_rng(1).random((600, draws)).tolist()
    figures = [figure_of(rates, share, 0.05) for rates in samples]
    assert np.mean([figure.low > 1 - share for figure in figures]) < 0.07
    assert np.mean([figure.high < 1 - share for figure in figures]) < 0.07
    assert all(figure.low <= figure.mbps <= figure.high for figure in figures)


def test_the_score_slopes_where_the_rate_is_zero():
    scores = [polishing.score(with_design(HUT, Design(((x, 8.0),))), 0.9) for x in (60.0, 40.0, 25.0)]
    assert [guess for _, guess in scores] == [0, 0, 0]
    assert scores[0] < scores[1] < scores[2]


def test_alice_straight_to_bob_has_all_the_time_and_all_the_power():
    ideal = {"constellation": "gaussian", "codeword_length": None, "channels": 1, "fading.k_factor": 1000}
    devices = Design(((30, 0), (30, 20)), ((0, 50),), (10.0,))
    scenario = with_design(FIELD.with_changes({**ideal, "eve.distance": 1e6}), devices)
    snr = 30 * scenario.radio.gain_at_one_metre * 60**-3.5 / scenario.noise  # 2 × 10 mW, and the jammer's 10
    assert direct_rates(scenario, range(50)).mean() == pytest.approx(math.log2(1 + snr), rel=0.005)


def test_with_no_mounting_area_devices_keep_out_of_eves_areas():
    ground = Mounting(HUT.with_changes({"site.mounting_areas": None}), 4)
    places = ground.spread(300)
    assert not shapely.contains_xy(shapely.Polygon(box(0, -8, 8, -5)), places).any()
    assert min(y for _, y in places) < -8


def test_each_small_mounting_area_gets_a_spot_and_holds_one_device():
    cupboards = [{"points": box(x, 5, x + 0.4, 5.4)} for x in (8, 15)]
    few = plan(HUT.with_changes({"site.mounting_areas": cupboards}), 1, 0.9, 3, 2)
    assert max(one.scenario.relay_count + len(one.scenario.jammers) for one in few.options[1:]) == 2


def test_a_strip_along_a_wall_is_used_although_it_is_narrow():
    strip = HUT.with_changes({"site.mounting_areas.1.points": box(6, 9.5, 16, 10)})
    assert all(9.5 <= y < 9.8 for _, y in Mounting(strip, 4).spread(50))


def test_the_ground_ends_where_coordinates_do():
    assert np.abs(Mounting(FIELD.with_changes({"nodes.bob": [1e6, 1e6]}), 4).spread(20)).max() <= 1e6


@pytest.mark.slow
def test_it_plans_for_a_known_eve():
    known = plan(FIELD.with_changes({"eve.csi": "full", "eve.position": [10, 20]}), 0.1, **SMALL)
    assert known.reached
    assert "her channels are known" in sentences.eve_sentence(known.scenario)


def test_with_no_time_it_still_gives_a_design_and_promises_nothing():
    rushed = plan(HUT, TARGET, time_limit=0.001)
    assert (rushed.cut_short, rushed.reached, len(rushed.options)) == (True, False, 2)
    assert "time limit" in sentences.remarks(rushed)[0]


@pytest.mark.parametrize(
    ("scenario", "arguments", "said"),
    [
        (Scenario(), {}, "radio.*Mbit/s"),
        (Scenario(radio={}, gains={"alice_relay": [[1e-9]], "relay_bob": [[1e-9]]}), {}, "gains.*moved"),
        ({"radio": {}}, {}, "must be a Scenario"),
        (FIELD, {"target_mbps": 0}, "target_mbps"),
        (FIELD, {"share": 95}, "share.*0.5 to 0.999"),
        (FIELD, {"most_relays": 0}, "most_relays"),
        (FIELD, {"most_jammers": 1.5}, "most_jammers"),
        (FIELD, {"time_limit": math.nan}, "time_limit"),
        (FIELD, {"method": "best"}, "method"),
        (HUT.with_changes({"site.mounting_areas.1.points": box(8, -0.1, 12, 0.1)}), {}, "no room"),
    ],
)
def test_it_refuses_with_the_cause(scenario, arguments, said):
    with pytest.raises(InputError, match=said):
        plan(scenario, **{"target_mbps": 1, **arguments})


def test_the_command_prints_and_saves_the_plan(tmp_path, capsys):
    write_scenario(FIELD, path := tmp_path / "field.json")
    command = ["plan", str(path), "--target-mbps", "0.2", "--most-relays", "1", "--most-jammers", "0"]
    expected = plan(FIELD, 0.2, most_relays=1, most_jammers=0)
    assert cli.main([*command, "--out", str(tmp_path / "planned.json")]) == 0
    assert read_scenario(tmp_path / "planned.json") == expected.scenario
    assert (
        f"1 relay meets the need of 0.2 Mbit/s. {sentences.figure_sentence(expected)}"
        in capsys.readouterr().out
    )
    assert cli.main([*command, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["options"][1]["mbps"] == expected.mbps
    for wrong in (["--share", "95"], ["--out", str(tmp_path / "missing" / "planned.json")]):
        assert cli.main([*command, *wrong]) == 2
        assert wrong[0] in capsys.readouterr().err
