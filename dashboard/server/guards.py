"""The limits on every POST, Dash's callbacks included: its type, size and nesting."""

import threading
from typing import Any

import flask
from dash import Dash
from werkzeug.exceptions import RequestEntityTooLarge

from dashboard.server import page_limits
from dashboard.server.replies import refusal
from dashboard.server.traffic import Busy
from secrelay_core.files.json_text import parse_json
from secrelay_core.model import limits

# A callback's body puts each value up to four levels down, and a store wraps a scenario in a few more.
_NESTING = limits.NESTING + 8
# A floor plan's callback is the only one that may pass the usual size.
PLAN_REQUEST_BYTES = limits.PLAN_BYTES * 4 // 3 + 2**20  # the file in base 64, and the state
_PLAN_OUTPUT = b"plan-pages.hidden"
_MOST_COMMAS_WITH_A_PLAN = 100_000  # so that the extra size is one string, and not millions of values
_ONE_PLAN = threading.Lock()


class _ParsedRequest(flask.Request):
    """Gives Dash the body that has been checked, so that it is parsed only once."""

    def get_json(self, *_: Any, **__: Any) -> Any:
        return flask.g.get("body")


def _names_a_callback(app: Dash, body: object) -> bool:
    """A page that was opened before an upgrade may ask for a callback that has gone, or has other inputs.

    The rest of the request is Dash's to read, and each callback validates its own values.
    """
    if not (isinstance(body, dict) and isinstance(body.get("output"), str)):
        return False
    callback = app.callback_map.get(body["output"], {})
    return "callback" in callback and all(
        isinstance(sent := body.get(part, []), list) and len(sent) == len(callback[part])
        for part in ("inputs", "state")
    )


def _body() -> bytes:
    """The request's bytes. One request at a time may be larger than the rest, if it brings a floor plan."""
    request = flask.request
    if (request.content_length or 0) <= page_limits.REQUEST_BYTES:
        return request.get_data()
    request.max_content_length = PLAN_REQUEST_BYTES
    if not _ONE_PLAN.acquire(blocking=False):
        raise Busy
    flask.g.has_plan = True
    body = request.get_data()
    if _PLAN_OUTPUT not in body or body.count(b",") > _MOST_COMMAS_WITH_A_PLAN:
        raise RequestEntityTooLarge
    return body


def _admit_next_plan(_: BaseException | None) -> None:
    if flask.g.pop("has_plan", False):
        _ONE_PLAN.release()


def install(app: Dash) -> None:
    """Check each POST, and leave its parsed body in ``flask.g.body``.

    A request that fails a check is answered with a status from 400 to 415 and a message in JSON.
    """
    app.server.config["MAX_CONTENT_LENGTH"] = page_limits.REQUEST_BYTES
    app.server.request_class = _ParsedRequest

    def read_body() -> flask.Response | None:
        request = flask.request
        if request.method != "POST":
            return None
        # Other sites' forms cannot send this type, so they cannot set a visitor's server working.
        # Dash would unpack a compressed request without any limit.
        if not request.is_json or request.content_encoding:
            return refusal("The request must have the type application/json, and not be compressed.", 415)
        flask.g.body = parse_json(_body().decode("utf-8", "replace"), _NESTING)
        if request.path.endswith("_dash-update-component") and not _names_a_callback(app, flask.g.body):
            return refusal("The request names no callback of this app. Reload the page.", 400)
        return None

    app.server.before_request(read_body)
    app.server.teardown_request(_admit_next_plan)
