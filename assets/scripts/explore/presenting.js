/** Presenter mode, hidden controls and the pin. Styles do the work; this sets what they read. */

import { actionButton, find, findAll, onAction, setText } from "../dom.js";

/** @param {State} state */
function show({ view, pinned }) {
  const root = document.documentElement;
  root.classList.toggle("presenting", view.presenter);
  root.classList.toggle("no-controls", !view.controls);
  find(".workspace").dataset.graphs = String(view.graphs.length);
  for (const button of findAll('[data-action="show-graph"]')) {
    const name = button.getAttribute("value");
    button.ariaPressed = String(view.graphs.includes(name));
    find(`.panel-${name}`).classList.toggle("unchosen", !view.graphs.includes(name));
  }
  actionButton("pin").ariaPressed = String(Boolean(pinned));
  setText(find("span", actionButton("pin")), pinned ? "Unpin A" : "Pin as A");
}

/** @param {import("./store.js").Store} store */
export function enablePresenting(store) {
  const present = (/** @type {boolean} */ on) => store.change("view.presenter", on);
  let presenting = store.state.view.presenter;
  show(store.state);
  store.on("frame", ({ state }) => {
    show(state);
    if (state.view.presenter === presenting) return;
    presenting = state.view.presenter;
    // The button that was pressed has just been hidden, so its twin takes the focus.
    find(`${presenting ? "#presenter-tools" : ".top-bar"} [data-action="present"]`).focus();
  });
  onAction("pin", () => store.change("pin", !store.state.pinned));
  onAction("present", () => present(!presenting));
  onAction("show-graph", ({ value }) => {
    const graphs = new Set(store.state.view.graphs);
    if (!graphs.delete(value)) graphs.add(value);
    store.change("view.graphs", [...graphs]);
  });
  document.addEventListener("keydown", ({ key }) => key === "Escape" && presenting && present(false));
}
