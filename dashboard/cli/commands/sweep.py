"""``secrelay sweep``: the mean rate over fading draws as fields vary, as CSV."""

import argparse
import sys
from pathlib import Path

from dashboard.cli.commands import Subparsers
from dashboard.cli.commands.abbreviations import keep_abbreviations
from dashboard.cli.commands.files import load_scenario
from dashboard.cli.commands.running import (
    add_running_options,
    checkpoint_beside,
    run_with_progress,
    save_or_print,
)
from dashboard.cli.commands.settings import add_set_option
from secrelay_core.allocation.context import DEFAULT_TIME_LIMIT
from secrelay_core.allocation.methods import DEFAULT_METHOD, METHODS
from secrelay_core.files.paths import file_path
from secrelay_core.files.writable import require_writable
from secrelay_core.model import limits
from secrelay_core.studies.results import Results
from secrelay_core.studies.study import plan_study
from secrelay_core.studies.sweep import DEFAULT_DRAWS
from secrelay_core.studies.tally import notices, setting_notices
from secrelay_core.support.errors import InputError, quoted
from secrelay_core.support.notices import notify
from secrelay_core.support.validation import to_number


def register(subparsers: Subparsers) -> None:
    """Add the command."""
    summary = "average the rate over fading draws as fields vary"
    parser = subparsers.add_parser(
        "sweep",
        help=summary,
        description=f"{summary.capitalize()}, and write CSV.",
        epilog="example: secrelay sweep --vary eve.distance=1:10:0.5 --vary codeword_length=128,inf",
    )
    parser.add_argument("scenario", nargs="?", metavar="SCENARIO.json", help="default: the paper's layout")
    add_set_option(parser)
    parser.add_argument(
        "--vary",
        action="append",
        default=[],
        metavar="FIELD=V1,V2,...",
        help="a dotted field and its values, each of which may be START:STOP:STEP; repeat for more fields",
    )
    parser.add_argument(
        "--method",
        action="append",
        metavar="NAME",
        help=f"{', '.join(METHODS)}; repeat for more (default: {DEFAULT_METHOD})",
    )
    parser.add_argument("--per-draw", action="store_true", help="write each draw's rate, not the means")
    parser.add_argument(
        "--out",
        metavar="FILE.csv",
        help="keeps progress beside it, so that the same command continues (default: standard output)",
    )
    parser.add_argument(
        "--time-limit",
        default=DEFAULT_TIME_LIMIT,
        metavar="SECONDS",
        help="for each solve of 'optimal' (default: %(default)g)",
    )
    add_running_options(parser, DEFAULT_DRAWS)
    keep_abbreviations(parser, "scheduler", "--s")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    """Check everything, run the sweep and write its table."""
    vary = map(_field_and_values, arguments.vary)
    methods = [name for listed in arguments.method or [DEFAULT_METHOD] for name in listed.split(",")]
    study = plan_study(load_scenario(arguments.scenario, arguments.set), vary, methods, arguments.draws)
    time_limit = to_number(arguments.time_limit, limits.TIME_LIMIT, "time_limit")
    results = Results.empty(study, arguments.per_draw)
    out = None if arguments.out is None else file_path(arguments.out, "--out")
    if out:
        _check_output(out, arguments.scenario)
    checkpoint = checkpoint_beside(out, [results], time_limit) if out else None
    for notice in setting_notices(study):  # known before the wait; a notice is printed only once
        notify(notice)
    run_with_progress([results], arguments.scheduler, time_limit, checkpoint)
    for notice in notices(study, results.tally, banded=not arguments.per_draw):
        notify(notice)
    table = results.to_csv()
    if out:
        save_or_print({out: table}, table, checkpoint)
    else:
        sys.stdout.write(table)


def _check_output(out: Path, scenario: str | None) -> None:
    require_writable(out, "--out")
    if scenario is not None and out.is_file() and out.samefile(scenario):
        raise InputError(f"'{out}' is the scenario file, which the table would replace.", "--out")


def _field_and_values(text: str) -> tuple[str, str]:
    field, equals, values = text.partition("=")
    if not equals:
        raise InputError(f"must be FIELD=V1,V2,... as in eve.distance=2,5,10, not {quoted(text)}.", "--vary")
    return field, values
