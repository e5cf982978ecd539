"""How live the Send page is, in a real browser: ``python -m benchmarks.send_page [OTHER_CHECKOUT]``.

Eve is dragged in circles near Alice, or her antenna's slider to and fro, at 60 moves a second. An update is
a frame that shows a new picture of hers.
"""

import argparse
import contextlib
import math
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser

from benchmarks.drag import hold
from benchmarks.harness import Server, chromium
from benchmarks.markdown import print_head, print_row
from benchmarks.tab import SLOW_NETWORK, Tab, new_tab
from dashboard.state.address import to_query
from dashboard.state.presets import OPENING
from dashboard.state.state import AppState

_RADIUS = 40  # pixels
_COUNTER = """() => {
    const picture = document.getElementById("eve-picture");
    let last = picture.src;
    window.updates = 0;
    const look = () => {
        if (picture.complete && picture.src !== last) [last, window.updates] = [picture.src, updates + 1];
        requestAnimationFrame(look);
    };
    look();
}"""


def _drag_eve(tab: Tab, seconds: float) -> None:
    def circle(elapsed: float, _: float) -> tuple[float, float]:
        return _RADIUS * (math.cos(math.pi * elapsed) - 1), _RADIUS * math.sin(math.pi * elapsed)

    hold(tab, tab.page.locator('[data-node="eve"]'), seconds, circle)


def _drag_slider(tab: Tab, seconds: float) -> None:
    """It keeps to the slider's first half, past which her picture is perfect and no longer changes."""

    def to_and_fro(elapsed: float, width: float) -> tuple[float, float]:
        return -width * (0.08 + 0.8 * abs(elapsed % 1 - 0.5)), 0

    hold(tab, tab.page.locator("#field-boost-slider"), seconds, to_and_fro)


# The gesture, the address's fragment, and whether the network is slow.
_CASES: dict[str, tuple[Callable[[Tab, float], None], str, bool]] = {
    "Dragging Eve": (_drag_eve, "eve=-0.6,0", False),
    "Dragging her antenna's slider": (_drag_slider, "", False),
    f"Dragging Eve at {SLOW_NETWORK}": (_drag_eve, "eve=-0.6,0", True),
}


def _first_picture(browser: Browser, server: Server, seed: int) -> float:
    """Seconds from opening the page to Eve's picture, for a fading draw that the server has not met."""
    query = to_query(AppState(scenario=OPENING.with_changes({"seed": seed})))
    with new_tab(browser) as tab:
        started = time.monotonic()
        tab.page.goto(f"{server.url}send?{query}", wait_until="commit")
        tab.page.wait_for_selector("#eve-picture[data-errors]")
        seconds = time.monotonic() - started
        tab.page.wait_for_selector("#leak-legend")
    return seconds


def _updates_a_second(browser: Browser, server: Server, case: str, seconds: float) -> float:
    gesture, fragment, slow = _CASES[case]
    with new_tab(browser, slow=slow) as tab:
        tab.open(f"{server.url}send#{fragment}", explore=False)
        tab.page.wait_for_selector("#leak-legend")
        tab.page.wait_for_selector("#eve-picture[data-errors]")
        tab.page.evaluate(_COUNTER)
        gesture(tab, seconds)
        return float(tab.page.evaluate("updates")) / seconds


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", nargs="?", type=Path, metavar="OTHER_CHECKOUT", help="to compare with")
    parser.add_argument("--seconds", type=float, default=5.0, help="of each gesture (default: %(default)s)")
    arguments = parser.parse_args()
    with contextlib.ExitStack() as stack:
        servers = [stack.enter_context(Server())]
        servers += [stack.enter_context(Server(arguments.other))] if arguments.other else []
        browser = stack.enter_context(chromium())
        print_head("", "Case", *["This checkout", "The other"][: len(servers)])
        times = [[_first_picture(browser, server, seed) for server in servers] for seed in range(6)]
        print_row("First picture (s)", *(f"{median:.2f}" for median in np.median(times[1:], axis=0)))
        for case in _CASES:
            rates = (_updates_a_second(browser, server, case, arguments.seconds) for server in servers)
            print_row(f"{case} (updates a second)", *(f"{rate:.1f}" for rate in rates))
        print_row("Server memory (MB)", *(f"{server.megabytes:.0f}" for server in servers))


if __name__ == "__main__":
    main()
