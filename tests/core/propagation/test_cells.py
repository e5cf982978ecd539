import numpy as np

from secrelay_core import Scenario
from secrelay_core.propagation.cells import Cells


def test_cells_are_square_and_cover_the_box():
    cells = Cells.covering((-1, 2), (9, 7), 200)
    assert cells == (-1, 2, 0.5, 20, 10)
    assert cells.holding((-0.9, 6.9)) == (9, 0)


def test_a_point_counts_for_every_cell_that_it_touches_and_for_no_other():
    table = Cells(0, 0, 1, 3, 2).greatest(np.array([(1, 1), (2.5, 0.5), (9, 9)]), np.array([1.0, 2.0, 3.0]))
    assert table.tolist() == [[1, 1, 2], [1, 1, 0]]


def test_a_loud_gap_between_two_walls_is_found_though_no_corner_or_centre_lies_in_it():
    walls = [{"points": [[x, 0], [x, 4]], "material": "glass"} for x in (1.2, 1.4)]
    cells = Cells(0, 0, 1, 4, 4)
    points = cells.samples(Scenario(radio={}, site={"walls": walls}))
    table = cells.greatest(points, 1.0 * ((points[:, 0] > 1.2) & (points[:, 0] < 1.4)))
    assert table[:, 1].all()
    assert not table[:, 2:].any()
