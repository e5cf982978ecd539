/**
 * The Link page. The coding goes into the scenario in the address; the gains and power go after its "#".
 * A link from the gallery also puts there a plot's coding, and the `graph` to scroll to.
 */

import { latest } from "../api.js";
import { Controls } from "../controls.js";
import { element, find, setText } from "../dom.js";
import { notify } from "../notices.js";
import { animate, draw } from "../plots.js";
import { showAddress } from "../session.js";

/** @typedef {Record<string, Record<string, import("../controls.js").Value>>} Values By group, then field. */

const CODING = ["constellation", "codeword_length", "error_rate", "equivocation", "penalty", "signalling"];

/** @type {Map<string, string>} Each graph's figure, as JSON. */
const drawn = new Map();

/** @param {string} id */
function onScreen(id) {
  const { top, bottom } = find(`#${id}`).getBoundingClientRect();
  return bottom > 0 && top < innerHeight;
}

/**
 * Graphs that are out of sight wait for the end of a drag.
 * @param {Json} reply See dashboard/pages/link/route.py.
 */
async function showResult({ figures, notes, parameters, settled }) {
  const drawing = Object.entries(figures).map(([name, figure]) => {
    const [id, text] = [`link-${name}-graph`, JSON.stringify(figure)];
    if (drawn.get(name) === text || !(settled || onScreen(id))) return null;
    drawn.set(name, text);
    return draw(id, figure, settled ? undefined : animate);
  });
  for (const [name, note] of Object.entries(notes)) setText(find(`[data-note="${name}"]`), note);
  for (const [name, written] of Object.entries(parameters)) {
    const items = written.map((/** @type {string} */ text) => element("li", {}, text));
    find(`[data-parameters="${name}"]`).replaceChildren(...items);
  }
  await Promise.all(drawing);
}

/** @param {Values} values */
function byFieldName(values) {
  const named = Object.entries(values).flatMap(([group, fields]) =>
    Object.entries(fields).map(([field, value]) => [`${group}.${field}`, value]),
  );
  return Object.fromEntries(named);
}

/** @param {State} state */
export async function start(state) {
  /** @type {Values} */
  let accepted = { coding: Object.fromEntries(CODING.map((name) => [name, state.scenario[name]])), channel: {} };
  const { graph, ...given } = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  /** @type {Values} */
  const asked = { coding: { ...accepted.coding }, channel: {} };
  for (const [name, value] of Object.entries(given)) asked[CODING.includes(name) ? "coding" : "channel"][name] = value;
  let recoded = CODING.some((name) => String(asked.coding[name]) !== String(accepted.coding[name]));

  const send = latest(
    "link",
    (reply) => {
      accepted = reply.values;
      controls.show(byFieldName(accepted));
      if (reply.settled) {
        history.replaceState(null, "", `#${new URLSearchParams(reply.values.channel)}`);
        showAddress(reply.settled.state, reply.settled.address);
      }
      return showResult(reply);
    },
    // A refused value is taken back, so that it does not hold up the other controls.
    (refusal) => {
      const [group, field] = refusal.field.split(".");
      if (!drawn.size && (recoded || Object.keys(asked.channel).length)) {
        notify("link", `This link could not be read: ${refusal.sentence} The default channel is shown instead.`);
        Object.assign(asked, { coding: { ...accepted.coding }, channel: {} });
        recoded = false;
        ask();
      } else if (controls.refuse(refusal.field, refusal.message)) {
        if (field in accepted[group]) asked[group][field] = accepted[group][field];
        else delete asked[group][field];
        ask();
      } else notify("refusal", refusal.sentence);
    },
  );

  /** @returns {Promise<void>} */
  const ask = (held = false) => send({ ...asked, state: held ? null : state });

  const controls = new Controls(find(".link-controls"), (name, value, held) => {
    const [group, field] = name.split(".");
    asked[group][field] = value;
    ask(held);
  });
  await ask();
  if (recoded) notify("recoded", "Your scenario now has this plot's code, on every page. Go back to undo that.");
  document.getElementById(`link-${graph}-graph`)?.closest(".panel")?.scrollIntoView({ block: "center" });
  addEventListener("hashchange", () => location.reload());
}
