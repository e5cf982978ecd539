/** The Studies page's choices: their values, which of them are on view, and their place in the address. */

import { Controls } from "../controls.js";
import { element, find, findAll, setText } from "../dom.js";

/** @typedef {{name: string, label: string, examples: string, log: boolean}} Field */

export class StudyForm {
  /**
   * @param {HTMLElement} root
   * @param {() => unknown} onChange
   */
  constructor(root, onChange) {
    this.root = root;
    /** See dashboard/pages/studies/catalogue.py. */
    this.catalogue = JSON.parse(root.dataset.catalogue ?? "");
    this.rows = Array.from({ length: this.catalogue.rows }, (_, index) => index + 1);
    /** @type {Field[]} */
    this.fields = [];
    /** @type {Json} */
    this.values = this.opening();
    this.controls = new Controls(root, (name, value) => {
      this.set(name, value);
      onChange();
    });
  }

  /** @returns {Json} Every control's value before anyone has changed it. */
  opening() {
    const { opening, methods } = this.catalogue;
    const values = { ...opening, local_search: false, start: "explore", log: false, relative: false };
    for (const row of this.rows) values[`field${row}`] = values[`values${row}`] = "";
    for (const method of methods) values[method] = method === methods[0];
    return values;
  }

  /** @returns {Json} The chosen plot's entry in the catalogue. */
  get plot() {
    return this.catalogue.plots[this.values.plot];
  }

  /**
   * Choosing a field fills in values worth trying.
   * @param {string} name
   * @param {Json} value
   */
  set(name, value) {
    this.values[name] = value;
    if (!name.startsWith("field")) return;
    const field = this.fields.find((entry) => entry.name === value);
    this.values[name.replace("field", "values")] = field?.examples ?? "";
    if (name === "field1") this.values.log = Boolean(field?.log);
  }

  /** Turn the chosen plot of the gallery into a study of one's own. */
  makeOwn() {
    const { plot, values } = this;
    for (const row of this.rows) [values[`field${row}`], values[`values${row}`]] = plot.vary[row - 1] ?? ["", ""];
    for (const method of this.catalogue.methods) values[method] = plot.methods.includes(method);
    Object.assign(values, { "local-search": values.local_search, log: plot.log, start: values.plot, plot: "own" });
  }

  /**
   * Offer the fields that the starting scenario has, and let go of any chosen field that it lacks.
   * @param {{fields: Field[]}} offer
   */
  offer({ fields }) {
    this.fields = fields;
    for (const row of this.rows) {
      const options = fields.map(({ name, label }) => element("option", { value: name }, label));
      const none = row > 1 ? [element("option", { value: "" }, "None")] : [];
      find(`select[name="field${row}"]`).replaceChildren(...none, ...options);
      if (!fields.some(({ name }) => name === this.values[`field${row}`])) {
        this.set(`field${row}`, row > 1 ? "" : fields[0].name);
      }
    }
  }

  /** @returns {Json} The part of a request for api/study that decides each draw's rates. */
  subject() {
    const { plot, signalling, local_search, start } = this.values;
    if (plot !== "own") return { plot, signalling, local_search };
    const pairs = this.rows.map((row) => [this.values[`field${row}`], this.values[`values${row}`]]);
    const methods = this.catalogue.methods.filter((/** @type {string} */ method) => this.values[method]);
    return { plot, signalling, start, methods, vary: pairs.filter(([field]) => field) };
  }

  /**
   * Put the server's objection beside the control that caused it.
   * @param {{field: string, message: string}} refusal
   * @returns {boolean} Whether there is such a control.
   */
  refuse({ field, message }) {
    const used = this.rows.filter((row) => this.values[`field${row}`]);
    const row = used.findLast((row) => field === "vary" || field === this.values[`field${row}`]);
    if (field !== "method") return this.controls.refuse(row ? `values${row}` : field, message);
    setText(find("#study-methods-error"), message.charAt(0).toUpperCase() + message.slice(1));
    return true;
  }

  show() {
    const { plot, values } = this;
    const kinds = [values.plot, plot.kind, plot.kind === "own" && values.start !== "explore" ? "start" : ""];
    for (const part of findAll("[data-for]", this.root)) {
      part.hidden = !part.dataset.for?.split(" ").some((kind) => kinds.includes(kind));
    }
    const lastUsed = this.rows.findLast((row) => values[`field${row}`]) ?? 1;
    for (const row of this.rows) {
      find(`[data-row="${row}"]`).hidden = row > lastUsed + 1;
      find(`[data-field="values${row}"]`).hidden = !values[`field${row}`];
    }
    for (const entry of findAll('[data-action="choose-plot"]')) {
      entry.ariaCurrent = entry.getAttribute("value") === values.plot ? "true" : null;
    }
    if (plot.onLink) {
      const opens = plot.onLink.signalling ? { ...plot.onLink, signalling: values.signalling } : plot.onLink;
      /** @type {HTMLAnchorElement} */ (find("#study-on-link")).hash = String(new URLSearchParams(opens));
    }
    setText(find("#study-methods-error"), "");
    this.controls.clearErrors();
    this.controls.show(values);
  }

  /** The query belongs to the scenario, so the choices follow the "#". */
  writeAddress() {
    const opening = this.opening();
    const changed = Object.entries(this.values).filter(([name, value]) => value !== opening[name]);
    const hash = new URLSearchParams(changed.map(([name, value]) => [name, String(value)])).toString();
    history.replaceState(null, "", location.pathname + location.search + (hash && `#${hash}`));
  }

  /** Names and menu entries that do not exist are ignored. The server judges what was typed. */
  readAddress() {
    const values = this.opening();
    for (const [name, text] of new URLSearchParams(location.hash.slice(1))) {
      const menu = findAll("select", this.root).find((select) => select.getAttribute("name") === name);
      const listed = menu && findAll("option", menu).some((option) => option.getAttribute("value") === text);
      if (!Object.hasOwn(values, name) || (menu && !listed && !name.startsWith("field"))) continue;
      values[name] = typeof values[name] === "boolean" ? text === "true" : text;
    }
    this.values = values;
  }
}
