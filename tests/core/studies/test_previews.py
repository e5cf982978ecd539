import pytest

from secrelay_core import InputError, Scenario, solve
from secrelay_core.model.eve_distance import with_eve_distance
from secrelay_core.studies.curves import AXES
from secrelay_core.studies.previews import preview_solver

SCENARIO = Scenario.from_dict({"eve": {"distance": 2.5}, "constellation": "qpsk"})


@pytest.mark.parametrize("axis", AXES)
def test_a_preview_is_a_rate_that_can_be_reached_and_is_exact_where_it_was_matched(axis):
    preview = preview_solver(SCENARIO, axis, "gale-shapley")
    points = [AXES[axis].write(SCENARIO, x) for x in AXES[axis].values[::4]]
    assert all(preview(point) <= solve(point, "optimal").upper_bound + 1e-9 for point in points)
    assert preview(points[-1]) == solve(points[-1], "gale-shapley-lockstep").rate > 0


def test_the_preview_of_uniform_power_shows_that_too_much_does_harm():
    some, much = (SCENARIO.with_changes({"power": power}) for power in (3, 300))
    uniform, optimised = (preview_solver(SCENARIO, "power", name) for name in ("uniform", "gale-shapley"))
    assert uniform(much) < uniform(some) / 2
    assert optimised(much) >= optimised(some) - 1e-9


def test_moving_eve_gives_the_scenario_that_any_other_change_would():
    moved, changed = with_eve_distance(SCENARIO, 4), SCENARIO.with_changes({"eve.distance": 4})
    assert (moved, hash(moved), moved.to_dict()) == (changed, hash(changed), changed.to_dict())
    with pytest.raises(InputError, match=r"eve\.distance"):
        with_eve_distance(SCENARIO, -1)
