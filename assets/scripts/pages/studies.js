/** The Studies page: runs the chosen study slice by slice, and keeps its draws for as long as they apply. */

import { follow, post, Refusal } from "../api.js";
import { actionButton, download, element, find, onAction, setText } from "../dom.js";
import { draw } from "../plots.js";
import { StudyForm } from "./studies-form.js";

const LONGEST_PAINT_WAIT_MS = 1500;

/** @type {StudyForm} */
let form;
/** @type {Json} */
let scenario;
let running = new AbortController();
/** @type {Json} The last reply, whose picture is on view, with the `subject` and `draws` that it answers. */
let shown = null;
/** The start whose fields are in the menus. */
let offeredFor = "";
let startedAt = 0;
/** The timer of a picture that waits to be drawn, or 0. */
let paintDue = 0;

function paint() {
  clearTimeout(paintDue);
  paintDue = 0;
  return draw("study-graph", shown.figure);
}

function stop() {
  running.abort();
  if (paintDue) paint();
}

/** @param {"running" | "cancelled" | "done" | "refused"} stage */
function setStage(stage) {
  const toggle = actionButton("cancel-study");
  find("#studies").dataset.stage = stage;
  // Not `disabled`, which would throw a keyboard user's focus back to the top of the page.
  toggle.ariaDisabled = String(stage === "done" || stage === "refused");
  setText(find("#study-finished"), stage === "done" ? `${form.plot.title}: finished.` : "");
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

function showWords() {
  setText(find("#study-title"), form.plot.title);
  setText(find("#study-to-see"), form.plot.toSee);
  setText(find("#study-reading"), form.plot.reading);
}

/** @param {string[]} parameter See dashboard/figures/study_parameters.py. */
function parameterItem([base, subscript, rest]) {
  return element("li", {}, base, subscript && element("sub", {}, subscript), rest);
}

/** @param {Json} reply */
function showReply(reply) {
  shown = { ...reply, subject: form.subject(), draws: form.values.draws };
  showWords();
  find("#study-parameters").replaceChildren(...reply.parameters.map(parameterItem));
  setText(find("#study-notices"), reply.notices.join(" "));
  showProgress(reply.done, reply.status);
  actionButton("save-study").disabled = !reply.csv;
  if (!reply.carry) return paint();
  // Drawing takes a core from the solves, so it is done less often as the curves settle.
  paintDue ||= setTimeout(paint, Math.min((performance.now() - startedAt) / 4, LONGEST_PAINT_WAIT_MS));
  return undefined;
}

/** @param {AbortSignal} signal */
async function offerFields(signal) {
  const { start, signalling } = form.values;
  if (offeredFor === `${start} ${signalling}`) return;
  form.offer(await post("study-fields", { scenario, start, signalling }, signal));
  form.show();
  offeredFor = `${start} ${signalling}`;
}

/** @returns {Json} The draws so far, unless the study has changed or is to have fewer. */
function progressToKeep() {
  if (!shown?.progress || JSON.stringify(shown.subject) !== JSON.stringify(form.subject())) return null;
  return form.values.draws === shown.draws || Number(form.values.draws) > shown.progress.draws ? shown.progress : null;
}

async function run() {
  stop();
  running = new AbortController();
  startedAt = performance.now();
  const { signal } = running;
  if (!shown) showWords();
  setStage("running");
  setText(find("#study-problem"), "");
  form.show();
  try {
    if (form.values.plot === "own") await offerFields(signal);
    form.writeAddress();
    const { draws, log, relative } = form.values;
    const carry = progressToKeep();
    if (!carry) showProgress(0, "");
    await follow("study", { ...form.subject(), draws, log, relative, scenario, carry }, showReply, signal);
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
  const { stage } = find("#studies").dataset;
  if (stage === "cancelled") run();
  if (stage !== "running") return;
  stop();
  setStage("cancelled");
}

function saveCsv() {
  if (shown?.csv) download(`secrelay-study-${shown.subject.plot}.csv`, new Blob([shown.csv], { type: "text/csv" }));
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
