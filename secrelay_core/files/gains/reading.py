"""From the chosen matrices to a scenario's gains: which way round, which unit, and null channels."""

import dataclasses
from collections.abc import Mapping, Sequence

import numpy as np

from secrelay_core.files.gains.doubts import remark_on_doubts
from secrelay_core.files.gains.links import chosen_links
from secrelay_core.files.gains.matrix import TO_TRANSPOSE, Matrix, too_large
from secrelay_core.files.gains.questions import Answers, Question
from secrelay_core.files.gains.sources import Source
from secrelay_core.files.gains.units import power_gains
from secrelay_core.model import limits
from secrelay_core.model.alignment import HOPS, OVERHEARD_HOP, Labelled, aligned
from secrelay_core.model.gains import Gains
from secrelay_core.model.labels import Labels
from secrelay_core.support.arrays import Floats
from secrelay_core.support.errors import InputError
from secrelay_core.support.notices import notify
from secrelay_core.support.validation import validated

_ROWS = {"relays": "A relay", "channels": "A channel"}


def read_sources(sources: Sequence[Source], answers: Answers, most_bytes: int = limits.FILE_BYTES) -> Gains:
    """The gains in some files. ``most_bytes`` limits what each compressed file unpacks to."""
    matrices = {
        link: one.load(link, answers) for link, one in chosen_links(sources, answers, most_bytes).items()
    }
    if not answers.preview and "snapshot" not in answers.asked and answers.given.get("snapshot", "1") != "1":
        raise InputError(f"must be 1, not {answers.given['snapshot']}: the file holds only one.", "snapshot")
    remark_on_doubts(matrices, answers)
    by_channel = _rows_are_channels(matrices, answers)
    gains = power_gains(matrices, answers)
    fields = aligned({link: _labelled(link, one, gains[link], by_channel) for link, one in matrices.items()})
    links = _without_nan({link: fields[link] for link in matrices}, fields["channel_labels"])
    return validated(Gains, fields | {link: values.tolist() for link, values in links.items()})


def _rows_are_channels(matrices: Mapping[str, Matrix], answers: Answers) -> bool:
    unoriented = [one for link, one in matrices.items() if not one.oriented and link != "alice_eve"]
    if not unoriented:
        if answers.given.get("rows") == "channels" and not answers.preview:
            notify("The table says which are relays and which are channels, so it was not transposed.")
        return False
    rows, columns = unoriented[0].values.shape
    eve_channels = matrices["alice_eve"].values.size if "alice_eve" in matrices else None
    looks_transposed = rows != columns and (
        eve_channels == rows if eve_channels in (rows, columns) else rows > columns
    )
    doubt = f"The matrix has {rows:,} rows and {columns:,} columns, so a row may be a channel."
    guess = "channels" if looks_transposed else "relays"
    question = Question("rows", "Each row is", guess, _ROWS, doubt=doubt * looks_transposed)
    remedy = f"It was read with a row for each relay. {TO_TRANSPOSE}" if rows <= limits.RELAYS.high else ""
    return answers.ask(question, "relays", remedy) == "channels"


def _labelled(link: str, matrix: Matrix, gains: Floats, by_channel: bool) -> Labelled:
    """A link's gains with a row for each relay."""
    rows, columns = gains.shape
    if link == "alice_eve" and 1 in gains.shape:
        by_channel = rows > 1
    if by_channel and not matrix.oriented:
        gains = gains.T
        matrix = dataclasses.replace(matrix, row_labels=matrix.column_labels, column_labels=matrix.row_labels)
    if link == "alice_eve" and len(gains) > 1:
        if not all(np.array_equal(row, gains[0], equal_nan=True) for row in gains):
            raise InputError(f"alice_eve has one gain for each channel, but its shape is {rows} × {columns}.")
        gains = gains[:1]
    if len(gains) > limits.RELAYS.high or gains.shape[1] > limits.CHANNELS.high:
        size = f"{link} has {len(gains):,} relays × {gains.shape[1]:,} channels"
        raise too_large(size, may_transpose=not (matrix.oriented or by_channel) and columns < rows)
    relays = None if link == "alice_eve" else _labels_that_fit(matrix.relay_labels, len(gains), "relay")
    channels = _labels_that_fit(matrix.channel_labels, gains.shape[1], "channel")
    return Labelled(gains, matrix.row_labels or relays, matrix.column_labels or channels)


def _labels_that_fit(labels: Labels | None, count: int, axis: str) -> Labels | None:
    if labels and len(labels) != count:
        notify(f"{axis}_labels was ignored: it has {len(labels):,} labels for {count:,} {axis}s.")
        return None
    return labels


def _without_nan(links: Mapping[str, Floats], channels: Labels) -> dict[str, Floats]:
    """Turn NaN into null channels. Refuse it for Eve on a usable channel: 0 would overstate the secrecy."""
    unknown = {link: np.isnan(gains) for link, gains in links.items()}
    for link in HOPS:
        if unknown[link].all():
            raise InputError(f"every gain of {link} in the file is NaN.")
    for link, hop in OVERHEARD_HOP.items():
        if link in links and (in_use := unknown[link] & (links[hop] > 0)).any():
            problem = f"{link} is NaN on channel {channels[np.argwhere(in_use)[0][1]]}, which {hop} can use."
            raise InputError(f"{problem} Give Eve's gain there (0 if she hears nothing), or make both NaN.")
    if count := sum(int(unknown[link].sum()) for link in HOPS):
        notify(f"NaN was taken as a null channel, which carries nothing, for {count:,} of the gains.")
    return {link: np.where(unknown[link], 0.0, gains) for link, gains in links.items()}
