import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from secrelay_core import InputError, Scenario
from secrelay_core.studies.fields import FIELDS, obstacle
from secrelay_core.studies.study import plan_study
from secrelay_core.studies.values import parse_values

LINE = Scenario.from_dict({})
NODES = Scenario.from_dict({"nodes": {"relays": [[0.8, 0.2], [0.7, -0.3], [1, 0]]}, "eve": {"csi": "full"}})
IDEAL = Scenario.from_dict({"codeword_length": None})
OWN = {"alice_relay": [[2.0]], "relay_bob": [[1.0]]}
GAINS = Scenario.from_dict({"gains": OWN})
GAINS_WITH_EVE = Scenario.from_dict({"gains": {**OWN, "alice_eve": [0.1], "relay_eve": [[0.1]]}})


def scenarios(scenario, vary):
    return [point.scenario for point in plan_study(scenario, vary, "gale-shapley", 2).points]


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1, 2,inf,", ["1", "2", "inf"]),
        ("0:0.3:0.1", ["0.0", "0.1", "0.2", "0.3"]),
        ("5:0:-2, 9", ["5", "3", "1", "9"]),
        ("2:2:1", ["2"]),
        ("−3,128,256,0.5,0.001", ["-3", "128", "256", "0.5", "0.001"]),
    ],
)
def test_values_as_typed(text, values):
    assert parse_values(text, "power") == values


@pytest.mark.parametrize(
    "text",
    ["1:2", "1:2:0", "2:1:1", "a:b:c", "1:inf:1", "1:2:inf", "nan:1:1", "0:1e999999:1e-99", "0:1e99:1"],
)
def test_a_bad_or_endless_range_is_refused(text):
    with pytest.raises(InputError) as refusal:
        parse_values(text, "power")
    assert refusal.value.field == "power"


@pytest.mark.parametrize(
    ("text", "words"),
    [("128, 4,096", "'4,096' without its comma"), (f"0.{'1' * 10**6}:9999:1", "range")],
    ids=["thousands", "digits"],
)
def test_a_thousands_mark_and_endless_digits_are_refused(text, words):
    with pytest.raises(InputError, match=words):
        parse_values(text, "power")


@pytest.mark.parametrize("scenario", [LINE, NODES, IDEAL, GAINS, GAINS_WITH_EVE])
def test_the_examples_of_every_field_on_offer_are_valid_and_change_the_scenario(scenario):
    offered = [name for name in FIELDS if obstacle(name, scenario) is None]
    assert "power" in offered
    for name in offered:
        examples = FIELDS[name].examples_for(scenario)
        assert len(set(scenarios(scenario, {name: examples}))) == len(parse_values(examples, name)) > 1


def test_every_number_in_a_scenario_can_be_varied():
    data = LINE.to_dict()
    nested = {f"{block}.{name}" for block in ("line", "eve") for name in data.pop(block)}
    assert (nested | data.keys()) - FIELDS.keys() == {"version", "title"}


def test_the_ratio_keeps_alice_and_bob_where_they_are():
    [moved] = scenarios(LINE, {"line.ratio": [3]})
    assert (moved.line.alice_distance, moved.line.bob_distance) == pytest.approx((1.2, 0.4))


@pytest.mark.parametrize("order", [*itertools.permutations([("line.ratio", [3]), ("line.length", [2])])])
def test_the_length_and_the_ratio_combine_in_either_order(order):
    [moved] = scenarios(LINE, order)
    assert (moved.line.alice_distance, moved.line.bob_distance) == pytest.approx((1.5, 0.5))


def test_a_free_layout_keeps_its_first_relays_and_moves_one_coordinate_at_a_time():
    vary = {"nodes.relays": [2], "nodes.relays.2.y": [5], "nodes.bob.x": [3], "eve.position.y": [-4]}
    [moved] = scenarios(NODES, vary)
    assert moved.nodes.relays == ((0.8, 0.2), (0.7, 5))
    assert (moved.nodes.bob, moved.eve.position) == ((3, 0), (0.8, -4))


def test_arrays_and_generators_are_read_and_a_repeated_value_counts_once():
    vary = {"line.relays": np.array([2, 3, 2]), "power.2": (budget for budget in ("1", 1.0, 2))}
    found = [(point.relay_count, point.power) for point in scenarios(LINE, vary)]
    assert found == [(2, (1, 1)), (2, (1, 2)), (3, (1, 1)), (3, (1, 2))]


def test_the_error_rate_may_vary_at_infinite_length_if_the_length_does():
    assert len(scenarios(IDEAL, {"error_rate": [0.1, 0.2], "codeword_length": [128]})) == 2


@pytest.mark.parametrize(
    ("scenario", "vary", "field", "words"),
    [
        (LINE, {"eve.distanse": [1]}, "vary", "Did you mean 'eve.distance'"),
        (LINE, {"method": ["uniform"]}, "method", "--method"),
        (LINE, {"eve.distance": [1, -2]}, "eve.distance", "from 0 to 1e+06, not -2"),
        (LINE, {"eve.distance": 3}, "eve.distance", "list of values"),
        (LINE, {"eve.distance": []}, "eve.distance", "from 1 to 10,000 values"),
        (LINE, {"eve.distance": itertools.count()}, "eve.distance", "from 1 to 10,000 values"),
        (LINE, {"power": range(200), "snr_db": range(51)}, "vary", "10,200 points"),
        (LINE, {"power": [1], "POWER": [2]}, "power", "twice"),
        (LINE, {"power": [[1, 2]]}, "power", "must be a number"),
        (LINE, {"power.1": [1], "power": [2]}, "power", "together with power.1"),
        (LINE, {"line.ratio": [1], "line.bob_distance": [2]}, "line.ratio", "together with"),
        (LINE, {"line.ratio": [0]}, "line.ratio", "not 0"),
        (LINE, {"line.relays": [2.5]}, "line.relays", "whole number"),
        (LINE, {"line.relays": [2, 32], "channels": [16, 128]}, "method", "32 relays × 128 channels"),
        (LINE, {"nodes.relays": [1]}, "nodes.relays", "'nodes' layout"),
        (LINE, {"eve.position.x": [1]}, "eve.position.x", "partial CSI"),
        (IDEAL, {"error_rate": [0.1]}, "error_rate", "infinite"),
        (NODES, {"eve.distance": [1]}, "eve.distance", "full CSI"),
        (NODES, {"line.relays": [1]}, "line.relays", "nodes.relays"),
        (NODES, {"nodes.relays": [4]}, "nodes.relays", "from 1 to 3, not 4"),
        (NODES, {"nodes.relays.4.x": [1]}, "nodes.relays.4.x", "has 3"),
        (NODES, {"nodes.relays": [1], "nodes.relays.2.x": [1]}, "nodes.relays.2.x", "has 1"),
        (GAINS, {"line.relays": [1]}, "line.relays", "own gains"),
        (GAINS, {"snr_db": [1]}, "snr_db", "Vary power"),
        (GAINS_WITH_EVE, {"eve.distance": [1]}, "eve.distance", "include Eve's"),
    ],
)
def test_a_refusal_names_the_field_and_the_cause(scenario, vary, field, words):
    with pytest.raises(InputError) as refusal:
        scenarios(scenario, vary)
    assert refusal.value.field == field
    assert words in refusal.value.message


@pytest.mark.parametrize(
    ("methods", "draws", "field"),
    [([], 2, "method"), (["best"], 2, "method"), (None, 2, "method"), ("uniform", 0, "draws"),
     ("uniform", 10**6 + 1, "draws"), ("uniform", 2.5, "draws")],
)  # fmt: skip
def test_methods_and_draws_are_checked(methods, draws, field):
    with pytest.raises(InputError) as refusal:
        plan_study(LINE, {}, methods, draws)
    assert refusal.value.field == field


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(
    st.sampled_from([LINE, NODES, GAINS]),
    st.dictionaries(st.sampled_from(list(FIELDS)[:34]), st.text("0129.,:-einf ", max_size=8), max_size=2),
)
def test_typed_values_give_a_study_or_a_message(scenario, vary):
    try:
        study = plan_study(scenario, vary, "uniform", 2, most_points=20)
    except InputError as error:
        assert error.field in {*vary, "vary", "method"}
    else:
        assert all(Scenario.from_dict(point.scenario.to_dict()) == point.scenario for point in study.points)
