"""A browser for the classroom benchmark. It makes a real one's requests, and draws nothing."""

import contextlib
import functools
import gzip
import http.client
import json
import socket
import threading
import time
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, NamedTuple

from tests.dashboard.tab import Tab

Edit = tuple[str, Any]

_HEADERS = {"Content-Type": "application/json", "Accept-Encoding": "gzip, deflate"}
# These are as in assets/scripts/held.js and requests.js.
_GAP_SECONDS, _CROWDED_GAP_SECONDS, _RETRY_SECONDS = 0.028, 0.06, 0.15
_HELD_PATIENCE_SECONDS, _PATIENCE_SECONDS = 5.0, 60.0


class _Response(NamedTuple):
    status_code: int
    json: Any
    text: str = ""


class _Abandoned(Exception):
    """The user has begun another gesture, so the answer is not wanted."""


class Browser:
    """One tab, with six connections. It runs each of the page's callbacks when its inputs change.

    Like a page's scripts, its threads run one at a time, except while they wait for the network. ``counts``
    has the ``requests``, and those that ended in ``timeouts`` or ``errors``.
    """

    def __init__(self, port: int) -> None:
        self._port, self._own, self._pool = port, threading.local(), ThreadPoolExecutor(6)
        self._turn = threading.Condition(threading.Lock())
        self._gesture, self._most_in_flight = 0, 4
        self._waiting: set[socket.socket] = set()  # for the answers of callbacks
        self._inputs: dict[str, object] = {}  # as each callback last saw them, by its last output
        self.running: set[str] = set()  # callbacks
        self.counts: Counter[str] = Counter()

    def _exchange(self, method: str, path: str, body: object) -> _Response:
        if not hasattr(self._own, "connection"):
            self._own.connection = http.client.HTTPConnection("127.0.0.1", self._port)
        connection, content = self._own.connection, body and json.dumps(body)
        reused, waiting = connection.sock is not None, self._waiting if self._is_callback else set()
        try:
            connection.request(method, path, content, _HEADERS)
            connection.sock.settimeout(_HELD_PATIENCE_SECONDS if "held" in path else _PATIENCE_SECONDS)
            waiting.add(line := connection.sock)
            self._turn.release()
            try:
                response = connection.getresponse()
                reply = response.read()
            finally:
                self._turn.acquire()
                waiting.discard(line)
        except (OSError, http.client.HTTPException) as error:
            connection.close()
            self._check_wanted()
            if reused and isinstance(error, ConnectionError):  # the server had closed an idle connection
                return self._exchange(method, path, body)
            raise
        self._check_wanted()
        text = gzip.decompress(reply) if response.getheader("Content-Encoding") else reply
        return _Response(response.status, json.loads(text) if text else None)

    @property
    def _is_callback(self) -> bool:
        return getattr(self._own, "gesture", None) is not None

    def _check_wanted(self) -> None:
        if self._is_callback and self._own.gesture != self._gesture:
            raise _Abandoned

    def get(self, path: str) -> _Response:
        """A request of the ``Tab``."""
        return self._exchange("GET", path, None)

    def post(self, path: str, json: object) -> _Response:
        """A request of the ``Tab``. It is sent again if the server is busy."""
        self.counts["requests"] += 1
        if self._is_callback:
            self._check_wanted()
            self._start_callbacks()
        while (response := self._exchange("POST", path, json)).status_code == 503:
            self._turn.wait(_RETRY_SECONDS)
        return response

    def _start(self, work: Callable[[], object], *, abandonable: bool = False) -> Future[None]:
        def run(gesture: int | None) -> None:
            with self._turn:
                self._own.gesture = gesture
                try:
                    work()
                except _Abandoned:
                    pass
                except TimeoutError:
                    self.counts["timeouts"] += 1
                except Exception as error:
                    self.counts["errors"] += 1
                    print(f"A request failed: {error!r}")
                self._turn.notify_all()

        return self._pool.submit(run, self._gesture if abandonable else None)

    def _start_callbacks(self) -> None:
        self._turn.notify_all()
        for output, last in self._inputs.items():
            if output not in self.running and (inputs := self._inputs_of(output)) != last:
                self._inputs[output] = inputs
                self.running.add(output)
                self._start(functools.partial(self._run, output), abandonable=True)

    def _inputs_of(self, output: str) -> object:
        return self.tab.request(output)["inputs"]

    def _run(self, output: str) -> None:
        self._check_wanted()
        self.tab.run(output)
        self.running.discard(output)
        self._start_callbacks()

    def _abandon_callbacks(self) -> None:
        self._gesture += 1
        self._inputs |= dict.fromkeys(self.running)  # they run again after the release
        self.running.clear()
        for line in self._waiting:
            with contextlib.suppress(OSError):
                line.shutdown(socket.SHUT_RDWR)

    def open(self, path: str, query: str = "", fragment: str = "") -> None:
        """Open an address, and start its callbacks."""
        with self._turn:
            self._abandon_callbacks()
            self.tab, self._inputs = Tab(self, path, query, fragment), {}
            if picture := self.tab.page_update["map"]:
                self.tab.set("map-frame", data=picture["frames"]["whole"])
            for each in self.tab.callbacks:
                outputs = [part.rsplit(".", 1)[0] for part in each["output"].strip(".").split("...")]
                needed = [*outputs, *(part["id"] for part in each["inputs"] + each["state"])]
                on_page = all(name in self.tab.props or "ALL" in name for name in needed)
                if on_page and "state" in needed and "state" not in outputs and outputs[-1] in self.tab.props:
                    self._inputs[outputs[-1]] = each["prevent_initial_call"] and self._inputs_of(outputs[-1])
            self._start_callbacks()

    def drag(self, edit_at: Callable[[float], Edit], seconds: float) -> Sequence[tuple[Edit, Any]]:
        """Hold an edit that changes with time. Gives each edit whose reply came in time to be shown."""
        shown: list[tuple[Edit, Any]] = []
        in_flight, newest = 0, 0.0
        started = time.monotonic()

        def hold(now: float) -> None:
            nonlocal in_flight, newest
            try:
                reply = self.tab.hold(*(edit := edit_at(now)))
            finally:
                in_flight -= 1
            self._most_in_flight = reply["in_flight"]
            if now > newest and time.monotonic() < started + seconds:
                newest = now
                shown.append((edit, reply))

        def may_send() -> bool:
            return in_flight < self._most_in_flight

        with self._turn:
            self._abandon_callbacks()
            while (now := time.monotonic() - started) < seconds:
                if may_send():
                    in_flight += 1
                    self._start(functools.partial(hold, now))
                    gap = _GAP_SECONDS if self._most_in_flight > 1 else _CROWDED_GAP_SECONDS
                    self._turn.wait_for(lambda: False, gap)
                self._turn.wait_for(may_send, seconds - now)
        return shown

    def release(self, edit: Edit) -> None:
        """Send an edit, and wait for its headline, caption and pictures."""

        def has_pictures() -> bool:
            return bool(self.tab.props.get("eve-card", {}).get("aria-busy") != "true")

        with self._turn:
            self._abandon_callbacks()
            self.tab.edit(edit)
            self._start_callbacks()
            self.counts["timeouts"] += not self._turn.wait_for(has_pictures, _PATIENCE_SECONDS)

    def wait_until(self, condition: Callable[[], object], seconds: float) -> None:
        """Wait until a reply makes a condition true, but no longer than this."""
        with self._turn:
            self._turn.wait_for(condition, seconds)

    def close(self) -> None:
        """Leave the page."""
        with self._turn:
            self._abandon_callbacks()
        self._pool.shutdown()
