"""A scenario's own channel gains, which replace the layout and the fading."""

import numbers
from collections.abc import Mapping
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BeforeValidator, field_validator, model_validator

from secrelay_core.model import limits
from secrelay_core.model.alignment import LINKS
from secrelay_core.model.frames import with_frames_aligned
from secrelay_core.model.labels import Labels, numbered, to_labels
from secrelay_core.model.versions import Since
from secrelay_core.support.errors import InputError
from secrelay_core.support.notices import notify
from secrelay_core.support.validation import FieldGroup, entries, scalar, to_list, to_number

MOST_GAINS = int((3 * limits.RELAYS.high + 1) * limits.CHANNELS.high)


def _gain_row(value: object) -> list[float]:
    row = to_list(value, limits.CHANNELS, f"a list of {limits.CHANNELS.span} gains, one for each channel")
    low, high = limits.GAIN
    for index, gain in enumerate(row):
        if type(gain) is float and low <= gain <= high:
            continue
        try:
            row[index] = to_number(gain, limits.GAIN)
        except InputError as error:
            raise InputError(f"channel {index + 1} {error.message}{_gain_hint(gain)}") from None
    return row


def _gain_hint(gain: object) -> str:
    if isinstance(gain, numbers.Real):
        return " Gains here are linear; for decibels use a table with gain_db." if gain < 0 else ""
    if not isinstance(gain, numbers.Complex):
        return ""
    already = " If these are already |h|², pass their .real." if gain.imag == 0 else ""
    return f" Give the power gain |h|², not the coefficient h.{already}"


def without_spare_axes(array: Any, axes: int) -> Any:
    """An array that has too many axes, without those of length 1. It keeps at least ``axes`` axes.

    >>> without_spare_axes(np.ones((1, 2, 1, 3)), 2).shape, without_spare_axes(np.ones((3, 1)), 2).shape
    ((2, 3), (3, 1))
    """
    lengths = array.shape if array.ndim <= axes else tuple(length for length in array.shape if length != 1)
    return array.reshape((1,) * (axes - len(lengths)) + lengths)


def _shaped(link: str, value: Any, one_channel: bool) -> object:
    """A link's gains with the right number of axes. MATLAB's ``jsonencode`` drops every axis of length 1."""
    axes, value = (1 if link == "alice_eve" else 2), scalar(value)
    if hasattr(value, "__array__") and np.ndim(value):
        array = value if isinstance(value, np.ma.MaskedArray) else np.asarray(value)
        if array.dtype != object or array.ndim > 1:
            return _shaped_array(link, array[:, None] if one_channel and array.ndim < axes else array, axes)
    if isinstance(value, numbers.Real):
        value = [value]
    if not isinstance(value, list | tuple) or not value:
        return value
    if axes == 2 and isinstance(value[0], numbers.Real):
        return [[gain] for gain in value] if one_channel else [value]
    return value[0] if axes == 1 and len(value) == 1 and isinstance(value[0], list | tuple) else value


def _shaped_array(link: str, array: Any, axes: int) -> object:
    squeezed = without_spare_axes(array, axes)
    ranges = (limits.RELAYS, limits.CHANNELS)[-axes:]
    if squeezed.ndim == axes and all(
        low <= length <= high for length, (low, high) in zip(squeezed.shape, ranges, strict=True)
    ):
        return squeezed
    wanted = f"{limits.RELAYS.span} relays × " * (axes - 1) + f"{limits.CHANNELS.span} channels"
    raise InputError(f"must be an array of {wanted}, but its shape is {array.shape}.", link)


GainRow = Annotated[tuple[float, ...], BeforeValidator(_gain_row)]
GainRows = Annotated[tuple[GainRow, ...], entries(limits.RELAYS, f"a list of {limits.RELAYS.span} rows")]


class Gains(FieldGroup):
    """Linear power gains: N×K for the relays' links, and K for Alice to Eve.

    They are gains over unit noise or, in a scenario with a radio, path gains. The labels are the user's own
    names for the N relays and the K channels, and are None where those are simply numbered from 1.
    """

    alice_relay: GainRows
    relay_bob: GainRows
    alice_eve: GainRow | None = None
    relay_eve: GainRows | None = None
    relay_labels: Annotated[Labels | None, Since(2)] = None
    channel_labels: Annotated[Labels | None, Since(2)] = None

    @classmethod
    def _prepare(cls, fields: dict[str, Any]) -> dict[str, Any]:
        fields = with_frames_aligned(fields)
        one_channel = isinstance(scalar(fields.get("alice_eve")), numbers.Real)
        return fields | {link: _shaped(link, fields[link], one_channel) for link in LINKS if link in fields}

    @field_validator("relay_labels", "channel_labels", mode="before")
    @classmethod
    def _read_labels(cls, value: object) -> Labels | None:
        return None if value is None else to_labels(value, limits.CHANNELS)

    @model_validator(mode="after")
    def _check_shapes(self) -> Self:
        if (self.alice_eve is None) != (self.relay_eve is None):
            absent = "alice_eve" if self.alice_eve is None else "relay_eve"
            raise InputError("is missing: alice_eve and relay_eve come together or not at all.", absent)
        relays, channels = len(self.alice_relay), len(self.alice_relay[0])
        for link in ("alice_relay", "relay_bob", "relay_eve"):
            rows = getattr(self, link)
            if rows is not None and len(rows) != relays:
                problem = f"has {len(rows)} rows, but alice_relay has {relays}, one a relay."
                shapes = f"{len(rows)} × {len(rows[0])} and {relays} × {channels}"
                raise InputError(f"{problem} Their shapes are {shapes}.", link)
            for relay, row in enumerate(rows or (), start=1):
                if len(row) != channels:
                    problem = f"row {relay} has {len(row)} channels, but alice_relay row 1 has {channels}."
                    raise InputError(problem, link)
        if self.alice_eve is not None and len(self.alice_eve) != channels:
            raise InputError(
                f"has {len(self.alice_eve)} channels, but alice_relay has {channels}.", "alice_eve"
            )
        for axis, count in (("relay", relays), ("channel", channels)):
            labels = getattr(self, field := f"{axis}_labels")
            if labels is not None and len(labels) != count:
                raise InputError(f"has {len(labels)} labels, but the gains have {count} {axis}s.", field)
            if labels == numbered(count):
                object.__setattr__(self, field, None)  # the block is frozen, but is still being built
        return self


def notify_if_transposed(gains: Gains, fields: Mapping[str, object], relays: int, channels: int) -> None:
    """Give a notice if a scenario's stated sizes are exactly those of its gains, the other way round.

    Gains that stand among the given ``fields`` as a finished block have been looked at before.
    """
    shape = len(gains.alice_relay), len(gains.alice_relay[0])
    if shape == (channels, relays) != shape[::-1] and not any(value is gains for value in fields.values()):
        notify(
            f"The gains have {shape[0]} relays (rows) × {shape[1]} channels, but the scenario states "
            f"{relays} relays and {channels} channels. If a row is a channel, transpose the gains."
        )
