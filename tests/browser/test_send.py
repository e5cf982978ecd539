"""The Send page, and the lesson that shows its pictures."""

import base64
import io

import numpy as np
import pytest
from PIL import Image, ImageDraw
from playwright.sync_api import expect

from tests.browser.explore_page import at_rest, centre, grab_and_move, press
from tests.browser.map_page import collisions

NOISE, READABLE = "errors > 0.46", "errors < 0.15"


def wait_for_eve(page, condition):
    errors = "document.getElementById('eve-picture')?.dataset.errors"
    page.wait_for_function(f"() => {{ const errors = Number({errors}); return {condition}; }}")


def opened(visit, path="send", **options):
    page = visit(path, **options)
    wait_for_eve(page, NOISE)
    at_rest(page)
    return page


def hold_eve_near_alice(page):
    (x, y), (eve_x, eve_y) = centre(page, "alice"), centre(page, "eve")
    grab_and_move(page, "eve", 0.8 * (x - eve_x), 0.8 * (y - eve_y))
    wait_for_eve(page, READABLE)


def dots(page, name):
    data = base64.b64decode(page.get_attribute(f"#{name}-picture", "src").partition(",")[2])
    return np.asarray(Image.open(io.BytesIO(data)).convert("L")) > 128


def choose(page, path):
    with page.expect_file_chooser() as chooser:
        press(page, "choose-picture")
    chooser.value.set_files(path)


def test_eve_reads_while_she_is_held_near_and_a_redesign_stops_her(visit, serious_findings):
    page = opened(visit)
    expect(page.locator("#bob-picture")).to_have_attribute("data-errors", "0")
    expect(page.locator('#map [data-layer="shading"] image')).to_have_count(1)
    assert page.evaluate("document.documentElement.scrollHeight <= innerHeight")
    assert (collisions(page), serious_findings(page)) == ([], [])
    hold_eve_near_alice(page)
    page.mouse.up()
    expect(page.locator("#secret-status")).to_contain_text("She can read it")
    press(page, "redesign")
    wait_for_eve(page, NOISE)
    expect(page.locator("#code-price")).to_contain_text("the rate fell")
    at_rest(page)
    before = dots(page, "eve")
    page.reload()
    wait_for_eve(page, NOISE)
    assert np.array_equal(dots(page, "eve"), before)


def test_the_keyboard_does_everything_in_the_dark_theme(visit, serious_findings):
    page = opened(visit, theme="dark")
    page.on("filechooser", lambda _: None)  # the browser takes a moment to start reporting these
    page.fill('[name="words"]', "<b>Привет</b>")
    page.keyboard.press("Enter")
    expect(page.locator("#alice-picture")).to_have_attribute("alt", "The words “<b>Привет</b>”.")
    page.locator("[data-action=choose-picture]").focus()
    with page.expect_file_chooser():
        page.keyboard.press("Enter")
    page.locator('[name="ordinary"]').press("Space")
    wait_for_eve(page, READABLE)
    page.locator("#restart").press("Enter")
    wait_for_eve(page, NOISE)
    at_rest(page)
    page.locator("#field-boost-slider").focus()
    page.keyboard.down("End")
    wait_for_eve(page, READABLE)
    page.keyboard.up("End")
    page.locator('[data-node="eve"]').press("ArrowRight")
    at_rest(page)
    assert all(f"{name}=" in page.url.partition("#")[2] for name in ("eve", "boost", "words"))
    assert serious_findings(page) == []


def test_words_in_any_script_are_drawn_from_a_link_and_when_typed(visit):
    page, pictures = opened(visit, "send#words=%E4%BD%A0%E5%A5%BD"), []
    expect(page.locator('[data-node="eve"]')).to_be_visible()
    for words in ("你好", "مرحبا بالعالم", "🔒🙂", "Ωμέγα " * 10):
        page.fill('[name="words"]', words)
        page.keyboard.press("Enter")
        expect(page.locator("#alice-picture")).to_have_attribute("alt", f"The words “{words.strip()}”.")
        expect(page.locator("#bob-picture")).to_have_attribute(
            "src", page.get_attribute("#alice-picture", "src")
        )
        pictures.append(picture := dots(page, "bob"))
        assert 0.02 < picture.mean() < 0.6 and not picture[:, [0, -1]].any() and not picture[[0, -1]].any()
    assert len({picture.tobytes() for picture in pictures}) == 4


def test_a_users_picture_becomes_dots_before_it_leaves_the_browser(visit, tmp_path):
    page, sent = opened(visit), []
    page.on("request", lambda request: sent.append(request.post_data or ""))
    original = np.random.default_rng(0).integers(0, 256, (400, 600, 4), np.uint8)
    original[:, :200], original[:, 400:, 3], original[:, 200:400, 3] = (0, 0, 0, 255), 0, 255
    Image.fromarray(original).save(path := tmp_path / "black, grey and clear.png")
    (broken := tmp_path / "broken.png").write_text("no picture")
    choose(page, broken)
    expect(page.locator("#notices")).to_contain_text("cannot open that file as a picture")
    for _ in range(2):  # the same file can be chosen again
        page.fill('[name="words"]', "Words")
        page.keyboard.press("Enter")
        expect(page.locator("#alice-picture")).to_have_attribute("alt", "The words “Words”.")
        choose(page, path)
        expect(page.locator("#alice-picture")).to_have_attribute("alt", "Your picture.")
    at_rest(page)
    picture = dots(page, "alice")
    white = [picture[:, left : left + 30].mean() for left in (21, 57, 93)]
    assert white == pytest.approx([0, 0.5, 1], abs=0.05)
    assert max(map(len, sent)) < path.stat().st_size / 20
    page.reload()
    wait_for_eve(page, NOISE)
    assert np.array_equal(dots(page, "bob"), picture)


def test_faint_pictures_show_and_a_blank_one_is_refused(visit, tmp_path):
    page = opened(visit)

    def sent(ground, ink, thin=False):
        image, before = Image.new("RGBA", (2880, 1440), ground), page.get_attribute("#alice-picture", "src")
        ImageDraw.Draw(image).rectangle((0, 709, 2880, 710) if thin else (0, 0, 1439, 1440), ink)
        image.save(path := tmp_path / "picture.png", compress_level=1)
        choose(page, path)
        if ink != ground:
            expect(page.locator("#alice-picture")).not_to_have_attribute("src", before)
        return dots(page, "alice")

    for ground, ink, left_is_white in [
        ((0, 0, 0, 0), "white", True),
        ((20, 20, 20), (4, 4, 4), False),
        ((0, 0, 0, 0), "yellow", True),
    ]:
        picture = sent(ground, ink)
        assert (picture[:, :70] == left_is_white).all()
        assert (picture[:, 74:] != left_is_white).all()
    drawing = sent("white", "black", thin=True)
    assert np.flatnonzero(~drawing.all(axis=1)).tolist() == [35]
    assert not drawing[35].any()
    assert np.array_equal(sent("white", "white"), drawing)
    expect(page.locator("#notices")).to_contain_text("came out blank")


@pytest.mark.parametrize("path", ["send", "lessons#7-real-code/2"])
def test_a_phone_shows_eves_picture_with_what_changes_it(visit, path):
    page = opened(visit, path, size=(390, 844), has_touch=True)
    for width, height in ((390, 844), (844, 390)):
        page.set_viewport_size({"width": width, "height": height})
        page.evaluate("scrollTo(0, 0)")
        for control in ("#map", "#field-boost-slider") if path == "send" else ("#map",):
            page.locator(control).evaluate(
                "part => part.scrollIntoView({block: 'nearest', behavior: 'instant'})"
            )
            for part in (control, "#eve-picture"):
                expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_the_lesson_is_tried_by_dragging_eve_and_leads_to_the_send_page(visit, serious_findings):
    page = opened(visit, "lessons#7-real-code/2")
    page.click("#choice-2")
    at_rest(page)
    hold_eve_near_alice(page)
    page.mouse.up()
    page.get_by_role("button", name="Explain").click()
    expect(page.locator("#explanation")).to_contain_text("As you predicted")
    at_rest(page)
    assert serious_findings(page) == []
    picture = dots(page, "eve")
    page.goto(page.locator("#lesson-explore").evaluate("link => link.href"))
    expect(page.locator("#send")).to_be_visible()
    wait_for_eve(page, READABLE)
    assert np.array_equal(dots(page, "eve"), picture)
