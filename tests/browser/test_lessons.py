import re

import pytest
from playwright.sync_api import expect

from benchmarks.harness import Server
from dashboard.lessons.collection import FOLDER_VARIABLE, LIBRARY, parse_lesson
from dashboard.state.address import to_query
from dashboard.state.state import AppState
from dashboard.state.wording import rate_in
from secrelay_core import Scenario, solve
from tests.browser.explore_page import at_rest

LESSONS = {path.stem: parse_lesson(path.read_bytes()) for path in sorted(LIBRARY.glob("*.toml"))}
CLIPPED = """() => [...document.querySelectorAll(
    "#lesson-card, .workspace > .panel, .secret-panels > .panel"
)].filter((panel) =>
    panel.getBoundingClientRect().bottom > innerHeight || panel.scrollHeight > panel.clientHeight + 1 ||
    (panel.clientWidth > 0 && panel.clientWidth < 400)
).map((panel) => panel.id || panel.className)"""


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def expect_rate(page, state):
    rate = solve(state.scenario, state.method).rate
    text = rate_in(state.scenario, rate) if state.scenario.radio else f"{rate:.2f}"
    expect(page.locator("#secrecy-rate")).to_have_text(text)


def expect_panels(page, shown):
    if "pictures" in shown:
        expect(page.locator("#eve-picture")).to_be_in_viewport(ratio=1)
        expect(page.locator('[data-node="eve"]:visible')).to_have_count(shown.count("map"))
    else:
        expect(page.locator(".workspace > .panel:visible")).to_have_count(len({"breakdown", *shown}))


@pytest.mark.parametrize(("theme", "size"), [("light", (1366, 768)), ("dark", (390, 844))])
def test_a_student_predicts_tries_and_reads_why(visit, serious_findings, theme, size):
    page, states = visit("lessons", theme=theme, size=size, has_touch=True), LESSONS["3-more-power"].states(1)

    def check():
        assert page.evaluate("document.documentElement.scrollWidth") <= size[0]
        assert serious_findings(page) == []

    check()
    page.get_by_role("link", name="Why more power can hurt").tap()
    expect_rate(page, states["before"])
    expect(page.locator("#rate-graph")).to_be_hidden()
    press(page, "It keeps rising")
    expect(page.locator("#rate-graph .js-line").first).to_be_visible()
    for slider in page.locator("#lesson-card").get_by_role("slider").all():
        slider.press("End")
    expect_rate(page, states["after"])
    at_rest(page)
    check()

    press(page, "Explain")
    rate = solve(states["after"].scenario, "uniform").rate
    expect(page.locator("#explanation")).to_contain_text(
        re.compile(f"^Not as you predicted.*falls to {rate:.2f}")
    )
    expect(page.locator('[data-verdict="right"]')).to_contain_text("lower than it began")
    press(page, "Before")
    expect_rate(page, states["before"])
    page.click("main summary")
    expect(page.locator("#allocation tbody tr")).to_have_count(8)
    at_rest(page)
    check()
    press(page, "Glossary")
    expect(page.get_by_role("dialog").get_by_text("Secrecy rate", exact=True)).to_be_attached()
    check()


def test_every_step_fits_a_laptop_and_can_be_done_by_keyboard(visit):
    page = visit("lessons")
    for name, lesson in LESSONS.items():
        expect(page.locator("#contents")).to_be_visible()
        at_rest(page)  # by when its heading has taken the focus
        page.get_by_role("link", name=lesson.title).press("Enter")
        for position, step in enumerate(lesson.steps, start=1):
            expect(page.locator("#lesson-step-title")).to_have_text(step.title)
            expect(page.locator("#lesson-step-title")).to_be_focused()
            assert page.url.endswith(f"#{name}/{position}")
            terms = page.locator("#lesson-text .term").count()
            wrong_choice = step.answer % 3 + 1  # which takes the most room
            for key in ["Tab"] * (terms + wrong_choice) + ["Enter"]:
                page.keyboard.press(key)
            expect(page.locator("#task")).to_be_visible()
            expect(page.locator("#lesson-controls > :visible")).to_have_count(len(step.controls))
            expect_panels(page, step.show)
            assert page.evaluate(CLIPPED) == []
            page.get_by_role("button", name="Explain").press("Enter")
            expect(page.locator("#explanation")).to_contain_text("Not as you predicted")
            if "pictures" in step.show:
                at_rest(page)
                expect(page.locator("#eve-picture")).to_be_in_viewport(ratio=1)
            else:
                expect_rate(page, lesson.states(position)["after"])
            assert page.evaluate(CLIPPED) == []
            page.locator("#lesson-next").press("Enter")


def test_a_step_has_an_address_and_the_users_scenario_survives_it(visit):
    own = AppState(scenario=Scenario.from_dict({"constellation": "qpsk", "seed": 7}), method="uniform")
    page, states = visit(f"lessons?{to_query(own)}#2-weaker-hop/2"), LESSONS["2-weaker-hop"].states(2)
    press(page, "About halfway")
    expect_rate(page, states["before"])
    before = page.locator("#lesson-rate").inner_text()
    page.locator('[data-node="relay-1"]').press("Shift+ArrowRight")
    expect(page.locator("#lesson-rate")).not_to_have_text(before)
    press(page, "Do it for me")
    expect(page.locator("#lesson-explore")).to_have_attribute(
        "href", re.compile(re.escape(to_query(states["after"])))
    )
    page.get_by_role("link", name="Step 3").click()
    page.go_back()
    page.reload()
    expect(page.locator("#lesson-step-title")).to_have_text("Where should the relay stand?")
    at_rest(page)
    page.get_by_role("link", name="Explore", exact=True).click()
    expect_rate(page, own)


def test_starting_afresh_forgets_every_step_of_that_lesson_only(visit):
    page = visit("lessons#2-weaker-hop/1")

    def go(place, part):
        page.evaluate(f"location.hash = '{place}'")
        name, step = place.split("/")
        expect(page.locator("#lesson-step-title")).to_have_text(LESSONS[name].steps[int(step) - 1].title)
        at_rest(page)
        expect(page.locator("#lesson")).to_have_attribute("data-part", part)

    for place in ("2-weaker-hop/1", "1-no-key/1", "1-no-key/2"):
        go(place, "predict")
        page.click("#choice-1")
        press(page, "Explain")
        expect(page.locator("#explanation")).to_contain_text("you predicted")
    page.get_by_role("link", name="Start afresh").click()
    expect(page).to_have_url(re.compile("#1-no-key/1$"))
    expect(page.locator("#lesson")).to_have_attribute("data-part", "predict")
    go("1-no-key/2", "predict")
    go("2-weaker-hop/1", "explain")


def test_a_damaged_address_opens_the_list_with_a_notice(visit):
    page = visit("lessons#%E0%A4%A")
    expect(page.locator("#notices")).to_contain_text("there is none named '%E0%A4%A'")
    page.evaluate("location.hash = '1-no-key/9'")
    expect(page.locator("#notices")).to_contain_text("from 1 to 3")
    expect(page.locator("#lesson-list li")).to_have_count(9)


def test_a_teachers_text_stays_text_and_their_faults_are_shown(browser, tmp_path, monkeypatch):
    markup = "<i class='live'>x</i>"
    texts = "".join(
        f'{field} = "{markup}"\n' for field in ("title", "text", "question", "task", "explanation")
    )
    (tmp_path / "my lesson #1.toml").write_text(
        f'title = "{markup}"\nsummary = "{markup}"\n[[steps]]\n{texts}choices = ["{markup}", "b"]\n'
        'answer = 1\nchange = {}\nclaims = ["after.rate < 0"]'
    )
    (tmp_path / "broken.toml").write_text(f'"{markup}" = 1')
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path))
    with Server() as server, browser.new_page() as page:
        page.goto(f"{server.url}lessons")
        expect(page.locator("#lesson-problems")).to_contain_text(f"broken.toml: {markup}: unknown field")
        page.get_by_role("link", name=markup).click()
        press(page, markup)
        press(page, "Explain")
        expect(page.locator("#explanation")).to_have_text(f"As you predicted. {markup}")
        expect(page.locator("#false-claims")).to_contain_text("after.rate < 0")
        expect(page.locator(".live")).to_have_count(0)
