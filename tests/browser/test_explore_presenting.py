from urllib.parse import urlsplit

from playwright.sync_api import expect

from dashboard.pages.registry import all_pages
from dashboard.state.address import from_query
from dashboard.state.presets import OPENING
from secrelay_core import solve
from tests.browser.explore_page import choose, drag, headline, path_to, press, settle, touching_ticks, type_in


def test_presenter_mode_shows_the_chosen_graphs_in_large_type(visit, serious_findings):
    page = visit(size=(1920, 1080))
    press(page, "present")
    press(page, "show-graph", "power")
    view = settle(page).view
    assert (view.presenter, view.graphs) == (True, ("rate", "matching"))
    for hidden in ("#field-constellation", ".top-bar", "#power-graph"):
        expect(page.locator(hidden)).to_be_hidden()
    for shown in ("#map", "#secrecy-rate", "#rate-graph", "#matching-graph", "#field-method"):
        expect(page.locator(shown)).to_be_in_viewport(ratio=1)
    assert page.locator("#rate-graph .xtitle").bounding_box()["height"] > 22
    assert serious_findings(page) == []
    assert touching_ticks(page) == []
    page.keyboard.press("Escape")
    expect(page.locator("#field-constellation")).to_be_visible()


def test_a_presenter_can_press_space_change_the_preset_pin_and_reset(visit):
    page = visit(size=(1920, 1080))
    page.press("#present", "Enter")
    settle(page)
    page.keyboard.press("Space")
    press(page, "pin")
    state = choose(page, "preset", "short")
    assert (state.view.presenter, state.pinned.scenario, state.scenario.codeword_length) == (
        True,
        OPENING,
        64,
    )
    assert touching_ticks(page) == []
    choose(page, "preset", "office-floor")  # which has the most to say, with A pinned
    map_box, last_box = (page.locator(f".panel-{name}").bounding_box() for name in ("map", "matching"))
    assert map_box["height"] > 950
    assert last_box["x"] + last_box["width"] > 1880
    assert page.locator(".panel-headline").evaluate("panel => panel.scrollHeight <= panel.clientHeight + 1")
    press(page, "reset")
    state = settle(page)
    assert (state.view.presenter, state.scenario) == (True, OPENING)


def test_a_link_into_presenter_mode_has_the_legend_above_the_curve(visit):
    for _ in range(2):  # the second visit gets the whole band at once, and so a single drawing
        page = visit(path_to(view={"presenter": True}))
        settle(page)
        legend, area = (
            page.locator(f"#rate-graph .{part}").bounding_box() for part in ("legend", "nsewdrag")
        )
        assert legend["y"] + legend["height"] <= area["y"] + 1


def test_a_pinned_scenario_stays_on_the_curve_with_a_line_on_the_change(visit):
    page = visit()
    press(page, "pin")
    assert choose(page, "constellation", "bpsk").pinned.scenario == OPENING
    line = f"−{solve(OPENING).rate - headline(page):.2f} b/s/Hz"
    expect(page.locator("#against-pinned")).to_contain_text(line)
    expect(page.locator("#against-pinned")).to_contain_text("Constellation 16-QAM → BPSK")
    expect(page.locator("#rate-graph .legendtext").last).to_have_text("A")
    press(page, "pin")
    expect(page.locator("#against-pinned")).to_be_hidden()


def test_a_whole_drag_is_one_step_to_undo_and_redo(visit):
    page = visit()
    settle(page)
    moved = drag(page, "relay-1", 20, 50).scenario
    page.keyboard.press("Control+z")
    assert settle(page).scenario == OPENING
    expect(page.locator('[data-action="undo"]')).to_be_disabled()
    press(page, "redo")
    assert settle(page).scenario == moved


def test_a_bandwidth_gives_megabits(visit):
    page = visit()
    press(page, "settings")
    type_in(page, "view.bandwidth", "10")
    expect(page.locator("#throughput")).to_have_text(f"{10 * headline(page):.3g} Mbit/s")


def test_the_copied_link_can_hide_the_controls_and_the_map_still_works(visit):
    page = visit(permissions=["clipboard-read", "clipboard-write"])
    press(page, "share")
    expect(page.locator("#qr img")).to_be_visible()
    expect(page.locator("#share-note")).to_contain_text("this machine only")
    page.check('input[name="hide_controls"]')
    expect(page.locator("#share-link")).to_contain_text("controls=0")
    press(page, "copy")
    expect(page.locator("#copy-link")).to_have_text("Copied")
    page.goto(page.evaluate("navigator.clipboard.readText()"))
    assert settle(page).scenario == OPENING
    expect(page.locator(".main-controls")).to_be_hidden()
    assert drag(page, "relay-1", 10, 30).scenario != OPENING


def test_the_theme_reaches_the_graphs_and_is_remembered(visit):
    page = visit()
    press(page, "theme")
    paper = page.locator("#rate-graph .main-svg").first
    expect(paper).to_have_css("background-color", "rgb(23, 30, 44)")
    page.reload()
    expect(paper).to_have_css("background-color", "rgb(23, 30, 44)")


def test_the_scenario_follows_the_user_through_every_page(visit):
    scenario = OPENING.with_changes({"constellation": "8psk", "channels": 5})
    page = visit(path_to(scenario))
    for other in [*all_pages()[1:], all_pages()[0]]:
        link = page.get_by_role("navigation", name="Pages").get_by_role("link", name=other.title)
        if other.name in ("lessons", "algorithm", "link"):
            page.click("#learn-menu summary")
        link.click()
        page.wait_for_selector(f'main[data-page="{other.name}"][data-started]', state="attached")
        if other.name == "story":  # it fills the screen, and has no menu
            page.get_by_role("link", name="Leave").click()
    settle(page)
    assert from_query(urlsplit(page.url).query).scenario == scenario


def test_undo_takes_back_a_change_that_the_server_has_yet_to_answer(visit):
    page = visit()
    before = choose(page, "constellation", "qpsk")
    page.evaluate(
        "for (const name of ['new-draw', 'undo']) document.querySelector(`[data-action=${name}]`).click()"
    )
    assert settle(page) == before
