"""What the Site page's state keeps of the planner: the need as it is typed, and the last plan."""

import functools
import math
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Self

from pydantic import Field, model_validator

from dashboard.components.stores import fingerprint
from dashboard.state.solved import quick_method
from dashboard.state.state import Flag
from secrelay_core import InputError, Scenario
from secrelay_core.allocation.methods import METHODS
from secrelay_core.model import limits
from secrelay_core.model.layout import Point
from secrelay_core.planning.design import Design, design_of, with_design, without_devices
from secrelay_core.planning.measuring import Figure
from secrelay_core.planning.need import Need, checked_need
from secrelay_core.planning.result import Option, Plan
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import FieldGroup, choice, number, optional_number, text

if TYPE_CHECKING:
    from dashboard.pages.site.state import SiteState

#: The limits of the need's fields.
NEED_LIMITS = {
    "target_mbps": limits.TARGET_MBPS,
    "percent": Range(50.0, 99.9),
    "most_relays": limits.PLANNED_RELAYS,
    "most_jammers": Range(0, limits.JAMMERS),
}
_MBPS = Range(0.0, 1e15)
_MOST_ROWS = int(limits.PLANNED_RELAYS.high) + limits.JAMMERS + 1

Mbps = Annotated[float, number(_MBPS)]
Mark = Annotated[str, text(32)]


class TypedNeed(FieldGroup):
    """The need as the panel's fields have it."""

    target_mbps: Annotated[float, number(NEED_LIMITS["target_mbps"])] = 10.0
    percent: Annotated[float, number(NEED_LIMITS["percent"])] = 95.0
    most_relays: Annotated[int, number(NEED_LIMITS["most_relays"])] = 4
    most_jammers: Annotated[int, number(NEED_LIMITS["most_jammers"])] = 3

    def checked(self, scenario: Scenario, method: str) -> Need:
        """The need as the planner takes it."""
        share = round(self.percent / 100, 12)
        return checked_need(scenario, self.target_mbps, share, self.most_relays, self.most_jammers, method)


class _Devices(FieldGroup):
    relays: Annotated[tuple[Point, ...], Field(min_length=1, max_length=int(limits.RELAYS.high))]
    jammers: Annotated[tuple[Point, ...], Field(max_length=limits.JAMMERS)]
    powers: tuple[Annotated[float, number(limits.POWER_DBM)], ...]

    @model_validator(mode="after")
    def _check_powers(self) -> Self:
        if len(self.powers) != len(self.jammers):
            raise InputError("must be as many as the jammers.", "powers")
        return self

    def put_in(self, scenario: Scenario) -> Scenario:
        return with_design(scenario, Design(self.relays, self.jammers, self.powers))


class _Row(FieldGroup):
    """An option. ``walls`` has its changes to the scenario's walls, by their dotted names."""

    label: Annotated[str, text(200)]
    devices: _Devices | None
    walls: Annotated[
        tuple[
            tuple[Annotated[str, Field(pattern=r"^site\.walls\.[0-9]{1,4}(\.material)?$")], Mark | None], ...
        ],
        Field(max_length=limits.WALL_SEGMENTS),
    ]
    reached: Flag
    mbps: Mbps
    low: Mbps
    high: Annotated[float | None, optional_number(_MBPS)]
    mean: Mbps
    draws: Annotated[int, number(limits.DRAWS)]

    def option(self, bare: Scenario) -> Option:
        changed = bare.with_changes(dict(self.walls)) if self.walls else bare
        scenario = self.devices.put_in(changed) if self.devices else None
        figure = Figure(
            self.mbps, self.low, math.inf if self.high is None else self.high, self.mean, self.draws
        )
        return Option(self.label, scenario, figure, self.reached, self.walls)


Rows = Annotated[tuple[_Row, ...], Field(max_length=_MOST_ROWS)]


class SavedPlan(FieldGroup):
    """A plan without its site, which ``site_mark`` identifies. ``chosen`` is an index of ``options``."""

    site_mark: Mark
    need: TypedNeed
    method: Annotated[str, choice(*METHODS)]
    before: _Devices
    options: Rows
    changes: Rows
    chosen: Annotated[int, number(Range(1, _MOST_ROWS))]
    cut_short: Flag

    @model_validator(mode="after")
    def _check_the_choice(self) -> Self:
        if self.chosen >= len(self.options) or self.options[self.chosen].devices is None:
            raise InputError("is not one of the designs.", "chosen")
        return self


class Planning(FieldGroup):
    """The planner's panel. A search runs for as long as ``running`` is the state's :func:`search_mark`."""

    is_open: Flag = False
    need: TypedNeed = TypedNeed()
    running: Mark = ""
    saved: SavedPlan | None = None


def search_mark(state: "SiteState") -> str:
    """What identifies the search that the state would start."""
    return fingerprint([state.scenario, quick_method(state.method), state.planning.need])


def is_searching(state: "SiteState") -> bool:
    """Whether a search was started, and nothing that it depends on has changed since."""
    return bool(state.planning.running) and state.planning.running == search_mark(state)


def saved_data(state: "SiteState", found: Plan) -> dict[str, object]:
    """The plan that was found for a state, as the data of a :class:`SavedPlan`."""

    def row(option: Option) -> dict[str, object]:
        devices = option.scenario and design_of(option.scenario)._asdict()
        figure = {name: value if value < math.inf else None for name, value in asdict(option.figure).items()}
        return {
            "label": option.label,
            "devices": devices,
            "walls": option.walls,
            "reached": option.reached,
        } | figure

    return {
        "site_mark": fingerprint(without_devices(state.scenario)),
        "need": state.planning.need.model_dump(),
        "method": found.need.method,
        "before": design_of(state.scenario)._asdict(),
        "options": [row(option) for option in found.options],
        "changes": [row(option) for option in found.changes],
        "chosen": [option.scenario for option in found.options].index(found.scenario),
        "cut_short": found.cut_short,
    }


@functools.lru_cache(maxsize=32)
def _restored(saved: SavedPlan, bare: Scenario) -> Plan | None:
    if saved.site_mark != fingerprint(bare):
        return None
    options, changes = (tuple(row.option(bare) for row in rows) for rows in (saved.options, saved.changes))
    chosen, need = options[saved.chosen], saved.need.checked(bare, saved.method)
    assert chosen.scenario is not None
    return Plan(chosen.scenario, chosen.reached, chosen.figure, options, changes, need, saved.cut_short)


def last_plan(state: "SiteState") -> Plan | None:
    """The last plan, unless anything but the devices has changed since it was made."""
    saved = state.planning.saved
    return _restored(saved, without_devices(state.scenario)) if saved else None


def planned_in(state: "SiteState") -> tuple[Scenario, Plan] | None:
    """The scenario as it was before the last plan, and that plan, if the map shows it."""
    saved, found = state.planning.saved, last_plan(state)
    if saved is None or found is None or found.scenario != state.scenario:
        return None
    return saved.before.put_in(state.scenario), found
