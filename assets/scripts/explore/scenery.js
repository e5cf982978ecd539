/** The parts of the map that are not nodes: the grid, and the zone that Eve keeps out of. */

import { svgElement } from "../dom.js";

/** @typedef {import("./projection.js").Projection} Projection */

const CIRCLE = Array.from({ length: 145 }, (_, step) => (step * Math.PI) / 72);

/**
 * Text with a halo, so that it reads over lines.
 * @param {Record<string, string | number>} attributes
 * @param {string} [text]
 */
export function label(attributes, text = "") {
  const halo = { stroke: "var(--surface)", "stroke-width": 3.5, "stroke-linejoin": "round", "paint-order": "stroke" };
  const type = { fill: "var(--ink)", "font-size": 12, "text-anchor": "middle", "dominant-baseline": "central" };
  return svgElement("text", { ...halo, ...type, ...attributes }, text);
}

/**
 * A grid of round distances, a scale bar and the frame. The lines crowd together in the margin.
 * @param {Projection} projection
 * @returns {SVGElement[]}
 */
export function grid(projection) {
  const rough = 36 / projection.scale;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = Number((decade * ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10)).toPrecision(1));
  const [width, height] = projection.size;
  const lines = [0, 1].flatMap((axis) => {
    const first = Math.round(projection.centre[axis] / step);
    let last = -Infinity;
    return Array.from({ length: 121 }, (_, index) => (first + index - 60) * step).flatMap((value) => {
      const at = projection.toScreen([value, value])[axis];
      if (Math.abs(at - last) < 5) return [];
      last = at;
      return axis ? `M0 ${at.toFixed(1)}H${width}` : `M${at.toFixed(1)} 0V${height}`;
    });
  });
  const { frame } = projection;
  const [left, bottom, bar] = [frame.x + 10, frame.y + frame.height - 10, step * projection.scale];
  const note = { fill: "var(--muted)", "font-size": 11, "text-anchor": "start" };
  return [
    svgElement("path", { d: lines.join(""), stroke: "var(--grid)", "stroke-opacity": 0.75 }),
    svgElement("rect", { ...frame, rx: 6, fill: "none", stroke: "var(--faint)" }),
    svgElement("path", { d: `M${left} ${bottom - 4}v4h${bar}v-4`, fill: "none", stroke: "var(--muted)" }),
    label({ ...note, x: left + bar + 6, y: bottom - 3 }, `${step} map units`),
    label(
      { ...note, x: frame.x + frame.width / 2, y: frame.y + frame.height + 11, "text-anchor": "middle" },
      "To scale inside this frame; distances shrink outside it",
    ),
  ];
}

/**
 * The union of discs around the senders.
 * @param {Projection} projection
 * @param {Point[]} senders
 * @param {number} radius
 * @returns {{area: string, edge: string}} Path data.
 */
export function zone(projection, senders, radius) {
  let [area, edge] = ["", ""];
  for (const [x, y] of senders) {
    let drawing = false;
    for (const angle of CIRCLE) {
      /** @type {Point} */
      const point = [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
      const at = projection.toScreen(point).map((value) => value.toFixed(1));
      const outside = senders.every((other) => Math.hypot(point[0] - other[0], point[1] - other[1]) > radius * 0.9999);
      area += `${angle ? "L" : "M"}${at}`;
      if (outside) edge += `${drawing ? "L" : "M"}${at}`;
      drawing = outside;
    }
  }
  return { area, edge };
}
