"""A page that holds the map and nothing else, served from the assets folder without a server."""

import json
import math

from dashboard.figures.map import map_picture
from dashboard.state.solved import solved_by
from secrelay_core.model.geometry import Bearing, zone_edge
from tests.processes import ROOT

ADDRESS = "http://localhost/"
PAGE = """<!doctype html>
<html lang="en">
<title>Map</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="stylesheet" href="base.css">
<link rel="stylesheet" href="map.css">
<body style="margin: 0; background: var(--surface)">
<div id="holder" style="position: relative; width: 466px; height: 540px"></div>
<script type="module">
  import { createMap } from "./scripts/map/index.js";
  window.heard = { hold: [], commit: [], select: [], framed: [] };
  const recorders = Object.entries(heard).map(([name, calls]) => [name, (...values) => calls.push(values)]);
  window.map = createMap(holder, Object.fromEntries(recorders));
</script>
"""
_NEXT_PAINT = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
_ALICE_TO_BOB = """() => {
  const start = (line) => new DOMPoint(line.x1.baseVal.value, line.y1.baseVal.value);
  const lines = [...document.querySelector('[data-layer="links"]').children];
  const [alice, bob] = lines.map((line) => start(line).matrixTransform(line.getScreenCTM()));
  return Math.hypot(alice.x - bob.x, alice.y - bob.y);
}"""
_PARTS = '.map .body, [data-layer="labels"] text, [data-layer="key"] text, .map-buttons'
_MEASURE = """(parts) => parts.map((part) => {
  const { left, top, right, bottom } = part.getBoundingClientRect();
  const hit = document.elementFromPoint((left + right) / 2, (top + bottom) / 2);
  const buried = part.matches("[tabindex] > .body") && hit && hit.parentNode !== part.parentNode;
  return [part.textContent || part.parentNode.dataset.node, [left, top, right, bottom], buried];
})"""


def _overlap(one, other):
    """The width and height that two boxes share."""
    return [min(one[axis + 2], other[axis + 2]) - max(one[axis], other[axis]) for axis in (0, 1)]


def _circles_overlap(*boxes):
    centres = [((left + right) / 2, (top + bottom) / 2) for left, top, right, bottom in boxes]
    return math.dist(*centres) < sum(right - left for left, _, right, _ in boxes) / 2 - 1


def collisions(page):
    """The nodes and labels of a page's map that cover each other, are cut off or cannot be grabbed."""
    view = page.eval_on_selector_all(".map-view", _MEASURE)[0][1]
    parts = [part for part in page.eval_on_selector_all(_PARTS, _MEASURE) if part[1][2] > part[1][0]]
    faults = []
    for index, (name, box, buried) in enumerate(parts):
        if math.dist(_overlap(box, view), _overlap(box, box)) > 1:
            faults.append(f"{name} is cut off")
        if buried:
            faults.append(f"{name} cannot be grabbed")
        for other_name, other, _ in parts[:index]:
            if name.startswith("relay-") and other_name.startswith("relay-"):
                covers = _circles_overlap(box, other)
            else:  # the box of a line of text, or of a rounded node, is a little larger than what is drawn
                covers = min(_overlap(box, other)) > 0.15 * min(box[3] - box[1], other[3] - other[1])
            if covers:
                faults.append(f"{name} covers {other_name}")
    return faults


def picture_of(scenario, eve=None, method="gale-shapley-lockstep", **options):
    """Unless she is given a place, Eve stands at her position or on the edge of her zone."""
    if eve is None and scenario.eve.csi == "full":
        eve = scenario.eve.position
    eve = eve or zone_edge(scenario.layout, scenario.eve.distance, Bearing(0, 80))
    return map_picture(solved_by(scenario, method), eve, **options)


class MapPage:
    def __init__(self, browser, **options):
        self.page = browser.new_page(viewport={"width": 1300, "height": 800}, **options)
        self.faults = []
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("console", lambda note: note.type == "error" and self.faults.append(note.text))
        self.page.route("**/*", self._serve)
        self.page.goto(ADDRESS)

    @staticmethod
    def _serve(route):
        if name := route.request.url.removeprefix(ADDRESS):
            route.fulfill(path=ROOT / "assets" / name)
        else:
            route.fulfill(body=PAGE, content_type="text/html")

    def paint(self):
        self.page.evaluate(_NEXT_PAINT)

    def resize(self, width, height, font=14):
        style = {"width": f"{width}px", "height": f"{height}px", "fontSize": f"{font}px"}
        self.page.evaluate("(style) => { Object.assign(holder.style, style); }", style)
        self.paint()

    def show(self, picture, settled=True, fit=True):
        given = [json.dumps(picture, allow_nan=False), {"settled": settled, "fit": fit}]
        self.page.evaluate("([picture, options]) => map.show(JSON.parse(picture), options)", given)
        self.paint()

    def heard(self, name):
        """The calls that the map has made to one of its listeners since this was last asked."""
        return self.page.evaluate("(name) => heard[name].splice(0)", name)

    def centre(self, node):
        self.paint()
        box = self.page.locator(f'[data-node="{node}"]').bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def drag(self, start, right, down, release=True):
        """Drag from a node, or from a point."""
        x, y = self.centre(start) if isinstance(start, str) else start
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + right, y + down, steps=3)
        if release:
            self.page.mouse.up()

    def touch(self, *steps):
        """Put fingers down at the first list of points, move them through the others, and lift them."""
        session = self.page.context.new_cdp_session(self.page)
        kinds = ["touchStart", *["touchMove"] * (len(steps) - 1), "touchEnd"]
        for kind, points in zip(kinds, [*steps, []], strict=True):
            fingers = [{"x": x, "y": y, "id": finger} for finger, (x, y) in enumerate(points)]
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
            self.paint()

    def texts(self, layer):
        return self.page.locator(f'[data-layer="{layer}"] text').all_text_contents()

    def scale(self):
        """The distance from Alice to Bob on the screen, by the ends of a relay's two links."""
        self.paint()
        return self.page.evaluate(_ALICE_TO_BOB)
