/** The link and the QR code. */

import { post } from "../api.js";
import { Controls } from "../controls.js";
import { actionButton, element, find, onAction } from "../dom.js";
import { dismiss, notify } from "../notices.js";
import { say } from "./readouts.js";

/** Browsers offer the clipboard only on localhost and HTTPS, so a room's plain HTTP copies the selection. */
async function copyLink() {
  const link = find("#share-link");
  getSelection()?.selectAllChildren(link);
  const copied = await navigator.clipboard?.writeText(link.textContent ?? "").then(
    () => true,
    () => false,
  );
  const done = copied || document.execCommand("copy");
  find("span", actionButton("copy-link")).textContent = done ? "Copied" : "Selected: copy it with Ctrl+C";
}

/** @param {import("./store.js").Store} store */
export function enableSharing(store) {
  const dialog = /** @type {HTMLDialogElement} */ (find("#share"));
  let controls = true;
  let wasShareable = true;
  const refresh = async () => {
    const state = { ...store.state, view: { ...store.state.view, controls } };
    const { link, qr, note } = await post("share", { state, base: location.origin + location.pathname });
    find("#qr").replaceChildren(...(qr ? [element("img", { src: qr, alt: "QR code of the link" })] : []));
    say("#share-link", link);
    say("#share-note", note);
    actionButton("copy-link").disabled = !link;
    find("span", actionButton("copy-link")).textContent = "Copy link";
  };
  new Controls(dialog, (_, hidden) => {
    controls = !hidden;
    refresh();
  });
  onAction("share", () => refresh().then(() => dialog.showModal()));
  onAction("copy-link", copyLink);
  store.on("settle", ({ address }) => {
    if (wasShareable && !address.shareable) {
      const save = element("button", { type: "button", class: "btn btn-sm btn-primary", value: "scenario" }, "Save the file");
      save.dataset.action = "export";
      notify("address", "This scenario is too large for an address, so only this tab remembers it.", { action: save });
    }
    if (address.shareable) dismiss("address");
    wasShareable = address.shareable;
  });
}
