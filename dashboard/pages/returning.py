"""Coming back to a page as it was left, from what assets/scripts/memory.js has kept in the tab.

The address decides the scenario. The tab adds what no address holds: the rest of the page's state, and
its undo history.
"""

from typing import Any

from dashboard.components.stores import fingerprint
from dashboard.pages.page import Page
from dashboard.state.address import from_query, to_query
from dashboard.state.history import History
from dashboard.state.state import AppState
from secrelay_core.support.validation import FieldGroup, validated


class Left(FieldGroup):
    """A page as it was left. ``part`` and ``shared`` are from :func:`leaving`."""

    part: dict[str, Any]
    shared: str
    history: History = History()


def _mark(shared: AppState, query: str | None) -> str:
    """The shared state's query or, if it is too large for one, a fingerprint to know it by."""
    return query or fingerprint(shared.shared().to_dict())


def leaving(page: Page[Any], state: AppState, query: str | None) -> dict[str, Any]:
    """What the tab is to keep if the user leaves now. ``query`` is that of the state's address."""
    shared = _mark(page.address(state)[0], query)
    return {"part": state.page_part(), "shared": shared, "stores": page.kept_stores}


def returned(page: Page[Any], fresh: AppState, data: object) -> tuple[AppState, History]:
    """The state and history on coming back, where ``fresh`` is what the address alone would open.

    A change made meanwhile on another page becomes one more step to undo. May raise ``InputError``.
    """
    left, shared = validated(Left, data), page.address(fresh)[0]
    state = page.resume(page.state_type.joined(left.part, shared), fresh)
    if left.shared == _mark(shared, to_query(shared)):
        return state, left.history
    if not left.shared.startswith("s="):
        return state, History()
    return state, left.history.after_edit(page.state_type.joined(left.part, from_query(left.shared)), state)
