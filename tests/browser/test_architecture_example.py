"""The example in docs/architecture.md, added to Explore as it says, in a real browser."""

import base64
import re
import threading
from unittest.mock import Mock

import numpy as np
import pytest
from playwright.sync_api import expect
from werkzeug.serving import make_server

from dashboard.app import create_app
from dashboard.pages.explore import layout
from secrelay_core import solve
from tests.browser.explore_page import choose, grab_and_move, settle
from tests.processes import ROOT

CODE = re.search(r"```python\n(.*?)```", (ROOT / "docs/architecture.md").read_text("utf-8"), re.DOTALL)[1]
RATES = "document.querySelector('#hop-graph .js-plotly-plot').data[0].y.bdata"
IN_VIEW = "section:has(#hop) { position: fixed; inset: auto 0 0 auto; width: 300px; z-index: 9 }"


@pytest.fixture(scope="module")
def example():
    names = {}
    exec(CODE, names)
    return names


@pytest.fixture(scope="module")
def page(browser, example):
    plain_page = layout.page

    def with_the_panel(fields):
        page = plain_page(fields)
        page.children.append(example["hop_panel"]())
        return page

    app = create_app()
    example["install"](app)
    server = make_server("127.0.0.1", 0, app.server, threaded=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    with pytest.MonkeyPatch.context() as patch, browser.new_page() as page:
        patch.setattr(layout, "page", with_the_panel)
        page.set_viewport_size({"width": 1366, "height": 768})
        page.goto(f"http://127.0.0.1:{server.server_port}/")
        settle(page)
        page.add_style_tag(content=IN_VIEW)
        yield page
    server.shutdown()


def drawn(page):
    return np.frombuffer(base64.b64decode(page.evaluate(RATES)))


def second_hops(state):
    table = solve(state.scenario, state.method).to_frame()
    return pytest.approx(table[table.phase == 2].groupby("relay").rate.sum().tolist())


def test_a_graph_that_is_added_in_python_alone_follows_its_menu_and_a_drag(page):
    assert len(CODE.splitlines()) <= 22
    page.select_option("#hop", "1")
    before = second_hops(choose(page, "method", "uniform"))
    assert drawn(page) == before
    settled = page.evaluate(RATES)
    grab_and_move(page, "relay-1", 30, 10, steps=1)
    page.wait_for_function(f"settled => {RATES} !== settled", arg=settled)
    held = drawn(page)
    page.mouse.up()
    assert held == second_hops(settle(page)) != before


def test_an_error_in_it_is_logged_once_told_plainly_and_not_tried_again(page, example, monkeypatch, caplog):
    fault = Mock(side_effect=ZeroDivisionError("a mistake"))
    monkeypatch.setitem(example, "solved_by", fault)
    x, y = grab_and_move(page, "relay-1", -30, -10, steps=1)
    expect(page.locator("#notice-warning")).to_contain_text("The server's log has the details")
    page.mouse.move(x - 20, y, steps=10)
    assert fault.call_count == 1
    page.mouse.up()
    settle(page)
    assert fault.call_count == 2  # the graph's callback
    expect(page.locator("#notice-connection")).to_be_hidden()
    assert caplog.text.count("ZeroDivisionError: a mistake") == 2  # once for each way in
