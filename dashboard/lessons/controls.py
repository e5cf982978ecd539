"""The menus, boxes and sliders that a lesson's step or a story's scene can show."""

import re
from collections.abc import Iterable

from dashboard.components.fields import Field, by_name
from dashboard.components.scenario_fields import jammer_field, scenario_fields
from dashboard.state.state import AppState
from secrelay_core import Scenario
from secrelay_core.model import limits
from secrelay_core.model.materials import MATERIALS

_WALL_MATERIAL = re.compile(r"site\.walls\.([1-9][0-9]{0,5})\.material")


def _material_fields(scenario: Scenario, names: Iterable[str]) -> Iterable[Field]:
    """A menu for each wall of the scenario whose material is named. A site may have thousands of walls."""
    site, options = scenario.site, {name: material.label for name, material in MATERIALS.items()}
    for found in filter(None, map(_WALL_MATERIAL.fullmatch, names)):
        if site and (index := int(found[1]) - 1) < len(site.walls):
            wall = site.walls[index]
            yield Field(found[0], wall.name or f"Wall {index + 1}", "select", wall.material, options=options)


def control_fields(state: AppState, names: Iterable[str]) -> dict[str, Field]:
    """Explore's fields, each jammer's power, and the wall materials among ``names``.

    A jammer's slider is disabled until a change adds that jammer.
    """
    scenario = state.scenario
    jammers = (jammer_field(scenario, number) for number in range(1, limits.JAMMERS + 1))
    return {**scenario_fields(state), **by_name(*jammers, *_material_fields(scenario, names))}
