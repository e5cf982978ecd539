"""Everything that an address holds. The browser keeps it in a store, and sends it with each request."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Self

from pydantic import AfterValidator, BeforeValidator, model_validator

from dashboard.server import page_limits
from dashboard.state.own_methods import OWN_PREFIX
from secrelay_core import InputError, Scenario
from secrelay_core.allocation.methods import DEFAULT_METHOD, METHODS, checked_method
from secrelay_core.allocation.size import FAST_METHOD
from secrelay_core.studies.curves import AXES
from secrelay_core.support.errors import quoted
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import FieldGroup, choice, number, to_choice, to_number, validated

GRAPHS = ("rate", "power", "matching")


def _fits_the_page(scenario: Scenario) -> Scenario:
    elsewhere = "Larger networks run in Python and with 'secrelay solve'."
    if max(scenario.relay_count, len(scenario.layout.relays)) > page_limits.PAGE_RELAYS:
        raise InputError(f"the page shows up to {page_limits.PAGE_RELAYS} relays. {elsewhere}")
    if (
        scenario.channels > page_limits.PAGE_CHANNELS
        or scenario.channel_count > page_limits.PAGE_IMPORTED_CHANNELS
    ):
        imported = page_limits.PAGE_IMPORTED_CHANNELS
        most = f"{page_limits.PAGE_CHANNELS} channels ({imported:,} from a gains table)"
        raise InputError(f"the page shows up to {most}. {elsewhere}")
    return scenario


def _method(value: object) -> str:
    """A method on offer. A link made with an own method that this server lacks opens with local search."""
    is_absent = isinstance(value, str) and value.startswith(OWN_PREFIX) and value not in METHODS
    return FAST_METHOD if is_absent else to_choice(value, METHODS)


def _flag(value: object) -> bool:
    if str(value).lower() not in ("0", "1", "false", "true"):
        raise InputError(f"must be 0 or 1, not {quoted(value)}.")
    return str(value).lower() in ("1", "true")


def _graphs(value: object) -> tuple[str, ...]:
    names = value if isinstance(value, list | tuple) else filter(None, str(value).split(","))
    chosen = {to_choice(name, GRAPHS) for name in names}
    return tuple(name for name in GRAPHS if name in chosen)


def _bandwidth(value: object) -> float | None:
    return None if value in (None, "") else to_number(value, page_limits.BANDWIDTH_MHZ)


PageScenario = Annotated[Scenario, AfterValidator(_fits_the_page)]
MethodName = Annotated[str, BeforeValidator(_method)]
Flag = Annotated[bool, BeforeValidator(_flag)]


class Case(FieldGroup):
    """A scenario that the page can show, and a method that takes it."""

    scenario: PageScenario
    method: MethodName = DEFAULT_METHOD

    @model_validator(mode="after")
    def _check_size(self) -> Self:
        checked_method(self.method, self.scenario)
        return self

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON data."""
        return {"scenario": self.scenario.to_dict(), "method": self.method}


class View(FieldGroup):
    """Choices that change what is shown, and no number."""

    axis: Annotated[str, choice(*AXES)] = "distance"
    channels: Annotated[str, choice("power", "gains")] = "power"  # what the power panel shows
    # With partial CSI, Eve is drawn at her least distance from this sender (0 is Alice), at this angle.
    eve_sender: Annotated[int, number(Range(0, page_limits.PAGE_RELAYS))] = 0
    eve_angle: Annotated[float, number(Range(-180.0, 180.0))] = 80.0
    heat: Annotated[int, number(Range(0, page_limits.PAGE_RELAYS))] = 0  # the relay with a heat map, or 0
    bandwidth: Annotated[float | None, BeforeValidator(_bandwidth)] = None  # of one channel, in MHz
    presenter: Flag = False
    controls: Flag = True
    graphs: Annotated[tuple[str, ...], BeforeValidator(_graphs)] = GRAPHS  # in presenter mode


class AppState(Case):
    """The current case, how it is shown, and the case pinned as A."""

    #: The fields that undo restores.
    UNDOABLE: ClassVar[tuple[str, ...]] = ("scenario", "method", "view", "pinned")

    view: View = View()
    pinned: Case | None = None

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON data."""
        pinned = self.pinned.to_dict() if self.pinned else None
        own = AppState.page_part(self)
        return {**super().to_dict(), "view": self.view.model_dump(), "pinned": pinned, **own}

    def page_part(self) -> dict[str, Any]:
        """The fields that a page's subclass adds, as plain JSON data."""
        return self.model_dump(exclude=set(AppState.model_fields))

    @classmethod
    def joined(cls, page_part: Mapping[str, Any], shared: "AppState") -> Self:
        """A page's state from its :meth:`page_part` and the :meth:`shared` part."""
        return validated(cls, {**page_part, **dict(shared.shared())})

    def shared(self) -> "AppState":
        """The part that follows the user from page to page."""
        return AppState.model_construct(**{name: getattr(self, name) for name in AppState.model_fields})
