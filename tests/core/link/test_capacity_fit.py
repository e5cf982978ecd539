import numpy as np
import pytest

from secrelay_core.link.capacity_fit import capacity_fit
from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.link.information import information

pytestmark = pytest.mark.parametrize("name", CONSTELLATIONS)


def test_the_fit_is_within_a_tenth_of_a_bit_even_outside_its_range(name):
    snr = np.concatenate([[0], np.geomspace(1e-6, 1e6, 2000), [1e50]])
    fitted = capacity_fit(name)(snr)
    assert fitted == pytest.approx(information(name, snr), abs=0.1)
    assert np.all((fitted >= 0) & (fitted <= CONSTELLATIONS[name].bits))


def test_the_parameters_are_those_of_the_papers_formula(name):
    fit = capacity_fit(name)
    b1, b2, b3, b4, b5 = fit.beta
    assert fit(2.0) == pytest.approx(b1 + b2 * np.log2(1 + 2 * b3) - b4 * np.log2(1 + 2 * b5))


def test_the_reported_error_is_what_random_snrs_in_the_range_show(name):
    fit = capacity_fit(name)
    low, high = fit.range_db
    snr = 10 ** (np.append(np.random.default_rng(1).uniform(low, high, 20_000), high + 1e-6) / 10)
    miss = np.abs(fit(snr) - information(name, snr))
    assert fit.error == pytest.approx((np.sqrt(np.mean(miss**2)), miss.max()), rel=0.05, abs=1e-12)
