"""The real code's numbers, which a lesson or a story may quote. docs/teaching.md describes them."""

import math
from collections.abc import Callable

from dashboard.components.secret.simulation import Simulated, code_for, listening_of, simulated
from dashboard.server.traffic import TRAFFIC
from dashboard.state.secret import SecretState
from secrelay_core.wiretap.sending import wrong_share

SECRET_QUANTITIES: dict[str, Callable[[Simulated], float]] = {
    "code_rate": lambda result: result.sent.code.rate,
    "code_leak": lambda result: result.overheard.leak,
    "code_leak_bits": lambda result: result.overheard.leak_bits,
    "code_outage": lambda result: result.outage_chance,
    "code_arrival": lambda result: result.sent.arrival_chance,
    "bob_errors": lambda result: wrong_share(result.sent.message, result.sent.received),
    "eve_errors": lambda result: wrong_share(result.sent.message, result.overheard.guess),
    "eve_belief": lambda result: result.beliefs[0][1] if result.beliefs else math.nan,
    "random_share": lambda result: result.sent.code.bits.random / result.sent.code.coded_bits,
}


def secret_quantities(state: SecretState) -> dict[str, float]:
    """Simulate a state. A code that carries nothing has a rate of 0, and its other numbers are NaN."""
    listening = listening_of(state)
    with TRAFFIC.live("secret"):
        if code_for(listening.plan).reason:
            return dict.fromkeys(SECRET_QUANTITIES, math.nan) | {"code_rate": 0.0}
        result = simulated(listening)
    return {name: quantity(result) for name, quantity in SECRET_QUANTITIES.items()}
