"""Files in the shapes that people bring, each with the rate that it must give."""

import pandas as pd
import pytest

from secrelay_core import InputError, Scenario, read_gains, read_scenario, solve, write_gains
from secrelay_core.support.notices import collecting_notices
from tests.processes import ROOT

INPUTS = ROOT / "tests/data/gains"
HOPS = {"alice_relay": INPUTS / "wide-labelled-hop1.csv", "relay_bob": INPUTS / "wide-labelled-hop2.csv"}
CLEAN_RATE = 2.8438


def assert_rate(scenario, rate):
    assert solve(scenario).rate == pytest.approx(rate, abs=1e-3)


@pytest.mark.parametrize(
    ("name", "options", "rate", "notice"),
    [
        *(
            (name, {}, CLEAN_RATE, None)
            for name in (
                *("clean.csv", "table.xlsx", "gains.npz", "wide-with-link.csv", "space-separated.txt"),
                *("complex-matlab.csv", "complex-re-im.csv", "amplitude-column.csv"),
                *("subcarrier-snr-header.csv", "relay-names.csv", "signed-subcarriers.csv"),
            )
        ),
        ("gains.mat", {}, 2.6519, "Left out: 'power' (1 × 2), 'snr_db' (1 × 1)."),
        ("unit-column-db.csv", {}, 1.9735, None),
        ("units-row.csv", {}, 1.9735, None),
        ("gain-and-phase.csv", {"unit": "amplitude"}, CLEAN_RATE, None),
        ("snapshots.csv", {"snapshot": 2}, 2.8406, None),
        ("nan-null-subcarrier.csv", {}, CLEAN_RATE, "NaN was taken as a null channel"),
        ("different-k.csv", {}, 2.6932, "relay_bob has no gains for 1 of the 3 channels"),
        ("amplitude-column.csv", {"unit": "db"}, CLEAN_RATE, "'db' was not applied"),
        ("wide-with-link.csv", {"transpose": True}, CLEAN_RATE, "not transposed"),
    ],
)
def test_a_file_gives_its_rate_and_only_its_notice(name, options, rate, notice):
    with collecting_notices() as notices:
        scenario = read_gains(INPUTS / name, **options)
    assert_rate(scenario, rate)
    assert [notice in text for text in notices] == ([True] if notice else [])


def test_a_phase_column_leaves_the_gains_as_powers_with_a_notice():
    with collecting_notices() as notices:
        assert read_gains(INPUTS / "gain-and-phase.csv").gains.alice_relay[0][0] == 2.4495
    assert "phase column suggests that the gains are amplitudes" in notices[0]


def test_path_gains_take_their_noise_from_the_radio():
    radio = Scenario.from_dict({"radio": {"noise_dbm": -95, "power_dbm": 0}, "eve": {"outage": 1}})
    assert_rate(read_gains(INPUTS / "absolute-db.csv", radio), 2.8480)


def test_a_file_for_each_link_is_read_as_files_and_as_frames():
    assert_rate(read_gains(HOPS), CLEAN_RATE)
    assert_rate(Scenario(gains={link: pd.read_csv(path) for link, path in HOPS.items()}), CLEAN_RATE)


def test_snapshots_must_be_chosen():
    with pytest.raises(InputError, match=r"2 snapshots.*--snapshot N"):
        read_gains(INPUTS / "snapshots.csv")
    with pytest.raises(InputError, match=r"snapshot: .* from 1 to 2"):
        read_gains(INPUTS / "snapshots.csv", snapshot=3)
    with pytest.raises(InputError, match="holds only one"):
        read_gains(INPUTS / "clean.csv", snapshot=2)


def test_matlabs_flattened_row_is_one_relay():
    assert_rate(read_scenario(INPUTS / "matlab-jsonencode-one-relay.json"), 1.4213)


def test_gains_that_contradict_the_stated_sizes_give_one_notice():
    with collecting_notices() as notices:
        scenario = read_scenario(INPUTS / "transposed.json")
    assert (scenario.relay_count, scenario.channel_count, len(notices)) == (3, 2, 1)
    assert "states 2 relays and 3 channels" in notices[0]
    with collecting_notices() as notices:
        scenario.with_changes({"seed": 1})
        Scenario.from_dict(scenario.to_dict() | {"channels": 4})
    assert not notices


def test_a_tables_own_labels_are_kept(tmp_path):
    assert read_gains(INPUTS / "relay-names.csv").relay_labels == ("R1", "R2")
    assert read_gains(INPUTS / "signed-subcarriers.csv").channel_labels == ("-2", "-1", "1")
    table = pd.read_csv(INPUTS / "clean.csv")
    table.assign(relay=table.relay - 1, channel=table.channel * 5).iloc[::-1].to_csv(tmp_path / "t.csv")
    scenario = read_gains(tmp_path / "t.csv")
    assert (scenario.relay_labels, scenario.channel_labels) == (("0", "1"), ("5", "10", "15"))
    assert_rate(scenario, CLEAN_RATE)


@pytest.mark.parametrize("relays", [["=cmd|x", "a;@b"], ["#1", 'Tür, "B"'], ["NaN", "-x"], ["-1", "0"]])
def test_labels_survive_a_table_and_never_become_formulas(tmp_path, relays):
    labels = {"gains.relay_labels": relays, "gains.channel_labels": [-26, 0.5, 26]}
    scenario = read_gains(INPUTS / "clean.csv").with_changes(labels)
    write_gains(scenario, tmp_path / "saved.csv")
    assert read_gains(tmp_path / "saved.csv") == scenario
    text = (tmp_path / "saved.csv").read_text("utf-8")
    assert ",-26," in text and not any(start in text for start in (",=", ";@", ",-x"))
