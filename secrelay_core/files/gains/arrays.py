"""The arrays of a NumPy or MATLAB file as matrices: spare axes, snapshots and labels."""

import functools
import unicodedata
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from secrelay_core.files.gains.matrix import Candidate, Contents, Matrix, too_large
from secrelay_core.files.gains.names import link_and_unit, unit_in_name
from secrelay_core.files.gains.questions import Answers, Question
from secrelay_core.files.numpy_arrays import Variable
from secrelay_core.model import limits
from secrelay_core.model.gains import without_spare_axes
from secrelay_core.model.labels import Labels, to_labels
from secrelay_core.support.errors import InputError
from secrelay_core.support.notices import notify

_LABELS = ("relay_labels", "channel_labels")
_AXES = {"first": "The first axis", "last": "The last axis"}
_ONE_PAIR = "Keep only the axes for relays and channels, and one for snapshots: pick one pair of antennas."
_IF_NOT_SNAPSHOTS = (
    "If an axis is for antennas, pick one pair of antennas first. "
    "If it is for real and imaginary parts, join them into complex numbers."
)


def array_contents(variables: Mapping[str, Variable], snapshot_axis: str) -> Contents:
    """A file's variables. ``snapshot_axis`` is the end at which the format's users put a third axis."""
    found: list[Candidate] = []
    others: list[Candidate] = []
    for name, value in variables.items():
        holder, dot, own_name = name.rpartition(".")
        link, unit = link_and_unit(own_name)
        if own_name in _LABELS or (not link and isinstance(value, np.ndarray) and not value.size):
            continue
        labels = {field: variables.get(holder + dot + field) for field in _LABELS}
        load = functools.partial(_matrix, name, value, unit or unit_in_name(holder), labels, snapshot_axis)
        is_matrix = isinstance(value, np.ndarray) and value.dtype.kind in "iufc" and value.size > 1
        (found if link or is_matrix else others).append(Candidate(name, link, _size(value), load))
    if not found and len(others) != 1:
        reasons = (f" {name}: {value}" for name, value in variables.items() if isinstance(value, InputError))
        raise InputError(f"the file holds no matrix of numbers.{next(reasons, '')}")
    if not found and isinstance(reason := variables[others[0].part], InputError):
        raise reason
    return Contents(found or others, {one.part: one.description for one in others if found})


def _size(variable: Variable) -> str:
    """A variable's shape, or what it holds in place of numbers."""
    if isinstance(variable, InputError):
        return "unreadable"
    if variable.dtype.kind not in "iufc":
        return "text"
    return " × ".join(f"{length:,}" for length in variable.shape or (1,))


def _matrix(
    name: str,
    array: Variable,
    unit: str,
    labels: Mapping[str, Variable | None],
    snapshot_axis: str,
    link: str,
    answers: Answers,
) -> Matrix:
    if isinstance(array, InputError):
        raise InputError(f"{name or link}: {array}")
    if array.dtype.kind not in "iufc" or not array.size:
        raise InputError(f"{name or link} must be an array of numbers, but it is text or empty.")
    values = _one_snapshot(array, link, snapshot_axis, answers)
    if min(values.shape) > limits.RELAYS.high or max(values.shape) > limits.CHANNELS.high:
        raise too_large(f"{link} has the shape {array.shape}", may_transpose=len(values) > values.shape[1])
    with np.errstate(all="ignore"):
        values = values.astype(np.complex128 if array.dtype.kind == "c" else np.float64)
    relays, channels = (_labels(field, labels[field]) for field in _LABELS)
    return Matrix(values, unit, relay_labels=relays, channel_labels=channels)


def _one_snapshot(array: NDArray[Any], link: str, usual_axis: str, answers: Answers) -> NDArray[Any]:
    """Reduce an array to a matrix. Axes of length 1 are dropped, and a third axis is taken as snapshots."""
    values = without_spare_axes(array, 2)
    if link == "alice_eve" and values.ndim == 2 and min(values.shape) > 1 and "snapshot" in answers.asked:
        values = values[:, None, :]  # the hops have snapshots, so this link's second axis is those too
    elif values.ndim == 2 and array.ndim == 3 and answers.given.get("snapshot", "1") != "1":
        values = array  # the snapshots of a single relay
    long_axes = np.flatnonzero(np.array(array.shape) > 1)
    # Spare axes between three others are those of antennas, as in (relay, 1, antenna, channel).
    if values.ndim > 3 or (values.ndim == 3 and long_axes[-1:] - long_axes[:1] > 2):
        raise InputError(f"{link} has the shape {array.shape}. {_ONE_PAIR}")
    if values.ndim == 2:
        return np.asarray(values)
    shapes = {"first": values.shape[1:], "last": values.shape[:2]}
    if min(shapes[usual_axis]) > limits.RELAYS.high:
        usual_axis = "first" if usual_axis == "last" else "last"
    axis = answers.ask(Question("snapshot_axis", "Snapshots are along", usual_axis, _AXES), usual_axis)
    snapshots = values if axis == "first" else np.moveaxis(values, -1, 0)
    if len(snapshots) == 1:
        return np.asarray(snapshots[0])
    index = answers.snapshot(
        len(snapshots), f", along the {axis} axis of the shape {array.shape}", _IF_NOT_SNAPSHOTS
    )
    if not answers.preview and link != "alice_eve":
        notify(f"The snapshots were taken to lie along the {axis} axis of the shape {array.shape}.")
    return np.asarray(snapshots[index])


def _labels(field: str, variable: Variable | None) -> Labels | None:
    if variable is None:
        return None
    try:
        if isinstance(variable, InputError):
            raise InputError("must be numbers or plain text, such as a cell array of characters in MATLAB.")
        with np.errstate(all="ignore"):
            flat = variable.ravel()[: int(limits.CHANNELS.high) + 1]
            labels = to_labels(
                (np.char.decode(flat) if flat.dtype.kind == "S" else flat).tolist(), limits.CHANNELS
            )
            return tuple(unicodedata.normalize("NFC", label) for label in labels)
    except (ValueError, SystemError) as error:  # NumPy raises the latter for text that is not Unicode
        notify(f"{field} was ignored: it {error.message if isinstance(error, InputError) else 'is damaged.'}")
        return None
