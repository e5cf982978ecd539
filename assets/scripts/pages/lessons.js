/** The Lessons page. The lesson and step go after the address's "#"; the user's own scenario stays before it. */

import { post, Refusal } from "../api.js";
import { element, find, onAction, setText } from "../dom.js";
import { awaitExplanation, predict, showExplanation, showStep, stepAddress } from "../lessons/card.js";
import { LessonView } from "../lessons/view.js";
import { dismiss, notify } from "../notices.js";

/** @returns {{lesson: string, step: string}} Both as written, for the server to judge. */
function askedPlace() {
  const [lesson, step] = location.hash.slice(1).split("/");
  try {
    return { lesson: decodeURIComponent(lesson), step: step || "1" };
  } catch {
    return { lesson, step: step || "1" };
  }
}

/** @param {{lessons: Json[], problems: string[]}} shelf */
function showContents({ lessons, problems }) {
  const items = lessons.map(({ name, title, summary, steps }) => {
    const length = element("small", {}, `${steps} ${steps === 1 ? "step" : "steps"}`);
    const words = [element("h2", {}, title), element("p", {}, summary), length];
    return element("li", {}, element("a", { class: "panel", href: stepAddress(name, 1) }, ...words));
  });
  find("#lesson-list").replaceChildren(...items);
  find("#lesson-problems ul").replaceChildren(...problems.map((problem) => element("li", {}, problem)));
  find("#lesson-problems").hidden = !problems.length;
  find("#lesson").hidden = true;
  find("#contents").hidden = false;
  document.title = "Lessons · SecRelay";
}

class Page {
  #controller = new AbortController();
  /** @type {LessonView | null} */
  #view = null;
  #place = { lesson: "", step: 1 };

  constructor() {
    const glossary = /** @type {HTMLDialogElement} */ (find("#glossary"));
    onAction("glossary", () => (glossary.open ? glossary.close() : glossary.showModal()));
    onAction("predict", predict);
    onAction("lesson-view", ({ value }) => this.#view?.go(value));
    onAction("explain", () => this.#explain());
    addEventListener("hashchange", async () => {
      await this.openAddress();
      scrollTo({ top: 0, behavior: "instant" });
      find(find("#lesson").hidden ? "#contents h1" : "#lesson-step-title").focus({ preventScroll: true });
    });
  }

  async openAddress() {
    this.#controller.abort();
    const { signal } = (this.#controller = new AbortController());
    const asked = askedPlace();
    dismiss("lesson");
    try {
      if (!asked.lesson || !(await this.#openStep(asked, signal))) showContents(await post("lessons", {}, signal));
    } catch (error) {
      if (!signal.aborted) throw error;
    }
  }

  /**
   * @param {{lesson: string, step: string}} asked
   * @param {AbortSignal} signal
   * @returns {Promise<boolean>} Whether there is such a step.
   */
  async #openStep(asked, signal) {
    let step;
    try {
      step = await post("lesson-step", asked, signal);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      notify("lesson", `This link could not be read: ${error.sentence} Pick a lesson from the list.`);
      return false;
    }
    this.#place = { lesson: asked.lesson, step: Number(asked.step) };
    find("#contents").hidden = true;
    find("#lesson").hidden = false;
    document.title = `${step.lesson} · SecRelay`;
    showStep(step, this.#place);
    this.#view ??= new LessonView(step.before);
    this.#view.setUp(step);
    return true;
  }

  /** The view goes to the step's own change, so that it shows the numbers that the explanation quotes. */
  async #explain() {
    const { signal } = this.#controller;
    awaitExplanation();
    this.#view?.go("after");
    try {
      showExplanation(await post("lesson-explanation", this.#place, signal));
    } catch (error) {
      if (error instanceof Refusal) setText(find("#explanation"), error.sentence);
      else if (!signal.aborted) throw error;
    }
  }
}

export async function start() {
  await new Page().openAddress();
}
