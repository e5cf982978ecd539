"""The entry point for WSGI servers: ``gunicorn dashboard.wsgi:application``. See docs/deploy.md."""

import os
import re
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from dashboard.app import create_app
from secrelay_core.support.errors import InputError, quoted


def _prefix(setting: str) -> str:
    """The path with a slash at each end."""
    parts = [part for part in setting.strip().split("/") if part]
    if not all(re.fullmatch(r"[\w~-][\w.~-]*", part, re.ASCII) for part in parts):
        raise InputError(f"must be a path such as /secrelay/, not {quoted(setting)}.", "SECRELAY_PREFIX")
    return "/".join(["", *parts, ""])


def _served_under(prefix: str) -> WSGIApplication:
    server: WSGIApplication = create_app(prefix).server

    def with_whole_path(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        """Put the prefix back if a proxy has stripped it, or a server has moved it to SCRIPT_NAME."""
        path = environ.get("SCRIPT_NAME", "") + environ.get("PATH_INFO", "")
        if not f"{path}/".startswith(prefix):
            path = prefix + path.lstrip("/")
        environ.update(SCRIPT_NAME="", PATH_INFO=path)
        return server(environ, start_response)

    return with_whole_path


application = _served_under(_prefix(os.environ.get("SECRELAY_PREFIX", "/")))
