"""The ``secrelay`` command, and the handling of errors that it shares with ``secrelay-dashboard``."""

import argparse
import errno
import importlib
import io
import os
import pkgutil
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor

from dashboard.cli import commands
from dashboard.cli.messages import Parser, tell
from dashboard.cli.signals import stopping_promptly
from dashboard.cli.version import add_version_option

BAD_INPUT = 2
WORKERS_LOST = 3
INTERRUPTED = 130  # what a shell reports for SIGINT
PIPE_CLOSED = 141  # and for SIGPIPE
COMPILING = "Compiling the numerical kernels. This happens once and takes a minute or two."


def build_parser() -> argparse.ArgumentParser:
    """The parser, with every sub-command in ``dashboard.cli.commands``."""
    parser = Parser(
        prog="secrelay",
        description="Secure resource allocation over parallel relay channels.",
        epilog="secrelay-dashboard opens the interactive pages.",
    )
    add_version_option(parser)
    subparsers = parser.add_subparsers(title="commands", dest="command", metavar="COMMAND", required=True)
    for found in pkgutil.iter_modules(commands.__path__):
        module = importlib.import_module(f"{commands.__name__}.{found.name}")
        if hasattr(module, "register"):
            module.register(subparsers)
    return parser


def exit_status(program: str, command: Callable[[], int | None]) -> int:
    """Run a command. Bad input, lost workers, Ctrl-C and a closed pipe end it without a traceback.

    Each notice is printed once, as a line on standard error.
    """
    # A stream that was closed, or that pythonw never had, is None; print would then mix the two up.
    sys.stdout, sys.stderr = sys.stdout or io.StringIO(), sys.stderr or io.StringIO()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would give a file or a pipe the local code page, which lacks most labels and symbols.
            is_own_choice = stream.isatty() or "PYTHONIOENCODING" in os.environ
            stream.reconfigure(encoding=None if is_own_choice else "utf-8", errors="backslashreplace")
    try:
        return _reporting_bad_input(program, command)
    except KeyboardInterrupt:
        _say_interrupted(program)
        return INTERRUPTED
    except BrokenPipeError:
        # Python flushes once more as it exits, which would fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED


def _is_closed_pipe(error: OSError) -> bool:
    """Whether the reader of the output has gone. Windows reports that as an invalid argument."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
    return on_windows or isinstance(error, BrokenPipeError)


def _say_compiling() -> None:
    from tqdm import tqdm

    tqdm.write(COMPILING, file=sys.stderr)  # above the progress bar, if there is one


def _say_interrupted(program: str) -> None:
    print(f"\n{program}: interrupted.", file=sys.stderr, flush=True)


def _reporting_bad_input(program: str, command: Callable[[], int | None]) -> int:
    # Loading the core takes long enough for a Ctrl-C to land in it.
    from secrelay_core.allocation.own.function import is_users_error
    from secrelay_core.support.compiled import announcing_compilation
    from secrelay_core.support.errors import InputError
    from secrelay_core.support.notices import collecting_notices

    try:
        with (
            announcing_compilation(_say_compiling),
            collecting_notices(lambda text: tell(f"{program}: notice: {text}")),
        ):
            status = command()
        sys.stdout.flush()
        return status or 0
    except (BrokenExecutor, OSError, InputError) as error:
        if is_users_error(error):  # its traceback leads to the line of the user's method
            raise
        if isinstance(error, OSError) and _is_closed_pipe(error):
            raise BrokenPipeError from None
        problem = (
            f"{error.filename}: {error.strerror}." if isinstance(error, OSError) and error.filename else error
        )
        tell(f"{program}: error: {problem}")
        return WORKERS_LOST if isinstance(error, BrokenExecutor) else BAD_INPUT


def main(argv: Sequence[str] | None = None) -> int:
    """Run ``secrelay`` and return its exit status."""

    def command() -> int | None:
        with stopping_promptly(lambda: _say_interrupted("secrelay")):
            arguments = build_parser().parse_args(argv)
            status: int | None = arguments.run(arguments)
        return status

    return exit_status("secrelay", command)
