"""``secrelay solve``: one scenario, one allocation."""

import argparse
import json

from dashboard.cli.commands import Subparsers
from dashboard.cli.commands.abbreviations import keep_abbreviations
from dashboard.cli.commands.files import add_gains_options, load_scenario_with_gains
from dashboard.cli.commands.methods import METHOD_NAMES, named_method, printing_to_stderr
from dashboard.cli.commands.settings import add_set_option
from dashboard.cli.commands.summary import summary_lines
from secrelay_core.allocation.context import DEFAULT_TIME_LIMIT
from secrelay_core.allocation.methods import DEFAULT_METHOD, solve
from secrelay_core.allocation.size import method_for_size
from secrelay_core.support.notices import notify


def register(subparsers: Subparsers) -> None:
    """Add the command."""
    summary = "allocate channels and powers for one scenario"
    parser = subparsers.add_parser("solve", help=summary, description=f"{summary.capitalize()}.")
    parser.add_argument("scenario", nargs="?", metavar="SCENARIO.json", help="default: the paper's layout")
    add_set_option(parser)
    add_gains_options(parser)
    parser.add_argument(
        "--method",
        metavar="NAME",
        help=f"{METHOD_NAMES} (default: {DEFAULT_METHOD}, or a faster one if the size needs it)",
    )
    parser.add_argument(
        "--time-limit",
        default=DEFAULT_TIME_LIMIT,
        metavar="SECONDS",
        help="when 'optimal' returns the best that it has found (default: %(default)g)",
    )
    parser.add_argument("--json", action="store_true", help="print the whole result as JSON")
    keep_abbreviations(parser, "gains", "--g", "--ga", "--gai", "--gain", action="append")
    keep_abbreviations(parser, "time_limit", "--t")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    """Solve and print."""
    scenario = load_scenario_with_gains(arguments)
    method, remark = method_for_size(scenario) if arguments.method is None else (arguments.method, "")
    if remark:
        notify(remark)
    with printing_to_stderr([method]):
        result = solve(scenario, named_method(method), time_limit=arguments.time_limit)
    print(json.dumps(result.to_dict()) if arguments.json else "\n".join(summary_lines(scenario, result)))
