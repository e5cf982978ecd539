import numpy as np
import pytest

from secrelay_core import InputError
from secrelay_core.link.constellations import CONSTELLATIONS, constellation_name

ORDERS = {"bpsk": 2, "qpsk": 4, "8psk": 8, "16qam": 16, "64qam": 64, "256qam": 256}


@pytest.mark.parametrize(("name", "order"), ORDERS.items())
def test_points_are_distinct_and_centred_with_unit_energy(name, order):
    points = CONSTELLATIONS[name].points
    assert np.unique(points.round(9)).size == points.size == order
    assert abs(points.mean()) < 1e-12
    assert np.mean(np.abs(points) ** 2) == pytest.approx(1, abs=1e-12)


def test_16qam_has_the_textbook_levels():
    levels = np.unique(CONSTELLATIONS["16qam"].points.real)
    assert levels * np.sqrt(10) == pytest.approx([-3, -1, 1, 3])


@pytest.mark.parametrize("name", CONSTELLATIONS)
def test_a_label_reads_back_as_its_name(name):
    assert constellation_name(CONSTELLATIONS[name].label) == name


@pytest.mark.parametrize(("written", "name"), [("qam16", "16qam"), (" 4-QAM", "qpsk"), ("PSK_8", "8psk")])
def test_names_are_read_as_people_type_them(written, name):
    assert constellation_name(written) == name


@pytest.mark.parametrize("written", ["32qam", "", None, 16])
def test_an_unknown_name_lists_the_known_ones(written):
    with pytest.raises(InputError, match="Allowed: gaussian, bpsk"):
        constellation_name(written)
