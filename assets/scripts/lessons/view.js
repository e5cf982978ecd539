/** Explore's live view, cut down to the panels and controls that a step is about. */

import { find, findAll, setText } from "../dom.js";
import { Workspace } from "../explore/workspace.js";

const AREAS = ["first", "second", "third"];

export class LessonView {
  /** @type {Json} */
  #step = null;
  #fresh = false;

  /** @param {State} state */
  constructor(state) {
    this.workspace = new Workspace(state);
    this.store = this.workspace.store;
    this.store.on("frame", ({ picture }) => setText(find("#lesson-rate"), `Secrecy rate now: ${picture.rate_text} b/s/Hz`));
    this.store.on("settle", (frame) => this.#settled(frame));
  }

  /** @param {Json} frame */
  #settled({ state, address }) {
    if (this.#fresh) this.workspace.map.fit();
    this.#fresh = false;
    const link = /** @type {HTMLAnchorElement} */ (find("#lesson-explore"));
    link.search = address.query;
    link.hidden = !address.shareable;
    for (const button of findAll('#part-explain [data-action="lesson-view"]')) {
      const { scenario, method } = this.#step[button.getAttribute("value") ?? ""];
      button.ariaPressed = String(JSON.stringify([scenario, method]) === JSON.stringify([state.scenario, state.method]));
    }
  }

  /** @param {string[]} shown */
  #arrange(shown) {
    const root = find(".workspace");
    const panels = shown.filter((name) => name !== "breakdown");
    root.dataset.panels = String(panels.length);
    root.classList.toggle("with-breakdown", shown.includes("breakdown"));
    for (const name of ["map", "rate", "power", "matching"]) {
      const panel = find(`.panel-${name}`, root);
      panel.hidden = !panels.includes(name);
      panel.style.setProperty("--area", AREAS[panels.indexOf(name)] ?? "");
    }
  }

  /**
   * The workspace's own fields move into the lesson's card, and stay wired to its store.
   * @param {string[]} names
   */
  #lendControls(names) {
    const holder = find("#lesson-controls");
    find("#settings").append(...findAll("[data-field]", holder));
    const { fields } = this.workspace.controls;
    holder.prepend(...names.flatMap((name) => fields.find((entry) => entry.name === name)?.field ?? []));
    find('[data-action="new-draw"]', holder).hidden = !names.includes("new_draw");
  }

  /** @param {Json} step See dashboard/pages/lessons/routes.py. */
  setUp(step) {
    this.#step = step;
    this.#fresh = true;
    this.#arrange(step.show);
    this.#lendControls(step.controls);
    this.go("before");
  }

  /** @param {string} name "before" or "after" the step's change. */
  go(name) {
    this.store.change("state", this.#step[name]);
  }
}
