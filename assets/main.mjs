/**
 * The scripts' entry. Pages are written in Python; docs/architecture.md lists what a layout can ask of
 * these scripts. Clientside callbacks reach them through the promise `secrelay`.
 */

import { propsOf } from "./scripts/dash.js";
import { confirmEdits, edit, listenToControls } from "./scripts/edits.js";
import { listenToImageButtons } from "./scripts/images.js";
import { listenToKeys } from "./scripts/keys.js";
import { listenToLook } from "./scripts/look.js";
import { drawWords, sendPicture } from "./scripts/picture.js";
import { listenToPresses } from "./scripts/presses.js";
import { guardCallbacks } from "./scripts/requests.js";
import { listenToAddress, opening, shade, show, showPlan } from "./scripts/show.js";
import { limitUploads } from "./scripts/uploads.js";

guardCallbacks(() => confirmEdits(propsOf("page-update")?.data.seen ?? 0));
limitUploads();
listenToAddress();
listenToControls();
listenToImageButtons();
listenToKeys();
listenToLook();
listenToPresses();
startSecRelay({ opening, show, shade, showPlan, edit, sendPicture, drawWords });
