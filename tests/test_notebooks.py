"""The shipped notebooks run in a real kernel, the lab's checks give hints, and objects display as tables."""

import json
import os
import re
import runpy
import shutil
import sys

import nbformat
import numpy as np
import pytest
from IPython.core.formatters import DisplayFormatter
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell

from dashboard.notebook import graphs
from dashboard.state.address import from_query, query_in_this_process
from dashboard.state.state import AppState
from secrelay_core import InputError, Scenario, send, solve
from tests.processes import PATIENCE, ROOT

NOTEBOOKS = ROOT / "notebooks"
Lab = runpy.run_path(str(NOTEBOOKS / "lab_checks.py"))["Lab"]
SMALL = Scenario(line={"relays": 2}, channels=4, codeword_length=256)


@pytest.fixture
def execute(tmp_path, monkeypatch):
    """Run a notebook in a scratch folder with this Python, and give all its outputs."""
    kernel = {
        "argv": [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"],
        "display_name": "Tests",
    }
    (tmp_path / "kernels/tests").mkdir(parents=True)
    (tmp_path / "kernels/tests/kernel.json").write_text(json.dumps(kernel))
    for name in ("JUPYTER_PATH", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep if "PYTHONPATH" in os.environ else None)
    shutil.copy(NOTEBOOKS / "lab_checks.py", tmp_path)

    def run(notebook):
        NotebookClient(notebook, timeout=PATIENCE, kernel_name="tests").execute(cwd=str(tmp_path))
        return [output for cell in notebook.cells for output in cell.get("outputs", ())]

    return run


def read(name):
    notebook = nbformat.read(NOTEBOOKS / f"{name}.ipynb", 4)
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)
    return notebook


@pytest.mark.slow
def test_the_research_notebook_saves_a_pdf_and_opens_the_dashboard(execute, tmp_path):
    notebook = read("research")
    fetching = "from tests.processes import fetch\nprint(fetch(_.url))"
    notebook.cells.append(new_code_cell(fetching))
    *outputs, frame, page = execute(notebook)
    assert re.search(
        r'<iframe src="http://127\.0\.0\.1:\d+/\?s=.*method=own-take_turns', frame.data["text/html"]
    )
    assert "<title>SecRelay</title>" in page.text
    assert any("application/vnd.plotly.v1+json" in output.get("data", ()) for output in outputs)
    assert not [output for output in outputs if output.get("name") == "stderr" and "Warning" in output.text]
    assert b"/MediaBox [ 0 0 252 " in (tmp_path / "comparison.pdf").read_bytes()


@pytest.mark.slow
def test_the_lab_runs_as_it_is_handed_out_and_passes_with_its_solutions(execute):
    notebook = read("lab")
    solutions = iter(
        re.findall(r"```python\n(.*?)```", (NOTEBOOKS / "lab_solutions.md").read_text("utf-8"), re.DOTALL)
    )
    notebook.cells += [
        new_code_cell(next(solutions) if "exercise" in cell.metadata.get("tags", ()) else cell.source)
        for cell in notebook.cells
        if cell.cell_type == "code" and not cell.source.startswith("explore(")
    ]
    printed = "".join(output.get("text", "") for output in execute(notebook))
    assert "".join(re.findall("[✓✗]", printed)) == "✗" * 6 + "✓" * 6, printed
    assert re.findall(r"(\d) of 6 right", printed) == ["0", "6"]


def test_each_student_has_numbers_of_their_own():
    assert Lab("Student  One").network == Lab("student one").network != Lab("student two").network


@pytest.mark.parametrize(
    ("number", "answers", "hint"),
    [
        (1, [lambda h, g, p: np.log((1 + h * p) / (1 + g * p))], "base 2"),
        (1, [lambda h, g, p: np.log2((1 + h * p) / (1 + g * p))], "never negative"),
        (2, [900], "too loud"),
        (2, ["a lot"], "one number"),
        (3, [7], "weaker hop"),
        (4, [lambda problem: problem.gain.argmax(axis=1)], "the pair (owner, power)"),
        (6, [(0.8, -0.1), 10], "relay hears the jammer"),
        (6, [(0.8, -0.1), -1], "power"),
    ],
)
def test_a_usual_mistake_gets_its_hint(number, answers, hint, capsys):
    getattr(lab := Lab(1), f"check_{number}")(*answers)
    assert hint in capsys.readouterr().out
    assert not lab.passed


def test_a_scenario_a_result_and_a_transmission_display_as_short_tables_of_text():
    scenario = SMALL.with_changes({"title": "<b>$x$", "eve.antennas": 2})
    shown = [
        DisplayFormatter().format(each)[0] for each in (scenario, solve(scenario), send(SMALL, b"<b>$" * 99))
    ]
    for formats in shown:
        assert 5 <= formats["text/html"].count("<tr>") == len(formats["text/plain"].splitlines()) <= 12
        assert "<b>" not in formats["text/html"]
    assert "&lt;b&gt;<span>$</span>x" in shown[0]["text/html"]
    assert "antennas" in shown[0]["text/plain"]
    assert f"{solve(scenario).rate:.4g} b/s/Hz" in shown[1]["text/plain"]
    assert "Eve guessed" in shown[2]["text/plain"]


def test_the_graphs_show_the_result_itself():
    result = solve(SMALL, lambda problem: (problem.gain.argmin(axis=1), None))
    traces = graphs(SMALL, result).data
    bars = [power for trace in traces if trace.type == "bar" for power in trace.y]
    assert sorted(power for power in bars if power > 0) == sorted(filter(None, result.phase1.power))
    assert (traces[-1].y, traces[-3].name) == ((result.rate,), "Local search")
    with pytest.raises(InputError, match="is not one of this scenario"):
        graphs(SMALL.with_changes({"seed": 1}), result)


def test_a_scenario_too_large_for_an_address_still_reaches_the_embedded_page():
    gains = np.random.default_rng(0).random((2, 2, 500))
    state = AppState(
        scenario=Scenario(gains={"alice_relay": gains[0], "relay_bob": gains[1]}), method="local-search"
    )
    assert from_query(query_in_this_process(state)) == state
