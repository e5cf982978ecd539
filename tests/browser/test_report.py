"""The report, from its button to the file that is opened from disk."""

import pytest
from playwright.sync_api import expect

from dashboard.cli import main
from dashboard.state.presets import OPENING
from secrelay_core import write_scenario
from tests.browser.explore_page import path_to, press, settle

SMALL = OPENING.with_changes({"codeword_length": 256, "channels": 8})
EVE = '[data-node="eve"]'


def leak(page):
    return float(page.get_attribute("#eve-leak", "data-value"))


def centre(page, selector):
    box = page.locator(selector).bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


@pytest.fixture(scope="module")
def two_designs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    write_scenario(SMALL, first := folder / "first.json")
    write_scenario(SMALL.with_changes({"eve.distance": 1.2, "power": 0}), other := folder / "silent.json")
    assert main(["report", str(first), "--compare", str(other), "--out", str(folder / "a.html")]) == 0
    return (folder / "a.html").as_uri()


def test_the_button_gives_a_file_in_which_eve_follows_the_mouse_and_the_keys(
    visit, serious_findings, tmp_path
):
    page = visit(path_to(SMALL))
    settle(page)
    press(page, "report")
    with page.expect_download() as saving:
        page.dblclick("#report-html")
    saving.value.save_as(tmp_path / "report.html")
    page.goto((tmp_path / "report.html").as_uri())
    assert serious_findings(page) == []
    page.locator("#plan").scroll_into_view_if_needed()
    noise = page.get_attribute("#eve-picture", "src")
    assert leak(page) <= 0.02
    page.mouse.move(*centre(page, EVE))
    page.mouse.down()
    page.mouse.move(*centre(page, '[data-node="alice"]'), steps=3)
    page.mouse.up()
    assert leak(page) > 0.9
    assert page.get_attribute("#eve-picture", "src") != noise
    for _ in range(12):
        page.keyboard.press("Shift+ArrowLeft")
    assert leak(page) <= 0.02
    assert centre(page, EVE)[0] == pytest.approx(page.locator("#ground").bounding_box()["x"], abs=1)


def test_on_a_phone_eve_follows_a_finger_and_keeps_her_place_between_designs(browser, two_designs):
    with browser.new_context(viewport={"width": 360, "height": 740}, has_touch=True, offline=True) as context:
        page = context.new_page()
        page.goto(two_designs)
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        page.locator("#plan").scroll_into_view_if_needed()
        session, target = context.new_cdp_session(page), centre(page, '[data-node="alice"]')
        for kind, places in (("touchStart", [centre(page, EVE)]), ("touchMove", [target]), ("touchEnd", [])):
            points = [{"x": x, "y": y} for x, y in places]
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        expect(page.locator("#eve-verdict")).to_have_text("She can read it")
        page.click('[data-design="1"]')
        assert (leak(page), page.locator(EVE).count()) == (0, 1)
        expect(page.locator(".answer")).to_contain_text("nothing")
        page.click('[data-design="0"]')
        assert centre(page, EVE) == pytest.approx(centre(page, '[data-node="alice"]'), abs=2)
        assert leak(page) > 0.9
