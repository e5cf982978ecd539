/** The one owner of the state. Every change goes through its gate: one request in flight, latest wins. */

import { post, Refusal } from "../api.js";
import { notify } from "../notices.js";

/** Changes that add up, so that a later one must not replace an earlier one. */
const COUNTED = new Set(["add_relay", "remove_relay", "new_draw"]);
const MOST_CHANGES = 100;

/**
 * Fires `change` as soon as the user does anything, `frame` with each reply, and `settle` with the last
 * reply once nothing is held or waiting.
 */
export class Store extends EventTarget {
  /** @type {[string, Json][]} */
  #waiting = [];
  /** @type {[string, Json][]} */
  #sent = [];
  #running = false;
  #held = false;
  /** @type {Json} The pinned case's curve, sent along with each request. */
  ghost = null;

  /**
   * @param {State} state
   * @param {(frame: Json) => Promise<unknown>} draw
   */
  constructor(state, draw) {
    super();
    this.state = state;
    this.draw = draw;
  }

  /**
   * @param {string} name See dashboard/pages/explore/edits.py.
   * @param {Json} value
   * @param {boolean} [held] Whether the pointer or key is still down.
   */
  change(name, value, held = false) {
    if (this.#waiting.at(-1)?.[0] === name && !COUNTED.has(name)) this.#waiting.pop();
    this.#waiting.push([name, value]);
    this.#held = held;
    this.dispatchEvent(new CustomEvent("change", { detail: name }));
    this.refresh();
  }

  /** Whether the server has answered every change. */
  get idle() {
    return !this.#sent.length && !this.#waiting.length;
  }

  /**
   * Whether the server has yet to answer a change, so that its older value must not be shown.
   * @param {string} name
   */
  awaits(name) {
    return [...this.#sent, ...this.#waiting].some(([changed]) => changed === name);
  }

  /**
   * @param {"change" | "frame" | "settle"} type
   * @param {(detail: Json) => unknown} listener
   */
  on(type, listener) {
    this.addEventListener(type, (event) => listener(/** @type {CustomEvent} */ (event).detail));
  }

  /** @returns {Promise<Json>} */
  async #send() {
    this.#sent = this.#waiting.splice(0, MOST_CHANGES);
    const body = { state: this.state, changes: this.#sent, held: this.#held, ghost: this.ghost };
    try {
      return await post("frame", body);
    } catch (refusal) {
      if (!(refusal instanceof Refusal)) throw refusal;
      notify("refusal", refusal.sentence);
      // The changes are dropped, and the last good state is drawn again.
      return this.#sent.length ? this.#send() : null;
    }
  }

  /** Send whatever is waiting, and draw the replies, until nothing is left. */
  async refresh() {
    if (this.#running) return;
    this.#running = true;
    let frame;
    try {
      while ((frame = await this.#send())) {
        this.state = frame.state;
        this.#sent = [];
        this.dispatchEvent(new CustomEvent("frame", { detail: frame }));
        // Drawing ends before the browser paints, so the server works on the next frame during the paint.
        await this.draw(frame);
        if (!this.#waiting.length) break;
      }
    } finally {
      this.#running = false;
    }
    if (frame?.address) this.dispatchEvent(new CustomEvent("settle", { detail: frame }));
  }
}
