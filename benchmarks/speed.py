"""Each method's time, memory and share of the optimum, and two baselines. Run: python -m benchmarks.speed"""

import functools
import itertools
import statistics
from typing import NamedTuple

from benchmarks.cold_highs import cold_highs_rate
from benchmarks.costs import in_new_process, resident_peak, timed, traced_peak
from benchmarks.markdown import print_head, print_row
from benchmarks.plain_nested import plain_nested_rate
from secrelay_core import Scenario, limits, solve
from secrelay_core.allocation.bound import upper_bound
from secrelay_core.allocation.methods import METHODS
from secrelay_core.allocation.optimal import GAP

RELAYS = (2, 4, 8)
DRAWS = {16: 30, 160: 9, 1024: 3}  # for each number of channels
EVE_DISTANCES = (10, 2.5, 1.5)
PLAIN, COLD = "plain NumPy nested", "cold HiGHS"
HIGHS_SECONDS = 3.0
ROW_SECONDS = 5.0  # past K = 16, a slow method gets no further draws after this long
PLAIN_LINKS = 640  # the plain version takes minutes for more relays × channels


class Run(NamedTuple):
    rate: float
    bound: float | None
    seconds: float


class Row(NamedTuple):
    runs: list[Run]
    memory: int

    @property
    def seconds(self) -> float:
        return statistics.fmean(run.seconds for run in self.runs)

    @property
    def median(self) -> float:
        return statistics.median(run.seconds for run in self.runs)


def scenario_of(relays: int, channels: int, draw: int) -> Scenario:
    """The paper's layout and coding. Budgets grow with K, so that as many of the channels are in use."""
    eve, power = {"distance": EVE_DISTANCES[draw % len(EVE_DISTANCES)]}, [channels / 16] * 2
    fields = {"line": {"relays": relays}, "channels": channels, "power": power, "eve": eve, "seed": draw}
    return Scenario.from_dict(fields)


def answer(method: str, scenario: Scenario) -> tuple[float, float | None]:
    if method == PLAIN:
        return plain_nested_rate(scenario), None
    if method == COLD:
        return cold_highs_rate(scenario, HIGHS_SECONDS), None
    result = solve(scenario, method, time_limit=HIGHS_SECONDS)
    return result.rate, result.upper_bound


def resident_cost(method: str, scenario: Scenario) -> tuple[int, int, float]:
    """Resident bytes before and at the peak, and seconds, with the kernels loaded."""
    answer(method, scenario_of(2, 4, 0))
    (before, peak), seconds = timed(lambda: resident_peak(lambda: answer(method, scenario)))
    return before, peak, seconds


def measure(method: str, scenarios: list[Scenario]) -> Row:
    runs: list[Run] = []
    for scenario in scenarios:
        if scenario.channel_count == 16 or sum(run.seconds for run in runs) < ROW_SECONDS:
            found, seconds = timed(functools.partial(answer, method, scenario))
            runs.append(Run(*found, seconds))
    if method in (COLD, "optimal") or runs[0].seconds > 1:
        before, peak, _ = in_new_process(resident_cost, method, scenarios[0])
        return Row(runs, peak - before)
    return Row(runs, traced_peak(lambda: answer(method, scenarios[0])))


def report_size(relays: int, channels: int) -> dict[str, Row]:
    scenarios = [scenario_of(relays, channels, draw) for draw in range(DRAWS[channels])]
    names = [name for name, method in METHODS.items() if method.takes(scenarios[0])]
    names += [PLAIN, COLD] if relays * channels <= PLAIN_LINKS else [COLD]
    rows = {name: measure(name, scenarios) for name in names}
    proofs = rows["optimal"].runs
    bounds = [run.bound or 0.0 for run in proofs] + [upper_bound(each) for each in scenarios[len(proofs) :]]
    proved = sum(bound <= run.rate * (1 + GAP) for run, bound in zip(proofs, bounds, strict=False))
    title = (
        f"N = {relays}, K = {channels:,}: shares of the bound, which is the optimum on {proved} of the draws"
    )
    print_head(title, "Method", "Draws", "Mean (ms)", "Median (ms)", "Memory (MB)", "Share (%)", "Worst (%)")
    for name in (*METHODS, PLAIN, COLD):
        if (row := rows.get(name)) is None:
            print_row(name, "too large", *[""] * 5)
            continue
        shares = [100 * run.rate / bound for run, bound in zip(row.runs, bounds, strict=False)]
        figures = (
            1e3 * row.seconds,
            1e3 * row.median,
            row.memory / 1e6,
            statistics.fmean(shares),
            min(shares),
        )
        print_row(name, str(len(row.runs)), *(f"{figure:,.2f}" for figure in figures))
    return rows


def report_ratios(sizes: dict[tuple[int, int], dict[str, Row]]) -> None:
    title = "Ratios of mean times (and of medians)"
    print_head(title, "Ratio", "Target", *(f"N = {relays}" for relays in RELAYS))
    for label, target, (top, top_size), (bottom, bottom_size) in (
        ("plain NumPy / `gale-shapley`, K = 16", "≥ 100", (PLAIN, 16), ("gale-shapley", 16)),
        ("cold HiGHS / `local-search`, K = 16", "≥ 30 at N = 4, 8", (COLD, 16), ("local-search", 16)),
        ("`local-search`, K = 160 / K = 16", "≤ 15", ("local-search", 160), ("local-search", 16)),
    ):
        pairs = [(sizes[relays, top_size][top], sizes[relays, bottom_size][bottom]) for relays in RELAYS]
        cells = (
            f"{over.seconds / under.seconds:.1f} ({over.median / under.median:.1f})" for over, under in pairs
        )
        print_row(label, target, *cells)
    print_row("The same in memory", "≤ 15", *(f"{over.memory / under.memory:.1f}" for over, under in pairs))


def report_largest() -> None:
    title = "The largest sizes allowed (target: under 1,000 MB)"
    print_head(title, "Method", "N", "K", "Penalty", "Time (s)", "Whole process (MB)")
    relays = int(limits.RELAYS.high)
    for name, penalty in (
        *((name, "paper") for name in ("gale-shapley", "gale-shapley-fit", "optimal", "local-search")),
        ("local-search", "dispersion"),
    ):
        channels = (METHODS[name].most_links or relays * int(limits.CHANNELS.high)) // relays
        scenario = scenario_of(relays, channels, 0).with_changes({"penalty": penalty})
        _, peak, seconds = in_new_process(resident_cost, name, scenario)
        print_row(name, str(relays), f"{channels:,}", penalty, f"{seconds:.2f}", f"{peak / 1e6:.0f}")


if __name__ == "__main__":
    for each in (*METHODS, PLAIN, COLD):
        answer(each, scenario_of(2, 4, 0))
    report_ratios({size: report_size(*size) for size in itertools.product(RELAYS, DRAWS)})
    report_largest()
