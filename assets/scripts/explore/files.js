/** Opening, saving and exporting. */

import { post, Refusal } from "../api.js";
import { download, element, find, onAction, setText } from "../dom.js";
import { notify } from "../notices.js";
import { graphImage } from "../plots.js";

/** @typedef {import("./workspace.js").Workspace} Workspace */

/** @type {Record<string, string>} */
const ACCEPTED = { scenario_file: ".json,.txt", gains_file: ".csv,.tsv,.txt" };

/**
 * @param {File} file
 * @returns {Promise<string>} Its bytes in base 64. The server works out the encoding.
 */
function encoded(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(file.size ? String(reader.result).replace(/^.*,/, "") : "");
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

/**
 * @param {Workspace} workspace
 * @param {HTMLDialogElement} dialog
 */
function enableImports({ store }, dialog) {
  const message = find("#file-error");
  /** @type {{kind: string, name: string, method: string} | null} */
  let opening = null;
  const refuse = (/** @type {string} */ name, /** @type {string} */ cause) => {
    setText(message, `${name} was not opened, and nothing has changed. ${cause}`);
    if (!dialog.open) dialog.showModal();
  };
  for (const [kind, accept] of Object.entries(ACCEPTED)) {
    const input = dialog.appendChild(element("input", { type: "file", accept, name: kind, hidden: "" }));
    input.addEventListener("change", async () => {
      const file = input.files?.[0];
      if (!file) return;
      const most = Number(message.dataset.most);
      const bytes = file.size <= most ? await encoded(file).catch(() => null) : null;
      input.value = ""; // or choosing the same file again would fire nothing
      if (file.size > most) return refuse(file.name, `The page opens files of up to ${most / 2 ** 20} MB.`);
      if (bytes === null) return refuse(file.name, "The browser could not read it.");
      opening = { kind, name: file.name, method: store.state.method };
      store.change(kind, bytes);
    });
  }
  store.on("frame", ({ refusals, state }) => {
    if (!opening || store.awaits(opening.kind)) return;
    const { kind, name, method } = opening;
    const refusal = refusals.find((/** @type {Json} */ entry) => entry.name === kind);
    opening = null;
    if (refusal) return refuse(name, refusal.sentence);
    dialog.close();
    const [before, now] = [method, state.method].map((value) => find(`[name="method"] [value="${value}"]`).textContent);
    const switched = before === now ? "" : ` It is too large for ${before}, so ${now} is used.`;
    notify("file", `Opened ${name}.${switched}`, { brief: !switched });
  });
  dialog.addEventListener("close", () => setText(message, ""));
  onAction("import", (button) => find(`input[name="${button.value}"]`, dialog).click());
}

/** @param {Workspace} workspace */
async function reportImages({ map }) {
  /** @type {Record<string, string | null>} */
  const images = { map: map.image() };
  for (const name of ["rate", "power", "matching"]) {
    const current = find(`#${name}-cover`).hidden && !find(`#${name}-graph`).classList.contains("stale");
    images[name] = current ? await graphImage(`${name}-graph`, "svg") : null;
  }
  return images;
}

/** @param {Workspace} workspace */
export function enableFiles(workspace) {
  const dialog = /** @type {HTMLDialogElement} */ (find("#files"));
  enableImports(workspace, dialog);
  onAction("files", () => dialog.showModal());
  onAction("export", async ({ value: kind }) => {
    const { allocation, method } = workspace.picture; // while a proof runs, that is the preview's method
    const body = { state: { ...workspace.store.state, method }, kind, allocation };
    try {
      const { name, text } = await post("export", { ...body, images: kind === "report" ? await reportImages(workspace) : {} });
      download(name, new Blob([text]));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      setText(find("#file-error"), error.sentence);
    }
  });
}
