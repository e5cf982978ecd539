/** Keeps the address bar, and the links to the other pages, in step with the state. */

import { post } from "./api.js";
import { findAll } from "./dom.js";
import { notify } from "./notices.js";

const KEPT = "secrelay-state";

/** @returns {Json} */
function keptState() {
  try {
    return JSON.parse(sessionStorage.getItem(KEPT) ?? "null");
  } catch {
    return null;
  }
}

/**
 * @param {State} state
 * @param {Address} address
 */
export function showAddress(state, address) {
  if (!address.shareable) {
    try {
      sessionStorage.setItem(KEPT, JSON.stringify(state));
    } catch {
      notify("storage", "This browser cannot keep the scenario between pages. Save the scenario file.");
    }
  }
  const search = `?${address.query}`;
  if (location.search !== search) history.replaceState(null, "", search + location.hash);
  for (const link of findAll("a[data-follows]")) /** @type {HTMLAnchorElement} */ (link).search = search;
}

/**
 * Read the address. Call `show` once the page is laid out.
 * @returns {Promise<{state: State, look: Json, show: () => void}>}
 */
export async function openSession() {
  const { state, address, notice, look } = await post("open", { query: location.search, kept: keptState() });
  const show = () => {
    showAddress(state, address);
    if (notice) notify("link", notice);
  };
  return { state, look, show };
}
