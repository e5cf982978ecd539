"""A state as the query of an address, and back. docs/formats.md describes the format."""

import base64
import json
import secrets
import zlib
from typing import Any
from urllib.parse import parse_qsl, urlencode

from cachetools import FIFOCache

from dashboard.server import page_limits
from dashboard.state.presets import OPENING
from dashboard.state.state import AppState, View
from secrelay_core import InputError, Scenario
from secrelay_core.allocation.methods import DEFAULT_METHOD
from secrelay_core.files.json_text import parse_json
from secrelay_core.support.validation import validated

#: The query of a state that is too large for an address. The tab keeps the state itself.
KEPT_IN_TAB = "s=tab"

_DEFAULTS = Scenario.from_dict({}).to_dict()
_HANDED_OVER: FIFOCache[str, AppState] = FIFOCache(16)


def _pack(scenario: Scenario) -> str:
    fields = {name: value for name, value in scenario.to_dict().items() if value != _DEFAULTS.get(name)}
    text = json.dumps({"version": scenario.version, **fields}, separators=(",", ":"))
    return base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")


def _unpack(token: str) -> object:
    inflater = zlib.decompressobj()
    try:
        packed = base64.urlsafe_b64decode(token + "=" * (-len(token) % 4))
        text = inflater.decompress(packed, page_limits.PAGE_FILE_BYTES).decode()
    except (ValueError, zlib.error):
        raise InputError("its scenario has been altered.") from None
    if not inflater.eof:
        raise InputError("its scenario is cut short, or too large.")
    return parse_json(text)


def to_query(state: AppState) -> str | None:
    """The query that reopens a state, or None if it would be too long for an address."""
    parts: dict[str, Any] = {"s": _pack(state.scenario)}
    if state.method != DEFAULT_METHOD:
        parts["method"] = state.method
    if state.pinned:
        parts |= {"a": _pack(state.pinned.scenario), "a_method": state.pinned.method}
    for name, value in state.view.model_dump(exclude_defaults=True).items():
        parts[name] = ",".join(value) if name == "graphs" else int(value) if type(value) is bool else value
    query = urlencode(parts, safe=",")
    return query if len(query) <= page_limits.ADDRESS_LENGTH else None


def query_in_this_process(state: AppState) -> str:
    """The query that a notebook opens. A state too large for an address is kept here, under a random key."""
    if query := to_query(state):
        return query
    _HANDED_OVER[key := secrets.token_urlsafe()] = state
    return urlencode({"s": key})


def from_query(query: str) -> AppState:
    """Read a query. Names that are not ours, such as those that mail programs add, are ignored."""
    if len(query) > 2 * page_limits.ADDRESS_LENGTH:
        raise InputError(f"it is far longer than the {page_limits.ADDRESS_LENGTH:,} characters of any link.")
    parts = dict(parse_qsl(query.removeprefix("?"), keep_blank_values=True))
    if handed_over := _HANDED_OVER.get(parts.get("s", "")):
        return handed_over
    data: dict[str, Any] = {
        "scenario": _unpack(parts["s"]) if "s" in parts else OPENING,
        "method": parts.get("method", DEFAULT_METHOD),
        "view": {name: parts[name] for name in View.model_fields if name in parts},
    }
    if "a" in parts:
        data["pinned"] = {"scenario": _unpack(parts["a"]), "method": parts.get("a_method", DEFAULT_METHOD)}
    return validated(AppState, data)
