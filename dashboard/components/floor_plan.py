"""The image of a site's floor plan, which may have megabytes and so stays out of the state.

The state has the picture's ``id`` and corners. The ``floor-plan`` store has the image, as ``{id, data}``.
The browser keeps it (assets/scripts/plans.js), and refills the store whenever the state names another id.
"""

from collections.abc import Mapping

from dash import State, set_props

from dashboard.components.stores import fingerprint
from secrelay_core import Scenario
from secrelay_core.model.picture import Picture

READ_PLAN = State("floor-plan", "data")


def picture_of(scenario: Scenario) -> Picture | None:
    """The scenario's floor plan, if it has one."""
    return scenario.site.picture if scenario.site else None


def keep_image(scenario: Scenario) -> Scenario:
    """Hand a scenario's image to the browser, from inside a callback. Gives the scenario without it."""
    picture = picture_of(scenario)
    if not (picture and picture.image):
        return scenario
    name = fingerprint(picture.image)
    set_props("floor-plan", {"data": {"id": name, "data": picture.image}})
    return scenario.with_changes({"site.picture": {"corners": picture.corners, "id": name}})


def with_image(scenario: Scenario, plan: object) -> Scenario:
    """The scenario with its image, as for a file. ``plan`` is the data of the ``floor-plan`` store."""
    picture = picture_of(scenario)
    if not (picture and isinstance(plan, Mapping) and plan.get("id") == picture.id):
        return scenario
    return scenario.with_changes({"site.picture.image": plan.get("data")})
