"""The rate curve: a quick preview while something is held, and exact once the state has settled."""

import contextlib
import math
import time
from collections.abc import Callable
from typing import Any

from dash import Dash, Output, State, dcc, html, no_update, set_props
from dash.development.base_component import Component

from dashboard.components.basics import panel
from dashboard.components.fields import Field
from dashboard.components.graphs import styled
from dashboard.components.live.channels import graph_area
from dashboard.components.live.results import PinnedCurve, pinned_in, pinned_subject, solved_for
from dashboard.components.live.typical import band_of, range_words, typical_slice
from dashboard.components.page_update import PageUpdate
from dashboard.components.slices import Progress, Slices
from dashboard.components.stores import LOOK, READ_MEMO, READ_STATE, STATE, read_state, remember
from dashboard.figures.rate import Band, Marked, rate_figure
from dashboard.figures.theme import Figure
from dashboard.server import page_limits
from dashboard.server.traffic import TRAFFIC, Busy, client_left
from dashboard.state.method_process import MethodFailed
from dashboard.state.own_methods import OWN_METHODS
from dashboard.state.state import AppState
from dashboard.state.wording import in_page_words
from secrelay_core import InputError, Scenario
from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.methods import METHODS
from secrelay_core.studies.curves import AXES, Curve, ideal_curve, rate_curve, usable_axis
from secrelay_core.studies.previews import preview_solver
from secrelay_core.support.replay_cache import ReplayCache

Solver = Callable[[Scenario], float]

_CURVE, PINNED = Slices("curve"), Slices("pinned", on_demand=True)
_POINT_SECONDS = 1.0  # for each proof along a curve
_QUICK_SECONDS = 0.15
_WORKING = "Working out the curve…"


def rate_panel(axis: Field, *, banded: bool) -> html.Section:
    """The rate curve's panel. ``axis`` is the field ``view.axis``, and ``banded`` adds the typical range."""
    parts: list[Component] = [
        graph_area("rate", "The secrecy rate as one setting varies, with its range over fading draws"),
        html.P(_WORKING, id="curve-note", className="caption"),
        html.Div([dcc.Store(id="banded", data=banded), *_CURVE.stores(), *PINNED.stores()], hidden=True),
    ]
    return panel("Rate against", *parts, tools=[axis.component()], name="rate")


def _curves(
    state: AppState, rate: float, solver: Solver, cache: ReplayCache, *, coarse: bool
) -> tuple[Marked, Curve]:
    """The real and the ideal rate curve. ``rate`` is the headline's, and ``solver`` gives the rest."""
    scenario = state.scenario
    axis = usable_axis(scenario, state.view.axis)
    now = Marked(rate_curve(scenario, axis, solver, cache, coarse=coarse), AXES[axis].read(scenario), rate)
    return now, ideal_curve(scenario, axis, solver, cache, coarse=coarse)


def _figure(
    state: AppState, now: Marked, ideal: Curve, pinned: PinnedCurve | None, band: Band | None = None
) -> Figure:
    scenario, axis, other = state.scenario, usable_axis(state.scenario, state.view.axis), None
    if state.pinned and pinned and pinned.curve:
        # A is drawn in this scenario's unit of rate, and its channels may have another width.
        own, theirs = scenario.radio, state.pinned.scenario.radio
        factor = theirs.channel_khz / own.channel_khz if own and theirs else 1
        curve = pinned.curve._replace(rate=[factor * each for each in pinned.rates])
        other = Marked(curve, AXES[axis].read(state.pinned.scenario), factor * pinned.rate)
    return rate_figure(scenario, axis, now, ideal, other, band)


def _caption(state: AppState, *, preview: bool, band: Band | None = None) -> str:
    note = "For these gains." if state.scenario.gains else "For this fading draw, not an average."
    if band:
        note = "Shaded: the middle 80 % of fading draws."
    if usable_axis(state.scenario, state.view.axis) != state.view.axis:
        note += " Eve has no set distance, so this shows power."
    return f"{note} Quick preview." if preview else note


def can_preview(scenario: Scenario) -> bool:
    """Whether the server has time to preview this scenario's graphs during a drag."""
    return not TRAFFIC.crowded and scenario.relay_count * scenario.channel_count <= page_limits.PREVIEW_LINKS


def _preview(state: AppState, rate: float, pinned: PinnedCurve | None) -> Figure | None:
    if not can_preview(state.scenario) or state.method in OWN_METHODS:  # a preview has our own matching
        return None
    try:
        solver = preview_solver(state.scenario, usable_axis(state.scenario, state.view.axis), state.method)
        curves = _curves(state, rate, solver, ReplayCache(), coarse=True)
    except InputError:  # a point of the curve is out of range; the exact curve will say so
        return None
    return _figure(state, *curves, pinned)


def held_curve(state: AppState, rate: float, pinned: PinnedCurve | None) -> PageUpdate:
    """The rate curve while something is held. With no time for a preview, the old curve fades."""
    figure = _preview(state, rate, pinned)
    note = {"children": _caption(state, preview=True) if figure else _WORKING}
    props = {"curve-note": note, "rate-graph-frame": {"className": "graph" if figure else "graph stale"}}
    return PageUpdate(props, sketches={"rate-graph": figure} if figure else {})


def _solver(method: str) -> Solver:
    cancelled = client_left()
    return lambda scenario: METHODS[method].run(SolveContext(scenario, 0, _POINT_SECONDS, cancelled)).rate


def _lane(method: str) -> str:
    """The kind of work that a method's curve is. A slow method must not keep the quick ones waiting."""
    return "proofs" if METHODS[method].proves else "own methods" if method in OWN_METHODS else "details"


def _show_range(words: Component | None) -> None:
    """Write the typical range beside the headline. As an output, it would need the curve on every page."""
    set_props("typical-range", {"children": words})


def _settled_slice(
    progress: Progress, state: AppState, look: object, memo: object, banded: bool
) -> tuple[Any, ...] | None:
    """Do one slice of the settled graph: first the exact curve, then the band around it."""
    started, solved, pinned = time.monotonic(), solved_for(state, memo), pinned_in(memo, state)
    rate, method = solved.allocation.rate, solved.method
    del solved  # a large network's price table takes 30 MB, and each point of the curve makes another
    if state.method in OWN_METHODS:
        if method != state.method:
            _show_range(None)
            return _faded_outputs("The curve waits for your method's answer.")
        banded = banded and not OWN_METHODS[method].is_slow
    subject = [state.scenario.to_dict(), method, state.view.axis]
    if first_slice := not progress.resume(subject):
        _show_range(None)
    with progress.replaying(subject, _lane(method)) as cache:
        curves = _curves(state, rate, _solver(method), cache, coarse=False)
    if progress.more:
        # The curve on view is still right if only the proof is new. Otherwise show a preview, or fade it.
        if not first_slice or METHODS[method].proves:
            return None
        preview = _preview(state, rate, pinned)
        return (
            (styled(preview, look), _caption(state, preview=True), "graph")
            if preview
            else _faded_outputs(_WORKING)
        )
    # A quick curve waits for the first band, which saves a round trip and a redraw. A slow one goes ahead.
    quick = time.monotonic() < started + _QUICK_SECONDS and not TRAFFIC.crowded
    found = None
    if banded and (quick or progress.carry.get("drawn")):
        with contextlib.suppress(Busy):
            found = typical_slice(progress, state)
    if banded and not found:
        progress.more = True
        if progress.carry.get("drawn"):
            return None
    progress.carry["drawn"] = True
    _show_range(range_words(state.scenario, found))
    band = band_of(found)
    note = _caption(state, preview=method != state.method, band=band)
    return styled(_figure(state, *curves, pinned, band), look), note, "graph"


def _faded_outputs(note: str) -> tuple[Any, ...]:
    return no_update, note, "graph stale"


def _draw_curve(
    progress: Progress, data: object, look: object, memo: object, banded: object
) -> tuple[Any, ...] | None:
    state = read_state(data)
    try:
        return _settled_slice(progress, state, look, memo, bool(banded) and not state.scenario.gains)
    except MethodFailed as failure:
        return _faded_outputs(f"At another point of the curve, or in another draw, {failure.message}")
    except InputError as error:  # a point of the curve is out of range
        return _faded_outputs(in_page_words(error))
    except Busy:
        progress.more = True
        return None if progress.carry else _faded_outputs(_WORKING)


def _work_out_pinned(progress: Progress, _: object, data: object, memo: object) -> None:
    state = read_state(data)
    if state.pinned is None or pinned_in(memo, state):
        return
    scenario, solver = state.pinned.scenario, _solver(state.pinned.method)
    axis = usable_axis(state.scenario, state.view.axis)
    same_units = axis == "length" or (scenario.radio is None) == (state.scenario.radio is None)
    with progress.replaying(pinned_subject(state), _lane(state.pinned.method)) as cache:
        rate = 0.0  # if a user's method fails
        try:
            rate = cache.value(solver, scenario)
            drawable = same_units and usable_axis(scenario, axis) == axis
            xs, rates = rate_curve(scenario, axis, solver, cache) if drawable else ([], [])
        except InputError:  # a point of its curve is out of range
            xs, rates = [], []
        found = {"rate": rate, "x": [None if x == math.inf else x for x in xs], "rates": rates}
        remember("pinned", pinned_subject(state), found)


def install(app: Dash) -> None:
    """Add the callbacks that draw the rate curve and work out the pinned case's."""
    outputs = (
        Output("rate-graph", "figure"),
        Output("curve-note", "children"),
        Output("rate-graph-frame", "className"),
    )
    inputs = STATE, LOOK, READ_MEMO, State("banded", "data")
    _CURVE.callback(app, *outputs, *inputs)(_draw_curve)
    PINNED.callback(app, PINNED.wanted, READ_STATE, READ_MEMO)(_work_out_pinned)
