/** Two tables, one for each phase, with a row for each relay and a column for each channel. */

import { element, setAttributes, setText } from "../dom.js";

/** @typedef {import("./film.js").Row} Row */

const CAPTIONS = ["Phase 1: Alice to the relays", "Phase 2: the relays to Bob"];
const MOST_NUMBERED = 32; // channels; past this the cells are too narrow for numbers

/** @param {{colour: string, ink: string}} relay */
function colours({ colour, ink }) {
  return `--colour: ${colour}; --on-colour: ${ink}`;
}

/**
 * @param {string} scope
 * @param {string} text
 */
function label(scope, text) {
  return element("th", { scope }, element("small", {}, text));
}

class PhaseTable {
  /** @type {(Row | undefined)[]} */
  #shown = [];
  /** @type {HTMLElement[]} */
  #marked = [];

  /**
   * @param {number} phase
   * @param {Json} outline
   */
  constructor(phase, outline) {
    this.outline = outline;
    this.decimals = Math.min(6, Math.max(2, 1 - Math.floor(Math.log10(outline.highest || 1))));
    const channels = Array.from({ length: outline.channels }, (_, channel) => String(channel + 1));
    this.heads = channels.map((name) => element("th", { scope: "col" }, element("span", {}, name)));
    this.holders = channels.map(() => element("td", {}, element("span")));
    this.totalLabel = element("small");
    /** @type {HTMLTableRowElement[]} */
    this.rows = outline.relays.map((/** @type {Json} */ relay, /** @type {number} */ index) => {
      const name = element("th", { scope: "row" }, element("b", {}, `Relay ${index + 1}`));
      const cells = channels.map(() => element("td", {}, element("span")));
      return element("tr", { style: colours(relay) }, name, ...cells, element("td", { class: "total" }));
    });
    const totalHead = element("th", { scope: "col", class: "total" }, this.totalLabel);
    const head = element("tr", {}, label("col", "Channel"), ...this.heads, totalHead);
    const foot = element("tr", {}, label("row", "Held by"), ...this.holders, element("td", { class: "total" }));
    const parts = [element("thead", {}, head), element("tbody", {}, ...this.rows), element("tfoot", {}, foot)];
    const table = element("table", { "aria-label": CAPTIONS[phase], style: `--channels: ${outline.channels}` }, ...parts);
    this.scroller = element("div", { class: "board-scroller", tabindex: 0 }, table);
    this.tally = element("span");
    this.root = element("div", { class: "board" }, element("h3", {}, CAPTIONS[phase], this.tally), this.scroller);
  }

  /** @param {Row} row */
  #showRow(row) {
    const { cells } = this.rows[row.relay];
    const before = this.#shown[row.relay];
    row.offers.forEach((offer, channel) => {
      if (before && before.offers[channel] === offer) return;
      const cell = cells[channel + 1];
      cell.classList.toggle("out", offer === null);
      cell.style.setProperty("--share", `${Math.round((100 * (offer ?? 0)) / (this.outline.highest || 1))}%`);
      setText(cell.children[0], offer === null ? "" : offer ? offer.toFixed(this.decimals) : "0");
    });
    const weaker = element("i", { role: "img", "aria-label": "the weaker hop" }, "◂");
    const power = row.power ? element("small", {}, row.power) : "";
    cells[cells.length - 1].replaceChildren(row.total, row.weaker ? weaker : element("i"), power);
    this.#shown[row.relay] = row;
  }

  /**
   * @param {Row[]} rows
   * @param {boolean} final
   */
  #showHolders(rows, final) {
    let contested = 0;
    this.holders.forEach((cell, channel) => {
      const bidders = rows.filter(({ offers }) => offers[channel] !== null);
      const owner = bidders.length === 1 ? bidders[0].relay : null;
      const state = owner !== null ? "held" : bidders.length ? "contested" : "idle";
      if (state === "contested") contested += 1;
      setAttributes(cell, { class: state, style: owner === null ? "" : colours(this.outline.relays[owner]) });
      const contest = this.outline.channels > 8 ? "?" : `${bidders.length} bids`;
      setText(cell.children[0], owner !== null ? String(owner + 1) : bidders.length ? contest : "idle");
    });
    setText(this.tally, final ? "" : contested ? `${contested} contested` : "settled");
    this.tally.className = contested ? "contested" : "";
  }

  /**
   * @param {Row[]} rows
   * @param {number[] | null} rejected The relay and the channel.
   */
  show(rows, rejected) {
    const changed = rows.filter((row) => row !== this.#shown[row.relay]);
    const final = Boolean(rows[0].power);
    for (const row of changed) this.#showRow(row);
    if (changed.length) this.#showHolders(rows, final);
    setText(this.totalLabel, final ? "Rate, power" : "Can carry");
    for (const cell of this.#marked) cell.classList.remove("rejected");
    this.#marked = rejected ? [this.rows[rejected[0]].cells[rejected[1] + 1], this.heads[rejected[1]]] : [];
    for (const cell of this.#marked) cell.classList.add("rejected");
    this.root.classList.toggle("active", Boolean(rejected));
  }

  /** Scroll sideways to the rejected offer, if it is out of sight. */
  reveal() {
    const [cell] = this.#marked;
    const { scrollLeft, clientWidth } = this.scroller;
    if (cell && Math.abs(cell.offsetLeft - scrollLeft - clientWidth / 2) > clientWidth / 4) {
      this.scroller.scrollLeft = cell.offsetLeft - clientWidth / 2;
    }
  }
}

export class Board {
  /**
   * @param {HTMLElement} holder
   * @param {Json} outline See dashboard/pages/algorithm/routes.py.
   */
  constructor(holder, outline) {
    this.tables = [0, 1].map((phase) => new PhaseTable(phase, outline));
    holder.replaceChildren(...this.tables.map(({ root }) => root));
    holder.classList.toggle("dense", outline.channels > MOST_NUMBERED);
  }

  /** @param {{rows: Row[], rejected?: number[] | null}} frame */
  show({ rows, rejected }) {
    this.tables.forEach((table, phase) => {
      const own = rows.filter((row) => row.phase === phase);
      table.show(own, rejected?.[0] === phase ? rejected.slice(1) : null);
    });
    for (const table of this.tables) table.reveal();
  }
}
