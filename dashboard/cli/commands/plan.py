"""``secrelay plan``: the fewest relays and jammers that meet a need."""

import argparse
import json
import math
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from dashboard.cli.commands import Subparsers
from dashboard.cli.commands.files import load_scenario
from dashboard.cli.commands.settings import add_set_option
from dashboard.cli.messages import printable, tell
from secrelay_core import InputError, Scenario, plan, write_scenario
from secrelay_core.files.writable import require_writable
from secrelay_core.planning.need import Need
from secrelay_core.planning.plan import DEFAULT_SECONDS

if TYPE_CHECKING:
    from secrelay_core.planning.result import Option, Plan

_OPTIONS = {
    "share": ("SHARE", "the share of fading draws that must reach the target"),
    "most_relays": ("N", "the most relays"),
    "most_jammers": ("N", "the most jammers"),
    "method": ("NAME", "the method that allocates the channels"),
    "time_limit": ("SECONDS", "for the whole search"),
}
_DEFAULTS = {**Need._field_defaults, "time_limit": DEFAULT_SECONDS}


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def register(subparsers: Subparsers) -> None:
    """Add the command."""
    summary = "find the fewest relays and jammers that meet a need, and where they go"
    parser = subparsers.add_parser("plan", help=summary, description=f"{summary.capitalize()}.")
    parser.add_argument("scenario", metavar="SCENARIO.json", help="its own relays and jammers are replaced")
    parser.add_argument("--target-mbps", required=True, metavar="X", help="the secrecy rate that is needed")
    for name, (metavar, text) in _OPTIONS.items():
        parser.add_argument(
            _flag(name), default=_DEFAULTS[name], metavar=metavar, help=f"{text} (default: %(default)s)"
        )
    add_set_option(parser)
    parser.add_argument("--out", metavar="PLANNED.json", help="save the planned scenario, met or not")
    parser.add_argument("--json", action="store_true", help="print the whole plan as JSON")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    """Plan, print and save."""
    scenario = load_scenario(arguments.scenario, arguments.set)
    if arguments.out is not None:
        require_writable(Path(arguments.out), "--out")
    given = {name: getattr(arguments, name) for name in ("target_mbps", *_OPTIONS)}
    try:
        found = plan(scenario, **given)
    except InputError as error:
        raise (InputError(error.message, _flag(error.field)) if error.field in given else error) from None
    print(json.dumps(_as_json(found)) if arguments.json else "\n".join(map(printable, _summary_lines(found))))
    if arguments.out is not None:
        write_scenario(found.scenario, arguments.out)
        tell(f"Saved the planned scenario as '{arguments.out}'.")


def _devices_json(scenario: Scenario | None) -> dict[str, object]:
    jammers = scenario.jammers if scenario else ()
    return {
        "relays": scenario.layout.relays if scenario else (),
        "jammers": [{"position": jammer.position, "power_dbm": jammer.power_dbm} for jammer in jammers],
    }


def _rated_json(rated: "Option | Plan") -> dict[str, object]:
    figure = {name: value if math.isfinite(value) else None for name, value in asdict(rated.figure).items()}
    return {"reached": rated.reached, **figure, **_devices_json(rated.scenario)}


def _as_json(found: "Plan") -> dict[str, object]:
    lists = {"options": found.options, "changes": found.changes}
    return {
        **_rated_json(found),
        "need": found.need._asdict(),
        "cut_short": found.cut_short,
        **{name: [{"label": one.label, **_rated_json(one)} for one in rows] for name, rows in lists.items()},
    }


def _summary_lines(found: "Plan") -> list[str]:
    from secrelay_core.planning import sentences  # slow to import

    scenario, width = found.scenario, max(len(one.label) for one in (*found.options, *found.changes))

    def row(option: "Option") -> str:
        remark = "  the plan" if option.scenario == scenario else "  meets the need" * option.reached
        return f"  {option.label:<{width}}  {sentences.mbps_text(option.mbps):>12}{remark}"

    return [
        f"Need: {sentences.need_text(found)}.",
        f"{sentences.verdict(found)} {sentences.figure_sentence(found)}",
        sentences.eve_sentence(scenario),
        *sentences.remarks(found),
        "",
        *(f"  Relay {n}   at ({x:g}, {y:g}) m" for n, (x, y) in enumerate(scenario.layout.relays, 1)),
        *(
            f"  Jammer {n}  at ({one.position[0]:g}, {one.position[1]:g}) m, {one.power_dbm:g} dBm"
            for n, one in enumerate(scenario.jammers, 1)
        ),
        "",
        "What each device buys:",
        *map(row, found.options),
        sentences.direct_sentence(found),
        *(["", sentences.changes_sentence(found), *map(row, found.changes)] if scenario.site else []),
        "",
        *sentences.statistics(found),
    ]
