import math
from dataclasses import replace

import numpy as np
import pytest

from secrelay_core.allocation.hop import Hop, allocate_hop
from secrelay_core.allocation.price_table import price_grid, tabulate
from secrelay_core.allocation.problem import build_problem
from secrelay_core.allocation.response import EXACT
from secrelay_core.link.coding import Coding
from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.link.penalties import PENALTIES
from secrelay_core.model.channel_gains import ChannelGains

every_curve = pytest.mark.parametrize(
    ("name", "penalty"), [(name, penalty) for name in CONSTELLATIONS for penalty in PENALTIES]
)


def one_link(coding, gain, eve_gain, budget):
    gains = (np.tile(row, (2, 1, 1)) for row in np.broadcast_arrays(gain, eve_gain))
    return build_problem(ChannelGains(*gains), coding, (budget, budget))


def allocate(problem, target=math.inf):
    channels = np.arange(problem.gain.shape[2])
    return allocate_hop(Hop(problem.model, problem.segments[0, 0], channels, problem.budget[0], target))[:2]


def rates_at(coding, problem, power):
    return coding.secrecy_rate(problem.gain[0, 0, :, None] * power, problem.eve_gain[0, 0, :, None] * power)


def random_links(name, penalty, count):
    random = np.random.default_rng(list(f"{name} {penalty}".encode()))
    for _ in range(count):
        length = [None, 1, 16, 128, 4096, 10**6][random.integers(6)]
        error_rate, equivocation = random.choice([1e-9, 1e-3, 0.3]), random.choice([1, 1, 0.9, 0.5, 0.05])
        coding = Coding(name, length, error_rate, equivocation, penalty)
        if penalty == "leakage":
            coding = replace(
                coding, error_rate=random.choice([error_rate, 0.5]), leakage=random.choice([1e-9, 1e-3, 0.3])
            )
        gain = random.choice([0, 20]) + random.exponential(size=random.integers(1, 11))
        eve_gain = gain * random.choice([0, 1e-3, 0.05, 0.3, 0.7, 0.95, 1.5], gain.size)
        yield coding, one_link(coding, gain, eve_gain, 10 ** random.uniform(-2, 3))


def best_on_a_grid(rates):
    """The best total rate for each budget on the grid, by dynamic programming over the channels."""
    left = np.subtract.outer(*2 * [np.arange(rates.shape[1])])
    best = np.zeros(rates.shape[1])
    for rate in rates:
        best = np.where(left >= 0, best[left] + rate, 0.0).max(axis=1)
    return best


@every_curve
def test_no_power_that_carries_a_secret_beats_the_response_to_a_price(name, penalty):
    """The proven bounds rest on this."""
    for coding, problem in random_links(name, penalty, 30):
        price, power, rate = (row[0, 0] for row in tabulate(problem, price_grid(problem, 16), EXACT))
        grid = problem.budget[0] * np.geomspace(1e-7, 1, 1000)
        curves = rates_at(coding, problem, grid)[:, None]
        searched = np.where(curves > 1e-12, curves - price[:, None] * grid, -np.inf).max(axis=2)
        assert (rate - price * power >= searched - 1e-9).all(), coding


@every_curve
def test_the_best_rate_and_the_least_power_match_a_search_of_the_grid(name, penalty):
    slack = 1e-8 if penalty == "paper" else 2e-3  # the other penalties' curves are not concave
    for coding, problem in random_links(name, penalty, 20):
        grid = np.linspace(0, problem.budget[0], 200)
        searched = best_on_a_grid(rates_at(coding, problem, grid))
        power, rate = allocate(problem)
        assert power.sum() <= grid[-1] * (1 + 1e-12)
        assert rate == pytest.approx(rates_at(coding, problem, power[:, None]).sum(), abs=1e-8)
        assert rate >= searched[-1] * (1 - slack) - 1e-12, coding
        if (target := 0.6 * searched[-1]) > 1e-9:
            power, rate = allocate(problem, target)
            assert rate == pytest.approx(target, rel=1e-9)
            assert power.sum() <= grid[searched.searchsorted(target)] * (1 + slack), coding


@pytest.mark.parametrize(("budget", "expected"), [(1, 1.974971), (10, 4.680871)])
def test_secrecy_water_filling_matches_the_secrecy_capacity_package(budget, expected):
    """The values are from K.-L. Besser's ``secrecy-capacity`` 0.1."""
    problem = one_link(Coding("gaussian", None), [4.0, 2.0, 1.0, 0.3], 0.5, budget)
    assert allocate(problem)[1] == pytest.approx(expected, abs=1e-6)


def test_power_is_left_unspent_past_the_peak():
    coding = Coding("qpsk")
    problem, grid = one_link(coding, [4.0, 2.0], 1.0, 100.0), np.geomspace(0.01, 100, 20_000)
    power, _ = allocate(problem)
    assert power == pytest.approx(grid[rates_at(coding, problem, grid).argmax(axis=1)], rel=1e-3)
    assert power.sum() < 5


@pytest.mark.parametrize("name", [name for name in CONSTELLATIONS if name != "gaussian"])
@pytest.mark.parametrize("eve_gain", [0.98, 0.998, 1 - 1e-6])
def test_the_peak_is_found_when_eve_is_almost_as_good_as_bob(name, eve_gain):
    coding = Coding(name, None)
    problem = one_link(coding, [1.0], eve_gain, 1e9)
    peak = rates_at(coding, problem, np.geomspace(0.1, 1e4, 5000)).max()
    assert allocate(problem)[1] == pytest.approx(peak, rel=1e-5)


@pytest.mark.parametrize("penalty", PENALTIES)
@pytest.mark.parametrize("budget", [0.3, 1.0, 2.0, 5.0])
def test_equal_channels_are_switched_on_in_the_best_number(budget, penalty):
    coding, counts = Coding("gaussian", 128, penalty=penalty), np.arange(1, 41)
    power, rate = allocate(one_link(coding, np.full(40, 2.0), 0.1, budget))
    shared_equally = counts * coding.secrecy_rate(2 * budget / counts, 0.1 * budget / counts)
    assert rate == pytest.approx(shared_equally.max())
    assert np.count_nonzero(power) == counts[shared_equally.argmax()] < 40
