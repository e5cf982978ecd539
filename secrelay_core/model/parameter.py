"""What is known about one field of a scenario: its words, its values, and when it applies."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from secrelay_core.model import limits
from secrelay_core.model.blocks import Jammer
from secrelay_core.model.conditions import Condition
from secrelay_core.model.gains import Gains
from secrelay_core.model.scenario import Scenario
from secrelay_core.model.site import Area, Site
from secrelay_core.model.units import MAP_UNITS, length_scale, length_unit, singular
from secrelay_core.support.errors import InputError, quoted
from secrelay_core.support.ranges import Range
from secrelay_core.support.typed_numbers import number_text, typed_number
from secrelay_core.support.validation import to_choice

Kind = Literal["number", "choice", "point", "points", "text", "switch", "table"]

_NO_VALUE = ("", "inf", "infinite", "infinity", "∞", "null", "none")


@dataclass(frozen=True)
class Parameter:
    """One row of the parameter table. ``name`` is the dotted name that ``with_changes`` takes."""

    name: str
    label: str
    hint: str
    symbol: str = ""  # what follows an underscore is a subscript
    unit: str = ""  # without a radio; see unit_for
    kind: Kind = "number"
    allowed: Range | None = None
    choices: Mapping[str, str] = field(default_factory=dict)  # each value with its label
    blank: str = ""  # the word for None, if the field may be None
    stops: tuple[float | None, ...] = ()  # for a slider
    radio_stops: tuple[float, ...] = ()  # the same with a radio, where they differ
    examples: str = ""  # values worth sweeping, as a user would type them
    log: bool = False  # whether a logarithmic axis suits it
    needs: tuple[Condition, ...] = ()
    parts: tuple[str, ...] = ()  # the rows that this one sets together

    def unit_for(self, scenario: Scenario) -> str:
        """The unit in this scenario: lengths are metres with a radio."""
        return length_unit(scenario) if self.unit == MAP_UNITS else self.unit

    def stops_for(self, scenario: Scenario) -> tuple[float | None, ...]:
        """A slider's values in rising order. They depend only on whether there is a radio."""
        return self.radio_stops if scenario.radio and self.radio_stops else self.stops

    def examples_for(self, scenario: Scenario) -> str:
        """``examples`` for this many relays, with lengths at the scale of this layout."""
        examples = self.examples.format(relays=scenario.relay_count)
        scale = length_scale(scenario) if self.unit == MAP_UNITS else 1
        return examples if scale == 1 else re.sub(r"[\d.]+", lambda x: f"{float(x[0]) * scale:g}", examples)

    def title(self, scenario: Scenario) -> str:
        """The label with its unit, as on an axis."""
        unit = self.unit_for(scenario)
        return f"{self.label} ({unit})" if unit else self.label

    def why_not(self, scenario: Scenario, varied: Collection[str] = ()) -> str | None:
        """Why the field has no effect here, even if the fields in ``varied`` change; or None if it has."""
        unmet = (need for need in self.needs if need.lifted_by not in varied and need.fails(scenario))
        return next((need.reason for need in unmet), None)

    def applies(self, scenario: Scenario) -> bool:
        """Whether the field has an effect in this scenario, and so deserves a control."""
        return self.why_not(scenario) is None

    def is_in(self, scenario: Scenario) -> bool:
        """Whether the scenario has this field, with or without an effect."""
        return not any(need.absent and need.fails(scenario) for need in self.needs)

    def value(self, scenario: Scenario) -> Any:
        """The scenario's value, or None if it lacks the field's block. A switch's is true or false."""
        value: Any = scenario
        for part in self.name.split("."):
            if isinstance(value, tuple) and not part.isdigit():
                value = tuple(getattr(each, part) for each in value)
            elif value is not None:
                value = value[int(part) - 1] if part.isdigit() else getattr(value, part)
        if self.kind == "table":
            return value or None
        return value is not None if self.kind == "switch" else value

    def format(self, value: Any, digits: int = 6) -> str:
        """A value in words for people, with no unit: ``4,096``, ``∞``, ``16-QAM`` or ``10⁻⁶``."""
        if self.kind == "switch":
            return "on" if value else "off"
        if value is None:
            return self.blank
        if self.kind == "table":
            return _summary(value)
        if self.kind == "points":
            return "; ".join(_pair(point, digits) for point in value)
        if self.kind == "point":
            return _pair(value, digits)
        if isinstance(value, str):
            return self.choices.get(value, value)
        both = value if isinstance(value, tuple | list) else [value]
        return " and ".join(dict.fromkeys(number_text(number, digits) for number in both))

    def text(self, scenario: Scenario, digits: int = 6) -> str:
        """The scenario's value in words for people, with its unit."""
        value = self.value(scenario)
        written, unit = self.format(value, digits), "" if value is None else self.unit_for(scenario)
        return f"{written} {singular(unit) if written == '1' else unit}".strip()

    def entry(self, scenario: Scenario) -> str:
        """The scenario's value as the text of a box, which :meth:`read` reads back."""
        value = self.value(scenario)
        if value is None or isinstance(value, str):
            return value or ""
        numbers = value if self.kind == "point" else [max(value) if self.parts else value]
        return ", ".join(repr(number).removesuffix(".0") for number in numbers)

    def read(self, typed: object) -> Any:
        """What someone typed or chose, as a value for ``with_changes``.

        It takes thousands separators, decimal commas and the field's own unit. Where the field may be None,
        an empty box means that. Anything else raises :class:`InputError` with this field's name.
        """
        try:
            if self.kind == "choice":
                return to_choice(typed, self.choices)
            if self.kind == "point":
                return typed_position(typed)
            return typed if self.allowed is None else self._read_number(typed, self.allowed)
        except InputError as error:
            raise InputError(error.message, self.name) from None

    def _read_number(self, typed: object, allowed: Range) -> float | None:
        if isinstance(typed, str):
            typed = typed.strip()
            for unit in filter(None, (self.unit, "m" if self.unit == MAP_UNITS else "")):
                if typed.lower().endswith(unit.lower()):
                    typed = typed[: -len(unit)].strip() or typed
        if self.blank and str(typed).lower() in (*_NO_VALUE, self.blank.lower()):
            return None
        return typed_number(typed, allowed)


def _summary(table: Gains | Site | tuple[Area | Jammer, ...]) -> str:
    """A few words for a field that is too large to write out."""
    if isinstance(table, Gains):
        return f"{len(table.alice_relay)} × {len(table.alice_relay[0]):,}"
    if isinstance(table, Site):
        return f"{len(table.walls):,} wall{'' if len(table.walls) == 1 else 's'}"
    return ", ".join(
        (entry.name or f"Area {place}") if isinstance(entry, Area) else _jammer_text(entry)
        for place, entry in enumerate(table, start=1)
    )


def _jammer_text(jammer: Jammer) -> str:
    power = (
        f"{number_text(jammer.total_power)}"
        if jammer.power_dbm is None
        else f"{number_text(jammer.power_dbm)} dBm"
    )
    return f"{power} at {_pair(jammer.position, 4)}"


def _pair(point: tuple[float, float], digits: int) -> str:
    return "(" + ", ".join(number_text(x, digits).replace(",", "") for x in point) + ")"


def typed_position(typed: object) -> tuple[float, float]:
    """Read a position from a pair of numbers, or from text.

    >>> typed_position("0.8, -2"), typed_position("0,8; −2"), typed_position("(0,8 2)")
    ((0.8, -2.0), (0.8, -2.0), (0.8, 2.0))
    """
    parts = typed
    if isinstance(typed, str):
        text = typed.strip().strip("()[]").strip() if len(typed) < 200 else ""
        splits = (re.split(between, text) for between in (r";", r"\s*,\s+|\s+,", r"\s+", r","))
        parts = next((split for split in splits if len(split) > 1), None)
    if not isinstance(parts, list | tuple) or len(parts) != 2:
        raise InputError(f"must be two numbers, as in 0.8, 0.2, not {quoted(typed)}.")
    return typed_number(parts[0], limits.COORDINATE), typed_number(parts[1], limits.COORDINATE)
