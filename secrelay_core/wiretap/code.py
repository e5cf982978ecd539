"""The design of the whole code: a polar wiretap code for each hop of each relay."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from secrelay_core.allocation.context import DEFAULT_TIME_LIMIT, SolveContext
from secrelay_core.allocation.methods import MethodChoice, chosen_method
from secrelay_core.explain.hops import outage_chance
from secrelay_core.explain.zero import zero_reason
from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.model import limits
from secrelay_core.model.scenario import Scenario, require_scenario
from secrelay_core.support.arrays import Floats
from secrelay_core.support.errors import InputError
from secrelay_core.support.validation import to_number
from secrelay_core.wiretap.buildable import buildable
from secrelay_core.wiretap.construction import HopCode
from secrelay_core.wiretap.matchings import Matching, matchings
from secrelay_core.wiretap.routes import Route, RouteDesigner
from secrelay_core.wiretap.signals import Targets

DEFAULT_LEAK = 0.01
DEFAULT_METHOD = "optimal"


class BitCounts(NamedTuple):
    """How many of a block's coded bits, over both hops, are of each kind. CRC bits count as frozen."""

    message: int
    random: int
    frozen: int


@dataclass(frozen=True, eq=False)
class Code:
    """A designed code. A *block* is one codeword on every hop, and lasts ``length`` symbols in each phase.

    ``routes`` has the two hops of each relay that carries anything. ``eve_gain``, shaped (phase, relay,
    channel), is the Eve that it was designed for. ``notes`` say where it departs from the scenario.
    ``zero_reason`` says why the model's own rate is zero, and is empty if it is not.
    """

    scenario: Scenario
    ordinary: bool
    length: int
    routes: tuple[Route, ...]
    eve_gain: Floats
    model_rate: float
    notes: tuple[str, ...]
    zero_reason: str

    @property
    def hops(self) -> list[HopCode]:
        """Every hop in use."""
        return [hop for route in self.routes for hop in route]

    @property
    def capacity(self) -> int:
        """The message bits that one block takes from Alice to Bob."""
        return sum(len(first.message) for first, _ in self.routes)

    @property
    def coded_bits(self) -> int:
        """All the bits of one block, over both hops. Time and memory grow in step with this."""
        return sum(hop.layout.bits for hop in self.hops)

    @property
    def bits(self) -> BitCounts:
        """Where the coded bits go."""
        message, frozen = 2 * self.capacity, sum(int(hop.frozen.sum()) + len(hop.check) for hop in self.hops)
        return BitCounts(message, self.coded_bits - message - frozen, frozen)

    @property
    def rate(self) -> float:
        """The end-to-end rate in b/s/Hz, counted as the model's is."""
        return self.scenario.coding.share * self.capacity / (2 * self.length)

    @property
    def outage_chance(self) -> float:
        """The chance that fading gives Eve more than ``eve_gain`` on a channel in use. 0 with full CSI."""
        return outage_chance(self.scenario, sum(int(np.count_nonzero(hop.power)) for hop in self.hops))

    @property
    def reason(self) -> str:
        """Why the code can carry nothing, or an empty string if it can carry something."""
        if self.routes:
            return ""
        if self.zero_reason:
            return f"The model's secrecy rate is zero here. {self.zero_reason}"
        return (
            f"The model allows {self.model_rate:.3g} b/s/Hz, but codewords this short have no bits that are "
            "both reliable for the receiver and hidden from Eve. Use longer codewords, move Eve further "
            "away, or allow a larger leak."
        )


def design(
    scenario: Scenario,
    method: MethodChoice = DEFAULT_METHOD,
    leak: float = DEFAULT_LEAK,
    ordinary: bool = False,
    *,
    draw: int = 0,
    time_limit: float = DEFAULT_TIME_LIMIT,
    most_bits: int = limits.BLOCK_BITS,
) -> Code:
    """Design the code for the scenario's own Eve, with no simulation.

    ``leak`` is each hop's allowance, as a share of the message. An ``ordinary`` code has the same signals
    and no random bits. A code that can carry nothing has a ``reason``. A block that could have more than
    ``most_bits`` coded bits is refused.
    """
    require_scenario(scenario)
    chosen, leak = chosen_method(method, scenario)[1], to_number(leak, limits.LEAK, "leak")
    built, notes = buildable(scenario, most_bits)
    context = SolveContext(built, draw, time_limit)
    allocation = chosen.run(context)
    as_given = context if built is scenario else SolveContext(scenario, draw, time_limit)
    model_rate = (allocation if as_given is context else chosen.run(as_given)).rate
    assert built.codeword_length is not None
    length = round(built.codeword_length * built.coding.share)
    targets = Targets(built.constellation, length, built.error_rate, leak)
    _check_size(targets, int(np.count_nonzero(allocation.power)), most_bits)

    routes: tuple[Route, ...] = ()
    if model_rate > 0:
        designer = RouteDesigner(targets, context.problem)
        fitting = (each for each in matchings(chosen, context, allocation) if each.bits * length <= most_bits)
        routes = designer.best_routes(fitting, ordinary)
        # With very short codewords the model may use no channel at the usual κ, and some at a looser one.
        routes = routes or designer.best_routes([Matching.of(built.constellation, allocation)], ordinary)
    eve_gain, why_zero = context.problem.eve_gain, "" if model_rate > 0 else zero_reason(as_given)
    return Code(scenario, ordinary, length, routes, eve_gain, model_rate, notes, why_zero)


def _check_size(targets: Targets, channels: int, most_bits: int) -> None:
    bits = channels * targets.length * round(CONSTELLATIONS[targets.constellation].bits)
    if bits > most_bits:
        raise InputError(
            f"the two phases use {channels:,} channels, whose codewords would hold up to {bits:,} bits, and "
            f"the limit is {most_bits:,}. Use shorter codewords, fewer channels or a smaller constellation.",
            "codeword_length",
        )
