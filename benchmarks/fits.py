"""The errors of the paper's fits, and the rate that they cost. Run: python -m benchmarks.fits"""

import dataclasses
import time

import numpy as np

from benchmarks.markdown import print_table
from secrelay_core import Scenario, solve
from secrelay_core.link.capacity_fit import capacity_fit
from secrelay_core.link.coding import Coding
from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.link.rate_fit import rate_fit

DRAWS = 100
METHODS = ("gale-shapley-fit", "gale-shapley")
CODINGS = {
    "m = ∞": Coding(codeword_length=None),
    "m = 4096": Coding(),
    "m = 128": Coding(codeword_length=128),
    "m = 128, dispersion": Coding(codeword_length=128, penalty="dispersion"),
    "m = 4096, θ = 0.9": Coding(equivocation=0.9),
    "m = 4096, θ = 0.5": Coding(equivocation=0.5),
}
CASES: dict[str, dict[str, object]] = {
    "Defaults": {},
    "d_E = 2": {"eve.distance": 2},
    "d_E = 2, Gaussian": {"eve.distance": 2, "constellation": "gaussian"},
    "d_E = 2, QPSK": {"eve.distance": 2, "constellation": "qpsk"},
    "d_E = 2, 256-QAM": {"eve.distance": 2, "constellation": "256qam"},
    "d_E = 2, m = 128, dispersion": {"eve.distance": 2, "codeword_length": 128, "penalty": "dispersion"},
    "d_E = 2, θ = 0.5": {"eve.distance": 2, "equivocation": 0.5},
    "d_E = 2, θ = 0.5, Gaussian": {"eve.distance": 2, "equivocation": 0.5, "constellation": "gaussian"},
    "SNR 20 dB": {"snr_db": 20},
    "SNR 20 dB, one relay": {"snr_db": 20, "line.relays": 1},
}


def error_row(name: str) -> list[str]:
    """A constellation's fitting range, its errors, and the processor time of its slowest rate fit."""
    errors, seconds = [capacity_fit(name).error], []
    for coding in CODINGS.values():
        started = time.process_time()
        fit = rate_fit(dataclasses.replace(coding, constellation=name))
        seconds.append(time.process_time() - started)
        errors.append(fit.error)
    cells = (f"{rms:.3f} / {worst:.2f}" for rms, worst in errors)
    top = capacity_fit(name).range_db[1]
    return [CONSTELLATIONS[name].label, f"{top:.1f}", *cells, f"{1e3 * max(seconds):.0f}"]


def solve_draws(scenarios: list[Scenario], method: str) -> tuple[list[float], float]:
    """Each scenario's rate, and the processor time for them all."""
    solve(scenarios[0], method)
    started = time.process_time()
    rates = [solve(scenario, method).rate for scenario in scenarios]
    return rates, time.process_time() - started


def cost_row(label: str) -> list[str]:
    """The fitted method's rate as a share of the exact method's, and the ratio of their times."""
    scenarios = [Scenario.from_dict({"seed": seed}).with_changes(CASES[label]) for seed in range(DRAWS)]
    (fitted, seconds), (exact, exact_seconds) = (solve_draws(scenarios, method) for method in METHODS)
    share = 100 * np.divide(fitted, exact)
    shares = (f"{value:.2f}" for value in (share.mean(), share.min(), share.max()))
    return [label, *shares, f"{seconds / exact_seconds:.1f}"]


if __name__ == "__main__":
    print("Error of the fits, RMS / worst\n")
    print_table(
        ["Input", "Top (dB)", "Capacity", *CODINGS, "Slowest fit (ms)"], map(error_row, CONSTELLATIONS)
    )
    print(f"\nRate of {' as a share of '.join(METHODS)} (%), {DRAWS} seeds\n")
    print_table(["Scenario", "Mean", "Worst", "Best", "Times as long"], map(cost_row, CASES))
