"""The gallery has the paper's parameters, and docs/paper.md's verdicts still stand."""

import math

import pytest

from secrelay_core import Scenario
from secrelay_core.studies.gallery import GALLERY, SweepPlot
from secrelay_core.studies.study import plan_study
from secrelay_core.studies.sweep import sweep

SWEEPS = [name for name, plot in GALLERY.items() if isinstance(plot, SweepPlot)]
REAL = Scenario.from_dict({"signalling": "real"})


def means(vary, methods="gale-shapley", scenario=REAL, draws=40):
    return sweep(scenario, vary, methods, draws)["mean"].tolist()


def test_there_is_a_plot_for_each_of_the_papers_figures_but_its_two_diagrams():
    assert [plot.figure for plot in GALLERY.values()] == [2, 3, 4, 6, 7, 8, 9, 10, 11, 12]


@pytest.mark.parametrize("name", SWEEPS)
def test_every_point_has_the_papers_parameters(name):
    plot = GALLERY[name]
    study = plan_study(plot.scenario("real"), plot.vary, plot.methods(local_search=True), 1)
    assert (study.methods[0], study.methods[-1]) == ("gale-shapley", "local-search")
    for _, point in study.points:
        assert (point.channels, point.power, point.snr_db, point.path_loss) == (16, (1, 1), 0, 3.5)
        assert (point.error_rate, point.eve.outage, point.signalling) == (1e-3, 1e-4, "real")
        line = point.line
        if name == "relay-position":
            assert (line.relays, point.eve.distance, point.codeword_length) == (4, 10, 4096)
            assert line.alice_distance + line.bob_distance == pytest.approx(2)
        else:
            assert (line.alice_distance, line.bob_distance, line.spacing) == (0.8, 0.8, 0.05)


def test_about_two_bits_needs_real_signalling_and_relays_midway():
    start = GALLERY["relay-position"].scenario("real").with_changes({"constellation": "gaussian"})
    near_alice, midway, near_bob = means({"line.ratio": [0.8, 1, 1.25]}, scenario=start)
    assert midway == pytest.approx(2, rel=0.1)
    assert midway > max(near_alice, near_bob)
    assert means({"signalling": ["complex"]}, scenario=start)[0] > 2 * midway


def test_the_rate_flattens_at_the_rate_without_eve():
    near, far = means({"eve.distance": [3, 20]})
    assert near < far == pytest.approx(means({"eve.outage": [1]})[0], rel=0.005)


def test_more_relays_and_gaussian_input_carry_more():
    two, four, eight = means({"line.relays": [2, 4, 8]})
    assert two < four < eight
    assert four < means({"constellation": ["gaussian"]})[0]


def test_length_4096_costs_a_few_percent_and_128_far_more():
    infinite, long, short = means({"codeword_length": [math.inf, 4096, 128]})
    assert 0.85 < long / infinite < 0.97
    assert short / infinite < 0.75


@pytest.mark.parametrize("distance", [1.25, 10])
def test_gale_shapley_beats_water_filling_which_beats_uniform_power(distance):
    methods = ["gale-shapley", "water-filling", "uniform"]
    best, water_filling, uniform = means({"eve.distance": [distance]}, methods)
    assert best > water_filling > uniform


def test_with_ideal_coding_and_a_distant_eve_water_filling_is_as_good():
    ideal = GALLERY["baselines-ideal"].scenario("real")
    best, water_filling = means({"eve.distance": [10]}, ["gale-shapley", "water-filling"], ideal)
    assert water_filling == pytest.approx(best, rel=1e-4)
