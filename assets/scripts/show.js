/** Shows a settled state: the properties, the map and the address that dashboard/pages/settling.py gives. */

import { propsOf, update } from "./dash.js";
import { confirmEdits, describe, dropEdits, edit, hold } from "./edits.js";
import { endHeld } from "./held.js";
import { currentLook, updateLook } from "./look.js";
import { createMap } from "./map/index.js";
import { leave, recall, showAddress } from "./memory.js";
import { findPlan, keepPlan } from "./plans.js";
import { pressWaiting } from "./presses.js";
import { abandonAll } from "./requests.js";
import { drawGraphs } from "./sketch.js";

/** @type {ReturnType<typeof createMap> | null} */
export let map = null;
/** @type {HTMLElement | null} */
let holder = null;
/** @type {Json} */
let last = null;
/** @type {[string, Json][]} Those that the server had not confirmed when this page was left. */
let leftEdits = [];

/** What dashboard/pages/opening.py needs to know. */
export function opening() {
  const [{ origin, pathname: path, hash: fragment }, { edits, ...recalled }] = [location, recall()];
  leftEdits = edits;
  return { path, fragment, base: origin + path, look: currentLook(), seen: dropEdits(), ...recalled };
}

/** @param {Props} all */
function showProps(all) {
  for (const [id, { ...props }] of Object.entries(all)) {
    const input = "value" in props ? document.getElementById(id) : null;
    if (input?.dataset.typing !== undefined) delete props.value;
    update(id, props);
    // Dash does not hear of a box or a slider that has moved and still has the focus.
    if (input instanceof HTMLInputElement && input.type !== "checkbox" && "value" in props) {
      if ("max" in props) input.max = props.max;
      input.value = props.value;
    }
  }
}

/** @param {Json} shown */
function showMap({ map: picture, selected, subject, opening }) {
  const found = document.getElementById("map");
  if (found !== holder) {
    holder = found;
    const select = (/** @type {string} */ node) => /^(relay|jammer)/.test(node) && node !== last.selected && last.selected && edit("select", node);
    map = holder && createMap(holder, { hold, commit: edit, select, framed: (data) => update("map-frame", { data }) });
  }
  if (map) map.floorPlan = propsOf("floor-plan").data;
  if (picture) map?.show(picture, { settled: true, fit: opening || subject !== last?.subject });
  map?.select(selected);
}

/** @param {Json} shown */
export async function show(shown) {
  if (shown.opening) await new Promise((resolve) => setTimeout(resolve)); // until React has laid the page out
  if (!confirmEdits(shown.seen)) return;
  drawGraphs(shown); // first, as it measures the page
  endHeld();
  document.documentElement.className = shown.classes;
  document.title = shown.title;
  showProps(shown.props);
  showMap(shown);
  if (shown.plan) findPlan(shown.plan);
  showAddress(shown);
  updateLook();
  if (last && shown.opening) scrollTo(0, 0);
  const focus = last && (shown.opening || shown.focus !== last.focus) && shown.focus;
  last = shown;
  requestAnimationFrame(() => {
    const target = focus ? document.querySelector(focus) : null;
    target?.focus({ preventScroll: true });
    if (!shown.opening) target?.scrollIntoView({ block: "nearest" });
    describe(document.activeElement);
    pressWaiting(shown.refused);
  });
  document.querySelector("main")?.setAttribute("data-started", "true");
  for (const each of leftEdits.splice(0)) edit(...each);
}

/** @param {Json} layer */
export function shade(layer) {
  map?.shade(layer ?? null);
}

/** @param {Json} plan The data of the `floor-plan` store. */
export function showPlan(plan) {
  if (plan?.data) keepPlan(plan);
  if (map) Object.assign(map, { floorPlan: plan }).redraw();
}

export function listenToAddress() {
  addEventListener("held-map", (event) => map?.show(/** @type {CustomEvent} */ (event).detail));
  addEventListener("pagehide", leave);
  addEventListener("visibilitychange", () => document.hidden && leave()); // a phone may close a hidden tab unannounced
  addEventListener("pageshow", ({ persisted }) => persisted && last && showAddress(last));
  addEventListener("hashchange", () => {
    if (!propsOf("opening")) return;
    leave();
    abandonAll();
    dash_clientside.set_props("opening", { data: opening() });
  });
}
