import itertools

import numpy as np
import pytest

from secrelay_core.link.capacity_fit import capacity_fit
from secrelay_core.link.coding import Coding
from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.link.rate_fit import rate_fit

SNRS = np.concatenate([[0], np.geomspace(1e-12, 1e54, 133)])


@pytest.mark.parametrize("length", [None, 128, 4096])
@pytest.mark.parametrize("signalling", ["complex", "real"])
def test_the_fit_is_exact_for_gaussian_input(length, signalling):
    coding = Coding("gaussian", length, signalling=signalling)
    exact = coding.secrecy_rate(SNRS[:, None], SNRS)
    assert rate_fit(coding)(SNRS[:, None], SNRS) == pytest.approx(exact, abs=1e-12)


@pytest.mark.parametrize("name", CONSTELLATIONS)
@pytest.mark.parametrize("penalty", ["paper", "dispersion"])
def test_the_fit_is_within_about_a_twentieth_of_a_bit(name, penalty):
    assert rate_fit(Coding(name, 4096, penalty=penalty)).error.rms < 0.06


def test_infinite_length_takes_its_parameters_from_the_capacity_fit():
    assert rate_fit(Coding("16qam", None)).alpha == (0, *capacity_fit("16qam").beta[1:] * 2)


def test_the_fit_follows_the_equivocation():
    leaky, strict = (rate_fit(Coding("16qam", 4096, equivocation=theta)) for theta in (0.8, 1))
    exact = leaky.coding.secrecy_rate(20, 4)
    assert abs(leaky(20, 4) - exact) < 0.1 < abs(strict(20, 4) - exact)


def test_the_parameters_are_those_of_the_papers_formula():
    fit, bob, eve = rate_fit(Coding()), 9.0, 2.0
    a1, a2, a3, a4, a5, a6, a7, a8, a9 = fit.alpha
    gained = a1 + a2 * np.log2(1 + a3 * bob) - a4 * np.log2(1 + a5 * bob)
    assert fit(bob, eve) == pytest.approx(gained - (a6 * np.log2(1 + a7 * eve) - a8 * np.log2(1 + a9 * eve)))


def test_the_reported_error_is_what_random_points_in_the_range_show():
    fit, random = rate_fit(Coding()), np.random.default_rng(2)
    eve = 10 ** (random.uniform(*fit.range_db, 50_000) / 10)
    bob = eve * 10 ** (random.integers(2, 21, eve.size) / 10)
    miss = np.abs(fit(bob, eve) - fit.coding.secrecy_rate(bob, eve))
    assert fit.error == pytest.approx((np.sqrt(np.mean(miss**2)), miss.max()), rel=0.1)


def test_fitting_again_gives_the_same_parameters():
    coding = Coding("8psk", 300, 0.01, 0.9, "dispersion")
    assert rate_fit.__wrapped__(coding) == rate_fit(coding)


@pytest.mark.slow
@pytest.mark.parametrize("name", CONSTELLATIONS)
@pytest.mark.parametrize("penalty", ["paper", "dispersion"])
def test_the_fit_stays_close_far_outside_its_range(name, penalty):
    coding = Coding(name, 1024, penalty=penalty)
    exact = coding.secrecy_rate(SNRS[:, None], SNRS)
    assert rate_fit(coding)(SNRS[:, None], SNRS) == pytest.approx(exact, abs=0.25, rel=0.01)


@pytest.mark.parametrize("name", ["gaussian", "bpsk", "256qam"])
def test_extreme_codings_give_rates_between_zero_and_capacity(name):
    extremes = itertools.product([1, 10**9], [1e-30, 0.5], [0.001, 1], ["paper", "dispersion"])
    most = np.minimum(np.log1p(SNRS) / np.log(2), CONSTELLATIONS[name].bits)[:, None] * (1 + 1e-12)
    for extreme in extremes:
        rate = rate_fit(Coding(name, *extreme))(SNRS[:, None], SNRS)
        assert np.all((rate >= 0) & (rate <= most)), extreme
        assert not np.triu(rate).any(), f"a secret although Eve hears no worse: {extreme}"
