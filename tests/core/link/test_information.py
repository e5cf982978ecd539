import csv
import math
from pathlib import Path

import numpy as np
import pytest
from scipy.special import entr, logsumexp

from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.link.information import dispersion, information

DISCRETE = [name for name in CONSTELLATIONS if name != "gaussian"]
SNRS = 10 ** (np.linspace(-30, 60, 68) / 10)


def output_entropy_gain(points, snr):
    """h(Y) − h(N) on a grid over the output plane. It uses no symmetry and nothing of the package's."""
    centres = math.sqrt(snr) * points
    if np.abs(centres[1:] - centres[0]).min() > 12:  # symbol errors are rarer than 1e-15
        return math.log2(points.size)
    step, reach = 0.2, np.abs(centres.real).max() + 6
    axis = np.arange(-reach, reach, step)[:, None]
    density = np.exp(-((axis - centres.real) ** 2)) @ np.exp(-((axis - centres.imag) ** 2)).T
    entropy = entr(density / (math.pi * points.size)).sum() * step**2
    return (entropy - math.log(math.pi * math.e)) / math.log(2)


@pytest.mark.parametrize("name", DISCRETE)
def test_information_is_right_to_1e_5_bits_from_minus_30_to_60_db(name):
    expected = [output_entropy_gain(CONSTELLATIONS[name].points, snr) for snr in SNRS]
    assert information(name, SNRS) == pytest.approx(expected, abs=1e-5)


def test_gaussian_input_has_the_textbook_capacity_and_dispersion():
    assert information("gaussian", [1, 3, 1023]) == pytest.approx([1, 2, 10])
    assert information("gaussian", SNRS) == pytest.approx(np.log2(1 + SNRS), abs=1e-12)
    expected = SNRS * (SNRS + 2) / (SNRS + 1) ** 2 / math.log(2) ** 2
    assert dispersion("gaussian", SNRS) == pytest.approx(expected, abs=1e-7)


def test_square_qam_matches_the_reference_table():
    rows = list(csv.DictReader((Path(__file__).parents[2] / "data/information.csv").read_text().splitlines()))
    assert len(rows) == 56
    for row in rows:
        name, snr = row["constellation"], 10 ** (float(row["snr_db"]) / 10)
        assert information(name, snr) == pytest.approx(float(row["bits"]), abs=1e-5), row
        assert dispersion(name, snr) == pytest.approx(float(row["dispersion"]), abs=1e-5), row


def test_8psk_matches_opticommpy():
    """The values are those of OptiCommPy 0.11's theoryMI with symmetry=False."""
    snr = 10 ** (np.array([0, 5, 10, 15]) / 10)
    assert information("8psk", snr) == pytest.approx([0.98089, 1.86206, 2.67741, 2.99036], abs=1e-5)


@pytest.mark.parametrize("name", ["bpsk", "8psk"])
@pytest.mark.parametrize("snr", [0.03, 0.8, 2.5])
def test_psk_dispersion_matches_gauss_hermite_quadrature(name, snr):
    nodes, weights = np.polynomial.hermite.hermgauss(120)
    noise, weight = (nodes[:, None] + 1j * nodes).ravel(), np.outer(weights, weights).ravel() / math.pi
    centres = math.sqrt(snr) * CONSTELLATIONS[name].points
    likelihoods = np.abs(noise) ** 2 - np.abs(centres[0] + noise - centres[:, None]) ** 2
    density = -logsumexp(likelihoods, axis=0) / math.log(2)
    assert dispersion(name, snr) == pytest.approx(weight @ (density - weight @ density) ** 2, abs=1e-5)


def test_the_noise_variance_is_not_off_by_3_db():
    """A rate-½ binary code needs Eb/N0 = 0.187 dB, which is Es/N0 = −2.823 dB for BPSK."""
    assert information("bpsk", 10**-0.2823) == pytest.approx(0.5, abs=1e-4)
    assert information("qpsk", 2 * SNRS) == pytest.approx(2 * information("bpsk", SNRS), abs=1e-6)


@pytest.mark.parametrize("name", CONSTELLATIONS)
def test_every_input_starts_at_shannons_slope_in_bits(name):
    assert information(name, 0.0) == pytest.approx(0, abs=1e-15)
    assert information(name, 1e-6) / 1e-6 == pytest.approx(1 / math.log(2), rel=1e-4)


@pytest.mark.parametrize("name", DISCRETE)
def test_information_rises_to_log2_m_and_stays_there(name):
    bits = information(name, np.geomspace(1e-8, 1e300, 20_000))
    assert np.diff(bits).min() > -1e-12
    assert bits[-1] == pytest.approx(CONSTELLATIONS[name].bits, abs=1e-9)
    assert bits.max() <= CONSTELLATIONS[name].bits
    assert 0 <= dispersion(name, 1e300) < 1e-8
