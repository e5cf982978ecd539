"""Connections, on a real socket on loopback."""

import contextlib
import http.client
import socket
import subprocess
import sys
import threading
import time
from types import SimpleNamespace

import pytest

from dashboard.server import idle_connections, web_server
from tests.processes import ROOT

LIMIT = 16


@pytest.fixture
def room(monkeypatch):
    """A server whose requests for /slow are answered only after ``room.release.set()``."""
    release, stop = threading.Event(), threading.Event()
    monkeypatch.setattr(idle_connections, "_IDLE_SECONDS", 0)
    monkeypatch.setattr(web_server, "_THREADS", 4)

    def application(environ, start_response):
        if environ["PATH_INFO"] == "/slow":
            release.wait(60)
        start_response("200 OK", [("Content-Length", "2")])
        return [b"ok"]

    def run():
        while not stop.is_set():
            server.asyncore.loop(0.05, use_poll=True, map=server._map, count=1)

    with contextlib.ExitStack() as opened:
        listener = opened.enter_context(socket.create_server(("127.0.0.1", 0)))
        server = web_server.web_server(application, listener, LIMIT)

        server.adj.cleanup_interval = 0

        def ask(path):
            connection = http.client.HTTPConnection(*listener.getsockname(), timeout=30)
            opened.callback(connection.close)
            connection.request("GET", path)
            return connection

        loop = threading.Thread(target=run)
        loop.start()
        yield SimpleNamespace(ask=ask, release=release, server=server)
        release.set()
        stop.set()
        loop.join()
        server.task_dispatcher.shutdown()
        server.asyncore.close_all(server._map)


def answer(connection):
    return connection.getresponse().read()


def soon(condition):
    deadline = time.monotonic() + 30
    while not (met := condition()) and time.monotonic() < deadline:
        time.sleep(0.01)
    return met


def test_idle_connections_make_way_for_newcomers_and_a_busy_one_is_kept(room):
    slow, idle = room.ask("/slow"), []
    for _ in range(2 * LIMIT):
        idle.append(room.ask("/"))
        assert answer(idle[-1]) == b"ok"
        assert len(room.server.active_channels) <= LIMIT
    assert idle[0].sock.recv(1) == b""
    room.release.set()
    assert answer(slow) == b"ok"


def test_a_few_idle_connections_are_kept_and_many_are_not(room):
    for _ in range(LIMIT - 4):
        last = room.ask("/")
        answer(last)
    assert soon(lambda: len(room.server.active_channels) == LIMIT // 2)
    last.request("GET", "/")
    assert answer(last) == b"ok"


def test_a_request_that_is_not_http_is_refused_and_the_server_goes_on(room):
    with socket.create_connection(room.server.socket.getsockname(), timeout=30) as connection:
        connection.sendall(b"hello\r\nthere\r\n\r\n")
        assert b" 400 " in connection.recv(100)
    assert answer(room.ask("/")) == b"ok"


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such limit")
@pytest.mark.parametrize(("hard", "connections"), [(256, 192), (1024, 500)])
def test_connections_fit_within_the_limit_on_open_files(hard, connections):
    script = f"""
import resource
from dashboard.server.web_server import connection_limit
resource.setrlimit(resource.RLIMIT_NOFILE, (256, {hard}))
print(connection_limit(), resource.getrlimit(resource.RLIMIT_NOFILE)[0])
"""
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True)
    assert printed.split() == [str(connections), str(hard)]
