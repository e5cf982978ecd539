"""Servers that tests start on loopback, and requests to them."""

import contextlib
import re
import subprocess
import threading
import urllib.request
from pathlib import Path

ROOT = Path(__file__).parents[1]
PATIENCE = 300  # seconds, enough for a first compilation

_without_proxies = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@contextlib.contextmanager
def serving(command, cwd=ROOT, env=None):
    """Start a server, and yield its process and the loopback address that it prints."""
    output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen(command, cwd=cwd, env=env, **output) as process:
        watchdog = threading.Timer(PATIENCE, process.terminate)
        watchdog.start()
        try:
            said = ""
            while not (address := re.search(r"http://127\.0\.0\.1:\d+", said)):
                line = process.stdout.readline()
                assert line, f"The server stopped:\n{said}"
                said += line
            yield process, address[0]
        finally:
            watchdog.cancel()
            process.terminate()


def fetch(url, body=None):
    """The text at an address. With a body, the reply to posting it as JSON."""
    request = urllib.request.Request(url, body, {"Content-Type": "application/json"})
    with _without_proxies.open(request, timeout=PATIENCE) as reply:
        return reply.read().decode(errors="replace")


def linked_paths(page):
    """The scripts, style sheets and icons that a page loads."""
    return re.findall(r'<(?:script|link)[^>]* (?:src|href)="([^"]+)"', page)
