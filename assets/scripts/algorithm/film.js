/** The frames of one trace, fetched a window at a time. Only a few windows are kept. */

import { post } from "../api.js";

const MOST_WINDOWS = 12;

/**
 * @typedef {object} Row See dashboard/pages/algorithm/frames.py.
 * @property {number} phase
 * @property {number} relay
 * @property {(number | null)[]} offers Null where the relay is not a candidate.
 * @property {string} total
 * @property {boolean} weaker
 * @property {string} [power]
 */

/**
 * Give each frame the rows that it did not change, as the very objects of the frame before.
 * @param {Json[]} frames
 */
function madeWhole(frames) {
  /** @type {Map<string, Row>} */
  const rows = new Map();
  return frames.map((frame) => {
    for (const row of frame.rows) rows.set(`${row.phase} ${row.relay}`, row);
    return { ...frame, rows: [...rows.values()] };
  });
}

export class Film {
  /** @type {Map<number, Promise<Json[]>>} */
  #windows = new Map();
  /** @type {Promise<Json> | undefined} */
  #optimum;

  /**
   * @param {Json} subject The scenario and the method.
   * @param {Json} outline See dashboard/pages/algorithm/routes.py.
   * @param {AbortSignal} signal Aborted when another trace is chosen.
   */
  constructor(subject, outline, signal) {
    this.subject = subject;
    this.outline = outline;
    this.signal = signal;
    this.last = outline.frames - 1;
  }

  /** @param {number} start */
  #window(start) {
    const fetched = () => post("trace-window", { ...this.subject, start }, this.signal);
    const frames = this.#windows.get(start) ?? fetched().then((reply) => madeWhole(reply.frames));
    this.#windows.delete(start);
    this.#windows.set(start, frames);
    if (this.#windows.size > MOST_WINDOWS) this.#windows.delete([...this.#windows.keys()][0]);
    return frames;
  }

  /** @param {number} index */
  async frame(index) {
    const offset = index % this.outline.window;
    return (await this.#window(index - offset))[offset];
  }

  optimum() {
    return (this.#optimum ??= post("trace-optimum", this.subject, this.signal));
  }

  /** The frames that "next round" stops at: the opening, each round's first, and the last two. */
  get stops() {
    return [0, ...this.outline.rounds, this.last - 1, this.last];
  }

  /** @param {number} index */
  position(index) {
    const { rounds } = this.outline;
    const round = rounds.findLastIndex((/** @type {number} */ start) => start <= index) + 1;
    const outOf = (/** @type {number[]} */ ...pair) => pair.map((count) => count.toLocaleString("en")).join(" of ");
    const step = `Step ${outOf(index, this.last)}`;
    return round && index < this.last - 1 ? `${step} · round ${outOf(round, rounds.length)}` : step;
  }
}
