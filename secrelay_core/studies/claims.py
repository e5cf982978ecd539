"""What the paper says of each plot, in our words, and whether it holds. docs/paper.md has the figures."""

from typing import Literal, NamedTuple


class Claim(NamedTuple):
    """``verdict`` is for the paper's parameters and real signalling. ``found`` qualifies it."""

    statement: str
    verdict: Literal["Holds", "In part", "Does not hold"]
    found: str = ""


_GAUSSIAN_ABOVE = Claim("Gaussian input beats 16-QAM.", "Holds", "By a few per cent.")
_MORE_RELAYS = Claim("More relays carry more.", "Holds", "Each relay also brings budgets of its own.")
_FLATTENS = Claim("With Eve far away, the rate is that without her.", "Holds")
_UNIFORM_LAST = Claim("Uniform power does worst.", "Holds", "With eight relays, only just.")

CLAIMS = {
    "fit-gaussian": (
        Claim("The fit agrees with the rate.", "Holds", "At θ = 1 it is exact."),
        Claim("It runs a little high in mid-range.", "In part", "Only with θ below 1. The paper gives no θ."),
    ),
    "fit-capacity": (Claim("The fit agrees with the capacity.", "Holds"),),
    "fit-16qam": (Claim("The same form fits the rate with 16-QAM.", "Holds"),),
    "infinite-length": (_GAUSSIAN_ABOVE, _MORE_RELAYS, _FLATTENS),
    "finite-length": (_GAUSSIAN_ABOVE, _MORE_RELAYS, _FLATTENS),
    "lengths-gaussian": (
        Claim("m = 4096 is comparable to infinite length.", "In part", "The gap widens as Eve comes near."),
    ),
    "lengths-16qam": (
        Claim(
            "m = 4096 coincides with infinite length.",
            "Does not hold",
            "It costs about as much as with Gaussian input.",
        ),
        Claim("m = 128 visibly lowers the rate.", "Holds"),
    ),
    "relay-position": (
        Claim("The peak is about 2 b/s/Hz.", "In part", "With real signalling only."),
        Claim("The relays are best all at one point.", "Holds", "That point is midway."),
        Claim(
            "The rate tends to zero as the relays near Bob.",
            "Does not hold",
            "It levels off, as the first hop stays finite.",
        ),
    ),
    "baselines-ideal": (
        Claim("Gale–Shapley beats water-filling.", "In part", "They all but tie unless Eve is near."),
        _UNIFORM_LAST,
    ),
    "baselines-practical": (
        Claim("Gale–Shapley beats water-filling.", "Holds", "Narrowly, unless Eve is near."),
        _UNIFORM_LAST,
        Claim("It reaches the highest rate.", "Does not hold", "Local search finds more."),
    ),
}
