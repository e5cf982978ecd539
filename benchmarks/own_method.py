"""A trivial own method against gale-shapley, and on two cores. Run: python -m benchmarks.own_method

The methods take turns on one core, and the fastest round of each counts, by processor time. Two cores are
compared with one by the clock, through ``sweep`` as a user calls it, so starting the workers counts too.
"""

import os
import time
from typing import Any

import numpy as np

from benchmarks.markdown import print_table
from secrelay_core import Problem, Scenario, sweep

ROUNDS, DRAWS = 3, 5000
LONG_SWEEP_SECONDS = 30  # on one core
SCENARIO = Scenario.from_dict({"line": {"relays": 4}, "channels": 16})


def strongest(problem: Problem) -> tuple[Any, Any]:
    """Each channel goes to its strongest link, with a share of the budget that can never break it."""
    owner = problem.gain.argmax(axis=1)
    return owner, np.full(owner.shape, min(problem.budget) / owner.shape[1])


def _timed(method: Any, draws: int, cores: int) -> tuple[float, float, float]:
    """The seconds by the clock and by this process's time, and the mean rate."""
    os.environ["LOKY_MAX_CPU_COUNT"] = str(cores)
    start, processor = time.perf_counter(), time.process_time()
    mean = float(sweep(SCENARIO, methods=method, draws=draws)["mean"][0])
    return time.perf_counter() - start, time.process_time() - processor, mean


def main() -> None:
    rounds = [[_timed(method, DRAWS, 1)[1] for method in (strongest, "gale-shapley")] for _ in range(ROUNDS)]
    own, paper = (DRAWS / min(seconds) for seconds in zip(*rounds, strict=True))
    draws = min(int(own * LONG_SWEEP_SECONDS), 10**6)
    (one, _, alone), (two, _, shared) = (_timed(strongest, draws, cores) for cores in (1, 2))
    if alone != shared:
        raise SystemExit(f"One core gave {alone!r} and two gave {shared!r}.")
    rows = [
        ("Own method over `gale-shapley`", own, paper, 1),
        (f"Two cores over one, in {draws:,} draws", draws / two, draws / one, 1.6),
    ]
    print_table(
        ["Comparison", "Draws a second", "Against", "Ratio", "Target"],
        (
            (name, f"{first:,.0f}", f"{second:,.0f}", f"{first / second:.2f}", target)
            for name, first, second, target in rows
        ),
    )


if __name__ == "__main__":
    main()
