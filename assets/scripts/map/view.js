/** Which part of the plane the map shows. There is one scale, the same everywhere and in both directions. */

/** @typedef {number[]} XY A point or a size. A "place" is in the scenario's units, and a "spot" is on the screen. */

const MARGIN = [42, 38]; // between the edge and the centres of framed nodes, or of markers
const RIM = [24, 15]; // a node whose centre is nearer the edge than this is out of view
const MOST_ZOOM = 40; // in or out, from the fitted scale

/** @type {(from: XY, step: XY, times?: number) => XY} */
export const add = (from, step, times = 1) => [from[0] + times * step[0], from[1] + times * step[1]];
/** @type {(a: XY, b: XY) => number} */
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** The size and centre of the box around some points. @param {XY[]} points */
export function bounds(points) {
  const [low, high] = [Math.min, Math.max].map((end) => [0, 1].map((axis) => end(...points.map((point) => point[axis]))));
  const span = add(high, low, -1);
  return { span, centre: add(low, span, 0.5) };
}

export class View {
  size = [0, 0];
  centre = [0, 0];
  scale = 1; // screen units for each unit of length
  fittedScale = 1;
  chosen = false; // whether the user has zoomed or panned since the last fit

  get middle() {
    return add([0, 0], this.size, 0.5);
  }

  /** The SVG transform for a shape whose points are places. */
  get transform() {
    return `translate(${this.toScreen([0, 0])}) scale(${this.scale} ${-this.scale})`;
  }

  /** @param {XY} place */
  toScreen([x, y]) {
    return add(this.middle, [x - this.centre[0], this.centre[1] - y], this.scale);
  }

  /** The place at a spot, rounded to a little finer than a pixel. @param {XY} spot */
  toMap([x, y]) {
    const digits = clamp(Math.ceil(Math.log10(2 * this.scale)), 0, 12);
    const place = add(this.centre, [x - this.middle[0], this.middle[1] - y], 1 / this.scale);
    return place.map((value) => Number(value.toFixed(digits)));
  }

  /** How far out a spot is: 0 in the middle, and 1 at `inset` from the edge. @param {XY} spot */
  reach(spot, inset = RIM) {
    return Math.max(...this.middle.map((half, axis) => Math.abs(spot[axis] - half) / Math.max(half - inset[axis], 1)));
  }

  /** The spot itself if it is in view, and otherwise the spot at the edge in its direction. @param {XY} spot */
  withinView(spot) {
    return this.reach(spot) > 1 ? add(this.middle, add(spot, this.middle, -1), 1 / this.reach(spot, MARGIN)) : spot;
  }

  /** Zoom by a factor, while what is at the spot `from` moves to the spot `to`. @param {number} factor */
  change(factor, from = this.middle, to = from) {
    const offset = (/** @type {XY} */ [x, y]) => [x - this.middle[0], this.middle[1] - y];
    const place = add(this.centre, offset(from), 1 / this.scale);
    this.scale = clamp(factor * this.scale, this.fittedScale / MOST_ZOOM, this.fittedScale * MOST_ZOOM);
    this.centre = add(place, offset(to), -1 / this.scale);
    this.chosen = true;
  }

  /**
   * Frame the network and Eve, or the network alone if she would make it too small.
   * @param {{network: XY[], whole: XY[], least_scale: number, margin?: XY}} frames See dashboard/figures/map_frames.py.
   * @param {boolean} ifLost Keep the present view if it shows that frame at half the size or more.
   */
  fit(frames, ifLost) {
    const [network, whole] = [frames.network, frames.whole].map((corners) => {
      const { span, centre } = bounds(corners);
      const scales = span.map((length, axis) => Math.max(this.size[axis] - 2 * (frames.margin ?? MARGIN)[axis], 40) / length);
      return { corners, centre, scale: Math.min(...scales) };
    });
    const { corners, centre, scale } = whole.scale >= Math.min(frames.least_scale, 0.8 * network.scale) ? whole : network;
    if (ifLost && scale < 2 * this.scale && corners.every((corner) => this.reach(this.toScreen(corner)) <= 1)) return;
    Object.assign(this, { centre, scale, fittedScale: scale, chosen: false });
  }
}
