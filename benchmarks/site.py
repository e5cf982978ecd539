"""The site model: its accuracy, the time of a map and of a move, and how time grows with the walls.

Run ``python -m benchmarks.site``. Times are median processor times, with no cached trace.
"""

import functools
import itertools
import statistics
from collections.abc import Callable

import numpy as np

from benchmarks.costs import timed
from benchmarks.markdown import print_head, print_row
from benchmarks.site_reference import BUILDINGS, errors_db
from dashboard.state.presets import PRESETS, SITES
from secrelay_core import Scenario, path_gain, solve
from secrelay_core.propagation.medium import medium_of
from secrelay_core.support.arrays import Floats

_MAP_POINTS = (80, 60)
_STEPS = itertools.count(1)


def _milliseconds(work: Callable[[float], object]) -> float:
    """The time of some work, which is given a new small shift each time so that no cache has its answer."""
    work(0.0)
    return 1e3 * statistics.median(timed(lambda: work(1e-3 * next(_STEPS)))[1] for _ in range(7))


def _map_milliseconds(scenario: Scenario) -> float:
    """The time to trace Alice and find her gains over the whole site, and 10 m around it."""
    corners = np.concatenate([wall.points for wall in scenario.site.walls] if scenario.site else [])
    axes = map(np.linspace, corners.min(axis=0) - 10, corners.max(axis=0) + 10, _MAP_POINTS)
    grid: Floats = np.stack(np.meshgrid(*axes), axis=-1)
    return _milliseconds(lambda shift: path_gain(scenario, np.add(scenario.layout.alice, shift), grid))


def _accuracy() -> None:
    print_head(
        "Against a ray tracer in three dimensions",
        "Building",
        "Places",
        "Median error",
        "Over 6 dB too weak",
        "Over 6 dB too strong",
    )
    for name in BUILDINGS:
        errors = errors_db(name)
        shares = (f"{100 * wrong.mean():.1f} %" for wrong in (errors < -6, errors > 6))
        print_row(name, f"{len(errors):,}", f"{np.median(abs(errors)):.2f} dB", *shares)


def _times(scenario: Scenario) -> list[float]:
    (relay, *others), jammer = scenario.layout.relays, scenario.jammers[0].position
    return [
        _map_milliseconds(scenario),
        _milliseconds(lambda shift: solve(scenario.with_changes({"seed": round(1e3 * shift)}))),
        _milliseconds(
            lambda shift: solve(scenario.with_changes({"nodes.relays": [np.add(relay, shift), *others]}))
        ),
        _milliseconds(
            lambda shift: solve(scenario.with_changes({"jammers.1.position": np.add(jammer, shift)}))
        ),
    ]


def _rooms(count: int) -> Scenario:
    """A block of rooms, 5 m by 4 m, with about so many wall segments. Each room has a door."""
    side, walls = round((count / 3) ** 0.5), []
    for x, y in itertools.product(range(0, 5 * side, 5), range(0, 4 * side, 4)):
        walls += [
            {"points": [(x, y), (x, y + 4)], "material": "brick" if x % 3 else "concrete"},
            {"points": [(x, y), (x + 4, y)], "material": "plasterboard"},
            {"points": [(x + 4, y), (x + 5, y)], "material": "wood"},
        ]
    alice = (5 * (side // 2) + 1.3, 4 * (side // 2) + 1.7)
    return Scenario.from_dict({"radio": {}, "site": {"walls": walls}, "nodes": {"alice": alice}})


def main() -> None:
    """Print the tables."""
    _accuracy()
    title = "Milliseconds for one sender's map of {} × {} points, and for a solve".format(*_MAP_POINTS)
    print_head(title, "Site", "Map", "Solve", "Solve, a relay moved", "Solve, a jammer moved")
    for name in SITES:
        print_row(PRESETS[name][0], *(f"{time:.0f}" for time in _times(PRESETS[name][1])))
    print_head("A block of rooms", "Wall segments", "Preparing the walls", "Map", "Map, over the first row's")
    first = None
    for scenario in map(_rooms, (20, 60, 200, 600, 1900)):
        prepared = timed(functools.partial(medium_of, scenario))[1]
        time = _map_milliseconds(scenario)
        first = first or time
        count = len(scenario.site.walls) if scenario.site else 0
        print_row(f"{count:,}", f"{1e3 * prepared:.0f} ms", f"{time:.0f} ms", f"{time / first:.1f}")


if __name__ == "__main__":
    main()
