/** Explore: the workspace, with the top bar's tools and the allocation table. */

import { element, find } from "../dom.js";
import { enableFiles } from "../explore/files.js";
import { keepHistory } from "../explore/history.js";
import { enablePresenting } from "../explore/presenting.js";
import { enableSharing } from "../explore/sharing.js";
import { Workspace } from "../explore/workspace.js";

/** @param {{table: string[][]}} picture */
export function showTable({ table: [header, ...rows] }) {
  const head = element("tr", {}, ...header.map((cell) => element("th", { scope: "col" }, cell)));
  const body = rows.map(([channel, ...cells]) =>
    element("tr", {}, element("th", { scope: "row" }, channel), ...cells.map((cell) => element("td", {}, cell))),
  );
  const table = element("table", { class: "table table-sm" }, element("thead", {}, head), element("tbody", {}, ...body));
  find("#allocation").replaceChildren(table);
}

/** @param {State} state */
export async function start(state) {
  const workspace = new Workspace(state);
  workspace.onSettledPicture = showTable;
  enablePresenting(workspace.store);
  keepHistory(workspace.store);
  enableFiles(workspace);
  enableSharing(workspace.store);
  await workspace.store.refresh();
}
