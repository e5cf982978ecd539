import numpy as np
import pytest
from numpy.polynomial import polynomial

from secrelay_core.link.coding import Coding
from secrelay_core.link.log_fit import log_sum
from secrelay_core.link.quartic import best_power, quartics, real_roots
from secrelay_core.link.rate_fit import rate_fit

CODINGS = [
    Coding(),
    Coding("gaussian", None),
    Coding("gaussian", 128, 1e-3, 0.5),
    Coding("qpsk", 64, 0.01, 0.3),
]


@pytest.mark.parametrize(
    ("roots", "inside"),
    [
        ([1, 2, 3, 4], [1, 2, 3, 4]),
        ([-1, 1e-9, 5, 1e30], [1e-9, 5, 1e30]),
        ([2, 2.001, -3, 1e60], [2, 2.001]),
        ([1 + 1j, 1 - 1j, 7], [7]),
        ([3], [3]),
        ([-1, -2], []),
        ([], []),
    ],
)
def test_real_roots_are_found_at_any_degree_and_scale(roots, inside):
    coefficients, found = np.zeros(5), np.zeros(5)
    coefficients[: len(roots) + 1] = polynomial.polyfromroots(roots).real
    assert found[: real_roots(coefficients, 1e50, found)] == pytest.approx(inside, rel=1e-9, abs=0)


def test_the_outer_coefficients_are_the_papers_a_and_e():
    fit, gain, eve_gain, price = rate_fit(Coding()), 5.0, 0.7, 0.3
    _, a2, a3, a4, a5, a6, a7, a8, a9 = fit.alpha
    table = quartics(fit, np.array([gain]), np.array([eve_gain]), 1.0)
    in_power = np.log(2) * (price * table.denominator[0] - gain * table.numerator[0]) * gain ** np.arange(5)
    assert in_power[4] == pytest.approx(price * np.log(2) * a3 * a5 * a7 * a9 * (gain * eve_gain) ** 2)
    constant = price * np.log(2) + (a4 * a5 - a2 * a3) * gain + (a6 * a7 - a8 * a9) * eve_gain
    assert in_power[0] == pytest.approx(constant)


@pytest.mark.parametrize("coding", CODINGS, ids=str)
@pytest.mark.parametrize("price", [0.0, 0.01, 0.5, 20.0])
def test_no_power_on_a_fine_grid_beats_the_chosen_root(coding, price):
    fit, random = rate_fit(coding), np.random.default_rng(3)
    gain = 10 ** random.uniform(-1, 3, 30)
    eve_gain = gain * np.append(0, 10 ** random.uniform(-3, 0, 29))
    table = quartics(fit, gain, eve_gain, 50.0)
    for channel, gains in enumerate(np.transpose([gain, gain, eve_gain, eve_gain])):
        power, rate = best_power(table, channel, price, np.zeros((2, 5)))
        grid = np.geomspace(1e-9, 1, 2000) * min(50, fit.clip_snr / gains[0])
        assert 0 <= power <= grid[-1]
        assert rate == pytest.approx(log_sum(fit.alpha, gains * power))
        assert (
            rate - price * power >= (log_sum(fit.alpha, gains[:, None] * grid) - price * grid).max() - 1e-12
        )
