/** Turns what the user does into numbered edits, for the callback in dashboard/pages/settling.py. */

import { propsOf, update } from "./dash.js";
import { setAttributes } from "./dom.js";
import { sendHeld } from "./held.js";
import { setChanging } from "./requests.js";

const AT_ONCE = 100;

/** @type {[number, string, Json][]} Those that the server has not confirmed. */
let pending = [];
let count = 0;
/** @type {Set<string>} */
const held = new Set();
/** @type {PointerEvent | null} The start of the latest drag. */
let captured = null;

export const isSettled = () => !pending.length && !held.size;

function showChanging() {
  setChanging(!isSettled());
  document.querySelector("main")?.toggleAttribute("data-waiting", pending.length > 0);
}

/**
 * @param {string} name
 * @param {Json} value
 */
export function edit(name, value) {
  held.delete(name);
  pending.push([(count += 1), name, value]);
  showChanging();
  update("edits", { data: pending.slice(0, AT_ONCE) });
}

/**
 * Show what an edit would do, while the pointer or key is still down. `edit` must follow.
 * @param {string} name
 * @param {Json} value
 */
export function hold(name, value) {
  held.add(name);
  showChanging();
  sendHeld(() => {
    const [state, memo, look] = ["state", "memo", "look"].map((id) => propsOf(id)?.data);
    return { state, memo, look, edits: pending.slice(0, AT_ONCE), edit: [name, value] };
  });
}

/**
 * @param {number} seen The number of the last edit that the state has.
 * @returns {boolean} Whether the state has settled: nothing is held or waiting.
 */
export function confirmEdits(seen) {
  pending = pending.filter(([number]) => number > seen);
  if (pending.length && propsOf("edits").data.at(-1)?.[0] <= seen) update("edits", { data: pending.slice(0, AT_ONCE) });
  showChanging();
  return isSettled();
}

/** The edits after the one numbered `seen`, and last what is still being typed. @param {number} seen */
export function unconfirmedEdits(seen) {
  const box = /** @type {HTMLInputElement | null} */ (document.querySelector("[data-field] [data-typing]"));
  return [...pending.filter(([number]) => number > seen).map(([, ...rest]) => rest), ...(box ? [[box.name, box.value]] : [])];
}

/** Turn what is being typed or held into its edit, as if the user had let go. */
export function finishInput() {
  const focused = document.activeElement;
  if (held.size) captured?.target?.dispatchEvent(new PointerEvent("lostpointercapture", captured));
  if (!(focused instanceof HTMLElement || focused instanceof SVGElement) || !(held.size || "typing" in focused.dataset)) return;
  focused.blur();
  if (focused.matches("[type=range]")) for (const off of [true, false]) focused.toggleAttribute("disabled", off); // which ends its drag
}

/** Forget what is waiting. Gives the number of edits so far. */
export function dropEdits() {
  pending = [];
  held.clear();
  return count;
}

/**
 * Tell a screen reader what the components of dashboard/components/fields.py cannot.
 * @param {EventTarget | null} input
 */
export function describe(input) {
  const field = input instanceof Element && input.matches("input, select") && input.closest("[data-field]");
  if (!field) return;
  const notes = [...field.querySelectorAll("small")].map((note) => note.id).join(" ");
  setAttributes(input, { "aria-describedby": notes, "aria-invalid": String(input.matches(".is-invalid")) });
  const box = /** @type {HTMLInputElement} */ (field.querySelector("[name]"));
  if (input.matches("[type=range]")) input.setAttribute("aria-valuetext", box.value.replace("∞", "infinite"));
}

function listenToSliders() {
  let pressed = false;
  /** @type {[string, string] | null} */
  let moved = null;
  const release = () => {
    if (moved) edit(...moved);
    [pressed, moved] = [false, null];
  };
  for (const type of ["pointerdown", "keydown"]) addEventListener(type, () => (pressed = true), true);
  for (const type of ["pointerup", "touchend", "touchcancel", "keyup"]) addEventListener(type, release, true);
  addEventListener("focusout", () => moved && release());
  addEventListener("input", ({ target }) => {
    if (!(target instanceof HTMLInputElement)) return;
    if (target.type === "text") target.dataset.typing = "";
    const field = /** @type {HTMLElement | null} */ (target.type === "range" ? target.closest("[data-stops]") : null);
    if (!field) return;
    const box = /** @type {HTMLInputElement} */ (field.querySelector("[name]"));
    box.value = JSON.parse(field.dataset.stops ?? "")[target.valueAsNumber];
    describe(target);
    moved = [box.name, box.value];
    if (pressed) hold(...moved);
    else release();
  }, true); // before React, which may put back a value that it was still about to show
}

export function listenToControls() {
  listenToSliders();
  addEventListener("gotpointercapture", (event) => (captured = event));
  addEventListener("focusin", ({ target }) => describe(target));
  addEventListener("focusout", ({ target }) => target instanceof HTMLElement && delete target.dataset.typing);
  addEventListener("change", (event) => {
    const input = /** @type {HTMLInputElement} */ (event.target);
    if (!input.name || !input.closest("[data-field]")) return;
    delete input.dataset.typing;
    edit(input.name, input.type === "checkbox" ? input.checked : input.value);
  }, true);
  addEventListener("click", ({ target }) => {
    const button = target instanceof Element && target.closest("[data-edit]");
    if (button instanceof HTMLButtonElement) edit(button.dataset.edit ?? "", button.value || null);
  });
  addEventListener("edits-failed", () => {
    const lost = pending.length;
    dropEdits();
    showChanging();
    if (lost) update("edits", { data: [] }); // which shows the last good state again
  });
}
