import io
import math

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from dashboard.state.presets import OPENING
from secrelay_core import solve
from tests.browser.explore_page import (
    GRAPHS,
    centre,
    drag,
    grab_and_move,
    headline,
    path_to,
    press,
    settle,
)
from tests.browser.server import FULL_RANGE


def picture(page, graph):
    """At a quarter of its size, which evens out anti-aliasing."""
    image = Image.open(io.BytesIO(page.locator(graph).screenshot()))
    return np.asarray(image.convert("RGB").reduce(4), dtype=int)


def changed_share(first, second):
    return (abs(first - second).max(axis=2) > 60).mean()


def test_everything_changes_before_release_and_ends_at_the_pointer(visit):
    page = visit(path_to(OPENING.with_changes({"title": FULL_RANGE})))
    settle(page)
    before = {graph: picture(page, graph) for graph in GRAPHS}
    pointer = grab_and_move(page, "relay-1", 21, 70, steps=30)
    page.wait_for_function("document.querySelector('#secrecy-rate').dataset.value > 4")
    for graph, drawn in before.items():
        assert changed_share(picture(page, graph), drawn) > 0.003, graph
    expect(page.locator("#curve-note")).to_contain_text("preview")
    page.mouse.up()
    state = settle(page)
    assert math.dist(centre(page, "relay-1"), pointer) < 1
    scale = math.dist(centre(page, "alice"), centre(page, "bob")) / 1.6
    assert state.scenario.nodes.relays[0] == pytest.approx((0.62 + 21 / scale, 0.55 - 70 / scale), abs=0.01)
    assert headline(page) == solve(state.scenario).rate
    expect(page.locator("#curve-note")).to_have_text("Shaded: the middle 80 % of fading draws.")
    expect(page.locator("#typical-range")).to_contain_text("Mean of 200 draws")
    page.reload()
    assert settle(page) == state
    assert headline(page) == solve(state.scenario).rate


def test_what_is_sketched_while_held_looks_like_what_plotly_draws_when_a_sketch_is_impossible(visit):
    page = visit(path_to(view={"axis": "length"}, pinned={"scenario": {}}))
    settle(page)
    number, own = page.locator("#secrecy-rate"), page.get_attribute("#secrecy-rate", "data-value")
    x, y = grab_and_move(page, "relay-4", 0, 0, steps=1)

    def away_and_back(sketches):
        page.mouse.move(x + 1, y)
        expect(number).not_to_have_attribute("data-value", own)
        page.mouse.move(x, y)
        expect(number).to_have_attribute("data-value", own)
        expect(page.locator(".sketch")).to_have_count(sketches)
        return {graph: picture(page, graph) for graph in GRAPHS}

    # As if a later Plotly had no such rectangle over its plotting area.
    page.evaluate("""() => {
        const find = (window.findPart = Element.prototype.querySelector);
        Element.prototype.querySelector = function (part) {
            return part === ".nsewdrag" ? null : find.call(this, part);
        };
    }""")
    drawn = away_and_back(0)
    page.evaluate("() => { Element.prototype.querySelector = findPart; }")
    for graph, sketched in away_and_back(3).items():
        assert changed_share(sketched, drawn[graph]) < 0.001, graph
    page.mouse.up()
    expect(page.locator(".sketch")).to_have_count(0)


def test_two_tabs_do_not_disturb_each_other(visit):
    first = visit()
    second = first.context.new_page()
    second.goto(first.url)
    settle(second)
    grab_and_move(first, "bob", -30, 20)
    other = drag(second, "alice", 30, 0).scenario
    first.mouse.up()
    own = settle(first).scenario
    assert own.nodes.alice == OPENING.nodes.alice != other.nodes.alice
    assert other.nodes.bob == OPENING.nodes.bob != own.nodes.bob
    assert (headline(first), headline(second)) == (solve(own).rate, solve(other).rate)


def test_the_network_fills_the_opening_map_and_eves_marker_brings_her_closer(visit):
    page = visit(size=(1280, 720))
    settle(page)
    span = centre(page, "bob")[0] - centre(page, "alice")[0]
    assert span > 0.6 * page.locator("#map").bounding_box()["width"]
    assert drag(page, "eve", 0, 40).scenario.eve.distance < OPENING.eve.distance


def test_eve_follows_the_pointer_and_sets_her_distance(visit):
    page = visit(path_to(OPENING.with_changes({"eve.distance": 1.2})))  # near enough to be in the frame
    distances = [settle(page).scenario.eve.distance]
    for down in (-10, 75):
        x, y = centre(page, "eve")
        distances.append(drag(page, "eve", 0, down).scenario.eve.distance)
        assert math.dist(centre(page, "eve"), (x, y + down)) < 2
    assert distances[2] < distances[0] < distances[1]
    expect(page.locator('input[type="text"][name="eve.distance"]')).to_have_value(str(distances[2]))


def test_arrow_keys_move_a_node(visit):
    page = visit()
    page.focus('[data-node="relay-2"]')
    for key in ("ArrowLeft", "ArrowLeft", "ArrowUp"):
        page.keyboard.press(key)
    x, y = settle(page).scenario.nodes.relays[1]
    assert (0.98 - x) == pytest.approx(2 * (y - 0.22), abs=0.005)
    assert y > 0.24


def test_a_finger_drags_a_node_and_not_the_page(visit):
    page = visit(size=(390, 844), has_touch=True, is_mobile=True)
    settle(page)
    (x, y), device = centre(page, "relay-4"), page.context.new_cdp_session(page)
    for kind, rise in (("touchStart", 0), ("touchMove", 15), ("touchMove", 30)):
        device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y - rise}]})
    expect(page.locator("#secrecy-rate")).not_to_have_attribute("data-value", str(solve(OPENING).rate))
    device.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert settle(page).scenario.nodes.relays[3][1] > -0.4
    assert math.dist(centre(page, "relay-4"), (x, y - 30)) < 1
    assert page.evaluate("scrollY") == 0


def test_optimal_is_previewed_while_held_and_proved_on_release(visit):
    page = visit(path_to(OPENING.with_changes({"channels": 6}), method="optimal"))
    grab_and_move(page, "relay-1", 10, 30)
    expect(page.locator("#method-note")).to_have_text("Preview by Local search")
    page.mouse.up()
    scenario = settle(page).scenario
    assert headline(page) == pytest.approx(solve(scenario, "optimal").rate)
    expect(page.locator("#method-note")).to_have_text("proved optimal")
    expect(page.locator("#gap")).to_contain_text("Proved optimal")


def test_the_star_on_the_heat_map_keeps_its_promise(visit):
    page = visit()
    page.press('[data-node="relay-4"]', "Enter")
    press(page, "heat")
    expect(page.locator("#heat-key > span")).to_have_attribute("data-complete", "true")
    star, (x, y) = page.locator("#map text", has_text="★").bounding_box(), centre(page, "relay-4")
    drag(page, "relay-4", star["x"] + star["width"] / 2 - x, star["y"] + star["height"] / 2 - y)
    promised = float(page.inner_text("#heat-key").split(" b/s/Hz")[0][-4:])
    assert headline(page) == pytest.approx(promised, rel=0.01)
    assert promised > 1.05 * solve(OPENING).rate


def test_placement_moves_the_relays_and_can_be_undone(visit):
    astray = OPENING.with_changes({"nodes.relays": [[0.2, 0.6], [1.4, -0.6]]})
    page = visit(path_to(astray))
    press(page, "place")
    expect(page.locator("#placement")).to_contain_text("draws that the search never saw")
    assert solve(settle(page).scenario).rate > 2 * solve(astray).rate
    press(page, "undo")
    assert settle(page).scenario == astray


def test_a_drag_outlasts_failed_requests_and_a_restart(visit, server):
    page = visit(outage=True)
    settle(page)
    page.route(
        "**/_dash-update-component*", lambda route: route.fulfill(status=502, body="Bad gateway"), times=2
    )
    assert drag(page, "relay-3", 10, 10).scenario != OPENING
    server.stop()
    try:
        pointer = grab_and_move(page, "relay-1", -30, 5)
        page.mouse.up()
        expect(page.locator("#notices")).to_contain_text("not answering")
    finally:
        server.start()
    assert solve(settle(page).scenario).rate == headline(page)
    assert math.dist(centre(page, "relay-1"), pointer) < 1
    expect(page.locator("#notices")).to_be_empty()
