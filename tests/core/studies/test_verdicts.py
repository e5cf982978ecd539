"""Each verdict follows the curves: the gallery's own, and made-up ones that say the opposite."""

import functools
import math

import numpy as np
import pandas as pd
import pytest

from secrelay_core.link.coding import Coding
from secrelay_core.studies.fit_plots import fit_table, rate_family
from secrelay_core.studies.gallery import GALLERY
from secrelay_core.studies.stepping import Progress
from secrelay_core.studies.study import plan_study
from secrelay_core.studies.tally import Tally
from secrelay_core.studies.verdicts import fit_verdicts, sweep_verdicts

YES, PART, NO, TOO_FEW = "Holds", "In part", "Does not hold", "Too few draws to tell"


@functools.cache
def planned(name, local_search=False):
    plot = GALLERY[name]
    return plan_study(plot.scenario("real"), plot.vary, plot.methods(local_search), 20)


def judged(name, curve, draws=20, noise=0.0, local_search=False, seed=0):
    """The verdicts if a row's rates are ``curve(row)``, times the draw's shared fading, with some noise."""
    study, random = planned(name, local_search), np.random.default_rng(seed)
    rows = [
        dict(zip(study.fields, point.values, strict=True), method=method)
        for point in study.points
        for method in study.methods
    ]
    means, tally = np.array([curve(row) for row in rows], dtype=float), Tally.empty(study)
    for _ in range(draws):
        tally.add_draw(
            study, list(means * random.uniform(0.9, 1.1) * random.uniform(1 - noise, 1 + noise, len(rows)))
        )
    return sweep_verdicts(name, study, tally)


def outcomes(verdicts):
    return [one.verdict for one in verdicts]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("infinite-length", [YES, YES, YES]),
        ("finite-length", [YES, YES, YES]),
        ("lengths-gaussian", [PART]),
        ("lengths-16qam", [NO, YES]),
        ("relay-position", [YES, YES, NO]),
        ("baselines-ideal", [PART, YES]),
        ("baselines-practical", [YES, YES, "Not tested"]),
    ],
)
def test_the_gallerys_own_curves(name, expected):
    progress = Progress.resume(planned(name), None)
    progress.step(600, time_limit=1)
    assert outcomes(sweep_verdicts(name, progress.study, progress.tally)) == expected


def by_method(*rates):
    return lambda row: rates[
        ["gale-shapley", "water-filling", "uniform", "local-search"].index(row["method"])
    ]


def by_length(*rates):
    return lambda row: rates[[math.inf, 4096, 128].index(row["codeword_length"])]


@pytest.mark.parametrize(
    ("name", "curve", "expected"),
    [
        ("finite-length", lambda row: 1 + (row["constellation"] == "gaussian"), [YES, NO, YES]),
        ("finite-length", lambda row: row["line.relays"] * row["eve.distance"], [NO, YES, NO]),
        ("finite-length", lambda row: 1 + (row["line.relays"] == 4), [NO, PART, YES]),
        ("lengths-gaussian", by_length(1, 0.95, 0.5), [YES]),
        ("lengths-gaussian", by_length(1, 0.85, 0.5), [NO]),
        ("lengths-16qam", by_length(1, 0.99, 0.99), [YES, NO]),
        ("relay-position", lambda row: 9 * row["line.spacing"] / (1 + row["line.ratio"]), [NO, NO, YES]),
        ("baselines-ideal", by_method(1, 2, 3), [NO, NO]),
        ("baselines-ideal", by_method(3, 1, 2), [YES, PART]),
    ],
)
def test_other_curves_get_other_verdicts(name, curve, expected):
    assert outcomes(judged(name, curve)) == expected


@pytest.mark.parametrize(("best", "expected", "share"), [(3, YES, "100.0 %"), (4, NO, "75.0 %")])
def test_the_highest_rate_is_judged_against_local_search(best, expected, share):
    last = judged("baselines-practical", by_method(3, 2, 1, best), local_search=True)[-1]
    assert (last.verdict, last.found) == (expected, f"It carries {share} as much as local search.")


def test_a_lead_within_the_noise_needs_more_draws():
    curve = by_length(1, 0.93, 0.5)
    assert outcomes(judged("lengths-gaussian", curve, draws=10, noise=0.1)) == [TOO_FEW]
    assert outcomes(judged("lengths-gaussian", curve, draws=400, noise=0.1)) == [YES]


def test_chance_alone_seldom_decides_a_statement_on_the_very_border():
    seen = [judged("lengths-gaussian", by_length(1, 0.9, 0.5), 10, 0.1, seed=seed) for seed in range(40)]
    assert sum(outcomes(verdicts) != [TOO_FEW] for verdicts in seen) <= 4


@pytest.mark.parametrize(
    ("curve", "draws"), [(by_method(3, 2, 1), 0), (by_method(3, 2, 1), 9), (lambda _: 0, 20)]
)
def test_a_few_draws_or_rates_of_zero_decide_nothing(curve, draws):
    assert outcomes(judged("baselines-ideal", curve, draws)) == [TOO_FEW] * 2


@pytest.mark.parametrize("name", ["fit-gaussian", "fit-capacity", "fit-16qam"])
def test_a_fit_is_judged_by_its_curves(name):
    curves = fit_table(GALLERY[name], "real")
    one_bad_point = curves.assign(fitted=curves.fitted + (curves.index == 0))
    tables = (curves, one_bad_point, curves.assign(fitted=curves.fitted + 1))
    assert [fit_verdicts(name, table)[0].verdict for table in tables] == [YES, PART, NO]


@pytest.mark.parametrize(("equivocation", "expected"), [(1, NO), (0.9, YES)])
def test_the_gaussian_fit_runs_high_only_below_full_equivocation(equivocation, expected):
    curves = pd.DataFrame(rate_family(Coding("gaussian", equivocation=equivocation, signalling="real")))
    assert fit_verdicts("fit-gaussian", curves)[1].verdict == expected
