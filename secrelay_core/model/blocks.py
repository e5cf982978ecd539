"""The scenario's blocks of fields for Eve, the jammers, the radio and the fading."""

import math
import numbers
from typing import Annotated, Any

from pydantic import BeforeValidator

from secrelay_core.model import limits
from secrelay_core.model.layout import Point
from secrelay_core.model.site import Areas
from secrelay_core.model.versions import Since
from secrelay_core.support.errors import InputError
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import (
    FieldGroup,
    choice,
    number,
    optional_number,
    scalar,
    to_choice,
    to_list,
    to_number,
    to_optional_number,
)

SPEED_OF_LIGHT = 299_792_458.0  # m/s
THERMAL_NOISE_DBM_PER_HZ = -174.0
UNUSED_EVE_FIELDS = {"partial": {"position"}, "full": {"distance", "outage", "areas"}}


def to_budgets(value: object, allowed: Range) -> list[Any]:
    """Read the two hops' power budgets. One number sets both."""
    if isinstance(scalar(value), numbers.Real | str):
        return [to_number(value, allowed)] * 2
    return to_list(value, Range(2, 2), "one budget, or two as [P1, P2]")


def budgets(allowed: Range) -> BeforeValidator:
    """Annotate a field that holds the two hops' power budgets."""
    return BeforeValidator(lambda value: to_budgets(value, allowed))


def _delay_spread(value: object) -> float | None:
    """An infinite delay spread makes the channels independent, as giving none does."""
    if str(scalar(value) if isinstance(scalar(value), float | str) else "").strip().lower() in ("inf", "∞"):
        return None
    return to_optional_number(value, limits.DELAY_SPREAD_NS)


class Eve(FieldGroup):
    """What is known of Eve: where she may be and an outage ε (partial CSI), or her position (full).

    She may be anywhere in her ``areas`` or, if she has none, at least ``distance`` from every sender.
    Either way she combines what her ``antennas`` hear, and ``advantage_db`` multiplies her gain.
    """

    csi: Annotated[str, choice("partial", "full")] = "partial"
    distance: Annotated[float, number(limits.DISTANCE)] = 10.0
    outage: Annotated[float, number(limits.OUTAGE)] = 1e-4
    position: Point = (0.8, 1.0)
    antennas: Annotated[int, number(limits.ANTENNAS), Since(2)] = 1
    advantage_db: Annotated[float, number(limits.ADVANTAGE_DB), Since(2)] = 0.0
    areas: Annotated[Areas, Since(3)] = ()

    @property
    def unused_fields(self) -> set[str]:
        """The fields that have no meaning with what is known of her."""
        return UNUSED_EVE_FIELDS[self.csi] | {"distance" if self.areas else "areas"}

    def area_name(self, index: int) -> str:
        """What to call one of her areas: its own name, or else its number from 1."""
        return self.areas[index].name or f"Area {index + 1}"

    @classmethod
    def _prepare(cls, fields: dict[str, Any]) -> dict[str, Any]:
        csi = to_choice(fields.get("csi", "partial"), UNUSED_EVE_FIELDS, "csi")
        if fields.get("areas") is None or (isinstance(fields["areas"], list | tuple) and not fields["areas"]):
            fields = {name: value for name, value in fields.items() if name != "areas"}
        for name in sorted(UNUSED_EVE_FIELDS[csi] & fields.keys()):
            other = "full" if csi == "partial" else "partial"
            raise InputError(f"applies only when eve.csi is '{other}', and it is '{csi}'.", name)
        if "areas" in fields and "distance" in fields:
            raise InputError("does not apply with eve.areas, which say where she may be.", "distance")
        return fields


class Jammer(FieldGroup):
    """A friendly jammer. It has ``power_dbm`` in a scenario with a radio, and ``power`` in one without."""

    position: Point
    power: Annotated[float | None, optional_number(limits.POWER)] = None
    power_dbm: Annotated[float | None, optional_number(limits.POWER_DBM)] = None

    @property
    def total_power(self) -> float:
        """The power over all channels, in the unit of the scenario's budgets."""
        return (self.power or 0.0) if self.power_dbm is None else 10 ** (self.power_dbm / 10)


PowerDbm = Annotated[float, number(limits.POWER_DBM)]
NoiseDbm = Annotated[float | None, optional_number(limits.NOISE_DBM)]


class Radio(FieldGroup):
    """A real radio. With one, lengths are metres, powers are milliwatts and the noise is no longer 1."""

    carrier_ghz: Annotated[float, number(limits.CARRIER_GHZ)] = 5.2
    channel_khz: Annotated[float, number(limits.CHANNEL_KHZ)] = 312.5
    power_dbm: Annotated[tuple[PowerDbm, PowerDbm], budgets(limits.POWER_DBM)] = (10.0, 10.0)
    noise_figure_db: Annotated[float, number(limits.NOISE_FIGURE_DB)] = 7.0
    noise_dbm: NoiseDbm = None

    @property
    def power_mw(self) -> tuple[float, float]:
        """The budgets P1 and P2 in mW."""
        first, second = self.power_dbm
        return 10 ** (first / 10), 10 ** (second / 10)

    @property
    def channel_noise_dbm(self) -> float:
        """The noise of one channel: ``noise_dbm`` if it is given, else thermal noise and the noise figure."""
        if self.noise_dbm is not None:
            return self.noise_dbm
        return THERMAL_NOISE_DBM_PER_HZ + 10 * math.log10(1e3 * self.channel_khz) + self.noise_figure_db

    @property
    def noise_mw(self) -> float:
        """The noise of one channel in mW."""
        return 10 ** (self.channel_noise_dbm / 10)

    @property
    def gain_at_one_metre(self) -> float:
        """The free-space path gain (c / 4πf)² over the first metre."""
        return (SPEED_OF_LIGHT / (4 * math.pi * 1e9 * self.carrier_ghz)) ** 2


class Fading(FieldGroup):
    """The Rician factor (linear; 0 is Rayleigh fading) and the RMS delay spread, if there is one."""

    k_factor: Annotated[float, number(limits.K_FACTOR)] = 0.0
    delay_spread_ns: Annotated[float | None, BeforeValidator(_delay_spread)] = None
