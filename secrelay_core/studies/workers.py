"""Worker processes on this machine, and the error for workers that are lost anywhere."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future
from concurrent.futures.process import BrokenProcessPool
from typing import Any, TypeVar

from secrelay_core.allocation.own.function import is_users_error

Result = TypeVar("Result")

_WATCH_SECONDS = 0.2


class WorkersLostError(BrokenProcessPool):
    """A study cannot go on, because its workers keep dying or cannot be reached."""


class WatchedExecutor(Executor):
    """An executor that can be asked, while a study waits for it, whether it still has workers."""

    def raise_if_lost(self) -> None:
        """Raise :class:`WorkersLostError` if no more results can come."""
        raise NotImplementedError


def is_loss(error: BaseException) -> bool:
    """Whether an executor's error means that a worker or scheduler has gone, and not that a solve failed."""
    from_dask = type(error).__module__.partition(".")[0] == "distributed"
    is_broken = isinstance(error, BrokenExecutor | CancelledError | ConnectionError)
    return (from_dask or is_broken) and not is_users_error(error)


def usable_cores() -> int:
    """The number of processes worth starting. A daemon process may start none."""
    import loky  # type: ignore[import-untyped]

    return 1 if multiprocessing.current_process().daemon else int(loky.cpu_count())


class LocalWorkers(Executor):
    """A process for each core. They are replaced if one dies, and they end when this process does.

    Unlike the standard pool's, loky's workers do not import the user's script again, so the script
    needs no ``__main__`` guard on any system. They stay for a few seconds, ready for the next sweep.
    """

    def __init__(self, cores: int) -> None:
        self._cores = cores
        self._pool: Any = None

    def submit(self, function: Callable[..., Result], /, *arguments: Any, **keywords: Any) -> Future[Result]:
        """Run a function on a worker, starting the workers if need be."""
        import loky

        self._pool = loky.get_reusable_executor(
            self._cores, initializer=start_worker, initargs=(os.getpid(),)
        )
        # A new worker inherits the mask, so that Ctrl-C cannot reach it while it is still loading.
        mask = getattr(signal, "pthread_sigmask", lambda *_: ())
        before = mask(getattr(signal, "SIG_BLOCK", 0), [signal.SIGINT])
        try:
            future: Future[Result] = self._pool.submit(function, *arguments, **keywords)
        finally:
            mask(getattr(signal, "SIG_SETMASK", 0), before)
        return future

    def kill(self) -> None:
        """End the workers at once, whatever they are doing."""
        if self._pool is not None:
            self._pool.shutdown(kill_workers=True)


def start_worker(parent: int) -> None:
    """Make this process ignore Ctrl-C, and end when the process ``parent`` does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C does
    threading.Thread(target=_end_with, args=(parent,), daemon=True).start()


def _end_with(parent: int) -> None:
    import psutil

    try:
        process = psutil.Process(parent)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_WATCH_SECONDS)
    except psutil.NoSuchProcess:
        pass
    os._exit(1)
