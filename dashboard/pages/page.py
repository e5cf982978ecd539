"""What a page is. docs/architecture.md describes how its methods are called."""

from collections.abc import Mapping
from typing import Any, Generic

from dash import Dash
from dash.development.base_component import Component

from dashboard.components.basics import button
from dashboard.components.fields import Field
from dashboard.components.page_update import PageUpdate
from dashboard.components.stores import AnyState
from dashboard.figures.theme import Figure
from dashboard.state.edits import edited
from dashboard.state.state import AppState
from secrelay_core import Scenario
from secrelay_core.planning.result import Plan
from secrelay_core.support.validation import validated


def undo_buttons() -> list[Component]:
    """Undo and Redo, for the :meth:`Page.tools` of a page that offers them."""
    return [
        button(name, name.capitalize(), icon=icon, labelled=False, edit=name, keys=keys)
        for name, icon, keys in (
            ("undo", "bi-arrow-counterclockwise", "Control+z"),
            ("redo", "bi-arrow-clockwise", "Control+y Control+Shift+z"),
        )
    ]


class Page(Generic[AnyState]):
    """A page. Its package names one as ``PAGE``, and overrides the methods that it needs.

    A page with choices of its own keeps them in a subclass of ``AppState``, which it names as ``state_type``.
    The tab keeps that state while the user is away, and the data of any stores named in ``kept_stores``.
    """

    name: str
    route: str
    title: str
    order: int
    state_type: type[AnyState]
    kept_stores: tuple[str, ...] = ()
    has_top_bar = True  # without one, its layout places the Share button
    has_report = False  # whether its top bar has the Report button
    can_hide_controls = False  # whether it obeys ``view.controls``, which Share then offers

    def open(self, state: AppState, fragment: str) -> AnyState:
        """The page's state for an address. ``fragment`` follows its "#". May raise ``InputError``."""
        return validated(self.state_type, dict(state))

    def resume(self, left: AnyState, fresh: AnyState) -> AnyState:
        """The state on coming back. ``left`` is as it was left, but with the address's scenario.

        ``fresh`` is what :meth:`open` gave. Override this to drop what should not last, such as playing.
        """
        return left

    def address(self, state: AnyState) -> tuple[AppState, str]:
        """The state for the address's query, which follows the user to other pages, and the fragment."""
        return state, ""

    def layout(self, state: AnyState) -> Component:
        """The page's components. The properties of :meth:`fields` and :meth:`show` are filled in for it."""
        raise NotImplementedError

    def tools(self) -> list[Component]:
        """The page's buttons in the top bar, before Share."""
        return []

    def planned(self, state: AnyState) -> tuple[Scenario, Plan] | None:
        """For a report: the scenario before the planner changed it, and the plan, if that is on view."""
        return None

    def install(self, app: Dash) -> None:
        """Add the page's own callbacks to the app."""

    def fields(self, state: AnyState) -> Mapping[str, Field]:
        """The page's fields by name, with their values. Those that are not in the layout are ignored."""
        return {}

    def edit(self, state: AnyState, name: str, value: Any) -> AnyState:
        """The state after one edit. An ``InputError`` is shown beside the field, and changes nothing."""
        return edited(state, name, value)

    def show(self, state: AnyState, memo: Mapping[str, Any]) -> PageUpdate:
        """What to show at once for a settled state. Graphs and slow results have callbacks of their own."""
        return PageUpdate()

    def sketches(self, state: AnyState, memo: Mapping[str, Any]) -> dict[str, Figure]:
        """Figures, by graph, to sketch with a new scenario until the graphs' own callbacks answer."""
        return {}

    def held(self, state: AnyState, memo: Mapping[str, Any]) -> PageUpdate:
        """What to show, graphs included, while a node or a slider is held."""
        return PageUpdate()
