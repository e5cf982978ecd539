"""A browser tab with an empty cache, on loopback or on a slow network, that records what it downloads."""

import contextlib
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, Page

ROUND_TRIP_MS, MEGABITS = 100, 5
SLOW_NETWORK = f"{ROUND_TRIP_MS} ms and {MEGABITS} Mbit/s"
_QUIET_SECONDS, _MOST_BUSY_SECONDS = 0.7, 15.0


@dataclass
class Download:
    """One request. ``status`` is the server's, and 0 if the cache answered. ``size`` includes the headers."""

    method: str = ""
    url: str = ""
    status: int = 0
    size: int = 0
    ended: bool = False


class Tab:
    """A tab that accepts only the compression that browsers accept over plain HTTP on a local network.

    The slow network is Chromium's emulation. It delays each request and shares the bandwidth between them,
    but adds nothing for opening a connection.
    """

    def __init__(self, page: Page, slow: bool) -> None:
        self.page = page
        self._downloads: dict[str, Download] = {}
        self._last_event = 0.0
        page.set_default_timeout(180_000)
        page.set_extra_http_headers({"Accept-Encoding": "gzip, deflate"})
        page.add_init_script(path=Path(__file__).with_name("probe.js"))
        session = page.context.new_cdp_session(page)
        session.send("Network.enable")
        if slow:
            speeds = dict.fromkeys(("downloadThroughput", "uploadThroughput"), MEGABITS * 1e6 / 8)
            session.send(
                "Network.emulateNetworkConditions", {"offline": False, "latency": ROUND_TRIP_MS, **speeds}
            )
        for name in ("requestWillBeSent", "responseReceivedExtraInfo", "loadingFinished", "loadingFailed"):
            session.on(f"Network.{name}", self._record)

    def _record(self, event: dict[str, Any]) -> None:
        self._last_event = time.monotonic()
        download = self._downloads.setdefault(event["requestId"], Download())
        if "request" in event:
            download.method, download.url = event["request"]["method"], event["request"]["url"]
        elif "statusCode" in event:
            download.status = event["statusCode"]
        else:
            download.size, download.ended = int(event.get("encodedDataLength", 0)), True

    def timings(self) -> dict[str, Any]:
        """How long this page took to open, as probe.js measured it."""
        measured: dict[str, Any] = self.page.evaluate("timings")
        return measured

    def delays(self) -> dict[str, list[float]]:
        """The milliseconds from each input to its paint, as probe.js measured them."""
        measured: dict[str, list[float]] = self.page.evaluate("delays")
        return measured

    def wait_until_quiet(self) -> None:
        """Wait for the page to stop making requests. One that runs a long study is not waited out."""
        started = self._last_event = time.monotonic()
        while time.monotonic() < started + _MOST_BUSY_SECONDS and (
            time.monotonic() < self._last_event + _QUIET_SECONDS
            or not all(each.ended for each in self._downloads.values() if each.url)
        ):
            self.page.wait_for_timeout(100)

    def open(self, address: str, *, explore: bool = True) -> list[Download]:
        """Load a page whole, and give the requests that reached the server."""
        self._downloads.clear()
        self.page.goto(address)
        if explore:
            self.page.wait_for_function("timings.map && timings.graphs")
        self.wait_until_quiet()
        return [each for each in self._downloads.values() if each.status and each.url]


@contextlib.contextmanager
def new_tab(browser: Browser, *, slow: bool = False) -> Iterator[Tab]:
    """A first-time visitor's tab, the size of a laptop's screen."""
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        yield Tab(context.new_page(), slow)
