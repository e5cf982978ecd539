/**
 * What the tab remembers, for dashboard/pages/returning.py. Each page is saved as it is left, once for each fragment
 * of its address. A scenario that is too large for an address is kept in its own entry of the browser's history.
 */

import { propsOf, update } from "./dash.js";
import { unconfirmedEdits } from "./edits.js";

const ADDRESS_GAP_MS = 350; // Safari refuses more than 100 changes of the address in 30 seconds
const [MOST_PLACES, MOST_UNDO_CHARACTERS] = [30, 500_000]; // for each page; a tab's storage holds about 5 million

/** @type {{id: number, search?: string, hash?: string}} The history's entry on show, with the address that it has. */
let entry = { id: 0 };
let [addressTimer, addressAt] = [0, -Infinity];

/** @param {string} key @param {Json} [value] Stored, if given. Gives what is stored, or null if storage is blocked or full. */
function stored(key, value) {
  try {
    if (value) sessionStorage.setItem(`secrelay ${key}`, JSON.stringify(value));
    return value ?? JSON.parse(sessionStorage.getItem(`secrelay ${key}`) ?? "null");
  } catch {
    return null;
  }
}

/** What the tab knows of the address that is opening. `edits` were still waiting when this very entry was left. */
export function recall() {
  clearTimeout(addressTimer);
  const [{ places = [], stores = {} }, latest] = [stored(location.pathname) ?? {}, stored("latest")];
  const afresh = /^(#.*\/)afresh$/.exec(location.hash)?.[1]; // "#name/afresh" forgets every "#name/…"
  if (afresh) stored(location.pathname, { places: places.filter((/** @type {Json} */ place) => !place.entry.hash.startsWith(afresh)), stores });
  const left = places.find((/** @type {Json} */ place) => place.entry.hash === location.hash);
  const leftLast = left?.entry.id === latest?.id && left?.entry.search === location.search;
  entry = { id: history.state?.id ?? (leftLast ? latest.id : Math.random()) };
  const kept = history.state && entry.id !== latest?.id ? history.state.kept : latest?.kept;
  const { query = location.search, edits = [] } = left?.entry.id === entry.id ? left : {};
  return { query, kept, edits, stores, left: left?.own };
}

export function leave() {
  if (entry.hash === undefined) return;
  const [{ query, kept, seen, leaving: { stores: ids, ...own } }, record] = ["page-update", "record"].map((id) => propsOf(id).data);
  const history = JSON.stringify(record.history).length < MOST_UNDO_CHARACTERS ? record.history : {};
  const place = { own: { ...own, history }, entry, query, edits: unconfirmedEdits(seen) };
  const others = (stored(location.pathname)?.places ?? []).filter((/** @type {Json} */ each) => each.entry.hash !== entry.hash);
  const stores = Object.fromEntries(ids.map((/** @type {string} */ id) => [id, propsOf(id)?.data]));
  stored("latest", { id: entry.id, kept });
  stored(location.pathname, { places: [place, ...others].slice(0, MOST_PLACES), stores });
}

/** The only writer of the address. Links to pages get its query, and the fragment with which each was left. @param {Json} shown */
export function showAddress({ query, fragment, kept }) {
  const children = "This browser cannot keep the scenario between pages. Save the scenario file.";
  if (!stored("latest", { id: entry.id, kept }) && kept) update("notice-warning", { children, is_open: true });
  for (const link of /** @type {NodeListOf<HTMLAnchorElement>} */ (document.querySelectorAll("a[data-follows]"))) {
    link.search = query;
    if ((link.dataset.follows ||= link.hash ? "query" : "all") === "query") continue;
    link.hash = link.pathname === location.pathname ? fragment : (stored(link.pathname)?.places[0].entry.hash ?? "");
  }
  const address = `?${query}${fragment && "#"}${fragment}`;
  const write = () => {
    try {
      if (kept || history.state?.id !== entry.id || address !== location.search + location.hash) {
        addressAt = performance.now();
        history.replaceState({ id: entry.id, kept }, "", address);
      }
      entry = { id: entry.id, search: location.search, hash: location.hash };
      delete document.body.dataset.addressDue;
    } catch {
      addressTimer = setTimeout(write, 4 * ADDRESS_GAP_MS);
    }
  };
  clearTimeout(addressTimer);
  const wait = entry.hash === undefined ? 0 : addressAt + ADDRESS_GAP_MS - performance.now();
  document.body.dataset.addressDue = "";
  if (wait > 0) addressTimer = setTimeout(write, wait);
  else write();
}
