import re
from urllib.parse import urlsplit

import pandas as pd
from pandas.testing import assert_frame_equal
from playwright.sync_api import expect

from dashboard.cli import main
from dashboard.state.address import from_query, to_query
from dashboard.state.state import AppState
from secrelay_core import Scenario
from secrelay_core.studies.sweep import sweep
from tests.browser.explore_page import at_rest


def reaches(page, stage):
    at_rest(page)
    expect(page.locator("#studies")).to_have_attribute("data-stage", stage)


def enter(page, name, text):
    page.fill(f'input[name="{name}"]', text)
    page.press(f'input[name="{name}"]', "Enter")


def saved(page, label):
    with page.expect_download() as download:
        page.get_by_role("button", name=label).click()
    return download.value.path()


def curves(page, graph="study-graph"):
    script = "plot => plot.data.filter(trace => trace.hovertemplate).map(trace => trace.y)"
    return page.locator(f"#{graph} .js-plotly-plot").evaluate(script)


def is_a_slice(request):
    return request.method == "POST" and "study-status" in request.post_data_json["output"]


def draws_sent(request):
    return request.post_data_json["state"][-1]["value"]["carry"]["draws"]["draws"]


def test_curves_sharpen_and_a_cancelled_study_keeps_its_draws_and_goes_on(visit):
    page = visit("studies#draws=10000")
    status = page.locator("#study-status")
    expect(status).to_have_text(re.compile(r"^[1-9]\d* of 10,000"))
    expect(page.locator("#study-graph .scatterlayer .js-line")).not_to_have_count(0)
    early = curves(page)
    assert len(early) == 6
    expect(status).not_to_have_text(status.inner_text())
    page.get_by_role("button", name="Cancel").click()
    reaches(page, "cancelled")
    assert curves(page) != early
    draws = int(status.inner_text().split()[0])
    assert set(pd.read_csv(saved(page, "CSV"))["draws"]) == {draws}
    expect(status).to_have_text(f"{draws} of 10,000 fading draws")
    with page.expect_request(is_a_slice) as request:
        page.get_by_role("button", name="Continue").click()
    assert draws_sent(request.value) == draws
    with page.expect_request(
        lambda sent: is_a_slice(sent) and '"relative":true' in sent.post_data
    ) as request:
        page.get_by_label("Show as shares").check()
    assert draws_sent(request.value) >= draws
    expect(page.locator("#study-graph .ytitle")).to_have_text("Share of the rate with Gaussian (%)")


def test_the_switches_change_a_plot_and_it_downloads_as_pictures(visit, serious_findings):
    page = visit("studies#plot=finite-length&draws=2")
    reaches(page, "done")
    assert serious_findings(page) == []
    real = curves(page)
    picture = saved(page, "SVG").read_text(encoding="utf-8")
    for words in ("Figure 7", "per real dimension"):
        assert words in picture
    with page.context.new_page() as viewer:
        viewer.set_content(picture)
        title, legend = (viewer.locator(part).bounding_box() for part in (".gtitle", ".legend"))
    assert 0 <= title["y"] <= legend["y"] - title["height"]
    page.select_option('select[name="signalling"]', "complex")
    reaches(page, "done")
    assert curves(page)[0][-1] > 1.5 * real[0][-1]
    expect(page.locator("#study-graph .ytitle")).to_contain_text("per complex symbol")
    page.get_by_label("Add local search").check()
    reaches(page, "done")
    assert len(curves(page)) == 2 * len(real)
    assert "Local search" in saved(page, "SVG").read_text(encoding="utf-8")
    assert saved(page, "PNG").read_bytes().startswith(b"\x89PNG")


def test_a_study_of_ones_own_starts_from_explore_and_survives_a_reload(visit):
    scenario = Scenario.from_dict({"nodes": {}, "channels": 4, "seed": 5})
    page = visit(f"studies?{to_query(AppState(scenario=scenario))}#plot=own&draws=3")
    reaches(page, "done")
    page.select_option('select[name="field1"]', "power")
    reaches(page, "done")
    enter(page, "values1", "1, 10")
    page.select_option('select[name="field2"]', "nodes.relays")
    page.get_by_label("Uniform").check()
    reaches(page, "done")
    page.reload()
    reaches(page, "done")
    expected = sweep(scenario, {"power": [1, 10], "nodes.relays": [1, 2]}, ["gale-shapley", "uniform"], 3)
    assert_frame_equal(pd.read_csv(saved(page, "CSV")), expected, check_exact=True)


def test_a_fit_opens_on_the_link_page_with_its_coding_and_the_rest_of_the_scenario(visit):
    page = visit(f"studies?{to_query(AppState(scenario=Scenario.from_dict({'seed': 5})))}#plot=fit-gaussian")
    reaches(page, "done")
    drawn = curves(page)
    page.get_by_role("link", name="Change it on the Link page").click()
    expect(page.locator("#link-family-graph .scatterlayer .js-line")).to_have_count(19)
    expect(page.locator("#link-family-graph")).to_be_in_viewport()
    assert curves(page, "link-family-graph") == drawn
    scenario = from_query(urlsplit(page.url).query).scenario
    assert (scenario.seed, scenario.constellation) == (5, "gaussian")


def test_a_gallery_plot_opens_as_ones_own_by_keyboard_with_the_same_numbers(visit):
    page = visit("studies#plot=fit-capacity&draws=2")
    page.get_by_role("button", name="Where the relays stand").press("Enter")
    expect(page.locator("#study-title")).to_contain_text("Figure 10")
    expect(page.locator(".panel-claims li:visible")).to_have_count(3)
    reaches(page, "done")
    before = curves(page)
    page.get_by_role("button", name="Change its parameters").press("Enter")
    expect(page.locator("#study-title")).to_have_text("A study of your own")
    reaches(page, "done")
    expect(page.get_by_label("Start from")).to_be_focused()
    assert curves(page) == before


def test_on_a_phone_a_bad_value_gets_a_message_beside_it_and_the_picture_stays(visit, serious_findings):
    damaged = "studies#plot=own&draws=2&start=nowhere&field1=nothing"
    page = visit(damaged, theme="dark", size=(390, 844), has_touch=True)
    reaches(page, "done")
    before = curves(page)
    enter(page, "values1", "2, <i>far</i>")
    expect(page.locator('[data-field="values1"] .field-error')).to_contain_text("not “<i>far</i>”")
    assert curves(page) == before
    enter(page, "values1", "2, 3")
    reaches(page, "done")
    expect(page.locator('[data-field="values1"] .field-error')).to_be_empty()
    assert [len(curve) for curve in curves(page)] == [2]
    page.get_by_label("Gale–Shapley").tap()
    expect(page.locator("#study-methods-error")).to_contain_text("at least one")
    assert serious_findings(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_the_offline_page_draws_all_eleven_plots(browser, serious_findings, tmp_path):
    assert main(["figures", "--out", str(tmp_path), "--draws", "2"]) == 0
    with browser.new_context(offline=True) as context:
        page, asked = context.new_page(), []
        page.on("request", lambda request: asked.append(request.url))
        page.goto((tmp_path / "index.html").as_uri())
        expect(page.locator(".plot:has(.scatterlayer path.js-line)")).to_have_count(11)
        # Thousands of unnamed dots, which axe would take seconds to find nothing in.
        page.evaluate("document.querySelectorAll('.scatterlayer .points').forEach(dots => dots.remove())")
        assert serious_findings(page) == []
        assert (asked, page.page_errors()) == ([page.url], [])
