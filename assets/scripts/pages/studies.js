/** The Studies page: runs the chosen study slice by slice, and starts again whenever a choice changes. */

import { follow, post, Refusal } from "../api.js";
import { actionButton, download, find, onAction, setText } from "../dom.js";
import { draw } from "../plots.js";
import { StudyForm } from "./studies-form.js";

/** @type {StudyForm} */
let form;
/** @type {Json} */
let scenario;
let running = new AbortController();
/** @type {Json} The last reply, whose picture is on view. */
let shown = null;
/** The start whose fields are in the menus. */
let offeredFor = "";

/** @param {"running" | "cancelled" | "done" | "refused"} stage */
function setStage(stage) {
  const toggle = actionButton("cancel-study");
  find("#studies").dataset.stage = stage;
  toggle.disabled = stage === "done" || stage === "refused";
  setText(find("span", toggle), stage === "cancelled" ? "Continue" : "Cancel");
  find("i", toggle).className = `bi bi-${stage === "cancelled" ? "play" : "stop"}-fill`;
}

/**
 * @param {number} done
 * @param {string} status
 */
function showProgress(done, status) {
  find("#study-progress").setAttribute("value", String(done));
  setText(find("#study-status"), status);
}

/** @param {Json} reply */
function showReply(reply) {
  shown = { ...reply, name: form.values.plot };
  setText(find("#study-title"), form.plot.title);
  setText(find("#study-to-see"), form.plot.toSee);
  setText(find("#study-reading"), form.plot.reading);
  setText(find("#study-notices"), reply.notices.join(" "));
  showProgress(reply.done, reply.status);
  actionButton("save-study").disabled = !reply.csv;
  const paint = () => draw("study-graph", shown.figure);
  // Put off for a moment, so that the server works on the next slice while this one is drawn.
  return reply.carry ? setTimeout(paint) : paint();
}

/** @param {AbortSignal} signal */
async function offerFields(signal) {
  const { start, signalling } = form.values;
  if (offeredFor === `${start} ${signalling}`) return;
  form.offer(await post("study-fields", { scenario, start, signalling }, signal));
  form.show();
  offeredFor = `${start} ${signalling}`;
}

/** @param {Json} carry Where to go on from, or null to start afresh. */
async function run(carry = null) {
  running.abort();
  running = new AbortController();
  const { signal } = running;
  if (shown) shown.carry = carry;
  if (!carry) showProgress(0, "");
  setStage("running");
  setText(find("#study-problem"), "");
  form.show();
  try {
    if (form.values.plot === "own") await offerFields(signal);
    form.writeAddress();
    await follow("study", { ...form.request(), scenario, carry }, showReply, signal);
    if (!signal.aborted) setStage("done");
  } catch (error) {
    if (signal.aborted) return;
    if (!(error instanceof Refusal)) throw error;
    const beside = form.refuse(error);
    setText(find("#study-problem"), beside ? "Not updated: a setting needs correcting." : error.sentence);
    setStage("refused");
  }
}

function cancelOrContinue() {
  if (find("#studies").dataset.stage === "cancelled") return run(shown?.carry);
  running.abort();
  return setStage("cancelled");
}

function saveCsv() {
  if (shown?.csv) download(`secrelay-study-${shown.name}.csv`, new Blob([shown.csv], { type: "text/csv" }));
}

function runFromAddress() {
  form.readAddress();
  offeredFor = "";
  run();
}

/** @param {State} state */
export function start(state) {
  scenario = state.scenario;
  form = new StudyForm(find("#studies"), run);
  onAction("choose-plot", (button) => {
    form.set("plot", button.value);
    run();
  });
  onAction("make-own", () => {
    form.makeOwn();
    run();
    find('select[name="start"]').focus();
  });
  onAction("cancel-study", cancelOrContinue);
  onAction("save-study", saveCsv);
  addEventListener("hashchange", runFromAddress);
  runFromAddress();
}
