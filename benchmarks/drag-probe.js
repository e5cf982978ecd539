/** Put into the page by drag.py. Records the delay of each update that is painted while the pointer is down. */

const PARTS = ["#secrecy-rate", "#power-graph", "#matching-graph", "#rate-graph"];

/** @type {number[]} */
const dragDelays = [];
Object.assign(window, { dragDelays });

let pointerTime = 0;
let answeredTime = 0;
let down = false;
/** The parts that have changed since the last update. */
const changed = new Set();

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

for (const part of PARTS) {
  const watched = { attributes: true, childList: true, subtree: true };
  new MutationObserver(() => changed.add(part)).observe(/** @type {Element} */ (document.querySelector(part)), watched);
}

/** Runs before each paint. A message that it posts arrives after that paint. */
function beforePaint() {
  requestAnimationFrame(beforePaint);
  if (changed.size < PARTS.length) return;
  changed.clear();
  const [since, { port1, port2 }] = [answeredTime, new MessageChannel()];
  port1.onmessage = () => down && dragDelays.push(performance.now() - since);
  port2.postMessage(null);
}
beforePaint();
