"""The reference optima, from an independent cutting-plane solver, and fresh draws of the same kinds."""

import itertools
import json
from typing import NamedTuple

from secrelay_core import Scenario
from tests.processes import ROOT

ACCURACY = 2e-5  # of the reference values, in b/s/Hz


class Case(NamedTuple):
    group: str
    name: str
    optimum: float
    upper_bound: float
    scenario: Scenario


CASES = [
    Case(**{**row, "scenario": Scenario.from_dict(row["scenario"])})
    for row in map(json.loads, (ROOT / "tests/data/optima.jsonl").read_text("utf-8").splitlines())
]
PAPER = [case for case in CASES if case.group == "paper"]


def fresh_draws(relays, first_seed):
    """The paper's layout with each coding and distance of the ``paper`` cases, on other fading."""
    codings = [("gaussian", None), ("gaussian", 128), ("16qam", None), ("16qam", 4096), ("16qam", 128)]
    return [
        Scenario.from_dict(
            {"constellation": name, "codeword_length": length, "eve": {"distance": distance}, "seed": seed}
        ).with_changes({"line.relays": relays})
        for seed, ((name, length), distance) in enumerate(
            itertools.product(codings, [1.5, 2.5, 10]), start=first_seed
        )
    ]
