"""Saying why an edit was refused, and offering a way round it."""

import json
from typing import Any

from dash import html

from dashboard.components.basics import button
from dashboard.pages.page import Page
from dashboard.state.state import AppState
from dashboard.state.wording import in_page_words
from secrelay_core import InputError
from secrelay_core.allocation.methods import METHODS
from secrelay_core.allocation.size import FAST_METHOD
from secrelay_core.support.validation import FieldGroup


class Refusal(FieldGroup):
    """Why the edit ``name`` was refused. ``remedy`` is a JSON list of edits that would work, if any."""

    name: str
    message: str
    remedy: str = ""

    def children(self) -> Any:
        """The message, with a button for the remedy."""
        if not self.remedy:
            return self.message
        label = f"Use {METHODS[FAST_METHOD].label}"
        offer = button(
            "remedy", label, primary=True, edit="several", value=self.remedy, id={"remedy": self.name}
        )
        return [html.Span(self.message), offer]


def _remedy(page: Page[Any], state: AppState, name: str, value: object) -> str:
    """The same edit after a switch to the fast method, as JSON, or "" if that is refused too."""
    if state.method == FAST_METHOD:
        return ""
    edits = [("method", FAST_METHOD), *([] if name == "method" else [(name, value)])]
    try:
        for edit in edits:
            state = page.edit(state, *edit)
    except InputError:
        return ""
    return json.dumps(edits)


def refusal_of(page: Page[Any], state: AppState, name: str, value: object, error: InputError) -> Refusal:
    """Turn an edit's error into a message in the page's words, with a remedy if there is one."""
    too_large = error.field == "method" and (name != "method" or str(value) in METHODS)
    remedy = _remedy(page, state, name, value) if too_large else ""
    field = page.fields(state).get(name)
    return Refusal(name=name, message=in_page_words(error, field.label if field else ""), remedy=remedy)
