/** What is worked out once the state settles. Any change abandons it, and the server stops too. */

import { follow, post, Refusal } from "../api.js";
import { find } from "../dom.js";
import { say, showCurve, showExplanation, showMethods } from "./readouts.js";

const ignore = () => {};

export class Details {
  #controller = new AbortController();
  #proof = { scenario: "", known: null };
  #ghostOf = "";

  /**
   * @param {import("./store.js").Store} store
   * @param {import("./heat.js").Heat} heat
   * @param {(picture: Json) => Promise<unknown>} showProved
   */
  constructor(store, heat, showProved) {
    this.store = store;
    this.heat = heat;
    this.showProved = showProved;
    this.workspace = find(".workspace");
    store.on("change", () => this.#enter("changing"));
    store.on("frame", ({ state }) => {
      if (this.#pinnedSubject(state) !== this.#ghostOf) store.ghost = null;
    });
    store.on("settle", ({ state, picture, curve }) => this.#run(state, picture, Boolean(curve)));
  }

  /**
   * Abandon earlier work. Styles and tests read the stage: changing, comparing, refining or done.
   * @param {string} stage
   */
  #enter(stage) {
    this.#controller.abort();
    this.#controller = new AbortController();
    this.workspace.dataset.stage = stage;
    return this.#controller.signal;
  }

  /** @param {State} state */
  #pinnedSubject({ pinned, view, scenario }) {
    return pinned ? JSON.stringify([pinned, view.axis, Boolean(scenario.gains?.alice_eve)]) : "";
  }

  /**
   * @param {State} state
   * @param {Json} picture
   * @param {boolean} previewed Whether the frame came with a curve.
   */
  async #run(state, picture, previewed) {
    const signal = this.#enter("comparing");
    try {
      let comparison = await this.#compare(state, picture, signal);
      this.workspace.dataset.stage = "refining";
      const heating = this.heat.fill(state, signal);
      heating.catch(ignore); // reported when it is awaited
      if (state.method === "optimal") {
        if (!previewed) await this.#previewCurve(state, picture, signal);
        picture = (await this.#prove(state, picture, comparison, signal)).picture;
        await this.showProved(picture);
        comparison = await this.#compare(state, picture, signal);
        await this.#prove(state, picture, comparison, signal);
      }
      await this.#curve(state, picture, signal);
      await heating;
      if (comparison.provable && state.method !== "optimal") await this.#prove(state, picture, comparison, signal);
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof Refusal)) throw error;
      say("#curve-note", error.sentence);
    }
    if (!signal.aborted) this.workspace.dataset.stage = "done";
  }

  /**
   * @param {State} state
   * @param {Json} picture
   * @param {AbortSignal} signal
   */
  async #compare(state, { allocation }, signal) {
    const comparison = await follow("compare", { state, allocation }, ignore, signal);
    showExplanation(comparison);
    showMethods(comparison.methods, state.method);
    say("#gap", comparison.gap);
    return comparison;
  }

  /**
   * @param {State} state
   * @param {Json} picture
   * @param {Json} comparison
   * @param {AbortSignal} signal
   */
  async #prove(state, { rate }, { methods }, signal) {
    const scenario = JSON.stringify(state.scenario);
    const proof = scenario === this.#proof.scenario ? this.#proof.known : null;
    const reply = await post("prove", { state, rate, proof }, signal);
    this.#proof = { scenario, known: reply.proof };
    const rows = methods.map((/** @type {Json} */ row) => (row.name === reply.row.name ? reply.row : row));
    showMethods(rows, state.method);
    say("#gap", reply.gap);
    return reply;
  }

  /**
   * A curve to look at while its points are proved, which takes a large network many seconds.
   * @param {State} state
   * @param {Json} picture
   * @param {AbortSignal} signal
   */
  async #previewCurve(state, { rate }, signal) {
    const body = { state: { ...state, method: "local-search" }, rate, ghost: this.store.ghost };
    const { curve } = await follow("curve", body, ignore, signal);
    await showCurve({ ...curve, note: `${curve.note} Quick preview.` }, false);
  }

  /**
   * @param {State} state
   * @param {Json} picture
   * @param {AbortSignal} signal
   */
  async #curve(state, { rate }, signal) {
    if (state.pinned && !this.store.ghost) {
      this.store.ghost = (await follow("ghost", { state }, ignore, signal)).ghost;
      this.#ghostOf = this.#pinnedSubject(state);
    }
    const reply = await follow("curve", { state, rate, ghost: this.store.ghost }, ignore, signal);
    say("#against-pinned", reply.against_pinned);
    await showCurve(reply.curve, false);
  }
}
