"""The one route beside Dash's own: what to show while a node, a slider or an arrow key is held.

Dash drops a reply that a newer request has overtaken, so a callback would show nothing until the hand
stopped. This route applies the same edits with the same code, and changes no state.
"""

import json
import threading
from typing import Any

import flask
from cachetools import LRUCache, cached
from dash import Dash

from dashboard.components.following import following_figures
from dashboard.components.graphs import Look, restyled
from dashboard.components.stores import read_page_state
from dashboard.pages.registry import page_of
from dashboard.pages.settling import Edits, Record, applied
from dashboard.server.replies import json_reply
from dashboard.server.traffic import TRAFFIC
from dashboard.state.state import AppState
from secrelay_core import InputError
from secrelay_core.support.validation import FieldGroup, validated

_CACHED_CHARACTERS = 2**20  # of the JSON of all the states that are kept
_NO_RECORD = Record()


class HeldRequest(FieldGroup):
    """A request during a drag. ``edit`` is the held edit, and ``edits`` are earlier ones not yet applied."""

    state: dict[str, Any]
    edit: tuple[str, Any]
    edits: Edits = ()
    memo: dict[str, Any] | None = None
    look: Look = Look()
    following: dict[str, list[Any]] | None = None  # see following_figures

    @property
    def is_presenting(self) -> bool:
        """Whether the page is in presenter mode, so that a whole room is watching this gesture."""
        view = self.state.get("view")
        return isinstance(view, dict) and view.get("presenter") is True


@cached(LRUCache(_CACHED_CHARACTERS, getsizeof=lambda entry: entry[1]), lock=threading.Lock())
def _read_once(written: str, kind: type[AppState]) -> tuple[AppState, int]:
    """A state, and the length of its JSON."""
    return read_page_state(json.loads(written), kind), len(written)


def _state_of(data: dict[str, Any], kind: type[AppState]) -> AppState:
    """Read a request's state. A drag repeats one state, so it is checked only once."""
    return _read_once(json.dumps(data), kind)[0]


def held_reply(request: HeldRequest) -> dict[str, Any]:
    """The page's update for a held edit. A refused value shows nothing new; the release explains it."""
    page = page_of(request.state)
    state, _ = applied(page, _state_of(request.state, page.state_type), _NO_RECORD, request.edits)
    reply = {"in_flight": TRAFFIC.held_in_flight}
    try:
        state = page.edit(state, *request.edit)
        update = page.held(state, request.memo or {})
        figures = update.figures | following_figures(state, request.following or {})
    except InputError:
        return reply
    graphs = {
        "figures": restyled(figures, request.look),
        "sketches": restyled(update.sketches, request.look),
    }
    return {**reply, "props": update.props, "map": update.map, **graphs}


def install(app: Dash) -> None:
    """Add ``POST api/held``."""

    def held() -> flask.Response:
        request = validated(HeldRequest, flask.g.body)
        with TRAFFIC.live("presenter" if request.is_presenting else ""):
            return json_reply(held_reply(request))

    app.server.add_url_rule(f"{app.config.routes_pathname_prefix}api/held", "held", held, methods=["POST"])
