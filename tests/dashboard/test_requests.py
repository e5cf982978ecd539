"""The guards on the callbacks and on the held route."""

import copy

import pytest

from dashboard.server import page_limits
from tests.dashboard.tab import ROUTE


@pytest.fixture(scope="module")
def routes(client):
    found = [rule.rule for rule in client.application.url_map.iter_rules() if rule.rule.startswith("/api/")]
    assert found == ["/api/held"]
    return [*found, "/_dash-update-component"]


@pytest.mark.parametrize(
    ("body", "status"),
    [
        (b"{", 400),
        (b"[" * 100_000, 400),
        (b" " * (page_limits.REQUEST_BYTES + 1), 413),
    ],
    ids=["broken", "nested", "large"],
)
def test_every_route_refuses_a_body_past_the_limits(client, routes, body, status):
    for route in routes:
        response = client.post(route, data=body, content_type="application/json")
        assert (route, response.status_code) == (route, status)
        assert response.json["error"]["message"]


@pytest.mark.parametrize("body", [None, 7, [], {"state": 7}, {"state": {"scenario": {"channels": 10**9}}}])
def test_every_route_names_what_is_wrong_with_a_request(client, routes, body):
    for route in routes:
        response = client.post(
            route, data=client.application.json.dumps(body), content_type="application/json"
        )
        assert response.status_code < 500
        assert response.json["error"]["message"], route


def test_a_callback_with_a_value_of_the_wrong_type_is_no_server_error(client):
    inputs = [{"id": "opening", "property": "data", "value": [1]}]
    body = {"output": "page.children", "outputs": {"id": "page", "property": "children"}, "inputs": inputs}
    assert client.post(ROUTE, json=body).status_code == 400


def test_a_script_of_another_version_is_not_found(client):
    assert client.get("/_dash-component-suites/dash/gone.js").status_code == 404


def test_another_sites_form_cannot_set_the_server_working(client):
    assert client.post("/api/held", data="{}", content_type="text/plain").status_code == 415


@pytest.mark.slow
def test_no_callback_of_explore_fails_on_a_store_of_the_wrong_shape(client, tab):
    tab.edit(("toggle_pin", None), ("toggle_heat", None), ("method", "optimal"), ("channels", 2))
    tab.set("map-frame", data=[[0, 0], [1, 1]])
    outputs = [
        "state",
        "limit",
        "proof-progress",
        "pinned-progress",
        "power-graph",
        "rate-graph",
        "heat-key",
    ]
    outputs += ["place-label", "settings-panel", "share-link", "download", "upload-scenario_file"]
    for output in outputs:
        tab.run_once(output)
        body = tab.request(output)
        for part in ("inputs", "state"):
            for index in (at for at, entry in enumerate(body[part]) if isinstance(entry, dict)):
                own = body[part][index]["value"]
                inside = [{**own, name: [[7]]} for name in own] if isinstance(own, dict) else []
                for wrong in (None, "x", [[None]], *inside):
                    damaged = copy.deepcopy(body)
                    damaged[part][index]["value"] = wrong
                    assert client.post(ROUTE, json=damaged).status_code < 500, (
                        output,
                        body[part][index]["id"],
                    )
