"""The slow work of the Site page: the shading under the plan, and Eve's picture where she stands."""

from typing import Any

from dash import Dash, Input, set_props

from dashboard.components.basics import Props, text_or_hidden
from dashboard.components.secret.layout import BLANK
from dashboard.components.secret.sentences import eve_verdict, leak_verdict
from dashboard.components.secret.simulation import (
    Simulated,
    code_for,
    has_shading_map,
    listening_of,
    shading_map,
    simulated,
    simulated_at_once,
)
from dashboard.components.site_sentences import leak_sentence
from dashboard.components.slices import Progress, Slices
from dashboard.components.stores import STATE, fingerprint, map_corners, read_page_state
from dashboard.figures.bitmaps import picture_address
from dashboard.pages.site.layers import shading_props
from dashboard.pages.site.state import SiteState
from dashboard.server.traffic import TRAFFIC
from dashboard.state.secret_picture import PICTURE_BYTES
from dashboard.state.wording import in_page_words
from secrelay_core import InputError
from secrelay_core.wiretap.sending import wrong_share

LISTENING = Slices("listening")


def _eve_props(verdict: str, sentence: str, leak: float | None, cover: str = "") -> Props:
    return {
        "eve-card": {"aria-busy": "false"},
        "eve-cover": text_or_hidden(cover),
        "eve-verdict": {"children": verdict and f"{verdict}."},
        "eve-leak": {"children": sentence, "data-value": None if leak is None else f"{leak:.6g}"},
        "eve-picture": {"src": BLANK, "alt": "", "data-errors": None},
    }


def _picture_props(result: Simulated) -> Props:
    overheard = result.overheard
    errors = wrong_share(result.sent.message, overheard.guess)
    verdict, detail = eve_verdict(overheard, errors)
    picture = {
        "src": picture_address(overheard.guess),
        "alt": f"{verdict}. {detail}",
        "data-errors": f"{errors:.6g}",
    }
    return _eve_props(verdict, leak_sentence(overheard.leak, overheard.leak_bits), overheard.leak) | {
        "eve-picture": picture
    }


def _props_from_the_map(state: SiteState, cover: str) -> Props:
    """Eve's card with no picture, and the leak that the shading has at her place."""
    leak = float(shading_map(listening_of(state).plan).at(*state.eve))
    bits = 8 * PICTURE_BYTES * leak
    return _eve_props(leak_verdict(leak, bits), leak_sentence(leak, bits), leak, cover)


def eve_props_at_once(state: SiteState, *, held: bool) -> Props:
    """Eve's card if it can be had with no wait. Otherwise it fades until the callback has caught up."""
    listening = listening_of(state)
    if result := simulated_at_once(listening, may_listen=held and not TRAFFIC.crowded):
        return _picture_props(result)
    if held and has_shading_map(listening.plan):
        return _props_from_the_map(state, "Let go to see her picture")
    return {"eve-card": {"aria-busy": "true"}}


def eve_props(state: SiteState) -> Props:
    """Eve's card, from a simulation of the real code."""
    listening = listening_of(state)
    try:
        code = code_for(listening.plan)
    except InputError as error:
        return _eve_props("", f"This page cannot build the code. {in_page_words(error)}", None, "No picture")
    if code.reason:
        why = "The rate is zero, so" if code.zero_reason else "This rate is too low for a real code, so"
        return _eve_props("", f"{why} Alice stays silent.", 0.0, "Nothing is sent")
    try:
        return _picture_props(simulated(listening))
    except InputError:
        return _props_from_the_map(state, "The rate is too low to simulate a picture")


def _listen(progress: Progress, data: object, frame: object) -> None:
    """The shading comes first, in a slice of its own. It stays as it is while only Eve moves."""
    state = read_page_state(data, SiteState)
    source = state.selected if state.layer == "signal" else ""
    subject: list[Any] = [state.scenario.to_dict(), state.method, state.layer, source, frame]
    carry = progress.resume("shading")
    with TRAFFIC.live("secret"):
        if frame and carry.get("shaded") != (name := fingerprint(subject)):
            props, carry["shaded"], progress.more = shading_props(state, map_corners(frame)), name, True
        else:
            props = eve_props(state)
    for target, changes in props.items():
        set_props(target, changes)


def install(app: Dash) -> None:
    """Add the callback."""
    LISTENING.callback(app, STATE, Input("map-frame", "data"))(_listen)
