"""Checking what a user's method returns against the model's rules, and working out its rate."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from secrelay_core.allocation.powers import with_optimal_powers
from secrelay_core.allocation.problem import OFF, Allocation, Problem, with_given_powers
from secrelay_core.support.arrays import Flags, Floats, Ints
from secrelay_core.support.errors import InputError, quoted

_SLACK = 1e-9  # the share of a budget by which rounding may pass it, as in ``check``


class Answer(NamedTuple):
    """Owners and powers that keep every rule, shaped (phase, channel). No powers means the best ones."""

    owner: Ints
    power: Floats | None

    def allocation(self, problem: Problem) -> Allocation:
        """The answer with its rates. The problem's segments are needed only to find the best powers."""
        if self.power is None:
            return with_optimal_powers(problem, self.owner)
        return with_given_powers(problem, self.owner, self.power)


def checked_answer(returned: object, relays: int, channels: int, budget: tuple[float, float]) -> Answer:
    """A copy of what a method returned. The :class:`InputError` for a broken rule states that rule."""
    if not isinstance(returned, tuple | list) or len(returned) != 2:
        found = f"one array shaped {returned.shape}" if isinstance(returned, np.ndarray) else quoted(returned)
        raise InputError(f"it must return the pair (owner, power), where power may be None, not {found}.")
    owner = _owners(_array(returned[0], "owner", channels), relays)
    if returned[1] is None:
        return Answer(owner, None)
    return Answer(owner, _powers(_array(returned[1], "power", channels), owner, budget))


def _array(given: Any, name: str, channels: int) -> NDArray[Any]:
    try:
        array = np.asarray(given)
    except ValueError:
        raise InputError(
            f"{name} must have the shape (2, {channels}), but its rows differ in length."
        ) from None
    if array.dtype.kind not in "iuf" or np.ma.is_masked(given):
        raise InputError(f"{name} must be an array of real numbers, not {quoted(given)}.")
    if array.shape != (2, channels):
        raise InputError(f"{name} must have the shape (phase, channel) = (2, {channels}), not {array.shape}.")
    return array


def _first(name: str, array: NDArray[Any], wrong: Flags) -> str:
    """The first wrong entry, as in ``power[0, 3] is NaN``."""
    phase, channel = np.argwhere(wrong)[0]
    return f"{name}[{phase}, {channel}] is {format(array[phase, channel], 'g').replace('nan', 'NaN')}"


def _owners(owner: NDArray[Any], relays: int) -> Ints:
    allowed = (owner >= OFF) & (owner < relays)
    if owner.dtype.kind == "f":
        allowed &= owner == np.floor(owner)
    if not allowed.all():
        rule = f"each owner must be a relay from 0 to {relays - 1}, or -1 for an idle channel"
        raise InputError(f"{rule}, but {_first('owner', owner, ~allowed)}.")
    return np.array(owner, np.int64, order="C")


def _powers(given: NDArray[Any], owner: Ints, budget: tuple[float, float]) -> Floats:
    power = np.array(given, np.float64, order="C")
    if not (power.min() >= 0 and power.max() < np.inf):
        allowed = (power >= -_SLACK * np.array(budget)[:, None]) & (power < np.inf)
        if not allowed.all():
            raise InputError(
                f"each power must be finite and not negative, but {_first('power', power, ~allowed)}."
            )
        power = np.maximum(power, 0.0)  # an optimiser's rounding
    for phase, most in enumerate(budget):
        idle, *spent = np.bincount(owner[phase] - OFF, power[phase]).tolist()
        if idle:
            wrong = _first("power", power, (owner == OFF) & (power > 0))
            raise InputError(f"an idle channel (owner -1) must have no power, but {wrong}.")
        if (highest := max(spent, default=0.0)) > most * (1 + _SLACK):
            hop = f"the channels where owner[{phase}] is {spent.index(highest)}"
            raise InputError(
                f"a relay's powers in one phase must stay within the budget of {most:.10g}, "
                f"but they add up to {highest:.10g} on {hop}."
            )
    return power
