import pytest
from playwright.sync_api import expect

from dashboard.state.presets import OPENING, preset_menu
from tests.browser.explore_page import centre, choose, drag, path_to, press, settle, touching_ticks
from tests.browser.map_page import collisions


def test_the_keyboard_alone_selects_a_middle_relay_for_both_of_its_buttons(visit):
    page = visit()
    page.press('[data-node="relay-2"]', "Enter")
    for key in ["Tab"] * 7 + ["Enter"]:  # relays 3 and 4, Eve, three buttons to zoom, and the heat map's
        page.keyboard.press(key)
    assert settle(page).view.heat == 2
    page.focus('[data-node="relay-1"]')
    page.press('[data-action="remove-relay"]', "Enter")
    assert settle(page).scenario.nodes.relays == tuple(OPENING.nodes.relays[n] for n in (0, 2, 3))


def test_a_relay_dragged_far_out_does_not_shrink_the_rest(visit):
    page = visit()
    drag(page, "relay-1", 900, -100)
    before = centre(page, "bob")[0] - centre(page, "alice")[0]
    for button in ("#new-draw", '[data-map-action="fit"]'):
        page.click(button)
        settle(page)
        assert centre(page, "bob")[0] - centre(page, "alice")[0] > 0.9 * before


def test_the_heat_map_goes_with_its_relay(visit):
    page = visit(path_to(view={"heat": 4}))
    settle(page)
    for action in ("remove-relay", "add-relay"):
        press(page, action)
        assert settle(page).view.heat == 0
        expect(page.locator("#heat-key")).to_be_empty()


def test_no_label_covers_another_or_a_node_in_any_preset(visit):
    page = visit(path_to(view={"eve_sender": 2, "eve_angle": -3}))  # Eve's note is beside Bob
    settle(page)
    assert collisions(page) == []
    for preset in preset_menu(""):
        choose(page, "preset", preset)
        assert (preset, collisions(page), touching_ticks(page)) == (preset, [], [])
        expect(page.locator("#budgets")).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize(("size", "presenter"), [((390, 844), False), ((1280, 720), True)])
def test_the_maps_notes_are_clear_of_it(visit, size, presenter):
    page = visit(path_to(view={"heat": 1, "presenter": presenter}), size=size)
    note, view = page.wait_for_selector("#heat-key span").bounding_box(), page.locator(".map").bounding_box()
    assert view["y"] + view["height"] <= note["y"] <= size[1] - note["height"]


def test_undo_brings_back_the_view(visit):
    page = visit()
    page.click('[data-map-action="zoom-in"]')
    zoomed = centre(page, "bob")
    choose(page, "preset", "paper")
    assert centre(page, "bob") != pytest.approx(zoomed, abs=5)
    press(page, "undo")
    settle(page)
    assert centre(page, "bob") == pytest.approx(zoomed, abs=1)
