"""What the commands that run studies share."""

import argparse
import contextlib
import os
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path

from dashboard.cli.messages import tell
from secrelay_core.files.atomic import write_atomically
from secrelay_core.files.sole_writer import sole_writer
from secrelay_core.files.writable import is_stream
from secrelay_core.studies.checkpoint import SUFFIX, Checkpoint
from secrelay_core.studies.cluster import cluster_executor
from secrelay_core.studies.results import Results
from secrelay_core.studies.sweep import run_studies
from secrelay_core.studies.workers import WorkersLostError

_LONGEST_NAME = 255  # bytes, on most file systems


def add_running_options(parser: argparse.ArgumentParser, draws: int) -> None:
    """Add the options of every command that runs studies."""
    parser.add_argument("--draws", default=draws, metavar="N", help="fading draws (default: %(default)s)")
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="run on this Dask cluster (default: all cores of this machine)"
    )


@contextlib.contextmanager
def working_on(out: Path | None, results: list[Results], time_limit: float) -> Iterator[Checkpoint | None]:
    """Reserve an output file for this run, and give the progress kept beside it, read into ``results``.

    Standard output (None), a pipe and a device have no progress, and any number of runs may write to them.
    """
    if out is None or is_stream(out):
        yield None
        return
    target = Path(os.path.realpath(out)) if out.is_symlink() else out
    name = target.name if len(os.fsencode(target.name + SUFFIX)) <= _LONGEST_NAME else target.name[:50]
    with sole_writer(target.with_name(f".{name}.lock"), out, "--out"):
        checkpoint = Checkpoint(target.with_name(name + SUFFIX), results, time_limit)
        if checkpoint.resumed:
            tell(f"Continuing from '{checkpoint.path}'.")
        yield checkpoint


def run_with_progress(
    results: list[Results], scheduler: str | None, time_limit: float, checkpoint: Checkpoint | None
) -> None:
    """Finish studies on this machine, or on a cluster if there is a scheduler's address."""
    try:
        with contextlib.nullcontext() if scheduler is None else cluster_executor(scheduler, tell) as executor:
            run_studies(results, executor, time_limit, True, checkpoint)
    except WorkersLostError as error:
        if checkpoint is None:
            raise WorkersLostError(f"{error} With --out, a sweep keeps its finished draws.") from None
        raise WorkersLostError(f"{error} Run the same command to continue from the finished draws.") from None


def save_or_print(files: Mapping[Path, str], tables: str, checkpoint: Checkpoint | None) -> None:
    """Write the files and remove the progress. If that fails, print ``tables`` and keep the progress."""
    try:
        for path, content in files.items():
            write_atomically(path, content)
    except OSError:
        tell("The result could not be saved, so it goes to standard output.")
        sys.stdout.write(tables)
        sys.stdout.flush()
        raise
    if checkpoint:
        checkpoint.discard()
