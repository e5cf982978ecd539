"""Sharing the processor between requests, which take turns.

NumPy gives up the interpreter lock at nearly every call. If a room's requests all ran at once, each call
would queue behind the whole room, and 50 ms of work would take ten seconds.

Every request has a *kind*. The next turn goes to the waiting kind that has had the least time, and within a
kind to the oldest request. The time of *live* work, which a person is waiting for, counts far less than that
of *optional* work. So live work comes first, nothing starves, and the server never rests while anyone waits.
"""

import contextlib
import threading
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from time import monotonic

import flask

_LIVE_WEIGHT = 20  # on a full server, each live kind gets this many times the time of each optional kind
# A request that has run this long has the next one started beside it, so that a slow one blocks nobody.
_LIVE_TURN_SECONDS, _OPTIONAL_TURN_SECONDS = 0.25, 0.04
_SLICE_SECONDS, _CROWDED_SLICE_SECONDS = 0.25, 0.025
_CROWD = 7  # requests at once; one browser has at most six connections
_LARGE_CROWD = 40  # with this many waiting, whole replies would come only about six times a second
_MEMORY_SECONDS = 1.0  # for which a crowd, or one drag, is assumed to last
_OPTIONAL_WAIT_SECONDS = 5.0
MOST_OPTIONAL = 64  # requests at once, each of which occupies one of the server's threads


class Busy(Exception):
    """The work did not get its turn. The page should ask again."""


@dataclass(eq=False)
class _Request:
    kind: str
    is_live: bool
    turn: threading.Event = field(default_factory=threading.Event)
    started: float = 0.0


class Traffic:
    """The load on one server process. ``TRAFFIC`` is the instance that pages use."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._waiting: list[_Request] = []
        self._running: list[_Request] = []
        self._time_used: defaultdict[str, float] = defaultdict(float)  # weighted seconds, by kind
        self._time_level = 0.0  # the time used by the kind that had the last turn
        self._overloaded_until = self._crowded_until = self._dragged_until = 0.0

    @property
    def crowded(self) -> bool:
        """Whether the live requests of several people have queued up within the last second."""
        return monotonic() < self._crowded_until

    @property
    def overloaded(self) -> bool:
        """Whether the crowd is so large that a drag's graphs should wait for its release."""
        return monotonic() < self._overloaded_until

    @property
    def held_in_flight(self) -> int:
        """How many held requests a browser may have unanswered. In a crowd, more would only add delay."""
        return 1 if self.crowded else 4

    @property
    def spare_threads(self) -> int:
        """The threads for one slice of optional work. A third would mostly wait for the interpreter lock."""
        return 1 if monotonic() < self._dragged_until else 2

    @contextlib.contextmanager
    def live(self, kind: str = "") -> Iterator[None]:
        """Run work that a person is waiting for. This also works as a decorator.

        A named ``kind`` has a queue of its own, and runs one request at a time. Name one for work that is
        slow, needs much memory, or must not wait behind the room.
        """
        with self._turn(_Request(kind, is_live=True)):
            yield

    @contextlib.contextmanager
    def optional(self, kind: str) -> Iterator[float]:
        """Run a slice of long work, such as a ``"study"``. Only one request of each kind runs at a time.

        Yields:
            The seconds that the slice should last.

        Raises:
            Busy: If no turn came within five seconds. The caller may ask again at once.
        """
        with self._turn(_Request(kind, is_live=False)):
            shared = self.crowded or len(self._waiting) + len(self._running) >= _CROWD
            yield _CROWDED_SLICE_SECONDS if shared else _SLICE_SECONDS

    @contextlib.contextmanager
    def _turn(self, request: _Request) -> Iterator[None]:
        marks = flask.request.environ if flask.has_request_context() else {}
        if "secrelay.turn" in marks:  # work inside a turn is part of that turn
            yield
            return
        marks["secrelay.turn"] = True
        try:
            self._wait_for_turn(request)
            yield
        finally:
            del marks["secrelay.turn"]
            self._leave(request)

    def _wait_for_turn(self, request: _Request) -> None:
        with self._lock:
            present = self._waiting + self._running
            live = sum(each.is_live for each in present)
            if request.is_live:
                self._note_live_requests(live + 1)
            elif len(present) - live >= MOST_OPTIONAL:
                raise Busy
            # A kind cannot save up the time that it did not ask for.
            self._time_used[request.kind] = max(self._time_used[request.kind], self._time_level)
            self._waiting.append(request)
            self._start_next()
        deadline, is_abandoned = monotonic() + _OPTIONAL_WAIT_SECONDS, client_left()
        while not request.turn.wait(_OPTIONAL_TURN_SECONDS):
            if is_abandoned() or (not request.is_live and monotonic() > deadline):
                raise Busy
            with self._lock:
                self._start_next()

    def _note_live_requests(self, count: int) -> None:
        self._dragged_until = monotonic() + _MEMORY_SECONDS
        if count >= _CROWD:
            self._crowded_until = self._dragged_until
        if count >= _LARGE_CROWD:
            self._overloaded_until = self._dragged_until

    def _leave(self, request: _Request) -> None:
        with self._lock:
            if request in self._running:
                self._running.remove(request)
                weight = _LIVE_WEIGHT if request.is_live else 1
                self._time_used[request.kind] += (monotonic() - request.started) / weight
            elif request in self._waiting:
                self._waiting.remove(request)
            self._start_next()

    def _start_next(self) -> None:
        """Give the next request its turn, unless another's is still going on. The lock must be held."""
        now = monotonic()
        for each in self._running:
            if now < each.started + (_LIVE_TURN_SECONDS if each.is_live else _OPTIONAL_TURN_SECONDS):
                return
        taken = {each.kind for each in self._running if each.kind}
        if ready := [each for each in self._waiting if each.kind not in taken]:
            chosen = min(ready, key=lambda each: (self._time_used[each.kind], not each.is_live))
            self._time_level = max(self._time_level, self._time_used[chosen.kind])
            self._waiting.remove(chosen)
            self._running.append(chosen)
            chosen.started = now
            chosen.turn.set()


TRAFFIC = Traffic()


def client_left() -> Callable[[], bool]:
    """A test of whether the browser has dropped this request. Only Waitress can tell."""
    environ = flask.request.environ if flask.has_request_context() else {}
    left: Callable[[], bool] = environ.get("waitress.client_disconnected", lambda: False)
    return left
