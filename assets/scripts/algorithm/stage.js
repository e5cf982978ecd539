/** Draws one trace: the frame that is asked for and, beside the last one, the optimum. */

import { element, find, setText } from "../dom.js";
import { Board } from "./board.js";

const MOST_SIDE_BY_SIDE = 8; // channels; wider phases go one above the other

export class Stage {
  #wanted = 0;
  #drawing = false;
  /** @type {Board | undefined} */
  #best;

  /** @param {import("./film.js").Film} film */
  constructor(film) {
    const { channels, relays } = film.outline;
    this.film = film;
    this.root = find("#stage");
    this.root.classList.toggle("wide", channels > MOST_SIDE_BY_SIDE);
    this.root.classList.toggle("tall", relays.length > 5);
    this.board = new Board(find("#market .boards"), film.outline);
    find("#optimum .boards").replaceChildren();
  }

  /** @param {number} index One window is fetched at a time, and the latest index wins. */
  async show(index) {
    this.#wanted = index;
    if (this.#drawing) return;
    this.#drawing = true;
    try {
      let drawn;
      while (drawn !== this.#wanted) {
        drawn = this.#wanted;
        this.#draw(await this.film.frame(drawn), drawn);
      }
    } finally {
      this.#drawing = false;
    }
    if (this.#wanted === this.film.last) await this.#compare();
  }

  /**
   * @param {Json} frame
   * @param {number} index
   */
  #draw(frame, index) {
    Object.assign(this.root.dataset, { kind: frame.kind, step: index, rate: frame.rate ?? "" });
    setText(find("#step-title"), frame.title);
    setText(find("#step-why"), frame.why);
    if (frame.kind === "result" && !this.#best) {
      setText(find("#market-heading"), `${this.film.outline.label}: ${frame.rate_text} b/s/Hz`);
      setText(find("#optimum-heading"), "Proving the optimum…");
    }
    this.board.show(frame);
  }

  async #compare() {
    const optimum = await this.film.optimum();
    if (this.#best) return;
    this.#best = new Board(find("#optimum .boards"), this.film.outline);
    this.#best.show(optimum);
    setText(find("#optimum-heading"), optimum.heading);
    find("#market-heading").append(" ", element("span", { id: "shortfall" }, optimum.gap));
  }
}
