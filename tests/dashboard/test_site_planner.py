import base64
import json

import lxml.html
import pytest

from dashboard.pages.site.plan_state import planned_in
from dashboard.pages.site.state import SiteState
from dashboard.server import page_limits, traffic
from secrelay_core import plan
from secrelay_core.planning import sentences
from tests.core.planning.test_plan import HUT, box

pytestmark = pytest.mark.slow

NEED = {"target_mbps": "0.8", "percent": "90 %", "most_relays": "1", "most_jammers": "1"}


@pytest.fixture(scope="module")
def expected():
    return plan(HUT, 0.8, 0.9, 1, 1, time_limit=3600)


@pytest.fixture
def hut(open_tab, monkeypatch):
    monkeypatch.setattr(page_limits, "PLANNING_SECONDS", 3600)
    typed = ((f"planner.{name}", value) for name, value in NEED.items())
    return open_tab("/site").edit(("planner.open", None), *typed, ("open", HUT.to_dict()))


def state_of(tab):
    return SiteState.model_validate({k: v for k, v in tab["state"]["data"].items() if k != "page"})


def words(tab, name):
    return json.dumps(tab[name]["children"], ensure_ascii=False)


def test_the_page_plans_as_the_core_does_and_one_undo_takes_it_back(hut, expected):
    hut.click("planner-start", "planner-live")
    hut.run("planner-live")
    assert planned_in(state_of(hut)) == (HUT, expected)
    assert sentences.figure_sentence(expected) in words(hut, "planner-verdict")
    assert all(option.label in words(hut, "planner-rows") for option in expected.options + expected.changes)
    assert "order statistic" in words(hut, "planner-statistics")
    assert "Street" in hut.text("planner-assumed")

    assert hut.edit(("undo", None)).state.scenario == HUT
    assert planned_in(state_of(hut)) is None
    assert "another layout" in words(hut, "planner-verdict")
    assert hut.edit(("planner.use", "1")).state.scenario == expected.options[1].scenario
    assert hut.edit(("planner.use", "3")).state.scenario == expected.changes[0].scenario
    assert "has changed since" in words(hut, "planner-verdict")
    assert hut["planner-found"]["hidden"]


def test_it_shows_its_best_so_far_until_it_is_cancelled_or_the_site_changes(hut, monkeypatch):
    monkeypatch.setattr(traffic, "_SLICE_SECONDS", 0.02)
    hut.edit(("planner.start", None))
    while "Best so far" not in words(hut, "planner-live"):
        assert hut.run_once("planner-live")
    assert hut.edit(("node.eve", [3, -6]), ("layer", "signal")).run_once("planner-live")
    for stop in (("planner.cancel", None), ("planner.target_mbps", "2"), ("node.bob", [18, 8])):
        assert not hut.edit(("planner.start", None))["planner-running"]["hidden"]
        mark = state_of(hut).planning.running
        assert not hut.edit(stop).run_once("planner-live")
        assert hut.edit(("planner.finish", [mark, {}]))["planner-running"]["hidden"]
        assert (hut.state.scenario.layout.relays, hut.page_update["refused"]) == (HUT.layout.relays, False)


def test_damaged_progress_is_started_afresh(hut, expected, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(traffic, "_SLICE_SECONDS", 0.02)
        hut.edit(("planner.start", None)).run_once("planner-live")
    hut["planning-progress"]["data"]["carry"]["journal"]["entries"] += [[0, 1e9]] * 50
    hut.run("planner-live")
    assert hut.state.scenario == expected.scenario


def test_a_bad_need_and_a_site_with_no_room_are_refused(hut):
    assert "50 to 99.9" in hut.edit(("planner.percent", "0.95")).text("field-planner-percent-error")
    hut.edit(("site.mounting_areas.1.points", box(8, -0.1, 12, 0.1)), ("planner.start", None))
    assert "no room" in str(hut.page_update["props"])
    assert hut["planner-running"]["hidden"]


@pytest.mark.slow
def test_a_report_opens_with_the_plan_and_keeps_the_design_that_it_replaced(hut, expected):
    hut.edit(("planner.start", None)).run("planner-live")
    hut.set("report-dialog", is_open=True)
    hut.click("report-html", "report-progress")
    page = lxml.html.fromstring(base64.b64decode(hut.run("download", "report-ready.data")["data"]["content"]))
    assert page.xpath("//nav//bdi/text()") == ["Planned", "As it was"]
    assert sentences.figure_sentence(expected) in page.get_element_by_id("summary").text_content()
    assert expected.changes[0].label in page.get_element_by_id("purchases").text_content()
