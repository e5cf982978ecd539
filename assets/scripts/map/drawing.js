/** Draws the map as SVG, in layers that assets/map.css styles. */

import { setAttributes, setText, svgElement } from "../dom.js";
import { halfOf, isRelay, labelSpots, separate, Space } from "./layout.js";
import { add, distance } from "./view.js";

/** @typedef {import("./view.js").XY} XY */
/** @typedef {Record<string, string | number>} Attributes */
/** @typedef {import("./index.js").NetworkMap} NetworkMap */

export const STRIP_HEIGHT = 32; // below the view, for the scale bar, the key and the buttons
const BUTTONS_WIDTH = 104;
const LINE_HEIGHT = 15;
const ARROWHEAD = "M9 0L-5 8L-2 0L-5 -8z";
/** @type {Record<string, keyof SVGElementTagNameMap>} The kind of element in each layer, from the back to the front. */
const LAYERS = {
  plan: "image", zone: "path", shading: "image", grid: "path", edge: "path", areas: "path", walls: "path", draft: "path",
  listening: "line", links: "line", paths: "polyline", names: "text", leaders: "line", dots: "circle", arrows: "path", plates: "rect",
  labels: "text", star: "text", nodes: "g", grips: "circle", handles: "circle", measure: "text", strip: "path", key: "text",
};
const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

/** @type {(from: XY, to: XY) => Attributes} */
const ends = ([x1, y1], [x2, y2]) => ({ x1, y1, x2, y2 });
/** @type {(spot: XY, half: XY) => Attributes} */
const box = ([x, y], [across, down]) => ({ x: x - across, y: y - down, width: 2 * across, height: 2 * down });

/** @param {string} href @param {XY[]} corners The bottom left and top right. @param {NetworkMap["view"]} view */
function stretched(href, corners, view) {
  const [[x, bottom], [right, y]] = corners.map((corner) => view.toScreen(corner));
  return { x, y, width: right - x, height: bottom - y, preserveAspectRatio: "none", href };
}

/** @param {string} node @param {any} look The node's entry in the picture. */
function nodeShape(node, { name, colour, ink, fixed }) {
  const rx = isRelay(node) || node === "eve" ? 14 : node.startsWith("jammer-") ? 3 : 7;
  const halo = svgElement("rect", { class: "halo", ...box([0, 0], halfOf(node)), rx: rx + 3 });
  const body = svgElement("rect", { class: "body", ...box([0, 0], add(halfOf(node), [-3, -3])), rx });
  const shape = svgElement("g", { "data-node": node, color: colour }, halo, body, svgElement("text", { fill: ink, y: 5 }, name));
  return setAttributes(shape, fixed ? { role: "img" } : { role: "button", tabindex: 0, "aria-roledescription": "movable node" });
}

export class Drawing {
  svg = svgElement("svg", { class: "map-view", role: "group", tabindex: 0 });
  layers = new Map(Object.keys(LAYERS).map((name) => [name, this.svg.appendChild(svgElement("g", { "data-layer": name }))]));
  placed = /** @type {Record<string, import("./layout.js").Placed>} */ ({});
  shapes = /** @type {Record<string, SVGGElement>} */ ({});
  font = "sans-serif";
  #cast = ""; // the nodes that `shapes` was made for

  /** Fill some layers, reusing their elements for speed. `text` is content. @param {Record<string, Attributes[]>} contents */
  #fill(contents) {
    for (const [name, layer] of [...this.layers].filter(([name]) => name in contents)) {
      while (layer.children.length > contents[name].length) layer.lastChild?.remove();
      for (const [index, { text = "", ...attributes }] of contents[name].entries()) {
        setText(setAttributes(layer.children[index] ?? layer.appendChild(svgElement(LAYERS[name])), attributes), String(text));
      }
    }
  }

  /** @param {string} text */
  #width(text, style = "600 12px") {
    ruler.font = `${style} ${this.font}`;
    return ruler.measureText(text).width;
  }

  /** Where a pointer is on the drawing. @param {MouseEvent} event */
  spotOf({ clientX, clientY }) {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(this.svg.getScreenCTM()?.inverse());
    return [x, y];
  }

  /** @param {NetworkMap} map */
  draw(map) {
    const space = new Space(map.view.size);
    this.#drawNodes(map, space);
    this.#drawGround(map, space);
    this.#drawLines(map, space);
    this.#drawStrip(map, this.#drawLabels(map, space));
    this.#drawSite(map, space);
    if (map.editor) this.#fill(map.editor.marks());
  }

  /** @param {NetworkMap} map @param {Space} space */
  #drawNodes({ picture: { nodes }, places, pointed, selected, view }, space) {
    const cast = JSON.stringify(Object.values(nodes).map(({ name, fixed }) => [name, fixed]));
    if (cast !== this.#cast) {
      this.shapes = Object.fromEntries(Object.keys(nodes).map((node) => [node, nodeShape(node, nodes[node])]));
      this.layers.get("nodes")?.replaceChildren(...Object.values(this.shapes));
      this.#cast = cast;
    }
    this.placed = {};
    for (const [node, place] of Object.entries(places)) {
      const spot = view.toScreen(place);
      const inUse = pointed.has(node) || this.shapes[node] === document.activeElement;
      if (view.chosen && isRelay(node) && !inUse && view.reach(spot) > 1) continue; // zooming in is a way to thin a crowd
      this.placed[node] = { spot, drawn: view.withinView(pointed.get(node) ?? spot), half: halfOf(node) };
    }
    separate(Object.entries(this.placed).filter(([node]) => !pointed.has(node)), space);
    for (const [node, shape] of Object.entries(this.shapes)) {
      setAttributes(shape, { display: node in this.placed ? "inline" : "none", "aria-label": nodes[node].about });
      if (!(node in this.placed)) continue;
      const { spot, drawn, half } = this.placed[node];
      const state = `${node === selected ? "selected" : ""} ${view.reach(spot) > 1 ? "marker" : ""}`;
      setAttributes(shape, { class: state, transform: `translate(${drawn}) scale(${half[1] / halfOf(node)[1]})` });
      if (pointed.has(node)) space.boxes.push([drawn, half]);
    }
  }

  /** Eve's zone and the shading. @param {NetworkMap} map @param {Space} space */
  #drawGround({ picture: { zone, marker }, shading, view }, space) {
    const { transform } = view;
    // Browsers work out every dash, in view or not, so a very long edge is drawn solid.
    const dashes = zone?.radius * view.scale < 3000 ? `${6 / view.scale} ${4 / view.scale}` : "none";
    const star = (marker ?? shading?.marker) && view.toScreen(marker ?? shading?.marker);
    if (star) space.boxes.push([star, [11, 13]]);
    this.#fill({
      zone: zone ? [{ d: zone.area, transform }] : [],
      edge: zone ? [{ d: zone.edge, transform, "stroke-width": 1.5 / view.scale, "stroke-dasharray": dashes }] : [],
      shading: shading ? [stretched(shading.href, shading.corners, view)] : [],
      star: star ? [{ x: star[0], y: star[1] + 7, text: "★" }] : [],
    });
  }

  /** The floor plan, walls, areas and paths. An area's name gives way to all else. @param {NetworkMap} map @param {Space} space */
  #drawSite({ picture: { site, paths = [] }, floorPlan, view }, space) {
    const [{ transform, scale }, { walls = [], areas = [], plan = null } = {}] = [view, site];
    const names = areas.flatMap((/** @type {any} */ { name, kind, at }) => {
      const wish = name && view.toScreen(at);
      const spot = wish && view.reach(wish) <= 1 && space.take([wish], [this.#width(name) / 2 + 2, 8], 42);
      return spot ? { x: spot[0], y: spot[1] + 4, class: kind, text: name } : [];
    });
    this.#fill({
      plan: plan && plan.id === floorPlan?.id ? [stretched(floorPlan?.data ?? "", plan.corners, view)] : [],
      areas: areas.map((/** @type {any} */ { d, kind }) => ({ d, transform, class: kind })),
      walls: walls.map((/** @type {any} */ { d, material, colour, width, metres }) => (
        { d, transform, "data-material": material, stroke: colour, "stroke-width": Math.max(width / scale, metres) }
      )),
      paths: paths.map((/** @type {any} */ { points, width, opacity }) => (
        { points: points.map((/** @type {XY} */ place) => view.toScreen(place)).join(" "), "stroke-width": width, opacity }
      )),
      names,
    });
  }

  /** Links, Eve's listening lines, and pointers to nodes' true places. @param {NetworkMap} map @param {Space} space */
  #drawLines({ picture: { nodes }, places, view }, space) {
    const [listening, links, leaders, dots, arrows] = /** @type {Attributes[][]} */ ([[], [], [], [], []]);
    for (const [node, { colour, widths = [], heard }] of Object.entries(nodes)) {
      const spot = view.toScreen(places[node]);
      if (heard) listening.push({ ...ends(spot, this.placed.eve.drawn), "stroke-width": 0.6 + 2 * heard, opacity: heard });
      for (const [hop, width] of widths.entries()) {
        const stroke = { stroke: colour, "stroke-width": width || 1.2, "stroke-dasharray": width ? "none" : "2 5" };
        links.push({ ...ends(this.placed[hop ? "bob" : "alice"].spot, spot), ...stroke });
      }
      if (!(node in this.placed)) continue;
      const { drawn, half } = this.placed[node];
      if (view.reach(spot) > 1) {
        const turn = Math.atan2(spot[1] - drawn[1], spot[0] - drawn[0]);
        const tip = add(drawn, [Math.cos(turn) * (half[0] + 6), Math.sin(turn) * (half[1] + 8)]);
        arrows.push({ d: ARROWHEAD, fill: colour, transform: `translate(${tip}) rotate(${(turn * 180) / Math.PI})` });
        space.boxes.push([tip, [8, 8]]);
      } else if (distance(spot, drawn) > 1) {
        leaders.push(ends(spot, drawn));
        dots.push({ cx: spot[0], cy: spot[1], r: 4, fill: colour });
      }
    }
    this.#fill({ listening, links, leaders, dots, arrows });
  }

  /** Relays get all their labels or none, since they form a sum. Returns which. @param {NetworkMap} map @param {Space} space */
  #drawLabels({ picture: { nodes, labelled, label_reach: reach } }, space) {
    const found = /** @type {string[]} */ (labelled).filter((node) => node in this.placed).map((node) => {
      const { label, colour } = /** @type {{label: string[], colour: string}} */ (nodes[node]);
      const half = [Math.max(...label.map((line) => this.#width(line))) / 2 + 5, (label.length * LINE_HEIGHT) / 2 + 1.5];
      // Bob's label never goes on his left, where it would hide the links.
      const wishes = labelSpots(this.placed[node], half).filter(([x]) => node !== "bob" || x >= this.placed.bob.drawn[0]);
      return { node, label, colour, half, spot: space.take(wishes, half, node === "bob" || node === "eve" ? 120 : reach) };
    });
    const complete = found.every(({ node, spot }) => spot || !isRelay(node));
    const [plates, labels] = /** @type {Attributes[][]} */ ([[], []]);
    for (const { node, label, colour, half, spot } of found) {
      if (!spot || (isRelay(node) && !complete)) continue;
      const [baseline, fill] = [spot[1] - half[1] + 13.2, isRelay(node) ? "var(--ink)" : colour];
      plates.push({ ...box(spot, add(half, [-1, -1])), rx: 8, stroke: isRelay(node) ? colour : "none" });
      labels.push(...label.map((text, row) => ({ x: spot[0], y: baseline + row * LINE_HEIGHT, fill, text })));
    }
    this.#fill({ plates, labels });
    return complete;
  }

  /** A grid of round distances, and below it the scale bar and the key. @param {NetworkMap} map @param {boolean} hasFigures */
  #drawStrip({ picture: { unit, key }, view }, hasFigures) {
    const [{ scale, size: [width, height] }, origin] = [view, view.toScreen([0, 0])];
    const decade = 10 ** Math.floor(Math.log10(28 / scale));
    const step = decade * ([1, 2, 5].find((factor) => factor * decade * scale >= 28) ?? 10);
    let d = "";
    for (let x = origin[0] % (step * scale); x < width; x += step * scale) d += `M${x} 0V${height}`;
    for (let y = origin[1] % (step * scale); y < height; y += step * scale) d += `M0 ${y}H${width}`;
    const length = unit ? `${step.toLocaleString("en", { maximumSignificantDigits: 1 })} ${unit[step === 1 ? 0 : 1]}` : "";
    const x = unit ? Math.max(this.#width(length, "12px"), step * scale) + 16 : 1;
    const fits = (/** @type {string} */ text) => x + this.#width(text, "12px") < width - BUTTONS_WIDTH;
    const lines = [hasFigures ? key.sum : key.crowded, key.ground].flatMap((choices) => choices.find(fits) ?? []);
    this.#fill({
      grid: unit ? [{ d }] : [],
      strip: [{ d: `M0 ${height}h${width}v99H0z` }, { class: "bar", d: unit ? `M2 ${height + 20}v6h${step * scale}v-6` : "" }],
      key: [{ x: 1, y: height + 14, text: length }, ...lines.map((text, row) => ({ x, y: height + 14 + 14 * row, text }))],
    });
  }
}
