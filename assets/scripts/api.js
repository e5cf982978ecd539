/** Requests to dashboard/api.py. They outlast a lost connection or a restart of the server. */

import { dismiss, notify } from "./notices.js";

const ROOT = new URL("../../api/", import.meta.url);
const PATIENCE_MS = 60_000;

/** The server's "no", with the field at fault. */
export class Refusal extends Error {
  /** @param {{field: string, message: string}} error */
  constructor({ field, message }) {
    super(message);
    this.field = field;
  }

  /** The message with its field, for where there is no field to put it beside. */
  get sentence() {
    return this.field ? `${this.field}: ${this.message}` : this.message;
  }
}

/** @param {number} milliseconds */
function pause(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/**
 * One try. Gives null if no answer of ours came back.
 * @param {string} route
 * @param {string} body
 * @param {AbortSignal} [signal]
 * @returns {Promise<Json>}
 */
async function attempt(route, body, signal) {
  // Not AbortSignal.any, which iPhones lack before iOS 17.4.
  const request = new AbortController();
  const abandon = () => request.abort();
  const timer = setTimeout(abandon, PATIENCE_MS);
  signal?.addEventListener("abort", abandon);
  try {
    signal?.throwIfAborted();
    const response = await fetch(new URL(route, ROOT), {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body,
      signal: request.signal,
    });
    if (response.status === 413) return { error: { field: "", message: "This is too large for the server." } };
    const reply = await response.json();
    return response.ok || reply.error?.message ? reply : null;
  } catch {
    return null;
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abandon);
  }
}

/**
 * Ask until there is an answer. Throws a Refusal, or the signal's reason once it is aborted.
 * @param {string} route
 * @param {Json} body
 * @param {AbortSignal} [signal]
 * @returns {Promise<Json>}
 */
export async function post(route, body, signal) {
  const text = JSON.stringify(body);
  for (let tries = 0; ; tries += 1) {
    const reply = await attempt(route, text, signal);
    signal?.throwIfAborted();
    if (reply) dismiss("connection");
    else if (tries === 1) notify("connection", "The server is not answering. Your work is safe; trying again…");
    if (reply?.error) throw new Refusal(reply.error);
    if (reply && !reply.busy) return reply;
    await pause(Math.min(150 * 2 ** tries, 1200) * (0.75 + Math.random() / 2));
  }
}

/**
 * Run long work as short requests: each reply's `carry` goes into the next, until a reply has none.
 * @param {string} route
 * @param {Json} body
 * @param {(reply: Json) => unknown} onReply
 * @param {AbortSignal} [signal]
 * @returns {Promise<Json>} The last reply.
 */
export async function follow(route, body, onReply, signal) {
  let reply = await post(route, body, signal);
  await onReply(reply);
  while (reply.carry) {
    reply = await post(route, { ...body, carry: reply.carry }, signal);
    await onReply(reply);
  }
  return reply;
}

/**
 * A gate for live controls: one request in flight, and the latest body wins.
 * @param {string} route
 * @param {(reply: Json) => unknown} onReply
 * @param {(refusal: Refusal) => unknown} onRefusal
 * @returns {(body: Json) => Promise<void>}
 */
export function latest(route, onReply, onRefusal) {
  /** @type {Json} */
  let waiting = null;
  let running = false;
  return async (body) => {
    waiting = body;
    if (running) return;
    running = true;
    try {
      while (waiting) {
        const sent = waiting;
        waiting = null;
        await post(route, sent).then(onReply, onRefusal);
      }
    } finally {
      running = false;
    }
  };
}
