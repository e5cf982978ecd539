"""One fading draw of one scenario, with the steps that methods share done only once."""

from collections.abc import Callable

from secrelay_core.allocation.dual import Dual, solve_dual
from secrelay_core.allocation.matching.procedures import Procedure, matching
from secrelay_core.allocation.price_table import PriceTable, price_table
from secrelay_core.allocation.problem import build_problem
from secrelay_core.model.scenario import Scenario
from secrelay_core.propagation.channel import channel_gains
from secrelay_core.support.arrays import Ints

DEFAULT_TIME_LIMIT = 30.0


class SolveContext:
    """What a method is given. A method that can run long obeys ``time_limit`` (seconds) and ``cancelled``."""

    def __init__(
        self,
        scenario: Scenario,
        draw: int = 0,
        time_limit: float = DEFAULT_TIME_LIMIT,
        cancelled: Callable[[], bool] = lambda: False,
    ) -> None:
        self.scenario = scenario
        self.draw = draw
        self.time_limit = time_limit
        self.cancelled = cancelled
        self.problem = build_problem(channel_gains(scenario, draw), scenario.coding, scenario.power)
        self._table: PriceTable | None = None
        self._dual: Dual | None = None
        self._matchings: dict[Procedure, Ints] = {}

    @property
    def table(self) -> PriceTable:
        """The price table. (``cached_property`` would hold one lock for all threads on Python 3.11.)"""
        if self._table is None:
            self._table = price_table(self.problem)
        return self._table

    @property
    def dual(self) -> Dual:
        """The weights and prices behind the dual bound, which also guide the local search."""
        if self._dual is None:
            self._dual = solve_dual(self.table, self.problem.budget)
        return self._dual

    def matching(self, procedure: Procedure) -> Ints:
        """A Gale–Shapley matching. Callers must not change it."""
        if procedure not in self._matchings:
            self._matchings[procedure] = matching(self.problem, self.table, procedure)
        return self._matchings[procedure]
