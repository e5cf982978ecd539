/** Moving nodes and the view, by mouse, touch, wheel and keys. */

import { add, bounds, distance } from "./view.js";

/** @typedef {import("./view.js").XY} XY */
/** @typedef {import("./index.js").NetworkMap} NetworkMap */

export const ARROWS = new Map([["ArrowLeft", [-1, 0]], ["ArrowRight", [1, 0]], ["ArrowUp", [0, -1]], ["ArrowDown", [0, 1]]]);
const ACTIONS = new Map([["+", "zoom-in"], ["=", "zoom-in"], ["-", "zoom-out"], ["0", "fit"]]);
const KEY_STEP = 6;
const PAN_STEP = 30;
const SCROLL_PAUSE_MS = 400;

/** The movable node that an event is aimed at, if any. @param {Event} event */
const nodeOf = ({ target }) => /** @type {Element} */ (target).closest("[data-node][tabindex]")?.getAttribute("data-node") ?? "";

/** A function from a pointer's movement to its node's true spot. @param {NetworkMap} map @param {string} node */
function follower({ view, drawing, places }, node) {
  const [spot, { drawn }] = [view.toScreen(places[node]), drawing.placed[node]];
  return (/** @type {XY} */ step) => {
    // A marker moves its node as if the map were zoomed out to show it: a tenth of the way in is a tenth nearer.
    if (view.reach(spot) > 1) return add(spot, step, distance(spot, view.middle) / distance(view.withinView(spot), view.middle));
    // The true place of a node that was fanned out catches up with the pointer gradually.
    return add(add(spot, step), add(drawn, spot, -1), Math.min(Math.hypot(...step) / (2 * distance(spot, drawn) + 1), 1));
  };
}

/** @param {NetworkMap} map */
export function enablePointers(map) {
  const { view, drawing, drawing: { svg } } = map;
  /** @type {Map<number, {node: string, start: XY, drawn: XY, follow: (step: XY) => XY}>} Two fingers can move two nodes. */
  const drags = new Map();
  const grips = /** @type {Map<number, XY>} */ (new Map()); // the pointers that hold the background
  const spotOf = (/** @type {MouseEvent} */ event) => drawing.spotOf(event);

  svg.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    const [start, node] = [spotOf(event), nodeOf(event)];
    svg.setPointerCapture(event.pointerId);
    if (!node) return void grips.set(event.pointerId, start);
    drags.set(event.pointerId, { node, start, drawn: drawing.placed[node].drawn, follow: follower(map, node) });
    map.grab(node);
    event.preventDefault();
  });
  svg.addEventListener("pointermove", (event) => {
    const drag = drags.get(event.pointerId);
    if (drag) {
      const step = add(spotOf(event), drag.start, -1);
      if (!map.pointed.has(drag.node) && Math.hypot(...step) < 0.5) return;
      map.pointed.set(drag.node, add(drag.drawn, step));
      map.move(drag.node, drag.follow(step));
    } else if (grips.has(event.pointerId)) {
      const [before, spot] = [bounds([...grips.values()]), spotOf(event)];
      // Until the user has chosen a view, one finger scrolls the page, and a click that slips is no pan.
      if (!view.chosen && grips.size < 2 && (event.pointerType === "touch" || distance(before.centre, spot) < 4)) return;
      const after = bounds([...grips.set(event.pointerId, spot).values()]);
      map.changeView(Math.hypot(...after.span) / Math.hypot(...before.span) || 1, before.centre, after.centre);
    }
  });
  svg.addEventListener("lostpointercapture", ({ target, pointerId }) => {
    if (target !== svg) return;
    const node = drags.get(pointerId)?.node;
    for (const pointers of [drags, grips]) pointers.delete(pointerId);
    if (node) map.release(node, map.pointed.has(node));
  });
  // Browsers ignore touch-action on SVG children. This keeps a drag, a pinch or a pan from scrolling the page.
  const keepTouch = (/** @type {Event} */ event) => {
    if (event.cancelable && (nodeOf(event) || grips.size > 1 || view.chosen)) event.preventDefault();
  };
  for (const type of ["touchstart", "touchmove"]) svg.addEventListener(type, keepTouch, { passive: false });

  // The wheel scrolls the page if it can. It zooms if the page cannot, with Ctrl, and on the way back from a zoom.
  let scrolledAt = -Infinity;
  const onWheel = (/** @type {WheelEvent} */ event) => {
    const { scrollTop, scrollHeight, clientHeight } = document.documentElement;
    const pageCanScroll = event.deltaY < 0 ? scrollTop > 0 : scrollTop + clientHeight < scrollHeight - 1;
    const goesBack = event.deltaY > 0 && view.scale > 1.001 * view.fittedScale;
    const forPage = event.timeStamp - scrolledAt < SCROLL_PAUSE_MS || (pageCanScroll && !goesBack);
    if (!event.deltaY || (forPage && !event.ctrlKey && !event.metaKey)) return void (scrolledAt = event.timeStamp);
    event.preventDefault();
    // A pinch on a trackpad comes as a wheel with Ctrl, in small steps.
    const amount = Math.min(Math.abs(event.deltaY) * (event.deltaMode ? 0.08 : event.ctrlKey ? 0.01 : 0.002), 0.3);
    map.changeView(Math.exp(-Math.sign(event.deltaY) * amount), spotOf(event));
  };
  svg.addEventListener("wheel", onWheel, { passive: false });
}

/** @param {NetworkMap} map */
export function enableKeys(map) {
  let keyed = "";
  const release = () => {
    if (keyed) map.release(keyed, true);
    keyed = "";
  };
  map.root.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [node, arrow, action, { view }] = [nodeOf(event), ARROWS.get(event.key), ACTIONS.get(event.key), map];
    const step = add([0, 0], arrow ?? [0, 0], event.shiftKey ? 4 * KEY_STEP : KEY_STEP);
    if (action) map.act(action);
    else if (node && arrow) {
      const spot = view.toScreen(map.places[node]);
      if (!keyed) map.grab((keyed = node));
      map.move(node, view.reach(spot) > 1 ? follower(map, node)(step) : add(spot, step));
    } else if (node && map.listener.select && ["Enter", " "].includes(event.key)) map.listener.select(node);
    else if (arrow && (view.chosen || event.shiftKey)) map.changeView(1, add(view.middle, arrow, PAN_STEP), view.middle);
    else return; // the key is the page's
    event.preventDefault();
  });
  map.root.addEventListener("keyup", (event) => ARROWS.has(event.key) && release());
  map.root.addEventListener("focusout", release);
}
