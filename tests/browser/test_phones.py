"""On a phone, what the finger moves and what it changes are on screen together."""

import pytest
from playwright.sync_api import expect

from dashboard.lessons.collection import read_lessons
from tests.browser.explore_page import at_rest, press, settle, touching_ticks
from tests.browser.map_page import collisions

phones = pytest.mark.parametrize("size", [(390, 844), (844, 390)], ids=["upright", "on its side"])
PARTS = "#task, #lesson-controls > *, #secrecy-rate, #map, .graph, .breakdown:not([hidden]), #eve-picture"
# Those of the elements that are cut off by the screen's edge, or have something else over their middle.
OUT_OF_SIGHT = """selector => [...document.querySelectorAll(selector)].filter((part) => {
    const { left, top, right, bottom, height } = part.getBoundingClientRect();
    const front = document.elementFromPoint((left + right) / 2, (top + bottom) / 2);
    const inside = left >= 0 && top >= 0 && right <= innerWidth + 1 && bottom <= innerHeight + 1;
    const tallEnough = !part.matches(".graph, #map") || height > 120;
    return !(inside && tallEnough && (part.contains(front) || front?.matches(".cover")));
}).map((part) => part.id || part.outerHTML.slice(0, 60))"""


@phones
def test_explore_shows_each_control_with_the_rate_and_its_curve(visit, size):
    page = visit(size=size, has_touch=True, is_mobile=True)
    settle(page)
    assert page.evaluate(OUT_OF_SIGHT, "[data-node], #secrecy-rate, #rate-graph-frame") == []
    assert (collisions(page), touching_ticks(page)) == ([], [])
    page.locator("#field-eve-distance-whole").evaluate("field => field.scrollIntoView(false)")
    expect(page.locator("#field-eve-distance")).to_be_in_viewport(ratio=1)
    assert page.evaluate(OUT_OF_SIGHT, ".main-controls [type=range], #secrecy-rate, #rate-graph-frame") == []
    page.locator('[data-action="pin"]').first.evaluate("button => button.click()")
    expect(page.locator("#pinned-difference")).to_contain_text("against A")
    assert page.evaluate(OUT_OF_SIGHT, "#pinned-difference") == []
    press(page, "settings")
    expect(page.get_by_role("dialog")).to_be_visible()
    assert page.evaluate(OUT_OF_SIGHT, "#secrecy-rate") == []
    assert page.evaluate("document.documentElement.scrollWidth") == size[0]


@phones
def test_every_lesson_step_shows_its_controls_with_all_its_panels(visit, size):
    page = visit("lessons", size=size, has_touch=True, is_mobile=True, reduced_motion="reduce")
    for name, lesson in read_lessons().lessons.items():
        for position, step in enumerate(lesson.steps, start=1):
            page.evaluate(f"location.hash = '{name}/{position}'")
            expect(page.locator("#lesson-step-title")).to_have_text(step.title)
            page.locator("#choice-1").tap()
            expect(page.locator("#part-try h3")).to_be_focused()
            at_rest(page)
            assert (name, position, page.evaluate(OUT_OF_SIGHT, PARTS)) == (name, position, [])
