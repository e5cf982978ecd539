"""Any well-formed callback passes the guards, and an error is logged and told plainly."""

import gzip
import json

import pytest
from dash import ALL, MATCH, Dash, Input, Output, State, ctx, html, set_props

from dashboard.server import errors, guards, replies
from secrelay_core import InputError
from secrelay_core.model import limits

ROUTE = "/_dash-update-component"


@pytest.fixture(scope="module")
def app():
    app = Dash(__name__, suppress_callback_exceptions=True)
    app.layout = html.Div()
    guards.install(app)
    errors.install(app)
    replies.install(app)

    @app.callback(Output("a", "title"), Output("b", "title"), Input("c", "title"), State("d", "title"))
    def swap(first, second):
        if first == "refused":
            raise InputError("must be positive.", "power")
        if first == "fault":
            raise ZeroDivisionError("private detail")
        return second, first

    @app.callback(Output({"row": ALL}, "title"), Input({"box": ALL, "kind": "number"}, "title"))
    def each(values):
        return [f"{value} from {ctx.triggered_id['box']}" for value in values]

    @app.callback(Output({"cell": MATCH}, "title"), Input({"button": MATCH}, "title"))
    def one(value):
        return value

    @app.callback(
        Output("a", "title", allow_duplicate=True),
        Input("e", "title", allow_optional=True),
        prevent_initial_call=True,
    )
    def again(value):
        return repr(value)

    @app.callback(Input("f", "title"))
    def no_output(value):
        set_props("a", {"title": value})

    app.clientside_callback("x => x", Output("g", "title"), Input("a", "title"))
    return app


def title(name, *value):
    return {"id": name, "property": "title", **({"value": value[0]} if value else {})}


@pytest.fixture(scope="module")
def bodies(app):
    swap, each, one, again, no_output, _ = app.callback_map
    box = {"box": "eve.distance", "kind": "number"}
    return {
        "swap": {
            "output": swap,
            "outputs": [title("a"), title("b")],
            "inputs": [title("c", 1)],
            "state": [title("d", 2)],
            "changedPropIds": ["c.title"],
        },
        "each": {
            "output": each,
            "outputs": [title({"row": 1})],
            "inputs": [[title(box, 3)]],
            "changedPropIds": [json.dumps(box, separators=(",", ":")) + ".title"],
        },
        "one": {"output": one, "outputs": title({"cell": 4}), "inputs": [title({"button": 4}, 5)]},
        "again": {
            "output": again,
            "outputs": {"id": "a", "property": again.removeprefix("a.")},
            "inputs": [{**title("e", None), "allow_optional": True}],
        },
        "no output": {"output": no_output, "inputs": [title("f", 6)]},
    }


@pytest.fixture(scope="module")
def post(app):
    return lambda **request: app.server.test_client().post(ROUTE, content_type="application/json", **request)


def swapping(bodies, value):
    return {**bodies["swap"], "inputs": [title("c", value)]}


@pytest.mark.parametrize(
    ("name", "titles"),
    [
        ("swap", {"a": 2, "b": 1}),
        ("each", {'{"row":1}': "3 from eve.distance"}),
        ("one", {'{"cell":4}': 5}),
        ("again", {"a": "None"}),
        ("no output", {"a": 6}),
    ],
)
def test_every_kind_of_callback_is_answered(post, bodies, name, titles):
    reply = post(json=bodies[name]).json
    changes = reply["response"] | reply.get("sideUpdate", {})
    assert {target: change["title"] for target, change in changes.items()} == titles


def test_a_key_that_a_later_dash_adds_is_no_reason_to_refuse(post, bodies):
    assert post(json={**bodies["swap"], "somethingNew": 7}).status_code == 200


def test_an_unknown_or_mismatched_callback_is_refused(post, bodies):
    for body in (
        {**bodies["swap"], "output": "gone.title"},
        {"output": "g.title", "outputs": title("g"), "inputs": [title("a", 1)]},
        {**bodies["swap"], "state": []},
        {**bodies["swap"], "inputs": 7},
    ):
        response = post(json=body)
        assert (response.status_code, "no callback" in response.json["error"]["message"]) == (400, True)


def test_a_store_may_hold_anything_that_a_file_may(post, bodies):
    deepest = json.loads("[" * limits.NESTING + "]" * limits.NESTING)
    assert post(json=swapping(bodies, {"state": {"scenario": deepest}})).status_code == 200
    assert post(json=swapping(bodies, json.loads("[" * 30 + "]" * 30))).status_code == 400


def test_a_compressed_request_is_refused(post, bodies):
    packed = gzip.compress(json.dumps(bodies["swap"]).encode())
    assert post(data=packed, headers={"Content-Encoding": "gzip"}).status_code == 415


def test_a_callback_that_raises_is_answered_in_plain_words_and_logged_once(post, bodies, caplog):
    refused = post(json=swapping(bodies, "refused"))
    assert refused.status_code == 400
    assert refused.json["error"] == {"field": "power", "message": "must be positive."}
    for fault in [post(json=swapping(bodies, "fault")) for _ in range(3)]:
        assert (fault.status_code, "log" in fault.json["error"]["message"]) == (500, True)
        assert "private detail" not in fault.text
    assert caplog.text.count("Traceback") == caplog.text.count("ZeroDivisionError: private detail") == 1


def test_in_debug_mode_the_reply_has_the_traceback(app, post, bodies, monkeypatch):
    monkeypatch.setitem(app.server.config, "DEBUG", True)
    assert "in swap" in post(json=swapping(bodies, "fault")).json["error"]["traceback"]


@pytest.mark.parametrize(("accepted", "packed"), [("gzip, br", True), ("gzip;q=0", False), ("", False)])
def test_a_long_reply_is_gzipped_for_a_client_that_accepts_it(post, bodies, accepted, packed):
    response = post(json=swapping(bodies, "long " * 1000), headers={"Accept-Encoding": accepted})
    assert (response.content_encoding == "gzip") == packed == (response.content_length < 500)
    text = gzip.decompress(response.data) if packed else response.data
    assert json.loads(text)["response"]["b"]["title"] == "long " * 1000
