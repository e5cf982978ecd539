"""The slow work behind the pictures and the map's shading. In a crowd the shading waits."""

import contextlib

from dash import Dash, Input, Output, set_props

from dashboard.components.basics import Props, text_or_hidden
from dashboard.components.secret import sentences
from dashboard.components.secret.layout import SENDING, SHADING
from dashboard.components.secret.simulation import code_for, leak_map, listening_of, simulated
from dashboard.components.secret.view import result_props, unsent_props
from dashboard.components.slices import Progress
from dashboard.components.stores import STATE, map_corners, read_page_state
from dashboard.figures.shading import sampled_layer, shares_above
from dashboard.figures.theme import LEAK_SHADE
from dashboard.server.traffic import TRAFFIC
from dashboard.state.secret import Listener, SecretState
from dashboard.state.secret_picture import HEIGHT, WIDTH
from secrelay_core import InputError


def settled_props(state: SecretState) -> Props:
    """Send the picture, and return the properties that show the result, or why nothing was sent."""
    listening, redesigned = listening_of(state), state.secret.planned != Listener()
    code, price = None, ""
    try:
        code = code_for(listening.plan)
        if redesigned and not code.ordinary:
            with contextlib.suppress(InputError):  # the first code may be too large where this one is not
                price = sentences.price_sentence(
                    code_for(listening.plan._replace(scenario=state.scenario)), code
                )
        props = result_props(simulated(listening))
        spoken = [props[name]["alt"] for name in ("bob-picture", "eve-picture")]
    except InputError as error:
        props, spoken = unsent_props(sentences.why_unsent(code, error, redesigned=redesigned)), []
    return props | {
        "code-price": text_or_hidden(price),
        "secret-status": {"children": " ".join([*spoken, price])},
    }


def _send(_: Progress, data: object) -> None:
    state = read_page_state(data, SecretState)
    if state.secret.awaits_drawing:
        return
    with TRAFFIC.live("secret"):
        props = settled_props(state)
    for name, changes in props.items():
        set_props(name, changes)


def leak_shading(state: SecretState, frame: object) -> dict[str, object] | None:
    """The map's shading, which starts where the leak passes the allowance of the two hops."""
    listening, corners = listening_of(state), map_corners(frame)
    try:
        leak = leak_map(listening)
    except InputError:  # nothing is sent, or the gains have no positions
        return None
    least = 2 * state.secret.allowance
    return sampled_layer(
        lambda places: shares_above(leak.at(places[:, 0], places[:, 1], listening.boost_db), least),
        corners,
        LEAK_SHADE,
    )


def _shade(progress: Progress, data: object, frame: object) -> None:
    state = read_page_state(data, SecretState)
    listening = listening_of(state)
    subject = [listening.plan.scenario.to_dict(), *listening.plan[1:], listening.boost_db, frame]
    if not frame or progress.resume(subject).get("done"):
        return
    with TRAFFIC.optional("leak"):
        layer = leak_shading(state, frame)
    progress.carry["done"] = True
    set_props("map-shading", {"data": layer})
    set_props("leak-legend", {"hidden": layer is None})


def install(app: Dash) -> None:
    """Add the callbacks that draw words, send the picture and shade the map. All pages share them."""
    app.clientside_callback(
        f"asked => secrelay.then(page => asked && page.drawWords(asked.words, {WIDTH}, {HEIGHT}))"
        ".then(() => dash_clientside.no_update)",
        Output("words-drawn", "data"),  # without an output, this would not run for the page's first state
        Input("words-to-draw", "data"),
    )
    SENDING.callback(app, STATE)(_send)
    SHADING.callback(app, STATE, Input("map-frame", "data"))(_shade)
