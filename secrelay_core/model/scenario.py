"""The validated, immutable input. docs/formats.md describes every field."""

import math
import numbers
from collections.abc import Iterable, Mapping
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, ModelWrapValidatorHandler, model_validator

from secrelay_core.link.coding import PENALTIES, SIGNALLING_SHARE, Coding
from secrelay_core.link.constellations import constellation_name
from secrelay_core.model import limits
from secrelay_core.model.blocks import Eve, Fading, Jammer, Radio, budgets
from secrelay_core.model.changes import changed_fields
from secrelay_core.model.gains import Gains, notify_if_transposed
from secrelay_core.model.labels import Labels, numbered
from secrelay_core.model.layout import Line
from secrelay_core.model.layout import Nodes as Nodes
from secrelay_core.model.site import Site
from secrelay_core.model.versions import FORMAT_VERSION as FORMAT_VERSION
from secrelay_core.model.versions import Since, needed_version, newer_fields
from secrelay_core.support.display import ShownAsTable
from secrelay_core.support.errors import InputError, quoted
from secrelay_core.support.ranges import Range
from secrelay_core.support.typed_numbers import typed_number
from secrelay_core.support.validation import (
    FieldGroup,
    choice,
    number,
    optional_entries,
    scalar,
    text,
    to_number,
    validated,
)

Power = Annotated[float, number(limits.POWER)]

_BLOCKS: dict[str, type[FieldGroup]] = {
    "line": Line,
    "eve": Eve,
    "nodes": Nodes,
    "gains": Gains,
    "radio": Radio,
    "fading": Fading,
    "site": Site,
}
_REPLACED_BY_RADIO = {
    "power": "Use radio.power_dbm.",
    "snr_db": "Use radio.power_dbm, radio.noise_figure_db or radio.noise_dbm.",
}


def _codeword_length(value: object) -> float | None:
    value = scalar(value)
    spelled = value.strip().lower() if isinstance(value, str) else None
    if value is None or spelled in ("inf", "infinite", "infinity", "∞", "null"):
        return None
    if isinstance(value, numbers.Real) and value == math.inf:
        return None
    try:
        return (typed_number if isinstance(value, str) else to_number)(value, limits.CODEWORD_LENGTH)
    except InputError as error:
        raise InputError(f"{error.message} For infinite length use null or 'inf'.") from None


def _check_version(value: object) -> None:
    try:
        version = to_number(value, Range(1.0, math.inf))
    except InputError:
        raise InputError(f"must be from 1 to {FORMAT_VERSION}, not {quoted(value)}.", "version") from None
    if version > FORMAT_VERSION:
        problem = f"{quoted(value)} is newer than this SecRelay reads (up to {FORMAT_VERSION})."
        raise InputError(f"{problem} Upgrade SecRelay.", "version")


def _check_nothing_is_misplaced(names: Iterable[str]) -> None:
    """Point a block's field that stands at the top, as ``relays`` or ``eve.distance``, to its block."""
    known = Scenario.model_fields
    for name in names:
        if name not in known:
            written_block, _, part = name.rpartition(".")
            for block, model in _BLOCKS.items():
                if part in model.model_fields and written_block in ("", block):
                    raise InputError(f'unknown field. Did you mean "{block}": {{"{part}": ...}}?', name)


def _given(fields: dict[str, Any]) -> dict[str, Any]:
    """The fields of a block that are neither absent nor empty."""
    return {name: value for name, value in fields.items() if value not in (None, "", [])}


class Scenario(FieldGroup, ShownAsTable):
    """Everything that decides a result: the network, its channels, what is known of Eve, and the coding.

    A scenario is checked when it is made and never changes; :meth:`with_changes` makes an altered copy.
    Every field is optional and is also an attribute. Bad input raises :class:`InputError`.

    Args:
        line, nodes: The layout, as relays on a line or as free positions. Lengths are metres with a radio.
        channels: The number K of parallel channels of each link.
        eve: Her least distance or her areas, with an outage probability, or else her position; her antennas
            and her advantage.
        constellation, codeword_length, error_rate, equivocation, penalty, leakage, signalling: The coding.
        power: The budgets P1 and P2 of a hop, in noise powers. With a radio, give ``radio.power_dbm``
            instead; this attribute then holds the same budgets in mW.
        snr_db, path_loss: The mean gain at distance d is ``10^(snr_db/10) · d^(−path_loss)``.
        radio: A carrier, a channel width, powers in dBm and a noise level.
        fading, seed: The Rician factor and the delay spread, and which random draw to use.
        gains: Your own power gains, in place of the layout and the fading.
        site: A building's walls, through which the gains are traced in place of ``path_loss``.
        jammers: Friendly jammers, each with a position and a power.

    >>> Scenario(constellation="16-QAM", line={"relays": 2}).relay_count
    2
    >>> Scenario(radio={"power_dbm": 20}).power
    (100.0, 100.0)
    """

    version: Annotated[int, number(Range(1, FORMAT_VERSION))] = FORMAT_VERSION
    title: Annotated[str, text(limits.TITLE_LENGTH)] = ""
    line: Line | None = None
    nodes: Nodes | None = None
    channels: Annotated[int, number(limits.CHANNELS)] = 16
    eve: Eve = Eve()
    constellation: Annotated[str, BeforeValidator(lambda value: constellation_name(scalar(value)))] = "16qam"
    codeword_length: Annotated[int | None, BeforeValidator(_codeword_length)] = 4096
    error_rate: Annotated[float, number(limits.ERROR_RATE)] = 1e-3
    equivocation: Annotated[float, number(limits.EQUIVOCATION)] = 1.0
    penalty: Annotated[str, choice(*PENALTIES), Since(2, except_for=("paper", "dispersion"))] = "paper"
    signalling: Annotated[str, choice(*SIGNALLING_SHARE)] = "complex"
    power: Annotated[tuple[Power, Power], budgets(limits.POWER)] = (1.0, 1.0)
    snr_db: Annotated[float, number(limits.SNR_DB)] = 0.0
    path_loss: Annotated[float, number(limits.PATH_LOSS)] = 3.5
    seed: Annotated[int, number(limits.SEED)] = 0
    gains: Gains | None = None
    radio: Annotated[Radio | None, Since(2)] = None
    fading: Annotated[Fading, Since(2)] = Fading()
    leakage: Annotated[float, number(limits.LEAKAGE), Since(2)] = 1e-3
    site: Annotated[Site | None, Since(3)] = None
    jammers: Annotated[tuple[Jammer, ...], optional_entries(limits.JAMMERS, "jammers"), Since(3)] = ()

    @classmethod
    def _prepare(cls, fields: dict[str, Any]) -> dict[str, Any]:
        # Checked first: a newer file's unknown fields would otherwise hide the real cause.
        _check_version(fields.get("version", FORMAT_VERSION))
        _check_nothing_is_misplaced(fields)
        for name, remedy in _REPLACED_BY_RADIO.items():
            if name in fields and fields.get("radio") is not None:
                raise InputError(f"does not apply with a radio. {remedy}", name)
        if fields.get("nodes") is None and fields.get("line") is None:
            return {**fields, "line": {}}
        if fields.get("nodes") is not None and fields.get("line") is not None:
            raise InputError("conflicts with 'line': give one layout or the other.", "nodes")
        return fields

    @model_validator(mode="after")
    def _check_and_complete(self) -> Self:
        if self.gains is not None and self.gains.alice_eve is None and self.eve.csi == "full":
            problem = "'full' needs alice_eve and relay_eve among the gains. Add them, or use 'partial'."
            raise InputError(problem, "eve.csi")
        if self.fading.delay_spread_ns is not None and self.radio is None:
            raise InputError("needs a radio, which gives the channels a width.", "fading.delay_spread_ns")
        if self.equivocation < 1 and PENALTIES[self.penalty].bounds_leakage:
            problem = f"must be 1 with the '{self.penalty}' penalty, where the leakage δ says what may leak."
            raise InputError(problem, "equivocation")
        self._check_site_and_jammers()
        # These two follow from the other fields, and are filled in before anyone can see the scenario.
        self.__dict__["version"] = needed_version(self)
        if self.radio is not None:
            self.__dict__["power"] = self.radio.power_mw
        return self

    @model_validator(mode="wrap")
    @classmethod
    def _notice_transposed_gains(cls, data: Any, build: ModelWrapValidatorHandler[Self]) -> Self:
        scenario = build(data)
        if scenario.gains and "channels" in scenario.model_fields_set and isinstance(data, Mapping):
            notify_if_transposed(scenario.gains, data, len(scenario.layout.relays), scenario.channels)
        return scenario

    def _check_site_and_jammers(self) -> None:
        if self.site is not None and self.radio is None:
            raise InputError('needs a radio, which makes lengths metres. Add "radio": {}.', "site")
        placed = {"site": self.site, "eve.areas": self.eve.areas, "jammers": self.jammers}
        if self.gains is not None and (name := next(filter(placed.get, placed), None)):
            raise InputError("has no meaning with the scenario's own gains, which replace the layout.", name)
        needed, other = ("power_dbm", "power") if self.radio else ("power", "power_dbm")
        for place, jammer in enumerate(self.jammers, start=1):
            if getattr(jammer, other) is not None:
                problem = f"does not apply {'with' if self.radio else 'without'} a radio. Use {needed}."
                raise InputError(problem, f"jammers.{place}.{other}")
            if getattr(jammer, needed) is None:
                raise InputError("is missing.", f"jammers.{place}.{needed}")

    def _table_rows(self) -> dict[str, str]:
        from secrelay_core.model.differences import main_settings  # which imports this module

        return main_settings(self)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Scenario":
        """Check a scenario's fields, as a scenario file holds them, and return the scenario.

        Args:
            data: The fields by name, in any letter case. Those left out take their defaults.

        Raises:
            InputError: A field is unknown, out of range or in conflict with another.

        >>> Scenario.from_dict({"eve": {"distance": 3}, "power": 2}).power
        (2.0, 2.0)
        """
        return validated(cls, data)

    def to_dict(self) -> dict[str, Any]:
        """Return the fields as plain JSON data, which :meth:`from_dict` reads back to an equal scenario.

        The data is in the oldest version of the format that can hold the scenario, with every field of
        that version that applies.

        >>> Scenario().to_dict()["version"], Scenario(radio={}).to_dict()["version"]
        (1, 2)
        """
        unused = newer_fields(self, self.version)
        unused["eve"] |= dict.fromkeys(self.eve.unused_fields, True)
        if self.radio is not None:
            unused |= dict.fromkeys(_REPLACED_BY_RADIO, True)
        data = self.model_dump(mode="json", exclude=unused)
        if self.gains is not None:
            data["gains"] = _given(data["gains"])
        if self.site is not None:
            site = data["site"]
            site["walls"] = [_given(wall) for wall in site["walls"]]
            data["site"] = _given(site | {"picture": site["picture"] and _given(site["picture"])})
        data["jammers"] = [_given(jammer) for jammer in data.get("jammers", ())] or None
        return {name: value for name, value in data.items() if value is not None or name == "codeword_length"}

    def with_changes(self, changes: Mapping[str, Any]) -> "Scenario":
        """Return a copy with some fields replaced.

        Args:
            changes: New values by dotted name. ``power.1`` and ``power.2`` are the two budgets, and
                likewise ``radio.power_dbm.1``. Setting ``line`` or ``nodes`` whole drops the other.
                Setting a part of ``radio`` creates that block, which replaces ``power`` and ``snr_db``.
                Jammers, walls and areas count from 1, as in ``jammers.2.power_dbm`` and
                ``site.walls.7.material``; with no number, all of them change. ``None`` removes one, and the
                next number adds one. A wall of a new material takes that material's usual thickness.

        Raises:
            InputError: The changed scenario is not valid.

        >>> Scenario().with_changes({"eve.distance": 2, "power.1": 4}).power
        (4.0, 1.0)
        """
        return Scenario.from_dict(changed_fields(dict(self), changes))

    @property
    def noise(self) -> float:
        """The noise power of one channel: in mW with a radio, and otherwise 1."""
        return self.radio.noise_mw if self.radio else 1.0

    @property
    def layout(self) -> Nodes:
        """The nodes' positions, whichever way they were given."""
        return self.nodes or (self.line or Line()).to_nodes()

    @property
    def relay_count(self) -> int:
        """The number of relays, N."""
        if self.gains:
            return len(self.gains.alice_relay)
        return self.line.relays if self.line else len(self.layout.relays)

    @property
    def channel_count(self) -> int:
        """The number of channels, K. A scenario's own gains override ``channels``."""
        return len(self.gains.alice_relay[0]) if self.gains else self.channels

    @property
    def relay_labels(self) -> Labels:
        """The name of each relay, as text: the user's own from ``gains``, or else "1" to "N"."""
        return (self.gains and self.gains.relay_labels) or numbered(self.relay_count)

    @property
    def channel_labels(self) -> Labels:
        """The name of each channel, as text: the user's own from ``gains``, or else "1" to "K"."""
        return (self.gains and self.gains.channel_labels) or numbered(self.channel_count)

    @property
    def knows_eve(self) -> bool:
        """Whether Eve's gains are known (full CSI) and not merely bounded."""
        return self.gains.alice_eve is not None if self.gains else self.eve.csi == "full"

    @property
    def coding(self) -> Coding:
        """The fields that decide one channel's rate."""
        return Coding(
            self.constellation,
            self.codeword_length,
            self.error_rate,
            self.equivocation,
            self.penalty,
            self.signalling,
            self.leakage,
        )


def require_scenario(value: object) -> None:
    """Refuse what a public function was given in place of a scenario, such as a dict or a path."""
    if not isinstance(value, Scenario):
        raise InputError(f"must be a Scenario (see Scenario.from_dict), not {quoted(value)}.", "scenario")
