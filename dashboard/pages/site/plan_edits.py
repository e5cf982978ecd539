"""What the planner's fields and buttons do to the state. Their edits are named ``planner.…``."""

from collections.abc import Callable
from typing import Any

from dashboard.pages.site.plan_state import NEED_LIMITS, is_searching, last_plan, search_mark
from dashboard.pages.site.state import SiteState
from dashboard.state.edits import changed
from secrelay_core import InputError
from secrelay_core.planning.design import without_devices
from secrelay_core.planning.mounting import mounting_of
from secrelay_core.support.ranges import Range
from secrelay_core.support.typed_numbers import typed_number
from secrelay_core.support.validation import to_choice, to_list, to_number


def _with(state: SiteState, **fields: object) -> SiteState:
    return changed(state, planning={**dict(state.planning), **fields})


def _start(state: SiteState, _: object) -> SiteState:
    mounting_of(
        without_devices(state.scenario), state.planning.need.most_relays
    )  # refuses a site with no room
    return _with(state, running=search_mark(state))


def _finish(state: SiteState, value: object) -> SiteState:
    """Keep a search's plan and put it on the map, unless that search was cancelled meanwhile."""
    mark, saved = to_list(value, Range(2, 2), "a search and its plan")
    if not is_searching(state) or mark != state.planning.running:
        return state
    state = _with(state, running="", saved=saved, is_open=True)
    return changed(state, scenario=found.scenario, selected="") if (found := last_plan(state)) else state


def _use(state: SiteState, value: object) -> SiteState:
    """Put one of the plan's rows on the map. They count from 0, with the changes after the options."""
    if (found := last_plan(state)) is None:
        raise InputError("The site has changed since this plan was made. Plan again.")
    rows = (*found.options, *found.changes)
    return changed(state, scenario=rows[int(to_number(value, Range(1, len(rows) - 1)))].scenario, selected="")


_EDITS: dict[str, Callable[[SiteState, Any], SiteState]] = {
    "open": lambda state, _: changed(_with(state, is_open=True), selected="", tool="select", ruler=()),
    "close": lambda state, _: _with(state, is_open=False, running=""),
    "start": _start,
    "cancel": lambda state, _: _with(state, running=""),
    "finish": _finish,
    "use": _use,
}


def planner_edited(state: SiteState, name: str, value: object) -> SiteState:
    """The state after the edit ``planner.<name>``."""
    if (name := to_choice(name, [*_EDITS, *NEED_LIMITS])) in _EDITS:
        return _EDITS[name](state, value)
    typed = typed_number(
        value.strip().removesuffix("%") if isinstance(value, str) else value, NEED_LIMITS[name]
    )
    return _with(state, need={**dict(state.planning.need), name: typed}, running="")
