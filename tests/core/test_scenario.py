import math
import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from secrelay_core import InputError, Notice, Scenario
from secrelay_core.model.blocks import Eve, Fading, Radio
from secrelay_core.model.gains import Gains
from secrelay_core.model.layout import Line, Nodes

DEFAULT = Scenario.from_dict({})
HOPS = {"alice_relay": [[1.0, 2.0]], "relay_bob": [[3.0, 4.0]]}


def test_the_defaults():
    assert DEFAULT.to_dict() == {
        "version": 1,
        "title": "",
        "line": {"relays": 4, "spacing": 0.05, "alice_distance": 0.8, "bob_distance": 0.8},
        "channels": 16,
        "eve": {"csi": "partial", "distance": 10, "outage": 1e-4},
        "constellation": "16qam",
        "codeword_length": 4096,
        "error_rate": 1e-3,
        "equivocation": 1,
        "penalty": "paper",
        "signalling": "complex",
        "power": [1, 1],
        "snr_db": 0,
        "path_loss": 3.5,
        "seed": 0,
    }


@pytest.mark.parametrize("written", ["16-QAM", "qam16", " 16 qam "])
def test_constellations_are_read_as_people_type_them(written):
    assert Scenario.from_dict({"constellation": written}) == DEFAULT


@pytest.mark.parametrize("kind", [np.array, pd.DataFrame, tuple])
def test_gains_may_be_arrays_and_set_the_size(kind):
    scenario = Scenario.from_dict({"gains": {link: kind(rows) for link, rows in HOPS.items()}})
    assert (scenario.to_dict()["gains"], scenario.relay_count, scenario.channel_count) == (HOPS, 1, 2)


@pytest.mark.parametrize(
    ("data", "field", "message"),
    [
        ([], "", "must be an object"),
        ({"version": "one"}, "version", "must be from 1 to 3, not 'one'"),
        ({"channels": 0}, "channels", "from 1 to 4,096, not 0"),
        ({"channels": True}, "channels", "not True"),
        ({"channels": np.float64(2.5)}, "channels", "whole number .* not 2.5"),
        ({"power": [10**5000]}, "power", "more than 38 digits"),
        ({"power": [1, -1]}, "power.2", "not -1"),
        ({"codeword_length": 0}, "codeword_length", "null or 'inf'"),
        ({"eve": {"distanse": 1}}, "eve.distanse", "Did you mean 'distance'"),
        ({"eve": {"position": [0, 0]}}, "eve.position", "only when eve.csi is 'full'"),
        ({"line": {}, "nodes": {}}, "nodes", "conflicts with 'line'"),
        ({"nodes": {"relays": [[0, 0], [0, math.nan]]}}, "nodes.relays.2.2", "not nan"),
        ({"\x1b[2J\ud800": 1}, r"'\x1b[2j\ud800'", "unknown field"),
        ({"gains": {"alice_relay": [[1]]}}, "gains.relay_bob", "is missing"),
        ({"gains": {**HOPS, "relay_bob": [[1]]}}, "gains.relay_bob", "row 1 has 1 channels"),
        ({"gains": {**HOPS, "relay_bob": [[1, -3]]}}, "gains.relay_bob.1", "channel 2 .* gain_db"),
        ({"gains": {**HOPS, "alice_eve": [1, 1]}}, "gains.relay_eve", "together or not at all"),
        ({"relays": 2}, "relays", 'Did you mean "line": {"relays"'),
        ({"eve.distance": 2}, "eve.distance", 'Did you mean "eve": {"distance"'),
        ({"nodes.relays": []}, "nodes.relays", 'Did you mean "nodes": {"relays"'),
        ({"gains": {**HOPS, "relay_bob": [[1, 2], 3]}}, "gains.relay_bob.2", "a list of 1 to 4,096 gains"),
        ({"gains": {**HOPS, "relay_bob": np.array([[1j, 1]])}}, "gains.relay_bob.1", "the power gain"),
        (
            {"gains": {**HOPS, "relay_bob": np.ma.masked_equal([[1, 9]], 9)}},
            "gains.relay_bob.1",
            "2 .* masked",
        ),
        ({"gains": HOPS, "eve": {"csi": "full"}}, "eve.csi", "needs alice_eve"),
        ({"codeword_length": "1.000"}, "codeword_length", "could mean 1 or 1000"),
        ({"power": -1}, "power", "not -1"),
        ({"radio": {}, "power": [1, 1]}, "power", "Use radio.power_dbm"),
        ({"radio": {}, "snr_db": 0}, "snr_db", "radio.noise_dbm"),
        ({"radio": {"power_dbm": [1, 500]}}, "radio.power_dbm.2", "not 500"),
        ({"carrier_ghz": 2.4}, "carrier_ghz", 'Did you mean "radio"'),
        ({"fading": {"delay_spread_ns": 0}}, "fading.delay_spread_ns", "needs a radio"),
        ({"eve": {"antennas": 1.5}}, "eve.antennas", "whole number"),
        ({"penalty": "leakage", "equivocation": 0.9}, "equivocation", "must be 1 with the 'leakage'"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_errors_name_the_field_and_the_cause(data, field, message):
    with pytest.raises(InputError, match=message) as caught:
        Scenario.from_dict(data)
    assert pickle.loads(pickle.dumps(caught.value)).field.lower() == field


@pytest.mark.parametrize(
    ("changes", "same_as"),
    [
        ({" Eve.Distance": "2", "eve.csi": "PARTIAL"}, {"eve": {"distance": 2}}),
        ({"eve.position": [1, 2], "eve.csi": "full"}, {"eve": {"csi": "full", "position": [1, 2]}}),
        ({"power": np.int64(3), "power.2": 5}, {"power": [3, 5]}),
        ({"nodes": {}, "line": None}, {"nodes": {}}),
        ({"codeword_length": math.inf}, {"codeword_length": None}),
        ({"codeword_length": np.array(math.inf, np.float32)}, {"codeword_length": None}),
        ({"power": np.array(2.0), "seed": np.array(3)}, {"power": [2, 2], "seed": 3}),
        ({"constellation": np.array("qpsk")}, {"constellation": "qpsk"}),
        ({"signalling": np.array("real")}, {"signalling": "real"}),
        ({"power": [2, 2], "title": ""}, {"power": 2, "title": None}),
        ({"codeword_length": "2,048"}, {"codeword_length": 2048}),
        ({"radio.noise_dbm": -95}, {"radio": {"noise_dbm": -95}}),
        ({"radio.power_dbm": 3, "radio.power_dbm.2": 5}, {"radio": {"power_dbm": [3, 5]}}),
        ({"radio": {}, "fading.delay_spread_ns": math.inf}, {"radio": {}}),
        ({"eve.antennas": 2, "eve.csi": "full"}, {"eve": {"csi": "full", "antennas": 2}}),
    ],
)
def test_changes_by_dotted_name(changes, same_as):
    assert DEFAULT.with_changes(changes) == Scenario.from_dict(same_as)


ODD_VALUES = [10**400, "\ud800", "full", "inf", b"1", 1j, np.array(1.0), np.ones((2, 2)), np.ones(2), {1}]
BLOCKS = {"line": Line, "nodes": Nodes, "eve": Eve, "gains": Gains, "radio": Radio, "fading": Fading}
PARTS = [f"{name}.{part}" for name, block in BLOCKS.items() for part in block.model_fields]
NAMES = [*Scenario.model_fields, *(part.partition(".")[2] for part in PARTS), "", "\ud800", 1, None]
anything = st.recursive(
    st.none() | st.booleans() | st.integers(-1, 40) | st.floats() | st.sampled_from(ODD_VALUES),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(NAMES), inner, max_size=2),
    max_leaves=5,
)


@pytest.mark.slow
@settings(derandomize=True, deadline=None, max_examples=400)
@given(
    st.dictionaries(
        st.sampled_from([*NAMES, *PARTS, "power.1", "radio.power_dbm.1", "seed.1"]), anything, max_size=2
    )
)
def test_any_input_is_refused_or_reads_back(data):
    for build in (Scenario.from_dict, DEFAULT.with_changes):
        try:
            scenario = build(data)
        except InputError as error:
            assert error.field
            assert len(str(error).encode()) < 1000
        else:
            assert Scenario.from_dict(scenario.to_dict()) == scenario


@pytest.mark.parametrize(
    "build",
    [
        lambda: Scenario(constellation="x"),
        lambda: Scenario.model_validate({"constellation": "x"}),
        lambda: Scenario.model_validate_json('{"constellation": "x"}'),
    ],
)
def test_every_way_of_building_a_scenario_raises_input_error(build):
    with pytest.raises(InputError, match=r"^constellation: 'x' is not known"):
        build()


@pytest.mark.parametrize(
    "changes",
    [
        {"radio": {}},
        {"fading.k_factor": 2},
        {"eve.antennas": 2},
        {"eve.advantage_db": -3},
        {"penalty": "leakage"},
        {"leakage": 0.01},
    ],
)
def test_a_scenario_is_written_in_the_oldest_version_that_holds_it(changes):
    newer = DEFAULT.with_changes(changes)
    assert newer.to_dict()["version"] == 2
    assert Scenario.from_dict(newer.to_dict()) == pickle.loads(pickle.dumps(newer)) == newer != DEFAULT
    undone = newer.with_changes({"radio": None, "fading": {}, "eve": {}, "penalty": "paper", "leakage": 1e-3})
    assert undone.to_dict() == Scenario(version=2).to_dict() == DEFAULT.to_dict()


def test_a_radio_replaces_the_power_and_says_so_if_one_was_set():
    with pytest.warns(Notice, match="power, which was dropped"):
        radio = Scenario(power=5).with_changes({"radio.power_dbm": [0, 20], "fading.delay_spread_ns": 50})
    assert radio.power == (1, 100)
    assert radio.with_changes({"seed": 1}).power == (1, 100)
    assert radio.with_changes({"radio": None}) == DEFAULT
    with pytest.raises(InputError, match=r"^power: .*radio.power_dbm"):
        radio.with_changes({"power.1": 2})
