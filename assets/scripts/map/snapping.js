/** Draws a pointer to what is near it on the screen: the ends of walls, walls themselves, and right angles. */

import { add, clamp, distance } from "./view.js";

/** @typedef {import("./view.js").XY} XY */

/** @type {(a: XY, b: XY) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
/** @type {(a: XY, b: XY) => number} */
const cross = (a, b) => a[0] * b[1] - a[1] * b[0];

/** The point of a line that is nearest to a place. A `bounded` line stops at its two points. @param {XY} place @param {XY[]} line */
function foot(place, [from, to], bounded = true) {
  const along = add(to, from, -1);
  const share = dot(add(place, from, -1), along) / (dot(along, along) || 1);
  return add(from, along, bounded ? clamp(share, 0, 1) : share);
}

/** Where two endless lines meet. It is not finite if they are parallel. @param {XY[]} one @param {XY[]} other */
function meeting([from, to], [start, end]) {
  const [along, across] = [add(to, from, -1), add(end, start, -1)];
  return add(from, along, cross(add(start, from, -1), across) / cross(along, across));
}

/**
 * The one of some things that is nearest to a place, if any is within reach.
 * @template T @param {T[]} things @param {(thing: T) => XY} pointOf @param {XY} place @param {number} reach
 */
function nearest(things, pointOf, place, reach) {
  let [found, least] = [/** @type {T | undefined} */ (undefined), reach];
  for (const thing of things) {
    const gap = distance(pointOf(thing), place);
    if (gap < least) [found, least] = [thing, gap];
  }
  return found;
}

/**
 * Where a place snaps to, and the points that it has been lined up with.
 * @param {XY} place
 * @param {XY[][]} walls The two ends of each.
 * @param {XY[]} chain The points that have been clicked so far.
 * @param {number} reach How near is near, as a length.
 * @returns {{place: XY, guides: XY[]}}
 */
export function snapped(place, walls, chain, reach) {
  const [ends, last, before] = [[...chain, ...walls.flat()], chain.at(-1), chain.at(-2)];
  const end = nearest(ends, (point) => point, place, reach);
  if (end) return { place: end, guides: [] };

  const axes = [[1, 0], [0, 1]];
  const turns = last && before ? [add(last, before, -1), [before[1] - last[1], last[0] - before[0]]] : [];
  /** @type {(points: XY[], directions: XY[], within: number) => XY[] | undefined} */
  const lineThrough = (points, directions, within) =>
    nearest(points.flatMap((point) => directions.map((step) => [point, add(point, step)])), (line) => foot(place, line, false), place, within);
  const square = last && (lineThrough([last], axes, reach) ?? lineThrough([last], turns, reach));
  const wall = nearest(walls, (line) => foot(place, line), place, reach);
  const level = axes.map((axis) => lineThrough(chain.slice(0, 1), [axis], reach) ?? lineThrough(ends, [axis], reach / 2));
  // The first line holds the place, and the next one that crosses it nearby fixes where along it.
  const [first, ...others] = [wall, square, ...level].filter((line) => line !== undefined);
  if (!first) return { place, guides: [] };
  const second = others.find((line) => distance(meeting(first, line), place) < 1.5 * reach);
  const guides = [first, second].flatMap((line) => (line && level.includes(line) ? [line[0]] : []));
  return { place: second ? meeting(first, second) : foot(place, first, false), guides };
}
