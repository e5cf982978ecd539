/** Undo and redo, over settled states. How the page is viewed is not part of it. */

import { actionButton, onAction } from "../dom.js";

const MOST_STEPS = 100;

/** @param {State} state */
function essence({ scenario, method, pinned, view }) {
  return { scenario, method, pinned, eve: { eve_sender: view.eve_sender, eve_angle: view.eve_angle } };
}

/** @param {import("./store.js").Store} store */
export function keepHistory(store) {
  let steps = [JSON.stringify(essence(store.state))];
  let position = 0;
  let unsettled = false; // a change that is not yet a step

  const showButtons = () => {
    actionButton("undo").disabled = position === 0 && !unsettled;
    actionButton("redo").disabled = position === steps.length - 1;
  };
  /** @param {number} direction */
  const go = (direction) => {
    const target = unsettled && direction < 0 ? position : position + direction;
    if (!steps[target]) return;
    [position, unsettled] = [target, false];
    const { eve, ...rest } = JSON.parse(steps[position]);
    store.change("state", { ...rest, view: { ...store.state.view, ...eve } });
    showButtons();
  };

  store.on("settle", ({ state }) => {
    const step = JSON.stringify(essence(state));
    if (step !== steps[position]) {
      steps = [...steps.slice(0, position + 1), step].slice(-MOST_STEPS);
      position = steps.length - 1;
    }
    unsettled = false;
    showButtons();
  });
  store.on("change", (name) => {
    if (unsettled || name === "state" || name.startsWith("view.")) return;
    unsettled = true;
    showButtons();
  });
  onAction("undo", () => go(-1));
  onAction("redo", () => go(1));
  document.addEventListener("keydown", (event) => {
    const typing = event.target instanceof HTMLInputElement && event.target.type === "text";
    const key = event.key.toLowerCase();
    if (typing || !(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
    event.preventDefault();
    go(key === "y" || event.shiftKey ? 1 : -1);
  });
  showButtons();
}
