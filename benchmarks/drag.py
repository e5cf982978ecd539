"""How live Explore and Link are, in a real browser: ``python -m benchmarks.drag [--against FOLDER]``.

A relay is dragged in circles, or a slider to and fro, at 60 moves a second. An update is a paint that shows a
new headline and all three graphs, or on Link a new power graph; its delay runs from the pointer event that it
answers. A menu change is timed to the paint of the headline, and of the power and matching graphs. A release
is timed to the paint of the typical range. Checkouts take turns within each case.
"""

import argparse
import itertools
import math
import statistics
import time
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from playwright.sync_api import Browser, Locator

from benchmarks.harness import Server, add_against_option, chromium, ring_of_relays, servers
from benchmarks.markdown import print_head, print_row
from benchmarks.tab import SLOW_NETWORK, Tab, new_tab
from dashboard.state.address import to_query
from dashboard.state.presets import OPENING, PRESETS
from dashboard.state.state import AppState
from secrelay_core import Scenario

_RADIUS = 45  # pixels
_TURN_SECONDS = 2.0
_MOST_WAIT_MS = 20_000
_SLIDER = '//*[@name="{}"]/ancestor::*[.//input[@type="range"]][1]//input[@type="range"]'
# The rows of a case, by the list in which probe.js keeps their delays.
_ROWS = {
    "held": "",
    "headline": ": the headline",
    "graphs": ": the power and matching graphs",
    "band": ": the first band",
    "draws": ": 200 draws",
}


def hold(
    tab: Tab, part: Locator, seconds: float, offset: Callable[[float, float], tuple[float, float]]
) -> None:
    """``offset`` gives the pointer's place from the part's centre, by the time and the part's width."""
    box, mouse = part.bounding_box(), tab.page.mouse
    assert box is not None
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    mouse.move(x, y)
    mouse.down()
    started = time.perf_counter()
    while (elapsed := time.perf_counter() - started) < seconds:
        right, down = offset(elapsed, box["width"])
        mouse.move(x + right, y + down)
        time.sleep(max(0.0, started + elapsed + 1 / 60 - time.perf_counter()))
    mouse.up()


def drag_node(tab: Tab, seconds: float, node: str = "relay-1") -> None:
    """Drag a node in circles."""

    def circle(elapsed: float, _: float) -> tuple[float, float]:
        angle = 2 * math.pi * elapsed / _TURN_SECONDS
        return _RADIUS * math.sin(angle), _RADIUS * (1 - math.cos(angle))

    hold(tab, tab.page.locator(f'[data-node="{node}"]'), seconds, circle)


def _drag_slider(tab: Tab, seconds: float, name: str = "eve.distance") -> None:
    """It crosses most of the slider twice a second, so that nearly every move reaches another stop."""

    def to_and_fro(elapsed: float, width: float) -> tuple[float, float]:
        return width * (1.4 * abs(elapsed % 1 - 0.5) - 0.3), 0

    hold(tab, tab.page.locator(_SLIDER.format(name)).first, seconds, to_and_fro)


def wait_for(tab: Tab, rows: tuple[str, ...], act: Callable[[], object]) -> None:
    """Act, and wait until probe.js has one more delay in each of some rows."""
    before = tab.delays()
    act()
    more = " && ".join(f"delays.{row}.length > {len(before[row])}" for row in rows)
    tab.page.wait_for_function(more, timeout=_MOST_WAIT_MS, polling=100)
    tab.wait_until_quiet()


def _change_menu(tab: Tab, seconds: float) -> None:
    """It goes between QPSK and 16-QAM, since two large constellations can give the same picture."""
    menu, deadline = tab.page.locator('[name="constellation"]').first, time.perf_counter() + seconds
    while time.perf_counter() < deadline:
        other = "16qam" if menu.input_value() == "qpsk" else "qpsk"
        wait_for(tab, ("headline", "graphs"), partial(menu.select_option, other))


def _release_node(tab: Tab, seconds: float) -> None:
    deadline = time.perf_counter() + seconds
    while time.perf_counter() < deadline:
        wait_for(tab, ("band", "draws"), partial(drag_node, tab, _TURN_SECONDS / 4))


class Case(NamedTuple):
    """``gesture`` acts on a tab for some seconds. Only this checkout runs a case that is ``new``."""

    title: str
    gesture: Callable[[Tab, float], None]
    scenario: Scenario = ring_of_relays(4)
    method: str = "gale-shapley"
    slow: bool = False
    page: str = ""
    rows: tuple[str, ...] = ("held",)
    new: bool = False


def _link_case(words: str, name: str) -> Case:
    return Case(
        f"Dragging Link's slider for {words}", partial(_drag_slider, name=name), page="link", new=True
    )


CASES = {
    "node-4": Case("Dragging a node, N = 4", drag_node),
    "node-8": Case("Dragging a node, N = 8", drag_node, ring_of_relays(8)),
    "search-4": Case("The same with `local-search`, N = 4", drag_node, method="local-search"),
    "search-8": Case("The same with `local-search`, N = 8", drag_node, ring_of_relays(8), "local-search"),
    "slow": Case(f"Dragging a node at {SLOW_NETWORK}", drag_node, slow=True),
    **{
        name: Case(f"Dragging a node in “{PRESETS[name][0]}”", drag_node, PRESETS[name][1], new=True)
        for name in ("office", "factory", "sensors")
    },
    "slider": Case("Dragging a slider", _drag_slider),
    "link": _link_case("Bob's gain", "channel.gain_db"),
    "link-length": _link_case("the codeword length", "codeword_length"),
    "menu": Case("Changing a menu", _change_menu, rows=("headline", "graphs")),
    "typical": Case("Releasing a node", _release_node, OPENING, rows=("band", "draws"), new=True),
}


def delays_of(browser: Browser, server: Server, case: Case, seconds: float) -> dict[str, list[float]]:
    """Milliseconds from input to paint, for each update of one gesture, by the case's rows."""
    with new_tab(browser, slow=case.slow) as tab:
        query = to_query(AppState(scenario=case.scenario, method=case.method))
        tab.open(f"{server.url}{case.page}?{query}", explore=not case.page)
        if not case.page and tab.page.locator('[data-node^="relay-"]').count() != case.scenario.relay_count:
            raise SystemExit("A server did not open the scenario that it was given.")
        tab.page.wait_for_function("timings.graphs")
        case.gesture(tab, _TURN_SECONDS)  # warms the browser's compiler
        tab.wait_until_quiet()
        tab.page.evaluate("Object.values(delays).forEach(list => list.length = 0)")
        case.gesture(tab, seconds)
        return tab.delays()


def _cells(row: str, delays: list[float], seconds: float) -> list[str]:
    if not delays:
        return ["0", "", ""]
    slowest = sorted(delays)[math.ceil(0.95 * len(delays)) - 1]
    rate = f"{len(delays) / seconds:.1f}" if row == "held" else ""
    return [rate, f"{statistics.median(delays):.0f} ms", f"{slowest:.0f} ms"]


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=5.0, help="of each gesture (default: %(default)s)")
    parser.add_argument("--repeats", type=int, default=3, help="of each gesture (default: %(default)s)")
    parser.add_argument("--cases", nargs="+", choices=CASES, default=list(CASES), help="default: all")
    add_against_option(parser)
    options = parser.parse_args()
    with servers(options.against) as running, chromium() as browser:
        print_head("", "Case", "Code", "Updates a second", "Median delay", "95th percentile", "Server memory")
        for case in (CASES[name] for name in options.cases):
            names = list(running)[: 1 if case.new else None]
            runs: dict[str, list[dict[str, list[float]]]] = {name: [] for name in names}
            for name in names * options.repeats:
                runs[name].append(delays_of(browser, running[name], case, options.seconds))
            for row, name in itertools.product(case.rows, names):
                delays = [delay for run in runs[name] for delay in run[row]]
                cells = _cells(row, delays, options.seconds * options.repeats)
                print_row(case.title + _ROWS[row], name, *cells, f"{running[name].megabytes:.0f} MB")


if __name__ == "__main__":
    main()
