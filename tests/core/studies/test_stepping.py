import json

import pytest

from secrelay_core import InputError, Scenario
from secrelay_core.studies.stepping import Progress
from secrelay_core.studies.study import plan_study
from secrelay_core.studies.sweep import sweep
from secrelay_core.studies.tally import table

SMALL = Scenario.from_dict({"line": {"relays": 2}, "channels": 4})
VARY, METHODS = {"eve.distance": [2, 10]}, ["gale-shapley", "uniform"]
STUDY = plan_study(SMALL, VARY, METHODS, 5)


def after_single_solves(count):
    data = None
    for _ in range(count):
        progress = Progress.resume(STUDY, data)
        progress.step(0, time_limit=1)
        data = json.loads(json.dumps(progress.to_dict()))
    return progress


def test_steps_of_any_length_give_the_sweeps_digits():
    at_once = Progress.resume(STUDY, None)
    at_once.step(600, time_limit=1)
    for progress in (at_once, after_single_solves(20), after_single_solves(21)):
        assert progress.finished
        assert table(STUDY, progress.tally) == sweep(SMALL, VARY, METHODS, 5).to_dict("records")


@pytest.mark.parametrize("seconds", [0, 0.002, 600])
def test_threads_give_the_sweeps_digits_wherever_their_steps_end(seconds):
    study = plan_study(SMALL, VARY, METHODS, 40)
    progress = Progress.resume(study, None)
    for _ in range(40 * study.row_count):
        progress.step(seconds, time_limit=1, threads=3)
    assert table(study, progress.tally) == sweep(SMALL, VARY, METHODS, 40).to_dict("records")


def test_a_study_stopped_in_mid_draw_has_the_same_draws_in_every_row():
    progress = after_single_solves(11)
    assert progress.share_done == pytest.approx(11 / 20)
    assert table(STUDY, progress.tally) == sweep(SMALL, VARY, METHODS, 2).to_dict("records")


def test_the_first_draw_shows_as_far_as_it_has_come_but_is_not_yet_counted():
    progress, whole = after_single_solves(3), sweep(SMALL, VARY, METHODS, 1)
    assert [row["mean"] for row in progress.rows()] == whole["mean"].tolist()[:3]
    assert table(STUDY, progress.tally) == []


@pytest.mark.parametrize(
    "damage",
    [
        {"draws": 6},
        {"draws": -1},
        {"sums": ["1"] * 3},
        {"sums": ["9" * 5000] * 4},
        {"sums": [1] * 4},
        {"squares": ["0"] * 4},
        {"under_way": [1.0] * 4},
        {"under_way": [float("nan")]},
        {"under_way": [10**400]},
        {"under_way": None},
    ],
)
def test_damaged_progress_is_refused(damage):
    with pytest.raises(InputError, match="Run the study again"):
        Progress.resume(STUDY, {**after_single_solves(9).to_dict(), **damage})
