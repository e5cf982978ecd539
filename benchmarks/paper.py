"""Measures the paper's statements, and how long the gallery takes. docs/paper.md has the figures.

python -m benchmarks.paper [statements | gallery]
"""

import argparse
import itertools
import time

import pandas as pd

from secrelay_core import Scenario
from secrelay_core.allocation.methods import DEFAULT_METHOD
from secrelay_core.studies.gallery import GALLERY, GALLERY_DRAWS, GALLERY_SIGNALLING, SweepPlot
from secrelay_core.studies.stepping import Progress
from secrelay_core.studies.study import plan_study
from secrelay_core.studies.sweep import sweep

DRAWS = 1000
PAPER = Scenario.from_dict({})
REAL = {"signalling": "real"}
TWO_APART = {"line.alice_distance": "1", "line.bob_distance": "1"}
BOTH_INPUTS = {"constellation": "gaussian,16qam"}
BASELINES = (DEFAULT_METHOD, "water-filling", "uniform")
IDEAL = {"constellation": "gaussian", "codeword_length": "inf"}

STATEMENTS: dict[str, tuple[dict[str, str], tuple[str, ...]]] = {
    "About 2 b/s/Hz": ({**TWO_APART, "signalling": "real,complex", **BOTH_INPUTS}, ()),
    "Relays and constellations": (
        {**REAL, "codeword_length": "inf,4096", **BOTH_INPUTS, "line.relays": "2,4,8"},
        (),
    ),
    "A distant Eve": ({**REAL, "eve.distance": "1,2,5,10,20,1e6"}, ()),
    "Codeword lengths": (
        {**REAL, **BOTH_INPUTS, "line.relays": "2,8", "codeword_length": "inf,4096,128"},
        (),
    ),
    "Codeword lengths, Eve near": ({**REAL, "eve.distance": "1.5", "codeword_length": "inf,4096,128"}, ()),
    "Spacing": ({**REAL, **TWO_APART, "constellation": "gaussian", "line.spacing": "0,0.05,0.1,0.5"}, ()),
    "Power rules, ideal": ({**REAL, **IDEAL, "eve.distance": "1.25,2,10"}, BASELINES),
    "Power rules, practical": ({**REAL, "eve.distance": "1.25,2,10"}, BASELINES),
    "The maximum rate": ({**REAL, "line.relays": "2,4,8"}, (DEFAULT_METHOD, "local-search")),
}

# For each plot, a column and its values in the order of falling rate that the paper states.
ORDERS: dict[str, dict[str, list[object]]] = {
    "infinite-length": {"line.relays": [8, 4, 2], "constellation": ["gaussian", "16qam"]},
    "finite-length": {"line.relays": [8, 4, 2], "constellation": ["gaussian", "16qam"]},
    "relay-position": {"line.spacing": [0.05, 0.1, 0.5]},
    "baselines-ideal": {"method": list(BASELINES)},
    "baselines-practical": {"method": list(BASELINES)},
}


def means_by(frame: pd.DataFrame, column: str) -> pd.DataFrame:
    """The means, with one column's values side by side."""
    others = [name for name in frame.columns[: list(frame).index("mean")] if name != column]
    return frame.pivot(index=others, columns=column, values="mean")


def statements() -> None:
    """Print each statement's command and its means, with half the width of their 95 % bands."""
    for title, (vary, methods) in STATEMENTS.items():
        flags = [f"--vary {name}={values}" for name, values in vary.items()]
        print(f"\n{title}\nsecrelay sweep --draws {DRAWS}", *flags, *(f"--method {name}" for name in methods))
        frame = sweep(PAPER, vary, methods or DEFAULT_METHOD, DRAWS)
        frame["±"] = frame["ci_high"] - frame["mean"]
        print(
            frame[[*(name for name in vary if "," in vary[name]), "method", "mean", "±"]].round(4).to_string()
        )


def check_orders(name: str, frame: pd.DataFrame) -> None:
    """Print at how many of a plot's points each stated order holds, and the points where it is reversed."""
    for column, order in ORDERS.get(name, {}).items():
        means = means_by(frame, column)
        for upper, lower in itertools.pairwise(order):
            lead = means[upper] - means[lower]
            print(f"  {column} {upper} above {lower}: at {(lead > 0).sum()} of {len(lead)} points")
            if (lead < 0).any():
                print(means.loc[lead < 0, [upper, lower]].round(4).to_string())
    if name == "relay-position":
        means = means_by(frame, "line.ratio")
        print(means[[0.1, 0.8, 1, 1.25, 10]].round(3).assign(best=means.idxmax(axis=1)).to_string())


def time_plot(plot: SweepPlot) -> pd.DataFrame:
    """Time a plot on one core, as the page runs it, and on all of them."""
    settings = (plot.scenario(GALLERY_SIGNALLING), plot.vary, plot.paper_methods, GALLERY_DRAWS)
    progress, start, cpu_start = (
        Progress.resume(plan_study(*settings), None),
        time.monotonic(),
        time.process_time(),
    )
    while not progress.finished:
        progress.step(seconds=1, time_limit=1)
    one_core, cpu, start = time.monotonic() - start, time.process_time() - cpu_start, time.monotonic()
    frame = sweep(*settings)
    times = f"one core {one_core:.1f} s ({cpu:.1f} s of CPU), all cores {time.monotonic() - start:.1f} s"
    print(f"\nFigure {plot.figure}, {len(frame)} rows, {GALLERY_DRAWS} draws: {times}")
    return frame


def gallery() -> None:
    """Time every sweep of the gallery, and check its curves' order."""
    sweep(PAPER, {}, BASELINES, draws=1)  # loads the kernels
    for name, plot in GALLERY.items():
        if isinstance(plot, SweepPlot):
            check_orders(name, time_plot(plot))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=("statements", "gallery"), help="default: both")
    chosen = parser.parse_args().part
    for part in (statements, gallery):
        if chosen in (None, part.__name__):
            part()
