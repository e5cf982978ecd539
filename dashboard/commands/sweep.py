"""``secrelay sweep``: the mean rate over fading draws as fields vary, as CSV."""

import argparse
import contextlib
import os
import sys
from pathlib import Path

from dashboard.commands import Subparsers
from secrelay_core.allocation.job import DEFAULT_TIME_LIMIT
from secrelay_core.allocation.methods import DEFAULT_METHOD, METHODS
from secrelay_core.errors import InputError, shown
from secrelay_core.files.atomic import write_atomically
from secrelay_core.files.scenario_file import read_scenario
from secrelay_core.scenario import Scenario
from secrelay_core.studies.cluster import cluster_executor
from secrelay_core.studies.study import Study, plan_study
from secrelay_core.studies.sweep import DEFAULT_DRAWS, run_studies
from secrelay_core.studies.tally import Tally, notices, table_csv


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
    parser.add_argument(
        "--vary",
        action="append",
        required=True,
        metavar="FIELD=V1,V2,...",
        help="a dotted field and its values, each of which may be START:STOP:STEP; repeat for more fields",
    )
    parser.add_argument(
        "--method",
        action="append",
        metavar="NAME",
        help=f"{', '.join(METHODS)}; repeat for more (default: {DEFAULT_METHOD})",
    )
    parser.add_argument("--out", metavar="FILE.csv", help="default: standard output")
    parser.add_argument(
        "--time-limit",
        default=DEFAULT_TIME_LIMIT,
        metavar="SECONDS",
        help="for each solve of 'optimal' (default: %(default)g)",
    )
    add_running_options(parser, DEFAULT_DRAWS)
    parser.set_defaults(run=run)


def add_running_options(parser: argparse.ArgumentParser, draws: int) -> None:
    """The options of every command that runs studies."""
    parser.add_argument("--draws", default=draws, metavar="N", help="fading draws (default: %(default)s)")
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="run on this Dask cluster (default: all cores of this machine)"
    )


def run(arguments: argparse.Namespace) -> None:
    """Check everything, run the sweep and write its table."""
    vary = map(_field_and_values, arguments.vary)
    methods = [name for listed in arguments.method or [DEFAULT_METHOD] for name in listed.split(",")]
    study = plan_study(_scenario(arguments.scenario), vary, methods, arguments.draws)
    if arguments.out is not None:
        check_writable(Path(arguments.out))
    [tally] = run_with_progress([study], arguments.scheduler, arguments.time_limit)
    for notice in notices(study, tally):
        tell(notice)
    if arguments.out is None:
        sys.stdout.write(table_csv(study, tally))
    else:
        write_atomically(arguments.out, table_csv(study, tally))


def run_with_progress(
    studies: list[Study], scheduler: str | None, time_limit: object = DEFAULT_TIME_LIMIT
) -> list[Tally]:
    """Run studies on this machine, or on a cluster if there is a scheduler's address."""
    with contextlib.nullcontext() if scheduler is None else cluster_executor(scheduler, tell) as executor:
        return run_studies(studies, executor, time_limit, progress=True)


def check_writable(path: Path) -> None:
    """Refuse an output file now, and not once the work is done."""
    if path.is_dir():
        raise InputError(f"'{path}' is a folder, and a file is to be written there.", "--out")
    if not path.parent.is_dir():
        raise InputError(f"the folder '{path.parent}' does not exist.", "--out")
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError(f"there is no permission to write '{path}'.", "--out")


def tell(message: str) -> None:
    """Say something that is not the result."""
    print(message, file=sys.stderr)


def _scenario(path: str | None) -> Scenario:
    try:
        return Scenario.from_dict({}) if path is None else read_scenario(path)
    except InputError as error:
        raise InputError(str(error), path or "") from None


def _field_and_values(text: str) -> tuple[str, str]:
    field, equals, values = text.partition("=")
    if not equals:
        raise InputError(f"must be FIELD=V1,V2,... as in eve.distance=2,5,10, not {shown(text)}.", "--vary")
    return field, values
