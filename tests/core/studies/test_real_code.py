"""The study that puts two models and the real code on the same draws."""

import json

import numpy as np
import pytest

from secrelay_core import sweep
from secrelay_core.studies.real_code import REAL_CODE_PLOT
from secrelay_core.studies.stepping import Progress
from secrelay_core.studies.tally import Tally
from secrelay_core.wiretap.code import design

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("seconds", [0, 60], ids=["row by row", "in one step"])
def test_each_curve_is_its_own_rate_on_the_same_draws(seconds):
    study = REAL_CODE_PLOT.study(3)
    progress = Progress.resume(study, None)
    while not progress.finished:
        progress = Progress.resume(study, json.loads(json.dumps(progress.to_dict())))
        progress.step(seconds, 1.0)
    means = {row["method"]: row["mean"] for row in progress.rows() if row["codeword_length"] == 128}
    scenario = study.points[1].scenario
    paper, leakage = sweep(scenario, {"penalty": ["paper", "leakage"]}, "local-search", 3)["mean"]
    real = np.mean([design(scenario, "local-search", draw=draw).rate for draw in range(3)])
    assert means == pytest.approx({"paper-model": paper, "leakage-model": leakage, "real-code": real})


def verdicts_on(rates, draws=20):
    study, random = REAL_CODE_PLOT.study(draws), np.random.default_rng(0)
    tally = Tally.empty(study)
    for _ in range(draws):
        tally.add_draw(study, (np.ravel(rates) * random.normal(1, 0.001, 21)).tolist())
    return REAL_CODE_PLOT.verdicts(study, tally)


def test_the_verdicts_follow_the_curves():
    ordered, crossed = [[4, 3, 1]] * 6 + [[5, 4, 3]], [[4, 1, 5]] * 3 + [[4, 3, 2]] * 4
    assert [one.verdict for one in verdicts_on(ordered)] == ["Holds"] * 2
    assert verdicts_on(ordered)[1].found == "The real code keeps 25 % at m = 64 and 60 % at m = 4096."
    assert [one.verdict for one in verdicts_on(crossed)] == ["Holds", "In part"]
    assert {one.verdict for one in verdicts_on([[1, 2, 3]] * 7)} == {"Does not hold"}
    assert {one.verdict for one in verdicts_on(ordered, draws=3)} == {"Too few draws to tell"}
