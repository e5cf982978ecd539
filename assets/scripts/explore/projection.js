/**
 * Map units to screen units. Inside a lens the map is to scale. Eve's zone is usually several times wider
 * than the network, so the ring around the lens holds the whole rest of the plane, ever more squeezed.
 */

const EDGE = 22; // kept free, so that a node at the limit is still whole
const NODE_ROOM = 17; // between the outermost node's centre and the lens's rim
const LENS_SHARE = 0.8;
const SQUEEZE = 0.7; // a point ρ lens radii from the centre lies 1 − ρ^−SQUEEZE of the way across the ring
const DEEPEST = 0.93; // of the way across the ring that a drag reaches: about 45 lens radii

export class Projection {
  /**
   * @param {Point} size Of the map, in screen units.
   * @param {Point[]} framed Points to fit in the lens.
   */
  constructor(size, framed) {
    const [right, top] = size.map((length) => Math.max(length / 2 - EDGE, 2 * NODE_ROOM));
    const upright = LENS_SHARE * Math.min(right, top);
    this.size = size;
    /** The lens's half-axes. It is a circle unless the map is wide. */
    this.radii = [Math.min(LENS_SHARE * right, 1.4 * upright), upright];
    /** The ring's width along each axis. */
    this.ring = [right, top].map((reach, axis) => Math.min(reach - this.radii[axis], 0.55 * this.radii[axis]));
    this.centre = [0, 1].map((axis) => {
      const values = framed.map((point) => point[axis]);
      return (Math.min(...values) + Math.max(...values)) / 2;
    });
    const room = this.radii.map((radius) => radius - NODE_ROOM);
    const spans = framed.map((point) => Math.hypot(...point.map((value, axis) => (value - this.centre[axis]) / room[axis])));
    /** Screen units for each map unit. */
    this.scale = 1 / (Math.max(...spans) || 1 / room[1]);
  }

  /**
   * @param {Point} point
   * @returns {number} Its distance from the centre, in lens radii.
   */
  radius(point) {
    return this.scale * Math.hypot(...point.map((value, axis) => (value - this.centre[axis]) / this.radii[axis]));
  }

  /**
   * @param {Point} point
   * @returns {Point}
   */
  toScreen(point) {
    const radius = Math.max(this.radius(point), 1);
    const depth = 1 - radius ** -SQUEEZE;
    const [x, y] = point.map(
      (value, axis) => ((value - this.centre[axis]) * this.scale * (1 + (depth * this.ring[axis]) / this.radii[axis])) / radius,
    );
    return [this.size[0] / 2 + x, this.size[1] / 2 - y];
  }

  /**
   * @param {Point} point
   * @returns {Point} Rounded to a little finer than a pixel.
   */
  toMap(point) {
    const offsets = [point[0] - this.size[0] / 2, this.size[1] / 2 - point[1]];
    const bearing = (/** @type {number} */ depth) =>
      offsets.map((offset, axis) => offset / (this.radii[axis] + depth * this.ring[axis]));
    let depth = 0;
    for (let step = DEEPEST / 2; step > 1e-9; step /= 2) if (Math.hypot(...bearing(depth + step)) > 1) depth += step;
    const stretch = (1 - depth) ** (-1 / SQUEEZE) / Math.max(Math.hypot(...bearing(depth)), 1);
    const digits = Math.min(Math.max(Math.ceil(Math.log10(2 * this.scale)), 0), 12);
    const [x, y] = bearing(depth).map((share, axis) =>
      Number((this.centre[axis] + (share * stretch * this.radii[axis]) / this.scale).toFixed(digits)),
    );
    return [x, y];
  }

  /** The box around the lens, on screen. */
  get frame() {
    const [width, height] = this.radii.map((radius) => 2 * radius);
    return { x: (this.size[0] - width) / 2, y: (this.size[1] - height) / 2, width, height };
  }

  /** @returns {number[][]} That box's bottom left and top right, in map units. */
  get corners() {
    return [-1, 1].map((side) => this.centre.map((middle, axis) => middle + (side * this.radii[axis]) / this.scale));
  }
}
