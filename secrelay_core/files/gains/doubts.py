"""Signs that numbers read as gains are something else. Each gives a notice, and changes nothing."""

from collections.abc import Mapping

import numpy as np

from secrelay_core.files.gains.matrix import Matrix
from secrelay_core.files.gains.questions import Answers
from secrelay_core.model.label_meanings import labels_of_other_things, odd_labels
from secrelay_core.model.labels import listed
from secrelay_core.support.arrays import Floats

_FAR_ABOVE = 1000  # times the largest other number


def remark_on_doubts(matrices: Mapping[str, Matrix], answers: Answers) -> None:
    """Name the rows and columns that look unlike gains, by their labels or else by their numbers."""
    for matrix in matrices.values():
        axes = (("row", matrix.row_labels, matrix.values), ("column", matrix.column_labels, matrix.values.T))
        for line, labels, values in axes:
            if odd := labels and (labels_of_other_things(labels) or odd_labels(labels)):
                answers.remark(
                    f"The numbers labelled {listed(tuple(map(repr, odd)))} were read as gains, though the "
                    "other labels are of another kind. If they are not a relay's or a channel's, remove them."
                )
            elif not labels and not np.iscomplexobj(values):
                for place, at in (("first", 0), ("last", -1)):
                    if _is_scale(values[at], np.delete(values, at, axis=0)):
                        answers.remark(
                            f"The {place} {line} rises from {values[at][0]:g} to {values[at][-1]:g}, as "
                            f"frequencies or times do, but was read as gains. If it holds none, remove it."
                        )


def _is_scale(line: Floats, others: Floats) -> bool:
    """Whether a row rises in even steps when no other does, or rises far above all the others."""
    if len(line) < 2 or not others.size or not np.isfinite(line).all():
        return False
    with np.errstate(all="ignore"):
        steps = np.diff(np.vstack([line, others]))
        is_even = np.asarray(np.isclose(steps, steps[:, :1], rtol=1e-3, atol=0).all(axis=1))
        is_far = line[0] >= _FAR_ABOVE * max(1, np.abs(others[np.isfinite(others)]).max(initial=0))
    return bool((steps[0] > 0).all() and (is_far or (len(line) > 3 and is_even[0] and not is_even[1:].any())))
