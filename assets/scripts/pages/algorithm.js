/** The Algorithm page. The network, the procedure and the step go after the address's "#". */

import { Film } from "../algorithm/film.js";
import { Player } from "../algorithm/player.js";
import { Stage } from "../algorithm/stage.js";
import { post, Refusal } from "../api.js";
import { Controls } from "../controls.js";
import { find, onAction, setText } from "../dom.js";

const LOCKSTEP = "gale-shapley-lockstep";
const ADDRESS_DELAY_MS = 150; // browsers limit how often the address may change

/** @param {Refusal | null} refusal */
function showRefusal(refusal) {
  const message = refusal?.message ?? "";
  find("#too-large").hidden = !refusal;
  setText(find("#too-large p"), message);
  find('#too-large [value^="method"]').hidden = refusal?.field !== "method";
}

class Page {
  #controller = new AbortController();
  /** @type {Stage | null} */
  #stage = null;
  #addressTimer = 0;
  /** @type {Record<string, string>} */
  #choices = {};

  /** @param {State} state */
  constructor(state) {
    this.state = state;
    this.player = new Player(() => this.#showStep());
    this.controls = new Controls(find(".algorithm-page"), (name, value) => this.#choose(name, String(value)));
    onAction("choose", ({ value }) => this.#choose(value.split("=")[0], value.split("=")[1]));
    addEventListener("hashchange", () => this.openAddress());
  }

  openAddress() {
    const asked = new URLSearchParams(location.hash.slice(1));
    this.#choices = {
      network: asked.get("network") === "own" ? "own" : "example",
      method: (asked.get("method") ?? this.state.method) === LOCKSTEP ? LOCKSTEP : "gale-shapley",
    };
    return this.#load(Math.trunc(Number(asked.get("step"))) || 0);
  }

  /**
   * @param {string} name
   * @param {string} value
   */
  #choose(name, value) {
    if (name === "speed") this.player.speed = Number(value);
    else {
      this.#choices[name] = value;
      this.#load(0);
    }
  }

  /** @param {number} step */
  async #load(step) {
    this.#controller.abort();
    const { signal } = (this.#controller = new AbortController());
    const { network, method } = this.#choices;
    const subject = network === "own" ? { scenario: this.state.scenario, method } : { method };
    this.#stage = null;
    this.player.load([0], 0);
    this.controls.show({ ...this.#choices, speed: this.player.speed });
    find(".algorithm-page").ariaBusy = "true";
    await this.#reporting(signal, async () => {
      const film = new Film(subject, await post("trace", subject, signal), signal);
      await film.frame(Math.max(0, Math.min(step, film.last)));
      showRefusal(null);
      this.#stage = new Stage(film);
      this.player.load(film.stops, step);
    });
    if (!signal.aborted) find(".algorithm-page").ariaBusy = null;
  }

  /**
   * @param {AbortSignal} signal
   * @param {() => Promise<unknown>} work
   */
  async #reporting(signal, work) {
    try {
      await work();
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof Refusal)) throw error;
      showRefusal(error);
    }
  }

  #showStep() {
    const { index, playing, range } = this.player;
    const stage = this.#stage;
    clearTimeout(this.#addressTimer);
    const hash = `#${new URLSearchParams({ ...this.#choices, step: String(index) })}`;
    this.#addressTimer = setTimeout(() => history.replaceState(null, "", hash), ADDRESS_DELAY_MS);
    if (!stage) return;
    // A screen reader could not keep up with a run, so it hears the step where the run stops.
    find("#narration").ariaLive = playing ? "off" : "polite";
    setText(find("#position"), (range.ariaValueText = stage.film.position(index)));
    this.#reporting(stage.film.signal, () => stage.show(index));
  }
}

/** @param {State} state */
export function start(state) {
  return new Page(state).openAddress();
}
