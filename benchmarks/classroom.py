"""A class on one laptop, over loopback: ``python -m benchmarks.classroom``.

Sixty students are spread over Explore, Story, Send and Lessons. Each drags for 1.5 s, or on Send types new
words every other time, and pauses for 8 to 16 s. A tab in presenter mode drags all the time, and one more
runs studies. Afterwards every reply is compared with a direct solve or simulation.
The exit status is 1 if any request failed or timed out, or any reply was wrong.
"""

import argparse
import itertools
import math
import random
import time
from collections import Counter
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import psutil

from benchmarks.classroom_checks import Reply, is_right
from benchmarks.classroom_client import Browser, Edit
from benchmarks.harness import Server, ring_of_relays
from benchmarks.markdown import print_table
from dashboard.state.address import to_query
from dashboard.state.state import AppState
from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.studies.gallery import GALLERY, SweepPlot

_PAGES = ("Explore", "Story", "Send", "Lessons")
_SCENES = ("1", "2", "3", "4", "6")
_STEPS = ("1-no-key/1", "7-real-code/2", "2-weaker-hop/1", "7-real-code/3")
_DRAG_SECONDS, _PRESENTER_DRAG_SECONDS, _PAUSE_SECONDS = 1.5, 3.0, (8.0, 16.0)


@dataclass
class Person:
    """What one person saw: seconds from each release to its result and its curve, and each drag's updates."""

    page: str
    browser: Browser
    waits: list[float] = field(default_factory=list)
    curve_waits: list[float] = field(default_factory=list)
    updates: list[float] = field(default_factory=list)
    replies: list[Reply] = field(default_factory=list)

    def drag(self, seconds: float, chance: random.Random) -> None:
        """Move Eve if the page has pictures, and otherwise relay 1, round an arc. Then let go."""
        tab = self.browser.tab
        state, nodes = tab["state"]["data"], tab.page_update["map"]["nodes"]
        node = "eve" if tab.props.get("scene", {}).get("data-show", "pictures") == "pictures" else "relay-1"
        node = node if "eve-card" in tab.props else "relay-1"
        (x, y), angle = nodes[node]["at"], chance.uniform(0, math.tau)
        radius = 0.04 * math.dist(nodes["alice"]["at"], nodes["bob"]["at"])

        def edit_at(now: float) -> Edit:
            across, up = (radius * (part(angle + 2 * now) - part(angle)) for part in (math.cos, math.sin))
            return f"node.{node}", [round(x + across, 3), round(y + up, 3)]

        shown = self.browser.drag(edit_at, seconds)
        self.updates.append(len(shown) / seconds)
        self.replies += [Reply(state, edit, reply.get("props"), reply.get("map")) for edit, reply in shown]
        self.release(edit_at(seconds))

    def release(self, edit: Edit) -> None:
        """Make a settled edit, and wait for its result."""
        tab = self.browser.tab
        state, started = tab["state"]["data"], time.monotonic()
        tab.set("curve-progress", data=None)
        self.browser.release(edit)
        self.waits.append(time.monotonic() - started)
        props = {name: dict(each) for name, each in list(tab.props.items())}
        self.replies.append(Reply(state, edit, props, tab.page_update["map"], settled=True))

    def pause(self, seconds: float) -> None:
        """Look at the result. A rate curve that does not come in this time counts as taking all of it."""
        started, store = time.monotonic(), self.browser.tab.props.get("curve-progress")
        if store:
            self.browser.wait_until(lambda: store["data"] and store["data"]["carry"].get("drawn"), seconds)
            self.curve_waits.append(self.waits[-1] + time.monotonic() - started)
        time.sleep(max(started + seconds - time.monotonic(), 0))


def _address(page: str, number: int) -> tuple[str, str, str]:
    """Students on Explore have scenarios of their own. The others start from what the page gives them."""
    if page == "Explore":
        constellation = list(CONSTELLATIONS)[number % len(CONSTELLATIONS)]
        own = ring_of_relays(2 + number % 5).with_changes({"seed": number, "constellation": constellation})
        return "/", to_query(AppState(scenario=own)) or "", ""
    fragments = {"Story": _SCENES, "Lessons": _STEPS}.get(page, ("",))
    return f"/{page.lower()}", "", fragments[number % len(fragments)]


def _study(browser: Browser, end: float) -> None:
    for plot in itertools.cycle(name for name, plot in GALLERY.items() if isinstance(plot, SweepPlot)):
        if time.monotonic() > end:
            return
        browser.open("/studies", fragment=f"plot={plot}")
        browser.wait_until(lambda: not browser.running, end - time.monotonic())


def _present(presenter: Person, end: float) -> None:
    chance = random.Random(0)
    while time.monotonic() < end:
        presenter.drag(_PRESENTER_DRAG_SECONDS, chance)


def _take_part(student: Person, number: int, end: float) -> None:
    chance = random.Random(number)
    time.sleep(chance.uniform(0, sum(_PAUSE_SECONDS) / 2 + _DRAG_SECONDS))
    while time.monotonic() < end:
        if student.page == "Send" and (number // len(_PAGES) + len(student.waits)) % 2:
            student.release(("words", f"Secret {len(student.waits)} of student {number}"))
        else:
            student.drag(_DRAG_SECONDS, chance)
        if time.monotonic() + (pause := chance.uniform(*_PAUSE_SECONDS)) > end:
            return
        student.pause(pause)


def _wait_figures(each_persons: Iterable[list[float]]) -> str:
    waits = [wait for own in each_persons for wait in own]
    return "{:.2f} s, {:.2f} s, of {}".format(*np.percentile(waits, (50, 95)), len(waits))


def run_class(server: Server, size: int, seconds: float) -> tuple[dict[str, Any], int]:
    """One column of the table, and the number of faults. The clock starts when all have opened their page."""
    students = [Person(_PAGES[number % len(_PAGES)], Browser(server.port)) for number in range(size)]
    presenter, studies = Person("Explore", Browser(server.port)), Browser(server.port)
    for number, student in enumerate(students):
        student.browser.open(*_address(student.page, number // len(_PAGES)))
    presenter.browser.open("/", "presenter=1")
    process, end = psutil.Process(server.process.pid), time.monotonic() + seconds
    process.cpu_percent()
    with ThreadPoolExecutor(size + 2) as room:
        tasks = [room.submit(_study, studies, end), room.submit(_present, presenter, end)]
        tasks += [room.submit(_take_part, each, number, end) for number, each in enumerate(students)]
    busy, everyone = process.cpu_percent(), [presenter, *students]
    browsers = [studies, *(person.browser for person in everyone)]
    for browser in browsers:
        browser.close()
    for task in tasks:
        task.result()
    counts = sum((browser.counts for browser in browsers), Counter[str]())
    replies = [reply for person in everyone for reply in person.replies]
    wrong = sum(not is_right(reply) for reply in replies)
    column = {
        "From a release to its result: median, 95th percentile": _wait_figures(s.waits for s in students),
        **{f"On {page}": _wait_figures(s.waits for s in students if s.page == page) for page in _PAGES},
        "From a release to the exact rate curve": _wait_figures(s.curve_waits for s in students),
        "The presenter's updates a second": f"{np.mean(presenter.updates):.1f}",
        "In the presenter's worst drag": f"{min(presenter.updates):.1f}",
        "In the students' median drag": f"{np.median([n for each in students for n in each.updates]):.1f}",
        "Requests of the studies": studies.counts["requests"],
        "Timeouts and errors": f"{counts['timeouts'] + counts['errors']} of {counts['requests']:,} requests",
        "Wrong replies": f"{wrong} of {len(replies):,}",
        "Server's use of one core, and its memory": f"{busy:.0f} %, {server.megabytes:.0f} MB",
    }
    return column, counts["timeouts"] + counts["errors"] + wrong


def main() -> int:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=40.0, help="default: %(default)s")
    parser.add_argument("--clients", type=int, default=60, help="students (default: %(default)s)")
    options = parser.parse_args()
    with Server() as server:
        column, faults = run_class(server, options.clients, options.seconds)
    print_table(["What", "Figure"], column.items())
    return int(faults > 0)


if __name__ == "__main__":
    raise SystemExit(main())
