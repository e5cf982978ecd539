/** The parts of the map that are not nodes: the grid, and the zone that Eve keeps out of. */

import { svgElement } from "../dom.js";

/** @typedef {import("./projection.js").Projection} Projection */

const CIRCLE = Array.from({ length: 73 }, (_, step) => (step * Math.PI) / 36);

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
 * The lens with its grid of round distances, a scale bar, and a key in the lower corners.
 * @param {Projection} projection
 * @returns {SVGElement[]}
 */
export function grid({ scale, size, centre, radii }) {
  const rough = 30 / scale;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = Number((decade * ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10)).toPrecision(1));
  const [cx, cy] = size.map((length) => length / 2);
  const chords = [0, 1].flatMap((axis) =>
    Array.from({ length: 61 }, (_, index) => {
      const offset = ((Math.round(centre[axis] / step) + index - 30) * step - centre[axis]) * scale;
      const half = radii[1 - axis] * Math.sqrt(1 - (offset / radii[axis]) ** 2);
      if (!(half > 0)) return "";
      return axis ? `M${cx - half} ${cy - offset}h${2 * half}` : `M${cx + offset} ${cy - half}v${2 * half}`;
    }),
  );
  const note = { x: 2, fill: "var(--muted)", "font-size": 11, "stroke-width": 0, "text-anchor": "start" };
  const right = { ...note, x: size[0] - 2, "text-anchor": "end" };
  return [
    svgElement("path", { d: chords.join(""), stroke: "var(--faint)", "stroke-opacity": 0.3 }),
    svgElement("ellipse", { cx, cy, rx: radii[0], ry: radii[1], fill: "none", stroke: "var(--faint)" }),
    svgElement("path", { d: `M3 16v4h${step * scale}v-4`, fill: "none", stroke: "var(--muted)" }),
    label({ ...note, y: 7 }, `${step} map units`),
    svgElement(
      "g",
      { class: "map-key", transform: `translate(0 ${size[1]})` },
      label({ ...note, y: -22 }, "Links show b/s/Hz, and"),
      label({ ...note, y: -8 }, "work half the time"),
      label({ ...right, y: -22 }, "To scale on the grid,"),
      label({ ...right, y: -8 }, "squeezed outside"),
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
    /** @type {(angle: number) => Point} */
    const rim = (angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
    const written = (/** @type {number} */ angle) => projection.toScreen(rim(angle)).map((value) => value.toFixed(1));
    const exposed = (/** @type {number} */ angle) => {
      const [east, north] = rim(angle);
      return senders.every((other) => Math.hypot(east - other[0], north - other[1]) > radius * (1 - 1e-9));
    };
    let drawing = false;
    CIRCLE.forEach((angle, index) => {
      const [at, outside] = [written(angle), exposed(angle)];
      if (index && outside !== drawing) {
        // Find where this rim passes under the next disc, so that the arcs meet.
        let crossing = CIRCLE[index - 1];
        for (let step = CIRCLE[1] / 2; step > 1e-3; step /= 2) if (exposed(crossing + step) === drawing) crossing += step;
        edge += `${outside ? "M" : "L"}${written(crossing)}`;
      }
      area += `${index ? "L" : "M"}${at}`;
      if (outside) edge += `${index ? "L" : "M"}${at}`;
      drawing = outside;
    });
  }
  return { area, edge };
}
