import base64
import io
import json

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.map_page import collisions

PLAN = '[data-layer="plan"] image'
DROP = """async (file) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([Uint8Array.from(atob(file), (each) => each.charCodeAt(0))], "plan.png"));
  document.querySelector(".map").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def settled(page):
    expect(page.locator("main[data-changing]")).to_have_count(0)
    return page.evaluate("dash_component_api.getLayout('state').props.data.scenario")


def on_plan(page, across, up):
    box = page.locator(PLAN).bounding_box()
    return box["x"] + across * box["width"], box["y"] + (1 - up) * box["height"]


def test_a_dropped_plan_is_scaled_traced_and_kept(visit, serious_findings):
    page, file, bodies = visit("site"), io.BytesIO(), []
    expect(page.locator('[data-layer="shading"] image')).to_have_count(1)
    expect(page.locator("#eve-card")).to_have_attribute("aria-busy", "false")
    assert serious_findings(page) == []
    Image.new("RGB", (400, 200), "white").save(file, "PNG")
    page.evaluate(DROP, base64.b64encode(file.getvalue()).decode())
    expect(page.locator(PLAN)).to_have_count(1)
    page.on("request", lambda request: bodies.append(request.post_data or ""))
    for across in (0.25, 0.75):
        page.mouse.click(*on_plan(page, across, 0.9))
    page.locator('[name="known_length"]').fill("10")
    page.keyboard.press("Enter")
    assert settled(page)["site"]["picture"]["corners"][1] == pytest.approx([20, 10], rel=0.01)

    for corner in [
        (0.1, 0.2),
        (0.9, 0.204),
        (0.903, 0.8),
        (0.102, 0.797),
        (0.104, 0.205),
    ]:  # an unsteady hand
        page.mouse.click(*on_plan(page, *corner))
    xs, ys = zip(*(point for wall in settled(page)["site"]["walls"] for point in wall["points"]), strict=True)
    assert (len(xs), len(set(xs)), len(set(ys))) == (8, 2, 2)

    page.keyboard.press("n")
    page.mouse.click(*on_plan(page, 0.3, 0.2))
    page.keyboard.press("v")
    page.mouse.click(*on_plan(page, 0.7, 0.8))
    expect(page.locator("[data-handle='0']")).to_have_count(1)
    page.mouse.down()
    page.mouse.move(*on_plan(page, 0.7, 0.9), steps=3)
    page.mouse.up()
    assert max(y for wall in settled(page)["site"]["walls"] for _, y in wall["points"]) == pytest.approx(
        9, abs=0.2
    )
    page.keyboard.press("Delete")
    assert len(settled(page)["site"]["walls"]) == 5
    page.keyboard.press("Control+z")
    drawn = settled(page)
    assert len(drawn["site"]["walls"]) == 6
    assert bodies
    assert not any("data:image" in body for body in bodies)

    page.reload()
    expect(page.locator(PLAN)).to_have_count(1)
    expect(page.locator('[data-material="glass"]')).to_have_count(1)
    assert settled(page) == drawn
    page.locator("#redo").click()
    assert len(settled(page)["site"]["walls"]) == 5
    page.locator("#share").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Save the scenario file").click()
    assert json.loads(download.value.path().read_text("utf-8"))["site"]["picture"]["image"].startswith(
        "data:image"
    )


def test_a_finger_draws_a_wall_on_a_phone(visit):
    page = visit("site", size=(390, 844), has_touch=True, is_mobile=True)
    assert collisions(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    page.locator('[name="start"]').select_option("empty")
    expect(page.locator("[data-material]")).to_have_count(0)
    box = page.locator(".map").bounding_box()
    for across in (60, 200):
        page.touchscreen.tap(box["x"] + across, box["y"] + 60)
    assert len(settled(page)["site"]["walls"]) == 1
