"""The Link page. The coding goes into the scenario in the address; the gains and power go after its "#".

A link from the gallery of studies also puts there a plot's coding, and the ``graph`` to scroll to.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any
from urllib.parse import parse_qsl, urlencode

from dash import Dash
from dash.development.base_component import Component

from dashboard.components.basics import Props, text_or_hidden
from dashboard.components.fields import Field, by_name, field_text
from dashboard.components.notices import notice_props
from dashboard.components.page_update import PageUpdate
from dashboard.components.scenario_fields import parameter_field
from dashboard.pages.link import graphs, layout
from dashboard.pages.link.formulas import rate_formula
from dashboard.pages.link.notes import notes, parameters
from dashboard.pages.link.state import CODING_FIELDS, Channel, LinkState, with_coding
from dashboard.pages.page import Page
from dashboard.state.edits import changed
from dashboard.state.state import AppState
from secrelay_core import Scenario
from secrelay_core.link.curves import Link
from secrelay_core.link.penalties import PENALTIES
from secrelay_core.model import limits
from secrelay_core.model.parameters import PARAMETERS
from secrelay_core.support.typed_numbers import typed_number
from secrelay_core.support.validation import to_choice, validated

_CHANNEL_FIELDS = (
    Field("channel.power_db", "Power", "slider", symbol="p", stops=range(-40, 21)),
    Field("channel.gain_db", "Bob's gain", "slider", symbol="H", stops=range(-10, 41), term="Gain"),
    Field("channel.eve_gain_db", "Eve's gain", "slider", symbol="G", stops=range(-10, 41)),
)
_TERMS = {"error_rate": "Error rate", "equivocation": "Equivocation"}
_RECODED = "Your scenario now has this plot's code, on every page. Go back to undo that."
_NO_EQUIVOCATION = "This penalty states secrecy by δ, so θ is set to 1."


def _coding_field(name: str, scenario: Scenario) -> Field:
    """A field of the code. The penalty graph shows every length, so it applies at infinite length too."""
    row, field = PARAMETERS[name], parameter_field(name, scenario)
    applies = row.why_not(scenario, varied=["codeword_length"]) is None
    field = replace(field, applies=applies, term=_TERMS.get(name, field.term))
    return replace(field, kind="slider", stops=row.stops) if row.stops else field


def _note_props(link: Link) -> Props:
    texts = {f"link-{name}-note": note for name, note in notes(link, graphs.peak_of(link)).items()}
    for name, values in parameters(link.coding).items():
        texts |= {f"link-{name}-parameter-{index}": text for index, text in enumerate(values)}
    return {target: {"children": text} for target, text in texts.items()}


class LinkPage(Page[LinkState]):
    """One channel, seen in five graphs."""

    name, route, title, order, state_type = "link", "/link", "Link", 6, LinkState

    def open(self, state: AppState, fragment: str) -> LinkState:
        given = dict(parse_qsl(fragment, keep_blank_values=True))
        graph, coding = (
            given.pop("graph", ""),
            {name: given.pop(name) for name in CODING_FIELDS if name in given},
        )
        first_graph = graph if graph in graphs.GRAPHS else ""
        opened = LinkState(**dict(state), channel=validated(Channel, given), first_graph=first_graph)
        opened = with_coding(opened, coding)
        return changed(opened, coding_from_address=opened.scenario.coding != state.scenario.coding)

    def resume(self, left: LinkState, fresh: LinkState) -> LinkState:
        return changed(fresh, channel=left.channel)

    def address(self, state: LinkState) -> tuple[AppState, str]:
        return state, urlencode({name: field_text(value) for name, value in state.channel})

    def layout(self, state: LinkState) -> Component:
        return layout.page(state, self.fields(state))

    def install(self, app: Dash) -> None:
        graphs.install(app)

    def fields(self, state: LinkState) -> Mapping[str, Field]:
        values = {f"channel.{name}": value for name, value in state.channel}
        channel = (replace(field, value=values[field.name], note="dB") for field in _CHANNEL_FIELDS)
        return by_name(*channel, *(_coding_field(name, state.scenario) for name in CODING_FIELDS))

    def edit(self, state: LinkState, name: str, value: Any) -> LinkState:
        name = to_choice(name, [*CODING_FIELDS, *(field.name for field in _CHANNEL_FIELDS)])
        state = changed(state, coding_from_address=False, coding_edited_last=name in CODING_FIELDS)
        if name in CODING_FIELDS:
            state = with_coding(state, {name: PARAMETERS[name].read(value)})
            return changed(state, coding_edits=state.coding_edits + 1)
        decibels = typed_number(value.removesuffix("dB") if isinstance(value, str) else value, limits.SNR_DB)
        return changed(state, channel={**dict(state.channel), name.removeprefix("channel."): decibels})

    def show(self, state: LinkState, memo: Mapping[str, Any]) -> PageUpdate:
        bounds_leakage = PENALTIES[state.scenario.penalty].bounds_leakage
        props = _note_props(state.link) | {
            "link-power-formula": {"children": rate_formula(bounds_leakage)},
            "link-leakage-note": text_or_hidden(_NO_EQUIVOCATION if bounds_leakage else ""),
        }
        return PageUpdate(props | (notice_props("warning", _RECODED) if state.coding_from_address else {}))

    def held(self, state: LinkState, memo: Mapping[str, Any]) -> PageUpdate:
        return PageUpdate(_note_props(state.link), sketches=graphs.held_figures(state))
