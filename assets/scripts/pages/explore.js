/** Explore: the workspace, with the address and the top bar's tools. */

import { enableFiles } from "../explore/files.js";
import { keepHistory } from "../explore/history.js";
import { enablePresenting } from "../explore/presenting.js";
import { enableSharing } from "../explore/sharing.js";
import { Workspace } from "../explore/workspace.js";
import { showAddress } from "../session.js";

/** @param {State} state */
export async function start(state) {
  const workspace = new Workspace(state);
  workspace.store.on("settle", (frame) => showAddress(frame.state, frame.address));
  enablePresenting(workspace.store);
  keepHistory(workspace.store);
  enableFiles(workspace);
  enableSharing(workspace.store);
  await workspace.store.refresh();
}
