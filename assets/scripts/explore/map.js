/** Draws the map as SVG. Colours are attributes that name CSS variables, so a copy can stand alone. */

import { setAttributes, setText, svgElement } from "../dom.js";
import { BASE_FONT_PX, themeColours } from "../plots.js";
import { Projection } from "./projection.js";
import { grid, label, zone } from "./scenery.js";

/** @type {Record<string, {name: string, colour: string}>} */
const PEOPLE = {
  alice: { name: "Alice", colour: "var(--ink)" },
  bob: { name: "Bob", colour: "var(--ink)" },
  eve: { name: "Eve", colour: "var(--eve)" },
};
const RADIUS = 15;
const STRAY = 3; // times the network's size; framing a relay further out would shrink the rest to a dot

/** @param {string} node */
export function relayNumber(node) {
  return node.startsWith("relay-") ? Number(node.slice("relay-".length)) : 0;
}

/**
 * @param {string} node
 * @param {Json} relay The relay's colours, if the node is one.
 */
function nodeShape(node, relay) {
  const person = PEOPLE[node];
  const outline = { fill: person?.colour ?? relay.colour, stroke: "var(--surface)", "stroke-width": 2 };
  const ink = { fill: person ? "var(--surface)" : relay.ink, stroke: "none", "font-weight": 700 };
  const body = person
    ? svgElement("rect", { x: -23, y: -14, width: 46, height: 28, rx: node === "eve" ? 14 : 7, ...outline })
    : svgElement("circle", { r: RADIUS, ...outline });
  return svgElement(
    "g",
    { "data-node": node, tabindex: 0, role: "button", "aria-roledescription": "movable node" },
    svgElement("circle", { class: "halo", r: person ? 27 : RADIUS + 5, fill: "transparent" }),
    body,
    label({ ...ink, "font-size": person ? 13.5 : 14 }, person?.name ?? String(relayNumber(node))),
  );
}

export class MapView {
  /** @type {Map<string, Point>} Where the user has put nodes that the server has yet to hear of. */
  held = new Map();
  /** @type {Json} */
  picture = null;
  /** @type {Map<string, SVGGElement>} */
  #shapes = new Map();
  #painting = 0;
  projection = new Projection([400, 400], [[0, 0]]);
  heat = svgElement("g");
  grid = svgElement("g");
  links = svgElement("g");
  nodes = svgElement("g");
  /** Called when the projection has changed. */
  onFit = () => {};

  /** @param {HTMLElement} holder */
  constructor(holder) {
    this.holder = holder;
    this.area = svgElement("path", { fill: "var(--good)", "fill-opacity": 0.07 });
    this.edge = svgElement("path", { fill: "none", stroke: "var(--eve)", "stroke-width": 1.6, "stroke-dasharray": "6 4" });
    this.eveNote = label({ fill: "var(--eve)", "font-weight": 600 });
    const about = { role: "group", "aria-label": "Map. The arrow keys move the node in focus, and Enter selects a relay." };
    this.svg = svgElement("svg", about, this.area, this.heat, this.grid, this.edge, this.links, this.eveNote, this.nodes);
    holder.append(this.svg);
    new ResizeObserver(() => this.fit()).observe(holder);
  }

  /** @returns {Record<string, Point>} */
  get places() {
    return { ...this.picture.map.nodes, ...Object.fromEntries([...this.held].filter(([node]) => this.#shapes.has(node))) };
  }

  /** @returns {Point[]} Who is framed: Alice, Bob, and the relays that have not strayed far from them. */
  get #network() {
    const { places } = this;
    const { alice, bob } = places;
    const relays = Object.keys(places).filter(relayNumber).map((node) => places[node]);
    const reach = (/** @type {Point} */ [x, y]) => Math.hypot(x - (alice[0] + bob[0]) / 2, y - (alice[1] + bob[1]) / 2);
    const size = Math.max(2 * reach(alice), Math.min(...relays.map(reach)));
    return [alice, bob, ...relays.filter((place) => !size || reach(place) <= STRAY * size)];
  }

  /** @returns {Projection} The one that would suit the network now. A known Eve is framed too if she is near. */
  #fitting() {
    const unit = parseFloat(getComputedStyle(this.holder).fontSize) / BASE_FONT_PX;
    /** @type {Point} */
    const size = [this.holder.clientWidth / unit, this.holder.clientHeight / unit];
    const plain = new Projection(size, this.#network);
    const withEve = new Projection(size, [...this.#network, this.places.eve]);
    return this.picture.map.keep_out === null && withEve.scale > 0.6 * plain.scale ? withEve : plain;
  }

  fit() {
    if (!this.picture || !this.holder.clientWidth || !this.holder.clientHeight) return;
    this.projection = this.#fitting();
    this.svg.setAttribute("viewBox", `0 0 ${this.projection.size.join(" ")}`);
    this.grid.replaceChildren(...grid(this.projection));
    this.render();
    this.onFit();
  }

  /** Fit, but only if the network has left the lens or shrunk to a corner of it. */
  fitIfLost() {
    const lost = this.#network.some((place) => this.projection.radius(place) > 1);
    if (lost || this.#fitting().scale > 2 * this.projection.scale) this.fit();
  }

  /** @param {Json} picture */
  show(picture) {
    const first = !this.picture;
    this.picture = picture;
    const { nodes, imported } = picture.map;
    this.holder.hidden = imported;
    for (const [node, shape] of this.#shapes) {
      if (imported || !(node in nodes)) {
        shape.remove();
        this.#shapes.delete(node);
      }
    }
    for (const node of imported ? [] : Object.keys(nodes).filter((node) => !this.#shapes.has(node))) {
      const shape = nodeShape(node, picture.relays[relayNumber(node) - 1]);
      this.nodes.insertBefore(shape, this.#shapes.get("eve") ?? null);
      this.#shapes.set(node, shape);
    }
    if (first) this.fit();
    else if (this.held.size) this.renderSoon();
    else this.render();
  }

  /** Render once before the next paint, however many moves and replies come before it. */
  renderSoon() {
    cancelAnimationFrame(this.#painting);
    this.#painting = requestAnimationFrame(() => this.render());
  }

  /**
   * @param {string} node
   * @returns {Point}
   */
  screenPlace(node) {
    return this.projection.toScreen(this.places[node]);
  }

  render() {
    if (this.picture.map.imported) return;
    const { places, projection } = this;
    const relays = Object.keys(places).filter(relayNumber).map((node) => projection.toScreen(places[node]));
    const sizes = relays.map(([x, y], relay) => {
      const gaps = relays.map((other, n) => (n === relay ? Infinity : Math.hypot(x - other[0], y - other[1])));
      return Math.min(Math.max(Math.min(...gaps) / (2 * RADIUS), 0.62), 1);
    });
    for (const [node, shape] of this.#shapes) {
      const size = sizes[relayNumber(node) - 1] ?? 1;
      const name = PEOPLE[node]?.name ?? `Relay ${relayNumber(node)}`;
      setAttributes(shape, {
        transform: `translate(${projection.toScreen(places[node])}) scale(${size})`,
        "aria-label": `${name} at ${places[node].map((value) => Number(value.toPrecision(3))).join(", ")}`,
      });
    }
    this.#renderLinks(relays);
    this.#renderEve();
  }

  /** @param {Point[]} relays On screen. */
  #renderLinks(relays) {
    const ends = [this.screenPlace("alice"), this.screenPlace("bob")];
    const best = Math.max(...this.picture.relays.flatMap((/** @type {Json} */ relay) => relay.rates));
    const taken = [...ends, ...relays];
    /** @type {SVGElement[][]} */
    const [lines, labels] = [[], []];
    relays.forEach(([x2, y2], relay) => {
      const { colour, rates, labels: texts } = this.picture.relays[relay];
      ends.forEach(([x1, y1], phase) => {
        const width = 1.2 + (15 * rates[phase]) / (best + 1.5);
        const stroke = { stroke: colour, "stroke-width": width, "stroke-dasharray": rates[phase] > 0 ? "none" : "2 5" };
        lines.push(svgElement("line", { x1, y1, x2, y2, "stroke-linecap": "round", "stroke-opacity": 0.7, ...stroke }));
        const spot = [0.6, 0.45, 0.75, 0.32]
          .map((share) => [x1 + share * (x2 - x1), y1 + share * (y2 - y1)])
          .find(([x, y]) => taken.every((other) => Math.abs(x - other[0]) > 32 || Math.abs(y - other[1]) > 17));
        if (!spot || !(rates[phase] > 0)) return;
        taken.push([spot[0], spot[1]]);
        labels.push(label({ x: spot[0], y: spot[1], "font-weight": 600, "stroke-width": 5 }, texts[phase]));
      });
    });
    this.links.replaceChildren(...lines, ...labels);
  }

  #renderEve() {
    const { places, projection } = this;
    const radius = this.picture.map.keep_out;
    const senders = Object.keys(places).filter((node) => node === "alice" || relayNumber(node));
    const paths = zone(projection, radius === null ? [] : senders.map((node) => places[node]), radius);
    setAttributes(this.area, { d: paths.area });
    setAttributes(this.edge, { d: paths.edge });
    const [x, y] = this.screenPlace("eve");
    const [east, south] = [x / projection.size[0] - 0.5, y / projection.size[1] - 0.5];
    // At the map's sides the note goes above or below her, as beside her it would lie on Alice or Bob.
    const [across, down] = Math.abs(east) > 0.3 ? [-23, south > 0.02 ? 27 : -27] : [28, y < 30 ? 12 : -12];
    const place = { x: x + (east > 0 ? -across : across), y: y + down, "text-anchor": east > 0 ? "end" : "start" };
    setText(setAttributes(this.eveNote, place), radius === null ? "listens from here" : `stays at least ${radius} away`);
  }

  /** @returns {string | null} The map in the light theme, as a data address. */
  image() {
    if (this.picture.map.imported) return null;
    const copy = /** @type {SVGSVGElement} */ (this.svg.cloneNode(true));
    for (const [name, colour] of Object.entries(themeColours("light"))) copy.style.setProperty(`--${name}`, colour);
    copy.style.fontFamily = getComputedStyle(this.svg).fontFamily;
    return `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`;
  }
}
