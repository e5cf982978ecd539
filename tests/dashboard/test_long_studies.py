"""The commands that run studies lose nothing, however they are stopped."""

import contextlib
import errno
import io
import os
import signal
import subprocess
import sys
import time

import pandas as pd
import psutil
import pytest
from pandas.testing import assert_frame_equal

from dashboard.cli import main
from dashboard.cli.commands import running
from secrelay_core import Scenario, sweep
from secrelay_core.studies import batches, cluster
from tests.processes import PATIENCE, ROOT

pytestmark = pytest.mark.slow

SWEEP = ["sweep", "--set", "channels=4", "--vary", "line.relays=2,3", "--draws", "60"]
ON_LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp", "processes": False}
on_posix = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")

# The command on two workers, saving often. It is slowed for as long as the file named first exists.
SLOWED = """
import os, sys, time, loky
from dashboard.cli import main
from secrelay_core.studies import batches, checkpoint
loky.cpu_count, checkpoint.SAVE_SECONDS = lambda: 2, 0
batches.WORTH_PROCESSES = batches.BATCH_SECONDS = 1e-9
record = batches._Dispatcher.record
def slowly(*arguments):
    record(*arguments)
    time.sleep(0.3 * os.path.exists(sys.argv[1]))
batches._Dispatcher.record = slowly
sys.exit(main(sys.argv[2:]))
"""


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def has_ended(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


@contextlib.contextmanager
def slowed_sweep(folder):
    """Yield the running command and its workers, once they have results to save."""
    (folder / "slow").touch()
    command = [sys.executable, "-c", SLOWED, folder / "slow", *SWEEP, "--out", folder / "rates.csv"]
    with psutil.Popen(command, cwd=ROOT, stderr=subprocess.DEVNULL) as process:

        def workers():
            return [child for child in process.children() if "--process-name" in child.cmdline()]

        try:
            wait_until(lambda: len(workers()) == 2)
            before = (folder / "rates.csv.progress").read_bytes()
            wait_until(lambda: (folder / "rates.csv.progress").read_bytes() != before)
            yield process, workers()
        finally:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.kill()


@pytest.fixture
def table(capsys):
    main(SWEEP)
    return capsys.readouterr().out


@on_posix
@pytest.mark.parametrize(("name", "status"), [("SIGKILL", -9), ("SIGTERM", 143)])
def test_a_command_keeps_others_out_until_killed_then_continues(tmp_path, table, capsys, name, status):
    with slowed_sweep(tmp_path) as (process, workers):
        assert main([*SWEEP, "--set", "seed=2", "--out", str(tmp_path / "rates.csv")]) == 2
        assert "another run is writing" in capsys.readouterr().err
        process.send_signal(getattr(signal, name))
        assert process.wait() == status
    wait_until(lambda: all(map(has_ended, workers)))
    assert main([*SWEEP, "--out", str(tmp_path / "rates.csv")]) == 0
    said = capsys.readouterr().err
    assert "Continuing from" in said
    assert " 0/120" not in said
    assert (tmp_path / "rates.csv").read_text() == table
    assert not (tmp_path / "rates.csv.progress").exists()


def test_a_killed_worker_is_replaced(tmp_path, table):
    with slowed_sweep(tmp_path) as (process, workers):
        workers[0].kill()
        (tmp_path / "slow").unlink()
        assert process.wait() == 0
    assert (tmp_path / "rates.csv").read_text() == table


@on_posix
def test_ctrl_c_ends_a_call_that_never_returns_to_python():
    script = (
        "import hashlib, signal\n"
        "from dashboard.cli.signals import stopping_promptly\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "with stopping_promptly(lambda: print('forced', flush=True)):\n"
        "    print(flush=True)\n"
        "    hashlib.pbkdf2_hmac('sha512', b'', b'', 2**31 - 1)\n"
    )
    with psutil.Popen([sys.executable, "-c", script], cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        try:
            process.stdout.readline()
            used = process.cpu_times().user
            wait_until(lambda: process.cpu_times().user > used + 0.05)
            process.send_signal(signal.SIGINT)
            assert (process.communicate(timeout=60)[0], process.returncode) == ("forced\n", 130)
        finally:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.kill()


@pytest.mark.parametrize(
    ("lose", "words"),
    [(lambda own: own.scheduler.close(), "was lost"), (lambda own: own.workers[0].close(), "no worker")],
)
def test_a_lost_cluster_is_one_line_and_the_command_continues(
    tmp_path, table, monkeypatch, capsys, lose, words
):
    distributed = pytest.importorskip("distributed", reason="needs the 'dask' extra")
    command, record = [*SWEEP, "--out", str(tmp_path / "rates.csv")], batches._Dispatcher.record
    with (
        pytest.importorskip("dask").config.set({"distributed.comm.timeouts.connect": "2s"}),
        distributed.LocalCluster(n_workers=1, threads_per_worker=1, **ON_LOOPBACK) as own,
        monkeypatch.context() as patch,
    ):

        async def close():
            await lose(own)

        def record_then_lose(*arguments):
            record(*arguments)
            patch.setattr(batches._Dispatcher, "record", record)
            own.sync(close)

        patch.setattr(batches._Dispatcher, "record", record_then_lose)
        patch.setattr(batches, "IN_FLIGHT", 1)
        patch.setattr(cluster, "PATIENCE_SECONDS", 2)
        assert main([*command, "--scheduler", own.scheduler_address]) == 3
        [said] = [
            line for line in capsys.readouterr().err.splitlines() if line.strip() and "solves" not in line
        ]
    assert words in said
    assert main(command) == 0
    assert "Continuing from" in capsys.readouterr().err
    assert (tmp_path / "rates.csv").read_text() == table


def no_space(*_, **__):
    raise OSError(errno.ENOSPC, "No space left on device", "rates.csv")


def test_a_table_that_cannot_be_saved_is_printed_and_its_progress_kept(tmp_path, table, monkeypatch, capsys):
    monkeypatch.setattr(running, "write_atomically", no_space)
    assert main([*SWEEP, "--out", str(tmp_path / "rates.csv")]) == 2
    out, err = capsys.readouterr()
    assert out == table
    assert "No space left" in err
    assert [path.name for path in tmp_path.iterdir()] == ["rates.csv.progress"]


def test_figures_that_cannot_be_saved_are_printed_and_not_solved_again(tmp_path, monkeypatch, capsys):
    command = ["figures", "--draws", "1", "--out", str(tmp_path)]
    with monkeypatch.context() as patch:
        patch.setattr(running, "write_atomically", no_space)
        assert main(command) == 2
    printed = capsys.readouterr().out
    monkeypatch.setattr(batches, "solve_batch", None)
    assert main(command) == 0
    assert {path.suffix for path in tmp_path.iterdir()} == {".csv", ".html"}
    assert all(f"{path.name}\n{path.read_text('utf-8')}" in printed for path in tmp_path.glob("*.csv"))


@pytest.mark.parametrize(("command", "out"), [(SWEEP, "rates.csv"), (["figures"], ".")])
def test_a_folder_that_takes_no_file_is_found_before_any_work(tmp_path, monkeypatch, capsys, command, out):
    monkeypatch.setattr("tempfile.mkstemp", no_space)
    assert main([*command, "--out", str(tmp_path / out)]) == 2
    said = capsys.readouterr().err
    assert "cannot be written to: No space left" in said
    assert "solves" not in said


@on_posix
def test_a_device_and_the_longest_name_are_written(tmp_path):
    assert main([*SWEEP, "--out", os.devnull]) == 0
    assert main([*SWEEP, "--out", str(tmp_path / ("a" * 255))]) == 0
    assert [len(path.name) for path in tmp_path.iterdir()] == [255]


def test_per_draw_writes_the_functions_table(capsys):
    assert (
        main(
            [
                "sweep",
                "--vary",
                "codeword_length=128,inf",
                "--method",
                "uniform,gale-shapley",
                "--draws",
                "3",
                "--per-draw",
            ]
        )
        == 0
    )
    found = pd.read_csv(io.StringIO(capsys.readouterr().out))
    vary, methods = {"codeword_length": [128, None]}, ["uniform", "gale-shapley"]
    assert_frame_equal(
        found, sweep(Scenario.from_dict({}), vary, methods, 3, per_draw=True), check_exact=True
    )
