"""The Link page's five graphs: the callbacks that draw them, and what is drawn while a slider is held."""

import dataclasses
import functools
from typing import Any

from dash import Dash, Output, State, no_update

from dashboard.components.graphs import styled
from dashboard.components.stores import LOOK, STATE, fingerprint, read_page_state
from dashboard.figures.link import capacity_figure, rate_family_figure
from dashboard.figures.link_channel import constellation_figure, penalty_figure, power_figure, within_axes
from dashboard.figures.theme import Figure
from dashboard.pages.link.state import LinkState
from dashboard.server.traffic import TRAFFIC
from secrelay_core.link.coding import Coding
from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.link.curves import Link
from secrelay_core.studies.fit_plots import capacity_curves, rate_family

GRAPHS = ("power", "constellation", "penalty", "capacity", "family")


def graph_id(name: str) -> str:
    """The id of one of ``GRAPHS``."""
    return f"link-{name}-graph"


@functools.lru_cache(maxsize=256)
def _peak_db(link: Link) -> float | None:
    return link.peak_db()


def peak_of(link: Link) -> float | None:
    """The best power in dB. It does not depend on the chosen power, so it is found once for all of them."""
    return _peak_db(dataclasses.replace(link, power_db=0.0))


@functools.lru_cache(maxsize=len(CONSTELLATIONS))
def _capacity_figure(name: str) -> Figure:
    return capacity_figure(capacity_curves(list(CONSTELLATIONS)), name)


@functools.lru_cache(maxsize=32)
def _family_figure(coding: Coding) -> Figure:
    return rate_family_figure(rate_family(coding))


def _channel_figures(link: Link) -> dict[str, Figure]:
    return {
        "power": power_figure(link, peak_of(link)),
        "constellation": constellation_figure(link),
        "penalty": penalty_figure(link),
    }


def _fit_figures(coding: Coding) -> dict[str, Figure]:
    return {"capacity": _capacity_figure(coding.constellation), "family": _family_figure(coding)}


def held_figures(state: LinkState) -> dict[str, Figure]:
    """The graphs that the held slider can change, by their ids."""
    figures = {name: within_axes(figure) for name, figure in _channel_figures(state.link).items()}
    if state.coding_edited_last:
        figures["family"] = _family_figure(state.scenario.coding)
    return {graph_id(name): figure for name, figure in figures.items()}


def settled_figures(data: object, look: object, fits_drawn: object) -> list[Any]:
    """A figure for each of ``GRAPHS``, then the fits' fingerprint, so that they are not sent twice."""
    with TRAFFIC.live():
        state = read_page_state(data, LinkState)
        coding, figures = state.scenario.coding, _channel_figures(state.link)
        fits = fingerprint([coding, state.coding_edits, look])
        if fits != fits_drawn:
            figures |= _fit_figures(coding)
        return [*(styled(figures[name], look) if name in figures else no_update for name in GRAPHS), fits]


def install(app: Dash) -> None:
    """Add the callback that draws the Link page's graphs for a settled state."""
    outputs = [*(Output(graph_id(name), "figure") for name in GRAPHS), Output("link-fits-drawn", "data")]
    app.callback(*outputs, STATE, LOOK, State("link-fits-drawn", "data"))(settled_figures)
