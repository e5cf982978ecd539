"""The planner against the best of 200 random layouts, and a minute of hill climbing from that layout.

Run ``python -m benchmarks.planning``, which takes about six minutes. Each may use up to 4 relays and 3
jammers, on the same ground and within the same powers, and is asked for the highest rate that 95 % of
fading draws reach. Each answer is then scored on the same draws, which none of them has seen.
"""

import argparse
import functools
import math
import time
from collections.abc import Callable

import numpy as np

from benchmarks.markdown import print_head, print_row
from dashboard.state.presets import PRESETS, SITES
from secrelay_core import Scenario, plan
from secrelay_core.model import limits
from secrelay_core.planning.design import Design, design_of, jammer_powers, with_design, without_devices
from secrelay_core.planning.journal import Journal
from secrelay_core.planning.measuring import Sample, figure_of, solver
from secrelay_core.planning.mounting import Mounting
from secrelay_core.planning.need import Need
from secrelay_core.planning.planner import warm_up
from secrelay_core.planning.polishing import score_of, search_rates
from secrelay_core.planning.result import devices_text

_NEED = Need(limits.TARGET_MBPS.high)
_PLANNER_SECONDS, _DRAWS = 30, 1000


class Baselines:
    """Plain searches. They judge a layout as the planner does, but with no slope where it carries nothing."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario, self._random = scenario, np.random.default_rng(0)
        self._mounting = Mounting(scenario, _NEED.most_relays)
        self._places, self._powers = self._mounting.spread(2000), jammer_powers(scenario)

    def _value(self, design: Design) -> float:
        return score_of(search_rates(with_design(self._scenario, design))[0], _NEED.share)[0]

    def _allowed(self, make: Callable[[], Design]) -> Design:
        while not self._mounting.allows((design := make()).places):
            pass
        return design

    def _any_layout(self) -> Design:
        relays, jammers = self._random.integers(
            (1, 0), (_NEED.most_relays, _NEED.most_jammers), endpoint=True
        )
        places = tuple(self._places[n] for n in self._random.choice(len(self._places), relays + jammers))
        return Design(places[:relays], places[relays:], tuple(self._random.uniform(*self._powers, jammers)))

    def _neighbour(self, design: Design) -> Design:
        """Move a device, change a jammer's power, or add a device where there is room for one."""
        random, place = self._random, self._places[self._random.integers(len(self._places))]
        kind = random.random()
        if kind < 0.05 and len(design.relays) < _NEED.most_relays:
            return design._replace(relays=(*design.relays, place))
        if kind < 0.1 and len(design.jammers) < _NEED.most_jammers:
            return Design(
                design.relays, (*design.jammers, place), (*design.powers, random.uniform(*self._powers))
            )
        if kind < 0.3 and design.jammers:
            powers = np.array(design.powers)
            powers[random.integers(len(powers))] += random.normal(0, 5)
            return design._replace(powers=tuple(powers.clip(*self._powers)))
        device, layout = int(random.integers(len(design.places))), self._scenario.layout
        step = math.dist(layout.alice, layout.bob) * random.choice([0.03, 0.1, 0.3])
        x, y = random.normal(design.places[device], step).tolist()
        return design.moved(device, (x, y))

    def best_of(self, count: int) -> tuple[Design, int]:
        """The best of some random layouts, and how many of them carried nothing."""
        designs = [self._allowed(self._any_layout) for _ in range(count)]
        values = [self._value(design) for design in designs]
        return designs[int(np.argmax(values))], values.count(0)

    def climbed(self, design: Design, seconds: float) -> Design:
        """Take each random move that is no worse, for so many seconds of processor time."""
        best, end = self._value(design), time.process_time() + seconds
        while time.process_time() < end:
            tried = self._allowed(functools.partial(self._neighbour, design))
            if (value := self._value(tried)) >= best:
                best, design = value, tried
        return design


def scored(scenario: Scenario, design: Design) -> str:
    """A design's figure on the draws of another seed, with its 90 % interval and its devices."""
    case = with_design(scenario, design).with_changes({"seed": scenario.seed + 1})
    sample = Sample(case, solver(_NEED.method), Journal())
    sample.extend(_DRAWS, 1.0)
    figure = figure_of(sample.rates, _NEED.share, 0.05)
    devices = devices_text(len(design.relays), len(design.jammers))
    return f"{figure.mbps:.1f} ({figure.low:.1f}–{figure.high:.1f}); {devices}"


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sites", nargs="+", choices=SITES, default=SITES)
    parser.add_argument("--layouts", type=int, default=200)
    parser.add_argument("--climb-seconds", type=float, default=60)
    options = parser.parse_args()
    columns = (
        "Site",
        "Planner",
        "Its seconds",
        "Best random layout",
        "Random, with no rate",
        "Hill climbing",
    )
    print_head(f"Mbit/s that 95 % of {_DRAWS:,} fresh draws reach", *columns)
    for name in options.sites:
        # The site's own devices are taken away, or the planner would start from them.
        scenario = without_devices(PRESETS[name][1])
        warm_up(scenario, _NEED)
        start, baselines = time.monotonic(), Baselines(scenario)
        found = plan(scenario, _NEED.target_mbps, time_limit=_PLANNER_SECONDS)
        seconds = f"{time.monotonic() - start:.0f}{', cut short' * found.cut_short}"
        lucky, zeros = baselines.best_of(options.layouts)
        designs = (design_of(found.scenario), lucky, baselines.climbed(lucky, options.climb_seconds))
        planned, random, climbed = (scored(scenario, design) for design in designs)
        print_row(PRESETS[name][0], planned, seconds, random, f"{zeros} of {options.layouts}", climbed)


if __name__ == "__main__":
    main()
