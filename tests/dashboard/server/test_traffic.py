"""Requests take turns. Live work comes first, nothing starves, and nobody waits for an idle server."""

import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import flask
import pytest

from dashboard.server import traffic
from dashboard.server.traffic import Busy, Traffic


@pytest.fixture
def clock(monkeypatch):
    """Time that passes only when the test moves it."""
    clock = SimpleNamespace(now=100.0)
    monkeypatch.setattr(traffic, "monotonic", lambda: clock.now)
    return clock


def wait_for_queue(load, length):
    deadline = time.monotonic() + 30
    while len(load._waiting) < length:
        assert time.monotonic() < deadline
        time.sleep(0.001)


@pytest.mark.parametrize(
    ("requests", "in_flight", "overloaded"), [(6, 4, False), (7, 1, False), (40, 1, True)]
)
def test_requests_keep_their_order_and_one_browsers_six_are_no_crowd(clock, requests, in_flight, overloaded):
    load, served = Traffic(), []
    with ThreadPoolExecutor(requests) as room, load.live():
        for number in range(1, requests):
            room.submit(load.live()(served.append), number)
            wait_for_queue(load, number)
        time.sleep(0.05)  # long for those who wait, but on the server's clock the first has only just begun
        assert (served, load.held_in_flight, load.overloaded) == ([], in_flight, overloaded)
    assert served == list(range(1, requests))
    clock.now += 5
    assert load.held_in_flight == 4


def test_on_a_full_server_live_work_gets_most_turns_and_every_kind_gets_some(clock):
    load, served = Traffic(), []

    def work(kind):
        with load.optional(kind) if kind else load.live():
            clock.now += 0.001
            served.append(kind)

    with ThreadPoolExecutor(60) as room, load.live():
        for number, kind in enumerate(["study"] * 5 + ["curve"] * 5 + [""] * 50, start=1):
            room.submit(work, kind)
            wait_for_queue(load, number)
    assert (served[0], len(served)) == ("", 60)
    assert Counter(served[:33]) == {"": 29, "study": 2, "curve": 2}


def test_work_starts_at_once_on_an_idle_server_however_much_it_has_had(clock, monkeypatch):
    monkeypatch.setattr(Traffic, "crowded", True)
    monkeypatch.setattr(threading.Event, "wait", lambda turn, _: turn.is_set() or pytest.fail("It waited."))
    load = Traffic()
    for _ in range(4):
        with load.optional("study") as seconds:
            clock.now += seconds
        with load.live("secret"):
            clock.now += 1


def test_work_inside_a_turn_does_not_wait_for_another(monkeypatch):
    monkeypatch.setattr(threading.Event, "wait", lambda turn, _: turn.is_set() or pytest.fail("It waited."))
    load = Traffic()
    with (
        flask.Flask(__name__).test_request_context(),
        load.live(),
        load.live("secret"),
        load.optional("leak"),
    ):
        assert len(load._running) == 1


def test_one_request_of_a_kind_runs_at_a_time_and_only_optional_work_gives_up(monkeypatch):
    monkeypatch.setattr(traffic, "_OPTIONAL_WAIT_SECONDS", 0.1)
    monkeypatch.setattr(traffic, "_LIVE_TURN_SECONDS", 0)
    load, served = Traffic(), threading.Event()
    with load.live("files"):
        threading.Thread(target=load.live("files")(served.set), daemon=True).start()
        with pytest.raises(Busy), load.optional("files"):
            pass
        assert not served.wait(0.1)
    assert served.wait(30)


def test_a_request_leaves_the_queue_when_its_browser_drops_it(clock):
    load, gone = Traffic(), {"waitress.client_disconnected": lambda: True}
    with load.live():
        request = flask.Flask(__name__).test_request_context(environ_overrides=gone)
        with request, pytest.raises(Busy), load.live():
            pass
        assert not load._waiting


def test_optional_work_cannot_take_every_thread(monkeypatch):
    monkeypatch.setattr(traffic, "MOST_OPTIONAL", 0)
    with pytest.raises(Busy), Traffic().optional("study"):
        pass


def test_a_drag_takes_back_the_second_thread(clock):
    load = Traffic()
    with load.live():
        pass
    assert load.spare_threads == 1
    clock.now += 5
    assert load.spare_threads == 2


def test_live_requests_take_turns_even_after_a_failure(clock):
    load, served = Traffic(), threading.Event()
    with pytest.raises(ZeroDivisionError), load.live():
        threading.Thread(target=load.live()(served.set), daemon=True).start()
        assert not served.wait(0.1)
        raise ZeroDivisionError
    assert served.wait(30)


def test_a_slow_live_request_blocks_nobody():
    load, served = Traffic(), threading.Event()
    with load.live():
        threading.Thread(target=load.live()(served.set), daemon=True).start()
        assert served.wait(30)
