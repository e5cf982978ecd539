from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from dashboard.state.presets import OPENING
from secrelay_core import read_gains, read_scenario, solve, write_gains
from tests.browser.explore_page import choose, headline, path_to, press, settle
from tests.processes import ROOT

MARKUP = '<img src=x onerror="throw 1">$x$'


def upload(page, kind, file):
    if not page.is_visible("#files-body"):
        press(page, "files")
    with page.expect_file_chooser() as chooser:
        press(page, "import", kind)
    chooser.value.set_files(file)


@pytest.fixture
def download(tmp_path):
    def save(page, action, value):
        with page.expect_download() as started:
            press(page, action, value)
        started.value.save_as(path := tmp_path / started.value.suggested_filename)
        return path

    return save


def test_a_saved_scenario_opens_again_and_again(visit, download):
    scenario = OPENING.with_changes({"title": MARKUP, "constellation": "qpsk"})
    page = visit(path_to(scenario))
    press(page, "files")
    path = download(page, "export", "scenario")
    assert read_scenario(path) == scenario
    page.keyboard.press("Escape")
    for _ in range(2):
        choose(page, "preset", "paper")
        upload(page, "scenario_file", path)
        expect(page.locator(".panel-map h2")).to_have_text(MARKUP)
        assert settle(page).scenario == scenario


def test_imported_gains_replace_the_map_with_a_way_back(visit, download):
    page, example = visit(), ROOT / "examples/gains-db.csv"
    upload(page, "gains_file", example)
    expect(page.locator("#imported")).to_contain_text("no longer apply")
    assert settle(page).scenario == read_gains(example, OPENING)
    press(page, "files")
    assert read_gains(download(page, "export", "gains")).gains == read_gains(example).gains
    page.keyboard.press("Escape")
    press(page, "drop-gains")
    assert settle(page).scenario == OPENING
    expect(page.locator('[data-node="relay-4"]')).to_be_in_viewport()


def test_files_that_do_not_explain_themselves_open_a_preview(visit, tmp_path):
    hops = {link: tmp_path / f"{link}.csv" for link in ("alice_relay", "relay_bob")}
    for path, gains in zip(hops.values(), ("6,3", "9,2"), strict=True):
        path.write_text(f"relay,-1,1\n<b>roof,{gains}")
    page = visit()
    for action in ("cancel-gains", "accept-gains"):
        assert settle(page).scenario == OPENING
        upload(page, "gains_file", list(hops.values()))
        expect(page.locator("#gains-preview .ytick text").first).to_have_text("<b>roof")
        expect(page.locator('[name="gains.unit"]')).to_have_value("power")
        page.select_option('[name="gains.unit"]', "db")
        page.wait_for_function(
            "document.querySelector('#gains-preview .js-plotly-plot').data[0].z[0][0] === 6"
        )
        press(page, action)
        expect(page.locator("#gains-body")).to_be_hidden()
    expect(page.locator("#imported")).to_be_visible()
    assert settle(page).scenario == read_gains(hops, OPENING, unit="db")


def test_a_bad_file_is_named_with_its_cause_and_changes_nothing(visit, tmp_path):
    page = visit()
    table = f"link,relay,channel,gain\nalice_relay,1,1,{MARKUP}\n".encode()
    upload(page, "gains_file", {"name": "<i>bad.csv", "mimeType": "text/csv", "buffer": table})
    expect(page.locator("#file-error")).to_contain_text("<i>bad.csv was not opened")
    expect(page.locator("#file-error")).to_contain_text("Row 2")
    (tmp_path / "big.csv").write_bytes(b" " * 26_000_000)
    upload(page, "gains_file", tmp_path / "big.csv")
    expect(page.locator("#file-error")).to_contain_text("up to 4 MB")
    assert settle(page).scenario == OPENING


def test_a_state_too_large_for_an_address_offers_the_file_and_survives_a_reload(visit, download, tmp_path):
    write_gains(
        OPENING.with_changes({"channels": 100, "nodes.relays": [[0.8, 0]] * 2}), tmp_path / "wide.csv"
    )
    wide, page = read_gains(tmp_path / "wide.csv", OPENING), visit()
    upload(page, "gains_file", tmp_path / "wide.csv")
    expect(page.locator("#notices")).to_contain_text("too large for an address")
    expect(page.locator("#files-body")).to_be_hidden()
    assert read_scenario(download(page, "export", "")) == wide
    page.reload()
    page.wait_for_selector("#secrecy-rate[data-value]")
    assert headline(page) == solve(wide).rate


def test_the_graphs_stand_alone(visit, download):
    page = visit(path_to(OPENING.with_changes({"title": MARKUP})), theme="dark")
    settle(page)
    press(page, "files")
    assert download(page, "save-png", "power-graph").read_bytes().startswith(b"\x89PNG")
    assert {"Secrecy rate (b/s/Hz)", "Secrecy rate against Eve's distance"} <= {
        *ElementTree.parse(download(page, "save-svg", "rate-graph")).getroot().itertext()
    }
    assert "#171e2c" not in download(page, "save-svg", "matching-graph").read_text("utf-8")
    assert download(page, "save-png", "map").read_bytes().startswith(b"\x89PNG")
    assert len(download(page, "export", "allocation").read_text().splitlines()) == 1 + 2 * 16
