"""``secrelay sweep``: the mean rate over fading draws as fields vary, as CSV."""

import argparse
import sys
from pathlib import Path

from dashboard.cli.commands import Subparsers
from dashboard.cli.commands.abbreviations import keep_abbreviations
from dashboard.cli.commands.files import load_scenario
from dashboard.cli.commands.methods import METHOD_NAMES, listed_methods, named_method, printing_to_stderr
from dashboard.cli.commands.running import (
    add_running_options,
    run_with_progress,
    save_or_print,
    working_on,
)
from dashboard.cli.commands.settings import add_set_option
from secrelay_core.allocation.context import DEFAULT_TIME_LIMIT
from secrelay_core.allocation.methods import DEFAULT_METHOD
from secrelay_core.allocation.own.loading import LoadedFiles
from secrelay_core.files.paths import file_path
from secrelay_core.files.writable import require_writable
from secrelay_core.model import limits
from secrelay_core.studies.results import Results
from secrelay_core.studies.study import Study, plan_study
from secrelay_core.studies.study_notices import notices, setting_notices
from secrelay_core.studies.sweep import DEFAULT_DRAWS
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
        help=f"{METHOD_NAMES}; repeat for more (default: {DEFAULT_METHOD})",
    )
    parser.add_argument(
        "--outage-below", metavar="RATE", help="add the chance that the rate is below this many b/s/Hz"
    )
    parser.add_argument(
        "--baseline", metavar="NAME", help="add each method's paired difference from this one of them"
    )
    parser.add_argument("--timed", action="store_true", help="add each method's seconds for one solve")
    parser.add_argument("--units", action="store_true", help="write each column's unit in its heading")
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
    keep_abbreviations(parser, "out", "--o", "--ou")
    keep_abbreviations(parser, "time_limit", "--t", "--ti", "--tim", "--time")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    """Check everything, run the sweep and write its table."""
    written = listed_methods(arguments.method or [DEFAULT_METHOD])
    with printing_to_stderr(written):
        study = _planned(arguments, written)
    time_limit = to_number(arguments.time_limit, limits.TIME_LIMIT, "time_limit")
    results = Results.empty(study, arguments.per_draw)
    out = None if arguments.out is None else file_path(arguments.out, "--out")
    if out:
        _check_output(out, arguments.scenario)
    with working_on(out, [results], time_limit) as checkpoint:
        for notice in setting_notices(study):  # known before the wait; a notice is printed only once
            notify(notice)
        with printing_to_stderr(written):
            run_with_progress([results], arguments.scheduler, time_limit, checkpoint)
        for notice in notices(study, results.tally, banded=not arguments.per_draw):
            notify(notice)
        table = results.to_csv(arguments.units)
        if out:
            save_or_print({out: table}, table, checkpoint)
        else:
            sys.stdout.write(table)


def _planned(arguments: argparse.Namespace, written: list[str]) -> Study:
    scenario, files = load_scenario(arguments.scenario, arguments.set), LoadedFiles()
    methods = [named_method(name, files) for name in written]
    baseline = None if arguments.baseline is None else named_method(arguments.baseline, files)
    study = plan_study(scenario, map(_field_and_values, arguments.vary), methods, arguments.draws)
    return study.measuring(arguments.outage_below, baseline, arguments.timed)


def _check_output(out: Path, scenario: str | None) -> None:
    require_writable(out, "--out")
    if scenario is not None and out.is_file() and out.samefile(scenario):
        raise InputError(f"'{out}' is the scenario file, which the table would replace.", "--out")


def _field_and_values(text: str) -> tuple[str, str]:
    field, equals, values = text.partition("=")
    if not equals:
        raise InputError(f"must be FIELD=V1,V2,... as in eve.distance=2,5,10, not {quoted(text)}.", "--vary")
    return field, values
