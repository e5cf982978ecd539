import io
import json
import socket
import sys

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from dashboard.cli import main
from secrelay_core import Scenario
from secrelay_core.studies import cluster
from secrelay_core.studies.sweep import sweep

QUICK = ["sweep", "--vary", "eve.distance=2,10", "--draws", "4"]


def test_standard_output_is_the_functions_table_and_progress_goes_elsewhere(tmp_path, capsys):
    fields = {"line": {"relays": 2}, "seed": 3}
    (tmp_path / "s.json").write_text(json.dumps(fields))
    vary = ["--vary", "snr_db=-3:3:6", "--vary", "codeword_length=128,inf"]
    methods = ["--method", "uniform", "--method", "gale-shapley"]
    assert main(["sweep", str(tmp_path / "s.json"), *vary, *methods, "--draws", "3"]) == 0
    out, err = capsys.readouterr()
    assert out.startswith("snr_db,codeword_length,method,mean,ci_low,ci_high,draws\n-3.0,128,uniform,")
    expected = sweep(
        Scenario.from_dict(fields), {"snr_db": [-3, 3], "codeword_length": [128, None]}, methods[1::2], 3
    )
    assert_frame_equal(pd.read_csv(io.StringIO(out)), expected, check_exact=True)
    assert "24/24" in err


def test_out_writes_the_file_and_nothing_to_standard_output(tmp_path, capsys):
    main(QUICK)
    printed = capsys.readouterr().out
    assert main([*QUICK, "--out", str(tmp_path / "rates.csv")]) == 0
    assert capsys.readouterr().out == ""
    assert (tmp_path / "rates.csv").read_text() == printed


def test_each_notice_is_one_line(capsys):
    fields = ["--set", "equivocation=0.9", "--set", "channels=4", "--set", "radio.power_dbm=-100"]
    assert main(["sweep", *fields, "--vary", "codeword_length=128,inf", "--draws", "4"]) == 0
    notices = [line for line in capsys.readouterr().err.splitlines() if line.startswith("secrelay: notice:")]
    for words in ("θ < 1", "lengths are metres", "Too few draws"):
        assert sum(words in line for line in notices) == 1


def test_fields_of_version_2_vary_and_continue_from_their_progress(tmp_path):
    scenario = Scenario.from_dict(
        {"radio": {}, "line": {"alice_distance": 20, "bob_distance": 20}, "eve": {"distance": 200}}
    )
    vary = {
        "fading.delay_spread_ns": [50],
        "fading.k_factor": [3],
        "eve.antennas": [1, 4],
        "radio.power_dbm": [-30, -20],
    }
    means = sweep(scenario, vary, draws=5, checkpoint=tmp_path / "kept")["mean"].tolist()
    assert means[2] < means[0] < means[1] > means[3]
    assert sweep(scenario, vary, draws=5, checkpoint=tmp_path / "kept")["mean"].tolist() == means


def test_explicit_gains_get_a_note(tmp_path, capsys):
    (tmp_path / "s.json").write_text('{"gains": {"alice_relay": [[2]], "relay_bob": [[1]]}}')
    assert main([*QUICK, str(tmp_path / "s.json")]) == 0
    assert "no fading" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("extra", "words"),
    [
        (["--vary", "power"], "FIELD=V1,V2"),
        (["--vary", "powr=1"], "Did you mean 'power'"),
        (["--vary", "line.relays=2,99"], "line.relays: must be a whole number from 1 to 32, not '99'"),
        (["--vary", "eve.distance=3"], "varied twice"),
        (["--method", "best"], "method: 'best' is not known"),
        (["--draws", "many"], "draws: must be a whole number from 1 to 1,000,000"),
        (["--out", "absent/rates.csv"], "the folder 'absent' does not exist"),
        (["--out", "."], "is a folder"),
        (["--out", "results/"], "--out: 'results/' names a folder"),
        (["absent.json"], "absent.json"),
        (["--scheduler", "tcp://127.0.0.1:port"], "must be an address"),
        (["--scheduler", ""], "must be an address"),
    ],
)
def test_bad_input_is_refused_before_any_work(tmp_path, monkeypatch, capsys, extra, words):
    monkeypatch.chdir(tmp_path)
    assert main([*QUICK, *extra]) == 2
    out, err = capsys.readouterr()
    assert out == ""
    assert words in err
    assert "solves" not in err


def test_the_table_never_replaces_the_scenario(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.json").write_text("{}")
    assert main([*QUICK, "mine.json", "--out", str(tmp_path / "mine.json")]) == 2
    assert "is the scenario file" in capsys.readouterr().err
    assert (tmp_path / "mine.json").read_text() == "{}"


def test_a_dask_cluster_gives_the_same_digits(capsys):
    distributed = pytest.importorskip("distributed", reason="needs the 'dask' extra")
    main(QUICK)
    local = capsys.readouterr().out
    on_loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp"}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, processes=False, **on_loopback) as own:
        assert main([*QUICK, "--scheduler", own.scheduler_address]) == 0
        assert sum(worker.state.executed_count for worker in own.workers.values()) == 8
        mine = {"methods": lambda problem: (problem.gain.argmax(axis=1), None), "draws": 3}
        with distributed.Client(own) as client:
            assert sweep(Scenario(), **mine, executor=client.get_executor()).equals(sweep(Scenario(), **mine))
    assert capsys.readouterr().out == local


def test_a_scheduler_that_does_not_answer_is_reported(monkeypatch, capsys):
    pytest.importorskip("distributed", reason="needs the 'dask' extra")
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        assert main([*QUICK, "--scheduler", f"tcp://127.0.0.1:{silent.getsockname()[1]}"]) == 2
    assert "no Dask scheduler answered" in capsys.readouterr().err


def test_a_missing_dask_extra_is_reported(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert main([*QUICK, "--scheduler", "unused"]) == 2
    assert 'pip install ".[dask]"' in capsys.readouterr().err
