"""Each student's own numbers for lab.ipynb, and the checks of their answers. It holds no solution.

A check compares an answer with what SecRelay computes, and prints a verdict or a hint.
"""

import functools
import math
import zlib
from collections.abc import Callable
from typing import Any

import numpy as np

from secrelay_core import InputError, Scenario, secrecy_rate, send, sweep

_IDEAL = Scenario(constellation="gaussian", codeword_length=None)
_DRAWS = 30  # behind the mean rates of exercises 4 and 6


class _Hint(Exception):
    """An answer is not right yet."""


def _exercise(check: Callable[..., str]) -> Callable[..., None]:
    """Make a check print its verdict, and keep the score."""

    @functools.wraps(check)
    def run(lab: "Lab", *answers: Any) -> None:
        lab.passed.discard(check.__name__)
        try:
            if any(answer is ... for answer in answers):
                raise _Hint("Replace the three dots with your answer.")
            print(f"✓ Right. {check(lab, *answers)}")
            lab.passed.add(check.__name__)
        except (_Hint, InputError) as hint:
            print(f"✗ Not yet. {hint}")

    return run


def _number(answer: Any) -> float:
    try:
        if math.isfinite(number := float(answer)):
            return number
    except (TypeError, ValueError):
        pass
    raise _Hint("The answer must be one number.")


def _mean_rate(scenario: Scenario, method: Any = "local-search") -> float:
    return float(sweep(scenario, methods=method, draws=_DRAWS, per_draw=True)["rate"].mean())


class Lab:
    """The numbers of one student. The same name or student number always gives the same ones."""

    def __init__(self, student: object) -> None:
        self.seed = zlib.crc32(" ".join(str(student).lower().split()).encode())
        self.passed: set[str] = set()
        random = np.random.default_rng(self.seed)

        def between(low: float, high: float) -> float:
            return round(random.uniform(low, high), 2)

        def network(relays: int, channels: int, **eve: object) -> Scenario:
            line = {"relays": relays, "spacing": 0.2}
            return Scenario.from_dict(
                {"line": line, "channels": channels, "power": 10, "eve": eve, "seed": self.seed}
            )

        self.gain, self.eve_gain = between(4, 12), between(0.2, 1.5)
        self.target = between(0.3, 0.6)
        self.one_relay = network(1, 1, csi="full", position=[0.8, between(1.4, 1.8)]).with_changes(
            {"constellation": "gaussian", "codeword_length": None}
        )
        self.network = network(4, 16, csi="full", position=[between(0.6, 1), between(0.8, 1)])
        self.sending = network(4, 16, distance=between(2.6, 3.6)).with_changes({"codeword_length": 256})
        self.message = b"Meet me at the library at noon, and bring the map."
        self.exposed = network(1, 8, csi="full", position=[between(0.2, 0.5), between(0.35, 0.45)])

    @_exercise
    def check_1(self, wiretap_rate: Callable[[float, float, float], Any]) -> str:
        """The secrecy rate of one channel."""
        for case in ((self.gain, self.eve_gain, 1.0), (self.gain, self.eve_gain, 7.0), (1.0, 2.0, 3.0)):
            if (returned := wiretap_rate(*case)) is ... or returned is None:
                raise _Hint("Make the function return the rate.")
            given, right = _number(returned), float(secrecy_rate(*case, _IDEAL))
            if given < 0 and right == 0:
                raise _Hint("When Eve hears better, Alice sends nothing. A rate is never negative.")
            if right and math.isclose(given, right * math.log(2), rel_tol=1e-4):
                raise _Hint("That is in nats. Bits need the logarithm to base 2.")
            if not math.isclose(given, right, rel_tol=1e-4, abs_tol=1e-9):
                raise _Hint(
                    f"For {case} it should give {right:.3f}, not {given:.3f}. An SNR is gain × power."
                )
        return f"No power can lift your channel above {math.log2(self.gain / self.eve_gain):.2f} b/s/Hz."

    @_exercise
    def check_2(self, best_power: Any) -> str:
        """The best power with 16-QAM."""
        powers = np.geomspace(0.01, 1000, 2000)
        rates = secrecy_rate(self.gain, self.eve_gain, powers)
        if secrecy_rate(self.gain, self.eve_gain, power := _number(best_power)) >= 0.99 * rates.max():
            return f"It carries {rates.max():.2f} b/s/Hz."
        if power > powers[rates.argmax()]:
            raise _Hint("That is too loud: Bob cannot get more than 4 bits a symbol, and Eve is catching up.")
        raise _Hint("That is too quiet: more power would still help Bob more than Eve.")

    @_exercise
    def check_3(self, outage: Any) -> str:
        """The secrecy outage of one relay."""
        given = _number(outage)
        rates = sweep(self.one_relay, draws=500, per_draw=True)["rate"]
        right = float((rates < self.target).mean())
        if abs(given - right) <= 0.003:
            return f"The mean rate is {rates.mean():.2f} b/s/Hz, yet {right:.0%} of draws miss the target."
        if abs(given - (1 - right)) <= 0.003:
            raise _Hint("That is the share of draws that reach the target.")
        if abs(given - (2 * rates < self.target).mean()) <= 0.003:
            raise _Hint("Each hop has only half of the time.")
        raise _Hint("Give a share from 0 to 1, over draws 0 to 499. The weaker hop sets each draw's rate.")

    @_exercise
    def check_4(self, method: Any) -> str:
        """A method that beats the strongest link by a fifth."""
        rate = _mean_rate(self.network, method)
        lead = rate / _mean_rate(self.network, lambda problem: (problem.gain.argmax(axis=1), None)) - 1
        if lead >= 0.2:
            share = rate / _mean_rate(self.network)
            return f"It reaches {share:.0%} of local search, which is near the optimum."
        hint = (
            "A strong link is worth little if Eve hears it well too. Try problem.rate."
            if lead < 0.03
            else "A relay carries only what its weaker hop does. Favour the hops that are behind."
        )
        raise _Hint(f"Your lead is {lead:.0%}. {hint}")

    @_exercise
    def check_5(self, boost_db: Any) -> str:
        """The least antenna gain with which Eve gets nine bits in ten."""

        def errors(boost: float) -> float:
            return send(self.sending, self.message, "local-search", eve_boost_db=boost).eve_errors

        if (wrong := errors(boost := _number(boost_db))) >= 0.1:
            raise _Hint(f"Eve still gets {wrong:.0%} of the bits wrong.")
        if errors(boost - 1) < 0.1:
            raise _Hint("Eve needs less than that.")
        return "The code protects only against the Eve whom it was designed for."

    @_exercise
    def check_6(self, position: Any, power: Any) -> str:
        """A jammer that doubles the mean rate."""
        jammed = self.exposed.with_changes({"jammers": [{"position": position, "power": power}]})
        to_eve = math.dist(jammed.jammers[0].position, jammed.eve.position)
        if to_eve < 0.3 - 1e-9:
            raise _Hint("Eve would notice a jammer nearer than 0.3.")
        if (factor := _mean_rate(jammed) / _mean_rate(self.exposed)) >= 2:
            return f"The mean rate is {factor:.1f} times what it was."
        if math.dist(jammed.jammers[0].position, jammed.layout.relays[0]) < 2 * to_eve:
            hint = "The relay hears the jammer too. Put Eve between them."
        else:
            hint = "The place is good. Too little power leaves Eve unharmed, and too much deafens the relay."
        raise _Hint(f"The mean rate is {factor:.1f} times what it was. {hint}")

    def score(self) -> None:
        """Print which exercises are right, with the seed that tells whose numbers they were."""
        right = ", ".join(sorted(name.removeprefix("check_") for name in self.passed)) or "none"
        print(f"Seed {self.seed}: {len(self.passed)} of 6 right ({right}).")
