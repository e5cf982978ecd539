"""The Studies page. Its choices go after the address's "#"; Explore's scenario stays before it."""

from collections.abc import Mapping
from typing import Any

from dash import Dash
from dash.development.base_component import Component

from dashboard.components.fields import Field
from dashboard.components.page_update import PageUpdate
from dashboard.pages.page import Page, undo_buttons
from dashboard.pages.studies import callbacks, exports, form, layout
from dashboard.pages.studies.choices import ROWS, StudyState, from_fragment, to_fragment
from dashboard.pages.studies.planning import fault_of
from dashboard.pages.studies.plots import WORDS
from dashboard.pages.studies.results import stage_props
from dashboard.state.edits import changed
from dashboard.state.state import AppState

_FIELD_MENUS = {f"field{row}": row for row in ROWS}


class StudiesPage(Page[StudyState]):
    """The list of plots, the chosen one, and its settings."""

    name, route, title, order, state_type = "studies", "/studies", "Studies", 7, StudyState
    kept_stores = ("study-shelf", f"{callbacks.SLICES.name}-progress")

    def open(self, state: AppState, fragment: str) -> StudyState:
        return StudyState(**dict(state), choices=from_fragment(fragment).fitted_to(state.scenario))

    def resume(self, left: StudyState, fresh: StudyState) -> StudyState:
        return changed(left, choices=left.choices.fitted_to(left.scenario), made_own=False)

    def address(self, state: StudyState) -> tuple[AppState, str]:
        return state.shared(), to_fragment(state.choices)

    def layout(self, state: StudyState) -> Component:
        return layout.layout(WORDS[state.choices.plot], self.fields(state))

    def tools(self) -> list[Component]:
        return undo_buttons()

    def install(self, app: Dash) -> None:
        callbacks.install(app)
        exports.install(app)

    def fields(self, state: StudyState) -> Mapping[str, Field]:
        return form.form_fields(state)

    def edit(self, state: StudyState, name: str, value: Any) -> StudyState:
        if name == "cancel-or-continue":
            return changed(state, cancelled=not state.cancelled)
        if name == "exact-draws":
            return changed(state, exact=True, cancelled=False)
        if name == "make-own":
            choices = state.choices.as_own()
        elif name in _FIELD_MENUS:
            choices = state.choices.with_field(_FIELD_MENUS[name], form.chosen_field(value), state.scenario)
        else:
            choices = state.choices.with_controls({name: value})
        choices = choices.fitted_to(state.scenario)
        if (choices.subject, choices.draws) != (state.choices.subject, state.choices.draws):
            state = changed(state, cancelled=False, exact=False)
        return changed(state, choices=choices, made_own=name == "make-own")

    def show(self, state: StudyState, memo: Mapping[str, Any]) -> PageUpdate:
        fault = fault_of(state.choices, state.scenario)
        props = form.form_props(state) | form.fault_props(state, fault)
        if not state.cancelled:  # the study's own callback says when it has stopped
            props |= stage_props(state.choices, "refused" if fault else "running")
        return PageUpdate(props, focus="#field-start" if state.made_own else "")
