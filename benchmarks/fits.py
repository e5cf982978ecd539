"""The errors of the paper's fits, and the rate that they cost. Run: python -m benchmarks.fits"""

import dataclasses
import time

import numpy as np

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


def print_row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |")


def print_head(title: str, *cells: str) -> None:
    print(f"\n{title}\n")
    print_row(*cells)
    print("|---" * len(cells) + "|")


def print_errors() -> None:
    print_head("Error of the fits, RMS / worst", "Input", "Top (dB)", "Capacity", *CODINGS)
    seconds = []
    for name, constellation in CONSTELLATIONS.items():
        errors = [capacity_fit(name).error]
        for coding in CODINGS.values():
            started = time.process_time()
            fit = rate_fit(dataclasses.replace(coding, constellation=name))
            seconds.append(time.process_time() - started)
            errors.append(fit.error)
        cells = (f"{rms:.3f} / {worst:.2f}" for rms, worst in errors)
        print_row(constellation.label, f"{capacity_fit(name).range_db[1]:.1f}", *cells)
    print(
        f"\nA rate fit takes {1e3 * np.median(seconds):.0f} ms (median), {1e3 * max(seconds):.0f} ms at most."
    )


def solve_draws(scenarios: list[Scenario], method: str) -> tuple[list[float], float]:
    """Each scenario's rate, and the processor time for one."""
    solve(scenarios[0], method)
    started = time.process_time()
    rates = [solve(scenario, method).rate for scenario in scenarios]
    return rates, (time.process_time() - started) / len(scenarios)


def print_costs() -> None:
    title = f"Rate of {' as a share of '.join(METHODS)} (%), {DRAWS} draws"
    print_head(title, "Scenario", "Mean", "Worst", "Best", "Time (ms)", "Times as long")
    for label, changes in CASES.items():
        scenarios = [Scenario.from_dict({"seed": seed}).with_changes(changes) for seed in range(DRAWS)]
        (fitted, seconds), (exact, exact_seconds) = (solve_draws(scenarios, method) for method in METHODS)
        share = 100 * np.divide(fitted, exact)
        shares = (f"{value:.2f}" for value in (share.mean(), share.min(), share.max()))
        print_row(label, *shares, f"{1e3 * seconds:.1f}", f"{seconds / exact_seconds:.1f}")


if __name__ == "__main__":
    print_errors()
    print_costs()
