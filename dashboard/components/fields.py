"""Fields: menus, boxes, sliders and switches. Changing one sends the edit of the same name to the state."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import dash_bootstrap_components as dbc
from dash import html
from dash.development.base_component import Component

from dashboard.components.basics import Props, attributes
from dashboard.components.glossary import help_button


def field_text(value: object) -> str:
    """A value as a box shows it. None is an infinite length."""
    if value is None or value == math.inf:
        return "∞"
    if not isinstance(value, float):
        return str(value)
    digits, _, exponent = f"{value:.15g}".partition("e")
    return f"{digits}e{int(exponent)}" if exponent else digits


def _written_symbol(symbol: str) -> html.Var | None:
    base, _, subscript = symbol.partition("_")
    return html.Var([base, html.Sub(subscript) if subscript else None]) if symbol else None


@dataclass(frozen=True)
class Field:
    """A field and the value that it shows.

    ``options`` maps a menu's values to their labels; the value ``""`` is shown but cannot be chosen.
    ``stops`` are a slider's rising values (None is ∞), and a box beside it takes any other value.
    ``term`` names an entry of the glossary. A field that does not apply is disabled, or hidden in a list.
    """

    name: str
    label: str
    kind: Literal["number", "text", "slider", "select", "switch"]
    value: Any = ""
    symbol: str = ""
    hint: str = ""
    term: str = ""
    note: str = ""  # in brackets after the symbol, such as a unit
    options: Mapping[str, str] = field(default_factory=dict)
    stops: Sequence[float | None] = ()
    applies: bool = True

    @property
    def id(self) -> str:
        """The id of the field's menu, box or switch. Dash allows no dot in an id."""
        return f"field-{self.name.replace('.', '-')}"

    def _nearest_stop(self) -> int:
        if self.value in self.stops or not isinstance(self.value, int | float):
            return self.stops.index(self.value) if self.value in self.stops else 0
        gaps = [math.inf if stop is None else abs(stop - self.value) for stop in self.stops]
        return gaps.index(min(gaps))

    def value_props(self) -> Props:
        """The properties that show the field's value."""
        if self.kind == "switch":
            return {self.id: {"value": bool(self.value)}}
        props: Props = {self.id: {"value": field_text(self.value)}}
        if self.kind == "slider":
            props[f"{self.id}-slider"] = {"value": self._nearest_stop()}
        return props

    def props(self, error: Any = "") -> Props:
        """The field's changing properties. With an ``error``, a box keeps the text that was refused."""
        props = self.value_props()
        for own in props.values():
            own["disabled"] = not self.applies
        if error and self.kind not in ("select", "switch"):
            del props[self.id]["value"]
        if self.kind != "switch":
            props[self.id]["invalid"] = bool(error)
        if self.kind == "select":
            # An option with no value cannot be chosen. It is what the menu says while none of the rest holds.
            props[self.id]["placeholder"] = self.options.get("", "")
            props[self.id]["options"] = [
                {"value": value, "label": label} for value, label in self.options.items() if value
            ]
        whole = {"className": f"field field-{self.kind}{'' if self.applies else ' unused'}"}
        if self.kind == "slider":
            props[f"{self.id}-slider"]["max"] = len(self.stops) - 1
            whole["data-stops"] = json.dumps([field_text(stop) for stop in self.stops], separators=(",", ":"))
        return props | {
            f"{self.id}-whole": whole,
            f"{self.id}-label": {"children": self.label},
            f"{self.id}-note": {"children": self.note and f"({self.note})"},
            f"{self.id}-hint": {"children": self.hint},
            f"{self.id}-error": {"children": error},
        }

    def _inputs(self) -> list[Component]:
        if self.kind == "select":
            return [dbc.Select(id=self.id, name=self.name, size="sm")]
        if self.kind == "switch":
            return [dbc.Switch(id=self.id, name=self.name)]
        # With debounce, typing and dragging write no Dash property until they end.
        box = dbc.Input(id=self.id, name=self.name, type="text", size="sm", debounce=True, autocomplete="off")
        if self.kind != "slider":
            return [box]
        slider = dbc.Input(
            id=f"{self.id}-slider", type="range", min=0, step=1, debounce=True, class_name="form-range"
        )
        return [html.Label([html.Span(self.label, className="visually-hidden"), slider]), box]

    def component(self, *, hinted: bool = False) -> html.Div:
        """The field, to put in a layout. The page fills in :meth:`props`. ``hinted`` shows its hint."""
        note = html.Span(id=f"{self.id}-note", className="field-note")
        label = html.Label(
            [html.Span(id=f"{self.id}-label"), _written_symbol(self.symbol), note], htmlFor=self.id
        )
        return html.Div(
            [
                label,
                *(help_button(self.term, self.id) if self.term and not hinted else ()),
                html.Div(self._inputs(), className="field-inputs"),
                html.Small(id=f"{self.id}-hint", className="field-hint") if hinted else None,
                html.Small(id=f"{self.id}-error", className="field-error", role="alert"),
            ],
            id=f"{self.id}-whole",
            **attributes(data_field=self.name),
        )


def by_name(*fields: Field) -> dict[str, Field]:
    """Index fields by their names, which is how a page hands them over."""
    return {each.name: each for each in fields}


def props_of(fields: Mapping[str, Field], errors: Mapping[str, Any] | None = None) -> Props:
    """The properties of several fields, with the messages for those that were refused."""
    props: Props = {}
    for name, each in fields.items():
        props |= each.props((errors or {}).get(name, ""))
    return props
