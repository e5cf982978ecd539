"""The typical range over fading draws, as the headline and the rate curve show it."""

import time
from collections.abc import Iterable

from cachetools import LRUCache
from dash import html

from dashboard.components.slices import Progress
from dashboard.components.stores import fingerprint
from dashboard.figures.rate import Band
from dashboard.server import page_limits
from dashboard.server.traffic import TRAFFIC
from dashboard.state.own_methods import OWN_METHODS
from dashboard.state.state import AppState
from dashboard.state.wording import in_rate_unit
from secrelay_core import Scenario
from secrelay_core.studies.curves import Curve, usable_axis
from secrelay_core.studies.typical import TypicalRange, typical_range
from secrelay_core.support.ranges import Range
from secrelay_core.support.typed_numbers import number_text
from secrelay_core.support.validation import to_number

# The draws that this process has made, and the seconds that they took, so that a class with one scenario
# works them out once. Progress from a browser is never kept. The turn at "typical" work is its lock.
_FURTHEST: LRUCache[str, tuple[object, float]] = LRUCache(page_limits.CACHED_BANDS)


def typical_slice(progress: Progress, state: AppState) -> TypicalRange:
    """Solve one more slice of fading draws. The first is short, so that a band appears soon.

    A large network gets the range beside the headline only, and as many draws as the time allows.
    """
    scenario, known = state.scenario, progress.carry.get("typical")
    small = scenario.relay_count * scenario.channel_count <= page_limits.BAND_LINKS
    axis = usable_axis(scenario, state.view.axis) if small else None
    spent = to_number(progress.carry.get("spent", 0.0), Range(0.0, 1e9), "spent")
    subject = fingerprint([scenario.to_dict(), state.method, axis])
    clock = time.monotonic if state.method in OWN_METHODS else time.thread_time  # it runs in another process
    with TRAFFIC.optional("typical") as seconds:
        start, (own, own_spent) = clock(), _FURTHEST.get(subject, (None, 0.0))
        if trusted := own_spent >= spent:
            known, spent = own, own_spent
        if trusted and spent >= page_limits.BAND_SECONDS:
            seconds = 0.0
        found = typical_range(scenario, state.method, axis, known, seconds=seconds if known else seconds / 3)
        spent += clock() - start
        if trusted:
            _FURTHEST[subject] = found.progress, spent
    progress.carry |= {"typical": found.progress, "spent": spent}
    progress.more = not found.done and spent < page_limits.BAND_SECONDS
    return found


def band_of(found: TypicalRange | None) -> Band | None:
    """The band along the curve, once there are enough draws for one."""
    if not (found and found.bands):
        return None
    return Band(*(Curve(found.x, list(rates)) for rates in zip(*found.bands, strict=True)))


def range_figures(scenario: Scenario, rates: Iterable[float]) -> list[str]:
    """The mean and the ends of the middle 80 %, to the two digits that a few hundred draws support."""
    figures = (number_text(in_rate_unit(scenario, rate), 2) for rate in rates)
    return [f"{figure}.0" if len(figure) == 1 and figure != "0" else figure for figure in figures]


def range_words(scenario: Scenario, found: TypicalRange | None) -> html.Span | None:
    """The mean and the middle 80 % as two lines of text, to stand beside the headline."""
    if not (found and found.here):
        return None
    mean, low, high = range_figures(scenario, found.here)
    lines: list[str | html.Br] = [
        f"Mean of {found.draws} draws: {mean}",
        html.Br(),
        f"Middle 80 %: {low} to {high}",
    ]
    return html.Span(lines)
