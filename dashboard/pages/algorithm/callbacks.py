"""The Algorithm page's callbacks: the timer that plays a run, and the proof of the optimum."""

from dash import Dash, Input, NoUpdate, Output, no_update

from dashboard.components.slices import Progress, Slices
from dashboard.components.stores import READ_STATE, read_page_state, remember, request_edit
from dashboard.pages.algorithm.state import AlgorithmState
from dashboard.server import page_limits
from dashboard.server.traffic import TRAFFIC, client_left
from secrelay_core.allocation.context import SolveContext
from secrelay_core.allocation.methods import METHODS, PROVING_METHOD
from secrelay_core.allocation.trace import check_size

PROOF = Slices("optimum")


def _prove(_: Progress, wanted: object, data: object) -> None:
    if not wanted:
        return
    state = read_page_state(data, AlgorithmState)
    check_size(state.traced, state.procedure)
    with TRAFFIC.optional("proofs"):
        seconds = page_limits.CROWDED_PROOF_SECONDS if TRAFFIC.crowded else page_limits.PAGE_PROOF_SECONDS
        best = METHODS[PROVING_METHOD].run(SolveContext(state.traced, 0, seconds, client_left()))
    proof = {"owner": best.owner.tolist(), "power": best.power.tolist(), "bound": best.upper_bound or 0.0}
    remember("proof", state.traced.to_dict(), proof)


def install(app: Dash) -> None:
    """Add the callbacks that prove the optimum and advance a playing run."""
    PROOF.callback(app, Input("optimum-wanted", "data"), READ_STATE)(_prove)

    @app.callback(
        Output("playback-tick", "data"), Input("playback-timer", "n_intervals"), prevent_initial_call=True
    )
    def tick(count: object) -> NoUpdate:
        request_edit("tick", count)
        return no_update
