"""Playing a run. A timer fires once for each step that is shown, so a slow connection builds up no queue."""

from time import time
from typing import Any

from dashboard.pages.algorithm.runs import Run
from dashboard.pages.algorithm.state import AlgorithmState
from dashboard.state.edits import changed

_SHORTEST_TICK_SECONDS = 0.05
_SHORTEST_WAIT_SECONDS = 0.03
_REDUCED_MOTION_TICK_SECONDS = 0.5  # a fast run then skips more steps, and does not flicker
_READABLE_SPEED = 4  # steps a second; up to this, no step is skipped to keep time
_LONGEST_CATCH_UP_SECONDS = 1.0


def _tick_seconds(state: AlgorithmState) -> float:
    shortest = _REDUCED_MOTION_TICK_SECONDS if state.reduced_motion else _SHORTEST_TICK_SECONDS
    return max(shortest, 1 / float(state.speed))


def _wait_seconds(state: AlgorithmState) -> float:
    """The timer's interval: the time between steps, less the time that the last one took to show."""
    return max(_tick_seconds(state) - state.lag, _SHORTEST_WAIT_SECONDS)


def paused_at(state: AlgorithmState, run: Run, step: int) -> AlgorithmState:
    """Go to a step, and stop there."""
    return changed(state, step=min(step, run.last), playing=False)


def _playing_at(state: AlgorithmState, run: Run, step: int) -> AlgorithmState:
    return changed(state, step=min(step, run.last), playing=step < run.last, stepped_at=time())


def toggled(state: AlgorithmState, run: Run) -> AlgorithmState:
    """Pause, or play from the next step. At the end, play again from the start."""
    if state.playing:
        return paused_at(state, run, state.step)
    return _playing_at(state, run, 0 if state.step >= run.last else state.step + 1)


def advanced(state: AlgorithmState, run: Run) -> AlgorithmState:
    """The state once the timer has fired. A fast run skips steps to keep time."""
    if not state.playing:
        return state
    speed, seconds, elapsed = float(state.speed), _tick_seconds(state), time() - state.stepped_at
    state = changed(state, lag=min(max(elapsed - _wait_seconds(state), 0.0), _LONGEST_CATCH_UP_SECONDS))
    if speed > _READABLE_SPEED:
        seconds = max(seconds, min(elapsed, _LONGEST_CATCH_UP_SECONDS))
    return _playing_at(state, run, state.step + round(speed * seconds))


def timer_props(state: AlgorithmState) -> dict[str, Any]:
    """Let the timer fire once more, if the run is playing."""
    return {
        "disabled": not state.playing,
        "interval": round(1000 * _wait_seconds(state)),
        "max_intervals": state.ticks + 1,
    }
