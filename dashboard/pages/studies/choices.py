"""What the user has chosen on the Studies page, and how it is written after the address's "#"."""

import re
from collections.abc import Collection
from typing import Annotated, Any, Self
from urllib.parse import parse_qsl, urlencode

from pydantic import Field

from dashboard.pages.studies.plots import OWN, WORDS
from dashboard.server import page_limits
from dashboard.state.state import AppState, Flag, MethodName
from secrelay_core import Scenario
from secrelay_core.allocation.methods import DEFAULT_METHOD, METHODS
from secrelay_core.link.coding import SIGNALLING_SHARE
from secrelay_core.model.units import MAP_UNITS
from secrelay_core.studies.fields import FIELDS, obstacle
from secrelay_core.studies.gallery import GALLERY_DRAWS, GALLERY_SIGNALLING, SWEEP_PLOTS
from secrelay_core.support.validation import FieldGroup, choice, to_choice, validated

EXPLORE = "explore"
ROWS = range(1, page_limits.PAGE_STUDY_FIELDS + 1)

#: What can go on the y-axis.
MEASURES = {"mean": "Mean rate", "outage": "Secrecy outage", "difference": "Difference between methods"}

_MENUS: dict[str, Collection[str]] = {
    "plot": WORDS,
    "signalling": SIGNALLING_SHARE,
    "start": (EXPLORE, *SWEEP_PLOTS),
    "measure": MEASURES,
}
_ONE_FOR_EACH_ROW = Field(min_length=len(ROWS), max_length=len(ROWS))
_MOST_METHODS = len(METHODS) + page_limits.OWN_METHODS
_TypedText = Annotated[str, Field(max_length=page_limits.PAGE_STUDY_TEXT)]


class Choices(FieldGroup):
    """The values of the Studies page's controls. Text is kept as typed, as it may be invalid between edits.

    ``start``, ``log``, ``fields``, ``values`` and ``methods`` belong to a study of one's own.
    """

    plot: Annotated[str, choice(*_MENUS["plot"])] = next(iter(SWEEP_PLOTS))
    signalling: Annotated[str, choice(*_MENUS["signalling"])] = GALLERY_SIGNALLING
    draws: _TypedText = str(GALLERY_DRAWS)
    local_search: Flag = False
    start: Annotated[str, choice(*_MENUS["start"])] = EXPLORE
    log: Flag = False
    relative: Flag = False
    measure: Annotated[str, choice(*MEASURES)] = "mean"
    target: _TypedText = "1"  # the rate below which a draw is an outage
    baseline: _TypedText = ""  # the method that differences are taken from; by default the first
    fields: Annotated[tuple[_TypedText, ...], _ONE_FOR_EACH_ROW] = ("",) * len(ROWS)
    values: Annotated[tuple[_TypedText, ...], _ONE_FOR_EACH_ROW] = ("",) * len(ROWS)
    methods: Annotated[tuple[MethodName, ...], Field(max_length=_MOST_METHODS)] = (DEFAULT_METHOD,)
    in_metres: Flag | None = None  # whether lengths in ``values`` are in metres; None until known

    @property
    def vary(self) -> tuple[tuple[str, str], ...]:
        """Each varied field with its values."""
        return tuple(pair for pair in zip(self.fields, self.values, strict=True) if pair[0])

    @property
    def subject(self) -> tuple[object, ...]:
        """The choices that decide each draw's rates. Finished draws are kept while these stay the same."""
        own = (self.start, self.vary, self.methods) if self.plot == OWN else (self.local_search,)
        detail = {"outage": self.target, "difference": self.baseline}.get(self.measured)
        return (self.plot, self.signalling, self.measured, detail, *own)

    @property
    def measured(self) -> str:
        """What is on the y-axis. Only a sweep of a scenario has more than the mean."""
        return self.measure if self.compared_methods else "mean"

    @property
    def compared_methods(self) -> tuple[str, ...]:
        """The methods of a sweep of a scenario. The other plots have none."""
        if self.plot in SWEEP_PLOTS:
            return SWEEP_PLOTS[self.plot].methods(self.local_search)
        return self.methods if self.plot == OWN else ()

    @property
    def baseline_method(self) -> str:
        """The method that differences are taken from."""
        methods = self.compared_methods
        return self.baseline if self.baseline in methods or not methods else methods[0]

    @property
    def file_stem(self) -> str:
        """The name of the plot's saved files, without an extension."""
        if self.plot != OWN:
            return f"secrelay-study-{self.plot}{'' if self.measured == 'mean' else f'-{self.measured}'}"
        across = re.sub(r"[^a-z0-9]+", "-", self.fields[0].lower())
        return f"secrelay-study-{self.measured.replace('mean', 'rate')}-against-{across}"

    def controls(self) -> dict[str, Any]:
        """Each control's value by its name, which is also its name in the address."""
        controls = self.model_dump(exclude={"fields", "values", "methods", "in_metres"})
        for row, field, values in zip(ROWS, self.fields, self.values, strict=True):
            controls |= {f"field{row}": field, f"values{row}": values}
        return controls | {method: method in self.methods for method in METHODS}

    def with_controls(self, changes: dict[str, Any]) -> Self:
        """The choices with some controls set."""
        controls = self.controls()
        controls |= {to_choice(name, controls, "edit"): value for name, value in changes.items()}
        lists = {
            "fields": [controls.pop(f"field{row}") for row in ROWS],
            "values": [controls.pop(f"values{row}") for row in ROWS],
            "methods": [method for method in METHODS if controls.pop(method) is True],
        }
        return validated(type(self), controls | lists | {"in_metres": self.in_metres})

    def base(self, explored: Scenario) -> Scenario:
        """The scenario of a study of one's own, before any field varies. ``explored`` is Explore's."""
        return explored if self.start == EXPLORE else SWEEP_PLOTS[self.start].scenario(self.signalling)

    def with_field(self, row: int, name: object, explored: Scenario) -> Self:
        """The choices with a row's field set, and its example values filled in."""
        field = FIELDS[to_choice(name, FIELDS, "field")] if name else None
        examples = field.examples_for(self.base(explored)) if field else ""
        log = {"log": bool(field and field.log)} if row == 1 else {}
        return self.with_controls({f"field{row}": name, f"values{row}": examples, **log})

    def fitted_to(self, explored: Scenario) -> Self:
        """The choices without any field that the starting scenario lacks. The x-axis always has one.

        Lengths that were typed in another unit are replaced by the field's example values.
        """
        if self.plot != OWN:
            return self
        base = self.base(explored)
        offered, in_metres = offered_fields(base), base.radio is not None
        fitted = self.model_copy(update={"in_metres": in_metres})
        for row, name in zip(ROWS, self.fields, strict=True):
            if name not in offered and (name or row == 1):
                fitted = fitted.with_field(row, offered[0] if row == 1 else "", explored)
            elif name and FIELDS[name].unit == MAP_UNITS and self.in_metres not in (None, in_metres):
                fitted = fitted.with_controls({f"values{row}": FIELDS[name].examples_for(base)})
        return fitted

    def as_own(self) -> Self:
        """The choices that turn the chosen figure of the paper into an editable study of one's own."""
        if not (plot := SWEEP_PLOTS.get(self.plot)):
            return self
        unused = [""] * (len(ROWS) - len(plot.vary))
        own = {"plot": OWN, "start": self.plot, "log": plot.log_x, "methods": plot.methods(self.local_search)}
        rows = {"fields": [*plot.vary, *unused], "values": [*plot.vary.values(), *unused]}
        return validated(type(self), dict(self) | own | rows | {"in_metres": None})


class StudyState(AppState):
    """The Studies page's state. Its scenario is Explore's.

    ``cancelled`` and ``exact`` are cleared when the study or its number of draws changes.
    """

    UNDOABLE = ("choices",)

    choices: Choices = Choices()
    cancelled: Flag = False
    exact: Flag = False  # use the draws asked for, even if more are finished
    made_own: Flag = False  # a figure has just become a study of one's own


def offered_fields(base: Scenario) -> list[str]:
    """The fields that have an effect in a scenario, or would with another codeword length or penalty."""
    return [name for name in FIELDS if obstacle(name, base, ("codeword_length", "penalty")) is None]


def from_fragment(fragment: str) -> Choices:
    """The choices in an address. Names and menu entries that do not exist are ignored."""
    opening = Choices().controls()
    given = {
        name: text == "true" if isinstance(opening[name], bool) else text
        for name, text in parse_qsl(fragment, keep_blank_values=True)
        if name in opening and (name not in _MENUS or text in _MENUS[name])
    }
    return Choices().with_controls(given)


def to_fragment(choices: Choices) -> str:
    """What follows the address's "#": the controls that differ from their opening values."""
    opening = Choices().controls()
    changed = {name: value for name, value in choices.controls().items() if value != opening[name]}
    return urlencode({name: str(v).lower() if isinstance(v, bool) else v for name, v in changed.items()})
