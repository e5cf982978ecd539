import contextlib
import errno
import io
import json
import os
import subprocess
import sys

import pytest

from dashboard import cli
from dashboard.cli.commands import solve as solve_command
from secrelay_core import Scenario, solve
from secrelay_core.files.gains_table import read_gains
from secrelay_core.files.scenario_file import read_scenario
from tests.processes import ROOT

SCENARIO, GAINS = (str(ROOT / "examples" / name) for name in ("known-eve.json", "gains.csv"))


@pytest.fixture
def scenario_file(tmp_path):
    def write(**fields):
        (tmp_path / "scenario.json").write_text(json.dumps(fields))
        return str(tmp_path / "scenario.json")

    return write


def test_json_is_the_whole_of_standard_output(capsys):
    assert cli.main(["solve", SCENARIO, "--gains", GAINS, "--method", "uniform", "--json"]) == 0
    expected = solve(read_gains(GAINS, read_scenario(SCENARIO)), "uniform")
    assert json.loads(capsys.readouterr().out) == expected.to_dict()


def test_the_summary_gives_the_rate_and_every_channel(capsys):
    assert cli.main(["solve"]) == 0
    lines, expected = capsys.readouterr().out.splitlines(), solve(Scenario.from_dict({}))
    assert lines[0].split() == ["Secrecy", "rate", f"{expected.rate:.4f}", "b/s/Hz"]
    assert [line.split()[4] for line in lines[-16:]] == [str(n or "off") for n in expected.phase2.relay]


@pytest.mark.parametrize(
    ("fields", "options", "said"),
    [
        ({"power": [0, 1]}, [], "a power budget is zero"),
        ({"channels": 65}, [], "Use --json"),
        ({"channels": 2}, ["--method", "optimal", "--time-limit", "5"], "% of the optimum"),
    ],
)
def test_the_summary_suits_the_result(capsys, scenario_file, fields, options, said):
    assert cli.main(["solve", scenario_file(**fields), *options]) == 0
    assert said in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["absent.json"], "absent.json: No such file"),
        ([""], "must be the name of a file, not ''"),
        ([str(ROOT)], str(ROOT)),
        ([GAINS], "gains.csv: this is not a scenario file"),
        (["--gains", SCENARIO], "known-eve.json: no header row was found: this is JSON"),
        (["--transpose"], "only together with --gains"),
        (["--gains", "alice_rely=a.csv"], "Did you mean 'alice_relay'"),
        (["--set", "power"], "FIELD=VALUE"),
        (["--method", "optimum"], "Did you mean 'optimal'"),
        (["--time-limit", "nan"], "time_limit: must be a number"),
    ],
)
def test_bad_input_exits_with_two_and_one_line(capsys, arguments, said):
    assert cli.main(["solve", *arguments]) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert said in err


def test_a_title_prints_on_any_console_and_cannot_control_it(monkeypatch, scenario_file):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "ascii"))
    assert cli.main(["solve", scenario_file(title="θ\x1b[2J")]) == 0
    assert rb"\u03b8 [2J" in sys.stdout.buffer.getvalue()


@pytest.mark.parametrize(("absent", "arguments", "status"), [("stdout", [], 0), ("stderr", ["no.json"], 2)])
def test_a_missing_stream_is_not_made_up_for_by_the_other(capsys, monkeypatch, absent, arguments, status):
    with monkeypatch.context() as patch:
        patch.setattr(sys, absent, None)
        assert cli.main(["solve", *arguments]) == status
    out, err = capsys.readouterr()
    assert (out, err.replace(cli.COMPILING, "").strip()) == ("", "")


def test_ctrl_c_ends_quietly(monkeypatch, capsys):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(solve_command, "run", interrupt)
    assert cli.main(["solve"]) == 130
    assert capsys.readouterr().err.strip() == "secrelay: interrupted."


def test_redirected_output_is_utf_8_whatever_the_code_page(monkeypatch):
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(written := io.BytesIO(), "cp1252"))
    assert cli.exit_status("secrelay", lambda: print("θ café 屋上", end="")) == 0
    assert written.getvalue().decode("utf-8") == "θ café 屋上"


@pytest.mark.parametrize(
    ("platform", "file", "status"), [("win32", None, 141), ("win32", "a?.csv", 2), ("linux", None, 2)]
)
def test_windows_reports_a_closed_pipe_as_an_invalid_argument(monkeypatch, tmp_path, platform, file, status):
    def command():
        monkeypatch.setattr(sys, "platform", platform)
        raise OSError(errno.EINVAL, "Invalid argument", file)

    with (tmp_path / "out").open("w") as out:
        monkeypatch.setattr(sys, "stdout", out)
        assert cli.exit_status("secrelay", command) == status


@pytest.mark.slow
def test_a_closed_pipe_ends_quietly_and_solving_loads_no_drawing_library():
    script = (
        "import sys; from dashboard.cli import main; status = main(['solve']);"
        "assert not {'dash', 'plotly'} & sys.modules.keys(); sys.exit(status)"
    )
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer) as pipe:
        done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, stdout=pipe, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr.decode().replace(cli.COMPILING, "").strip()) == (141, "")


def test_compiling_is_announced_once_and_only_when_it_happens(capsys):
    import numba

    kernels = [numba.njit(lambda: 0), numba.njit(lambda: 0)]
    for announcements in (1, 0):
        assert cli.exit_status("secrelay", lambda: sum(kernel() for kernel in kernels)) == 0
        assert capsys.readouterr().err.count(cli.COMPILING) == announcements


def test_any_field_can_be_set(capsys):
    settings = ["eve.distance=3", "power=[1, 4]", "codeword_length=null", "Constellation = qpsk"]
    assert cli.main(["solve", "--json", *(f"--set={setting}" for setting in settings)]) == 0
    fields = {"eve": {"distance": 3}, "power": [1, 4], "codeword_length": None, "constellation": "qpsk"}
    assert json.loads(capsys.readouterr().out) == solve(Scenario.from_dict(fields)).to_dict()


@pytest.mark.parametrize(
    "command",
    [
        "solve {}",
        "solve --gains {}",
        "solve a {}",
        "sweep {} --vary seed=1",
        "sweep --vary seed=1 --out {}/a",
    ],
)
def test_a_files_name_cannot_control_the_terminal(capsys, command):
    with contextlib.suppress(SystemExit):
        cli.main(command.format("a\x1b[2J\x9b\u202e").split())
    assert r"a\x1b[2J\x9b\u202e" in capsys.readouterr().err


def printed(capsys, command):
    status = cli.main(["solve", *(word.format(ROOT / "tests/data/gains") for word in command.split())])
    return status, *capsys.readouterr()


@pytest.mark.parametrize(
    ("command", "rate"),
    [
        ("--gains alice_relay={}/wide-labelled-hop1.csv --gains relay_bob={}/gains.mat:relay_bob", "2.843"),
        ("--gains {}/gains.npz --gains alice_eve={}/gains.mat --gains relay_eve={}/gains.mat", "2.651"),
        ("--gains {}/gain-and-phase.csv --gains-as amplitude", "2.843"),
        ("--gains {}/snapshots.csv --snapshot 2 --set eve.distance=10,0", "2.840"),
    ],
)
def test_gains_come_from_one_file_or_from_one_for_each_link(capsys, command, rate):
    status, out, err = printed(capsys, command)
    assert (status, out.split()[2][:5]) == (0, rate)
    assert err.count("notice") == err.count("Left out of") == ("gains.mat" in command)  # it holds more


def test_the_summary_uses_the_users_labels(capsys):
    command = '--gains {}/signed-subcarriers.csv --set gains.relay_labels=["Roof\\u001b","Car-park-north"]'
    lines = printed(capsys, command)[1].splitlines()
    assert [line.split()[:2] for line in lines[-3:]] == [
        ["-2", "Roof"],
        ["-1", "Car-park-north"],
        ["1", "Car-park-north"],
    ]
    assert len({len(line) for line in lines[-5:]}) == 1


def test_with_a_radio_the_summary_has_real_units(capsys):
    radio = "--set radio.noise_dbm=-95 --set radio.power_dbm=0 --set eve.outage=1"
    out = printed(capsys, f"--gains {{}}/absolute-db.csv {radio}")[1]
    assert all(text in out for text in (" b/s/Hz, 0.89 Mbit/s", "1 mW (0 dBm)", "-95.0 dBm", "(13.1 ms)"))


def test_path_gains_without_a_radio_are_named_as_the_cause_of_a_zero_rate(capsys):
    status, out, err = printed(capsys, "--gains {}/absolute-db.csv")
    assert status == 0 and "look like path gains" in out and "notice: The largest gain" in err


def test_a_size_too_large_for_the_default_method_gets_a_faster_one_unless_one_is_named(capsys):
    status, out, err = printed(capsys, "--set channels=513 --json")
    assert (status, json.loads(out)["method"]) == (0, "local-search")
    assert "too large for 'gale-shapley', so the faster 'local-search' is used" in err
    assert printed(capsys, "--set channels=513 --method gale-shapley")[0] == 2
