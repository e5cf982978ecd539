"""Makes the README's pictures, and its recording of a real drag: ``python -m benchmarks.recording``."""

import io
import math
from collections.abc import Iterator
from pathlib import Path

from PIL import Image, ImageDraw
from playwright.sync_api import Page

from benchmarks.harness import Server, chromium
from benchmarks.waiting import at_rest

_FOLDER = Path(__file__).parent.parent / "docs" / "images"
_SIZE = (1366, 768)
_MOST_BYTES = 2_000_000
_FRAME_MILLISECONDS = 70
_PAUSE_MILLISECONDS = 1200
_DRAGS = {
    "relay-1": ((2, 26), 12),
    "relay-4": ((-14, -18), 10),
    "eve": ((-14, 62), 16),
}  # pixels, and frames
_POINTER = ((0, 0), (0, 19), (5, 15), (8, 22), (11, 21), (8, 14), (14, 14))

_Frame = tuple[Image.Image, int]


def _frame(page: Page, x: float, y: float, milliseconds: int) -> _Frame:
    """A screenshot has no pointer, so one is drawn where the real one is."""
    image = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    outline = [(x + 6 + right, y + 6 + down) for right, down in _POINTER]
    ImageDraw.Draw(image).polygon(outline, fill="white", outline="black")
    return image, milliseconds


def _drag(page: Page, node: str, shift: tuple[int, int], frames: int) -> Iterator[_Frame]:
    box = page.locator(f'[data-node="{node}"]').bounding_box()
    assert box is not None
    x, y = start = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    for frame in range(1, frames + 1):
        eased = (1 - math.cos(math.pi * frame / frames)) / 2
        x, y = start[0] + eased * shift[0], start[1] + eased * shift[1]
        page.mouse.move(x, y)
        page.wait_for_timeout(_FRAME_MILLISECONDS)
        yield _frame(page, x, y, _FRAME_MILLISECONDS)
    page.mouse.up()
    at_rest(page)
    yield _frame(page, x, y, _PAUSE_MILLISECONDS)


def _on_one_palette(images: list[Image.Image]) -> list[Image.Image]:
    """So that what stays still is stored once."""
    width, height = _SIZE
    strip = Image.new("RGB", (width, height * len(images)))
    for index, image in enumerate(images):
        strip.paste(image, (0, index * height))
    strip = strip.quantize(255, dither=Image.Dither.NONE)
    return [strip.crop((0, top, width, top + height)) for top in range(0, strip.height, height)]


def _save_still(page: Page, name: str) -> None:
    """A palette of 256 colours makes a screenshot about a third as large."""
    image = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    image.quantize(dither=Image.Dither.NONE).save(_FOLDER / f"{name}.png", optimize=True)


def main() -> None:
    """Write the three pictures and the recording."""
    _FOLDER.mkdir(exist_ok=True)
    with Server() as server, chromium() as browser:
        page = browser.new_page(viewport={"width": _SIZE[0], "height": _SIZE[1]})
        page.goto(server.url)
        at_rest(page)
        _save_still(page, "explore")
        frames = [frame for node, drag in _DRAGS.items() for frame in _drag(page, node, *drag)]
        for name in ("send", "site"):
            page.goto(f"{server.url}{name}")
            page.wait_for_selector('[data-layer="shading"] image', state="attached")
            at_rest(page)
            _save_still(page, name)
    first, *rest = _on_one_palette([image for image, _ in frames])
    path = _FOLDER / "drag.gif"
    first.save(path, save_all=True, append_images=rest, duration=[lasts for _, lasts in frames], loop=0)
    print(f"{path.name}: {len(frames)} frames, {path.stat().st_size:,} bytes")
    if path.stat().st_size > _MOST_BYTES:
        raise SystemExit("That is over 2 MB. Use fewer frames.")


if __name__ == "__main__":
    main()
