/** Gives the fields of dashboard/components.py their inputs, and moves values and messages in and out. */

import { element, find, findAll, setAttributes, setText } from "./dom.js";

/** @typedef {string | number | boolean | null} Value */
/** @typedef {(name: string, value: Value, held: boolean) => void} OnChange */
/** @typedef {{inputs: HTMLElement[], show: (value: Value) => void}} Control */
/** @typedef {(spec: Json, send: (value: Value, held?: boolean) => void) => Control} Maker */

let fieldCount = 0;

/**
 * @param {Value} value
 * @returns {string}
 */
function written(value) {
  if (typeof value !== "number") return value === null ? "∞" : String(value);
  return value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential() : String(value);
}

/**
 * A box that keeps what its user is typing, and what was refused, until they change it.
 * @param {(text: string) => void} send
 * @returns {Control}
 */
function box(send) {
  const input = element("input", { type: "text", class: "form-control form-control-sm", autocomplete: "off" });
  let typing = false;
  input.addEventListener("input", () => (typing = true));
  input.addEventListener("blur", () => (typing = false));
  input.addEventListener("change", () => {
    typing = false;
    send(input.value);
  });
  const show = (/** @type {Value} */ value) => {
    if (!typing && input.ariaInvalid !== "true") input.value = written(value);
  };
  return { inputs: [input], show };
}

/** @type {Record<string, Maker>} */
const MAKERS = {
  text: (_, send) => box(send),

  // A decimal comma is read as a point, unless it could be marking thousands: then the server objects.
  number: (_, send) =>
    box((text) => {
      const typed = text.trim().replace("−", "-");
      send(/^-?[1-9]\d{0,2},\d{3}$/.test(typed) ? typed : typed.replace(",", "."));
    }),

  select({ options }, send) {
    const items = options.map((/** @type {string[]} */ [value, label]) => element("option", { value }, label));
    const select = element("select", { class: "form-select form-select-sm" }, ...items);
    select.addEventListener("change", () => send(select.value));
    return { inputs: [select], show: (value) => (select.value = String(value)) };
  },

  switch(_, send) {
    const input = element("input", { type: "checkbox", role: "switch", class: "form-check-input" });
    input.addEventListener("change", () => send(input.checked));
    return { inputs: [input], show: (value) => (input.checked = Boolean(value)) };
  },

  slider(spec, send) {
    /** @type {(number | null)[]} */
    const stops = spec.stops;
    const range = element("input", { type: "range", class: "form-range", min: 0, max: stops.length - 1 });
    const exact = MAKERS.number(spec, send);
    let held = false;
    let moved = false;
    const release = () => {
      if (moved) send(stops[range.valueAsNumber]);
      held = moved = false;
    };
    range.addEventListener("pointerdown", () => (held = true));
    range.addEventListener("input", () => {
      moved = held;
      send(stops[range.valueAsNumber], held);
    });
    for (const type of ["pointerup", "touchend", "change", "blur"]) range.addEventListener(type, release);
    const show = (/** @type {Value} */ value) => {
      exact.show(value);
      range.ariaValueText = value === null ? "infinite" : written(value);
      const gaps = stops.map((stop) => (stop === value ? -1 : Math.abs((stop ?? Infinity) - Number(value))));
      if (!held) range.valueAsNumber = gaps.indexOf(Math.min(...gaps));
    };
    return { inputs: [range, ...exact.inputs], show };
  },
};

/**
 * @param {HTMLElement} field
 * @param {OnChange} onChange
 * @returns {Control}
 */
function build(field, onChange) {
  const { field: name = "", kind = "", spec = "{}" } = field.dataset;
  const control = MAKERS[kind](JSON.parse(spec), (value, held = false) => {
    showError(field, "");
    onChange(name, value, held);
  });
  const id = `field-${(fieldCount += 1)}`;
  setAttributes(find("label", field), { id: `${id}-label`, for: `${id}-0` });
  const notes = findAll("small", field).map((note, index) => (note.id = `${id}-note-${index}`));
  control.inputs.forEach((input, index) => {
    const links = { "aria-labelledby": `${id}-label`, "aria-describedby": notes.join(" ") };
    setAttributes(input, { id: `${id}-${index}`, name, ...links });
  });
  find(".field-inputs", field).append(...control.inputs);
  return control;
}

/**
 * @param {HTMLElement} field
 * @param {string} message
 */
function showError(field, message) {
  setText(find(".field-error", field), message.charAt(0).toUpperCase() + message.slice(1));
  for (const input of findAll("input, select", field)) input.ariaInvalid = message ? "true" : null;
}

/** The fields under one element. */
export class Controls {
  /** @type {Set<HTMLElement>} */
  #refused = new Set();

  /**
   * @param {ParentNode} root
   * @param {OnChange} onChange Boxes send text. `held` is true while a slider is being dragged.
   */
  constructor(root, onChange) {
    this.fields = findAll("[data-field]", root).map((field) => ({
      name: field.dataset.field ?? "",
      field,
      control: build(field, onChange),
    }));
  }

  /** @param {Record<string, Value>} values Fields that are not named keep what they show. */
  show(values) {
    for (const { name, control } of this.fields) if (name in values) control.show(values[name]);
  }

  /**
   * Put a message beside a field.
   * @param {string} name
   * @param {string} message
   * @returns {boolean} Whether such a field is on view.
   */
  refuse(name, message) {
    const named = this.fields.filter((entry) => entry.name === name && entry.field.offsetParent !== null);
    for (const { field } of named) {
      showError(field, message);
      this.#refused.add(field);
    }
    return named.length > 0;
  }

  clearErrors() {
    for (const field of this.#refused) showError(field, "");
    this.#refused.clear();
  }
}
