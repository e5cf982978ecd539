"""At 1280 × 720, a projector's size, no page has print under 12 px."""

import pytest
from playwright.sync_api import expect

from dashboard.pages.registry import all_pages
from secrelay_core.allocation.methods import METHODS
from tests.browser.explore_page import at_rest, choose, press

# Each visible text's size as it is drawn, which in SVG includes the scale of the drawing.
SMALL_PRINT = """() => {
    const found = new Set();
    for (const element of document.querySelectorAll("body *")) {
        const { width, height } = element.getBoundingClientRect();
        if (width < 2 || height < 2 || !element.checkVisibility({ visibilityProperty: true })) continue;
        const matrix = element.getScreenCTM?.(), scale = matrix ? Math.hypot(matrix.a, matrix.b) : 1;
        const own = [...element.childNodes].filter((node) => node.nodeType === Node.TEXT_NODE);
        for (const part of [null, "::before", "::after"]) {
            const style = getComputedStyle(element, part), size = parseFloat(style.fontSize) * scale;
            const added = style.content.match(/"(.*)"/)?.[1] ?? "";
            const text = part ? added : own.map((node) => node.data).join("") + (element.value ?? "");
            if (/[\\p{L}\\p{N}]/u.test(text) && size > 0 && size < 11.95) found.add(`${size} px: ${text}`);
        }
    }
    return [...found];
}"""


def small_print(page):
    at_rest(page)
    return page.evaluate(SMALL_PRINT)


@pytest.mark.parametrize("each", all_pages()[1:], ids=lambda each: each.name)
def test_no_page_has_small_print(visit, each):
    assert small_print(visit(each.name, size=(1280, 720))) == []


def test_explore_has_no_small_print_folded_unfolded_or_presented(visit):
    page = visit(size=(1280, 720))
    assert small_print(page) == []
    expect(page.locator("#methods button:visible")).to_have_count(3)
    expect(page.locator("#costs")).to_be_hidden()
    page.click("#unfold")
    expect(page.locator("#methods button:visible")).to_have_count(len(METHODS))
    expect(page.locator("#costs")).to_be_in_viewport(ratio=1)
    choose(page, "preset", "office-floor")
    assert small_print(page) == []
    press(page, "share")
    expect(page.locator("#share-link")).to_contain_text("http")
    assert small_print(page) == []
    page.keyboard.press("Escape")
    expect(page.get_by_role("dialog")).to_have_count(0)
    press(page, "present")
    assert small_print(page) == []
    page.locator("#summed").evaluate("words => words.style.fontSize = '11px'")
    assert small_print(page) == ["11 px: summed over the 48 channels"]


def test_algorithms_densest_tables_have_no_small_print(visit):
    page = visit("algorithm", size=(1280, 720))
    page.select_option('select[name="network"]', "own")
    at_rest(page)
    page.locator("body").press("ArrowRight")
    expect(page.locator("[data-gain]").first).to_be_visible()
    assert small_print(page) == []
    page.locator("body").press("End")
    expect(page.locator('#tables[data-kind="result"]')).to_be_visible()
    assert small_print(page) == []
