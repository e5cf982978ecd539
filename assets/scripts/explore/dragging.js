/** Moves nodes by mouse, touch and arrow keys. A node follows at once; the numbers follow the server. */

/** @type {Record<string, Point>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const KEY_STEP = 6;

/** @param {Event} event */
function nodeOf({ target }) {
  return (target instanceof Element && target.closest("[data-node]")?.getAttribute("data-node")) || "";
}

/**
 * @param {import("./map.js").MapView} map
 * @param {import("./store.js").Store} store
 * @param {(node: string) => void} onSelect
 */
export function enableDragging(map, store, onSelect) {
  const { svg } = map;
  /** @type {Map<number, {node: string, grip: Point, moved: boolean}>} By pointer, so two fingers move two nodes. */
  const drags = new Map();
  let keyed = "";

  /**
   * @param {string} node
   * @param {Point} point On screen.
   */
  const move = (node, point) => {
    map.held.set(node, map.projection.toMap(point));
    map.renderSoon();
    store.change(`node.${node}`, map.held.get(node), true);
  };
  /** @param {string} node */
  const release = (node) => store.change(`node.${node}`, map.held.get(node) ?? map.places[node], drags.size > 0);
  /** @param {PointerEvent} event */
  const pointer = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM()?.inverse());

  svg.addEventListener("pointerdown", (event) => {
    const touched = nodeOf(event);
    if (!touched || event.button !== 0) return;
    // Where nodes overlap, the one whose centre is nearest is meant, not the one drawn on top.
    const { x, y } = pointer(event);
    const gap = (/** @type {string} */ node) => Math.hypot(map.screenPlace(node)[0] - x, map.screenPlace(node)[1] - y);
    const node = Object.keys(map.places).reduce((best, other) => (gap(other) < gap(best) ? other : best), touched);
    const [nodeX, nodeY] = map.screenPlace(node);
    drags.set(event.pointerId, { node, grip: [nodeX - x, nodeY - y], moved: false });
    svg.setPointerCapture(event.pointerId);
    onSelect(node);
    event.preventDefault();
    /** @type {SVGElement | null} */ (svg.querySelector(`[data-node="${node}"]`))?.focus({ preventScroll: true });
  });
  svg.addEventListener("pointermove", (event) => {
    const drag = drags.get(event.pointerId);
    if (!drag) return;
    const { x, y } = pointer(event);
    drag.moved = true;
    move(drag.node, [x + drag.grip[0], y + drag.grip[1]]);
  });
  svg.addEventListener("lostpointercapture", (event) => {
    const drag = event.target === svg && drags.get(event.pointerId);
    if (!drag) return;
    drags.delete(event.pointerId);
    if (drag.moved) release(drag.node);
  });
  // Browsers ignore touch-action on SVG children. This keeps a node from scrolling the page, and lets the rest.
  svg.addEventListener("touchstart", (event) => nodeOf(event) && event.preventDefault(), { passive: false });

  // Focus alone selects nothing, or tabbing on to the map's buttons would always select the last relay passed.
  svg.addEventListener("keydown", (event) => {
    const [node, arrow] = [nodeOf(event), ARROWS[event.key]];
    if (!node || !(arrow || event.key === "Enter" || event.key === " ")) return;
    event.preventDefault();
    onSelect(node);
    if (!arrow) return;
    const [x, y] = map.screenPlace(node);
    const step = event.shiftKey ? 4 * KEY_STEP : KEY_STEP;
    keyed = node;
    move(node, [x + step * arrow[0], y + step * arrow[1]]);
  });
  for (const type of ["keyup", "focusout"]) {
    svg.addEventListener(type, () => {
      if (keyed) release(keyed);
      keyed = "";
    });
  }

  store.on("frame", () => {
    const inHand = new Set([keyed, ...[...drags.values()].map(({ node }) => node)]);
    for (const node of map.held.keys()) if (!inHand.has(node) && !store.awaits(`node.${node}`)) map.held.delete(node);
  });
}
