import itertools

import pytest
from playwright.sync_api import expect

from dashboard.state.presets import OPENING, PRESETS
from secrelay_core import solve
from tests.browser.explore_page import (
    GRAPHS,
    choose,
    headline,
    never_answer,
    path_to,
    press,
    settle,
    type_in,
    without_slow_results,
)
from tests.browser.map_page import collisions


def test_a_laptop_shows_the_whole_workspace_without_scrolling(visit):
    page = visit()
    press(page, "pin")
    settle(page)
    for part in ("#map", ".main-controls", "#secrecy-rate", "#gap", "#budgets", *GRAPHS):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)


def test_the_main_controls_change_the_scenario(visit):
    page = visit()
    choose(page, "constellation", "qpsk")
    choose(page, "method", "uniform")
    page.press("#field-codeword_length-slider", "End")
    type_in(page, "eve.distance", "3,25")
    for action in ("new-draw", "new-draw", "add-relay"):
        press(page, action)
    scenario = settle(page).scenario
    changes = {
        "constellation": "qpsk",
        "codeword_length": None,
        "eve.distance": 3.25,
        "seed": OPENING.seed + 2,
    }
    assert scenario == OPENING.with_changes({**changes, "nodes": scenario.nodes})
    assert headline(page) == solve(scenario, "uniform").rate
    expect(page.locator('[data-node^="relay"]')).to_have_count(5)
    expect(page.locator('input[type="text"][name="codeword_length"]')).to_have_value("∞")
    assert choose(page, "preset", "paper").scenario == PRESETS["paper"][1]
    press(page, "reset")
    assert (settle(page).scenario, headline(page)) == (OPENING, solve(OPENING).rate)


def test_a_slider_acts_while_it_is_held(visit):
    page = visit()
    box = page.locator("#field-eve-distance-slider").bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"], box["y"], steps=5)
    expect(page.locator("#secrecy-rate")).to_have_text("0.00")
    page.mouse.up()
    assert settle(page).scenario.eve.distance == 0.3
    expect(page.locator("#power-cover")).to_contain_text("No secret gets through")


def test_a_bad_value_is_explained_beside_its_field_and_the_picture_stays(visit):
    page = visit()
    press(page, "settings")
    error = page.locator('[data-field="error_rate"] .field-error')
    assert type_in(page, "error_rate", "<b>7").scenario == OPENING
    expect(error).to_have_text("Codeword error rate must be a number from 10⁻³⁰ to 0.5, not “<b>7”.")
    assert headline(page) == solve(OPENING).rate
    assert type_in(page, "error_rate", "0.1").scenario.error_rate == 0.1
    expect(error).to_be_empty()


def test_a_method_that_is_too_slow_is_refused_and_the_menu_goes_back(visit):
    large = OPENING.with_changes({"line": {"relays": 16}, "channels": 256, "eve.distance": 0.1})
    page = without_slow_results(visit(path_to(large, method="local-search")))
    assert choose(page, "method", "gale-shapley").method == "local-search"
    expect(page.locator('[data-field="method"] .field-error')).to_contain_text("Local search")
    expect(page.locator('select[name="method"]')).to_have_value("local-search")


def test_a_refused_value_gives_way_at_the_next_change_and_can_be_typed_again(visit):
    page = visit(path_to(OPENING.with_changes({"line": {"relays": 16}, "eve.distance": 0.1})))
    without_slow_results(page)
    press(page, "settings")
    error = page.locator('[data-field="channels"] .field-error')
    type_in(page, "channels", "256")
    expect(error).to_contain_text("too large")
    choose(page, "method", "local-search")
    expect(error).to_be_empty()
    expect(page.locator('input[name="channels"]')).to_have_value("16")
    assert type_in(page, "channels", "256").scenario.channels == 256
    press(page, "undo")
    press(page, "undo")
    settle(page)
    type_in(page, "channels", "200")
    expect(page.locator('input[name="channels"]')).to_have_value("200")
    press(page, "remedy")
    state = settle(page)
    assert (state.scenario.channels, state.method) == (200, "local-search")


def test_your_own_is_not_offered_as_a_preset(visit):
    page = visit()
    page.press('select[name="preset"]', "Home")
    settle(page)
    expect(page.locator('[data-field="preset"] .field-error')).to_be_empty()
    choose(page, "constellation", "bpsk")
    expect(page.locator('select[name="preset"] option:checked')).to_have_text("Your own")


def test_hidden_controls_do_not_answer_the_keyboard(visit):
    page = visit(path_to(view={"controls": False}))
    settle(page)
    page.locator('#methods [value="uniform"]').evaluate("button => button.focus()")
    page.keyboard.press("Enter")
    assert settle(page).method == "gale-shapley"


def test_a_browser_without_combined_abort_signals_gets_every_answer(visit):
    page = visit()
    page.add_init_script("delete AbortSignal.any")
    page.reload()
    expect(page.locator("#gap")).to_contain_text("proven optimum")


def test_a_large_network_has_a_curve_before_its_proof(visit):
    page = visit(path_to(OPENING.with_changes({"channels": 130}), method="local-search"))
    settle(page)
    never_answer(page, "proof-progress")
    page.select_option('select[name="method"]', "optimal")
    expect(page.locator("#curve-note")).to_contain_text("Quick preview")
    expect(page.locator("#rate-graph-frame.stale")).to_have_count(0)


def test_the_curve_is_drawn_against_the_chosen_axis(visit):
    page = visit()
    assert choose(page, "view.axis", "length").view.axis == "length"
    expect(page.locator("#rate-graph .xtitle")).to_have_text("Codeword length (symbols)")


def test_the_table_has_the_allocation(visit):
    page = without_slow_results(visit())
    page.click("#allocation-summary")
    owners = page.locator("#allocation tbody tr td:nth-child(2)")
    expect(owners).to_have_text([str(relay or "idle") for relay in solve(OPENING).phase1.relay])
    choose(page, "preset", "ofdm")
    page.locator("#allocation-pages").get_by_text("2").click()
    expect(page.locator("#allocation tbody th")).to_have_text([str(channel) for channel in range(33, 65)])


def test_a_damaged_link_opens_the_default_with_a_notice(visit):
    page = visit(path_to(PRESETS["paper"][1])[:-9])
    expect(page.locator("#notices")).to_contain_text("This link could not be read")
    assert settle(page).scenario == OPENING


@pytest.mark.parametrize(("theme", "size"), [("light", (1366, 768)), ("dark", (390, 844))])
def test_axe_finds_nothing_serious_and_nothing_overflows(visit, serious_findings, theme, size):
    page = visit(path_to(pinned={"scenario": {}}, view={"heat": 1, "bandwidth": 20}), theme, size)
    settle(page)
    page.click("#allocation-summary")
    assert serious_findings(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") == size[0]
    for dialog in ("settings", "files", "share"):
        press(page, dialog)
        expect(page.get_by_role("dialog")).to_be_visible()
        assert serious_findings(page) == []
        page.keyboard.press("Escape")
        expect(page.get_by_role("dialog")).to_have_count(0)


def test_the_radio_switch_changes_the_units_and_keeps_the_picture(visit):
    page = visit()
    press(page, "settings")
    page.check('input[name="radio"]')
    assert settle(page).scenario.radio
    assert headline(page) == pytest.approx(solve(OPENING).rate, rel=0.01)
    expect(page.locator("#rate-unit")).to_have_text("Mbit/s")
    expect(page.locator("#rate-graph .xtitle")).to_have_text("Eve's distance (m)")
    expect(page.locator('[data-field="power.1"]')).to_be_hidden()
    page.press("#field-radio-power_dbm-1-slider", "Home")
    assert settle(page).scenario.radio.power_dbm[0] == -40
    page.keyboard.press("Escape")
    page.press("#field-eve-distance-slider", "ArrowRight")
    assert settle(page).scenario.eve.distance == 55
    assert collisions(page) == []


def test_the_premise_leads_on_and_terms_explain_themselves_on_a_tap(visit):
    page = visit(size=(390, 844), has_touch=True, is_mobile=True)
    expect(page.locator(".premise")).to_contain_text("no key and no encryption")
    assert page.locator(".premise a").evaluate_all("links => links.map(a => a.pathname)") == [
        "/story",
        "/send",
    ]
    page.locator(".premise .term").tap()
    expect(page.get_by_role("tooltip")).to_contain_text("Eve only listens")


def test_late_replies_lose_no_edit_and_never_win(visit):
    page, late = visit(), []

    def delay_the_first_edit(route):
        if "state.data" in route.request.post_data_json["output"] and not late:
            late.append((route, route.fetch()))
        else:
            route.continue_()

    page.route("**/_dash-update-component*", delay_the_first_edit)
    with page.expect_request("**/_dash-update-component*"):
        press(page, "new-draw")
    for _ in range(3):
        press(page, "new-draw")
    settle(page)
    late[0][0].fulfill(response=late[0][1])
    scenario = settle(page).scenario
    assert (scenario.seed, headline(page)) == (OPENING.seed + 4, solve(scenario).rate)


def test_a_browser_that_limits_changes_of_the_address_still_ends_at_the_right_one(visit):
    page = visit()
    page.evaluate("""() => {
        const replace = history.replaceState.bind(history), times = (window.changes = []);
        history.replaceState = (...parts) => {
            if (times.push(performance.now()) === 2) throw new DOMException("Too often", "SecurityError");
            replace(...parts);
        };
    }""")
    for seed in range(OPENING.seed + 1, OPENING.seed + 5):
        press(page, "new-draw")
        expect(page.locator("#secrecy-rate")).to_have_text(
            f"{solve(OPENING.with_changes({'seed': seed})).rate:.2f}"
        )
    assert settle(page).scenario.seed == seed
    times = page.evaluate("changes")
    assert min(after - before for before, after in itertools.pairwise(times)) > 30_000 / 100
