"""The Algorithm page. The network, the procedure and the step go after the address's "#"."""

import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import parse_qsl, urlencode

from dash import Dash, html
from dash.development.base_component import Component

from dashboard.components.basics import Props, icon_of
from dashboard.components.fields import Field, by_name
from dashboard.components.page_update import PageUpdate
from dashboard.pages.algorithm import callbacks, layout, playback
from dashboard.pages.algorithm.runs import NoRun, Run, run_of
from dashboard.pages.algorithm.state import LOCKSTEP, NETWORKS, SPEEDS, STEPS, AlgorithmState
from dashboard.pages.algorithm.steps import optimum_props, step_props
from dashboard.pages.page import Page
from dashboard.state.edits import changed
from dashboard.state.state import AppState
from secrelay_core.support.ranges import Range
from secrelay_core.support.typed_numbers import typed_number
from secrelay_core.support.validation import to_choice

_NESTED = "gale-shapley"
_PROCEDURES = {_NESTED: "Nested", LOCKSTEP: "Lockstep"}


def _playback_props(state: AlgorithmState, run: Run) -> Props:
    label = "Pause" if state.playing else "Replay" if state.step >= run.last else "Play"
    face = [icon_of("bi-pause-fill" if state.playing else "bi-play-fill"), html.Span(label)]
    props: Props = {f"play-{motion}": {"children": face} for motion in layout.MOTIONS}
    for move, step in run.moves(state.step).items():
        props[f"move-{move}"] = {"aria-disabled": str(step == state.step).lower()}
    # A screen reader could not keep up with a run, so it hears the step where the run stops.
    return props | {"narration": {"aria-live": "off" if state.playing else "polite"}}


def _no_run_props(missing: NoRun) -> Props:
    return {
        "no-run-reason": {"children": missing.reason},
        f"choose-{LOCKSTEP}": {"hidden": not missing.lockstep_may_fit},
    }


def _moved(state: AlgorithmState, run: Run, name: str, value: Any) -> AlgorithmState:
    if name == "tick":
        return playback.advanced(state, run)
    if name == "play":
        return playback.toggled(changed(state, reduced_motion=value == "reduced-motion"), run)
    if name == "step":
        return playback.paused_at(state, run, int(typed_number(value, Range(0, run.last))))
    return playback.paused_at(state, run, run.moves(state.step)[to_choice(value, layout.MOVES)])


class AlgorithmPage(Page[AlgorithmState]):
    """One run of Gale–Shapley, with controls to move through it."""

    name, route, title, order, state_type = "algorithm", "/algorithm", "Algorithm", 5, AlgorithmState

    def open(self, state: AppState, fragment: str) -> AlgorithmState:
        asked = dict(parse_qsl(fragment))
        digits = re.fullmatch(r"([0-9]{1,12})(\.[0-9]*)?", asked.get("step", ""))
        opened = AlgorithmState(
            **dict(state),
            network="own" if asked.get("network") == "own" else "example",
            procedure=LOCKSTEP if asked.get("method", state.method) == LOCKSTEP else _NESTED,
            step=int(min(int(digits[1]), STEPS.high)) if digits else 0,
        )
        run = run_of(opened)
        return playback.paused_at(opened, run, opened.step) if isinstance(run, Run) else opened

    def resume(self, left: AlgorithmState, fresh: AlgorithmState) -> AlgorithmState:
        return changed(self.open(fresh.shared(), self.address(left)[1]), speed=left.speed)

    def address(self, state: AlgorithmState) -> tuple[AppState, str]:
        return state, urlencode({"network": state.network, "method": state.procedure, "step": state.step})

    def layout(self, state: AlgorithmState) -> Component:
        return layout.page(self.fields(state))

    def install(self, app: Dash) -> None:
        callbacks.install(app)

    def fields(self, state: AlgorithmState) -> Mapping[str, Field]:
        run = run_of(state)
        return by_name(
            Field("network", "Network", "select", state.network, options=NETWORKS),
            Field("method", "Procedure", "select", state.procedure, options=_PROCEDURES),
            Field("speed", "Speed", "select", state.speed, options=SPEEDS),
            Field(
                "step", "Step", "slider", state.step, stops=run.slider_stops if isinstance(run, Run) else [0]
            ),
        )

    def edit(self, state: AlgorithmState, name: str, value: Any) -> AlgorithmState:
        name = to_choice(name, ("network", "method", "speed", "tick", "play", "step", "move"))
        if name in ("network", "method"):
            return changed(state, **{"procedure" if name == "method" else name: value}, step=0, playing=False)
        if name == "speed":
            return changed(state, speed=value)
        state, run = changed(state, ticks=value) if name == "tick" else state, run_of(state)
        return _moved(state, run, name, value) if isinstance(run, Run) else state

    def show(self, state: AlgorithmState, memo: Mapping[str, Any]) -> PageUpdate:
        run = run_of(state)
        props: Props = {
            "no-run": {"hidden": isinstance(run, Run)},
            "playback-timer": playback.timer_props(state),
        }
        if isinstance(run, NoRun):
            return PageUpdate(props | _no_run_props(run))
        props |= step_props(state, run, held=False) | optimum_props(state, run, memo)
        return PageUpdate(props | _playback_props(state, run))

    def held(self, state: AlgorithmState, memo: Mapping[str, Any]) -> PageUpdate:
        run = run_of(state)
        return PageUpdate(step_props(state, run, held=True) if isinstance(run, Run) else {})
