"""``secrelay report``: a briefing to take away, as a web page or as slides."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from dashboard.cli.commands import Subparsers
from dashboard.cli.commands.files import add_gains_options, load_scenario, load_scenario_with_gains
from dashboard.cli.commands.settings import add_set_option
from dashboard.cli.messages import tell
from secrelay_core import InputError, Scenario, plan
from secrelay_core.allocation.methods import DEFAULT_METHOD, METHODS, checked_method
from secrelay_core.allocation.size import method_for_size
from secrelay_core.files.atomic import write_atomically
from secrelay_core.files.writable import require_writable
from secrelay_core.propagation.notices import issue_notices
from secrelay_core.support.errors import quoted
from secrelay_core.support.notices import notify

if TYPE_CHECKING:
    from dashboard.report.content import Entry

_KINDS = {".html": "html", ".htm": "html", ".pptx": "pptx"}
_MOST_COMPARED = 3


def register(subparsers: Subparsers) -> None:
    """Add the command."""
    summary = "write a briefing to take away, as a web page or as slides"
    parser = subparsers.add_parser("report", help=summary, description=f"{summary.capitalize()}.")
    parser.add_argument("scenario", nargs="?", metavar="SCENARIO.json", help="default: the paper's layout")
    parser.add_argument("--out", required=True, metavar="FILE.html|FILE.pptx", help="the file to write")
    parser.add_argument(
        "--compare",
        action="append",
        default=[],
        metavar="OTHER.json",
        help=f"a further design that the reader can switch to; repeat for up to {_MOST_COMPARED}",
    )
    parser.add_argument(
        "--target-mbps", metavar="X", help="plan for this rate, and open with the planned design"
    )
    parser.add_argument("--share", metavar="SHARE", help="of fading draws that must reach it (default: 0.95)")
    parser.add_argument(
        "--method",
        metavar="NAME",
        help=f"{', '.join(METHODS)} (default: {DEFAULT_METHOD}, or a faster one if the size needs it)",
    )
    add_set_option(parser)
    add_gains_options(parser)
    parser.set_defaults(run=run)


def _method(scenario: Scenario, wanted: str | None) -> str:
    if wanted is not None:
        return checked_method(wanted, scenario)
    method, remark = method_for_size(scenario)
    if remark:
        notify(remark)
    return method


def _entry(name: str, scenario: Scenario, wanted: str | None) -> "Entry":
    from dashboard.components.floor_plan import picture_of
    from dashboard.report.content import Entry
    from dashboard.report.survey import surveyed
    from dashboard.state.solved import solved_by
    from secrelay_core.support.replay_cache import ReplayCache

    method, picture = _method(scenario, wanted), picture_of(scenario)
    if picture:
        scenario = scenario.with_changes({"site.picture.image": ""})
    issue_notices(scenario)
    survey = surveyed(scenario, method, ReplayCache())
    return Entry(name, solved_by(scenario, method), survey, picture.image if picture else "")


def _planned(scenario: Scenario, arguments: argparse.Namespace) -> "Entry":
    from dashboard.report.planned import planning_of

    given = {name: getattr(arguments, name) for name in ("target_mbps", "share", "method")}
    try:
        found = plan(scenario, **{name: value for name, value in given.items() if value is not None})
    except InputError as error:
        flag = f"--{error.field.replace('_', '-')}"
        raise (InputError(error.message, flag) if error.field in given else error) from None
    return _entry("Planned", found.scenario, arguments.method)._replace(planning=planning_of(found))


def run(arguments: argparse.Namespace) -> None:
    """Work out every design, and write the file."""
    from dashboard.report.files import report_file
    from dashboard.report.text import shortened

    out = Path(arguments.out)
    if (kind := _KINDS.get(out.suffix.lower())) is None:
        raise InputError(f"must end in .html or .pptx, not {quoted(out.name)}.", "--out")
    if len(arguments.compare) > _MOST_COMPARED:
        raise InputError(f"takes up to {_MOST_COMPARED} files, not {len(arguments.compare)}.", "--compare")
    if arguments.share is not None and arguments.target_mbps is None:
        raise InputError("applies only together with --target-mbps.", "--share")
    require_writable(out, "--out")
    designs = [("As it is", load_scenario_with_gains(arguments))]
    for path in arguments.compare:
        other = load_scenario(path)
        is_new = other.title.strip() and all(other.title != scenario.title for _, scenario in designs)
        designs.append((shortened(other.title if is_new else Path(path).stem, 40), other))
    entries = [] if arguments.target_mbps is None else [_planned(designs[0][1], arguments)]
    entries += [_entry(name, scenario, arguments.method) for name, scenario in designs]
    write_atomically(out, report_file(kind, entries))
    tell(f"Saved the report as '{out}'.")
