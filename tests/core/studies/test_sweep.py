import math
import os
import random
import subprocess
import sys
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from pandas.testing import assert_frame_equal
from scipy import stats

from secrelay_core import InputError, Scenario, solve
from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.methods import METHODS
from secrelay_core.studies import batches
from secrelay_core.studies.results import Results
from secrelay_core.studies.solving import BatchResult
from secrelay_core.studies.study import plan_study
from secrelay_core.studies.sweep import run_studies, sweep
from secrelay_core.studies.tally import Tally

SMALL = Scenario.from_dict({"line": {"relays": 2}, "channels": 4, "seed": 7})
VARY = {"eve.distance": [2, 10], "codeword_length": [128, None]}
TWO_METHODS = ["gale-shapley", "uniform"]


def test_the_table_has_the_varied_fields_in_standard_form_then_the_fixed_columns():
    frame = sweep(SMALL, {"Constellation": ["16-QAM"], "codeword_length": ["128", "inf"]}, TWO_METHODS, 3)
    assert list(frame) == ["constellation", "codeword_length", "method", "mean", "ci_low", "ci_high", "draws"]
    assert frame[["constellation", "codeword_length", "method", "draws"]].to_numpy().tolist() == [
        ["16qam", length, method, 3] for length in (128, math.inf) for method in TWO_METHODS
    ]


def test_every_row_is_the_mean_and_student_interval_of_the_same_draws():
    frame = sweep(SMALL, VARY, TWO_METHODS, draws=12)
    for row in frame.to_dict("records"):
        point = SMALL.with_changes({field: row[field] for field in VARY})
        rates = [METHODS[row["method"]].run(SolveContext(point, draw)).rate for draw in range(12)]
        low, high = stats.t.interval(0.95, 11, np.mean(rates), stats.sem(rates))
        assert (row["mean"], row["ci_low"], row["ci_high"]) == pytest.approx(
            (np.mean(rates), low, high), 1e-12
        )


def test_one_draw_is_the_scenarios_own_and_has_no_band():
    [row] = sweep(SMALL, {}, draws=1).to_dict("records")
    assert row["mean"] == solve(SMALL).rate
    assert math.isnan(row["ci_low"])
    assert math.isnan(row["ci_high"])


def test_a_band_stops_at_zero():
    [row] = sweep(SMALL, {"eve.distance": [1.3]}, draws=2).to_dict("records")
    assert row["ci_high"] > 2 * row["mean"] > 0
    assert row["ci_low"] == 0


def test_the_seed_matters():
    means = sweep(SMALL, {"seed": [1, 2]}, draws=3)["mean"]
    assert means[0] != means[1]


def test_explicit_gains_are_solved_once_whatever_the_draws():
    own = Scenario.from_dict({"gains": {"alice_relay": [[2.0, 1.0]], "relay_bob": [[1.0, 3.0]]}})
    [row] = sweep(own, {"power": [4]}, draws=500).to_dict("records")
    assert row["draws"] == 1
    assert row["ci_low"] == row["mean"] == row["ci_high"] == solve(own.with_changes({"power": 4})).rate


@pytest.mark.parametrize(("workers", "batch_seconds"), [(1, 1e-9), (3, 1e-9), (2, 0.002), (5, 60.0)])
def test_no_digit_depends_on_batches_or_workers(monkeypatch, workers, batch_seconds):
    expected = sweep(SMALL, VARY, TWO_METHODS, draws=15)
    monkeypatch.setattr(batches, "BATCH_SECONDS", batch_seconds)
    monkeypatch.setattr(batches, "IN_FLIGHT", 2 * workers)
    with ThreadPoolExecutor(workers) as executor:
        assert_frame_equal(sweep(SMALL, VARY, TWO_METHODS, 15, executor=executor), expected, check_exact=True)
        assert executor.submit(abs, -1).result() == 1


def test_sums_are_exact_where_floats_would_depend_on_order_and_lose_the_spread():
    rates = [1e4 + step * 2.0**-30 for step in range(101)]
    tallies = [Tally([0], [0], [0], [], len(rates)) for _ in range(2)]
    for tally in tallies:
        for rate in rates:
            tally.add(0, 0, rate)
        random.Random(1).shuffle(rates)
    assert tallies[0] == tallies[1]
    assert tallies[0].mean_and_error(0) == pytest.approx((1e4 + 50 * 2.0**-30, 8.5**0.5 * 2.0**-30), 1e-14, 0)


class Counting(Executor):
    """Runs each call at once, and counts the results that have not been collected."""

    def __init__(self):
        self.submitted = self.collected = self.most_held = 0

    def submit(self, function, /, *arguments):
        self.submitted += 1
        self.most_held = max(self.most_held, self.submitted - self.collected)
        future, solved = Future(), function(*arguments)
        future.set_result(None)
        future.result = lambda: self.collect(solved)
        return future

    def collect(self, solved):
        self.collected += 1
        return solved


def test_only_a_bounded_number_of_batches_is_held_at_once(monkeypatch):
    monkeypatch.setattr(batches, "IN_FLIGHT", 4)
    monkeypatch.setattr(batches, "BATCH_SECONDS", 1e-9)
    executor = Counting()
    sweep(SMALL, {}, draws=60, executor=executor)
    assert (executor.submitted, executor.most_held) == (60, 4)


def test_a_failing_batch_stops_the_sweep_and_cancels_the_rest():
    futures = []

    class FirstFails(Executor):
        def submit(self, function, /, *arguments):
            futures.append(Future())
            if len(futures) == 1:
                futures[0].set_exception(MemoryError())
            return futures[-1]

    with pytest.raises(MemoryError):
        sweep(SMALL, {}, draws=5, executor=FirstFails())
    assert [future.cancelled() for future in futures] == [False, True, True, True, True]


def test_short_studies_share_the_cores_when_together_they_are_long(monkeypatch):
    def ten_ms_a_job(runs, *_):
        jobs = sum(len(draws) for _, draws in runs)
        return BatchResult(np.ones((jobs, 1)), 0, 0.01 * jobs, batches.SOURCE_HASH)

    pool, short = Counting(), plan_study(SMALL, {}, "uniform", 200)
    monkeypatch.setattr(batches, "solve_batch", ten_ms_a_job)
    monkeypatch.setattr("loky.cpu_count", lambda: 2)
    monkeypatch.setattr("loky.get_reusable_executor", lambda *_, **__: pool)
    alone, *together = (Results.empty(short) for _ in range(4))
    run_studies([alone], None, 1, progress=False)
    assert pool.submitted == 0
    run_studies(together, None, 1, progress=False)
    assert [one.tally for one in together] == [alone.tally] * 3
    assert pool.submitted > 0


def test_solves_that_reach_the_time_limit_are_reported():
    hard = Scenario.from_dict({"line": {"relays": 8}})
    with pytest.warns(RuntimeWarning, match="time limit in 2 of its solves"):
        sweep(hard, {}, ["optimal", "local-search"], draws=2, time_limit=0.001)


@pytest.mark.slow
def test_a_script_without_a_main_guard_gets_the_same_digits_from_worker_processes(tmp_path):
    script = tmp_path / "study.py"
    script.write_text(
        "import multiprocessing, os, loky\n"
        "from secrelay_core import Scenario\n"
        "from secrelay_core.studies import batches\n"
        "from secrelay_core.studies.sweep import sweep\n"
        "loky.cpu_count, batches.WORTH_PROCESSES = lambda: 2, 1e-9\n"
        f"frame = sweep(Scenario.from_dict({SMALL.to_dict()}), {VARY}, draws=10)\n"
        "print(len(multiprocessing.active_children()), frame['mean'].tolist())\n"
    )
    environment = {**os.environ, "PYTHONPATH": str(Path(batches.__file__).parents[2])}
    expected = sweep(SMALL, VARY, draws=10)["mean"].tolist()
    done = subprocess.run(
        [sys.executable, script], env=environment, capture_output=True, text=True, check=True
    )
    assert (done.stdout, done.stderr) == (f"2 {expected}\n", "")


@pytest.mark.parametrize(
    ("arguments", "field"),
    [
        ({"scenario": {}}, "scenario"),
        ({"vary": ["eve.distance"]}, "vary"),
        ({"executor": "tcp://127.0.0.1:1"}, "executor"),
        ({"time_limit": 0}, "time_limit"),
    ],
)
def test_wrong_arguments_are_named(arguments, field):
    with pytest.raises(InputError) as refusal:
        sweep(**{"scenario": SMALL, "vary": VARY, **arguments})
    assert refusal.value.field == field
