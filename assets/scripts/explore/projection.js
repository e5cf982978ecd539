/**
 * Map units to screen units. Inside a frame the map is to scale. Eve's zone is usually several times
 * wider than the network, so the margin around the frame holds the rest of the plane, logarithmically.
 */

const EDGE = 19; // kept free, so that a node at the limit is still whole
const LEAST_REACH = 40; // how many frames away the margin reaches

/**
 * @param {Point[]} points
 * @param {0 | 1} axis
 */
function extent(points, axis) {
  const values = points.map((point) => point[axis]);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return { middle: (low + high) / 2, length: high - low };
}

export class Projection {
  /**
   * @param {Point} size Of the map, in screen units.
   * @param {Point[]} framed Points to fit in the frame.
   * @param {Point} far A point that the margin must reach.
   */
  constructor(size, framed, far) {
    const extents = [extent(framed, 0), extent(framed, 1)];
    const span = Math.max(extents[0].length, extents[1].length) || 1;
    this.size = size;
    this.centre = extents.map(({ middle }) => middle);
    this.margin = [0.06 * size[0], 0.13 * size[1]];
    this.half = size.map((length, axis) => Math.max(length / 2 - EDGE - this.margin[axis], 30));
    /** Screen units for each map unit. */
    this.scale = Math.min(...extents.map(({ length }, axis) => (2 * this.half[axis] - 52) / Math.max(length, span / 2)));
    const frames = Math.hypot(far[0] - this.centre[0], far[1] - this.centre[1]) * (this.scale / Math.min(...this.half));
    this.reach = Math.log(Math.max(LEAST_REACH, 2 * frames));
  }

  /**
   * @param {Point} point
   * @returns {Point}
   */
  toScreen(point) {
    const [x, y] = point.map((value, axis) => {
      const offset = (value - this.centre[axis]) * this.scale;
      const half = this.half[axis];
      if (Math.abs(offset) <= half) return offset;
      return Math.sign(offset) * (half + this.margin[axis] * Math.min(Math.log(Math.abs(offset) / half) / this.reach, 1));
    });
    return [this.size[0] / 2 + x, this.size[1] / 2 - y];
  }

  /**
   * @param {Point} point
   * @returns {Point} Rounded to a little finer than a pixel.
   */
  toMap(point) {
    const digits = Math.min(Math.max(Math.ceil(Math.log10(2 * this.scale)), 0), 12);
    const [x, y] = [point[0] - this.size[0] / 2, this.size[1] / 2 - point[1]].map((offset, axis) => {
      const half = this.half[axis];
      const depth = Math.min((Math.abs(offset) - half) / this.margin[axis], 1);
      const unfolded = depth <= 0 ? offset : Math.sign(offset) * half * Math.exp(depth * this.reach);
      return Number((this.centre[axis] + unfolded / this.scale).toFixed(digits));
    });
    return [x, y];
  }

  /** The frame on screen. */
  get frame() {
    const [width, height] = this.half.map((half) => 2 * half);
    return { x: (this.size[0] - width) / 2, y: (this.size[1] - height) / 2, width, height };
  }

  /** @returns {[Point, Point]} The frame's bottom left and top right, in map units. */
  get corners() {
    const { x, y, width, height } = this.frame;
    return [this.toMap([x, y + height]), this.toMap([x + width, y])];
  }
}
