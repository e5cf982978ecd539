"""The public names, arguments, flags and routes. A release may add to these lists, and never take away."""

import argparse
import dataclasses
import inspect
import operator
import tomllib

import pytest

import secrelay_core
from dashboard import cli, notebook
from dashboard.cli import serve
from dashboard.pages.registry import all_pages
from secrelay_core.allocation.methods import METHODS
from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.planning.measuring import Figure
from secrelay_core.planning.need import Need
from secrelay_core.planning.result import Option, Plan
from tests.processes import ROOT

SIGNATURES = {
    "solve": "(scenario, method='gale-shapley', *, time_limit=30.0)",
    "check": "(scenario, result)",
    "upper_bound": "(scenario)",
    "sweep": (
        "(scenario, vary=None, methods='gale-shapley', draws=200, *, "
        "executor=None, time_limit=30.0, progress=False, per_draw=False, checkpoint=None, "
        "outage_below=None, baseline=None, timed=False)"
    ),
    "plan": (
        "(scenario, target_mbps, share=0.95, most_relays=4, most_jammers=3, time_limit=60.0, *, "
        "method='gale-shapley')"
    ),
    "path_gain": "(scenario, sender, points)",
    "channel_gains": "(scenario, draw=0)",
    "secrecy_rate": "(gain, eve_gain, power, scenario=None)",
    "Problem.rate": "(self, gain, eve_gain, power)",
    "send": "(scenario, message, method='optimal', leak=0.01, listener=None, eve_boost_db=0.0, seed=0)",
    "Sent.to_dict": "(self)",
    "read_scenario": "(path)",
    "write_scenario": "(scenario, path)",
    "read_gains": "(path, scenario=None, *, unit=None, transpose=False, snapshot=None)",
    "write_gains": "(scenario, path)",
    "InputError": "(message, field='')",
    "Scenario.from_dict": "(data)",
    "Scenario.to_dict": "(self)",
    "Scenario.with_changes": "(self, changes)",
    "Result.to_dict": "(self)",
    "Result.to_frame": "(self)",
}
FLAGS = {
    "solve": "scenario --gains --gains-as --transpose --snapshot --method --time-limit --json --set",
    "sweep": (
        "scenario --vary --method --draws --out --time-limit --scheduler --set --per-draw "
        "--outage-below --baseline --timed --units"
    ),
    "figures": "--out --draws --signalling --local-search --scheduler",
    "report": (
        "scenario --out --compare --target-mbps --share --method --set "
        "--gains --gains-as --transpose --snapshot"
    ),
    "lessons": "",
    "plan": (
        "scenario --target-mbps --share --most-relays --most-jammers --method --time-limit --set --out --json"
    ),
    "send": "scenario --text --method --leak --listener --eve-boost-db --seed --json --set",
}


def flags_of(parser):
    shown = (action for action in parser._actions if action.help != argparse.SUPPRESS)
    return {flag for action in shown for flag in action.option_strings or [action.dest]} - {"-h", "--help"}


def test_the_python_names():
    assert set(secrelay_core.__all__) == {"Notice"} | {name.partition(".")[0] for name in SIGNATURES}
    assert issubclass(secrelay_core.Notice, UserWarning)
    assert issubclass(secrelay_core.InputError, ValueError)
    fields = [field.name for field in dataclasses.fields(secrelay_core.Result)]
    assert fields == ["method", "rate", "upper_bound", "phase1", "phase2"]


def test_what_a_plan_has():
    assert {
        "scenario",
        "reached",
        "figure",
        "options",
        "changes",
        "need",
        "cut_short",
    } <= Plan.__annotations__.keys()
    assert {"label", "scenario", "figure", "reached"} <= Option.__annotations__.keys()
    assert {"mbps", "low", "high", "mean", "draws"} <= Figure.__annotations__.keys()
    assert Need._fields[:5] == ("target_mbps", "share", "most_relays", "most_jammers", "method")
    assert isinstance(Plan.mbps, property) and isinstance(Option.mbps, property)


@pytest.mark.parametrize("name", SIGNATURES)
def test_the_arguments(name):
    parameters = inspect.signature(operator.attrgetter(name)(secrelay_core)).parameters.values()
    bare = inspect.Signature([parameter.replace(annotation=parameter.empty) for parameter in parameters])
    assert str(bare) == SIGNATURES[name]


def test_the_notebook_functions():
    found = {name: list(inspect.signature(getattr(notebook, name)).parameters) for name in notebook.__all__}
    assert found == {"explore": ["scenario", "method", "height"], "graphs": ["scenario", "result"]}


def test_the_commands_and_their_flags():
    scripts = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["scripts"]
    assert scripts.keys() == {"secrelay", "secrelay-dashboard"}
    commands = next(action.choices for action in cli.build_parser()._actions if action.dest == "command")
    assert {name: flags_of(parser) for name, parser in commands.items()} == {
        name: set(flags.split()) for name, flags in FLAGS.items()
    }
    assert flags_of(serve.build_parser()) == {
        "--host",
        "--port",
        "--no-browser",
        "--version",
        "--debug",
        "--method",
    }


@pytest.mark.parametrize(
    ("command", "flags"),
    [
        (["solve"], "--gains --method --time-limit --json"),
        (["sweep"], "--vary --method --out --time-limit --draws --scheduler"),
    ],
)
def test_the_first_releases_flags_can_still_be_shortened(command, flags):
    parse = cli.build_parser().parse_args
    for flag in flags.split():
        value = [] if flag == "--json" else ["7"]
        for length in range(3, len(flag)):
            assert parse([*command, flag[:length], *value]) == parse([*command, flag, *value])


def test_the_methods_constellations_and_pages():
    assert METHODS.keys() >= {
        *("gale-shapley", "gale-shapley-lockstep", "gale-shapley-fit"),
        *("water-filling", "uniform", "local-search", "optimal"),
    }
    assert CONSTELLATIONS.keys() >= {"gaussian", "bpsk", "qpsk", "8psk", "16qam", "64qam", "256qam"}
    assert {page.route for page in all_pages()} >= {"/", "/lessons", "/algorithm", "/link", "/studies"}
