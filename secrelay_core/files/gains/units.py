"""From a file's numbers, in whatever unit, to power gains."""

import math
from collections.abc import Mapping

import numpy as np

from secrelay_core.files.gains.matrix import Matrix, UnitHint
from secrelay_core.files.gains.names import DBM, RECEIVED_POWER, UNITS
from secrelay_core.files.gains.questions import Answers, Question
from secrelay_core.model import limits
from secrelay_core.support.arrays import Floats
from secrelay_core.support.errors import InputError
from secrelay_core.support.notices import notify

_MOST_DB = 10 * math.log10(limits.GAIN.high)
_ALLOWED = {
    "power": f"a number {limits.GAIN}",
    "amplitude": f"an amplitude up to {math.sqrt(limits.GAIN.high):g}",
    "db": f"a number of decibels up to {_MOST_DB:g}, or -inf for a null channel",
    "path-loss-db": f"a path loss of -{_MOST_DB:g} dB or more",
}


def power_gain(value: complex, unit: str) -> float:
    """The power gain that a number stands for. It is infinite if it is over the limit.

    >>> power_gain(20, "db"), power_gain(20, "path-loss-db"), power_gain(3 + 4j, "")
    (100.0, 0.01, 25.0)
    """
    if isinstance(value, complex) or unit == "amplitude":
        return value.real * value.real + value.imag * value.imag
    if unit not in ("db", "path-loss-db"):
        return value
    level = value if unit == "db" else -value
    return math.inf if level > _MOST_DB else min(math.pow(10, level / 10), limits.GAIN.high)


def power_gains(matrices: Mapping[str, Matrix], answers: Answers) -> dict[str, Floats]:
    """Each link's power gains. NaN stays NaN. The unit is asked for where a file does not state it."""
    unstated = {
        link: one for link, one in matrices.items() if not one.unit and not np.iscomplexobj(one.values)
    }
    units = {link: matrix.unit for link, matrix in matrices.items()}
    given = answers.given.get("unit")
    if unstated:
        units |= dict.fromkeys(unstated, _ask_for_unit(unstated, matrices, answers))
    elif given == "path-loss-db" and set(units.values()) == {"db"} and not answers.preview:
        units = dict.fromkeys(units, given)  # "dB" alone does not say which way they count
    elif given and not answers.preview and {unit or "amplitude" for unit in units.values()} != {given}:
        notify(f"The file says what its numbers are, so the unit '{given}' was not applied.")
    return {link: _converted(link, matrix, units[link]) for link, matrix in matrices.items()}


def _ask_for_unit(unstated: Mapping[str, Matrix], every: Mapping[str, Matrix], answers: Answers) -> str:
    values = np.concatenate([matrix.values.ravel() for matrix in unstated.values()])
    values = values[~np.isnan(values)]
    stated = {matrix.unit or "amplitude" for link, matrix in every.items() if link not in unstated}
    stated -= {"power", DBM}
    hint = next((matrix.hint for matrix in unstated.values() if matrix.hint), None)
    has_negatives = bool((values < 0).any())
    if has_negatives:
        hint = UnitHint(
            "db",
            "Some numbers are negative, as decibels may be. If they are real and imaginary parts, "
            "join them into complex numbers first.",
        )
    elif stated:
        hint = UnitHint(min(stated), f"Other links state their unit, but {next(iter(unstated))} does not.")
    elif not hint and len(values) > 4 and 30 <= values.min() < values.max() <= min(200, 3 * values.min()):
        span = f"{values.min():g} to {values.max():g}"
        hint = UnitHint("path-loss-db", f"The numbers run from {span}, as path losses in decibels do.")
    guess, doubt = hint or UnitHint("power", "")
    remedy = f"They were read as power gains |h|². To change that, give --gains-as {guess} (unit= in Python)."
    # Negative gains are refused later, with their place in the file.
    question = Question("unit", "The numbers are", guess, UNITS, doubt=doubt)
    return answers.ask(question, "power", "" if has_negatives else remedy)


def _converted(link: str, matrix: Matrix, unit: str) -> Floats:
    values = matrix.values
    if unit == DBM:
        raise InputError(f"the name of {link}'s matrix says dBm. {RECEIVED_POWER}")
    if np.iscomplexobj(values):
        if unit in ("db", "path-loss-db"):
            raise InputError(f"{link} has complex numbers, which cannot be decibels.")
        if not values.imag.any():
            notify(f"{link} is complex, so it was squared to |h|², though its imaginary parts are all zero.")
        unit = "amplitude"
    elif unit == "amplitude" and (values < 0).any():
        notify(
            f"{link} has negative amplitudes. They were squared as real coefficients, not read as decibels."
        )
    elif unit == "path-loss-db" and (values < 0).all():
        notify(f"The path losses of {link} are negative, so they were read as gains above 0 dB.")
    gains = np.array([power_gain(value, unit) for value in values.ravel().tolist()]).reshape(values.shape)
    if (wrong := (gains < 0) | (gains > limits.GAIN.high)).any():
        row, column = np.argwhere(wrong)[0]
        place = f"{link}, row {row + 1}, column {column + 1}"
        place = place if matrix.lines is None else f"row {matrix.lines[row, column]}"
        hint = (
            " For decibels, name the column gain_db or give --gains-as db (unit= in Python)."
            " Real and imaginary parts must be joined into complex numbers first."
        )
        problem = f"gain must be {_ALLOWED[unit]}, not '{values[row, column]:g}' in {link}."
        raise InputError(f"{place}: {problem}{hint if gains[row, column] < 0 else ''}")
    return gains
