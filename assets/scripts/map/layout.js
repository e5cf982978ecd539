/** Finds room on the screen for nodes and labels, so that none covers another. */

import { add, bounds, clamp, distance } from "./view.js";

/** @typedef {import("./view.js").XY} XY */
/** @typedef {{spot: XY, drawn: XY, half: XY}} Placed Where a node really is, where it is drawn, and half its size. */

const SMALLEST = 13; // half the width of a relay in a crowd
const TOUCHING = 23; // relays nearer each other than this are fanned out
const DIRECTIONS = Array.from({ length: 16 }, (_, step) => [Math.cos((step * Math.PI) / 8), Math.sin((step * Math.PI) / 8)]);

export const isRelay = (/** @type {string} */ node) => node.startsWith("relay-");
/** Half a node's full width and height, with the room around it. */
export const halfOf = (/** @type {string} */ node) => (isRelay(node) ? [17, 17] : node.startsWith("jammer-") ? [18, 16] : [26, 17]);

/** The boxes on the screen that are taken. Each is a centre, and half a width and height. */
export class Space {
  boxes = /** @type {XY[][]} */ ([]);

  /** @param {XY} size */
  constructor(size) {
    this.size = size;
  }

  /** @param {XY} spot @param {XY} half */
  isFree([x, y], [across, down]) {
    return this.boxes.every(([at, half]) => Math.abs(x - at[0]) >= across + half[0] || Math.abs(y - at[1]) >= down + half[1]);
  }

  /** The nearest spot at which a box is whole on the screen. @param {XY} spot @param {XY} half */
  inside(spot, half) {
    return spot.map((at, axis) => clamp(at, half[axis] + 2, this.size[axis] - half[axis] - 2));
  }

  /**
   * Take the first free one of some spots, or else the nearest free spot to the first, up to `reach` away.
   * @param {XY[]} wishes @param {XY} half @param {number} reach
   */
  take(wishes, half, reach) {
    for (let radius = 0; radius <= reach; radius += 6) {
      const spots = radius ? DIRECTIONS.map((direction) => add(wishes[0], direction, radius)) : wishes;
      const found = spots.map((spot) => this.inside(spot, half)).find((spot) => this.isFree(spot, half));
      if (!found) continue;
      this.boxes.push([found, half]);
      return found;
    }
  }
}

/** Split relays into groups that touch each other. @param {Placed[]} relays */
function crowds(relays) {
  let groups = /** @type {Placed[][]} */ ([]);
  for (const relay of relays) {
    const touched = groups.filter((group) => group.some((other) => distance(other.drawn, relay.drawn) < TOUCHING));
    groups = [...groups.filter((group) => !touched.includes(group)), [...touched.flat(), relay]];
  }
  return groups;
}

/** Spread a crowd in as few lines as will fit, on both sides of its true places. @param {Placed[]} crowd @param {Space} space */
function fanOut(crowd, space) {
  const { span, centre } = bounds(crowd.map((relay) => relay.drawn));
  const [along, pitch, gap] = [span[0] > span[1] ? 0 : 1, 2 * SMALLEST + 1, Math.min(...span) / 2 + 14];
  const lines = 2 * Math.ceil(crowd.length / 2 / Math.max(Math.floor(space.size[along] / pitch), 1));
  const ranks = Math.ceil(crowd.length / lines);
  const step = clamp(span[along] / ranks, crowd.length > 4 ? pitch : 64, space.size[along] / ranks);
  const middle = space.inside(centre, along ? [0, (ranks * step) / 2] : [(ranks * step) / 2, 0]);
  for (const [index, relay] of crowd.sort((a, b) => a.drawn[along] - b.drawn[along]).entries()) {
    const line = (index % lines) - (lines - 1) / 2;
    const offset = [(Math.floor(index / lines) - (ranks - 1) / 2) * step, line * pitch + Math.sign(line) * gap];
    relay.drawn = add(middle, along ? offset.reverse() : offset);
  }
}

/** Move apart the nodes that would cover each other. People come first. @param {[string, Placed][]} nodes @param {Space} space */
export function separate(nodes, space) {
  const [people, relays] = [false, true].map((kind) => nodes.flatMap(([name, node]) => (isRelay(name) === kind ? node : [])));
  for (const relay of relays) {
    const gap = Math.min(...relays.map((other) => (other === relay ? Infinity : distance(other.drawn, relay.drawn))));
    relay.half = relay.half.map((half) => clamp(0.55 * gap, SMALLEST, half));
  }
  const isClear = (/** @type {Placed} */ node) => space.isFree(node.drawn, add(node.half, [-5, -5]));
  const stay = (/** @type {Placed} */ node) => space.boxes.push([node.drawn, node.half]);
  const move = (/** @type {Placed} */ node) => (node.drawn = space.take([node.drawn], node.half, 300) ?? node.drawn);
  for (const person of people) (isClear(person) ? stay : move)(person);
  const groups = crowds(relays);
  const staying = groups.filter((group) => group.length === 1 && isClear(group[0])).flat();
  const moving = relays.filter((relay) => !staying.includes(relay));
  staying.forEach(stay);
  for (const { spot } of moving) space.boxes.push([spot, [4, 4]]);
  for (const group of groups) if (group.length > 1) fanOut(group, space);
  moving.forEach(move);
}

/** The spots around a node for a label, best first: the right, or a crowd's outer side. @param {Placed} node @param {XY} half */
export function labelSpots({ spot, drawn, half: own }, half) {
  const [across, down] = add(add(own, half), [0.5, 0.5]);
  const side = drawn[0] < spot[0] - 1 ? -across : across;
  return [[side, 0], [-side, 0], [0, down], [0, -down]].map((step) => add(drawn, step));
}
