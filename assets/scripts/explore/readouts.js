/** Writes the server's text and graphs into the workspace. */

import { element, find, setAttributes, setText } from "../dom.js";
import { draw } from "../plots.js";
import { sketch } from "./sketch.js";

/**
 * @param {string} selector
 * @param {string} text The element is hidden when there is none.
 */
export function say(selector, text) {
  const target = find(selector);
  setText(target, text);
  target.hidden = !text;
}

/** @param {Json[]} relays */
function showBudgets(relays) {
  const holder = find("#budgets");
  if (holder.children.length !== relays.length + 1) {
    const cells = relays.map(({ colour, ink }, relay) => {
      const meters = ["↑", "↓"].map((arrow) => element("span", { class: "meter", "data-arrow": arrow }));
      const badge = element("b", { style: `background: ${colour}; color: ${ink}` }, String(relay + 1));
      return element("div", { role: "img", style: `--colour: ${colour}` }, badge, ...meters);
    });
    holder.replaceChildren(element("span", {}, "Budget used"), ...cells);
    holder.dataset.crowded = String(relays.length > 5);
  }
  relays.forEach((relay, index) => {
    const cell = holder.children[index + 1];
    const shares = relay.budget_use.map((/** @type {number} */ share) => `${Math.round(100 * share)}%`);
    shares.forEach((/** @type {string} */ share, /** @type {number} */ phase) => {
      setText(setAttributes(cell.children[phase + 1], { style: `--share: ${share}` }), share);
    });
    const title = `Relay ${index + 1} takes ${shares[0]} of Alice's budget for it, and uses ${shares[1]} of its own`;
    setAttributes(cell, { title, "aria-label": title });
  });
}

/** @param {string[][]} table */
function showTable([header, ...rows]) {
  const head = element("tr", {}, ...header.map((cell) => element("th", { scope: "col" }, cell)));
  const body = rows.map(([channel, ...cells]) =>
    element("tr", {}, element("th", { scope: "row" }, channel), ...cells.map((cell) => element("td", {}, cell))),
  );
  const table = element("table", { class: "table table-sm" }, element("thead", {}, head), element("tbody", {}, ...body));
  find("#allocation").replaceChildren(table);
}

/**
 * @param {Json} picture See dashboard/pages/explore/picture.py.
 * @param {boolean} quick
 */
export function showPicture(picture, quick) {
  setText(setAttributes(find("#secrecy-rate"), { "data-value": picture.rate }), picture.rate_text);
  say("#throughput", picture.throughput);
  say("#method-note", picture.method_note);
  say("#power-cover", picture.spends_power ? "" : picture.zero);
  say("#matching-cover", picture.zero && "No relay carries anything while the rate is zero.");
  if (picture.zero) say("#limit", picture.zero);
  find("#imported").hidden = !picture.map.imported;
  showBudgets(picture.relays);
  if (picture.table) showTable(picture.table);
  return Promise.all(Object.entries(picture.figures).map(([name, figure]) => draw(`${name}-graph`, figure, quick ? sketch : undefined)));
}

/**
 * @param {Json} curve Null if the server had no time for one; the old curve then fades until it has.
 * @param {boolean} quick
 */
export async function showCurve(curve, quick) {
  find("#rate-graph").classList.toggle("stale", !curve);
  say("#curve-note", curve?.note ?? "Working out the curve…");
  if (curve) await draw("rate-graph", curve.figure, quick ? sketch : undefined);
}

/**
 * @param {Json[]} rows
 * @param {string} chosen
 */
export function showMethods(rows, chosen) {
  const holder = find("#methods");
  if (!holder.children.length) {
    const buttons = rows.map(({ name, label, summary }) => {
      const about = { type: "button", "data-action": "method", value: name, title: summary };
      return element("button", about, element("span", {}, label), element("i"), element("b"));
    });
    holder.append(...buttons);
  }
  const best = Math.max(...rows.map(({ rate }) => rate ?? 0)) || 1;
  rows.forEach(({ name, rate, text }, index) => {
    const style = `--share: ${(100 * (rate ?? 0)) / best}%`;
    const row = setAttributes(holder.children[index], { style, "aria-pressed": String(name === chosen) });
    setText(find("b", row), text);
  });
}

/** @param {Json} comparison */
export function showExplanation({ limit, costs, leak }) {
  say("#limit", limit);
  say("#leak", leak);
  const row = (/** @type {string[]} */ [name, value]) => element("div", {}, element("span", {}, name), element("b", {}, value));
  find("#costs").replaceChildren(...costs.map(row));
}
