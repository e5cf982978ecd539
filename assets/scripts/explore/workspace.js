/** Wires the live view together: controls and the map write to the store, and its frames are drawn. */

import { Controls } from "../controls.js";
import { actionButton, find, findAll, onAction, setText } from "../dom.js";
import { dismiss, notify } from "../notices.js";
import { Details } from "./details.js";
import { enableDragging } from "./dragging.js";
import { Heat } from "./heat.js";
import { MapView } from "./map.js";
import { say, showCurve, showPicture } from "./readouts.js";
import { enableRelayTools } from "./relay-tools.js";
import { Store } from "./store.js";

/** Changes that bring a whole new scenario, after which the old framing means nothing. */
const FRESH_STARTS = new Set(["preset", "reset", "scenario_file", "gains"]);

export class Workspace {
  /** @type {Json} The allocation on show. */
  picture = null;
  #framing = "keep";

  /** @param {State} state */
  constructor(state) {
    this.store = new Store(state, (frame) => this.#draw(frame));
    this.map = new MapView(find("#map"));
    this.heat = new Heat(this.map);
    this.controls = new Controls(find(".workspace"), (name, value, held) => this.store.change(name, value, held));
    this.relayTools = enableRelayTools(this.store, this.map);
    this.heading = find(".panel-map h2");
    find('[name="preset"] [value=""]').toggleAttribute("disabled", true); // "Your own" is shown, never chosen
    enableDragging(this.map, this.store, this.relayTools.select);
    new Details(this.store, this.heat, (picture) => this.#show(picture, false));
    this.#listen();
  }

  #listen() {
    const { store } = this;
    const settings = /** @type {HTMLDialogElement} */ (find("#settings"));
    store.on("change", (name) => {
      dismiss("refusal");
      // A refused value gives way to the real one, as its reason may no longer hold.
      this.controls.clearErrors();
      // A node that was dragged stays under the pointer, so dragging never moves the frame.
      if (FRESH_STARTS.has(name)) this.#framing = "fit";
      else if (this.#framing !== "fit") this.#framing = this.map.held.size || name.startsWith("view.") ? "keep" : "check";
    });
    this.map.onFit = () => {
      this.heat.review(store.state);
      if (store.state.view.heat) store.change("view.heat", store.state.view.heat);
    };
    onAction("new-draw", () => store.change("new_draw", null));
    onAction("reset", () => store.change("reset", null));
    onAction("method", (button) => store.state.view.controls && store.change("method", button.value));
    onAction("drop-gains", () => store.change("gains", null));
    onAction("settings", () => {
      if (settings.open) return settings.close();
      settings.show();
      find(".panel-headline").scrollIntoView({ block: "nearest" }); // on a phone it has scrolled away by now
    });
    onAction("close", (button) => button.closest("dialog")?.close());
    document.addEventListener("keydown", ({ key }) => key === "Escape" && settings.close());
    settings.addEventListener("close", () => actionButton("settings").focus());
  }

  /**
   * @param {Json} picture
   * @param {boolean} quick
   */
  #show(picture, quick) {
    this.picture = picture;
    this.map.show(picture);
    return showPicture(picture, quick);
  }

  /** @param {Json} frame See dashboard/pages/explore/frames.py. */
  #showFields({ values, refusals }) {
    for (const { name, message } of refusals) {
      if (!this.controls.refuse(name, message) && !name.endsWith("_file")) notify("refusal", message);
    }
    this.controls.show(Object.fromEntries(Object.entries(values).filter(([name]) => !this.store.awaits(name))));
    for (const { name, field } of this.controls.fields) {
      const unused = !(name in values);
      if (field.classList.contains("unused") === unused) continue;
      field.classList.toggle("unused", unused);
      for (const input of findAll("input, select", field)) input.toggleAttribute("disabled", unused);
    }
  }

  /** @param {Json} frame */
  async #draw(frame) {
    const held = !frame.address;
    this.#showFields(frame);
    setText(this.heading, frame.state.scenario.title || (frame.picture.map.imported ? "Imported gains" : "Drag anyone"));
    if (frame.against_pinned || !frame.state.pinned) say("#against-pinned", frame.against_pinned);
    const drawing = Promise.all([this.#show(frame.picture, held), showCurve(frame.curve, held)]);
    this.relayTools.show();
    this.heat.review(frame.state);
    if (!held && this.store.idle) {
      const framing = this.#framing;
      this.#framing = "keep";
      if (framing === "fit") this.map.fit();
      if (framing === "check") this.map.fitIfLost();
    }
    await drawing;
  }
}
