from playwright.sync_api import expect

from secrelay_core import Scenario
from tests.browser.explore_page import path_to
from tests.browser.test_site import settled
from tests.core.planning.test_plan import HUT


def test_a_need_is_typed_planned_and_undone(visit, serious_findings):
    page = visit(f"site{path_to(HUT)}")
    page.get_by_role("button", name="Plan the network").click()
    page.locator("#planner-most").click()
    for name in ("relays", "jammers"):
        page.locator(f'[name="planner.most_{name}"]').fill("1")
    need = page.locator('[name="planner.target_mbps"]')
    need.fill("much")
    page.locator("#planner-start").click()
    expect(page.locator("#field-planner-target_mbps-error")).to_contain_text("must be a number")
    settled(page)
    expect(page.locator("#planner-cancel")).to_be_hidden()
    need.fill("0.8")  # the button takes it without Enter
    page.wait_for_timeout(500)  # or the next click is the rest of a double click
    page.locator("#planner-start").dblclick()
    expect(page.locator("#planner-verdict")).to_contain_text("1 relay and 1 jammer meet", timeout=60_000)
    expect(page.locator('[data-node="jammer-1"]')).to_be_visible()
    expect(page.locator("#eve-card")).not_to_contain_text("stays silent")
    expect(page.locator('#site [aria-busy="true"]')).to_have_count(0)
    assert serious_findings(page) == []
    page.get_by_role("button", name="Undo").click()
    expect(page.locator('[data-node="jammer-1"]')).to_have_count(0)
    assert Scenario.from_dict(settled(page)) == HUT
    page.get_by_role("button", name="Coat “Window”").click()
    assert settled(page)["site"]["walls"][1]["material"] == "coated-glass"
