"""Over a slow network, every action sees what was done before it, and nothing that was done is lost."""

import base64
import io
import json
import re
from urllib.parse import urlsplit

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

from dashboard.state.address import from_query
from dashboard.state.presets import OPENING, PRESETS
from secrelay_core import read_gains, read_scenario
from tests.browser.explore_page import at_rest, grab_and_move, headline, press, settle, without_slow_results
from tests.processes import ROOT

LENGTH = 'input[type="text"][name="codeword_length"]'


@pytest.fixture
def slowly(visit):
    """Like ``visit``, with 100 ms of delay from then on."""

    def open_page(path="", **options):
        page = without_slow_results(visit(path, **options))
        session = page.context.new_cdp_session(page)
        session.send("Network.enable")
        conditions = {"offline": False, "latency": 100, "downloadThroughput": -1, "uploadThroughput": -1}
        session.send("Network.emulateNetworkConditions", conditions)
        return page

    return open_page


def go(page, name):
    """To another page by its link in the menu, with the focus left where it is."""
    page.locator(".top-bar nav a", has_text=re.compile(f"^{name}")).dispatch_event("click")
    page.wait_for_selector(f'main[data-page="{name.lower()}"][data-started]', state="attached")


def double_click(page, selector):
    """Slowly enough for the first click's reply to come before the second."""
    page.click(selector)
    at_rest(page)
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    at_rest(page)


def open_file(page, scenario):
    file = {"name": "site.json", "mimeType": "application/json", "buffer": json.dumps(scenario).encode()}
    press(page, "files")
    page.set_input_files("#upload-scenario_file input", file)
    expect(page.locator("#files-body")).to_be_hidden()
    at_rest(page)


def saved(page):
    page.click("#share")
    with page.expect_download() as download:
        page.click("#share-body [data-action=export]")
    page.keyboard.press("Escape")
    return read_scenario(download.value.path())


def test_share_and_the_menu_see_what_was_typed_and_each_page_comes_back(slowly):
    page = slowly()
    page.fill(LENGTH, "256")
    page.dblclick("#share")
    assert from_query(urlsplit(page.inner_text("#share-link")).query).scenario.codeword_length == 256
    page.keyboard.press("Escape")
    page.fill(LENGTH, "512")
    page.click(".top-bar nav >> text=Send")
    page.fill('[name="words"]', "Hello")
    page.click("#share")
    expect(page.locator("#share-link")).to_contain_text("#words=Hello")
    page.keyboard.press("Escape")
    go(page, "Explore")
    expect(page.locator(LENGTH)).to_have_value("512")
    page.click("#undo")
    expect(page.locator(LENGTH)).to_have_value("256")
    go(page, "Send")
    expect(page.locator('[name="words"]')).to_have_value("Hello")
    assert settle(page).scenario.codeword_length == 256


def test_the_first_click_takes_gains_whose_correction_is_still_in_its_box(slowly):
    page, file = slowly(), ROOT / "tests/data/gains/snapshots.csv"
    press(page, "files")
    page.set_input_files("#upload-gains_file input", file)
    page.fill('[name="gains.snapshot"]', "3")
    page.keyboard.press("Enter")
    expect(page.locator("#gains-problem")).to_contain_text("from 1 to 2")
    page.fill('[name="gains.snapshot"]', "2")
    page.click("#accept-gains", delay=300)  # the preview comes back, and moves the button, before the release
    expect(page.locator("#gains-body")).to_be_hidden()
    assert settle(page).scenario == read_gains(file, OPENING, snapshot=2)


def test_in_a_network_cut_the_old_rate_fades_and_a_reload_keeps_the_waiting_edits(slowly):
    page = slowly(outage=True)
    page.route("**/_dash-update-component*", lambda route: route.abort())
    page.click("#new-draw")
    page.fill(LENGTH, "256")
    expect(page.locator("#notice-connection")).to_be_visible()
    for stale in (".headline", '#map [data-layer="labels"]'):
        expect(page.locator(stale)).to_have_css("opacity", "0.4")
    page.evaluate("addEventListener('beforeunload', () => (window.fetch = () => new Promise(() => {})))")
    page.reload(wait_until="commit")
    page.unroute("**/_dash-update-component*")
    assert settle(page).scenario == OPENING.with_changes({"seed": OPENING.seed + 1, "codeword_length": 256})
    expect(page.locator(".headline")).to_have_css("opacity", "1")


def test_each_history_entry_keeps_its_large_drawing_and_its_picture(slowly):
    noise, picture = np.random.default_rng(0), io.BytesIO()
    Image.fromarray(noise.integers(0, 256, (950, 950, 3), "uint8")).save(picture, "png", compress_level=0)
    image = f"data:image/png;base64,{base64.b64encode(picture.getvalue()).decode()}"
    walls = [{"points": points} for points in (noise.random((120, 2, 2)) + 500).tolist()]
    office = PRESETS["office"][1].with_changes({"channels": 2})
    plan = {"corners": [[0, 0], [30, 30]], "image": image}
    first = office.with_changes({"site": {"walls": walls, "picture": plan}})
    page, sizes = slowly(), []
    open_file(page, first.to_dict())
    page.on("request", lambda request: sizes.append(len(request.post_data or "")))
    grab_and_move(page, "eve", 20, 0)
    page.mouse.up()
    at_rest(page)
    assert 0 < max(sizes) < len(image) / 10
    rate = headline(page)
    assert page.url.endswith("?s=tab")
    go(page, "Lessons")
    go(page, "Explore")
    open_file(page, office.with_changes({"site": {"walls": walls[1:]}, "seed": 5}).to_dict())
    for _ in range(2):
        page.go_back(wait_until="commit")
    page.reload()
    at_rest(page)
    expect(page.locator('#map [data-layer="plan"] image')).to_be_attached()
    site = saved(page).site
    assert (headline(page), site.walls, site.picture.image) == (rate, first.site.walls, image)


def test_a_study_saves_what_was_typed_and_keeps_its_draws(slowly):
    page = slowly("studies#plot=own&draws=30&field1=power&values1=1")
    page.fill('[name="values1"]', "7")
    with page.expect_download() as download:
        page.click("#save-study")
    assert pd.read_csv(download.value.path())[["power", "draws"]].to_numpy().tolist() == [[7, 30]]
    page.fill('[name="draws"]', "20")
    page.click("#choose-fit-capacity")
    expect(page.locator("#study-title")).to_contain_text("Figure")
    page.reload()
    page.click("#choose-own")
    expect(page.locator("#exact-draws")).to_have_text("Use only 20")
    expect(page.locator("#study-status")).to_contain_text("30 draws")


def test_double_clicks_and_keys_do_one_thing_each(slowly):
    page = slowly("story#five-minutes/4")
    scene = page.locator("#scene")
    grab_and_move(page, "eve", 30, 0)
    page.keyboard.press("PageDown")
    expect(scene).to_have_attribute("data-scene", "5")
    rate = headline(page)
    page.mouse.move(300, 300, steps=3)
    page.mouse.up()
    at_rest(page)
    assert headline(page) == rate
    page.locator("#scene .term:visible").first.focus()
    expect(page.locator(".tooltip")).to_be_visible()
    page.keyboard.press("Escape")
    expect(page.locator(".tooltip")).to_be_hidden()
    page.keyboard.press("PageDown")
    expect(scene).to_have_attribute("data-scene", "6")
    page.keyboard.press("PageDown")
    expect(scene).to_have_attribute("data-scene", "7")
    double_click(page, "#next")  # in the last scene, the way out takes this button's place
    expect(scene).to_have_attribute("data-scene", "8")

    page.goto(page.url.replace("story", "lessons").partition("#")[0] + "#1-no-key/1")
    page.click("#choice-2")
    double_click(page, "#explain")
    go(page, "Algorithm")
    page.keyboard.press("End")
    page.click('select[name="method"]')
    page.keyboard.press("Escape")
    page.select_option('select[name="method"]', "gale-shapley-lockstep")
    page.keyboard.press("ArrowLeft")
    at_rest(page)
    expect(page.locator('select[name="method"]')).to_have_value("gale-shapley-lockstep")
    go(page, "Lessons")
    expect(page.locator("#lesson")).to_have_attribute("data-part", "explain")
    expect(page.locator("#choice-2")).to_have_attribute("aria-pressed", "true")
