"""The ``secrelay-dashboard`` command."""

import argparse
import gc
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
    add_version_option(parser)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Serve until Ctrl-C, and return the exit status."""
    arguments = build_parser().parse_args(argv)
    return exit_status("secrelay-dashboard", lambda: _serve(arguments))


def _serve(arguments: argparse.Namespace) -> None:
    from dashboard.server.listening import listen, own_address, room_addresses

    # The port is claimed before the slow steps, so that a busy one is reported at once.
    with listen(arguments.host, arguments.port) as listener:
        from dashboard.app import create_app
        from dashboard.server.memory import return_freed_memory
        from dashboard.server.web_server import connection_limit, web_server

        return_freed_memory()
        warm_up()
        app, bound = create_app(), listener.getsockname()[:2]
        here, room = own_address(*bound), room_addresses(*bound)
        app.server.config["ROOM_ADDRESS"] = room[0] if room else ""
        app.server.test_client().get("/")  # joins the static files, so that the first visitor need not wait
        gc.freeze()  # a full collection would otherwise pause everyone to walk through all that is imported
        server = web_server(app.server, listener, connection_limit())
        _announce(here, room)
        if not arguments.no_browser:
            # A text-mode browser does not return until it is closed.
            threading.Thread(target=webbrowser.open, args=(here,), daemon=True).start()
        server.run()


def _announce(here: str, room: list[str]) -> None:
    print(f"SecRelay is running at {here}")
    if room:
        print(f"Students on this network open {' or '.join(room)}")
    sys.stdout.flush()
    reach = "Anyone who can reach that address can use it." if room else "Only this machine can reach it."
    print(f"{reach} Ctrl-C stops it.", file=sys.stderr)


if __name__ == "__main__":
    sys.exit(main())
