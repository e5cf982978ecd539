/** The position in a trace, and everything that moves it: buttons, the scrubber, keys and the clock. */

import { actionButton, element, find, findAll, onAction, setText } from "../dom.js";

/** @type {Record<string, string>} */
const KEYS = { ArrowLeft: "back", ArrowRight: "forward", Home: "first", End: "last", PageUp: "back", PageDown: "forward" };
const SHORTEST_TICK_MS = 50;
const CALM_TICK_MS = 500; // with reduced motion, a fast run skips steps and does not flicker

export class Player {
  index = 0;
  /** Steps a second. */
  speed = 0.5;
  /** @type {number[]} Where rounds start. The last is the last frame. */
  #stops = [0];
  #timer = 0;

  /** @param {() => void} onChange Called when the position changes, and when playing starts or stops. */
  constructor(onChange) {
    this.onChange = onChange;
    this.range = element("input", { type: "range", class: "form-range", min: 0, max: 0, "aria-label": "Step" });
    find("#scrubber").append(this.range);
    this.range.addEventListener("input", () => this.go(this.range.valueAsNumber));
    onAction("move", (button) => {
      this.#move(button.value);
      // After a click, Space should play, and not press the same button again.
      if (!button.matches(":focus-visible")) button.blur();
    });
    onAction("play", () => this.#toggle());
    document.addEventListener("keydown", (event) => this.#onKey(event));
  }

  get playing() {
    return this.#timer !== 0;
  }

  get #last() {
    return this.#stops[this.#stops.length - 1];
  }

  /**
   * @param {number[]} stops
   * @param {number} index
   */
  load(stops, index) {
    this.#stops = stops;
    this.range.max = String(this.#last);
    this.go(index);
  }

  /** @param {number} index Pause there. */
  go(index) {
    clearTimeout(this.#timer);
    this.#timer = 0;
    this.#show(index);
  }

  /** @param {number} index */
  #show(index) {
    this.range.valueAsNumber = this.index = Math.max(0, Math.min(index, this.#last));
    const play = actionButton("play");
    setText(find("span", play), this.playing ? "Pause" : this.index === this.#last ? "Replay" : "Play");
    find("i", play).className = `bi bi-${this.playing ? "pause" : "play"}-fill`;
    for (const button of findAll('[data-action="move"]')) {
      button.ariaDisabled = String(this.#target(button.getAttribute("value") ?? "") === this.index);
    }
    this.onChange();
  }

  /** @param {string} move */
  #target(move) {
    const { index } = this;
    const targets = new Map([
      ["first", 0],
      ["round-back", this.#stops.findLast((stop) => stop < index)],
      ["back", Math.max(index - 1, 0)],
      ["forward", Math.min(index + 1, this.#last)],
      ["round-forward", this.#stops.find((stop) => stop > index)],
      ["last", this.#last],
    ]);
    return targets.get(move) ?? index;
  }

  /** @param {string} move */
  #move(move) {
    this.go(this.#target(move));
  }

  #tick() {
    const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const stride = Math.ceil((this.speed * (calm ? CALM_TICK_MS : SHORTEST_TICK_MS)) / 1000);
    if (this.index + stride >= this.#last) return this.go(this.#last);
    this.#timer = setTimeout(() => this.#tick(), (1000 * stride) / this.speed);
    this.#show(this.index + stride);
  }

  #toggle() {
    if (this.playing) return this.go(this.index);
    if (this.index === this.#last) this.index = -1;
    this.#tick();
  }

  /**
   * Menus, buttons and a table that scrolls keep their own keys. Page Up and Down are a presenter's clicker.
   * @param {KeyboardEvent} event
   */
  #onKey(event) {
    const { key, target } = event;
    if (event.altKey || event.ctrlKey || event.metaKey || !(target instanceof Element)) return;
    if (target.matches("select") || !this.range.offsetParent) return;
    if (key === " " && !target.matches("button")) this.#toggle();
    else if (key in KEYS && !(target.matches(".board-scroller") && target.scrollWidth > target.clientWidth)) {
      this.#move(event.shiftKey && key.startsWith("Arrow") ? `round-${KEYS[key]}` : KEYS[key]);
    } else return;
    event.preventDefault();
  }
}
