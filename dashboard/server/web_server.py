"""Waitress, set up for a room full of browsers."""

import logging
import socket
import sys
from wsgiref.types import WSGIApplication

from waitress.server import BaseWSGIServer, create_server

from dashboard.server.guards import PLAN_REQUEST_BYTES
from dashboard.server.idle_connections import close_idle_connections
from dashboard.server.traffic import MOST_OPTIONAL

_THREADS = 2 * MOST_OPTIONAL  # requests wait for their turns in these, and optional ones cannot take them all
_CONNECTIONS = 500  # select() on Windows takes 512 sockets at most
_OTHER_FILES = 64  # descriptors left for imports, kernels and large uploads
_MANY_CONNECTIONS = 128  # every open one costs a little time in each request


def connection_limit() -> int:
    """How many connections this process can hold, after raising its limit on open files if it may.

    macOS starts a process with a limit of 256.
    """
    if sys.platform == "win32":
        return _CONNECTIONS
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = 4 * _CONNECTIONS
    if 0 <= soft < wanted:
        try:
            resource.setrlimit(resource.RLIMIT_NOFILE, (min(wanted, hard) if hard >= 0 else wanted, hard))
        except (OSError, ValueError):
            logging.getLogger(__name__).warning("The limit on open files stays at %d.", soft)
        soft = resource.getrlimit(resource.RLIMIT_NOFILE)[0]
    return _CONNECTIONS if soft < 0 else min(_CONNECTIONS, max(soft - _OTHER_FILES, soft // 2))


def web_server(application: WSGIApplication, listener: socket.socket, connections: int) -> BaseWSGIServer:
    """A server on a bound socket, with at most so many ``connections``. Its ``run()`` serves until Ctrl-C."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a queue is normal in a room
    server = create_server(
        application,
        sockets=[listener],
        threads=_THREADS,
        connection_limit=connections,
        cleanup_interval=1,
        asyncore_use_poll=True,  # where there is poll(), which takes descriptors of any number
        channel_request_lookahead=1,  # lets a route see that its client has gone
        max_request_body_size=PLAN_REQUEST_BYTES,  # guards.py holds all others to less
    )
    assert isinstance(server, BaseWSGIServer)  # as it is for one socket
    close_idle_connections(server, keep=min(_MANY_CONNECTIONS, connections // 2))
    return server
