"""The requests that browsers make in the classroom benchmark. Only this file knows their form."""

import gzip
import http.client
import itertools
import json
import time
from collections.abc import Iterator
from typing import Any, NamedTuple

from benchmarks.harness import ring_of_relays
from dashboard.pages.explore.page import ExploreState
from dashboard.pages.studies import PAGE as STUDIES
from dashboard.state.presets import OPENING
from dashboard.state.state import AppState
from secrelay_core import Scenario

_RETRY_SECONDS = 0.3
_LOOK = {"theme": "light", "scale": 1}
_HEADERS = {"Content-Type": "application/json", "Accept-Encoding": "gzip, deflate"}


class Shown(NamedTuple):
    """What a reply shows: the rate, where the map has relay 1, and the power graph unless it is left out.

    Each of the graph's bars is (relay, channel, power), and is negative in phase 2.
    """

    rate: float
    position: tuple[float, ...]
    bars: frozenset[tuple[int, int, float]] | None


def _decoded(body: bytes) -> dict[str, Any]:
    reply: dict[str, Any] = json.loads(gzip.decompress(body) if body.startswith(b"\x1f\x8b") else body)
    return reply


class Client:
    """One browser's connection, until a deadline. ``errors`` counts the requests that failed."""

    def __init__(self, port: int, deadline: float) -> None:
        self._connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
        self._deadline = deadline
        self.errors = 0

    def turns(self) -> Iterator[int]:
        """Count up until the round ends, then hang up."""
        yield from itertools.takewhile(lambda _: self.in_time(), itertools.count())
        self._connection.close()

    def in_time(self) -> bool:
        """Whether the round is still going on."""
        return time.monotonic() < self._deadline

    def post(self, path: str, body: object) -> bytes | None:
        """The reply as it was sent, or None after a pause if the request failed."""
        try:
            self._connection.request("POST", path, json.dumps(body).encode(), _HEADERS)
            response = self._connection.getresponse()
            reply = response.read()
            if response.status < 400:
                return reply
        except (OSError, http.client.HTTPException):
            self._connection.close()
        self.errors += 1
        time.sleep(_RETRY_SECONDS)
        return None

    def callbacks(self) -> list[dict[str, Any]]:
        """The app's callbacks, as Dash describes them to a browser."""
        self._connection.request("GET", "/_dash-dependencies")
        declared: list[dict[str, Any]] = json.loads(self._connection.getresponse().read())
        return declared


class Callback:
    """The server's callback that has a store or other component among its outputs."""

    def __init__(self, client: Client, output: str) -> None:
        self._client = client
        self._declared = next(each for each in client.callbacks() if f"{output}." in each["output"])

    def run(self, **stores: object) -> dict[str, Any] | None:
        """The decoded reply, or None if it failed. Each store's id is written with _ for -."""
        output = self._declared["output"]
        parts = (part.rsplit(".", 1) for part in output.strip(".").split("..."))
        outputs = [{"id": own_id, "property": name} for own_id, name in parts]
        body = {"output": output, "outputs": outputs if output.startswith("..") else outputs[0]}
        for kind in ("inputs", "state"):
            body[kind] = [
                {**each, "value": stores.get(each["id"].replace("-", "_"))} for each in self._declared[kind]
            ]
        reply = self._client.post("/_dash-update-component", body)
        return _decoded(reply) if reply else None


def page_state(scenario: Scenario) -> dict[str, Any]:
    """The state that Explore holds for a scenario."""
    return {"page": "explore", **ExploreState(scenario=scenario).to_dict()}


def move_relay(client: Client, state: dict[str, Any], position: tuple[float, float]) -> bytes | None:
    """Hold relay 1 at a position. The reply is decoded after the round, to leave the cores to the server."""
    stores = {"state": state, "memo": {}, "look": _LOOK, "edits": []}
    return client.post("/api/held", {**stores, "edit": ["node.relay-1", position]})


def shown_by(reply: bytes) -> Shown | None:
    """Read the reply to :func:`move_relay`. None if it shows nothing."""
    shown = _decoded(reply)
    if "props" not in shown:
        return None
    rate, bars = float(shown["props"]["secrecy-rate"]["data-value"]), None
    if figure := shown["sketches"].get("power-graph"):
        traces = enumerate(figure["data"], start=1)
        bars = frozenset(
            (relay, *bar) for relay, trace in traces for bar in zip(trace["x"], trace["y"], strict=True)
        )
    return Shown(rate, tuple(shown["map"]["nodes"]["relay-1"]["at"]), bars)


def run_study(client: Client, plot: str) -> int:
    """Ask for one slice of a study after another, and count those that were done."""
    state = {"page": "studies", **STUDIES.open(AppState(scenario=OPENING), f"plot={plot}").to_dict()}
    callback, slices, progress = Callback(client, "study-slices-progress"), 0, None
    for _ in client.turns():
        if reply := callback.run(state=state, look=_LOOK, study_slices_progress=progress):
            last, progress = progress, reply["response"]["study-slices-progress"]["data"]
            slices += bool(progress["carry"]) and progress["carry"] != (last and last["carry"])
            if not progress["more"]:
                progress = None
    return slices


def ask_for_proofs(client: Client) -> int:
    """Ask for the optimum of one fading draw after another, and count the answers."""
    callback = Callback(client, "proof-progress")
    states = (page_state(ring_of_relays(4).with_changes({"seed": turn})) for turn in client.turns())
    return sum("sideUpdate" in (callback.run(state=state, memo={}) or {}) for state in states)
