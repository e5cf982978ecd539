"""The slow work of the Site page: the shading under the plan, and Eve's picture where she stands."""

from typing import Any

import numpy as np
from dash import Dash, Input, set_props

from dashboard.components.basics import Props, text_or_hidden
from dashboard.components.secret.layout import BLANK
from dashboard.components.secret.sentences import eve_verdict, leak_verdict, shading_subject
from dashboard.components.secret.simulation import (
    Simulated,
    code_for,
    listening_of,
    shading_map,
    simulated,
    simulated_at_once,
)
from dashboard.components.site_sentences import leak_sentence
from dashboard.components.slices import Progress, Slices
from dashboard.components.stores import STATE, fingerprint, map_corners, read_page_state
from dashboard.figures.bitmaps import picture_address
from dashboard.figures.shading import legend_gradient, shading_layer, shares_above
from dashboard.figures.theme import LEAK_SHADE, SIGNAL_SHADE
from dashboard.pages.site.state import SiteState
from dashboard.server.traffic import TRAFFIC
from dashboard.state.secret_picture import PICTURE_BYTES
from dashboard.state.wording import in_page_words
from secrelay_core import InputError
from secrelay_core.explain.coverage import strongest_signal_dbm
from secrelay_core.model.geometry import Position
from secrelay_core.support.arrays import Floats
from secrelay_core.wiretap.code import DEFAULT_LEAK
from secrelay_core.wiretap.sending import wrong_share

LISTENING = Slices("listening")
_GRID_POINTS = 9000
_PIXELS_FOR_A_POINT = 8
_SIGNAL_DBM = (-95, -45)  # the ends of the signal layer's scale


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
    return _eve_props(verdict, leak_sentence(overheard.leak), overheard.leak) | {"eve-picture": picture}


def eve_props_at_once(state: SiteState, *, may_listen: bool) -> Props:
    """Eve's card if it can be had with no wait. Otherwise it fades until the callback has caught up."""
    result = simulated_at_once(listening_of(state), may_listen=may_listen and not TRAFFIC.crowded)
    return _picture_props(result) if result else {"eve-card": {"aria-busy": "true"}}


def eve_props(state: SiteState) -> Props:
    """Eve's card, from a simulation of the real code."""
    listening = listening_of(state)
    try:
        code = code_for(listening.plan)
    except InputError as error:
        return _eve_props("", f"This page cannot build the code. {in_page_words(error)}", None, "No picture")
    if code.reason:
        why = "With no rate" if code.zero_reason else "This rate is too low for a real code, so"
        return _eve_props("", f"{why} Alice stays silent.", 0.0, "Nothing is sent")
    try:
        return _picture_props(simulated(listening))
    except InputError:
        leak = float(shading_map(listening.plan).at(*state.eve))
        verdict = leak_verdict(leak, 8 * PICTURE_BYTES * leak)
        return _eve_props(verdict, leak_sentence(leak), leak, "The rate is too low to simulate a picture")


def _key(subject: str, low: str, high: str, colour: str) -> Props:
    return {
        "key-subject": {"children": subject},
        "key-low": {"children": low},
        "key-bands": {"style": {"background": legend_gradient(colour)}, "hidden": not low},
        "key-high": {"children": high},
    }


def _leak(state: SiteState, points: Floats) -> tuple[Floats, Props]:
    plan = listening_of(state).plan
    try:
        leak = shading_map(plan).at(points[..., 0], points[..., 1])
        subject = shading_subject(silent=bool(code_for(plan).reason))
    except InputError:
        return np.zeros(points.shape[:-1]), _key("Nothing is sent, so nothing leaks", "", "", LEAK_SHADE)
    return shares_above(leak, 2 * DEFAULT_LEAK), _key(subject, "nothing", "all", LEAK_SHADE)


def _signal(state: SiteState, points: Floats) -> tuple[Floats, Props]:
    """The selected relay's or jammer's signal, or else the strongest of Alice's and the relays'."""
    scenario, (kind, number, _) = state.scenario, state.selection
    relays = [(place, scenario.power[1]) for place in scenario.layout.relays]
    nodes = {"relay": relays, "jammer": [(each.position, each.total_power) for each in scenario.jammers]}
    subject, sources = (
        "Strongest sender, at full power",
        [(scenario.layout.alice, scenario.power[0]), *relays],
    )
    if kind in nodes:
        subject, sources = f"{kind.title()} {number}, at full power", [nodes[kind][number - 1]]
    low, high = _SIGNAL_DBM
    shares = (strongest_signal_dbm(scenario, sources, points) - low) / (high - low)
    return shares, _key(subject, f"−{-low}", f"−{-high} dBm", SIGNAL_SHADE)


def shading_props(state: SiteState, corners: tuple[Position, Position]) -> Props:
    """The chosen layer over the map's view, and its key."""
    (left, bottom), (right, top) = corners
    shape = np.clip((right - left) / max(top - bottom, 1e-9), 0.1, 10) ** 0.5
    columns, rows = (round(_GRID_POINTS**0.5 * side) for side in (shape, 1 / shape))
    points = np.stack(np.meshgrid(np.linspace(left, right, columns), np.linspace(bottom, top, rows)), axis=-1)
    (shares, key), colour = (
        (_leak(state, points), LEAK_SHADE)
        if state.layer == "leak"
        else (_signal(state, points), SIGNAL_SHADE)
    )
    pixels = (_PIXELS_FOR_A_POINT * columns, _PIXELS_FOR_A_POINT * rows)
    return key | {"map-shading": {"data": shading_layer(shares, corners, colour=colour, pixels=pixels)}}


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
