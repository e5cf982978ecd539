"""Turning exceptions into replies. assets/scripts/requests.js shows their messages to the user."""

import threading
import traceback

import flask
from cachetools import TTLCache
from dash import Dash
from dash.exceptions import DependencyException
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from dashboard.server import page_limits
from dashboard.server.replies import json_reply, refusal
from dashboard.server.traffic import Busy
from secrelay_core import InputError

_FAILED = "SecRelay failed on that, through a fault of its own. The server's log has the details."
_QUIET_SECONDS = 60  # a drag, or a class, would otherwise log one fault many times a second


def install(app: Dash) -> None:
    """Answer bad input with status 400, :class:`Busy` with 503, and any other exception with 500.

    That last kind is logged with its traceback. Only in debug mode does the reply hold the traceback too.
    """
    server, lock = app.server, threading.Lock()
    logged: TTLCache[object, bool] = TTLCache(256, _QUIET_SECONDS)

    def fault(error: Exception) -> flask.Response | HTTPException:
        if isinstance(error, HTTPException):
            return error
        lines = traceback.walk_tb(error.__traceback__)
        place = (type(error), *((frame.f_code, line) for frame, line in lines))
        with lock:
            if place not in logged:
                logged[place] = True
                server.logger.error("A request for %s failed.", flask.request.path, exc_info=error)
        if not server.debug:
            return refusal(_FAILED, 500)
        details = {"message": repr(error), "traceback": "".join(traceback.format_exception(error))}
        return json_reply({"error": details}, 500)

    too_large = f"The request is larger than {page_limits.REQUEST_BYTES // 2**20} MB."
    server.register_error_handler(InputError, lambda error: refusal(error.message, 400, error.field))
    server.register_error_handler(RequestEntityTooLarge, lambda _: refusal(too_large, 413))
    server.register_error_handler(Busy, lambda _: refusal("The server is busy. Try again shortly.", 503))
    server.register_error_handler(DependencyException, lambda _: refusal("There is no such file.", 404))
    server.register_error_handler(Exception, fault)
