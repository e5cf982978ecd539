/**
 * Adds to Dash's requests what it lacks. A request outlasts a lost connection or a restart of the server,
 * and one whose answer is no longer wanted is abandoned, so that the server can stop working on it.
 */

import { propsOf, update } from "./dash.js";

const PATIENCE_MS = 60_000;
const BUSY = 503; // the request did not get its turn, so it is sent again

/** @type {Map<string, {wanted: AbortController, readsState: boolean}>} By the outputs of each callback. */
const running = new Map();

/**
 * While the state is changing, callbacks that it starts are dropped. They run again once it has settled.
 * @param {boolean} now
 */
export function setChanging(now) {
  document.querySelector("main")?.toggleAttribute("data-changing", now);
  if (now) for (const { wanted, readsState } of running.values()) if (readsState) wanted.abort();
}

export function abandonAll() {
  for (const { wanted } of running.values()) wanted.abort();
}

/**
 * Say that the server answered a request with an error. Asking again would not help.
 * @param {string} children
 */
export function tellError(children) {
  if (propsOf("notice-warning")) update("notice-warning", { children, is_open: true });
  else update("page", { children, className: "lead p-4", role: "alert" }); // no page could be opened
}

/**
 * One try. Gives null if no answer of ours came back.
 * @param {(signal: AbortSignal) => Promise<Response>} send
 * @param {AbortSignal} wanted
 * @returns {Promise<{status: number, text: string} | null>}
 */
async function attempt(send, wanted) {
  const request = new AbortController(); // not AbortSignal.any, which iPhones lack before iOS 17.4
  const abandon = () => request.abort();
  const timer = setTimeout(abandon, PATIENCE_MS);
  wanted.addEventListener("abort", abandon);
  try {
    const response = await send(request.signal);
    const [status, text] = [response.status, await response.text()];
    return response.ok || status === 413 || JSON.parse(text).error ? { status, text } : null;
  } catch {
    return null;
  } finally {
    clearTimeout(timer);
    wanted.removeEventListener("abort", abandon);
  }
}

/**
 * Ask until there is an answer. Gives null if there is nothing for Dash to do.
 * @param {(signal: AbortSignal) => Promise<Response>} send
 * @param {AbortSignal} wanted
 * @param {string} outputs
 * @returns {Promise<{status: number, text: string} | null>}
 */
async function answer(send, wanted, outputs) {
  for (let tries = 0; !wanted.aborted; tries += 1) {
    const reply = await attempt(send, wanted);
    if (wanted.aborted) break;
    if (reply || tries) update("notice-connection", { is_open: !reply });
    if (reply && reply.status >= 400 && reply.status !== BUSY) {
      const error = reply.status === 413 ? { message: "This is too large for the server." } : JSON.parse(reply.text).error;
      tellError(error.message);
      if (outputs.includes('"state"')) dispatchEvent(new Event("edits-failed"));
      return error.traceback ? { status: reply.status, text: error.traceback } : null; // for the panel of --debug
    }
    if (reply && reply.status < 400) return reply;
    await new Promise((resolve) => setTimeout(resolve, Math.min(150 * 2 ** tries, 1200) * (0.75 + Math.random() / 2)));
  }
  return null;
}

/** @param {() => boolean} isSettled Dash may start a new state's callbacks before that state has been shown. */
export function guardCallbacks(isSettled) {
  const plainFetch = window.fetch.bind(window);
  window.fetch = async (address, options) => {
    if (!String(address).includes("_dash-update-component") || typeof options?.body !== "string") {
      return plainFetch(address, options);
    }
    const request = JSON.parse(options.body);
    const outputs = JSON.stringify([request.output, request.outputs]);
    const readsState = request.inputs.some((/** @type {Json} */ input) => input.id === "state" || (input.value && `${input.id}`.endsWith("-wanted")));
    const wanted = new AbortController();
    running.get(outputs)?.wanted.abort();
    running.set(outputs, { wanted, readsState });
    if (readsState && !isSettled()) wanted.abort();
    const reply = await answer((signal) => plainFetch(address, { ...options, signal }), wanted.signal, outputs);
    return new Response(reply?.text || null, { status: reply?.status ?? 204, headers: { "Content-Type": "application/json" } });
  };
}
