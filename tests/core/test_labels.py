import io

import numpy as np
import pandas as pd
import pytest

from dashboard.state.address import from_query, to_query
from dashboard.state.state import AppState
from secrelay_core import InputError, Notice, Scenario, read_scenario, write_scenario

FIRST, SECOND = [[6, 0.5, 2], [1.2, 8, 3]], [[0.9, 4.5, 5.5], [10, 1.5, 0.8]]
HOPS = {"alice_relay": FIRST, "relay_bob": SECOND}


def with_gains(**gains):
    return Scenario.from_dict({"gains": HOPS | gains})


def hops_of(scenario):
    return {link: scenario.to_dict()["gains"][link] for link in HOPS}


def test_relays_and_channels_without_labels_are_numbered_from_one():
    assert Scenario.from_dict({"channels": 2}).relay_labels == ("1", "2", "3", "4")
    assert with_gains().channel_labels == ("1", "2", "3")
    assert with_gains(relay_labels=[1, 2.0]).to_dict()["gains"] == HOPS


def test_labels_survive_changes_files_and_links(tmp_path):
    labelled = with_gains(relay_labels=["Roof\x1b[2J", "=Tür"], channel_labels=np.array([-2, -1, 1]))
    changed = labelled.with_changes({"eve.distance": 3, "gains.relay_bob": FIRST})
    write_scenario(changed, tmp_path / "s.json")
    linked = from_query(to_query(AppState(scenario=changed))).scenario
    for saved in (read_scenario(tmp_path / "s.json"), linked):
        assert (saved.relay_labels, saved.channel_labels) == (("Roof [2J", "=Tür"), ("-2", "-1", "1"))


@pytest.mark.parametrize(
    ("labels", "message"),
    [(["a"], "has 1 labels"), (["a", " a"], "'a' twice"), (["a", ""], "1 to 64"), (["a", None], "None")],
)
def test_unusable_labels_are_refused(labels, message):
    with pytest.raises(InputError, match=f"gains.relay_labels: .*{message}"):
        with_gains(relay_labels=labels)


@pytest.mark.parametrize("index", [pd.Index([1, 2], name="relay"), None, ["R1", "R2"]])
def test_a_column_of_labels_is_not_a_channel(index):
    frames = {
        link: pd.read_csv(io.StringIO(pd.DataFrame(rows, index).to_csv())) for link, rows in HOPS.items()
    }
    assert hops_of(with_gains(**frames)) == HOPS


def test_frames_are_paired_by_label():
    first = pd.DataFrame(FIRST, ["R1", "R2"], ["a", "b", "c"])
    second = pd.DataFrame(SECOND, ["R1", "R2"], ["a", "b", "c"]).iloc[::-1, ::-1]
    scenario = with_gains(alice_relay=first, relay_bob=second)
    assert (hops_of(scenario), scenario.relay_labels) == (HOPS, ("R1", "R2"))
    assert scenario.with_changes({"gains.relay_bob": second}) == scenario
    with pytest.raises(InputError, match="relay_bob has R3, R1"):
        with_gains(alice_relay=first, relay_bob=second.rename({"R2": "R3"}))
    with pytest.warns(Notice, match="paired by position"):
        unrelated = with_gains(alice_relay=first, relay_bob=pd.DataFrame(SECOND, ["x", "y"]))
    assert hops_of(unrelated) == HOPS


def test_frames_without_labels_read_as_arrays_do():
    assert with_gains(alice_relay=pd.DataFrame(FIRST), relay_bob=pd.DataFrame(SECOND)) == with_gains()


def test_axes_of_length_one_are_squeezed_and_other_shapes_are_stated():
    assert with_gains(alice_relay=np.reshape(FIRST, (1, 2, 1, 3))) == with_gains()
    with pytest.raises(InputError, match=r"its shape is \(5, 2, 3\)"):
        with_gains(alice_relay=np.ones((5, 2, 3)))
    with pytest.raises(InputError, match="shapes are 3 × 2 and 2 × 3"):
        with_gains(relay_bob=np.ones((3, 2)))
    with pytest.raises(InputError, match=r"already \|h\|², pass their \.real"):
        with_gains(alice_relay=np.array(FIRST, complex))
