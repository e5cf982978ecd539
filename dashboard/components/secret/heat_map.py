"""The heat map of a lesson's step or a story's scene: what a listener would learn at each place."""

from typing import Any

from dash import Dash, Input, html, set_props

from dashboard.components.basics import Props
from dashboard.components.secret.callbacks import leak_shading
from dashboard.components.secret.simulation import listening_of
from dashboard.components.slices import Progress, Slices
from dashboard.components.stores import READ_STATE, read_page_state
from dashboard.figures.map_site import MOST_PATHS, path_lines
from dashboard.figures.shading import legend_gradient
from dashboard.figures.theme import LEAK_SHADE
from dashboard.server.traffic import TRAFFIC
from dashboard.state.secret import SecretState
from dashboard.state.solved import Solved
from secrelay_core.explain.coverage import loudest_paths

_SHADING = Slices("lesson-shading", on_demand=True)


def heat_map_key() -> html.Div:
    """The key to the shading, with the stores that its callback needs."""
    bands = html.I(style={"background": legend_gradient(LEAK_SHADE)})
    scale = html.Span(["a little", bands, "everything"], id="shading-scale")
    key = html.P([html.Span(id="shading-subject"), " ", scale], id="shading-key", hidden=True)
    return html.Div([key, *_SHADING.stores()])


def heat_map_props(*, wanted: bool) -> Props:
    """The properties that start the shading for a settled state, or take it away at once."""
    cleared: Props = {} if wanted else {"map-shading": {"data": None}, "shading-key": {"hidden": True}}
    return _SHADING.demand(wanted) | cleared


def with_traced_paths(picture: dict[str, Any], solved: Solved) -> dict[str, Any]:
    """A site's map with the strongest paths to Eve, in place of straight lines that ignore the walls."""
    if solved.scenario.site is None:
        return picture
    _, paths = loudest_paths(solved.scenario, solved.hops, picture["nodes"]["eve"]["at"], MOST_PATHS)
    nodes = {name: node | {"heard": 0} for name, node in picture["nodes"].items()}
    ground = ["Red lines: the strongest paths to Eve", "Red lines: paths to Eve"]
    if solved.scenario.eve.areas:
        ground.insert(0, f"{ground[0]}. Hatched: she may be here")
    return picture | {"nodes": nodes, "paths": path_lines(paths), "key": picture["key"] | {"ground": ground}}


def _shade_map(progress: Progress, wanted: object, frame: object, data: object) -> None:
    if not (wanted and frame):
        progress.resume(None)
        return
    state = read_page_state(data, SecretState)
    listening = listening_of(state)
    subject = [listening.plan.scenario.to_dict(), *listening.plan[1:], listening.boost_db, frame]
    if progress.resume(subject).get("done"):
        return
    with TRAFFIC.optional("leak"):
        layer = leak_shading(state, frame)
    progress.carry["done"] = True
    words = "In the shading a listener learns" if layer else "No shading: the real code sends nothing."
    set_props("map-shading", {"data": layer})
    set_props("shading-subject", {"children": words})
    set_props("shading-scale", {"hidden": not layer})
    set_props("shading-key", {"hidden": False, "className": "shaded" if layer else ""})


def install(app: Dash) -> None:
    """Add the callback that shades the map. The Lessons and Story pages share it."""
    _SHADING.callback(app, _SHADING.wanted, Input("map-frame", "data"), READ_STATE)(_shade_map)
