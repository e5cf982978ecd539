/** Data from the server, whose shape is defined by the Python that makes it. */
type Json = any;

interface Figure {
  data: Json[];
  layout: Json;
}

/** See dashboard/state.py. */
interface State {
  scenario: Json;
  method: string;
  view: Json;
  pinned: { scenario: Json; method: string } | null;
}

interface Address {
  query: string;
  shareable: boolean;
}

type Point = [number, number];

declare const Plotly: {
  react(plot: HTMLElement, data: Json[], layout: Json, config: Json): Promise<unknown>;
  animate(plot: HTMLElement, frame: Json, options: Json): Promise<unknown>;
  toImage(figure: Json, options: Json): Promise<string>;
};
