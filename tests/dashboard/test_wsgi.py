import json
import os
import runpy
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from werkzeug.test import Client

from secrelay_core import InputError
from tests.dashboard.tab import ROUTE
from tests.processes import fetch, linked_paths, serving

pytestmark = pytest.mark.slow

PREFIX = "/courses/secrelay"
HUB = "/user/zo%C3%AB@example.org/proxy/8050"


def application(monkeypatch, prefix):
    monkeypatch.setenv("SECRELAY_PREFIX", prefix)
    return runpy.run_module("dashboard.wsgi")["application"]


@pytest.mark.parametrize(
    ("setting", "prefix", "script_name", "forwarded"),
    [
        pytest.param("", "", "", "", id="no prefix"),
        pytest.param(PREFIX, PREFIX, "", PREFIX, id="kept by the proxy"),
        pytest.param("courses/secrelay/", PREFIX, "", "", id="stripped by the proxy"),
        pytest.param(HUB, HUB, "", HUB, id="on JupyterHub"),
        pytest.param(PREFIX, PREFIX, PREFIX, "", id="moved to SCRIPT_NAME"),
    ],
)
def test_the_page_and_all_that_it_loads_are_under_the_prefix(
    monkeypatch, setting, prefix, script_name, forwarded
):
    client = Client(application(monkeypatch, setting))

    def get(path):
        assert path.startswith(f"{prefix}/")
        reply = client.get(forwarded + path.removeprefix(prefix), base_url=f"http://localhost{script_name}")
        assert reply.status_code == 200, path
        return reply

    paths = linked_paths(get(f"{prefix}/").text)
    assert any("/main.mjs" in path for path in paths)
    assert "text/html" not in {get(path).mimetype for path in paths}
    assert get(f"{prefix}/_dash-layout").is_json


@pytest.mark.parametrize("setting", ["https://localhost/secrelay", '/a"b/', "/../", "/%2E%2E/"])
def test_a_prefix_that_is_no_path_is_refused(monkeypatch, setting):
    with pytest.raises(InputError, match="SECRELAY_PREFIX"):
        application(monkeypatch, setting)


@pytest.mark.skipif(os.name == "nt", reason="gunicorn does not run on Windows")
def test_any_of_several_gunicorn_workers_answers_any_user(tab):
    command = [sys.executable, "-m", "gunicorn", "--workers=2", "--threads=4", "--bind=127.0.0.1:0"]
    command += ["--preload", "--no-control-socket", "dashboard.wsgi:application"]
    with serving(command, env={**os.environ, "SECRELAY_PREFIX": PREFIX}) as (_, address):

        def seed_read_back(seed):
            body = tab.request("state")
            body["state"][0]["value"] = {"page": "explore", "scenario": {"seed": seed}}
            reply = fetch(f"{address}{PREFIX if seed % 2 else ''}{ROUTE}", json.dumps(body).encode())
            return json.loads(reply)["response"]["state"]["data"]["scenario"]["seed"]

        with ThreadPoolExecutor(8) as users:
            assert list(users.map(seed_read_back, range(32))) == list(range(32))
