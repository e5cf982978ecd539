"""A study's fields and values as Plotly shows them: in legends, tooltips and on the x-axis."""

import math
from typing import Any

from dashboard.figures.theme import plain
from secrelay_core import Scenario
from secrelay_core.allocation.methods import METHODS
from secrelay_core.studies.fields import FIELDS, Value
from secrelay_core.studies.rate_models import RATE_MODELS
from secrelay_core.studies.study import Study

_MOST_TICKS = 8
_PHYSICAL_UNITS = ("m", "dB", "dBm", "GHz", "kHz", "ns")  # written after a value; others only on an axis


def _symbol(name: str) -> str:
    """``d_I/d_II`` with real subscripts."""
    parts = (part.partition("_") for part in FIELDS[name].symbol.split("/"))
    return "/".join(f"{base}<sub>{low}</sub>" if low else base for base, _, low in parts)


def _number(value: float) -> str:
    return "∞" if math.isinf(value) else f"{value:.12g}".replace("e-0", "e-").replace("-", "−")


def value_text(name: str, value: Value) -> str:
    """``4`` or ``16-QAM``. Only a method's name can be a user's own text."""
    if not isinstance(value, str):
        return _number(value)
    if name == "method":
        return plain((METHODS[value] if value in METHODS else RATE_MODELS[value]).label)
    return FIELDS[name].choices[value]


def with_unit(scenario: Scenario, name: str, value: Value) -> str:
    """``4``, or ``10 dBm`` for a field with a physical unit."""
    unit = FIELDS[name].unit_for(scenario)
    return f"{value_text(name, value)} {unit}" if unit in _PHYSICAL_UNITS else value_text(name, value)


def label(study: Study, name: str, value: Value) -> str:
    """``N = 4``, ``P = 10 dBm`` or ``16-QAM``."""
    if name in ("method", "constellation"):
        return value_text(name, value)
    field = FIELDS[name]
    if isinstance(value, str):
        return f"{field.label}: {value_text(name, value)}"
    who = f"{field.label} " if name.endswith((".x", ".y")) else ""
    return f"{who}{_symbol(name) or field.label} = {with_unit(study.points[0].scenario, name, value)}"


def _log_ticks(low: float, high: float) -> list[float]:
    """1, 2 and 5 in each decade, or only decades if that is too many. Plotly's own ticks overlap."""
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    ticks = [tick for power in decades for step in "125" if low <= (tick := float(f"{step}e{power}")) <= high]
    if len(ticks) > _MOST_TICKS:
        ticks = [tick for power in decades if low <= (tick := float(f"1e{power}")) <= high]
    return ticks[:: math.ceil(len(ticks) / _MOST_TICKS)] if len(ticks) > 1 else [low, high]


def x_axis(study: Study, log: bool) -> dict[str, Any]:
    """The first varied field's axis. It is never logarithmic if that would drop a point."""
    name = study.fields[0]
    field, values = FIELDS[name], study.values_of(name)
    unit = field.unit_for(study.points[0].scenario)
    title = f"{field.label} {_symbol(name)}".strip() + (f" ({unit})" if unit else "")
    axis: dict[str, Any] = {"title": {"text": title}, "type": "linear", "zeroline": False, "automargin": True}
    ticks = sorted(value for value in values if not isinstance(value, str) and math.isfinite(value))
    if len(ticks) < len(values):
        return {**axis, "type": "category"}
    if log and ticks[0] > 0:
        axis["type"] = "log"
        ticks = ticks if len(ticks) <= _MOST_TICKS else _log_ticks(ticks[0], ticks[-1])
    elif len(ticks) > _MOST_TICKS or not isinstance(ticks[0], int):
        return axis
    return {**axis, "tickvals": ticks, "ticktext": list(map(_number, ticks))}
