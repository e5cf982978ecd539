"""Input far past a limit is refused before it is allocated, in a process with capped memory and time."""

import json
import os
import subprocess
import sys

import pytest

from dashboard.app import create_app
from tests.dashboard.tab import ROUTE, Tab
from tests.processes import ROOT

pytest.importorskip("resource", reason="this system has no resource caps")

SCRIPT = """
import json, resource, sys
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
if sys.platform == "linux":
    resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
from dashboard.app import create_app
from dashboard.cli import main

commands, requests = json.load(sys.stdin)
client = create_app().server.test_client()
print(json.dumps([
    [main(command) for command in commands],
    [client.post(route, json=body).json["error"]["message"] for route, body in requests],
]))
"""
FILES = {
    "channels.json": (b'{"channels": 1e9}', "from 1 to 4,096"),
    "relays.json": (b'{"line": {"relays": 1e9}}', "from 1 to 32"),
    "method.json": (b'{"channels": 4096, "line": {"relays": 32}}', "too large for 'gale-shapley'"),
    "nested.json": (b'{"line": ' + b"[" * 50_000, "16"),
    "numbered.csv": (b"relay,channel,gain\n" + b"".join(b"1,%d,1\n" % k for k in range(10**5)), "4,096"),
}
SWEEPS = {
    "from 1 to 1,000,000": ["--vary", "seed=1", "--draws", "1e12"],
    "10,000": [
        f"--vary={field}={','.join(map(str, range(1, 101)))}" for field in ("seed", "snr_db", "channels")
    ],
}


def requests_past_limits(tab):
    """By the limit that each passes."""

    def callback(output, store, data):
        body = tab.request(output)
        next(each for each in body["inputs"] + body["state"] if each["id"] == store)["value"] = data
        return ROUTE, body

    def state(channels):
        return {"page": "explore", "scenario": {"channels": channels}}

    tab.run_once("limit")
    long_carry = {**tab["comparison-progress"]["data"], "carry": {"rates": [0] * 500_000}}
    return {
        "from 1 to 4,096": ("/api/held", {"state": state(1e9), "edit": ["seed", 1]}),
        "up to 256 channels": callback("proof-progress", "state", state(4096)),
        "at most 2000": callback("limit", "comparison-progress", long_carry),
        "at most 100": callback("state", "edits", [[number, "new_draw", 0] for number in range(50_000)]),
    }


@pytest.mark.slow
def test_the_commands_and_the_server_refuse_with_the_limit(tmp_path):
    requests = requests_past_limits(Tab(create_app().server.test_client()))
    for name, (data, _) in FILES.items():
        (tmp_path / name).write_bytes(data)
    with (tmp_path / "huge.json").open("wb") as sparse:
        sparse.truncate(2 * 2**30)
    commands = [
        ["solve", "--method=gale-shapley", *["--gains"] * name.endswith(".csv"), str(tmp_path / name)]
        for name in [*FILES, "huge.json"]
    ]
    commands += [["sweep", *options] for options in SWEEPS.values()]
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT],
        input=json.dumps([commands, list(requests.values())]),
        cwd=ROOT,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},  # its buffers grow with the number of cores
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    statuses, messages = json.loads(done.stdout.splitlines()[-1])  # Dash prints errors before it
    assert statuses == [2] * len(commands)
    limits = [*(limit for _, limit in FILES.values()), "32 M", *SWEEPS, *requests]
    for limit, message in zip(limits, [*done.stderr.splitlines(), *messages], strict=True):
        assert limit in message
