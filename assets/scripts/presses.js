/** A press of a button or a link comes after all that the user did before it, and a double click is one press. */

import { finishInput, isSettled } from "./edits.js";

// Edits keep their own order. A file chooser opens only during a real click, and the theme needs no server.
const WAITS = "a[href], [data-action]:not([data-edit], [data-action=theme], [type=file] ~ *)";
const COUNTS_ONCE = `${WAITS}, [aria-pressed]`; // other buttons, such as Next, may be pressed in quick succession
const DOUBLE_CLICK_MS = 500;

/** @type {Map<Element, MouseEvent>} The clicks that wait for the state to settle. */
const waiting = new Map();
/** @type {{control: Element, click: MouseEvent} | null} */
let previous = null;

const controlOf = (/** @type {Event} */ { target }) => (target instanceof Element ? target.closest("a[href], button") : null);

/** Whether a click is the rest of a double click, whose first half may have put something else under the pointer. @param {MouseEvent} click */
function isEcho(click) {
  if (!previous || !click.detail || !click.isTrusted) return false;
  if (controlOf(click) === previous.control) return click.detail === 2 && previous.control.matches(COUNTS_ONCE);
  const moved = Math.hypot(click.x - previous.click.x, click.y - previous.click.y);
  const near = moved < (matchMedia("(pointer: coarse)").matches ? 20 : 3); // phones do not count taps in `detail`
  return click.detail > 1 || (near && click.timeStamp - previous.click.timeStamp < DOUBLE_CLICK_MS);
}

/** @param {boolean} refused A refused edit cancels the presses, so that its message is seen. */
export function pressWaiting(refused) {
  const clicks = refused ? [] : [...waiting];
  waiting.clear();
  for (const [control, click] of clicks) control.dispatchEvent(new MouseEvent("click", click));
}

export function listenToPresses() {
  // The reply to what was typed may move a button between its press and its release.
  addEventListener("pointerdown", (event) => document.querySelector("[data-typing]") && controlOf(event)?.setPointerCapture(event.pointerId));
  addEventListener("edits-failed", () => waiting.clear());
  addEventListener("click", (click) => {
    const control = controlOf(click);
    if (!isEcho(click)) {
      if (click.isTrusted) previous = control && { control, click };
      if (control) finishInput();
      if (!control?.matches(WAITS) || isSettled()) return;
      waiting.set(control, click);
    }
    click.preventDefault();
    click.stopImmediatePropagation();
  }, true);
}
