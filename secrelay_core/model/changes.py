"""Applying changes, named as in ``{"eve.distance": 2}``, to a scenario's fields."""

from collections.abc import Mapping
from typing import Any

from secrelay_core.model import limits
from secrelay_core.model.blocks import UNUSED_EVE_FIELDS, Eve, Fading, Radio, to_budgets
from secrelay_core.model.site import Wall
from secrelay_core.support.errors import InputError, quoted
from secrelay_core.support.notices import notify
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import FieldGroup, field_name, to_choice

_WITHOUT_A_RADIO = {"power": (1.0, 1.0), "snr_db": 0.0}
_LISTS = ("jammers", "eve.areas", "site.walls", "site.mounting_areas")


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
        elif name == "eve" and part:
            value = _eve_with(data[name], field, value)
        elif name == "site" and part:
            value = _block_with({} if data[name] is None else data[name], field, value)
        elif part:
            value = _block_with(data.get(name, {}), field, value)
        elif name in ("line", "nodes") and value is not None:
            data["line"] = data["nodes"] = None
        data[name] = value
        named.add(name)

    if "gains" in named and data["gains"] is not None:
        _drop_what_needs_a_layout(data, named)
    if data["radio"] is not None:
        for name in sorted(_WITHOUT_A_RADIO.keys() - named):
            if data.pop(name) != _WITHOUT_A_RADIO[name]:
                notify(f"The radio's own power and noise replace the scenario's {name}, which was dropped.")
    elif fields["radio"] is not None and "fading" not in named:
        data["fading"] = Fading(k_factor=fields["fading"].k_factor)
    return data


def _drop_what_needs_a_layout(data: dict[str, Any], named: set[str]) -> None:
    dropped = [name for name in ("site", "jammers") if name not in named and data[name]]
    data |= dict.fromkeys(dropped)
    if isinstance(data["eve"], Eve) and data["eve"].areas:
        data["eve"] = _eve_with(data["eve"], "eve.areas", ())
        dropped.append(f"Eve's areas (she is at least {Eve().distance:g} away instead)")
    if dropped:
        notify(f"Your own gains replace the layout, so these were dropped: {', '.join(dropped)}.")


def _with_budget(both: object, field: str, value: object, allowed: Range) -> tuple[object, object]:
    name, _, hop = field.rpartition(".")
    try:
        first, second = to_budgets(both, allowed)
    except InputError as error:
        raise InputError(error.message, name) from None
    return (value, second) if hop == "1" else (first, value)


def _radio_with(radio: Any, field: str, value: object) -> Any:
    if field in ("radio.power_dbm.1", "radio.power_dbm.2") and isinstance(radio, Radio | dict):
        both = dict(radio).get("power_dbm", Radio().power_dbm)
        field, value = "radio.power_dbm", _with_budget(both, field, value, limits.POWER_DBM)
    return _block_with(radio, field, value)


def _eve_with(eve: object, field: str, value: object) -> Any:
    """Eve's block after a change, without the fields that the change makes meaningless."""
    if isinstance(eve, Eve):
        eve = {name: kept for name, kept in eve if name not in eve.unused_fields}
    if isinstance(eve, dict) and field == "eve.csi":
        unused = UNUSED_EVE_FIELDS[to_choice(value, UNUSED_EVE_FIELDS, field)]
        eve = {name: kept for name, kept in eve.items() if name not in unused}
    changed = _block_with(eve, field, value)
    if field.startswith("eve.areas") and isinstance(areas := changed.get("areas"), list | tuple) and areas:
        changed.pop("distance", None)
    return changed


def _block_with(block: object, field: str, value: object, depth: int = 1) -> Any:
    """A block or a list of blocks, which the first ``depth`` parts of ``field`` name, after the change."""
    parts = field.split(".")
    name, part, rest = ".".join(parts[:depth]), parts[depth], parts[depth + 1 :]
    if name in _LISTS and isinstance(block, list | tuple | None):
        return _list_with(list(block or ()), field, value, depth)
    if block is None:
        raise InputError(f"cannot be set, because this scenario has no '{name}'.", field)
    if not isinstance(block, FieldGroup | dict):
        raise InputError(f"unknown field: '{name}' has no part '{part}'.", field)
    fields = dict(block)
    if rest and f"{name}.{part}" in (*_LISTS, "site.picture"):
        return fields | {part: _block_with(fields.get(part), field, value, depth + 1)}
    if isinstance(block, Wall) and part == "material" and str(value) != block.material:
        fields |= {"thickness": None, "loss_db": None}
    return fields | {".".join([part, *rest]): value}


def _list_with(blocks: list[Any], field: str, value: object, depth: int) -> list[Any]:
    parts = field.split(".")
    name, part = ".".join(parts[:depth]), parts[depth]
    if not part.isdecimal():
        if not blocks:
            raise InputError(f"cannot be set, because this scenario has no '{name}'.", field)
        numbered = (".".join([name, str(n), *parts[depth:]]) for n in range(1, len(blocks) + 1))
        return [
            _block_with(block, each, value, depth + 1) for block, each in zip(blocks, numbered, strict=True)
        ]
    index, is_whole = int(part) - 1, len(parts) == depth + 1
    if not 0 <= index < len(blocks) + (is_whole and value is not None):
        raise InputError(f"is not there: '{name}' has {len(blocks)}, counted from 1.", field)
    changed = value if is_whole else _block_with(blocks[index], field, value, depth + 1)
    return [*blocks[:index], *([] if changed is None else [changed]), *blocks[index + 1 :]]
