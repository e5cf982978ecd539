"""The circumstances in which a scenario's field has no effect, each with a sentence that says why."""

from collections.abc import Callable
from typing import NamedTuple

from secrelay_core.link.penalties import PENALTIES
from secrelay_core.model.scenario import Scenario


class Condition(NamedTuple):
    """Something that a field needs in order to matter.

    ``reason`` follows the field's name when the condition ``fails``. If ``absent``, the scenario then has no
    such field at all. A study that also varies the field ``lifted_by`` may meet the condition after all.
    """

    words: str
    fails: Callable[[Scenario], bool]
    reason: str
    absent: bool = False
    lifted_by: str = ""


FINITE = Condition(
    "finite length",
    lambda scenario: scenario.codeword_length is None,
    "has no effect at infinite codeword length. Give the scenario a finite one.",
    lifted_by="codeword_length",
)
LEAKAGE_BOUNDED = Condition(
    "the leakage penalty",
    lambda scenario: not PENALTIES[scenario.penalty].bounds_leakage,
    "has no effect unless the penalty is 'leakage'.",
    lifted_by="penalty",
)
LEAKAGE_UNBOUNDED = Condition(
    "no leakage penalty",
    lambda scenario: PENALTIES[scenario.penalty].bounds_leakage,
    "has no meaning with the 'leakage' penalty. Vary leakage.",
    lifted_by="penalty",
)
DRAWN = Condition(
    "no own gains",
    lambda scenario: scenario.gains is not None,
    "has no effect, because the scenario's own gains replace the layout and the fading.",
)
EVE_MODELLED = Condition(
    "no own gains for Eve",
    lambda scenario: scenario.gains is not None and scenario.knows_eve,
    "has no effect, because the scenario's own gains include Eve's.",
)
PARTIAL_CSI = Condition(
    "partial CSI",
    lambda scenario: scenario.eve.csi != "partial",
    "has no effect with full CSI, where Eve has a position. Vary eve.position.x or eve.position.y.",
    absent=True,
)
FULL_CSI = Condition(
    "full CSI",
    lambda scenario: scenario.eve.csi != "full",
    "has no effect with partial CSI, where Eve's position is unknown. Vary eve.distance.",
    absent=True,
)
NO_AREAS = Condition(
    "no areas",
    lambda scenario: bool(scenario.eve.areas),
    "does not apply with eve.areas, which say where Eve may be.",
    absent=True,
)
NO_SITE = Condition(
    "no site",
    lambda scenario: scenario.site is not None,
    "has no effect on a site, where the gains are traced through the walls.",
)
JAMMED = Condition(
    "a jammer",
    lambda scenario: not scenario.jammers,
    "needs a jammer, and this scenario has none.",
    absent=True,
)
ON_A_LINE = Condition(
    "relays on a line",
    lambda scenario: scenario.line is None,
    "needs the 'line' layout, and this scenario places its nodes freely. "
    "Vary nodes.relays to keep its first N relays, or nodes.relays.1.x to move one.",
    absent=True,
)
PLACED_FREELY = Condition(
    "a free layout",
    lambda scenario: scenario.nodes is None,
    "needs the 'nodes' layout, and this scenario has its relays on a line. Vary a 'line.' field.",
    absent=True,
)
RADIO = Condition(
    "a radio",
    lambda scenario: scenario.radio is None,
    'needs a radio, which also makes lengths metres. Add "radio": {} to the scenario.',
    absent=True,
)
NO_RADIO = Condition(
    "no radio",
    lambda scenario: scenario.radio is not None,
    "does not apply with a radio. Vary radio.power_dbm.",
    absent=True,
)
THERMAL_NOISE = Condition(
    "no given noise level",
    lambda scenario: scenario.radio is not None and scenario.radio.noise_dbm is not None,
    "has no effect, because radio.noise_dbm gives the noise.",
)
