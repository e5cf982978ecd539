"""What a user's own method is given, and the type of such a method."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeAlias

from numpy.typing import ArrayLike

from secrelay_core.channels import coded_rate
from secrelay_core.link.coding import Coding
from secrelay_core.support.arrays import Floats


@dataclass(frozen=True, eq=False)
class Problem:
    """One fading draw, as a method of your own sees it.

    A method is a function that takes a ``Problem`` and returns ``(owner, power)``, each shaped (phase,
    channel). ``owner`` holds each channel's relay, counted from 0, or −1 if the channel is idle. ``power``
    holds each channel's power, or is None to ask for the best powers for those owners. SecRelay checks the
    answer and works out its rate. The arrays are the method's own copies, so it may change them.

    Attributes:
        gain: H, the receivers' power gains over the noise, shaped (phase, relay, channel). Phase 0 is from
            Alice to the relays, and phase 1 from the relays to Bob.
        eve_gain: G, Eve's gains on the same links.
        budget: (P1, P2). Alice may spend P1 for each relay, and each relay may spend P2.

    >>> from secrelay_core import Scenario, solve
    >>> def strongest(problem):
    ...     return problem.gain.argmax(axis=1), None
    >>> result = solve(Scenario(), strongest)
    >>> result.method, round(result.rate, 2)
    ('strongest', 6.8)
    """

    gain: Floats
    eve_gain: Floats
    budget: tuple[float, float]
    _coding: Coding = field(default=Coding(), repr=False)

    def rate(self, gain: ArrayLike, eve_gain: ArrayLike, power: ArrayLike) -> Floats:
        """Compute :func:`secrecy_rate` with the scenario's coding, in b/s/Hz. The arrays broadcast."""
        return coded_rate(self._coding, gain, eve_gain, power)


MethodFunction: TypeAlias = Callable[[Problem], tuple[ArrayLike, ArrayLike | None]]
