import base64
import io

import lxml.html
import pytest
from pptx import Presentation

from dashboard.report import steps
from dashboard.server import traffic
from secrelay_core import solve
from tests.dashboard.tab import Refused


@pytest.fixture
def tab(open_tab):
    opened = open_tab("/").edit(("codeword_length", 256), ("channels", 8))
    opened.set("report-dialog", is_open=True)
    return opened


def written(tab):
    return base64.b64decode(tab.run("download", "report-ready.data")["data"]["content"])


def report(tab, kind="html"):
    tab.click(f"report-{kind}", "report-progress")
    return written(tab)


def summary(tab):
    return lxml.html.fromstring(report(tab)).get_element_by_id("summary").text_content()


@pytest.mark.slow
def test_the_report_has_the_pages_rate_its_range_and_the_pinned_case(tab):
    pinned = tab.state.scenario
    page = lxml.html.fromstring(
        report(tab.edit(("toggle_pin", None), ("eve.antennas", 4), ("view.bandwidth", 20)))
    )
    text = page.get_element_by_id("summary").text_content()
    assert f"Alice can send Bob {tab.rate:.2f}\xa0b/s/Hz in secret" in text
    assert f"{20 * tab.rate:.3g} Mbit/s" in text
    assert "in eight of ten" in text
    assert page.xpath("//nav/button")[1].text_content() == f"Pinned as A {solve(pinned).rate:.2f}\xa0b/s/Hz"
    assert "antennas 1 → 4" in page.get_element_by_id("designs").text_content()
    assert tab.text("report-status") == "Saved as secrelay-report.html."


@pytest.mark.slow
def test_an_optimum_is_called_proved_only_once_it_is(tab):
    assert "by Local search" in summary(tab.edit(("method", "optimal")))
    tab.run("proof-progress")
    assert "proved optimal" in summary(tab)


@pytest.mark.slow
def test_work_in_many_slices_on_several_workers_gives_the_same_file(tab, monkeypatch):
    whole = report(tab)
    monkeypatch.setattr(traffic, "_SLICE_SECONDS", 0)
    tab.set("report-progress", data=None)
    slices, changed = 1, "report-html.n_clicks"
    while steps._DONE.clear() or tab.run_once("report-progress", changed):
        slices, changed = slices + 1, None
    assert slices > 20
    assert written(tab) == whole
    assert len(Presentation(io.BytesIO(report(tab, "pptx"))).slides) == 7


@pytest.mark.slow
def test_closing_the_dialog_ends_the_work(tab, monkeypatch):
    monkeypatch.setattr(traffic, "_SLICE_SECONDS", 0)
    assert tab.run_once("report-progress", "report-html.n_clicks")
    tab.set("report-dialog", is_open=False)
    assert not tab.run_once("report-progress", "report-dialog.is_open")
    assert tab["report-bar"]["hidden"]
    assert tab["report-ready"].get("data") is None


@pytest.mark.slow
def test_steps_for_another_scenario_or_damaged_ones_make_no_report(tab):
    report(tab)
    work = tab["report-ready"]["data"][0]
    for damaged in (["AAAA"], ["é"], work["steps"][:5], [7]):
        tab.set("report-ready", data=[work | {"steps": damaged}])
        with pytest.raises(Refused, match=r"progress|steps"):
            written(tab)
    tab.edit(("seed", 5)).set("report-ready", data=[work])
    tab.set("download", data=None)
    assert tab.run("download", "report-ready.data")["data"] is None
    assert "has changed" in tab.text("report-status")
