"""The Link page's state. The coding is the scenario's; the gains and the power are the page's own."""

import dataclasses
from collections.abc import Mapping
from typing import Annotated

from dashboard.state.edits import changed
from dashboard.state.state import AppState, Flag
from secrelay_core.link.coding import Coding
from secrelay_core.link.curves import Link
from secrelay_core.link.penalties import PENALTIES
from secrelay_core.model import limits
from secrelay_core.support.validation import FieldGroup, number

Decibels = Annotated[float, number(limits.SNR_DB)]

#: The fields of a scenario that this page changes.
CODING_FIELDS = tuple(field.name for field in dataclasses.fields(Coding))


class Channel(FieldGroup):
    """Bob's gain, Eve's gain and the power. With the defaults only Bob can tell 16-QAM's points apart."""

    gain_db: Decibels = 20.0
    eve_gain_db: Decibels = 6.0
    power_db: Decibels = -4.0


class LinkState(AppState):
    """The channel, and a note of what has changed, so that the fits are redrawn only when they must be."""

    channel: Channel = Channel()
    coding_edits: int = 0
    coding_edited_last: Flag = False
    # These two come from a link in the gallery of studies.
    coding_from_address: Flag = False
    first_graph: str = ""

    @property
    def link(self) -> Link:
        """The channel under the scenario's coding."""
        return Link(self.scenario.coding, **self.channel.model_dump())


def with_coding(state: LinkState, changes: Mapping[str, object]) -> LinkState:
    """Change some of ``CODING_FIELDS``. Choosing a penalty that bounds the leakage sets θ to 1."""
    penalty = PENALTIES.get(str(changes.get("penalty")))
    implied = {"equivocation": 1} if penalty and penalty.bounds_leakage else {}
    return changed(state, scenario=state.scenario.with_changes({**implied, **changes}))
