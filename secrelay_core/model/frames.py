"""Gains that are given as pandas DataFrames, whose index and columns are labels."""

import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from secrelay_core.model import limits
from secrelay_core.model.alignment import LINKS, Labelled, aligned
from secrelay_core.model.label_meanings import (
    are_complex_parts,
    label_words,
    labels_of_other_things,
    odd_labels,
)
from secrelay_core.model.labels import CHANNEL_COLUMNS, RELAY_COLUMNS, Labels, listed, plain_name, to_labels
from secrelay_core.support.errors import InputError, quoted
from secrelay_core.support.notices import notify

if TYPE_CHECKING:
    import pandas as pd

_SAVED_INDEX = ("unnamed_0", "unnamed_0_1", "index")


def with_frames_aligned(fields: dict[str, Any]) -> dict[str, Any]:
    """A ``gains`` block's fields with each DataFrame as an array, and relays and channels paired by label."""
    pandas = sys.modules.get("pandas")  # slow to load, and whoever has a DataFrame has loaded it
    given = {link: fields[link] for link in LINKS if fields.get(link) is not None}
    frames = {
        link: _indexed(link, value)
        for link, value in given.items()
        if pandas and isinstance(value, pandas.DataFrame)
    }
    if not frames:
        return fields
    fields = fields | {link: frame.to_numpy() for link, frame in frames.items()}
    try:
        arrays = {link: np.ma.filled(np.ma.atleast_2d(fields[link]).astype(object), np.nan) for link in given}
    except ValueError:
        return fields  # rows of different lengths, which the block's own checks describe
    if "alice_eve" in arrays and arrays["alice_eve"].shape[1] == 1:
        arrays["alice_eve"] = arrays["alice_eve"].T
    if any(array.ndim > 2 or not array.size for array in arrays.values()) or "alice_relay" not in arrays:
        return fields
    if len(arrays.get("alice_eve", "1")) > 1:
        return fields
    relays = _labels({link: frame.index for link, frame in frames.items() if link != "alice_eve"})
    columns = {link: frame.columns for link, frame in frames.items() if frame.shape == arrays[link].shape}
    channels = _labels(columns)
    if pandas and isinstance(series := given.get("alice_eve"), pandas.Series):
        # A Series that was cut from a long table is indexed by row, so its labels count only if they match.
        own = _labels({"alice_eve": series.index})
        if own and set(own["alice_eve"]) in map(set, channels.values()):
            channels |= own
    # Labels that are stated beside the links are those of the links that are not frames.
    for field, found in (("relay_labels", relays), ("channel_labels", channels)):
        if found and fields.get(field) is not None:
            stated = to_labels(fields[field], limits.CHANNELS)
            lengths = {link: array.shape[found is channels] for link, array in arrays.items()}
            found |= {link: stated for link in given.keys() - frames.keys() if lengths[link] == len(stated)}
            if set(stated) in map(set, found.values()):
                fields[field] = None
    links = {link: Labelled(array, relays.get(link), channels.get(link)) for link, array in arrays.items()}
    others = {name: value for name, value in fields.items() if name not in links and value is not None}
    return aligned(links) | others


def _indexed(link: str, frame: "pd.DataFrame") -> "pd.DataFrame":
    """The frame with gains alone in its columns, and a row for each relay."""
    names = [plain_name(str(column)) for column in frame.columns]
    if names and not names[0].isdecimal() and _holds_names(frame.iloc[:, 0]) and names[0] != "link":
        names[0] = names[0] if names[0] in CHANNEL_COLUMNS else "relay"
    keys = [name for name in (*RELAY_COLUMNS, *CHANNEL_COLUMNS, *_SAVED_INDEX) if name in names]
    if set(keys) & set(RELAY_COLUMNS) and set(keys) & set(CHANNEL_COLUMNS):
        problem = "has a row for each relay and channel. Make a matrix of it first, as in"
        raise InputError(f"{problem} frame.pivot(index='relay', columns='channel', values='gain').", link)
    if keys:
        frame = frame.set_axis(frame.iloc[:, names.index(keys[0])].rename(keys[0]))
    frame = frame.iloc[:, [at for at, name in enumerate(names) if name not in (*keys, "link")]]
    for labels in (frame.columns, frame.index):
        _notify_of_labels(link, list(map(str, labels[: int(limits.CHANNELS.high)])))
    if plain_name(str(frame.index.name)) in CHANNEL_COLUMNS:
        notify(f"{link} has a row for each channel, so its columns were taken as the relays.")
        return frame.T
    return frame


def _notify_of_labels(link: str, labels: list[str]) -> None:
    """A frame's numbers are all taken as power gains, so say where its labels suggest something else."""
    in_decibels = [label for label in labels if {"db", "dbm"}.intersection(label_words(label))]
    parts = labels if are_complex_parts(labels) else []
    if doubtful := parts or in_decibels or labels_of_other_things(labels) or odd_labels(labels):
        notify(
            f"The numbers of {link} labelled {listed(tuple(map(quoted, doubtful)))} were taken as linear "
            "power gains. Drop or convert any that are not."
        )


def _holds_names(column: "pd.Series[Any]") -> bool:
    return all(isinstance(cell, str) and any(map(str.isalpha, cell[:1])) for cell in column)


def _labels(indexes: Mapping[str, "pd.Index[Any]"]) -> dict[str, Labels]:
    """The labels of each index that has usable ones. The row numbers that pandas supplies are no labels."""
    found = {}
    for link, index in indexes.items():
        try:
            found[link] = to_labels(list(index.get_level_values(-1)), limits.CHANNELS)
        except InputError:
            continue  # repeated, or neither text nor numbers: such an index is paired by position
    unnamed = [link for link in found if indexes[link].name is None and indexes[link].dtype.kind in "iu"]
    from_zero = all(list(indexes[link]) == list(range(len(indexes[link]))) for link in unnamed)
    if from_zero or len({frozenset(labels) for labels in found.values()}) > 1:
        return {link: labels for link, labels in found.items() if link not in unnamed}
    return found
