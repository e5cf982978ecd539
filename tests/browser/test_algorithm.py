import re

import pytest
from playwright.sync_api import expect

from dashboard.pages.algorithm.state import EXAMPLE
from dashboard.state.address import to_query
from dashboard.state.state import AppState
from secrelay_core import Scenario, solve
from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.trace import record, replay
from tests.browser.explore_page import at_rest

CONTEXT = SolveContext(EXAMPLE)


def at_step(page, step):
    expect(page.locator("#tables")).to_have_attribute("data-step", str(step))


def offer_texts(step):
    return ["" if offer != offer else f"{offer:.2f}" if offer else "0" for offer in step.offers.flat]


def holders(page, side):
    return page.locator(f"#{side} tfoot td:not(.total)")


def written(result):
    return [str(relay or "idle") for relay in result.phase1.relay + result.phase2.relay]


@pytest.mark.parametrize(("theme", "size"), [("light", (1366, 768)), ("dark", (390, 844))])
def test_a_rejection_and_the_result_are_drawn_and_accessible(visit, serious_findings, theme, size):
    page = visit("algorithm#step=6", theme=theme, size=size, has_touch=True)
    step = next(replay(CONTEXT, record(CONTEXT, "gale-shapley"), range(6, 7)))
    expect(page.locator("#run tbody td:not(.total)")).to_have_text(offer_texts(step))
    expect(page.locator("td.rejected")).to_have_text(f"{step.offers[step.event[1:]]:.2f}")
    expect(page.locator("td.contested")).to_have_count(int((step.candidate.sum(axis=1) > 1).sum()))
    for part in ("#narration", "#run", "#playback"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    assert serious_findings(page) == []

    page.get_by_role("button", name="The result").tap()
    expect(holders(page, "run")).to_have_text(written(solve(EXAMPLE)))
    expect(holders(page, "optimum")).to_have_text(written(solve(EXAMPLE, "optimal")))
    expect(page.locator("#shortfall")).to_contain_text("below the proven optimum")
    assert page.evaluate("document.documentElement.scrollWidth") <= size[0]
    assert serious_findings(page) == []


def test_keys_buttons_and_the_scrubber_move_through_it_and_the_address_keeps_the_step(visit):
    page, trace = visit("algorithm"), record(CONTEXT, "gale-shapley")
    second_round = trace.round_starts[1]
    moves = [("ArrowLeft", 0), ("ArrowRight", 1), ("Shift+ArrowRight", second_round)]
    for key, step in [*moves, ("ArrowLeft", second_round - 1), ("End", len(trace.log)), ("Home", 0)]:
        page.keyboard.press(key)
        at_step(page, step)
    expect(page.locator("#optimum")).to_be_hidden()
    page.get_by_role("slider").fill("20")
    page.get_by_role("slider").press("ArrowRight")
    at_step(page, 21)
    page.get_by_role("button", name="Step back").click()
    expect(page).to_have_url(re.compile("step=20$"))
    page.reload()
    at_step(page, 20)

    page.get_by_role("slider").hover(position={"x": 100, "y": 8})
    page.mouse.down()
    page.mouse.move(900, page.get_by_role("slider").bounding_box()["y"] + 8, steps=3)
    held = int(page.get_by_role("slider").input_value())
    at_step(page, held)
    step = next(replay(CONTEXT, trace, range(held, held + 1)))
    expect(page.locator("#run tbody td:not(.total)")).to_have_text(offer_texts(step))
    expect(page).to_have_url(re.compile("step=20$"))
    page.mouse.up()
    expect(page).to_have_url(re.compile(f"step={held}$"))
    expect(page.locator("#run tbody td:not(.total)")).to_have_text(offer_texts(step))
    page.keyboard.press("Space")
    expect(page.get_by_role("button", name="Pause")).to_be_visible()


def test_space_plays_and_pauses_and_reduced_motion_skips_steps(visit):
    page = visit("algorithm")
    page.get_by_label("Speed").select_option("4")
    page.get_by_role("button", name="Step forward").click()
    page.keyboard.press("Space")
    page.wait_for_function("document.querySelector('#tables').dataset.step >= 4")
    page.keyboard.press("Space")
    at_rest(page)
    paused = int(page.locator("#tables").get_attribute("data-step"))
    page.wait_for_timeout(800)
    at_step(page, paused)

    page.emulate_media(reduced_motion="reduce")
    page.get_by_label("Speed").select_option("20")
    page.get_by_role("button", name="Play").click()
    later = page.wait_for_function(
        f"(step => step > {paused + 1} && step)(+document.querySelector('#tables').dataset.step)"
    )
    assert later.json_value() >= min(paused + 11, 54)
    expect(page.get_by_role("button", name="Replay")).to_be_visible()


def test_it_plays_the_users_scenario_to_the_solvers_result(visit):
    scenario = Scenario.from_dict({"constellation": "qpsk", "seed": 4})
    page = visit(f"algorithm?{to_query(AppState(scenario=scenario))}")
    page.get_by_label("Network").select_option("own")
    page.get_by_label("Speed").select_option("2000")
    for method in ("gale-shapley", "gale-shapley-lockstep"):
        page.get_by_label("Procedure").select_option(method)
        at_step(page, 0)
        at_rest(page)
        page.get_by_role("button", name="Play").click()
        expect(page.locator("#tables")).to_have_attribute("data-kind", "result")
        assert float(page.locator("#tables").get_attribute("data-rate")) == solve(scenario, method).rate
        expect(holders(page, "run")).to_have_text(written(solve(scenario, method)))


def test_a_network_too_large_for_nested_offers_lockstep(visit):
    state = AppState(
        scenario=Scenario.from_dict({"line": {"relays": 9}, "channels": 256}), method="local-search"
    )
    page = visit(f"algorithm?{to_query(state)}#network=own&step=nonsense")
    expect(page.locator("#no-run")).to_contain_text("Choose lockstep")
    page.get_by_role("button", name="Show it in lockstep").click()
    page.get_by_role("textbox", name="Step").fill("3001")
    page.keyboard.press("Enter")
    expect(page.locator("#position")).to_have_text("Step 3,001 of 4,098 · round 1,501 of 2,048")
    expect(page.locator("td.has-rejected")).to_be_in_viewport()


def test_a_wide_table_scrolls_to_the_rejected_offer_and_a_tie_shows_its_gains(visit):
    page = visit("algorithm#network=own&step=1", size=(390, 844))
    for _ in range(4):
        expect(page.locator("td.rejected")).to_be_in_viewport(ratio=0.9)
        gain = page.locator("td.rejected").get_attribute("data-gain")
        expect(page.locator("#step-why")).to_contain_text(f"the lowest gain, {gain}")
        drawn = page.locator("td.rejected").evaluate("cell => getComputedStyle(cell, '::after').content")
        assert gain in drawn
        page.keyboard.press("PageDown")
        at_rest(page)
