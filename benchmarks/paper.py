"""Measures the paper's statements for docs/paper.md. Run: python -m benchmarks.paper [--draws 1000]"""

import argparse
import itertools
from typing import NamedTuple

import pandas as pd

from benchmarks.markdown import print_table
from secrelay_core import Scenario, sweep
from secrelay_core.allocation.methods import DEFAULT_METHOD
from secrelay_core.studies.gallery import GALLERY_DRAWS, GALLERY_SIGNALLING, SWEEP_PLOTS

BASELINES = (DEFAULT_METHOD, "water-filling", "uniform")
TWO_APART = {"line.length": "2"}
BOTH_INPUTS = {"constellation": "gaussian,16qam"}
IDEAL = {"constellation": "gaussian", "codeword_length": "inf"}
LENGTHS = {"codeword_length": "inf,4096,128"}


class Measurement(NamedTuple):
    """A sweep of the default scenario. Its methods, or else its last field's values, are compared."""

    title: str
    changes: dict[str, str]
    methods: tuple[str, ...] = (DEFAULT_METHOD,)


MEASUREMENTS = [
    Measurement("About 2 b/s/Hz", {**TWO_APART, **BOTH_INPUTS, "signalling": "real,complex"}),
    Measurement("Relays and constellations", {"line.relays": "2,4,8", **BOTH_INPUTS}),
    Measurement("A distant Eve", {"eve.distance": "1e6,20,10,5,2,1"}),
    Measurement("Codeword lengths", {**BOTH_INPUTS, "line.relays": "2,4,8", **LENGTHS}),
    Measurement("Codeword lengths, Eve near", {"eve.distance": "1.5", **LENGTHS}),
    Measurement(
        "Codeword lengths, other readings",
        {"signalling": "complex", "penalty": "paper,dispersion", "codeword_length": "inf,4096"},
    ),
    Measurement("Codeword lengths, any θ", {"equivocation": "0.9,0.001", "codeword_length": "inf,4096"}),
    Measurement("Position", {**TWO_APART, "line.ratio": "1,0.9,1.1,0.5,2,10,1000"}),
    Measurement("Spacing", {**TWO_APART, "line.spacing": "0,0.05,0.1,0.5"}),
    Measurement("Power rules, ideal", {**IDEAL, "eve.distance": "1.25,2,10"}, BASELINES),
    Measurement("Power rules, practical", {"eve.distance": "1.25,2,10"}, BASELINES),
    Measurement("Power rules by N", {"line.relays": "2,8"}, BASELINES),
    Measurement("The maximum rate", {"line.relays": "2,4,8"}, ("local-search", DEFAULT_METHOD)),
]

# For each plot, a column and its values in the order of falling rate that the paper states.
ORDERS: dict[str, dict[str, list[object]]] = {
    "infinite-length": {"line.relays": [8, 4, 2], "constellation": ["gaussian", "16qam"]},
    "finite-length": {"line.relays": [8, 4, 2], "constellation": ["gaussian", "16qam"]},
    "relay-position": {"line.spacing": [0.05, 0.1, 0.5]},
    "baselines-ideal": {"method": list(BASELINES)},
    "baselines-practical": {"method": list(BASELINES)},
}


def _cell(row: "pd.Series[float]", first: float) -> str:
    return f"{row['mean']:.3f} ± {row['ci_high'] - row['mean']:.3f} ({100 * row['mean'] / first:.2f} %)"


def measure(measurement: Measurement, draws: int) -> None:
    """Print the command, then each mean, half its 95 % band, and its share of the first in its row."""
    title, changes, methods = measurement
    vary = {"signalling": GALLERY_SIGNALLING} if "signalling" not in changes else {}
    vary |= changes
    frame = sweep(Scenario.from_dict({}), vary, methods, draws)
    *down, across = [name for name in (*vary, "method") if frame[name].nunique() > 1]
    columns = frame[across].unique()
    groups = (frame[start : start + len(columns)] for start in range(0, len(frame), len(columns)))
    rows = [
        [*group[down].iloc[0], *(_cell(row, group["mean"].iloc[0]) for _, row in group.iterrows())]
        for group in groups
    ]
    flags = [*(f"--vary {name}={values}" for name, values in vary.items()), "--method", ",".join(methods)]
    print(f"\n## {title}\n\n`secrelay sweep --draws {draws} {' '.join(flags)}`\n")
    print_table([*down, *(f"{across} = {value}" for value in columns)], rows)


def _order_rows(name: str) -> list[list[object]]:
    plot = SWEEP_PLOTS[name]
    frame = sweep(plot.scenario(GALLERY_SIGNALLING), plot.vary, plot.paper_methods, GALLERY_DRAWS)
    rows: list[list[object]] = []
    for column, order in ORDERS[name].items():
        others = [other for other in (*plot.vary, "method") if other != column]
        means = frame.pivot(index=others, columns=column, values="mean")
        for upper, lower in itertools.pairwise(order):
            lead = means[upper] - means[lower]
            reversed_at = "; ".join(
                f"{', '.join(map(str, place))} by {-lead[place]:.1g}" for place in lead.index[lead < 0]
            )
            held = f"{(lead > 0).sum()} of {len(lead)}"
            rows.append([plot.figure, f"{column}: {upper} above {lower}", held, reversed_at])
    return rows


def check_orders() -> None:
    """Print at how many of each plot's points a stated order holds, and where it is reversed."""
    rows = [row for name in ORDERS for row in _order_rows(name)]
    print(f"\n## The order of the gallery's curves, {GALLERY_DRAWS} draws\n")
    print_table(["Figure", "Order", "Points", "Reversed at"], rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=1000)
    draws = parser.parse_args().draws
    for measurement in MEASUREMENTS:
        measure(measurement, draws)
    check_orders()
