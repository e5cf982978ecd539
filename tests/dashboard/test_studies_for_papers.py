"""Studies' outage and paired differences, the manuscript's figure, and the recipes that reproduce a plot."""

import base64
import io
import re
import shlex
from pathlib import Path
from urllib.parse import urlencode

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from dashboard.cli import build_parser, main
from dashboard.figures.manuscript import manuscript_canvas
from dashboard.figures.study import study_figure
from dashboard.state.address import to_query
from dashboard.state.state import AppState
from secrelay_core import Scenario, sweep
from secrelay_core.studies.stepping import Progress
from secrelay_core.studies.study import plan_study

pytestmark = pytest.mark.filterwarnings("ignore::secrelay_core.Notice")

GRAPH = "study-graph"
SMALL = Scenario(line={"relays": 2}, channels=4, seed=3)
OWN = {"plot": "own", "draws": 12, "uniform": "true", "field1": "eve.distance", "values1": "1.5, 3 : 9 : 6"}


@pytest.fixture
def finished(open_tab):
    def opened(**choices):
        tab = open_tab("/studies", to_query(AppState(scenario=SMALL)), urlencode(choices))
        tab.run(GRAPH)
        return tab

    return opened


def saved(tab, button):
    return tab.click(button, "study-download")["data"]


def curves(tab):
    return {trace["name"]: trace["y"] for trace in tab[GRAPH]["figure"]["data"] if "hovertemplate" in trace}


def test_outage_has_a_log_axis_and_an_upper_limit_where_there_was_none(finished):
    tab = finished(**OWN, measure="outage", target="1,2")
    table = sweep(SMALL, {"eve.distance": [1.5, 3, 9]}, "uniform", 12, outage_below=1.2)
    assert table["outage"][0] > 0 == table["outage"][2]
    assert curves(tab)["Uniform"] == [share or None for share in table["outage"]]
    assert set(curves(tab)["No outage: 95 % upper limit"]) == {table["outage_high"][2]}
    assert tab[GRAPH]["figure"]["layout"]["yaxis"]["type"] == "log"
    assert tab["study-graph-frame"]["data-name"] == "secrelay-study-outage-against-eve-distance"
    before = curves(tab)
    tab.edit(("target", "2")).run(GRAPH)
    assert curves(tab) != before


def test_a_difference_is_from_the_chosen_baseline(finished):
    tab = finished(**OWN, measure="difference", baseline="uniform")
    methods = ["gale-shapley", "uniform"]
    table = sweep(SMALL, {"eve.distance": [1.5, 3, 9]}, methods, 12, baseline="uniform")
    assert list(curves(tab).values()) == [table["difference"][::2].tolist(), [0, 0, 0]]
    assert "difference (b/s/Hz)" in saved(tab, "save-study-units")["content"]


@pytest.mark.parametrize(
    ("choices", "field", "words"),
    [
        ({"measure": "outage", "target": "0"}, "target", "Target rate"),
        ({"measure": "difference", "uniform": "false"}, "measure", "two methods"),
    ],
)
def test_a_measure_that_cannot_be_had_is_explained_beside_its_control(finished, choices, field, words):
    assert words in finished(**OWN | choices).text(f"field-{field}-error")


@pytest.mark.parametrize(
    "choices",
    [
        OWN | {"measure": "outage", "field2": "codeword_length", "values2": "128, ∞"},
        OWN | {"measure": "difference", "field2": "constellation", "values2": "QPSK,16 QAM"},
        {"plot": "infinite-length", "draws": 2},
    ],
)
def test_the_command_and_the_python_give_the_table_on_view(finished, choices, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tab = finished(**choices)
    table, scenario = saved(tab, "save-study"), saved(tab, "save-study-scenario")
    Path(scenario["filename"]).write_text(scenario["content"], "utf-8")
    tab.click("for-paper", "paper-dialog")
    assert main(shlex.split(tab.text("study-command"))[1:]) == 0
    assert Path(table["filename"]).read_text("utf-8").splitlines() == table["content"].splitlines()
    exec(tab.text("study-python"), names := {})
    assert_frame_equal(names["table"], pd.read_csv(io.StringIO(table["content"])), check_dtype=False)


def test_a_fit_is_reproduced_by_the_figures_command_and_has_units(finished):
    tab = finished(plot="fit-gaussian", signalling="complex")
    tab.click("for-paper", "paper-dialog")
    assert build_parser().parse_args(shlex.split(tab.text("study-command"))[1:]).signalling == "complex"
    assert "figures/figure-02-fit-gaussian.csv" in tab.text("study-python")
    assert tab["save-study-scenario"]["hidden"]
    assert "eve_snr_db (dB),exact (b/s/Hz)" in saved(tab, "save-study-units")["content"]


@pytest.mark.slow
@pytest.mark.parametrize("choices", [OWN | {"measure": "outage"}, {"plot": "fit-gaussian"}])
def test_the_manuscripts_figure_is_a_column_wide_vector_with_embedded_fonts(finished, choices):
    tab = finished(**choices)
    file = saved(tab, "save-manuscript")
    pdf = base64.b64decode(file["content"])
    assert file["filename"] == f"{tab['study-graph-frame']['data-name']}.pdf"
    assert re.search(rb"/MediaBox \[ 0 0 (\d+) ", pdf)[1] == b"252"
    assert b"/FontFile2" in pdf and b"/Type3" not in pdf and b"/Subtype /Image" not in pdf


@pytest.mark.parametrize("more", [{}, {"power": [1, 2, 3]}, {"power": [1, 2], "line.relays": [1, 2]}])
def test_no_two_curves_of_a_manuscript_differ_only_in_colour(more):
    study = plan_study(SMALL, {"constellation": ["qpsk", "16qam"], **more}, ["uniform", "water-filling"], 1)
    (progress := Progress.resume(study, None)).step(60, 1)
    (axes,) = (canvas := manuscript_canvas(study_figure(study, progress.rows(), False))).axes
    drawn = [line for line in axes.lines if len(line.get_xdata()) == 2]
    looks = {(line.get_marker(), line.get_linestyle(), line.get_fillstyle()) for line in drawn}
    assert len(looks) == len(drawn) == study.row_count // 2
    assert not (axes.get_title() or axes.texts or canvas.texts)
