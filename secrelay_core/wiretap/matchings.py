"""The ways of sharing the channels among the relays on which a real code is tried.

More freedom must not carry less. So the candidates do not depend on κ, and those for a constellation include
the ones for every smaller constellation.
"""

from collections.abc import Iterator
from typing import NamedTuple, Self

from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.methods import METHODS, Method
from secrelay_core.allocation.problem import OFF, Allocation
from secrelay_core.allocation.size import FAST_METHOD
from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.support.arrays import Floats, Ints
from secrelay_core.wiretap.signals import USUAL_ERROR_RATE, constellations_up_to


class Matching(NamedTuple):
    """The largest constellation, each channel's relay, and the powers if the method insists on its own."""

    constellation: str
    owner: Ints
    power: Floats | None

    @property
    def bits(self) -> float:
        """The most coded bits that one symbol on all its channels can hold."""
        return int((self.owner != OFF).sum()) * CONSTELLATIONS[self.constellation].bits

    @classmethod
    def of(cls, constellation: str, allocation: Allocation) -> Self:
        """The channels that a method allocated."""
        return cls(constellation, allocation.owner, allocation.power if allocation.given_powers else None)


def matchings(method: Method, context: SolveContext, allocation: Allocation) -> Iterator[Matching]:
    """The method's matching at the usual κ for each constellation, from the scenario's down to the smallest.

    ``allocation`` is the method's for the scenario as it is. A user's function is not called again. The local
    search stands in for a method that proves its answer, since the proof would not be about the real code.
    """
    scenario, built_in = context.scenario, method in METHODS.values()
    run = (METHODS[FAST_METHOD] if method.proves else method).run
    for name in reversed(constellations_up_to(scenario.constellation)):
        usual = scenario.with_changes({"constellation": name, "error_rate": USUAL_ERROR_RATE})
        again = built_in and (method.proves or usual != scenario)
        yield Matching.of(name, run(SolveContext(usual, context.draw)) if again else allocation)
