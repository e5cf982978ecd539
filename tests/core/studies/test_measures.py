"""Secrecy outage, paired differences and times, beside the mean."""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pandas.testing import assert_frame_equal
from scipy import stats

from secrelay_core import InputError, Scenario, channel_gains, sweep
from secrelay_core.studies import solving
from secrelay_core.studies.measures import outage_interval

SMALL = Scenario.from_dict({"line": {"relays": 2}, "channels": 4})
STUDY = (SMALL, {"eve.distance": [3, 10]}, ["uniform", "gale-shapley"], 30)
ONE_CHANNEL = {"line": {"relays": 1}, "channels": 1, "constellation": "gaussian", "codeword_length": None}


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::secrelay_core.Notice")
@pytest.mark.parametrize(("csi", "target"), [("partial", 0.2), ("full", 0.5)])
def test_outage_on_one_rayleigh_channel_meets_the_closed_form(csi, target):
    """A hop must carry 2R. It does if H > t·G + (t − 1) / P, with t = 2^(2R), and the hops fade apart."""
    eve = {"csi": "full", "position": [0, 1.5]} if csi == "full" else {"distance": 3}
    scenario = Scenario.from_dict(ONE_CHANNEL | {"eve": eve, "power": 5})
    layout, ratio, carried = scenario.layout, 4**target, 1.0
    for sender, receiver in ((layout.alice, layout.relays[0]), (layout.relays[0], layout.bob)):
        mean = math.dist(sender, receiver) ** -3.5
        carried *= math.exp(-(ratio - 1) / (5 * mean))
        if csi == "full":
            carried *= mean / (mean + ratio * math.dist(sender, (0, 1.5)) ** -3.5)
        else:
            carried *= math.exp(-ratio * channel_gains(scenario)[1].max() / mean)
    row = sweep(scenario, draws=6000, outage_below=target).iloc[0]
    assert row["outage_low"] < 1 - carried < row["outage_high"] < row["outage_low"] + 0.026


@pytest.mark.parametrize("outages", [0, 1, 17, 40])
def test_the_interval_is_clopper_and_pearsons(outages):
    assert outage_interval(outages, 40) == pytest.approx(tuple(stats.binomtest(outages, 40).proportion_ci()))


def test_the_columns_agree_with_the_single_draws_and_come_only_when_asked_for(tmp_path):
    asked = {"outage_below": 1.5, "baseline": "Gale-Shapley"}
    table = sweep(*STUDY, **asked, checkpoint=tmp_path / "progress")
    rates = sweep(*STUDY, per_draw=True)["rate"].to_numpy().reshape(4, 30)
    assert_frame_equal(table.iloc[:, :6], sweep(*STUDY), check_exact=True)
    assert table["outage"].tolist() == (rates < 1.5).mean(axis=1).tolist()
    assert 0 < table["outage"][0] < 1
    for row in (0, 2):
        paired = stats.ttest_rel(rates[row], rates[row + 1]).confidence_interval()
        assert table.loc[row, ["difference_low", "difference_high"]].tolist() == pytest.approx(list(paired))
        assert table["difference"][row] == pytest.approx(np.mean(paired))
        assert table.loc[row + 1, "difference":].tolist() == [0, 0, 0]
    assert table.attrs["units"]["difference"] == "b/s/Hz"
    with ThreadPoolExecutor(3) as executor:
        assert_frame_equal(sweep(*STUDY, **asked, executor=executor), table, check_exact=True)
    assert_frame_equal(sweep(*STUDY, **asked, checkpoint=tmp_path / "progress"), table, check_exact=True)


def test_each_method_is_timed_by_itself_after_its_first_call(monkeypatch):
    clock = []

    def costing(*seconds):
        costs = iter(seconds)
        return lambda problem: clock.append(next(costs)) or (problem.gain.argmax(axis=1), None)

    monkeypatch.setattr(solving.time, "perf_counter", lambda: sum(clock))
    table = sweep(SMALL, methods=[costing(99, 1, 3), "uniform", costing(99, 5, 5)], draws=2, timed=True)
    assert table["seconds"].tolist() == [2, 0, 5]
    assert table["mean"][1] == sweep(SMALL, methods="uniform", draws=2)["mean"][0]


@pytest.mark.parametrize(
    ("arguments", "field"),
    [
        ({"outage_below": 0}, "outage_below"),
        ({"outage_below": math.nan}, "outage_below"),
        ({"baseline": "optimal"}, "baseline"),
        ({"baseline": lambda problem: None}, "baseline"),
        ({"timed": "yes"}, "timed"),
        ({"timed": True, "per_draw": True}, "per_draw"),
    ],
)
def test_a_wrong_measure_is_named(arguments, field):
    with pytest.raises(InputError) as refusal:
        sweep(SMALL, **arguments)
    assert refusal.value.field == field
