"""How live the Site page is beside Explore, in a real browser: ``python -m benchmarks.site_page``.

A relay is dragged as in ``drag``, on Explore's opening scenario and on the office site, in turns. A release
on the site is timed to the paint of its new shading.
"""

import argparse
import statistics
import time
from functools import partial

from benchmarks.drag import Case, delays_of, drag_node, hold, wait_for
from benchmarks.harness import Server, chromium
from benchmarks.markdown import print_head, print_row
from benchmarks.tab import Tab
from dashboard.state.presets import OPENING, PRESETS, SITES
from secrelay_core import Scenario

_WALLS = 60
_BUSIEST = "relay-2"  # an idle relay would change neither the rate nor the shading


def _office() -> Scenario:
    """The office site, with screens between its desks to make up the number of walls."""
    office = PRESETS[SITES[0]][1]
    assert office.site is not None
    missing = _WALLS - sum(len(wall.points) - 1 for wall in office.site.walls)
    screens = [{"points": [(2 + 2 * n, 12), (2 + 2 * n, 14)], "material": "wood"} for n in range(missing)]
    return office.with_changes({"site.walls": [*office.site.walls, *screens]})


def _release(tab: Tab, seconds: float) -> None:
    """Each release is at a new place, so that the server has not seen it."""
    deadline, relay = time.perf_counter() + seconds, tab.page.locator(f'[data-node="{_BUSIEST}"]')
    while time.perf_counter() < deadline:
        wait_for(tab, ("shading",), partial(hold, tab, relay, 0.1, lambda *_: (-4, 0)))


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=4.0, help="of each gesture (default: %(default)s)")
    parser.add_argument("--repeats", type=int, default=2, help="of each drag (default: %(default)s)")
    options, office = parser.parse_args(), _office()
    title = f"Site, with {_WALLS} walls and {len(office.eve.areas)} areas"
    drags = [
        Case("Explore", drag_node, OPENING),
        Case(title, partial(drag_node, node=_BUSIEST), office, page="site"),
    ]
    delays: dict[str, list[float]] = {case.title: [] for case in drags}
    with Server() as server, chromium() as browser:
        for case in drags * options.repeats:
            delays[case.title] += delays_of(browser, server, case, options.seconds)["held"]
        release = Case("", _release, office, page="site")
        shadings = delays_of(browser, server, release, 3 * options.seconds)["shading"]
    print_head("", "Case", "Updates a second", "Share of Explore's", "Median delay", "Longest")
    for name, each in delays.items():
        pace, share = len(each) / options.seconds / options.repeats, len(each) / len(delays["Explore"])
        print_row(
            name, f"{pace:.1f}", f"{share:.2f}", f"{statistics.median(each):.0f} ms", f"{max(each):.0f} ms"
        )
    print_row(
        "The shading after a release",
        "",
        "",
        f"{statistics.median(shadings):.0f} ms",
        f"{max(shadings):.0f} ms",
    )


if __name__ == "__main__":
    main()
