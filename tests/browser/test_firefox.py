"""A short run of every page in Firefox."""

import os
import shutil

import pytest

from dashboard.pages.registry import all_pages
from tests.browser.firefox import firefox_tab

DRAWN = """document.querySelector('main[data-started]:not([data-changing])')?.innerText.length > 100
    && [...document.querySelectorAll('.graph, #map')].every(
        part => !part.offsetHeight || part.querySelector('.main-svg, [data-node]'))"""
RATE = "document.getElementById('secrecy-rate').dataset.value"


@pytest.fixture
def firefox(tmp_path):
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Firefox found: install Firefox ESR")
    with firefox_tab(program, tmp_path) as tab:
        yield tab


def assert_that_the_rate_follows_a_held_node(tab):
    before, box = (
        tab.value(RATE),
        tab.value("document.querySelector('[data-node=bob]').getBoundingClientRect()"),
    )
    x, y = round(box["x"] + box["width"] / 2), round(box["y"] + box["height"] / 2)
    moves = [{"type": "pointerMove", "x": x - step, "y": y} for step in (0, 20, 40)]
    tab.mouse(moves[0], {"type": "pointerDown", "button": 0}, *moves[1:])
    tab.wait_for(f"{RATE} !== '{before}'")
    tab.mouse({"type": "pointerUp", "button": 0})
    tab.wait_for(DRAWN)


def test_every_page_is_drawn_without_errors_and_a_node_can_be_dragged(server, firefox):
    for page in all_pages():
        firefox.open(server.url + page.route.lstrip("/"))
        firefox.wait_for(DRAWN)
        assert firefox.value("document.documentElement.scrollWidth <= innerWidth"), page.name
        if page.route == "/":
            assert_that_the_rate_follows_a_held_node(firefox)
        assert firefox.errors == [], page.name
    firefox.value("console.error('heard')")
    firefox.value("0")
    assert firefox.errors == ["heard"]
