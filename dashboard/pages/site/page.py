"""The Site page. Where Eve stands and the layer go after the address's "#"."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import parse_qsl

from dash import Dash
from dash.development.base_component import Component

from dashboard.components.fields import Field
from dashboard.components.page_update import PageUpdate
from dashboard.pages.page import Page, undo_buttons
from dashboard.pages.site import floor_plans, listening, materials, plan_search, starts, view
from dashboard.pages.site.editing import site_edited
from dashboard.pages.site.fields import site_fields
from dashboard.pages.site.layout import site_page
from dashboard.pages.site.plan_state import planned_in
from dashboard.pages.site.state import SiteState
from dashboard.state.edits import changed
from dashboard.state.secret_address import from_fragment, to_fragment
from dashboard.state.state import AppState
from secrelay_core import Scenario
from secrelay_core.planning.result import Plan


class SitePage(Page[SiteState]):
    """A floor plan, with what a listener would learn at each place on it."""

    name, route, title, order, state_type = "site", "/site", "Site", 2, SiteState
    has_report = True

    def open(self, state: AppState, fragment: str) -> SiteState:
        layer = dict(parse_qsl(fragment)).get("layer", "leak")
        return starts.opened(state, from_fragment(fragment).listener.position, layer)

    def resume(self, left: SiteState, fresh: SiteState) -> SiteState:
        return changed(
            fresh, tool=left.tool, material=left.material, selected=left.selected, planning=left.planning
        )

    def address(self, state: SiteState) -> tuple[AppState, str]:
        layer = "" if state.layer == "leak" else f"&layer={state.layer}"
        return starts.for_other_pages(state), to_fragment(state.secret) + layer

    def layout(self, state: SiteState) -> Component:
        return site_page(self.fields(state))

    def tools(self) -> list[Component]:
        return undo_buttons()

    def planned(self, state: SiteState) -> tuple[Scenario, Plan] | None:
        return planned_in(state)

    def install(self, app: Dash) -> None:
        for part in (floor_plans, listening, materials, plan_search):
            part.install(app)

    def fields(self, state: SiteState) -> Mapping[str, Field]:
        return site_fields(state)

    def edit(self, state: SiteState, name: str, value: Any) -> SiteState:
        return site_edited(state, name, value)

    def show(self, state: SiteState, memo: Mapping[str, Any]) -> PageUpdate:
        return view.show_site(state)

    def held(self, state: SiteState, memo: Mapping[str, Any]) -> PageUpdate:
        return view.held_site(state)
