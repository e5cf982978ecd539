/** Turns clicks, taps and keys on a site into edits. What each edit does is in dashboard/pages/site/. */

import { ARROWS } from "./gestures.js";
import { snapped } from "./snapping.js";
import { add, distance } from "./view.js";

/** @typedef {import("./view.js").XY} XY */
/** @typedef {import("./index.js").NetworkMap} NetworkMap */
/** @typedef {{handle: string, start: XY, walls: XY[][], edit?: [string, Json]}} Drag `handle` is a corner's number, or "all". */

const REACH = { mouse: 10, touch: 18 }; // on the screen, for snapping and picking
const SLIP = 6; // a press that moves further is no click
const DOUBLE_CLICK_MS = 400;
const KEY_STEP = 6;
const AREA_TOOLS = ["eve_area", "mounting_area"];

const handleOf = (/** @type {Event} */ { target }) => /** @type {Element} */ (target).getAttribute("data-handle") ?? "";

export class Editor {
  tool = "select";
  #chain = /** @type {XY[]} */ ([]); // the places clicked so far for a wall, an area or the scale
  #sent = /** @type {XY[][]} */ ([]); // walls that no settled picture has yet
  #cursor = /** @type {XY | null} */ (null); // the spot of the pointer, or of the arrow keys' cross
  #drag = /** @type {Drag | null} */ (null);
  #lastClick = { spot: [0, 0], time: -Infinity };
  #reach = REACH.mouse;
  #snaps = true;
  #keyed = false;

  /** @param {NetworkMap} map */
  constructor(map) {
    this.map = map;
    this.#listenToPointers(map.drawing.svg);
    this.#listenToKeys(map.drawing.svg);
    // A tool works from the moment that it is pressed, however slow the server's answer.
    document.addEventListener("click", (event) => {
      const button = event.target instanceof Element && map.root.isConnected && event.target.closest("[data-edit]");
      if (!(button instanceof HTMLButtonElement)) return;
      if (button.dataset.edit === "tool") this.#take(button.value);
      if (button.dataset.edit === "undo" && this.#chain.pop() && (this.tool !== "wall" || !this.#chain.length)) event.stopPropagation();
      map.redraw();
    }, true);
    // A file that is dropped anywhere inside `data-drop` goes to the upload there.
    const zone = /** @type {HTMLElement | null} */ (map.root.closest("[data-drop]"));
    zone?.addEventListener("dragover", (event) => event.preventDefault());
    zone?.addEventListener("drop", (event) => {
      const input = /** @type {HTMLInputElement} */ (zone.querySelector("[type=file]"));
      event.preventDefault();
      Object.assign(input, { files: event.dataTransfer?.files }).dispatchEvent(new Event("change", { bubbles: true }));
    });
  }

  get isDrawing() {
    return this.tool !== "select";
  }

  /** The map's picture has every edit so far. */
  settle() {
    this.#sent = [];
    if (this.map.picture.editor.tool !== this.tool) this.#take(this.map.picture.editor.tool);
  }

  /** @param {string} tool */
  #take(tool) {
    if (this.#chain.length > 2) this.#finish();
    [this.tool, this.#chain, this.map.root.dataset.tool] = [tool, [], tool];
  }

  #finish() {
    if (AREA_TOOLS.includes(this.tool) && this.#chain.length > 1) this.map.listener.commit(this.tool, this.#chain);
    this.#chain = [];
    this.map.redraw();
  }

  /** @param {XY} spot */
  #snapped(spot) {
    const { view, picture } = this.map;
    const walls = this.#drag?.walls ?? [...picture.editor.walls, ...this.#sent];
    return snapped(view.toMap(spot), this.tool === "ruler" ? [] : walls, this.#chain, this.#snaps ? this.#reach / view.scale : 0);
  }

  /** @param {XY} spot @param {number} time */
  #click(spot, time) {
    const [{ view, listener }, { tool }, chain] = [this.map, this, this.#chain];
    const double = time - this.#lastClick.time < DOUBLE_CLICK_MS && distance(spot, this.#lastClick.spot) < SLIP;
    this.#lastClick = { spot, time };
    if (double) return tool === "ruler" || this.#finish();
    if (["select", "door", "window"].includes(tool)) return listener.commit(this.isDrawing ? tool : "pick", [view.toMap(spot), this.#reach / view.scale]);
    const [{ place }, last] = [this.#snapped(spot), chain.at(-1)];
    if (last && !distance(place, last)) return this.#finish();
    if (last && (tool === "wall" || tool === "ruler")) listener.commit(tool, [last, place]);
    if (last && tool === "wall") this.#sent.push([last, place]);
    if (last && (tool === "ruler" || !distance(place, chain[0]))) return this.#finish();
    chain.push(place);
  }

  /** Take hold of the selected thing, or of one of its corners. @param {string} handle @param {XY} start */
  #grab(handle, start) {
    const { walls, selection } = this.map.picture.editor;
    const corner = String(selection.points[handle]);
    // The walls that end at the corner move with it, so only their far ends attract it.
    const ends = walls.map((/** @type {XY[]} */ [a, b]) => (String(a) === corner ? [b, b] : String(b) === corner ? [a, a] : [a, b]));
    const others = selection.points.flatMap((/** @type {XY} */ point) => (String(point) === corner ? [] : [[point, point]]));
    return (this.#drag = /** @type {Drag} */ ({ handle, start, walls: [...ends, ...others] }));
  }

  /** @param {Drag} drag @param {XY} spot */
  #pull(drag, spot) {
    const { view, listener } = this.map;
    const step = add(view.toMap(spot), view.toMap(drag.start), -1);
    drag.edit = drag.handle === "all" ? ["shift", step] : ["corner", [Number(drag.handle), this.#snapped(spot).place]];
    listener.hold(...drag.edit);
  }

  #drop() {
    if (this.#drag?.edit) this.map.listener.commit(...this.#drag.edit);
    this.#drag = null;
  }

  /** @param {SVGSVGElement} svg */
  #listenToPointers(svg) {
    let pressed = /** @type {XY | null} */ (null);
    /** @type {(type: "pointerdown" | "pointermove" | "pointerup", handler: (event: PointerEvent, spot: XY) => void) => void} */
    const on = (type, handler) => svg.addEventListener(type, (event) => {
      [this.#reach, this.#snaps, this.#keyed] = [event.pointerType === "touch" ? REACH.touch : REACH.mouse, !event.altKey, false];
      handler(event, (this.#cursor = this.map.drawing.spotOf(event)));
      if (this.isDrawing) this.map.redraw();
    }, true);
    on("pointerdown", (event, spot) => {
      const onGround = event.button === 0 && event.isPrimary && !(/** @type {Element} */ (event.target).closest("[data-node]"));
      pressed = onGround && spot[1] < this.map.view.size[1] ? spot : null;
      if (!pressed || !handleOf(event)) return;
      this.#grab(handleOf(event), spot);
      svg.setPointerCapture(event.pointerId);
      event.stopImmediatePropagation();
    });
    on("pointermove", (event, spot) => {
      if (pressed && distance(spot, pressed) > SLIP) pressed = null;
      if (pressed) event.stopImmediatePropagation(); // a click that slips must not pan
      else if (this.#drag && event.isPrimary) this.#pull(this.#drag, spot);
    });
    on("pointerup", ({ timeStamp }, spot) => {
      this.#drop();
      if (pressed) this.#click(spot, timeStamp);
      pressed = null;
    });
    svg.addEventListener("lostpointercapture", ({ target }) => target === svg && this.#drop());
    svg.addEventListener("pointerleave", () => ((this.#cursor = null), this.map.redraw()));
    svg.addEventListener("touchmove", (event) => this.#drag && event.cancelable && event.preventDefault(), { passive: false });
    svg.addEventListener("contextmenu", (event) => this.#chain.length && (event.preventDefault(), this.#finish()));
  }

  /** The arrows move what is selected, or else a cross at which Enter clicks. @param {SVGSVGElement} svg */
  #listenToKeys(svg) {
    svg.addEventListener("keydown", (event) => {
      const [{ view, picture: { editor: { selection } } }, arrow] = [this.map, ARROWS.get(event.key)];
      if (event.ctrlKey || event.metaKey || event.shiftKey || (event.target !== svg && !handleOf(event))) return;
      if (arrow && selection && !this.isDrawing) {
        const handle = handleOf(event) || "all";
        if (!this.#drag) this.#cursor = view.toScreen(selection.points[handle] ?? selection.points[0]);
        const drag = this.#drag ?? this.#grab(handle, this.#cursor ?? view.middle);
        [this.#snaps, this.#cursor] = [false, add(this.#cursor ?? drag.start, arrow, KEY_STEP / 2)];
        this.#pull(drag, this.#cursor);
      } else if (arrow) {
        [this.#keyed, this.#snaps] = [true, true];
        this.#cursor = view.withinView(add(this.#cursor ?? view.middle, arrow, event.repeat ? 2 * KEY_STEP : KEY_STEP));
      } else if (event.key === "Enter" && this.#keyed && this.#cursor) this.#click(this.#cursor, event.timeStamp);
      else if (["Enter", "Escape"].includes(event.key) && this.#chain.length) this.#finish();
      else return;
      event.preventDefault();
      event.stopPropagation();
      this.map.redraw();
    });
    for (const type of ["keyup", "focusout"]) svg.addEventListener(type, () => this.#snaps || this.#drop());
  }

  /**
   * What to draw for the selection and for the work in hand, by the drawing's layers.
   * @returns {Record<string, import("./drawing.js").Attributes[]>}
   */
  marks() {
    const { view, picture: { editor: { selection, ruler } } } = this.map;
    const line = (/** @type {XY[]} */ places) => (places.length ? `M${places.map((place) => view.toScreen(place)).join("L")}` : "");
    const ring = (/** @type {XY} */ place) => ({ cx: view.toScreen(place)[0], cy: view.toScreen(place)[1] });
    const next = this.#cursor && (this.isDrawing || this.#keyed) ? this.#snapped(this.#cursor) : null;
    const [last, chosen] = [this.#chain.at(-1), this.isDrawing ? null : selection];
    const drawn = [...this.#sent, next ? [...this.#chain, next.place] : this.#chain, ruler];
    const cross = next && `M${view.toScreen(next.place)}m-14 0h28m-14 -14v28`;
    const dots = [...ruler, ...this.#chain.slice(0, 1), ...this.#chain.slice(-1), ...(next ? [next.place] : [])];
    const [x, y] = next ? view.toScreen(next.place) : [];
    return {
      draft: [
        { d: chosen ? line(chosen.points) + (chosen.closed ? "z" : "") : "", class: chosen?.closed ? "chosen closed" : "chosen", "data-handle": "all" },
        { d: drawn.map(line).join("") },
        { d: next ? cross + next.guides.map((guide) => line([guide, next.place])).join("") : "", class: "guide" },
      ],
      grips: (chosen?.points ?? []).map((/** @type {XY} */ place, /** @type {number} */ index) => (
        { ...ring(place), r: 6, "data-handle": index, tabindex: 0, role: "button", "aria-label": `Corner ${index + 1}` }
      )),
      handles: dots.map((place) => ({ ...ring(place), r: 3.5 })),
      measure: last && next ? [{ x, y: y - 18, text: `${distance(last, next.place).toFixed(1)} m` }] : [],
    };
  }
}
