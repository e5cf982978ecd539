import base64
import io

import numpy as np
import pytest
from PIL import Image

from dashboard.components.secret import simulation
from dashboard.figures.bitmaps import picture_address
from dashboard.server import page_limits
from dashboard.server.traffic import TRAFFIC, Busy, Traffic
from dashboard.state.address import to_query
from dashboard.state.presets import OPENING, PRESETS
from dashboard.state.secret import Listener, Secret
from dashboard.state.secret_address import from_fragment, to_fragment
from dashboard.state.secret_picture import PICTURE_BYTES, words_picture
from dashboard.state.state import AppState
from secrelay_core import send, solve

MESSAGE = words_picture("Meet me at noon")
PICTURE = bytes(range(216)) * 6
PICTURE_TEXT = base64.urlsafe_b64encode(PICTURE).decode()
GAINS = {"alice_relay": [[40, 30]], "relay_bob": [[30, 40]], "alice_eve": [1, 1], "relay_eve": [[1, 1]]}


def settle(tab, *edits):
    if edits:
        tab.edit(*edits)
    tab.run("secret-progress")
    return tab


@pytest.fixture
def page(open_tab):
    def open_page(fragment="", scenario=OPENING):
        return settle(open_tab("/send", to_query(AppState(scenario=scenario)), fragment))

    return open_page


def errors(tab, name="eve"):
    return float(tab[f"{name}-picture"]["data-errors"])


def rate(tab):
    return float(tab["code-rate"]["data-value"])


def test_the_pictures_and_figures_are_those_of_send(page):
    tab, sent = page("eve=-0.7,0.1&boost=2"), send(OPENING, MESSAGE, "gale-shapley", 0.01, (-0.7, 0.1), 2)
    for name, picture in {"alice": MESSAGE, "bob": sent.received, "eve": sent.overheard}.items():
        assert tab[f"{name}-picture"]["src"] == picture_address(picture)
    assert (errors(tab, "bob"), rate(tab)) == (0, sent.rate)
    assert errors(tab) == pytest.approx(sent.eve_errors, rel=1e-5)
    assert float(tab["code-leak"]["data-value"]) == pytest.approx(sent.leak, rel=1e-5)
    assert f"{sent.rate:.2f} b/s/Hz" in tab.text("code-rate")
    assert f"the model's {solve(OPENING).rate:.2f}" in tab.text("code-rate")
    assert sum(int(tab.text(f"share-{kind}")[:-2]) for kind in ("message", "random", "frozen")) == 100


def test_an_ordinary_code_lets_the_same_eve_read(page):
    tab = page()
    assert errors(tab) > 0.46
    assert tab["worst-case"]["hidden"]
    settle(tab, ("ordinary", True))
    assert errors(tab) < 0.15
    assert (errors(tab, "bob"), tab.text("share-random")[0]) == (0, "0")
    assert not tab["worst-case"]["hidden"]


@pytest.mark.parametrize("edit", [("node.eve", [-0.5, 0]), ("boost", "6")])
def test_redesigning_brings_back_the_noise_at_a_price_and_leaves_the_scenario(page, edit):
    tab = page()
    first, held = rate(tab), tab.hold(*edit)["props"]["eve-picture"]
    settle(tab, edit)
    assert held["src"] == tab["eve-picture"]["src"]
    assert (rate(tab), errors(tab) < 0.15) == (first, True)
    settle(tab, ("ordinary", True), ("redesign", None))
    assert errors(tab) > 0.46
    assert 0 < rate(tab) < first / 2
    assert f"fell from {first:.2f} to {rate(tab):.2f}" in tab.text("code-price")
    assert tab.state.scenario == OPENING
    settle(tab, ("restart", None))
    assert (rate(tab), tab.text("code-price"), tab.page_update["fragment"]) == (first, "", "")


def test_a_redesign_that_raises_the_rate_gives_the_true_reason(page):
    tab = page("eve=1.6,0")
    assert float(tab["code-leak"]["data-value"]) > 0.27
    price = settle(tab, ("redesign", None)).text("code-price")
    assert price.startswith("Redesigning raised the rate") and "channels that she hears badly" in price
    assert "no channel better than" in page("eve=-9,0&planned_eve=-9,0").text("code-price")


def test_the_verdict_rests_on_the_leak_and_its_outage(page):
    tab = page(scenario=OPENING.with_changes({"codeword_length": 256}))
    first = rate(tab)
    assert tab.text("eve-verdict") == "Nearly all hidden."
    assert "bits), unless fading favours her" in tab.text("code-leak")
    assert (settle(tab, ("allowance", "1e-6")).text("eve-verdict"), rate(tab) < first) == (
        "Only noise.",
        True,
    )
    assert tab.page_update["fragment"] == "allowance=1e-06"
    certain = page(scenario=OPENING.with_changes({"eve.distance": 0.3, "eve.outage": 1}))
    assert certain.text("eve-verdict") == "Hidden only by luck."


def test_words_in_other_scripts_wait_for_the_browsers_drawing(page):
    tab = page("words=%E4%BD%A0%E5%A5%BD")
    assert (tab["words-to-draw"]["data"]["words"], tab["eve-card"]["aria-busy"]) == ("你好", "true")
    assert settle(tab, ("drawing", ["earlier words", PICTURE_TEXT]))["words-to-draw"]["data"]
    settle(tab, ("drawing", ["你好", PICTURE_TEXT]), ("restart", None))
    assert (tab["bob-picture"]["src"], tab["words-to-draw"]["data"]) == (picture_address(PICTURE), None)
    assert tab.page_update["fragment"] == "words=%E4%BD%A0%E5%A5%BD"


@pytest.mark.parametrize(
    ("fragment", "scenario", "reason"),
    [
        ("eve=0,0&planned_eve=0,0", OPENING, "secrecy rate is zero, so Alice sends nothing. Move her away"),
        ("", OPENING.with_changes({"eve.distance": 0.1}), "secrecy rate is zero in this scenario"),
        ("", OPENING.with_changes({"power": 0}), "a power budget is zero"),
        ("", PRESETS["close"][1], "no bit of a real code of this length"),
        ("", OPENING.with_changes({"codeword_length": 65536}), "Use shorter codewords"),
    ],
)
def test_a_code_that_carries_nothing_is_explained(page, fragment, scenario, reason):
    tab = page(fragment, scenario)
    assert reason in tab.text("secret-problem")
    assert (tab.text("bob-cover"), tab["bob-picture"]["data-errors"]) == ("Nothing is sent", None)
    assert tab.hold("node.eve", [-1, 0])["map"]["nodes"]["eve"]["at"] == [-1, 0]


def test_a_picture_that_would_take_too_long_is_explained(page, monkeypatch):
    monkeypatch.setattr(page_limits, "PAGE_SENT_BITS", 1000)
    assert "would take too long to simulate" in page("words=Too+long").text("secret-problem")


def test_failed_codewords_show_in_bobs_picture(page):
    tab = page(scenario=OPENING.with_changes({"codeword_length": 64, "error_rate": 0.3}))
    assert errors(tab, "bob") > 0
    assert tab["bob-picture"]["src"] != tab["alice-picture"]["src"]
    assert "codewords failed" in tab.text("bob-detail")


def test_a_radio_has_its_units_and_what_was_built_is_said(page):
    tab = page(scenario=PRESETS["sensors"][1].with_changes({"codeword_length": 100}))
    assert "Mbit/s" in tab.text("code-rate")
    assert "128 and not 100" in tab.text("code-notes")


def test_explicit_gains_take_a_boost_and_no_position(page):
    tab = page(scenario=OPENING.with_changes({"gains": GAINS, "codeword_length": 512}))
    assert errors(tab) > 0.46
    assert errors(settle(tab, ("boost", 20))) == 0
    assert "explicit gains" in tab.edit(("node.eve", [0, 1])).refusals["node.eve"]
    tab.set("map-frame", data=[[-1, -1], [1, 1]])
    tab.run("leak-progress")
    assert (tab["map-shading"]["data"], tab["leak-legend"]["hidden"]) == (None, True)


def test_the_shading_is_clear_where_eve_learns_nothing_and_deepest_where_she_reads(page):
    tab = page()
    tab.set("map-frame", data=[[-3, -1], [0, 1]])
    tab.run("leak-progress")
    href = tab["map-shading"]["data"]["href"]
    bands = np.asarray(Image.open(io.BytesIO(base64.b64decode(href.partition(",")[2]))))
    on_the_axis = bands[len(bands) // 2]
    for x in (-2, -1, -0.7, -0.3):
        leak = float(settle(tab, ("node.eve", [x, 0]))["code-leak"]["data-value"])
        band = on_the_axis[round((x + 3) / 3 * len(on_the_axis))]
        assert band == 0 if leak < 0.02 else abs(band - (0.5 + 8 * leak)) <= 1


def test_in_a_crowd_the_picture_waits_for_its_turn(page, monkeypatch):
    tab = page()
    monkeypatch.setattr(Traffic, "crowded", True)
    reply = tab.hold("node.eve", [-0.41, 0])
    assert (reply["props"], reply["map"]["nodes"]["eve"]["at"]) == ({}, [-0.41, 0])
    tab.edit(("node.eve", [-0.41, 0]))

    def no_turn(*_):
        raise Busy

    with monkeypatch.context() as busy:
        busy.setattr(TRAFFIC, "live", no_turn)
        assert tab.run_once("secret-progress")
    assert (tab["eve-card"]["aria-busy"], errors(tab) > 0.46) == ("true", True)
    monkeypatch.undo()
    assert (settle(tab)["eve-card"]["aria-busy"], errors(tab) < 0.15) == ("false", True)


def test_old_transmissions_leave_the_cache():
    plan = simulation.Plan(OPENING, "gale-shapley", False)
    count = page_limits.CACHED_CODED_BITS // simulation.code_for(plan).coded_bits + 1
    first, *_, last = (simulation._sent(plan, bytes([number]) * PICTURE_BYTES) for number in range(count))
    kept = list(simulation._SENT.values())
    assert (first in kept, last in kept) == (False, True)


def test_a_saved_address_is_read_and_written_the_same():
    fragment = "eve=-0.5,0.25&boost=3.5&planned_eve=1,2&planned_boost=2&ordinary=1&words=%CE%A9+%26+50%25+%23"
    secret = Secret(
        words="Ω & 50% #",
        ordinary=True,
        listener=Listener(position=(-0.5, 0.25), boost_db=3.5),
        planned=Listener(position=(1, 2), boost_db=2),
    )
    assert (from_fragment(f"{fragment}&utm=x"), to_fragment(secret)) == (secret, fragment)


def test_a_picture_is_kept_in_the_address_until_words_replace_it(page):
    fragment = page().edit(("picture", PICTURE_TEXT)).page_update["fragment"]
    tab = page(fragment)
    assert (tab["bob-picture"]["src"], tab["field-words"]["value"]) == (picture_address(PICTURE), "")
    assert tab.edit(("words", "Hi")).page_update["fragment"] == "words=Hi"


@pytest.mark.parametrize(
    ("fragment", "said"),
    [
        (f"picture={PICTURE_TEXT[:-5]}", "its picture is cut short"),
        ("picture=%C3%A9", "its picture is cut short"),
        ("eve=1", "its place for Eve must be two numbers"),
        ("planned_eve=nan,0", "its place for Eve must be"),
        ("boost=900", "its antenna boost must be a number from"),
        ("ordinary=maybe", "its choice of code must be 0 or 1"),
        ("words=%07", "its secret has a character that cannot be drawn"),
        ("allowance=2", "its allowance must be a number from"),
    ],
    ids=lambda text: text[:14],
)
def test_a_damaged_address_opens_the_start_and_says_why(page, fragment, said):
    tab = page(fragment)
    assert said in tab.text("notice-warning")
    assert tab["bob-picture"]["src"] == picture_address(MESSAGE)
