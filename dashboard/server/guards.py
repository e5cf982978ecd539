"""The limits on every POST, Dash's callbacks included: its type, size and nesting."""

from typing import Any

import flask
from dash import Dash

from dashboard.server import page_limits
from dashboard.server.replies import refusal
from secrelay_core.files.json_text import parse_json
from secrelay_core.model import limits

# A callback's body puts each value up to four levels down, and a store wraps a scenario in a few more.
_NESTING = limits.NESTING + 8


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
        flask.g.body = parse_json(request.get_data().decode("utf-8", "replace"), _NESTING)
        if request.path.endswith("_dash-update-component") and not _names_a_callback(app, flask.g.body):
            return refusal("The request names no callback of this app. Reload the page.", 400)
        return None

    app.server.before_request(read_body)
