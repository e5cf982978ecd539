"""What the tables show: the offers at one step of a run, or the rates of a finished allocation."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from dashboard.state.solved import Solved
from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.problem import links_of
from secrelay_core.allocation.trace import Kind, Step, tied_offers
from secrelay_core.link.decibels import to_db
from secrelay_core.support.arrays import Flags, Floats


class PhaseOffers(NamedTuple):
    """One phase's table. Arrays are indexed by relay, then channel."""

    rates: Floats  # NaN where the relay is not a candidate
    totals: Floats
    weaker: Flags  # whether this is the relay's weaker hop
    budget_use: Floats | None = None  # only in a finished allocation
    rejected: tuple[int, int] | None = None
    tied_gains: Mapping[tuple[int, int], str] = {}

    @property
    def bids(self) -> list[int]:
        """How many relays are candidates for each channel."""
        counts: list[int] = (~np.isnan(self.rates)).sum(axis=0).tolist()
        return counts

    @property
    def holders(self) -> list[int | None]:
        """Each channel's relay, or None unless it has exactly one candidate."""
        first = (~np.isnan(self.rates)).argmax(axis=0).tolist()
        return [relay if bids == 1 else None for relay, bids in zip(first, self.bids, strict=True)]


def tied_gains(context: SolveContext, step: Step) -> dict[tuple[int, int], str]:
    """The gains that break a rejection's tie, lowest first, by relay and channel. Empty if there is no tie.

    They are in decibels over the noise, with enough decimals to tell the lowest from the next.
    """
    if step.event.kind is not Kind.REJECT or (tied := tied_offers(step)).sum() < 2:
        return {}
    with np.errstate(divide="ignore"):
        decibels = to_db(context.problem.gain[step.event.phase][tied]).tolist()
    ranked = sorted(zip(decibels, np.argwhere(tied).tolist(), strict=True))
    lowest, second = ranked[0][0], ranked[1][0]
    decimals = next((count for count in range(1, 7) if round(lowest, count) != round(second, count)), 1)
    return {
        (relay, channel): f"{gain:z.{decimals}f} dB".replace("-", "−") if gain > -math.inf else "−∞ dB"
        for gain, (relay, channel) in ranked
    }


def step_offers(step: Step, gains: Mapping[tuple[int, int], str]) -> list[PhaseOffers]:
    """The offers of both phases at a step. ``gains`` come from :func:`tied_gains`."""
    best, (kind, active, relay, channel) = step.best_rate, step.event
    phases = [
        PhaseOffers(step.offers[phase], best[phase], best[phase] < best[1 - phase]) for phase in range(2)
    ]
    if kind is Kind.REJECT:
        phases[active] = phases[active]._replace(rejected=(relay, channel), tied_gains=gains)
    return phases


def allocation_offers(solved: Solved) -> list[PhaseOffers]:
    """Both phases of an allocation, with exact rates in place of offers."""
    allocation, hops = solved.allocation, solved.hops
    rates = np.where(
        links_of(solved.context.problem, allocation.owner), allocation.channel_rate[:, None], np.nan
    )
    weaker = np.array([[hop == phase for hop in hops.bottleneck] for phase in range(2)])
    return [
        PhaseOffers(rates[phase], hops.rate[phase], weaker[phase], hops.budget_use[phase])
        for phase in range(2)
    ]
