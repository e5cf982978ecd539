"""A Dask cluster as an executor."""

import contextlib
import importlib
import logging
import pkgutil
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from typing import Any

from secrelay_core.studies.workers import Result, WatchedExecutor, WorkersLostError, is_loss
from secrelay_core.support.errors import InputError, quoted
from secrelay_core.support.source_hash import SOURCE_HASH

CONNECT_SECONDS = 5
PATIENCE_SECONDS = 60  # with a silent scheduler, or with no worker once the study has begun
_CHECK_SECONDS = 1.0
_SOURCE_HASH_NAME = "secrelay_core.support.source_hash:SOURCE_HASH"


class _DaskExecutor(WatchedExecutor):
    """A Dask client's executor, whose futures would stay pending for ever once the client has closed."""

    def __init__(self, executor: Any, client: Any) -> None:
        self._executor, self._client = executor, client

    def submit(self, function: Callable[..., Result], /, *arguments: Any, **keywords: Any) -> Future[Result]:
        """Run a function on the cluster."""
        future: Future[Result] = self._executor.submit(function, *arguments, **keywords)
        return future

    def raise_if_lost(self) -> None:
        """Fail once the client has given up reconnecting."""
        if self._client.status in ("closing", "closed"):
            raise WorkersLostError("The Dask scheduler was lost, or its client was closed.")


def watched(executor: Executor) -> Executor:
    """A caller's executor, made to report a lost scheduler if it is Dask's."""
    client = getattr(executor, "_client", None) if type(executor).__name__ == "ClientExecutor" else None
    return executor if client is None else _DaskExecutor(executor, client)


class _Cluster(_DaskExecutor):
    """The commands' own connection, which also gives up on a cluster that is silent or has no worker."""

    def __init__(self, client: Any, address: str) -> None:
        super().__init__(client.get_executor(pure=False), client)
        self._lost = f"The Dask scheduler at {quoted(address)} was lost."
        self._checked = self._had_workers = time.monotonic()

    def raise_if_lost(self) -> None:
        """Fail if the scheduler has gone, does not answer, or has had no worker for a long time."""
        if self._client.status != "running":
            raise WorkersLostError(self._lost)
        if (now := time.monotonic()) < self._checked + _CHECK_SECONDS:
            return
        try:
            workers = self._client.nthreads(callback_timeout=PATIENCE_SECONDS)
        except (OSError, AttributeError) as error:  # a client that closes meanwhile drops its attributes
            raise WorkersLostError(self._lost) from error
        self._checked = now
        if workers:
            self._had_workers = now
        elif now - self._had_workers > PATIENCE_SECONDS:
            raise WorkersLostError(f"The Dask cluster has had no worker for {PATIENCE_SECONDS} seconds.")


@contextlib.contextmanager
def cluster_executor(address: str, notify: Callable[[str], object]) -> Iterator[Executor]:
    """Connect to a running scheduler for the length of a ``with`` block."""
    client = _connect(address)
    with _without_logs():
        try:
            _require_secrelay(client, notify)
            yield _Cluster(client, address)
        except Exception as error:
            if is_loss(error) and not isinstance(error, WorkersLostError | BrokenPipeError):
                raise WorkersLostError(f"The Dask scheduler at {quoted(address)} was lost.") from error
            raise
        finally:
            with contextlib.suppress(OSError):
                client.close(timeout=1)


@contextlib.contextmanager
def _without_logs() -> Iterator[None]:
    """Dask logs a traceback for each broken connection, where the user needs one line."""
    earlier = logging.root.manager.disable
    logging.disable(logging.CRITICAL)
    try:
        yield
    finally:
        logging.disable(earlier)


def _require_secrelay(client: Any, notify: Callable[[str], object]) -> None:
    if not client.nthreads():
        notify("The cluster has no worker yet. Waiting for one.")
        client.wait_for_workers(1)
    hashes = client.run(pkgutil.resolve_name, _SOURCE_HASH_NAME, on_error="return")
    try:
        hashes["the scheduler"] = client.run_on_scheduler(pkgutil.resolve_name, _SOURCE_HASH_NAME)
    except ImportError:
        hashes["the scheduler"] = None
    if others := [machine for machine, found in hashes.items() if found != SOURCE_HASH]:
        raise InputError(f"this version of SecRelay is not installed on {', '.join(others)}.", "scheduler")


def _connect(address: str) -> Any:
    try:
        distributed = importlib.import_module("distributed")
    except ImportError:
        remedy = 'In SecRelay\'s folder, run: pip install ".[dask]"'
        raise InputError(f"needs the 'dask' extra, which is not installed. {remedy}", "scheduler") from None
    try:
        host, port = distributed.comm.get_address_host_port(address)
        if not host or not 0 < port < 2**16:  # Dask would guess, or start a cluster of its own
            raise ValueError(address)
        return distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except ValueError:
        problem = f"must be an address such as tcp://127.0.0.1:8786, not {quoted(address)}."
    except OSError:
        problem = f"no Dask scheduler answered at {quoted(address)} within {CONNECT_SECONDS} seconds."
    raise InputError(problem, "scheduler")
