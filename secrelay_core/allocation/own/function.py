"""A user's function, wrapped so that it runs wherever a built-in method does."""

import functools
import inspect
import pickle
from collections.abc import Callable
from typing import Any

from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.own.answers import Answer, checked_answer
from secrelay_core.allocation.own.packing import packed
from secrelay_core.allocation.own.problem import MethodFunction, Problem
from secrelay_core.allocation.problem import Allocation
from secrelay_core.link.coding import Coding
from secrelay_core.support.arrays import Floats
from secrelay_core.support.errors import InputError, quoted

_NOTE = "Raised by your"


class OwnMethod:
    """A user's function under a name. It pickles with its code, so workers need not be able to import it."""

    def __init__(self, name: str, function: MethodFunction | bytes) -> None:
        self.name = name
        self._function = function
        self._packed = function if isinstance(function, bytes) else None

    @classmethod
    def of(cls, function: Callable[..., Any], name: str = "") -> "OwnMethod":
        """Wrap a function, by default under its own name, or refuse one that cannot take a problem."""
        if isinstance(function, cls):
            return function
        name = name or _name_of(function)
        try:
            signature = inspect.signature(function, follow_wrapped=False)
        except (TypeError, ValueError):  # compiled code may have none
            return cls(name, function)
        try:
            signature.bind(None)
        except TypeError:
            problem = f"must take one argument, the problem, but takes {signature}."
            raise InputError(f"'{name}' {problem}", "method") from None
        return cls(name, function)

    @property
    def function(self) -> MethodFunction:
        """The user's function. A worker unpacks it on first use."""
        if isinstance(self._function, bytes):
            self._function = _unpacked(self._function)
        return self._function

    def pack(self) -> bytes:
        """The function as bytes for another process. Raises InputError if it holds what cannot be sent."""
        if self._packed is None:
            try:
                self._packed = packed(self.function)
            except Exception as error:
                raise InputError(
                    f"'{self.name}' cannot be sent to another process: {error}.", "method"
                ) from error
        return self._packed

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.name, self.pack())

    def answer(
        self, gain: Floats, eve_gain: Floats, budget: tuple[float, float], coding: Coding, draw: int
    ) -> Answer:
        """Call the function on copies of one draw's gains, and check what it returns."""
        try:
            returned = self.function(Problem(gain.copy(), eve_gain.copy(), budget, coding))
        except Exception as error:
            mark_as_users(error, f"method '{self.name}' on draw {draw}")
            raise
        try:
            return checked_answer(returned, gain.shape[1], gain.shape[2], budget)
        except InputError as error:
            raise InputError(
                f"'{self.name}' broke a rule on draw {draw}: {error.message}", "method"
            ) from None

    def __call__(self, context: SolveContext) -> Allocation:
        """Solve one draw, as the ``run`` of a built-in method does."""
        problem, scenario = context.problem, context.scenario
        answer = self.answer(problem.gain, problem.eve_gain, scenario.power, scenario.coding, context.draw)
        return answer.allocation(problem)


def mark_as_users(error: BaseException, source: str) -> None:
    """Note under an exception's traceback which of the user's code raised it."""
    error.add_note(f"{_NOTE} {source}.")


def is_users_error(error: BaseException) -> bool:
    """Whether an exception came out of the user's code, and so must be shown with its traceback."""
    return any(note.startswith(_NOTE) for note in getattr(error, "__notes__", ()))


@functools.lru_cache(maxsize=16)  # every batch brings the same bytes, and the function may compile itself
def _unpacked(content: bytes) -> MethodFunction:
    function: MethodFunction = pickle.loads(content)
    return function


def _name_of(function: object) -> str:
    """A function's name. A partial's has its arguments, and a callable object has its class's."""
    if isinstance(name := getattr(function, "__name__", None), str):
        return name
    if not isinstance(function, functools.partial):
        return type(function).__name__
    keywords = (f"{key}={_brief(value)}" for key, value in function.keywords.items())
    return f"{_name_of(function.func)}({', '.join([*map(_brief, function.args), *keywords])})"


def _brief(value: object) -> str:
    """A partial's argument for its name, which must hold no memory address."""
    return quoted(value) if value is None or isinstance(value, int | float | str) else "…"
