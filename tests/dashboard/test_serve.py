import contextlib
import errno
import gc
import http.client
import os
import queue
import signal
import socket
import sys
import urllib.error
import webbrowser
from types import SimpleNamespace
from unittest.mock import Mock

import psutil
import pytest
from werkzeug.test import Client

from dashboard.cli import serve
from dashboard.server import listening, prefix, web_server
from dashboard.server.guards import PLAN_REQUEST_BYTES
from tests.processes import fetch, serving

COMMAND = [sys.executable, "-m", "dashboard.cli.serve", "--port", "0", "--no-browser"]


@pytest.fixture
def adapters(monkeypatch):
    """A made-up laptop. Its addresses are only ever printed."""
    addresses = {"lo": "127.0.0.1", "docker0": "198.51.100.1", "eth0": "203.0.113.9", "wlan0": "192.0.2.7"}
    entries = {name: [SimpleNamespace(family=socket.AF_INET, address=at)] for name, at in addresses.items()}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: entries)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: {"eth0": SimpleNamespace(isup=False)})


@pytest.fixture
def create_server(monkeypatch):
    """Stands in for waitress, so that ``main`` returns."""
    monkeypatch.setattr(serve, "warm_up", Mock())
    monkeypatch.setattr(prefix, "served_under", Mock(wraps=prefix.served_under))
    monkeypatch.setattr(gc, "freeze", Mock())
    monkeypatch.setattr(web_server, "web_server", Mock())
    return web_server.web_server


@pytest.mark.slow
def test_the_real_server_holds_a_room_of_connections_on_loopback_and_stops_on_ctrl_c():
    with serving(COMMAND) as (process, address), contextlib.ExitStack() as room:
        port = int(address.rpartition(":")[2])
        for _ in range(180):
            room.enter_context(socket.create_connection(("127.0.0.1", port)))
        assert "<title>SecRelay" in fetch(address)
        with pytest.raises(urllib.error.HTTPError, match="404"):
            fetch(f"{address}/assets/absent.js")

        too_large = room.enter_context(contextlib.closing(http.client.HTTPConnection("127.0.0.1", port)))
        too_large.request("POST", "/", headers={"Content-Length": str(PLAN_REQUEST_BYTES + 1)})
        assert too_large.getresponse().status == 413

        if os.name != "nt":
            process.send_signal(signal.SIGINT)
            assert "Traceback" not in process.communicate(timeout=60)[0]
            assert process.returncode == 0


def test_by_default_only_this_machine_is_served_and_a_browser_opens(create_server, monkeypatch, capsys):
    opened = queue.Queue()
    monkeypatch.setattr(webbrowser, "open", opened.put)
    assert serve.main(["--port", "0"]) == 0
    assert capsys.readouterr().out == f"SecRelay is running at {opened.get(timeout=60)}\n"
    flask_app = prefix.served_under.call_args.args[1]
    assert (flask_app.config["ROOM_ADDRESS"], flask_app.debug) == ("", False)


def test_a_room_is_told_the_address_of_the_real_adapter_first(create_server, adapters, monkeypatch, capsys):
    listener = Mock(getsockname=lambda: ("0.0.0.0", 8050))
    monkeypatch.setattr(socket, "create_server", lambda *_, **__: contextlib.nullcontext(listener))
    assert serve.main(["--host", "0.0.0.0", "--no-browser"]) == 0
    assert capsys.readouterr().out.splitlines() == [
        "SecRelay is running at http://127.0.0.1:8050/",
        "Students on this network open http://192.0.2.7:8050/ or http://198.51.100.1:8050/",
    ]
    assert prefix.served_under.call_args.args[1].config["ROOM_ADDRESS"] == "http://192.0.2.7:8050/"


def test_the_command_serves_under_the_prefix_and_says_so(create_server, monkeypatch, capsys):
    monkeypatch.setenv("SECRELAY_PREFIX", "/user/ada@example.org/proxy/8050")
    assert serve.main(["--port", "0", "--no-browser"]) == 0
    assert capsys.readouterr().out.endswith("/user/ada@example.org/proxy/8050/\n")
    assert (
        '"/user/ada@example.org/proxy/8050/assets-' in Client(create_server.call_args.args[0]).get("/").text
    )


@pytest.mark.parametrize(
    ("host", "addresses"),
    [("::1", []), ("192.0.2.7", ["http://192.0.2.7:80/"]), ("2001:db8::7", ["http://[2001:db8::7]:80/"])],
)
def test_one_address_is_given_as_it_is(host, addresses):
    assert listening.room_addresses(host, 80) == addresses


def refusal(arguments, capsys):
    assert serve.main(arguments) == 2
    serve.warm_up.assert_not_called()
    return capsys.readouterr().err


def test_debug_mode_is_refused_to_a_room(create_server, monkeypatch, capsys):
    listener = Mock(getsockname=lambda: ("0.0.0.0", 8050))
    monkeypatch.setattr(socket, "create_server", lambda *_, **__: contextlib.nullcontext(listener))
    assert "this machine only" in refusal(["--debug", "--host", "0.0.0.0"], capsys)


def test_a_busy_port_is_reported_before_the_slow_start(create_server, capsys):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        assert f"port {port} is in use" in refusal(["--port", str(port)], capsys)


@pytest.mark.parametrize(("flag", "value"), [("--port", "70000"), ("--port", "http"), ("--host", "a..b")])
def test_a_bad_flag_is_named(create_server, capsys, flag, value):
    message = refusal([flag, value], capsys)
    assert flag in message
    assert value in message


@pytest.mark.parametrize(
    ("code", "said"), [(errno.EACCES, "may not listen"), (errno.EADDRNOTAVAIL, "not an address of this")]
)
def test_the_systems_refusals_are_explained(create_server, monkeypatch, capsys, code, said):
    monkeypatch.setattr(socket, "create_server", Mock(side_effect=OSError(code, "refused")))
    assert said in refusal([], capsys)
