"""The worked example, and the examples in the README, docs/studies.md and docs/research.md, run."""

import re
import runpy
import sys

import pandas as pd
import pytest

from secrelay_core.studies.fields import FIELDS
from tests.processes import ROOT

STUDIES = (ROOT / "docs/studies.md").read_text("utf-8")


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run_example(heading):
    names = {}
    exec(re.search(rf"## {heading}\n.*?```python\n(.*?)```", STUDIES, re.DOTALL)[1], names)
    return names


def test_the_worked_example_checks_and_plots_each_method(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["compare_methods.py"])
    figure = runpy.run_path(str(ROOT / "examples/compare_methods.py"))["figure"]
    assert capsys.readouterr().out.count(", 0 rules broken") == 4
    rates = pd.read_csv("methods.csv").pivot(index="power", columns="method", values="mean")
    assert (rates["optimal"] >= rates.max(axis=1) * (1 - 1e-4)).all()
    assert {trace.name: list(trace.y) for trace in figure.data} == rates.to_dict("list")
    assert "Secrecy rate" in (tmp_path / "methods.html").read_text("utf-8")


def test_the_first_sweep():
    assert len(run_example("In Python")["frame"]) == 3 * 2 * 2


def test_the_own_method_in_the_manual():
    names, page = {}, (ROOT / "docs/research.md").read_text("utf-8")
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], names)
    assert names["table"]["method"].tolist() == ["strongest", "gale-shapley"]
    assert all(f"`{column}`" in page + STUDIES for column in names["table"])


def test_the_own_method_in_the_readme_is_below_the_optimum(capsys):
    exec(re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.DOTALL)[1], {})
    own, optimum = map(float, capsys.readouterr().out.split())
    assert 0 < own < optimum


def test_every_field_that_can_vary_is_listed():
    listed = set(re.findall(r"`([\w.]+)`", STUDIES.partition("## Fields")[2].partition("\n## ")[0]))
    assert {name for name in FIELDS if not re.search(r"\.[xy]$|^jammers\.\d", name)} <= listed
