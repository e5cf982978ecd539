/** Starts every page: once Dash has laid it out, open the address and hand over to the page's script. */

import { onAction, whenPresent } from "./scripts/dom.js";
import { downloadGraph, setLook } from "./scripts/plots.js";
import { openSession } from "./scripts/session.js";
import { toggleTheme } from "./scripts/theme.js";

const [main, session] = await Promise.all([whenPresent("main[data-page]"), openSession()]);
document.title = `${main.dataset.title} · SecRelay`;
setLook(session.look);
onAction("theme", toggleTheme);
onAction("save-svg", (button) => downloadGraph(button.value, "svg"));
onAction("save-png", (button) => downloadGraph(button.value, "png"));
session.show();
if (main.dataset.page) {
  const page = await import(`./scripts/pages/${main.dataset.page}.js`);
  await page.start(session.state);
}
main.dataset.started = "true";
