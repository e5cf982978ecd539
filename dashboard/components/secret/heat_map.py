"""The heat map of a lesson's step or a story's scene: what a listener would learn at each place."""

from dash import Dash, Input, html, set_props

from dashboard.components.basics import Props
from dashboard.components.secret.callbacks import leak_shading
from dashboard.components.secret.simulation import listening_of
from dashboard.components.slices import Progress, Slices
from dashboard.components.stores import READ_STATE, read_page_state
from dashboard.figures.shading import legend_gradient
from dashboard.figures.theme import LEAK_SHADE
from dashboard.server.traffic import TRAFFIC
from dashboard.state.secret import SecretState

_SHADING = Slices("heat-map", on_demand=True)


def heat_map_key() -> html.Div:
    """The key to the shading, with the stores that its callback needs."""
    bands = html.I(style={"background": legend_gradient(LEAK_SHADE)})
    scale = html.Span(["a little", bands, "everything"], id="heat-scale")
    key = html.P([html.Span(id="heat-subject"), " ", scale], id="heat-key", hidden=True)
    return html.Div([key, *_SHADING.stores()], id="heat-map")


def heat_map_props(*, wanted: bool) -> Props:
    """The properties that start the shading for a settled state, or take it away at once."""
    cleared: Props = {} if wanted else {"map-shading": {"data": None}, "heat-key": {"hidden": True}}
    return _SHADING.demand(wanted) | cleared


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
    set_props("heat-subject", {"children": words})
    set_props("heat-scale", {"hidden": not layer})
    set_props("heat-key", {"hidden": False})


def install(app: Dash) -> None:
    """Add the callback that shades the map. The Lessons and Story pages share it."""
    _SHADING.callback(app, _SHADING.wanted, Input("map-frame", "data"), READ_STATE)(_shade_map)
