/** The map's buttons: add, remove, fit, the heat map and automatic placement. */

import { follow, Refusal } from "../api.js";
import { actionButton, find, findAll, onAction, setText } from "../dom.js";
import { relayNumber } from "./map.js";
import { say } from "./readouts.js";

/** @typedef {import("./store.js").Store} Store */

/**
 * Search for better positions. A second click, or any change, cancels.
 * @param {Store} store
 */
function enablePlacement(store) {
  const caption = find("span", actionButton("place"));
  const idleText = caption.textContent ?? "";
  /** @type {AbortController | null} */
  let search = null;
  const stop = () => {
    search?.abort();
    search = null;
    setText(caption, idleText);
  };
  store.on("change", (name) => {
    if (name.startsWith("view.")) return;
    stop();
    say("#placement", "");
  });
  onAction("place", async () => {
    if (search) return stop();
    const { signal } = (search = new AbortController());
    const report = (/** @type {Json} */ { progress }) => setText(caption, `Cancel (${Math.round(100 * progress)} %)`);
    report({ progress: 0 });
    try {
      const { relays, sentence } = await follow("place", { state: store.state }, report, signal);
      if (relays) store.change("place", relays);
      say("#placement", sentence);
    } catch (error) {
      if (error instanceof Refusal) say("#placement", error.message);
      else if (!signal.aborted) throw error;
    }
    if (!signal.aborted) stop();
  });
}

/**
 * @param {Store} store
 * @param {import("./map.js").MapView} map
 * @returns {{select: (node: string) => void, show: () => void}}
 */
export function enableRelayTools(store, map) {
  let selected = store.state.view.heat || 1;
  const show = () => {
    const count = map.picture.relays.length;
    const imported = map.picture.map.imported;
    if (store.idle) selected = store.state.view.heat || selected;
    selected = Math.min(selected, count);
    for (const node of findAll("[data-node]")) {
      node.classList.toggle("selected", node.dataset.node === `relay-${selected}`);
    }
    for (const action of ["add-relay", "fit", "heat", "place", "new-draw"]) actionButton(action).disabled = imported;
    actionButton("remove-relay").disabled = imported || count === 1;
    actionButton("add-relay").ariaLabel = "Add a relay";
    setText(find("span", actionButton("remove-relay")), `Relay ${selected}`);
    actionButton("remove-relay").ariaLabel = `Remove relay ${selected}`;
    setText(find("span", actionButton("heat")), `Where should relay ${selected} go?`);
    actionButton("heat").ariaPressed = String(store.state.view.heat === selected);
  };
  const select = (/** @type {string} */ node) => {
    selected = relayNumber(node) || selected;
    if (store.state.view.heat && store.state.view.heat !== selected) store.change("view.heat", selected);
    show();
  };
  onAction("add-relay", () => store.change("add_relay", null));
  onAction("remove-relay", () => store.change("remove_relay", selected));
  onAction("fit", () => map.fit());
  onAction("heat", () => store.change("view.heat", store.state.view.heat === selected ? 0 : selected));
  enablePlacement(store);
  return { select, show };
}
