"""``--method FILE.py:FUNCTION`` in the commands, in this process and in workers."""

import json
import sys

import pytest

from dashboard.cli import main
from secrelay_core import Scenario, solve, sweep
from secrelay_core.studies import batches

SMALL = ["--set", "line.relays=2", "--set", "channels=4", "--set", "codeword_length=256"]
SCENARIO = Scenario(line={"relays": 2}, channels=4, codeword_length=256)
SOURCE = """
import neighbour

print("loading")
greedy = lambda problem: (neighbour.best(problem.gain), None)

def talkative(problem):
    print("thinking")
    return greedy(problem)

def failing(problem):
    open("absent.txt")
"""


def greedy(problem):
    return problem.gain.argmax(axis=1), None


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", sys.path.copy())
    (folder := tmp_path / "a, b").mkdir()
    (folder / "neighbour.py").write_text("def best(gain): return gain.argmax(axis=1)")
    (folder / "random.py").write_text(SOURCE)  # a name that Python's own module has
    yield folder / "random.py"
    for name in [
        name for name in sys.modules if name.rstrip("_") in ("random", "neighbour") and name != "random"
    ]:
        del sys.modules[name]


def test_solve_and_send_use_it_and_keep_its_prints_out_of_the_result(file, capsys):
    assert main(["solve", *SMALL, "--method", f"{file}:greedy", "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == solve(SCENARIO, greedy).to_dict()
    assert main(["send", *SMALL, "--text", "Hi", "--method", f"{file}:talkative", "--json"]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["model_rate"] == solve(SCENARIO, greedy).rate
    assert "thinking" in printed.err


@pytest.mark.slow
def test_a_sweep_runs_it_on_workers_that_lack_its_files(file, capfd, monkeypatch):
    packed = batches._can_be_sent
    monkeypatch.setattr(
        batches, "_can_be_sent", lambda work: file.with_name("neighbour.py").unlink() or packed(work)
    )
    monkeypatch.setattr(batches, "WORTH_PROCESSES", 1e-9)
    monkeypatch.setattr(batches, "usable_cores", lambda: 2)
    methods = ["--method", f"{file}:talkative", "--method", "uniform", "--baseline", "talkative"]
    assert (
        main(["sweep", *SMALL, *methods, "--draws", "60", "--outage-below", "1", "--timed", "--units"]) == 0
    )
    monkeypatch.setattr(batches, "usable_cores", lambda: 1)
    head, mine, _ = (line.split(",") for line in capfd.readouterr().out.splitlines())
    row = dict(zip(head, mine, strict=True))
    assert not file.with_name("neighbour.py").exists()
    assert float(row["mean (b/s/Hz)"]) == sweep(SCENARIO, methods=greedy, draws=60)["mean"][0]
    assert (row["method"], row["difference (b/s/Hz)"]) == ("talkative", "0.0")
    assert float(row["seconds (s)"]) > 0 < float(row["outage (probability)"])


def test_its_own_exception_is_not_reduced_to_a_line(file):
    with pytest.raises(FileNotFoundError):
        main(["solve", "--method", f"{file}:failing"])


@pytest.mark.parametrize(
    ("written", "message"),
    [
        ("{}", "must be FILE.py:FUNCTION"),
        ("{}:gredy", "has no function 'gredy'. Did you mean 'greedy'?"),
        ("{}:neighbour", "not a function"),
        ("absent.py:greedy", "there is no file 'absent.py'"),
    ],
)
def test_a_wrong_name_is_explained(file, capsys, written, message):
    assert main(["solve", "--method", written.format(file)]) == 2
    assert message in capsys.readouterr().err
