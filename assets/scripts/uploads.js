/** Refuses files that are over the limit of an `upload_button`, before Dash reads and sends them. */

import { update } from "./dash.js";

/** @param {Event} event A choice of files, or a drop of them. */
function refuseIfTooLarge(event) {
  const target = /** @type {HTMLInputElement} */ (event.target);
  const button = target.closest('[id^="upload-"]')?.querySelector("[data-upload-limit]");
  const limit = JSON.parse(button?.getAttribute("data-upload-limit") ?? "null");
  const files = (event instanceof DragEvent ? event.dataTransfer : target)?.files ?? [];
  if (!limit || [...files].reduce((sum, file) => sum + file.size, 0) <= limit.bytes) return;
  event.preventDefault();
  event.stopPropagation();
  if (target.files) target.value = ""; // or the same file could not be chosen twice
  update(limit.errorId, { children: limit.message });
}

export function limitUploads() {
  for (const type of ["change", "drop"]) addEventListener(type, refuseIfTooLarge, true);
}
