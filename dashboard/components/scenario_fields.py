"""The fields of a state: one for each row of the parameter table, and a few of the page's own."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from dashboard.components.fields import Field, by_name, field_text
from dashboard.figures.rate import AXIS_LABELS
from dashboard.server import page_limits
from dashboard.state.presets import preset_menu, preset_name
from dashboard.state.state import AppState
from secrelay_core import Scenario
from secrelay_core.allocation.methods import METHODS
from secrelay_core.model.eve_distance import eve_distance
from secrelay_core.model.parameter import Parameter
from secrelay_core.model.parameters import GROUPS, PARAMETERS, jammer_power
from secrelay_core.model.units import MAP_UNITS, duration_text
from secrelay_core.studies.curves import usable_axis

MAIN_FIELDS = ("preset", "constellation", "codeword_length", "eve.distance", "method")

_SLIDERS = ("codeword_length", "eve.", "power.", "radio.power_dbm.")  # names, or how they start
_TERMS = {"constellation": "Constellation", "codeword_length": "Codeword length"}
_NODES = {"alice": "Alice", "bob": "Bob", "eve": "Eve"} | {
    f"relay-{relay}": f"Relay {relay}" for relay in range(1, page_limits.PAGE_RELAYS + 1)
}


def _has_a_field(row: Parameter) -> bool:
    """Whether a parameter gets the standard field. Positions and the relay count have their own."""
    return row.kind not in ("point", "points", "table") and not row.parts and row.name != "line.relays"


def _setting_groups() -> dict[str, list[str]]:
    groups = {
        title: [row.name for row in rows if _has_a_field(row) and row.name not in MAIN_FIELDS]
        for title, rows in GROUPS.items()
    }
    groups["Layout"] = ["relays", "layout", *groups["Layout"], *(f"node.{node}" for node in _NODES)]
    groups["Presentation"].append("view.bandwidth")
    return groups


#: The names of the fields that are not main ones, under their headings.
SETTING_GROUPS = _setting_groups()


def parameter_field(name: str, scenario: Scenario) -> Field:
    """The field for a row of the parameter table."""
    row, value = PARAMETERS[name], PARAMETERS[name].value(scenario)
    unit = duration_text(scenario) if name == "codeword_length" else row.unit_for(scenario)
    words: dict[str, Any] = {"symbol": row.symbol, "hint": row.hint, "term": _TERMS.get(name, "")}
    words |= {"note": "" if unit == MAP_UNITS else unit, "applies": row.applies(scenario)}
    if row.kind == "choice":
        return Field(name, row.label, "select", value, options=row.choices, **words)
    if row.kind in ("switch", "text"):
        return Field(name, row.label, row.kind, value, **words)
    if name.startswith(_SLIDERS) and not (row.log and name == "eve.outage"):
        return Field(name, row.label, "slider", value, stops=row.stops_for(scenario), **words)
    return Field(name, row.label, "number", "" if value is None else value, **words)


def jammer_field(scenario: Scenario, number: int) -> Field:
    """The slider for one jammer's power. It does not apply if the scenario has no jammer of that number."""
    row, applies = jammer_power(scenario, number), number <= len(scenario.jammers)
    value, stops = row.value(scenario) if applies else "", row.stops_for(scenario)
    return Field(
        row.name, row.label, "slider", value, note=row.unit_for(scenario), stops=stops, applies=applies
    )


def distance_field(state: AppState) -> Field:
    """The slider for Eve's distance. It moves her even where her position is known."""
    scenario, field = state.scenario, parameter_field("eve.distance", state.scenario)
    if not scenario.knows_eve:
        return replace(field, value="") if scenario.eve.areas else field
    distance = "" if scenario.gains else float(f"{eve_distance(scenario):.3g}")
    return replace(field, label="Eve's distance", value=distance, applies=not scenario.gains)


def _layout_fields(scenario: Scenario) -> list[Field]:
    layout, drawn = scenario.layout, scenario.gains is None
    places = {"eve": scenario.eve.position} if scenario.knows_eve else {}
    if not scenario.line:
        places |= {"alice": layout.alice, "bob": layout.bob}
        places |= {f"relay-{relay}": place for relay, place in enumerate(layout.relays, start=1)}
    arrangements, most = {"nodes": "Free", "line": "In a line"}, f"From 1 to {page_limits.PAGE_RELAYS}."
    arranged = "line" if scenario.line else "nodes"
    return [
        Field("relays", "Relays", "number", len(layout.relays), "N", most, applies=drawn),
        Field(
            "layout",
            "Arrangement",
            "select",
            arranged,
            hint="The paper uses a line.",
            options=arrangements,
            applies=drawn,
        ),
        *(
            Field(
                f"node.{node}",
                f"{label} at x, y",
                "text",
                ", ".join(map(field_text, places.get(node, ()))),
                applies=drawn and node in places,
            )
            for node, label in _NODES.items()
        ),
    ]


def _page_fields(state: AppState) -> list[Field]:
    scenario, view = state.scenario, state.view
    preset = preset_name(scenario)
    presets = {"": "Your own", **preset_menu(preset)}
    methods = {name: method.label for name, method in METHODS.items()}
    channels = {"power": "where the power goes", "gains": "gains against Eve's"}
    width = "Optional: gives the rate in Mbit/s."
    return [
        Field("preset", "Preset", "select", preset, options=presets),
        Field("method", "Method", "select", state.method, options=methods, term="Method"),
        Field(
            "view.axis",
            "What the curve varies",
            "select",
            usable_axis(scenario, view.axis),
            options=AXIS_LABELS,
        ),
        Field("view.channels", "Show for each channel", "select", view.channels, options=channels),
        Field(
            "view.bandwidth",
            "One channel's width",
            "number",
            view.bandwidth or "",
            "B",
            width,
            note="MHz",
            applies=not scenario.radio,
        ),
    ]


def scenario_fields(state: AppState) -> Mapping[str, Field]:
    """Every field of the scenario and the view, by name."""
    rows = (parameter_field(name, state.scenario) for name, row in PARAMETERS.items() if _has_a_field(row))
    return by_name(*rows, distance_field(state), *_layout_fields(state.scenario), *_page_fields(state))
