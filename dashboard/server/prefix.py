"""Serving under the path that ``SECRELAY_PREFIX`` names, behind a proxy."""

import os
import re
from collections.abc import Iterable
from urllib.parse import quote, unquote
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from secrelay_core.support.errors import InputError, quoted


def configured_prefix() -> str:
    """The path as browsers write it, with a slash at each end. JupyterHub's hold a user's name or address."""
    setting = os.environ.get("SECRELAY_PREFIX", "")
    parts = [part for part in setting.strip().split("/") if part]
    if not all(re.fullmatch(r"[\w~@+-][\w.~@+ -]*", unquote(part)) for part in parts):
        raise InputError(f"must be a path such as /secrelay/, not {quoted(setting)}.", "SECRELAY_PREFIX")
    return quote("/".join(["", *parts, ""]), safe="/@+%")


def served_under(prefix: str, application: WSGIApplication) -> WSGIApplication:
    """Put the prefix back in each request if a proxy has stripped it, or a server has made it SCRIPT_NAME."""
    prefix = unquote(prefix, "latin-1")  # as WSGI gives paths

    def respond(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("SCRIPT_NAME", "") + environ.get("PATH_INFO", "")
        if not f"{path}/".startswith(prefix):
            path = prefix + path.lstrip("/")
        environ.update(SCRIPT_NAME="", PATH_INFO=path)
        return application(environ, start_response)

    return respond
