"""Long work as a chain of short callbacks, each of which carries on from the progress of the last.

The server keeps nothing between slices, and other people's requests are answered between them.
"""

import contextlib
import random
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Any

from dash import Dash, Input, Output, State, ctx, dcc, no_update
from dash.dependencies import DashDependency
from pydantic import Field, FiniteFloat

from dashboard.components.basics import Props
from dashboard.components.stores import fingerprint
from dashboard.server import page_limits
from dashboard.server.traffic import TRAFFIC, Busy
from secrelay_core.planning.journal import Journal
from secrelay_core.support.ranges import Range
from secrelay_core.support.replay_cache import OutOfTime, ReplayCache
from secrelay_core.support.validation import FieldGroup, number, validated

Rate = Annotated[float, number(Range(0.0, 1e9))]


class _Rates(FieldGroup):
    rates: Annotated[tuple[Rate, ...], Field(max_length=2000)]


class _JournalData(FieldGroup):
    entries: Annotated[tuple[tuple[FiniteFloat, ...], ...], Field(max_length=page_limits.JOURNAL_STEPS)] = ()
    spent: Annotated[float, number(Range(0.0, 1e9))] = 0.0


class Progress:
    """What one slice leaves for the next, as JSON data in ``carry``. Set ``more`` to ask for another."""

    def __init__(self, data: object) -> None:
        self._last = data if isinstance(data, Mapping) else {}
        self._subject = ""
        self.carry: dict[str, Any] = {}
        self.more = False

    def resume(self, subject: object) -> dict[str, Any]:
        """Return the last slice's ``carry``, or an empty one if the work's ``subject`` has changed."""
        self._subject = fingerprint(subject)
        carry = self._last.get("carry") if self._last.get("subject") == self._subject else None
        self.carry = dict(carry) if isinstance(carry, Mapping) else {}
        return self.carry

    @contextlib.contextmanager
    def replaying(self, subject: object, lane: str) -> Iterator[ReplayCache]:
        """Do a slice of work that takes its costly rates from a :class:`ReplayCache`.

        When the slice's time is up, the rest of the ``with`` block is skipped and ``more`` is set.
        """
        known = validated(_Rates, {"rates": self.resume(subject).get("rates", ())}).rates
        with TRAFFIC.optional(lane) as seconds:
            cache = ReplayCache(known, seconds)
            self.carry["rates"] = cache.values
            try:
                yield cache
            except OutOfTime:
                self.more = True

    @contextlib.contextmanager
    def journaling(self, subject: object, lane: str, time_limit: float) -> Iterator[Journal]:
        """Like :meth:`replaying`, for a search with a :class:`Journal`. A damaged one is started afresh."""
        carry = self.resume(subject)
        known = validated(_JournalData, carry.get("journal", {}))
        if carry.get("mark") != fingerprint(known.entries):
            known = _JournalData()
        with TRAFFIC.optional(lane) as seconds:
            journal = Journal(time_limit, known.entries, known.spent, seconds)
            try:
                yield journal
            except OutOfTime:
                self.more = True
                self.carry["journal"] = {"entries": journal.entries, "spent": journal.spent}
                self.carry["mark"] = fingerprint(journal.entries)

    def to_dict(self) -> dict[str, Any]:
        """The progress as JSON data. A true ``more`` differs each time, or the store would ignore it."""
        return {"subject": self._subject, "carry": self.carry, "more": self.more and random.random() + 1}


@dataclass(frozen=True)
class Slices:
    """One chain of slices. Put its :meth:`stores` in the layout.

    Every callback after an edit delays the graphs. So work that is seldom needed is ``on_demand``: it has
    :attr:`wanted` as an input in place of the state, and the page shows :meth:`demand` with each state.
    """

    name: str
    on_demand: bool = False

    def stores(self) -> list[dcc.Store]:
        """The chain's stores: one holds the progress, and another starts the next slice."""
        parts = ("progress", "next", "wanted") if self.on_demand else ("progress", "next")
        return [dcc.Store(id=f"{self.name}-{part}") for part in parts]

    @property
    def wanted(self) -> Input:
        """The input that runs an on-demand chain: for each state with work for it, and once afterwards."""
        return Input(f"{self.name}-wanted", "data")

    def demand(self, has_work: bool) -> Props:
        """The properties that tell an on-demand chain whether a settled state has work for it."""
        return {f"{self.name}-wanted": {"data": has_work and random.random() + 1}}

    def callback(self, app: Dash, *dependencies: DashDependency, **options: Any) -> Callable[[Any], None]:
        """Like ``app.callback``, for a function that takes a :class:`Progress` first.

        The function returns a tuple with an entry for each output, or None to leave them all as they are.
        If it raises ``Busy``, it is called again.
        """
        outputs = [each for each in dependencies if isinstance(each, Output)]
        others = [each for each in dependencies if not isinstance(each, Output)]
        progress_id, next_id = f"{self.name}-progress", f"{self.name}-next"
        # Dash does not let a callback start itself through its outputs, so this step uses set_props.
        app.clientside_callback(
            f"p => {{ if (p?.more) dash_clientside.set_props('{next_id}', {{data: p.more}}); }}",
            Input(progress_id, "data"),
            prevent_initial_call=True,
        )

        def register(work: Callable[..., tuple[Any, ...] | None]) -> None:
            def one_slice(_: object, *values: Any) -> list[Any]:
                progress = Progress(values[-1])
                try:
                    results = work(progress, *values[:-1])
                except Busy:
                    results, progress.more = None, True
                # An output with a wildcard takes a list, with an entry for each component that it matches.
                unchanged = (
                    [no_update] * len(found) if isinstance(found, list) else no_update
                    for found in ctx.outputs_list[:-1]
                )
                return [*(results or unchanged), progress.to_dict()]

            inputs = [Input(next_id, "data"), *others, State(progress_id, "data")]
            app.callback([*outputs, Output(progress_id, "data")], *inputs, **options)(one_slice)

        return register
