/** Moves Eve and switches designs. Every figure and sentence is looked up in tables that Python made. */

/**
 * @typedef {object} Lookup Square cells from a bottom left corner, each with a level of leak.
 * @property {number} left
 * @property {number} bottom
 * @property {number} side
 * @property {number} columns
 * @property {number} rows
 * @property {string} unit
 * @property {number[]} start
 * @property {string} levels A byte for each cell, in base 64, row by row from the bottom.
 * @property {Record<number, {leak: number | null, verdict: string, sentence: string, picture: number | null}>} sights
 * @property {Record<number, string>} pictures
 */

/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };

/** @param {string} selector */
const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));
/** @param {number} value @param {number} cells */
const within = (value, cells) => Math.min(Math.max(value, 0), cells - 1e-6);

/** Where the reader last put Eve. She stays there in any design whose plan has that place. */
let placed = { unit: "", x: 0, y: 0 };

/** Let the reader move Eve on the plan that is in the document. */
function enliven() {
  /** @type {Lookup} */
  const table = JSON.parse(find("#plan").dataset.lookup ?? "");
  const { left, bottom, side, columns, rows, unit } = table;
  const [levels, ground, eve] = [atob(table.levels), find("#ground"), find('[data-node="eve"]')];
  let [column, row] = [(placed.x - left) / side, (placed.y - bottom) / side];
  if (placed.unit !== unit || column !== within(column, columns) || row !== within(row, rows)) {
    [column, row] = [(table.start[0] - left) / side, (table.start[1] - bottom) / side];
  }

  function show() {
    const sight = table.sights[levels.charCodeAt(Math.floor(row) * columns + Math.floor(column))];
    Object.assign(eve.style, { left: `${(100 * column) / columns}%`, top: `${100 - (100 * row) / rows}%` });
    find("#eve-verdict").textContent = sight.verdict;
    find("#eve-leak").textContent = sight.sentence;
    find("meter").setAttribute("value", `${sight.leak ?? 0}`);
    if (sight.leak !== null) find("#eve-leak").dataset.value = `${sight.leak}`;
    if (sight.picture !== null) find("#eve-picture").setAttribute("src", table.pictures[sight.picture]);
  }

  /** @param {number} across @param {number} up Both are counted in cells. */
  function move(across, up) {
    [column, row] = [within(across, columns), rows > 1 ? within(up, rows) : 0.5];
    placed = { unit, x: left + column * side, y: bottom + row * side };
    show();
  }

  /** @param {MouseEvent} event */
  function follow({ clientX, clientY }) {
    const box = ground.getBoundingClientRect();
    move(((clientX - box.left) / box.width) * columns, ((box.bottom - clientY) / box.height) * rows);
  }

  eve.onpointerdown = (event) => eve.setPointerCapture(event.pointerId);
  eve.onpointermove = (event) => eve.hasPointerCapture(event.pointerId) && follow(event);
  ground.onclick = (event) => {
    if (event.target === ground) follow(event);
    eve.focus({ preventScroll: true });
  };
  eve.onkeydown = (event) => {
    const [way, step] = [ARROWS[event.key], (rows > 1 ? 2 : 1) * (event.shiftKey ? 5 : 1)];
    if (!way) return;
    event.preventDefault();
    move(column + way[0] * step, row + way[1] * step);
  };
  show();
}

const main = find("main");
const designs = [main, ...[...document.querySelectorAll("template")].map(({ content }) => content)].map(
  (design) => [...design.children],
);
const buttons = [...document.querySelectorAll("[data-design]")];
for (const [index, button] of buttons.entries()) {
  button.addEventListener("click", () => {
    // The section that the reader is looking at keeps its place on the screen.
    const section = [...main.children].find((each) => each.getBoundingClientRect().bottom > innerHeight / 2);
    const top = section?.getBoundingClientRect().top ?? 0;
    main.replaceChildren(...designs[index]);
    const again = section && document.getElementById(section.id);
    if (again) scrollBy(0, again.getBoundingClientRect().top - top);
    for (const each of buttons) each.setAttribute("aria-pressed", `${each === button}`);
    enliven();
  });
}
enliven();
