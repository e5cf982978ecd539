"""Three ways to put a rate on one fading draw. A study can list them in place of its methods."""

from collections.abc import Callable
from typing import NamedTuple

from secrelay_core.allocation.draws import solve_draws
from secrelay_core.model.scenario import Scenario
from secrelay_core.wiretap.code import design

METHOD = "local-search"  # near-optimal under every penalty, and quick


class RateModel(NamedTuple):
    """One way to count a draw's rate, in the study of the real code.

    ``rate`` takes a scenario and a draw's number, and gives the end-to-end rate in b/s/Hz.
    """

    label: str
    rate: Callable[[Scenario, int], float]


def _with_penalty(penalty: str) -> Callable[[Scenario, int], float]:
    def rate(scenario: Scenario, draw: int) -> float:
        return float(solve_draws(scenario.with_changes({"penalty": penalty}), [draw], [METHOD]).rates[0, 0])

    return rate


RATE_MODELS = {
    "paper-model": RateModel("The paper's model", _with_penalty("paper")),
    "leakage-model": RateModel("The leakage model", _with_penalty("leakage")),
    "real-code": RateModel("The real code", lambda scenario, draw: design(scenario, METHOD, draw=draw).rate),
}
