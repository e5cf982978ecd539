"""The Site page's state: the tool in hand, what is selected, and the layer under the plan."""

from typing import Annotated, NamedTuple, Self

from pydantic import Field, model_validator

from dashboard.pages.site.plan_state import Planning
from dashboard.state.presets import PRESETS, SITES
from dashboard.state.secret import SecretState
from dashboard.state.state import Flag
from secrelay_core import InputError
from secrelay_core.model.geometry import Position
from secrelay_core.model.layout import Point
from secrelay_core.model.materials import MATERIALS
from secrelay_core.model.site import Area, Site, Wall
from secrelay_core.support.validation import choice


class Tool(NamedTuple):
    """A tool's button, and the hint that is shown while it is in hand."""

    label: str
    icon: str
    keys: str
    hint: str


_CORNERS = "Click its corners, and then the first one again."
TOOLS = {
    "select": Tool("Select", "bi-cursor", "v Escape", "Drag anyone. Click a wall or a window to change it."),
    "wall": Tool("Wall", "bi-bricks", "w", "Click at each corner. To stop, click the last one again."),
    "door": Tool("Door", "bi-door-open", "d", "Click a wall to put a door in it."),
    "window": Tool("Window", "bi-columns-gap", "n", "Click a wall to put a window in it."),
    "eve_area": Tool("Eve's area", "bi-incognito", "e", f"Draw a place where Eve may be. {_CORNERS}"),
    "mounting_area": Tool("Mounting", "bi-router", "m", f"Draw a place where devices may go. {_CORNERS}"),
    "ruler": Tool("Scale", "bi-rulers", "s", "Set the scale: click both ends of a length that you know."),
}
LAYERS = {"leak": "What leaks", "signal": "Signal"}
#: The scenario's list for each kind of thing that can be selected and has points.
SHAPE_FIELDS = {"wall": "site.walls", "eve_area": "eve.areas", "mounting_area": "site.mounting_areas"}


class Selection(NamedTuple):
    """A selected thing: a key of ``SHAPE_FIELDS``, a relay or a jammer. Its number counts from 1."""

    kind: str = ""
    number: int = 0
    shape: Wall | Area | None = None

    @property
    def field(self) -> str:
        """The dotted name of a selected wall or area."""
        return f"{SHAPE_FIELDS[self.kind]}.{self.number}"


class SiteState(SecretState):
    """The scenario, with the listening Eve in ``secret`` and the editor's choices."""

    UNDOABLE = (*SecretState.UNDOABLE, "secret")

    layer: Annotated[str, choice(*LAYERS)] = "leak"
    tool: Annotated[str, choice(*TOOLS)] = "select"
    material: Annotated[str, choice(*MATERIALS)] = "concrete"  # of the next wall that is drawn
    selected: Annotated[str, Field(pattern=r"^([a-z_]{1,20}-[0-9]{1,4})?$")] = ""  # such as "wall-7"
    alike: Flag = False  # whether a change of material is for all the walls of the selected one's material
    ruler: Annotated[tuple[Point, ...], Field(max_length=2)] = ()  # the ends of a length that is known
    reshaping: Flag = False  # whether the last edit moved a wall or an area
    displaced: str = ""  # the address's query for the user's own scenario, if the example has taken its place
    planning: Planning = Planning()

    @model_validator(mode="after")
    def _check_metres(self) -> Self:
        if self.scenario.radio is None or self.scenario.gains is not None:
            raise InputError("A site needs a radio and a map in metres. Open this scenario on Explore.")
        return self

    @property
    def stands_in(self) -> bool:
        """Whether this is the untouched example, shown in place of the user's own scenario."""
        return bool(self.displaced) and self.scenario == PRESETS[SITES[0]][1]

    @property
    def site(self) -> Site:
        """The scenario's site, or an empty one."""
        return self.scenario.site or Site()

    @property
    def eve(self) -> Position:
        """Where Eve listens from."""
        return self.secret.listener.position or self.scenario.eve.position

    def shapes(self, kind: str) -> tuple[Wall, ...] | tuple[Area, ...]:
        """The walls or areas of a kind in ``SHAPE_FIELDS``."""
        if kind == "wall":
            return self.site.walls
        return self.scenario.eve.areas if kind == "eve_area" else self.site.mounting_areas

    @property
    def selection(self) -> Selection:
        """What is selected. It is empty if that thing is gone, as it may be after an undo."""
        kind, _, digits = self.selected.partition("-")
        number, scenario = int(digits or 0), self.scenario
        if kind in SHAPE_FIELDS and 1 <= number <= len(shapes := self.shapes(kind)):
            return Selection(kind, number, shapes[number - 1])
        count = {"relay": scenario.relay_count, "jammer": len(scenario.jammers)}.get(kind, 0)
        return Selection(kind, number) if 1 <= number <= count else Selection()
