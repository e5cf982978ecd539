"""Presenting the story: stepping, dragging, and what fits on a projector and on a phone."""

import pytest
from playwright.sync_api import expect

from tests.browser.explore_page import at_rest, centre, grab_and_move, headline
from tests.browser.map_page import collisions

# The parts that are cut off, by the window or by their own box.
_CUT_OFF = """() => [...document.querySelectorAll("#scene > *, #scene .panel")].filter((part) => {
    const { top, left, bottom, right } = part.getBoundingClientRect();
    const wide = part.id !== "story-title" && part.scrollWidth > part.clientWidth + 1;
    const spills = wide || part.scrollHeight > part.clientHeight + 1;
    return spills || top < 0 || left < 0 || bottom > innerHeight || right > innerWidth;
}).map((part) => part.id)"""


def step(page, key, scene):
    page.keyboard.press(key)
    expect(page.locator("#scene")).to_have_attribute("data-scene", str(scene))
    at_rest(page)


def eve_errors(page):
    return float(page.get_attribute("#eve-picture", "data-errors"))


def test_keys_and_a_clicker_step_whatever_was_last_used(visit):
    page = visit("story")
    page.evaluate(
        "document.querySelectorAll('#scene, #map svg, #eve-picture').forEach(part => part.dataset.old = '')"
    )
    assert eve_errors(page) < 0.18
    step(page, "Space", 2)
    assert eve_errors(page) > 0.46

    x, alice = centre(page, "eve")[0], centre(page, "alice")[0]
    grab_and_move(page, "eve", 0.8 * (alice - x), 0)
    expect(page.locator("#held-caption")).to_contain_text("this Eve is inside it")
    expect(page.locator("#scene-caption")).to_be_hidden()
    page.wait_for_function("document.querySelector('#eve-picture').dataset.errors < 0.46")
    page.mouse.up()
    expect(page.locator("#scene-caption")).to_be_visible()
    expect(page.locator("#scene-caption")).to_contain_text("this Eve is inside it")
    step(page, "ArrowRight", 3)
    page.click("#move-1")
    expect(page.locator("#scene-caption")).to_contain_text("where a coin gets half")
    step(page, "Space", 4)

    rate = headline(page)
    page.focus('[data-node="eve"]')
    step(page, "Shift+ArrowRight", 4)  # a node that was reached by keyboard takes the arrows
    assert headline(page) < rate
    step(page, "PageDown", 5)

    rate = headline(page)
    page.click("#field-codeword_length-slider")
    at_rest(page)
    assert headline(page) > rate
    step(page, "ArrowLeft", 4)
    step(page, "PageDown", 5)
    assert headline(page) == rate
    page.focus("#field-codeword_length")
    step(page, "PageUp", 4)

    step(page, "End", 8)
    step(page, "PageUp", 7)
    page.focus("#field-boost-slider")
    boost = page.input_value("#field-boost")
    step(page, "PageDown", 8)
    step(page, "PageUp", 7)
    assert page.input_value("#field-boost") == boost
    assert page.locator("#scene[data-old], #map svg[data-old], #eve-picture[data-old]").count() == 3
    assert page.url.endswith("#7")
    page.reload()
    expect(page.locator("#scene")).to_have_attribute("data-scene", "7")
    at_rest(page)
    page.keyboard.press("Escape")
    page.wait_for_selector('main[data-page="explore"]')


@pytest.mark.parametrize(
    ("size", "theme"),
    [((1920, 1080), "dark"), ((1366, 768), "light"), ((390, 664), "light"), ((844, 390), "dark")],
)
def test_every_scene_fits_the_screen_whole(visit, serious_findings, size, theme):
    """A phone of 390 × 844 leaves 664 pixels between the browser's bars."""
    page, boxes = visit("story", size=size, theme=theme), []
    for scene in range(1, 9):
        step(page, "PageDown" if scene > 1 else "Home", scene)
        assert (scene, page.evaluate(_CUT_OFF), collisions(page)) == (scene, [], [])
        boxes.append(page.locator("#scene-map").bounding_box())
        if scene in (3, 5) and size[0] < 1000:
            assert serious_findings(page) == []
    building = boxes.pop(5)  # on a phone it takes the room of the bars
    assert boxes == [boxes[0]] * 7
    assert building == boxes[0] if size[0] > 1000 else building["height"] > boxes[0]["height"] + 60


def test_a_swipe_steps_and_a_finger_on_a_node_drags(visit):
    page = visit("story#4", size=(390, 844), has_touch=True, is_mobile=True)
    at_rest(page)
    screen, rate = page.context.new_cdp_session(page), headline(page)

    def slide(x, y, right):
        for kind, share in (("touchStart", 0), ("touchMove", 0.5), ("touchMove", 1), ("touchEnd", None)):
            points = [] if share is None else [{"x": x + share * right, "y": y}]
            if share is None:
                # A finger lifted at speed is a fling, and Chromium spends the next tap on stopping that.
                page.wait_for_timeout(200)
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        at_rest(page)
        return page.get_attribute("#scene", "data-scene")

    assert slide(*centre(page, "bob"), -70) == "4"
    assert headline(page) != rate
    assert slide(300, 110, -150) == "5"
    assert slide(100, page.locator("#map").bounding_box()["y"] + 15, 150) == "4"
    page.tap("#next")
    expect(page.locator("#scene")).to_have_attribute("data-scene", "5")
