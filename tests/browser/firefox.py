"""The installed Firefox, driven by WebDriver BiDi. Playwright needs commands that Firefox ESR lacks."""

import contextlib
import itertools
import json
import os
import subprocess
import time

from websockets.sync.client import connect

PATIENCE = 60  # seconds

# Firefox's own services cannot look up their hosts, and it stops at any connection that leaves this machine.
_PREFERENCES = {"network.dns.disabled": True, "network.trr.mode": 5, "network.proxy.type": 0}
_ENVIRONMENT = {"MOZ_DISABLE_NONLOCAL_CONNECTIONS": "1", "MOZ_CRASHREPORTER_DISABLE": "1"}


def _eventually(find, what):
    deadline = time.monotonic() + PATIENCE
    while not (found := find()):
        assert time.monotonic() < deadline, f"Firefox waited in vain for {what}"
        time.sleep(0.1)
    return found


class Tab:
    """Firefox's one tab. ``errors`` gathers what scripts throw or log as errors."""

    def __init__(self, socket):
        self._socket, self._ids, self.errors = socket, itertools.count(), []
        self._send("session.new", capabilities={})
        self._send("session.subscribe", events=["log.entryAdded"])
        self._tab = {"context": self._send("browsingContext.getTree")["contexts"][0]["context"]}
        self._send("browsingContext.setViewport", **self._tab, viewport={"width": 1366, "height": 768})

    def _send(self, method, **params):
        self._socket.send(json.dumps({"id": next(self._ids), "method": method, "params": params}))
        while (reply := json.loads(self._socket.recv(PATIENCE)))["type"] == "event":
            if reply["params"]["level"] == "error":
                self.errors.append(reply["params"]["text"])
        assert reply["type"] == "success", reply
        return reply["result"]

    def open(self, url):
        self._send("browsingContext.navigate", **self._tab, url=url, wait="complete")

    def value(self, expression):
        script = f"JSON.stringify(({expression}) ?? null)"
        reply = self._send("script.evaluate", expression=script, target=self._tab, awaitPromise=False)
        assert reply["type"] == "success", reply
        return json.loads(reply["result"]["value"])

    def wait_for(self, expression):
        _eventually(lambda: self.value(f"Boolean({expression})"), expression)

    def mouse(self, *actions):
        pointer = {"type": "pointer", "id": "mouse", "actions": actions}
        self._send("input.performActions", **self._tab, actions=[pointer])


@contextlib.contextmanager
def firefox_tab(program, profile):
    """Start Firefox with a new profile in a folder, and yield its tab."""
    lines = (f'user_pref("{name}", {json.dumps(value)});\n' for name, value in _PREFERENCES.items())
    (profile / "user.js").write_text("".join(lines))
    command = [program, "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port=0"]
    env, announced = os.environ | _ENVIRONMENT | {"HOME": str(profile)}, profile / "WebDriverBiDiServer.json"
    with subprocess.Popen([*command, "about:blank"], env=env) as process:
        try:
            port = json.loads(_eventually(lambda: announced.exists() and announced.read_text(), "its port"))
            with connect(
                f"ws://127.0.0.1:{port['ws_port']}/session", proxy=None, ping_interval=None
            ) as socket:
                yield Tab(socket)
        finally:
            process.terminate()
