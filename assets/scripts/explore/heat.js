/** "Where should this relay go?": the rate as one relay moves, shaded under the map. */

import { follow } from "../api.js";
import { element, find, svgElement } from "../dom.js";
import { label } from "./scenery.js";

const BANDS = 9;
const SMOOTHING = 20; // pixels between grid points
const COLOUR = [124, 92, 230];
const DEEPEST = 165;

/**
 * Contour bands, interpolated between the grid's points.
 * @param {(number | null)[][]} shades From 0 to 1, with the bottom row first.
 * @returns {string} A data address.
 */
function banded(shades) {
  const [width, height] = [shades[0].length - 1, shades.length - 1].map((cells) => cells * SMOOTHING);
  const image = new ImageData(width, height);
  for (let y = 0; y < height; y += 1) {
    const [row, up] = [Math.floor(y / SMOOTHING), (y % SMOOTHING) / SMOOTHING];
    const line = shades[row].map((below, column) => (below ?? 0) * (1 - up) + (shades[row + 1][column] ?? 0) * up);
    for (let x = 0; x < width; x += 1) {
      const [column, right] = [Math.floor(x / SMOOTHING), (x % SMOOTHING) / SMOOTHING];
      const band = Math.min(Math.floor(BANDS * (line[column] * (1 - right) + line[column + 1] * right)), BANDS - 1);
      image.data.set([...COLOUR, (DEEPEST * band) / (BANDS - 1)], 4 * ((height - 1 - y) * width + x));
    }
  }
  const canvas = element("canvas", { width, height });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas.toDataURL();
}

export class Heat {
  #shown = "";
  #complete = false;

  /** @param {import("./map.js").MapView} map */
  constructor(map) {
    this.map = map;
    this.key = find("#heat-key");
  }

  /**
   * Everything that the shading depends on, which the relay's own position is not. Empty if there is none.
   * @param {State} state
   */
  #subject({ scenario, method, view }) {
    const { nodes } = this.map.picture.map;
    if (scenario.gains || !(`relay-${view.heat}` in nodes)) return "";
    const others = { ...nodes, eve: null, [`relay-${view.heat}`]: null };
    return JSON.stringify([{ ...scenario, line: 0, nodes: 0, title: 0 }, others, method, this.map.projection.corners]);
  }

  /**
   * Remove shading that no longer holds.
   * @param {State} state
   */
  review(state) {
    if (this.#subject(state) === this.#shown) return;
    this.#shown = "";
    this.#complete = false;
    this.map.heat.replaceChildren();
    this.key.hidden = true;
  }

  /**
   * @param {State} state
   * @param {AbortSignal} signal
   */
  async fill(state, signal) {
    this.review(state);
    const subject = this.#subject(state);
    if (!subject || this.#complete) return;
    const { frame, corners } = this.map.projection;
    const relay = state.view.heat;
    const show = (/** @type {Json} */ { shades, best, low, high, carry }) => {
      this.#shown = subject;
      this.#complete = !carry;
      const shading = { preserveAspectRatio: "none", style: "clip-path: ellipse(50% 50%) fill-box", href: banded(shades) };
      this.map.heat.replaceChildren(svgElement("image", { ...frame, ...shading }));
      if (best) {
        const [x, y] = this.map.projection.toScreen(best);
        this.map.heat.append(label({ x, y, "font-size": 20 }, "★"));
      }
      const ramp = element("i");
      ramp.style.background = `linear-gradient(90deg, transparent, rgba(${COLOUR},${DEEPEST / 255}))`;
      this.key.replaceChildren(`Rate with relay ${relay} there: ${low}`, ramp, `${high} b/s/Hz`, carry ? " …" : " ★");
      this.key.hidden = false;
      this.key.dataset.complete = String(!carry);
    };
    await follow("heat", { state, relay, corners }, show, signal);
  }
}
