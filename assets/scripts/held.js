/** The fast lane: while something is held, replies of dashboard/pages/held.py go straight to the document. */

import { tellError } from "./requests.js";
import { drawGraphs } from "./sketch.js";

const ROUTE = new URL("../../api/held", import.meta.url);
const GAP_MS = 28; // between requests that are on their way together
const CROWDED_GAP_MS = 60; // between any two, in a crowd, which leaves the server time for releases
const PATIENCE_MS = 5000;

/** @type {(() => Json) | null} Makes the body of the latest request that has not been sent. */
let waiting = null;
let [inFlight, mostInFlight, sentAt, timer] = [0, 4, 0, 0];
let [sent, newest] = [0, 0];
let failed = false; // the server has met an error in this gesture
/** @type {Json} The reply for the next animation frame. */
let due = null;
/** @type {Map<string, () => void>} How to undo each change, so that React finds the document as it left it. */
const originals = new Map();

/**
 * @param {HTMLElement} target
 * @param {string} name
 * @param {Json} value
 */
function write(target, name, value) {
  const keep = (/** @type {() => void} */ undo) => originals.has(`${target.id} ${name}`) || originals.set(`${target.id} ${name}`, undo);
  if (name === "children") {
    const own = target.firstChild;
    const [text, was] = [own ?? target.appendChild(new Text()), own?.nodeValue ?? ""];
    keep(() => (own ? (own.nodeValue = was) : text.remove()));
    if (text.nodeValue !== value) text.nodeValue = value;
  } else if (name === "value") {
    Object.assign(target, { value });
  } else {
    const attribute = name === "className" ? "class" : name;
    const set = (/** @type {string | null} */ text) =>
      text === target.getAttribute(attribute) || (text === null ? target.removeAttribute(attribute) : target.setAttribute(attribute, text));
    const was = target.getAttribute(attribute);
    keep(() => set(was));
    if (name === "style") set(Object.entries(value).map((rule) => rule.join(":")).join(";"));
    else set(value === false || value === null ? null : String(value));
  }
}

function paint() {
  const reply = due;
  due = null;
  if (!reply?.props) return;
  drawGraphs(reply); // first, as it measures the page
  for (const [id, props] of Object.entries(/** @type {Props} */ (reply.props))) {
    const target = document.getElementById(id);
    if (target) for (const [name, value] of Object.entries(props)) write(target, name, value);
  }
  if (reply.map) dispatchEvent(new CustomEvent("held-map", { detail: reply.map }));
}

async function sendNext() {
  clearTimeout(timer);
  if (failed || !waiting || inFlight >= mostInFlight) return;
  const wait = sentAt + (mostInFlight === 1 ? CROWDED_GAP_MS : inFlight && GAP_MS) - performance.now();
  if (wait > 0) return void (timer = setTimeout(sendNext, wait));
  const frames = [...document.querySelectorAll("[data-inputs]")]; // see dashboard/components/following.py
  const following = Object.fromEntries(frames.map((frame) => JSON.parse(frame.getAttribute("data-inputs") ?? "")));
  const [number, body, request] = [(sent += 1), JSON.stringify({ ...waiting(), following }), new AbortController()];
  [waiting, inFlight, sentAt] = [null, inFlight + 1, performance.now()];
  const patience = setTimeout(() => request.abort(), PATIENCE_MS);
  const options = { method: "POST", headers: { "Content-Type": "application/json" }, body, signal: request.signal };
  // A lost request shows nothing new. The release goes through a callback, which is tried until it succeeds.
  const reply = await fetch(ROUTE, options)
    .then(async (response) => ({ status: response.status, ...(await response.json()) }))
    .catch(() => null);
  clearTimeout(patience);
  inFlight -= 1;
  mostInFlight = reply?.in_flight ?? 1;
  if (reply?.status === 500 && reply.error) {
    tellError(reply.error.message);
    failed = number > newest;
  }
  sendNext();
  if (!reply?.props || number <= newest) return;
  if (!due) requestAnimationFrame(paint);
  [newest, due] = [number, reply];
}

/** @param {() => Json} body */
export function sendHeld(body) {
  waiting = body;
  sendNext();
}

/** The state has settled: drop the replies that are still on their way, and hand the document back to Dash. */
export function endHeld() {
  [waiting, due, newest, failed] = [null, null, sent, false];
  for (const undo of originals.values()) undo();
  originals.clear();
}
