"""Scenario files: JSON, in any version of the format."""

import json
import os

from secrelay_core.files.atomic import write_atomically
from secrelay_core.files.decoding import decode, read_bounded
from secrelay_core.files.json_text import parse_json
from secrelay_core.model import limits
from secrelay_core.model.gains import MOST_GAINS
from secrelay_core.model.scenario import Scenario, require_scenario
from secrelay_core.support.errors import InputError
from secrelay_core.support.validation import validated


def parse_scenario(data: bytes) -> Scenario:
    """The scenario in a file's bytes."""
    text = decode(data)
    if not text.lstrip().startswith(("{", "/", "#")):
        raise InputError("this is not a scenario file, which is JSON and starts with '{'.")
    if sum(map(text.count, ",[{")) > 2 * MOST_GAINS:
        largest = f"{limits.RELAYS.high} relays × {limits.CHANNELS.high:,} channels"
        raise InputError(f"the file holds more values than the largest scenario, of {largest}.")
    return validated(Scenario, parse_json(text))


def scenario_text(scenario: Scenario) -> str:
    """JSON that is pleasant to edit: a line for each field, and for each position, wall or row of gains."""
    return _laid_out(scenario.to_dict(), "") + "\n"


def _laid_out(value: object, indent: str) -> str:
    inner = indent + "  "
    if isinstance(value, dict) and value:
        lines = [f'{inner}"{name}": {_laid_out(part, inner)}' for name, part in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and isinstance(value[0], list | dict):
        return "[\n" + ",\n".join(inner + _on_one_line(row) for row in value) + f"\n{indent}]"
    return _on_one_line(value)


def _on_one_line(value: object) -> str:
    # A byte-order mark in a title or a name is escaped, because decoding drops bare ones.
    return json.dumps(value, ensure_ascii=False).replace("\ufeff", "\\ufeff")


def read_scenario(path: str | os.PathLike[str]) -> Scenario:
    """Read a scenario from a JSON file that this or any earlier release saved, or that you wrote.

    Args:
        path: The file. It holds one object with the fields of :class:`Scenario`, each of them optional.

    Returns:
        The scenario, with defaults for the fields that the file leaves out.

    Raises:
        InputError: The content is wrong. The message names the field, or the line and column.
        OSError: The file cannot be opened.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = (path := pathlib.Path(folder, "near.json")).write_text('{"eve": {"distance": 3}}')
    ...     read_scenario(path).eve.distance
    3.0
    """
    return parse_scenario(read_bounded(path))


def write_scenario(scenario: Scenario, path: str | os.PathLike[str]) -> None:
    """Save a scenario as a JSON file, with every field that applies spelled out.

    The file is in the oldest version of the format that can hold the scenario, and :func:`read_scenario`
    reads it back to an equal one. An interrupted write leaves an earlier file whole.

    Args:
        scenario: The scenario to save, with its own gains and their labels if it has them.
        path: The file to write or replace.

    >>> import pathlib, tempfile
    >>> scenario = Scenario(constellation="qpsk")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_scenario(scenario, path := pathlib.Path(folder, "qpsk.json"))
    ...     read_scenario(path) == scenario
    True
    """
    require_scenario(scenario)
    write_atomically(path, scenario_text(scenario))
