import re

import pytest
from playwright.sync_api import expect

from dashboard.state.address import to_query
from dashboard.state.state import AppState
from secrelay_core import Scenario
from secrelay_core.link.coding import Coding
from tests.browser.explore_page import at_rest


def box(page, name):
    return page.locator(f'input[type="text"][name="{name}"]')


def enter(page, name, text):
    box(page, name).fill(text)
    box(page, name).press("Enter")


def note(page, name):
    return page.locator(f"#link-{name}-note")


@pytest.mark.parametrize(("theme", "size"), [("light", (1366, 768)), ("dark", (390, 844))])
def test_the_page_is_drawn_typeset_and_accessible(visit, serious_findings, theme, size):
    page = visit("link", theme=theme, size=size)
    expect(page.locator(".graph:has(.scatterlayer .trace)")).to_have_count(5)
    expect(page.locator(".link-formula:has(var)")).to_have_count(5)
    formula = page.locator("#link-power-formula")
    for penalty, text in [
        ("leakage", "R = [s C(Hp) − s C(Gp) − penalty]+"),
        ("paper", "Rc = s C(Hp) − penalty,R = [min((Rc − s C(Gp)) / θ, Rc)]+"),
    ]:
        page.select_option('[name="penalty"]', penalty)
        expect(formula).to_have_text(text)
    assert page.evaluate("document.documentElement.scrollWidth") <= size[0]
    assert serious_findings(page) == []


def test_a_damaged_address_opens_the_default_whose_graph_follows_a_held_slider_and_the_keyboard(visit):
    page = visit("link#gain_db=loud")
    expect(page.locator("#notices")).to_contain_text("could not be read")
    expect(box(page, "channel.gain_db")).to_have_value("20")

    slider = page.locator("#field-channel-eve_gain_db-slider")
    curve = page.locator("#link-power-graph .js-line").nth(2)
    before, track = curve.get_attribute("d"), slider.bounding_box()
    at_rest(page)
    slider.hover()
    page.mouse.down()
    expect(page.locator("#link-power-graph .sketch path")).to_have_count(7)
    page.mouse.move(track["x"] + track["width"], track["y"] + track["height"] / 2, steps=4)
    expect(note(page, "power")).to_contain_text("Eve hears at least as well as Bob")
    expect(curve).not_to_have_attribute("d", before)
    expect(page.locator("#link-power-graph .textpoint")).to_have_count(0)
    page.mouse.up()
    expect(page).to_have_url(re.compile("eve_gain_db=40"))
    slider.press("Home")
    expect(box(page, "channel.eve_gain_db")).to_have_value("-10")
    expect(page.locator("#link-power-graph .textpoint")).to_have_text("Peak")

    family = page.locator("#link-family-graph .scatterlayer .js-line").last
    before = family.get_attribute("d")
    expect(family).not_to_be_in_viewport()
    page.locator("#field-codeword_length-slider").click(position={"x": 8, "y": 8})
    expect(family).not_to_have_attribute("d", before)


def test_it_starts_from_the_scenario_refuses_a_bad_value_and_keeps_the_rest_in_the_address(visit):
    state = AppState(scenario=Scenario.from_dict({"constellation": "qpsk", "codeword_length": 128}))
    page = visit(f"link?{to_query(state)}#gain_db=10&eve_gain_db=0&power_db=0")
    expect(note(page, "power")).to_contain_text(f"is {Coding('qpsk', 128).secrecy_rate(10, 1):.2f} b/s/Hz")

    enter(page, "error_rate", "7")
    message = page.locator('[data-field="error_rate"] .field-error')
    expect(message).to_contain_text("Codeword error rate must be a number from 10⁻³⁰ to 0.5")
    expect(box(page, "error_rate")).to_have_value("7")
    enter(page, "codeword_length", "32")
    expected = f"is {Coding('qpsk', 32).secrecy_rate(10, 1):.2f} b/s/Hz"
    expect(note(page, "power")).to_contain_text(expected)
    expect(box(page, "error_rate")).to_have_value("0.001")

    at_rest(page)
    page.reload()
    expect(note(page, "power")).to_contain_text(expected)


def test_a_link_from_the_gallery_shows_its_graph_and_the_leakage_penalty_takes_the_place_of_theta(visit):
    page = visit("link#graph=family&constellation=qpsk&equivocation=0.9")
    expect(page.locator("#notices")).to_contain_text("Your scenario now has this plot's code")
    expect(page.locator("#link-family-graph")).to_be_in_viewport(ratio=0.9)
    expect(box(page, "leakage")).to_be_hidden()
    page.get_by_label("Length penalty").select_option("leakage")
    expect(box(page, "equivocation")).to_have_value("1")
    expect(box(page, "equivocation")).to_be_disabled()
    enter(page, "leakage", "0.1")
    expect(note(page, "penalty")).to_contain_text("δ = 0.1")
    expect(page.locator(".link-formula:has(var)")).to_have_count(5)
