/** Put into each page by tab.py before it loads. Times what is painted, by the hooks that the browser tests use. */

const ON_LINK = location.pathname.endsWith("link");
const ON_SITE = location.pathname.endsWith("site");
const GRAPHS = ON_SITE ? [] : ON_LINK ? ["link-power-graph"] : ["power-graph", "matching-graph", "rate-graph"];

/** In milliseconds from the start of the navigation. */
const timings = { map: 0, graphs: 0, plotlyBeforeMap: false };
/** @type {Record<string, number[]>} In milliseconds from the input: a move, a menu's change, or a release. */
const delays = { held: [], headline: [], graphs: [], band: [], draws: [], shading: [] };
Object.assign(window, { timings, delays });

let [pointerTime, answeredTime] = [0, 0];
let down = false;
let [headline, range, shading] = ["", "", ""];
/** @type {Map<string, number>} What is awaited after a menu's change or a release, and since when. */
const awaited = new Map();
/** The parts that have changed since the last update. */
const changed = new Set();

/**
 * @param {Event} event
 * @param {string[]} names
 */
function expect(event, names) {
  changed.clear();
  awaited.clear();
  for (const name of names) awaited.set(name, event.timeStamp);
}

addEventListener("pointerdown", (event) => ((down = true), expect(event, [])), true);
addEventListener("pointerup", (event) => ((down = false), expect(event, ["band", "draws", "shading"])), true);
addEventListener("pointermove", (event) => (pointerTime = event.timeStamp), true);
addEventListener("input", (event) => event.target instanceof HTMLSelectElement && expect(event, ["headline", "graphs"]), true);

const plainFetch = fetch;
window.fetch = async (address, options) => {
  const sentFor = pointerTime;
  const response = await plainFetch(address, options);
  if (/api\/(held|frame)$/.test(String(address))) answeredTime = Math.max(answeredTime, sentFor);
  return response;
};

// Only drawings count, and not the marks that Dash puts on a graph while it waits.
const drawings = new MutationObserver((records) => {
  for (const { target } of records) {
    const drawing = target instanceof Element && target.closest("svg");
    if (drawing && GRAPHS.length) changed.add(drawing.closest(GRAPHS.map((id) => `#${id}`).join())?.id);
  }
});

/** @param {(now: number) => unknown} record Called after the coming paint. */
function afterPaint(record) {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => record(performance.now());
  port2.postMessage(null);
}

function watchOpening() {
  if (!timings.map && /\d/.test(headline) && document.querySelector('[data-node="relay-1"]')) {
    timings.plotlyBeforeMap = "Plotly" in window;
    afterPaint((now) => (timings.map ||= now));
  }
  if (GRAPHS.every((id) => document.querySelector(`#${id} .trace`))) {
    // The whole body, since React may replace a graph's element.
    drawings.observe(document.body, { attributes: true, childList: true, subtree: true });
    afterPaint((now) => (timings.graphs ||= now));
  }
}

function beforePaint() {
  requestAnimationFrame(beforePaint);
  const rate = document.getElementById("secrecy-rate");
  const shown = rate ? `${rate.dataset.value ?? ""} ${rate.textContent}` : "";
  if (shown !== headline) changed.add("headline");
  headline = shown;
  const words = document.getElementById("typical-range")?.textContent ?? "";
  if (words !== range) changed.add("range");
  range = words;
  const image = document.querySelector('[data-layer="shading"] image')?.getAttribute("href") ?? "";
  if (image !== shading) changed.add("shading");
  shading = image;
  if (!timings.graphs || !(timings.map || ON_LINK)) return watchOpening();
  const has = (/** @type {string[]} */ ...parts) => parts.every((part) => changed.has(part));
  if (down && has(...GRAPHS) && (ON_LINK || has("headline"))) {
    changed.clear();
    const since = answeredTime;
    afterPaint((now) => delays.held.push(now - since));
  }
  /** @type {Record<string, boolean>} After a menu change the rate curve follows in slices, so it is not waited for. */
  const painted = {
    headline: has("headline"),
    graphs: has("power-graph", "matching-graph"),
    shading: has("shading"),
    band: has("range") && range !== "",
    draws: has("range") && range.includes("200 "),
  };
  for (const [name, since] of awaited) {
    if (painted[name] && awaited.delete(name)) afterPaint((now) => delays[name].push(now - since));
  }
}
beforePaint();
