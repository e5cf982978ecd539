"""Running a user's method in a process of its own, so that its loops and crashes cannot hurt the server."""

import contextlib
import logging
import os
import threading
import time
import traceback
from concurrent.futures import BrokenExecutor
from pathlib import Path
from typing import Any

from dashboard.server import page_limits
from secrelay_core import InputError, Scenario, secrecy_rate
from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.own.answers import Answer
from secrelay_core.allocation.own.function import OwnMethod, is_users_error
from secrelay_core.allocation.own.libraries import is_library
from secrelay_core.studies.workers import start_worker

_LONGEST_MESSAGE = 200  # characters of an exception's own text
_LOG = logging.getLogger(__name__)


class MethodFailed(InputError):
    """A user's method raised an exception, broke a rule, ended its process or took too long."""


def _described(error: BaseException) -> str:
    """An exception with its place in the user's code, as in ``ValueError in mine.py, line 3``."""
    places = [
        f" in {Path(frame.f_code.co_filename).name}, line {line}"
        for frame, line in traceback.walk_tb(error.__traceback__)
        if not is_library(frame.f_globals.get("__name__"))
    ]
    message = f": {str(error)[:_LONGEST_MESSAGE].rstrip('.')}" if str(error) else ""
    return f"{type(error).__name__}{places[-1] if places else ''}{message}"


def _load(method: OwnMethod) -> None:
    """In the method's process: load its code and the rate's kernel, so that its first call is not slow."""
    with contextlib.suppress(Exception):  # the first call reports it
        _ = method.function
    secrecy_rate(2, 1, 1, Scenario())


def _call(method: OwnMethod, *arguments: Any) -> Answer | tuple[str, str]:
    """In the method's process: its answer, or a sentence and any traceback. An exception might not pickle."""
    try:
        return method.answer(*arguments)
    except BaseException as error:
        if isinstance(error, InputError) and not is_users_error(error):
            return error.message, ""
        return f"'{method.name}' raised {_described(error)}.", traceback.format_exc()


def _timed_call(method: OwnMethod, *arguments: Any) -> tuple[Answer | tuple[str, str], float]:
    start = time.perf_counter()
    return _call(method, *arguments), time.perf_counter() - start


class MethodProcess:
    """One process, which starts on first use and again after it was lost. It solves one problem at a time."""

    def __init__(self, method: OwnMethod) -> None:
        self._method = method
        self._lock = threading.Lock()
        self._pool: Any = None
        self._last_traceback = ""
        #: The seconds that the last call of the method took.
        self.seconds = 0.0

    def _started(self) -> Any:
        import loky  # type: ignore[import-untyped]

        if self._pool is None:
            self._pool = loky.ProcessPoolExecutor(1, initializer=start_worker, initargs=(os.getpid(),))
            self._pool.submit(_load, self._method).result()
        return self._pool

    def answer(self, context: SolveContext) -> Answer:
        """The method's checked answer. Raises :class:`MethodFailed` with a sentence for the page."""
        problem, scenario, name = context.problem, context.scenario, self._method.name
        arguments = (problem.gain, problem.eve_gain, scenario.power, scenario.coding, context.draw)
        with self._lock:
            limit = page_limits.OWN_METHOD_SECONDS
            try:
                call = self._started().submit(_timed_call, self._method, *arguments)
                found, self.seconds = call.result(limit)
            except TimeoutError:
                self.seconds = limit
                self.close()
                raise MethodFailed(f"'{name}' was stopped, having taken more than {limit:g} s.") from None
            except BrokenExecutor:
                self.close()
                raise MethodFailed(f"'{name}' crashed, or ended its process.") from None
        if isinstance(found, Answer):
            return found
        sentence, trace = found
        if trace not in ("", self._last_traceback):  # a drag would print it dozens of times a second
            self._last_traceback = trace
            _LOG.error(trace)
        raise MethodFailed(sentence)

    def close(self) -> None:
        """End the process at once, whatever it is doing."""
        pool, self._pool = self._pool, None
        if pool is not None:
            pool.shutdown(kill_workers=True)
