/** Messages that float over the page. */

import { element } from "./dom.js";

/**
 * Show a message, in place of any other on the same topic.
 * @param {string} topic
 * @param {string} text
 * @param {{brief?: boolean, action?: HTMLElement}} [options] A brief notice confirms something, and goes by itself.
 */
export function notify(topic, text, { brief = false, action } = {}) {
  dismiss(topic);
  const close = element("button", { type: "button", class: "btn-close", "aria-label": "Dismiss" });
  const kind = brief ? "notice" : "notice notice-warning";
  const notice = element("div", { class: kind, "data-topic": topic }, element("span", {}, text), action ?? "", close);
  close.addEventListener("click", () => notice.remove());
  document.getElementById("notices")?.append(notice);
  if (brief) setTimeout(() => notice.remove(), 4000);
}

/** @param {string} topic */
export function dismiss(topic) {
  document.querySelector(`.notice[data-topic="${topic}"]`)?.remove();
}
