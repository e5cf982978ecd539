/** Put into the page by drag.py. Records the delay of each update that is painted while the pointer is down. */

/** @type {number[]} */
const dragDelays = [];
Object.assign(window, { dragDelays });

let pointerTime = 0;
let answeredTime = 0;
let down = false;
/** @type {Promise<unknown>[]} */
let drawing = [];

addEventListener("pointerdown", () => (down = true), true);
addEventListener("pointerup", () => (down = false), true);
addEventListener("pointermove", (event) => (pointerTime = event.timeStamp), true);

const plainFetch = fetch;
window.fetch = async (address, options) => {
  const sentFor = pointerTime;
  const response = await plainFetch(address, options);
  if (String(address).endsWith("/frame")) answeredTime = sentFor;
  return response;
};

for (const name of /** @type {const} */ (["animate", "react"])) {
  /** @type {(...given: Json[]) => Promise<unknown>} */
  const plain = Plotly[name];
  Plotly[name] = (/** @type {Json[]} */ ...given) => {
    const drawn = plain(...given);
    drawing.push(drawn);
    return drawn;
  };
}

new MutationObserver(async () => {
  const [since, graphs] = [answeredTime, drawing];
  drawing = [];
  await Promise.all(graphs);
  // The next animation frame cannot start until the one that drew the graphs has been painted.
  await new Promise(requestAnimationFrame);
  if (down && graphs.length >= 3) dragDelays.push(performance.now() - since);
}).observe(/** @type {Element} */ (document.querySelector("#secrecy-rate")), { attributeFilter: ["data-value"] });
