"""A room on one laptop, over loopback: ``python -m benchmarks.classroom``.

In each round 30 clients drag, each in a scenario of its own, while two run studies and one asks for proofs.
A client sends its next move when the last is answered, and at most 30 a second, as a browser does. After the
round, every reply is compared with a direct solve. The exit status is 1 if any failed or differed.
"""

import argparse
import http.client
import itertools
import json
import math
import statistics
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import psutil

from benchmarks.harness import Server, ring_of_relays
from secrelay_core import Scenario, solve
from secrelay_core.link.constellations import CONSTELLATIONS
from secrelay_core.studies.gallery import GALLERY, SweepPlot
from secrelay_core.studies.placement import with_relays

_MOVES_A_SECOND = 30
_RETRY_SECONDS = 0.3


class Client:
    """One browser's connection, until a deadline."""

    def __init__(self, port: int, deadline: float) -> None:
        self._connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
        self._deadline = deadline
        self.errors = 0

    def turns(self) -> Iterator[int]:
        """Count up until the round ends, then hang up."""
        yield from itertools.takewhile(lambda _: time.monotonic() < self._deadline, itertools.count())
        self._connection.close()

    def post(self, route: str, **body: object) -> dict[str, Any] | None:
        """The reply, or None after a pause if the server was busy or failed."""
        try:
            self._connection.request(
                "POST", f"/api/{route}", json.dumps(body), {"Content-Type": "application/json"}
            )
            reply: dict[str, Any] = json.load(self._connection.getresponse())
        except (OSError, ValueError, http.client.HTTPException):
            self._connection.close()
            reply = {"error": True}
        self.errors += bool(reply.get("error") or reply.get("refusals"))
        if reply.get("error") or reply.get("busy"):
            time.sleep(_RETRY_SECONDS)
            return None
        return reply


class Move(NamedTuple):
    """Where relay 1 was put, and what came back: the rate, and a hash of the power bars."""

    position: tuple[float, float]
    rate: float
    bars: int


def _student(number: int) -> Scenario:
    constellation = list(CONSTELLATIONS)[number % len(CONSTELLATIONS)]
    return ring_of_relays(2 + number % 5).with_changes({"seed": number, "constellation": constellation})


def _drag(client: Client, scenario: Scenario) -> list[Move]:
    state, moves = {"scenario": scenario.to_dict()}, []
    for turn in client.turns():
        due = time.monotonic() + 1 / _MOVES_A_SECOND
        position = (0.8 + 0.3 * math.cos(turn / 10), 0.3 * math.sin(turn / 10))
        if reply := client.post("frame", state=state, changes=[["node.relay-1", position]], held=True):
            state, picture = reply["state"], reply["picture"]
            traces = enumerate(picture["figures"]["power"]["data"], start=1)
            bars = {
                (relay, *bar) for relay, trace in traces for bar in zip(trace["x"], trace["y"], strict=True)
            }
            moves.append(Move(position, picture["rate"], hash(frozenset(bars))))
        time.sleep(max(0.0, due - time.monotonic()))
    return moves


def _direct(scenario: Scenario, position: tuple[float, float]) -> Move:
    result = solve(with_relays(scenario, [position, *scenario.layout.relays[1:]]))
    bars = {
        (relay, channel, sign * power)
        for sign, phase in ((1, result.phase1), (-1, result.phase2))
        for channel, (relay, power) in enumerate(zip(phase.relay, phase.power, strict=True), start=1)
        if relay
    }
    return Move(position, result.rate, hash(frozenset(bars)))


def _study(client: Client, plot: str) -> int:
    slices, carry = 0, None
    for _ in client.turns():
        if reply := client.post("study", scenario={}, plot=plot, carry=carry):
            slices, carry = slices + 1, reply["carry"]
    return slices


def _prove(client: Client) -> int:
    states = (
        {"scenario": ring_of_relays(4).with_changes({"seed": turn}).to_dict()} for turn in client.turns()
    )
    return sum(client.post("prove", state=state, rate=0) is not None for state in states)


class Round(NamedTuple):
    """``updates`` has each dragging client's updates a second."""

    updates: list[float]
    replies: int
    errors: int
    wrong: int
    study_slices: int
    proofs: int


def run_round(port: int, students: range, seconds: float) -> Round:
    """Load the server, then check what it said."""
    scenarios = [_student(number) for number in students]
    plots = [name for name, plot in GALLERY.items() if isinstance(plot, SweepPlot)][:2]
    clients = [Client(port, time.monotonic() + seconds) for _ in range(len(scenarios) + 3)]
    with ThreadPoolExecutor(len(clients)) as pool:
        proofs, slices = pool.submit(_prove, clients[0]), pool.map(_study, clients[1:3], plots)
        drags = list(pool.map(_drag, clients[3:], scenarios))
    wrong = sum(
        move != _direct(scenario, move.position)
        for scenario, moves in zip(scenarios, drags, strict=True)
        for move in moves
    )
    counts, errors = [len(moves) for moves in drags], sum(client.errors for client in clients)
    return Round(
        [count / seconds for count in counts], sum(counts), errors, wrong, sum(slices), proofs.result()
    )


def main() -> int:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=10, help="default: %(default)s")
    parser.add_argument("--seconds", type=float, default=30.0, help="of each round (default: %(default)s)")
    parser.add_argument("--clients", type=int, default=30, help="that drag (default: %(default)s)")
    options, faults = parser.parse_args(), 0
    print("| Round | Updates a second: slowest client | Median | Replies | Errors | Wrong", end="")
    print(" | Study slices | Proofs | Server memory |\n" + "|---" * 9 + "|")
    with Server() as server:
        for number in range(options.rounds):
            students = range(number * options.clients, (number + 1) * options.clients)
            done = run_round(server.port, students, options.seconds)
            memory = psutil.Process(server.process.pid).memory_info().rss / 1e6
            speeds = f"{min(done.updates):.1f} | {statistics.median(done.updates):.1f}"
            print(
                f"| {number + 1} | {speeds} | {' | '.join(map(str, done[1:]))} | {memory:.0f} MB |",
                flush=True,
            )
            faults += done.errors + done.wrong
    return int(faults > 0)


if __name__ == "__main__":
    raise SystemExit(main())
