"""Applying changes, named as in ``{"eve.distance": 2}``, to a scenario's fields."""

from collections.abc import Mapping
from typing import Any

from secrelay_core.model import limits
from secrelay_core.model.blocks import UNUSED_EVE_FIELDS, Eve, Fading, Radio, to_budgets
from secrelay_core.model.limits import Range
from secrelay_core.support.errors import InputError, quoted
from secrelay_core.support.notices import notify
from secrelay_core.support.validation import FieldGroup, field_name, to_choice

_WITHOUT_A_RADIO = {"power": (1.0, 1.0), "snr_db": 0.0}


def changed_fields(fields: dict[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """A scenario's fields after some changes, not yet checked. Fields that no longer apply are dropped."""
    if not isinstance(changes, Mapping):
        raise InputError(f"must be like {{'eve.distance': 2}}, not {quoted(changes)}.", "changes")
    data = dict(fields)
    if fields["radio"] is not None:
        data |= _WITHOUT_A_RADIO
    named = set()
    for written, value in changes.items():
        field = field_name(written)
        name, _, part = field.partition(".")
        if name == "power" and part in ("1", "2"):
            value = _with_budget(data[name], field, value, limits.POWER)
        elif name == "radio" and part:
            value = _radio_with(Radio() if data[name] is None else data[name], field, value)
        elif part:
            value = _block_with(data.get(name, {}), field, value)
        elif name in ("line", "nodes") and value is not None:
            data["line"] = data["nodes"] = None
        data[name] = value
        named.add(name)

    if data["radio"] is not None:
        for name in sorted(_WITHOUT_A_RADIO.keys() - named):
            if data.pop(name) != _WITHOUT_A_RADIO[name]:
                notify(f"The radio's own power and noise replace the scenario's {name}, which was dropped.")
    elif fields["radio"] is not None and "fading" not in named:
        data["fading"] = Fading(k_factor=fields["fading"].k_factor)
    return data


def _with_budget(both: object, field: str, value: object, allowed: Range) -> tuple[object, object]:
    name, _, hop = field.rpartition(".")
    try:
        first, second = to_budgets(both, allowed)
    except InputError as error:
        raise InputError(error.message, name) from None
    return (value, second) if hop == "1" else (first, value)


def _radio_with(radio: Any, field: str, value: object) -> dict[str, Any]:
    if field in ("radio.power_dbm.1", "radio.power_dbm.2") and isinstance(radio, Radio | dict):
        both = dict(radio).get("power_dbm", Radio().power_dbm)
        field, value = "radio.power_dbm", _with_budget(both, field, value, limits.POWER_DBM)
    return _block_with(radio, field, value)


def _block_with(block: object, field: str, value: object) -> dict[str, Any]:
    name, _, part = field.partition(".")
    if isinstance(block, Eve):
        block = block.model_dump(exclude=UNUSED_EVE_FIELDS[block.csi])
    if field == "eve.csi" and isinstance(block, dict):
        unused = UNUSED_EVE_FIELDS[to_choice(value, UNUSED_EVE_FIELDS, field)]
        block = {key: kept for key, kept in block.items() if key not in unused}
    if block is None:
        raise InputError(f"cannot be set, because this scenario has no '{name}'.", field)
    if not isinstance(block, FieldGroup | dict):
        raise InputError(f"unknown field: '{name}' has no part '{part}'.", field)
    return {**dict(block), part: value}
