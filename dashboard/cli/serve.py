"""The ``secrelay-dashboard`` command."""

import argparse
import gc
import ipaddress
import signal
import sys
import threading
import webbrowser
from collections.abc import Sequence

from dashboard.cli import exit_status
from dashboard.cli.version import add_version_option
from dashboard.warm_up import warm_up


def build_parser() -> argparse.ArgumentParser:
    """The command's flags."""
    parser = argparse.ArgumentParser(prog="secrelay-dashboard", description="Serve the SecRelay pages.")
    parser.add_argument(
        "--host", default="127.0.0.1", help="0.0.0.0 lets a room in (default: %(default)s, this machine only)"
    )
    parser.add_argument("--port", default=8050, help="0 picks a free one (default: %(default)s)")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--debug", action="store_true", help="for developers: reload on changes, and show errors in the page"
    )
    parser.add_argument(
        "--method",
        action="append",
        default=[],
        metavar="FILE.py:FUNCTION",
        help="put a method of your own in the menus; repeat for more",
    )
    add_version_option(parser)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Serve until Ctrl-C, and return the exit status."""
    arguments = build_parser().parse_args(argv)
    return exit_status("secrelay-dashboard", lambda: _serve_with_own_methods(arguments))


def _serve_with_own_methods(arguments: argparse.Namespace) -> None:
    from dashboard.state.own_methods import OWN_METHODS, offer_from_files, withdraw

    if arguments.method:  # their processes are ended on SIGTERM too
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        offer_from_files(arguments.method)
        _serve(arguments)
    finally:
        for name in list(OWN_METHODS):  # Python's exit would wait for one that is in an endless loop
            withdraw(name)


def _serve(arguments: argparse.Namespace) -> None:
    from dashboard.server.listening import listen, own_address, room_addresses
    from dashboard.server.prefix import configured_prefix, served_under

    prefix = configured_prefix()
    if arguments.debug:
        _debug(arguments, prefix)
        return
    # The port is claimed before the slow steps, so that a busy one is reported at once.
    with listen(arguments.host, arguments.port) as listener:
        from dashboard.app import create_app
        from dashboard.server.memory import return_freed_memory
        from dashboard.server.web_server import connection_limit, web_server

        return_freed_memory()
        warm_up()
        app, bound = create_app(prefix), listener.getsockname()[:2]
        room = [address + prefix[1:] for address in room_addresses(*bound)]
        app.server.config["ROOM_ADDRESS"] = room[0] if room else ""
        app.server.test_client().get(prefix)  # Dash finishes setting itself up on the first request
        gc.freeze()  # a full collection would otherwise pause everyone to walk through all that is imported
        server = web_server(served_under(prefix, app.server), listener, connection_limit())
        _announce(own_address(*bound) + prefix[1:], room, open_browser=not arguments.no_browser)
        server.run()


def _debug(arguments: argparse.Namespace, prefix: str) -> None:
    from werkzeug.serving import is_running_from_reloader

    from dashboard.server.listening import listen, own_address
    from secrelay_core import InputError

    host, port = arguments.host.strip("[]"), 0  # the child that serves inherits its socket
    if not is_running_from_reloader():
        with listen(arguments.host, arguments.port) as listener:
            host, port = listener.getsockname()[:2]
        if not ipaddress.ip_address(host).is_loopback:
            raise InputError("shows the source in tracebacks, so it serves this machine only.", "--debug")
        _announce(own_address(host, port) + prefix[1:], [], open_browser=not arguments.no_browser)

    from dashboard.app import create_app
    from dashboard.server.debugging import run_with_reloading

    run_with_reloading(create_app(prefix, debug=True), host, port)


def _announce(here: str, room: list[str], *, open_browser: bool) -> None:
    print(f"SecRelay is running at {here}")
    if room:
        print(f"Students on this network open {' or '.join(room)}")
    sys.stdout.flush()
    reach = "Anyone who can reach that address can use it." if room else "Only this machine can reach it."
    print(f"{reach} Ctrl-C stops it.", file=sys.stderr)
    if open_browser:
        # A text-mode browser does not return until it is closed.
        threading.Thread(target=webbrowser.open, args=(here,), daemon=True).start()


if __name__ == "__main__":
    sys.exit(main())
