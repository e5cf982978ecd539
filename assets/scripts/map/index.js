/** The map: the nodes and their site, to one scale. What it shows comes from dashboard/figures/map.py. */

import { download, element, setAttributes, svgElement } from "../dom.js";
import { Drawing, STRIP_HEIGHT } from "./drawing.js";
import { Editor } from "./editor.js";
import { enableKeys, enablePointers } from "./gestures.js";
import { bounds, View } from "./view.js";

/** @typedef {import("./view.js").XY} XY */
/** @typedef {{nodes: Record<string, any>} & Record<string, any>} Picture What `map_picture` returns. */
/** @typedef {{href: string, corners: XY[], marker?: XY | null} | null} Shading What `shading_layer` returns. */
/**
 * @typedef {object} Listener What the map tells its page.
 * @property {(name: string, value: Json) => void} hold Something has moved and is still held. A node's name is like "node.relay-1".
 * @property {(name: string, value: Json) => void} commit It has been released, or something has been drawn.
 * @property {(node: string) => void} [select] A node has been pressed. Focus alone selects nothing.
 * @property {(corners: XY[]) => void} [framed] The visible area has changed and come to rest: bottom left, top right.
 */

const BASE_FONT_PX = 14; // at this font size a screen unit is one CSS pixel
const MOST_VIEWS = 50;
const REST_MS = 200;
const ZOOM_STEP = 1.5;
const ABOUT = "Map. The arrow keys move the node in focus, or with Shift the view. Plus and minus zoom, and 0 fits.";
const BUTTONS = [["zoom-out", "−", "Zoom out"], ["zoom-in", "+", "Zoom in"], ["fit", "Fit", "Fit the network and Eve"]];

export class NetworkMap {
  view = new View();
  drawing = new Drawing();
  picture = /** @type {Picture} */ ({ nodes: {} });
  shading = /** @type {Shading} */ (null);
  floorPlan = /** @type {{id: string, data: string} | null} */ (null); // the image of the site's picture
  editor = /** @type {Editor | null} */ (null); // made for the first picture that asks for one
  selected = "";
  pointed = /** @type {Map<string, XY>} */ (new Map()); // the spots of the nodes that a pointer has moved and still holds
  #moved = /** @type {Map<string, XY>} */ (new Map()); // where the user has put nodes, until a settled picture has them
  #held = new Set(); // the nodes that a pointer or a key is holding
  #scene = ""; // the frames of the last settled picture
  #views = /** @type {Record<string, object>} */ ({}); // the view in which each recent scene was left
  #needsFit = true;
  #painting = 0;
  #resting = 0;
  #corners = "";

  /** @param {HTMLElement} holder @param {Listener} listener */
  constructor(holder, listener) {
    const buttons = element("div", { class: "map-buttons" });
    for (const [action, text, title] of BUTTONS) {
      const button = element("button", { type: "button", "data-map-action": action, title, "aria-label": title }, text);
      buttons.appendChild(button).addEventListener("click", () => this.act(action));
    }
    this.listener = listener;
    this.root = element("div", { class: "map", hidden: "" }, setAttributes(this.drawing.svg, { "aria-label": ABOUT }), buttons);
    holder.append(this.root);
    enablePointers(this);
    enableKeys(this);
    for (const part of [this.root, buttons]) new ResizeObserver(() => this.#resize()).observe(part); // buttons follow the font
  }

  /** @returns {Record<string, XY>} */
  get places() {
    return Object.fromEntries(Object.entries(this.picture.nodes).map(([node, { at }]) => [node, this.#moved.get(node) ?? at]));
  }

  /** A `settled` picture includes every released move. `fit` is for a new subject. @param {Picture} picture */
  show(picture, { settled = false, fit = false } = {}) {
    this.picture = picture;
    this.root.hidden = !picture.nodes.eve;
    this.#needsFit ||= fit;
    if (settled) for (const node of this.#moved.keys()) if (!this.#held.has(node)) this.#moved.delete(node);
    if (picture.editor) this.editor ??= new Editor(this);
    if (settled) this.editor?.settle();
    if (settled) this.#reframe(JSON.stringify(picture.frames));
    else if (this.#needsFit) this.#fit(false);
    this.#draw(this.#held.size > 0);
  }

  /** Fit a new or lost scenario. When an earlier one comes back, as by undo, so does its view. @param {string} scene */
  #reframe(scene) {
    const [{ view }, { centre }] = [this, this.view];
    if (scene !== this.#scene) Object.assign(view, this.#views[scene]);
    if (this.#needsFit || !(view.chosen || this.editor?.isDrawing)) this.#fit(!this.#needsFit);
    if (view.centre === centre) delete this.#views[this.#scene]; // a step that left the view alone does so when it is undone
    this.#scene = scene;
  }

  /** Draw again before the next paint. */
  redraw() {
    this.#draw(true);
  }

  /** Draw a picture under the map, or none. @param {Shading} shading */
  shade(shading) {
    this.shading = shading;
    this.#draw();
  }

  /** Mark a node as the selected one. @param {string} node */
  select(node) {
    this.selected = node;
    this.#draw();
  }

  /** The map as a stand-alone SVG in the light theme, as a data address. It is null while there is no map. */
  image(zoom = 1) {
    if (this.root.hidden) return null;
    const { svg, font } = this.drawing;
    const [copy, { width, height }] = [/** @type {SVGSVGElement} */ (svg.cloneNode(true)), svg.viewBox.baseVal];
    const rules = [...document.styleSheets].flatMap((sheet) => [...sheet.cssRules].map((rule) => rule.cssText));
    setAttributes(copy, { width: Math.round(zoom * width), height: Math.round(zoom * height), "font-family": font });
    const style = svgElement("style", {}, ...rules.filter((rule) => rule.startsWith(".map-view")));
    copy.prepend(style, svgElement("rect", { width, height, fill: "var(--surface)" }));
    const text = new XMLSerializer().serializeToString(copy).replace(/var\(--(\w+)\)/g, (_, name) => this.picture.light[name]);
    return `data:image/svg+xml,${encodeURIComponent(text)}`;
  }

  /** Download that image as a PNG file, at three times the size. @param {string} name */
  async save(name) {
    if (this.root.hidden) return;
    const image = element("img", { src: String(this.image(3)) });
    await image.decode();
    const canvas = element("canvas", { width: image.width, height: image.height });
    canvas.getContext("2d")?.drawImage(image, 0, 0);
    canvas.toBlob((blob) => blob && download(name, blob));
  }

  /** @param {string} node */
  grab(node) {
    this.drawing.shapes[node].focus({ preventScroll: true });
    this.#held.add(node);
    this.listener.select?.(node);
  }

  /** Move a node that is held. @param {string} node @param {XY} spot */
  move(node, spot) {
    const place = this.view.toMap(spot);
    this.#moved.set(node, place);
    this.#draw(true);
    this.listener.hold(`node.${node}`, place);
  }

  /** @param {string} node @param {boolean} hasMoved */
  release(node, hasMoved) {
    const place = this.#moved.get(node);
    for (const nodes of [this.#held, this.pointed]) nodes.delete(node);
    this.#draw();
    if (hasMoved && place) this.listener.commit(`node.${node}`, place);
  }

  /** Do what one of the buttons does. @param {string} action */
  act(action) {
    const { view, places: { alice, bob } } = this;
    if (action === "fit") this.#fit(false);
    else if (action === "zoom-out") this.changeView(1 / ZOOM_STEP);
    // The middle of a fitted view is often the empty ground between the network and Eve.
    else this.changeView(ZOOM_STEP, view.chosen ? view.middle : view.toScreen(bounds([alice, bob]).centre), view.middle);
    this.#draw();
  }

  /** Zoom and pan, unless a node is held. @param {Parameters<View["change"]>} change */
  changeView(...change) {
    if (!this.#held.size) this.view.change(...change);
    this.#draw(true);
  }

  /** @param {boolean} ifLost */
  #fit(ifLost) {
    if (this.#held.size || this.root.hidden || !this.view.size[0]) return;
    this.view.fit(this.picture.frames, ifLost);
    this.#needsFit = false;
  }

  #resize() {
    const [{ clientWidth, clientHeight }, { fontSize, fontFamily }] = [this.root, getComputedStyle(this.root)];
    if (!clientWidth || !clientHeight) return;
    const [width, height] = [clientWidth, clientHeight].map((length) => (length * BASE_FONT_PX) / parseFloat(fontSize));
    this.drawing.font = fontFamily;
    this.drawing.svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    this.view.size = [width, height - STRIP_HEIGHT];
    if (this.#needsFit || !this.view.chosen) this.#fit(false);
    this.#draw();
  }

  /** With `soon`, draw once before the next paint, however many moves and replies come before it. */
  #draw(soon = false) {
    cancelAnimationFrame(this.#painting);
    if (soon) return void (this.#painting = requestAnimationFrame(() => this.#draw()));
    if (this.root.hidden || !this.view.size[0]) return;
    this.drawing.draw(this);
    const { centre, scale, fittedScale, chosen } = this.view;
    this.#views[this.#scene] = { centre, scale, fittedScale, chosen };
    for (const scene of Object.keys(this.#views).slice(0, -MOST_VIEWS)) delete this.#views[scene];
    const corners = [this.view.toMap([0, this.view.size[1]]), this.view.toMap([this.view.size[0], 0])];
    if (String(corners) === this.#corners) return;
    this.#corners = String(corners);
    clearTimeout(this.#resting);
    this.#resting = setTimeout(() => this.listener.framed?.(corners), REST_MS);
  }
}

/**
 * Put a map in `holder`, which must be positioned and have a size of its own. The map scales with the holder's font.
 * @param {HTMLElement} holder @param {Listener} listener
 */
export const createMap = (holder, listener) => new NetworkMap(holder, listener);
