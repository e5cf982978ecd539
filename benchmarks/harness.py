"""A real server on loopback and a real browser, for the benchmarks and the browser tests."""

import argparse
import contextlib
import math
import os
import shutil
import socket
import subprocess
import sys
import time
import tomllib
import urllib.request
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import psutil
from playwright.sync_api import Browser, Playwright, sync_playwright

from dashboard.state.presets import OPENING
from secrelay_core import Scenario

_ROOT = Path(__file__).parent.parent
# The headless shell is Chromium without its window, and takes about a quarter less processor time.
_BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
_QUIET_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    # Parts of the browser's own window, which cost a second of processor time for each one opened.
    "--disable-features=InitialWebUI,WebUIReloadButton,WebUIOmniboxPopup,WebUIOmniboxAimPopup,"
    "WebUIOmniboxFullPopup,PreloadTopChromeWebUI,AimEnabled,LensOverlay,MediaRouter,OptimizationHints,"
    "NetworkTimeServiceQuerying,PreconnectToSearch,PaintHolding,HttpsUpgrades",
]


class Server:
    """The dashboard in a process of its own, on a free port. It can be stopped and started again.

    ``checkout`` is the folder whose code it runs, and ``module`` replaces that checkout's own command.
    """

    def __init__(self, checkout: Path = _ROOT, module: str | None = None) -> None:
        self._checkout = checkout.resolve()
        project = tomllib.loads((self._checkout / "pyproject.toml").read_text("utf-8"))["project"]
        self._module = module or project["scripts"]["secrelay-dashboard"].partition(":")[0]
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}/"
        self.start()

    def start(self) -> None:
        """Start it, and wait until it answers. The first start compiles the kernels."""
        command = [sys.executable, "-m", self._module, "--no-browser", "--port", str(self.port)]
        self.process = subprocess.Popen(command, cwd=self._checkout, stdout=subprocess.DEVNULL)
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        deadline = time.monotonic() + 400
        while self.process.poll() is None and time.monotonic() < deadline:
            try:
                direct.open(self.url, timeout=5).close()
                return
            except OSError:
                time.sleep(0.2)
        self.stop()
        raise RuntimeError("The dashboard did not start.")

    @property
    def megabytes(self) -> float:
        """Its resident memory now."""
        return psutil.Process(self.process.pid).memory_info().rss / 1e6

    def stop(self) -> None:
        """Stop it."""
        self.process.kill()
        self.process.wait()

    def __enter__(self) -> "Server":
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()


def add_against_option(parser: argparse.ArgumentParser) -> None:
    """Add ``--against``, for :func:`servers`."""
    parser.add_argument("--against", type=Path, metavar="FOLDER", help="another checkout, to measure as well")


@contextlib.contextmanager
def servers(against: Path | None) -> Iterator[dict[str, Server]]:
    """This checkout's server, and another's if one is given, by their names in a table."""
    if against and not (against / "dashboard").is_dir():
        raise SystemExit(f"{against} is not a checkout of SecRelay.")
    checkouts = {"This checkout": _ROOT} | ({str(against): against} if against else {})
    with contextlib.ExitStack() as running:
        yield {name: running.enter_context(Server(folder)) for name, folder in checkouts.items()}


def launch_options(playwright: Playwright) -> dict[str, Any] | None:
    """How to start Chromium: the one that SECRELAY_CHROMIUM names, one on the PATH, or Playwright's own."""
    names = (os.environ.get("SECRELAY_CHROMIUM"), *_BROWSERS)
    found = (shutil.which(name) for name in (*names, playwright.chromium.executable_path) if name)
    path = next(filter(None, found), None)
    return {"executable_path": path, "args": _QUIET_FLAGS} if path else None


@contextlib.contextmanager
def chromium() -> Iterator[Browser]:
    """A browser for a script, which exits with the reason if there is none."""
    with sync_playwright() as playwright:
        options = launch_options(playwright)
        if options is None:
            raise SystemExit("No Chromium found: install it, or name one in SECRELAY_CHROMIUM.")
        yield playwright.chromium.launch(**options)


def ring_of_relays(count: int) -> Scenario:
    """The opening scenario, with its relays spread round a ring between Alice and Bob."""
    turns = [2 * math.pi * relay / count + 0.3 for relay in range(count)]
    places = [(round(0.8 + 0.2 * math.sin(turn), 3), round(0.5 * math.cos(turn), 3)) for turn in turns]
    return OPENING.with_changes({"nodes.relays": places})
