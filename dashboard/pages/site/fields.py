"""The Site page's menus, boxes and sliders."""

from dataclasses import replace

from dashboard.components.fields import Field, by_name
from dashboard.components.scenario_fields import jammer_field, parameter_field
from dashboard.pages.site.plan_panel import planner_fields
from dashboard.pages.site.state import SiteState
from dashboard.state.presets import PRESETS, SITES, preset_name
from secrelay_core.model import limits
from secrelay_core.model.site import Wall

#: The scenario's fields that matter most on a site. Explore has the rest.
SETTINGS = (
    "eve.distance",
    "eve.antennas",
    "eve.advantage_db",
    "radio.power_dbm.1",
    "radio.power_dbm.2",
    "radio.carrier_ghz",
)
JAMMER_NUMBERS = range(1, limits.JAMMERS + 1)


def _start_field(state: SiteState) -> Field:
    """The menu of examples. It names a changed example by its title, so that the original can be chosen."""
    name = preset_name(state.scenario)
    examples = {site: PRESETS[site][0] for site in SITES}
    options = {"": state.scenario.title or "Your own site", **examples, "empty": "An empty plan"}
    return Field("start", "Site", "select", name if name in SITES else "", options=options)


def _selection_fields(state: SiteState) -> list[Field]:
    shape = state.selection.shape
    name = Field("name", "Name", "text", shape.name if shape else "")
    wall = shape if isinstance(shape, Wall) else None
    material = wall.material if wall else state.material
    count = sum(each.material == material for each in state.site.walls)
    everywhere = f"Change all {count:,} of this material"
    loss = "" if wall is None or wall.loss_db is None else wall.loss_db
    return [
        name,
        Field("alike", everywhere, "switch", state.alike, applies=count > 1),
        Field("thickness", "Thickness", "number", wall.metres_thick if wall else "", note="m"),
        Field("loss_db", "Measured loss", "number", loss, note="dB"),
    ]


def site_fields(state: SiteState) -> dict[str, Field]:
    """Every field of the page, by name."""
    scenario = state.scenario
    return by_name(
        _start_field(state),
        Field("known_length", "Its real length", "text", note="m"),
        *_selection_fields(state),
        *planner_fields(state),
        *(replace(jammer_field(scenario, number), label=f"J{number}") for number in JAMMER_NUMBERS),
        *(replace(parameter_field(name, scenario), symbol="") for name in SETTINGS),
    )
