/** Keys press the buttons that name them in `data-keys`. A swipe inside `data-swipe` is an arrow key. */

const SWIPE_PX = 60;

/** @param {string} name */
function press(name) {
  const named = /** @type {HTMLElement[]} */ ([...document.querySelectorAll(`[data-keys~="${CSS.escape(name)}"]`)]);
  const button = named.find((each) => each.getClientRects().length);
  button?.click();
  return Boolean(button);
}

/** @param {KeyboardEvent} event Whether the element with the focus has its own use for the key. */
function taken({ target, key, ctrlKey, metaKey, defaultPrevented }) {
  if (defaultPrevented || !(target instanceof Element) || target.closest("[role=dialog]") && key === "Escape") return true;
  if (target.matches("input[type=text], textarea")) return key !== "Escape" && !(key.startsWith("Page") && target.matches("input"));
  if (ctrlKey || metaKey || key === "Escape" || key.startsWith("Page")) return false;
  // Space presses a button that was reached by keyboard, but not one that was last clicked.
  if (target.matches("button, summary")) return key === "Enter" || (key === " " && !target.hasAttribute("data-clicked"));
  // A menu that was chosen by pointer has no more use for keys. By keyboard, ↑ and ↓ are enough.
  if (target.matches("select")) return !target.hasAttribute("data-clicked") && key !== "ArrowLeft" && key !== "ArrowRight";
  if (target.matches("[data-scrolls]")) return key.startsWith("Arrow") && target.scrollWidth > target.clientWidth;
  return target.matches(key === " " ? "input:not([type=range])" : "input");
}

export function listenToKeys() {
  addEventListener("pointerdown", ({ target }) => {
    const button = target instanceof Element ? target.closest("button, select") : null;
    button?.toggleAttribute("data-clicked", true);
    button?.addEventListener("blur", () => button.removeAttribute("data-clicked"), { once: true });
  });
  // Where the arrows turn pages, a node or a slider that was moved by hand gives them back.
  addEventListener("pointerup", () => /** @type {HTMLElement | null} */ (document.querySelector("[data-swipe] :is(.map *, [type=range]):focus"))?.blur());
  // Escape closes a word's definition, and does no more.
  addEventListener("keydown", (event) => event.key === "Escape" && document.querySelector(".tooltip:not([hidden])")?.toggleAttribute("hidden") && event.preventDefault(), true);
  addEventListener("keydown", (event) => {
    if (!event.key || event.altKey || taken(event)) return;
    const key = event.key === " " ? "Space" : event.key.length === 1 ? event.key.toLowerCase() : event.key;
    if (press(`${event.ctrlKey || event.metaKey ? "Control+" : ""}${event.shiftKey ? "Shift+" : ""}${key}`)) event.preventDefault();
  });
  /** @type {Touch | null} */
  let start = null;
  addEventListener("touchstart", ({ target, touches, defaultPrevented }) => {
    const free = target instanceof Element && target.closest("[data-swipe]") && !target.closest("[data-node], input");
    start = free && !defaultPrevented && touches.length === 1 ? touches[0] : null;
  }, { passive: true });
  addEventListener("touchend", ({ changedTouches: [end] }) => {
    const [right, down] = start ? [end.clientX - start.clientX, end.clientY - start.clientY] : [0, 0];
    if (Math.abs(right) > Math.max(SWIPE_PX, 2 * Math.abs(down))) press(right < 0 ? "ArrowRight" : "ArrowLeft");
  });
}
