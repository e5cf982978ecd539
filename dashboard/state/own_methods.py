"""The user's own methods on the pages. They come from the command line or from Python, never from a request.

Each is a row of ``METHODS``, so the menus offer it. A page waits only a moment for one, and shows a built-in
method until the answer comes.
"""

import hashlib
import re
import threading
import time
import uuid
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import Future, wait
from pathlib import Path

from cachetools import LRUCache

from dashboard.server import page_limits
from dashboard.state.method_process import MethodFailed, MethodProcess
from secrelay_core import InputError, Scenario
from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.methods import METHODS, Method
from secrelay_core.allocation.own.function import OwnMethod
from secrelay_core.allocation.own.loading import LoadedFiles, load_method
from secrelay_core.allocation.problem import Allocation

#: The start of an own method's name in ``METHODS`` and in addresses.
OWN_PREFIX = "own-"


class PageMethod:
    """A user's method with two processes, so that a curve or a study never holds up the headline.

    ``file`` is the name of the file that it came from, if any.
    """

    def __init__(self, method: OwnMethod, file: str = "") -> None:
        method.pack()  # refuses one that cannot go to another process
        self.name, self.file = method.name, file
        self.edition = uuid.uuid4().hex  # the file may have changed since a browser kept its results
        self._live, self._background = MethodProcess(method), MethodProcess(method)
        self._lock = threading.Lock()
        self._under_way: Future[Allocation] = Future()
        self._under_way.set_exception(MethodFailed("It has not been called yet."))
        # Every part of a page must show one answer, even from a method that uses random numbers.
        self._outcomes: LRUCache[bytes, Future[Allocation]] = LRUCache(page_limits.CACHED_OWN_ANSWERS)
        self._overdue_at = 0.0  # for the solve under way

    @property
    def is_slow(self) -> bool:
        """Whether its last solve took more than a moment, or the one under way has."""
        is_overdue = not self._under_way.done() and time.monotonic() > self._overdue_at
        return is_overdue or self._live.seconds > page_limits.OWN_METHOD_WAIT_SECONDS

    @property
    def argument(self) -> str:
        """How ``--method`` names it."""
        return f"{self.file or 'FILE.py'}:{self.name}"

    @property
    def import_line(self) -> str:
        """The Python that gets it from its file. A notebook already has it."""
        if (module := self.file[:-3]).isidentifier():
            return f"from {module} import {self.name}"
        return self.file and f"import runpy\n{self.name} = runpy.run_path({self.file!r})[{self.name!r}]"

    def __call__(self, context: SolveContext) -> Allocation:
        """Solve for work that can wait, such as a curve. Raises :class:`MethodFailed`."""
        return self._background.answer(context).allocation(context.problem)

    def outcome(self, scenario: Scenario, seconds: float | None = None) -> Allocation | MethodFailed | None:
        """The allocation for a scenario, or why there is none, or None if neither is known after ``seconds``.

        The method goes on after that, and a later call gets its outcome. By default this waits a moment for a
        quick method, and neither waits for nor starts a slow one.
        """
        key = hashlib.blake2b(repr(scenario.to_dict()).encode()).digest()
        if seconds is not None or not self.is_slow:
            self._wait_for(key, scenario, seconds or page_limits.OWN_METHOD_WAIT_SECONDS)
        with self._lock:
            found = self._outcomes.get(key)
        if not (found and found.done()):
            return None
        return failure if isinstance(failure := found.exception(), MethodFailed) else found.result()

    def _wait_for(self, key: bytes, scenario: Scenario, seconds: float) -> None:
        """Wait for any solve under way, and then for this one. With no queue, a drag leaves no backlog."""
        deadline, is_own = time.monotonic() + seconds, False
        while not is_own:
            with self._lock:
                if key not in self._outcomes and self._under_way.done():
                    self._under_way = self._outcomes[key] = Future()
                    self._overdue_at = time.monotonic() + page_limits.OWN_METHOD_WAIT_SECONDS
                    threading.Thread(
                        target=self._solve, args=(scenario, self._under_way), daemon=True
                    ).start()
                is_own, awaited = key in self._outcomes, self._outcomes.get(key, self._under_way)
            if wait([awaited], deadline - time.monotonic()).not_done:
                return

    def _solve(self, scenario: Scenario, future: Future[Allocation]) -> None:
        try:
            context = SolveContext(scenario)
            future.set_result(self._live.answer(context).allocation(context.problem))
        except MethodFailed as failure:
            future.set_exception(MethodFailed(failure.message))  # its traceback would keep the context alive
        except Exception as error:
            future.set_exception(error)

    def close(self) -> None:
        """End its processes."""
        self._live.close()
        self._background.close()


#: The methods on offer, by their names in ``METHODS``.
OWN_METHODS: dict[str, PageMethod] = {}
_NAMES_USED: Counter[str] = Counter()  # results are cached by name, so a rewritten method needs a new one


def withdraw(name: str) -> None:
    """Take an own method out of the menus, and end its processes."""
    del METHODS[name]
    OWN_METHODS.pop(name).close()


def offer(method: PageMethod) -> str:
    """Put a method in the menus, and give its name there.

    A function from a notebook replaces its earlier version. If the menus are full, the oldest method goes.
    """
    earlier = [name for name, other in OWN_METHODS.items() if not method.file and other.name == method.name]
    for name in earlier or list(OWN_METHODS)[: len(OWN_METHODS) >= page_limits.OWN_METHODS]:
        withdraw(name)
    stem = OWN_PREFIX + re.sub(r"[^a-z0-9_]+", "", method.name.lower())
    _NAMES_USED[stem] += 1
    name = stem if _NAMES_USED[stem] == 1 else f"{stem}-{_NAMES_USED[stem]}"
    is_taken = any(other.name == method.name for other in OWN_METHODS.values())
    label = method.argument if is_taken else method.name
    OWN_METHODS[name], METHODS[name] = method, Method(label, "Your own method.", method)
    return name


def offer_from_files(arguments: Sequence[str]) -> None:
    """Offer the functions that ``--method FILE.py:FUNCTION`` names."""
    if len(set(arguments)) > page_limits.OWN_METHODS:
        raise InputError(f"the pages take up to {page_limits.OWN_METHODS} methods of your own.", "--method")
    files = LoadedFiles()
    for written in dict.fromkeys(arguments):
        file = Path(written.rpartition(":")[0])
        # Anyone who opens the pages sees this, so it does not show where the file is on this machine.
        offer(PageMethod(load_method(written, files), file.name if file.is_absolute() else file.as_posix()))
