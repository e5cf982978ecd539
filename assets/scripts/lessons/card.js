/** A step's text, which opens in three parts: predict, try, explain. */

import { element, find, findAll, setAttributes, setText } from "../dom.js";

/**
 * @param {string} lesson
 * @param {number} step
 */
export function stepAddress(lesson, step) {
  return `#${encodeURIComponent(lesson)}/${step}`;
}

/** @param {"predict" | "try" | "explain"} part Styles and tests read it. */
function enter(part) {
  find("#lesson").dataset.part = part;
}

/**
 * @param {Json} step See dashboard/pages/lessons/routes.py.
 * @param {{lesson: string, step: number}} place
 */
export function showStep(step, place) {
  const texts = { "lesson-title": step.lesson, "lesson-step-title": step.title, "lesson-text": step.text };
  for (const [id, text] of Object.entries({ ...texts, question: step.question, task: step.task })) {
    setText(find(`#${id}`), text);
  }
  const links = Array.from({ length: step.steps }, (_, index) => {
    const about = { "aria-label": `Step ${index + 1}`, "aria-current": index + 1 === place.step ? "step" : "false" };
    return element("a", { href: stepAddress(place.lesson, index + 1), ...about }, String(index + 1));
  });
  find("#lesson-steps").replaceChildren(...links);
  const choice = { type: "button", class: "choice", "data-action": "predict", "aria-pressed": "false" };
  find("#choices").replaceChildren(...step.choices.map((/** @type {string} */ text) => element("button", choice, text)));
  const more = place.step < step.steps;
  const next = setAttributes(find("#lesson-next"), { href: more ? stepAddress(place.lesson, place.step + 1) : "#" });
  setText(next, more ? "Next step" : "All lessons");
  enter("predict");
}

/** @param {HTMLButtonElement} chosen */
export function predict(chosen) {
  for (const choice of findAll(".choice")) choice.ariaPressed = String(choice === chosen);
  enter("try");
  find("#part-try h3").focus();
}

export function awaitExplanation() {
  setText(find("#explanation"), "Working it out…");
  setText(find("#false-claims"), "");
  for (const choice of findAll(".choice")) choice.toggleAttribute("disabled", true);
  enter("explain");
  find("#part-explain h3").focus();
}

/** @param {{answer: number, explanation: string, false_claims: string[]}} reply */
export function showExplanation({ answer, explanation, false_claims: falseClaims }) {
  const choices = findAll(".choice");
  choices.forEach((choice, index) => {
    const right = index + 1 === answer;
    if (!right && choice.ariaPressed !== "true") return;
    choice.dataset.verdict = right ? "right" : "wrong";
    choice.prepend(element("b", { role: "img", "aria-label": right ? "The answer:" : "Your prediction:" }, right ? "✓" : "✗"));
  });
  const verdict = choices[answer - 1]?.ariaPressed === "true" ? "As you predicted. " : "Not as you predicted. ";
  find("#explanation").replaceChildren(element("b", {}, verdict), explanation);
  const warning = `Take care: the computed numbers contradict this lesson's claim that ${falseClaims.join(", and that ")}.`;
  setText(find("#false-claims"), falseClaims.length ? warning : "");
}
