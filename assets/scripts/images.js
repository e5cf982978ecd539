/** What only the browser can do for the user: save a graph or the map as an image, and copy a link. */

import { propsOf } from "./dash.js";
import { download, onAction } from "./dom.js";
import { currentLook } from "./look.js";
import { map } from "./show.js";

/** Wait for the callback, if any, that is about to change a component's property. @param {string} id @param {string} name */
async function upToDate(id, name) {
  const before = propsOf(id)?.[name];
  do await new Promise((resolve) => setTimeout(resolve, 50));
  while (document.querySelector(`#${id}[data-dash-is-loading]`) && propsOf(id)?.[name] === before);
}

/**
 * A graph as a data address, in the light theme and at a size for print. Null if it has not been drawn.
 * @param {string} id
 * @param {string} format
 */
async function graphImage(id, format) {
  await upToDate(id, "figure");
  const [frame, figure] = [document.getElementById(`${id}-frame`), propsOf(id)?.figure];
  if (!frame || !figure?.data.length || !("Plotly" in window)) return null;
  const [toLight, { scale }] = [propsOf("to-light").data, currentLook()];
  const lightened = JSON.stringify(figure).replace(/#[0-9a-f]{6}(?=")/g, (colour) => toLight[colour] ?? colour);
  const { data, layout } = JSON.parse(lightened);
  const words = frame.dataset.title ?? frame.closest(".panel")?.querySelector("h2")?.textContent ?? "";
  if (!layout.title) {
    const text = words.replace(/[&<$]/g, (sign) => `&#${sign.charCodeAt(0)};`);
    layout.title = { text, font: { size: 15 * scale, weight: 650 }, x: 0.02, y: 1, yanchor: "top", pad: { t: 12 * scale } };
    // Plotly would let the legend cover the title. A legend wider than the image takes more rows there.
    const { width = 0, height = 0 } = frame.querySelector(".legend")?.getBoundingClientRect() ?? {};
    const legend = height + (width > 500 * scale ? width / 15 : 0);
    layout.margin = { ...layout.margin, t: Math.max(layout.margin?.t ?? 10 * scale, legend) + 40 * scale };
  }
  const size = { width: 600 * scale, height: 400 * scale, scale: (format === "png" ? 3 : 1.5) / scale };
  return Plotly.toImage({ data, layout }, { format, ...size });
}

export function listenToImageButtons() {
  for (const format of ["svg", "png"]) {
    onAction(`save-${format}`, async ({ value: id }) => {
      if (id === "map" && format === "png") return map?.save("secrelay-map.png");
      const image = id === "map" ? map?.image() : await graphImage(id, format);
      const name = document.getElementById(`${id}-frame`)?.dataset.name ?? `secrelay-${id.replace(/-graph$/, "")}`;
      if (image) download(`${name}.${format}`, image);
    });
  }
  // dcc.Clipboard needs HTTPS or localhost. A room's plain HTTP can still copy the selection.
  onAction("copy", async (button) => {
    await upToDate(button.value, "children");
    const source = /** @type {HTMLElement} */ (document.getElementById(button.value));
    getSelection()?.selectAllChildren(source);
    const copied = await navigator.clipboard?.writeText(source.textContent ?? "").then(() => true, () => false);
    const children = copied || document.execCommand("copy") ? "Copied" : "Selected: copy it with Ctrl+C";
    dash_clientside.set_props(`${button.id}-label`, { children });
  });
}
