/** Draws the server's figures with Plotly, in the current theme and at the size of the text around them. */

import { download, element, find } from "./dom.js";
import { currentTheme } from "./theme.js";

const CONFIG = { displayModeBar: false, showSendToCloud: false, showTips: false };
const AT_ONCE = { transition: { duration: 0 }, frame: { duration: 0, redraw: false }, mode: "immediate" };
const LEAST_FILL = 0.4; // of the y-axis, before a held graph is rescaled
/** The text size at which figures and the map are drawn unscaled. */
export const BASE_FONT_PX = 14;

/** @typedef {{plot: HTMLElement, figure: Figure, drawn: Figure | null, width: number, height: number, scale: number}} Graph */

/** @typedef {(plot: HTMLElement, data: Json[]) => unknown} Mover */

/** @type {Map<Element, Graph>} */
const graphs = new Map();
/** @type {{themes: Record<string, Record<string, string>>, template: Json}} */
let look;

/** @param {typeof look} given See dashboard/figures/theme.py. */
export function setLook(given) {
  look = given;
}

/** @param {string} theme */
export function themeColours(theme) {
  return look.themes[theme];
}

/**
 * A copy of part of a figure, with theme colours filled in, and type, markers, lines and margins scaled.
 * @param {Json} value
 * @param {Record<string, string>} colours
 * @param {number} scale
 * @returns {Json}
 */
function styled(value, colours, scale, key = "", parent = "") {
  if (Array.isArray(value)) return value.map((entry) => styled(entry, colours, scale, key, parent));
  if (typeof value === "string") return key.endsWith("color") && value[0] === "@" ? colours[value.slice(1)] : value;
  if (typeof value === "number") {
    return key === "size" || parent === "margin" || (parent === "line" && key === "width") ? value * scale : value;
  }
  if (value === null || typeof value !== "object") return value;
  return Object.fromEntries(Object.entries(value).map(([name, entry]) => [name, styled(entry, colours, scale, name, key)]));
}

/**
 * @param {Figure} figure
 * @param {string} theme
 * @param {number} scale
 * @returns {Figure}
 */
function dressed({ data, layout }, theme, scale) {
  return styled({ data, layout: { template: look.template, ...layout } }, look.themes[theme], scale);
}

/** @param {Graph} graph */
async function redraw(graph) {
  const { plot, figure, width, height, scale } = graph;
  graph.drawn = width && height ? figure : null;
  if (!graph.drawn) return;
  plot.querySelector(".sketch")?.remove();
  const { data, layout } = dressed(figure, currentTheme(), scale);
  await Plotly.react(plot, data, { ...layout, width, height }, CONFIG);
}

/**
 * @param {Element} holder
 * @returns {{width: number, height: number, scale: number}}
 */
function measure(holder) {
  const scale = parseFloat(getComputedStyle(holder).fontSize) / BASE_FONT_PX;
  return { width: holder.clientWidth, height: holder.clientHeight, scale };
}

const resizes = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    const graph = graphs.get(target);
    const size = measure(target);
    if (graph && (size.width !== graph.width || size.height !== graph.height)) redraw(Object.assign(graph, size));
  }
});
document.addEventListener("themechange", () => graphs.forEach(redraw));

/**
 * Move a plot's traces, and nothing else. Bar colours, the legend and axis ranges stay as they were.
 * @type {Mover}
 */
export function animate(plot, data) {
  // A frame that is overtaken by the next one rejects, which is what "immediate" is for.
  return Plotly.animate(plot, { data }, AT_ONCE).catch(() => {});
}

/**
 * Whether one figure's traces can go on the axes drawn for another. The y-axis may be somewhat too long.
 * @param {Figure} next
 * @param {Figure} drawn
 */
function fits(next, drawn) {
  const outline = (/** @type {Figure} */ { data, layout }) =>
    JSON.stringify([{ ...layout, yaxis: layout.yaxis?.title }, data.map((trace) => trace.name)]);
  const [[low, high], [bottom, top]] = [next, drawn].map(({ layout }) => layout.yaxis?.range ?? [0, 0]);
  return bottom <= low && high <= top && high - low >= LEAST_FILL * (top - bottom) && outline(next) === outline(drawn);
}

/**
 * Show a figure in the graph with this id.
 * @param {string} id
 * @param {Figure} figure
 * @param {Mover} [mover] A quicker way than redrawing, which is taken if only the traces need to change.
 */
export async function draw(id, figure, mover) {
  const holder = find(`#${id}`);
  let graph = graphs.get(holder);
  if (!graph) {
    graph = { plot: holder.appendChild(element("div", { class: "plot" })), figure, drawn: null, ...measure(holder) };
    graphs.set(holder, graph);
    resizes.observe(holder);
  }
  graph.figure = figure;
  if (!mover || !graph.drawn || !fits(figure, graph.drawn)) return redraw(graph);
  await mover(graph.plot, styled(figure.data, look.themes[currentTheme()], graph.scale));
}

/**
 * A graph as a data address, in the light theme and at a size for print. Null if it has not been drawn.
 * @param {string} id
 * @param {"svg" | "png"} format
 * @returns {Promise<string | null>}
 */
export async function graphImage(id, format) {
  const graph = graphs.get(find(`#${id}`));
  if (!graph) return null;
  const size = { width: 800, height: 520, scale: format === "png" ? 2 : 1 };
  return Plotly.toImage(dressed(graph.figure, "light", 1.6), { format, ...size });
}

/**
 * @param {string} id
 * @param {"svg" | "png"} format
 */
export async function downloadGraph(id, format) {
  const image = await graphImage(id, format);
  if (image) download(`secrelay-${id.replace(/-graph$/, "")}.${format}`, image);
}
