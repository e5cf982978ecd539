"""What a browser downloads: compressed once, cached for good, never stale, and no more than it needs."""

import gzip
import re
from concurrent.futures import ThreadPoolExecutor
from unittest.mock import Mock

import dash_bootstrap_components as dbc
import pytest
from dash import Input, Output, dcc, html

from dashboard.server import application, static_files
from dashboard.server.application import Application
from dashboard.server.traffic import Busy
from tests.processes import ROOT, linked_paths

PREFIX = "/courses/secrelay/"
ASSETS = {
    "main.mjs": 'import "./scripts/map/draw.js";',
    "scripts/map/draw.js": 'export const icon = "bell";',
    "a.css": ".first {}",
    "b.css": ".second {}",
    "logo.svg": "<svg/>",
    "bootstrap/bootstrap.min.css": "",
    "bootstrap/bootstrap-icons.min.css": "",
}


def worker(folder, **changed):
    for name, text in (ASSETS | changed).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    app = Application(PREFIX, assets=folder)
    app.layout = html.Div([dbc.Button(id="go"), dcc.Graph(id="graph")])
    app.callback(Output("graph", "figure"), Input("go", "n_clicks"))(Mock(side_effect=Busy, __name__="draw"))
    app.clientside_callback("() => 'in the browser'", Output("go", "children"), Input("go", "n_clicks"))
    return app.server.test_client()


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return worker(tmp_path_factory.mktemp("assets"))


PLOTLY = f"{PREFIX}_dash-component-suites/plotly/package_data/plotly.min.js"


def static_paths(client):
    paths = linked_paths(client.get(PREFIX).text)
    return [path for path in paths if not path.endswith(("_dash-layout", "_dash-dependencies"))]


def path_of(client, part):
    (path,) = (path for path in static_paths(client) if part in path)
    return path


def test_every_file_is_local_typed_and_cached_for_good(site):
    for path in static_paths(site):
        reply = site.get(path)
        assert path.startswith(PREFIX)
        assert reply.mimetype in {"text/javascript", "text/css", "image/svg+xml"}
        assert reply.cache_control.max_age > 3e7
        assert reply.content_length == len(reply.data)


def test_plotly_does_not_hold_up_the_page_and_is_not_sent_twice(site):
    assert not any("plotly" in path for path in static_paths(site))
    assert site.get(PLOTLY, headers={"If-None-Match": site.get(PLOTLY).headers["ETag"]}).status_code == 304


@pytest.mark.parametrize("name", ["styles.css", "dash_renderer"])
@pytest.mark.parametrize(("accepted", "encoding"), [("gzip, br", "gzip"), ("gzip;q=0", None), ("", None)])
def test_the_encoding_is_one_that_the_browser_accepts(site, name, accepted, encoding):
    path = path_of(site, name)
    reply = site.get(path, headers={"Accept-Encoding": accepted})
    assert (reply.content_encoding, reply.headers["Vary"]) == (encoding, "Accept-Encoding")
    assert (gzip.decompress(reply.data) if encoding else reply.data) == site.get(path).data


def test_a_class_that_arrives_together_compresses_a_file_once(site, monkeypatch):
    path, headers = path_of(site, "dash_renderer"), {"Accept-Encoding": "gzip"}
    static_files._compressed.cache_clear()
    monkeypatch.setattr(gzip, "compress", Mock(wraps=gzip.compress))
    with ThreadPoolExecutor(8) as room:
        bodies = room.map(lambda _: site.application.test_client().get(path, headers=headers).data, range(8))
        assert len(set(bodies)) == 1
    assert gzip.compress.call_count == 1


def test_the_files_that_the_map_waits_for_are_small():
    app = Application(PREFIX)
    app.layout = dbc.Button()
    client = app.server.test_client()
    replies = [client.get(path, headers={"Accept-Encoding": "gzip"}) for path in static_paths(client)]
    assert {reply.status_code for reply in replies} == {200}
    assert sum(len(reply.data) for reply in replies) < 0.55e6


def test_the_styles_are_joined_in_order_and_follow_bootstraps(site):
    *_, bootstrap, _, own = (path for path in static_paths(site) if path.endswith(".css"))
    assert bootstrap.endswith("bootstrap.min.css")
    assert site.get(own).text == ".first {}\n.second {}"


def test_every_icon_that_the_source_names_exists():
    def icons(*paths):
        return {name for path in paths for name in re.findall(r"\bbi-[a-z0-9-]+", path.read_text("utf-8"))}

    named = icons(*ROOT.glob("dashboard/**/*.py"), *ROOT.glob("assets/scripts/**/*.js"))
    assert "bi-download" in named
    assert named - icons(application.ASSETS / "bootstrap/bootstrap-icons.min.css") == set()


def test_a_worker_answers_for_a_page_that_another_machines_worker_served(site, tmp_path):
    other = worker(tmp_path)
    assert static_paths(other) == static_paths(site)
    for path in static_paths(site):
        assert other.get(path).data == site.get(path).data


def test_after_an_upgrade_nothing_is_stale_and_unchanged_libraries_stay_cached(site, tmp_path):
    upgraded = worker(tmp_path, **{"scripts/map/draw.js": "export const icon = null;"})
    kept = set(static_paths(site)) & set(static_paths(upgraded))
    assert kept == {path for path in static_paths(site) if "_dash-component-suites" in path}
    old = upgraded.get(path_of(site, "draw.js"))
    assert (old.status_code, old.cache_control.max_age) == (404, None)
    assert upgraded.get(PREFIX).cache_control.no_cache


def test_the_list_of_callbacks_is_not_sent_twice(site):
    first = site.get(f"{PREFIX}_dash-dependencies")
    again = site.get(f"{PREFIX}_dash-dependencies", headers={"If-None-Match": first.headers["ETag"]})
    assert (first.status_code, again.status_code, again.data) == (200, 304, b"")


def test_a_callback_that_finds_the_server_busy_says_so(site):
    body = {
        "output": "graph.figure",
        "outputs": {"id": "graph", "property": "figure"},
        "inputs": [{"id": "go", "property": "n_clicks", "value": 1}],
    }
    reply = site.post(f"{PREFIX}_dash-update-component", json=body)
    assert reply.status_code == 503
    assert "busy" in reply.json["error"]["message"]
