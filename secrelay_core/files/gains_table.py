"""Reading your own gains from files, and saving a scenario's gains as a table."""

import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TypeAlias

import numpy as np

from secrelay_core.files.atomic import write_atomically
from secrelay_core.files.csv_text import to_csv
from secrelay_core.files.decoding import read_bounded
from secrelay_core.files.gains.long_table import HEADER
from secrelay_core.files.gains.names import UNITS
from secrelay_core.files.gains.questions import Answers
from secrelay_core.files.gains.reading import read_sources
from secrelay_core.files.gains.sources import Source
from secrelay_core.files.paths import file_path
from secrelay_core.model import limits
from secrelay_core.model.alignment import LINKS
from secrelay_core.model.scenario import Scenario, require_scenario
from secrelay_core.propagation.channel import path_gains
from secrelay_core.support.errors import InputError, quoted
from secrelay_core.support.ranges import Range
from secrelay_core.support.validation import to_choice, to_number

FileName: TypeAlias = str | os.PathLike[str]


def read_gains(
    path: FileName | Mapping[str, FileName],
    scenario: Scenario | None = None,
    *,
    unit: str | None = None,
    transpose: bool = False,
    snapshot: int | None = None,
) -> Scenario:
    """Read channel gains from a file, and return a scenario that has them in place of layout and fading.

    The links are ``alice_relay`` and ``relay_bob``, each of N relays × K channels, and optionally both of
    ``alice_eve`` (K) and ``relay_eve`` (N × K). Every number becomes a power gain: |h|² for a complex
    coefficient or an amplitude h, 10^(x/10) for x dB, and 10^(−x/10) for a path loss of x dB. The gains are
    over unit noise or, if the scenario has a radio, path gains. The file's own labels are kept.

    Args:
        path: A table in text, an .xlsx workbook, a .mat file or an .npz file that names its links. Or a
            mapping from link to a file with one matrix, which may also be an .npy file. ``"file.mat:H"``
            picks the variable or sheet H. Nothing is ever unpickled.
        scenario: Gives all the other fields. By default, the default scenario.
        unit: ``"power"`` (the default), ``"db"``, ``"amplitude"`` or ``"path-loss-db"``. It applies to the
            numbers whose file does not say what they are.
        transpose: Whether a matrix has a row for each channel, and not for each relay.
        snapshot: Which of a file's several snapshots to read, counted from 1.

    Returns:
        The scenario with the gains. A :class:`Notice` tells of anything that may have been misunderstood.

    Raises:
        InputError: The content cannot be read, or could mean two things.
        OSError: The file cannot be opened.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     first, second = pathlib.Path(folder, "first.csv"), pathlib.Path(folder, "second.csv")
    ...     _ = first.write_text("relay,-1,1\\nroof,10,20"), second.write_text("relay,-1,1\\nroof,0,10")
    ...     scenario = read_gains({"alice_relay": first, "relay_bob": second}, unit="db")
    >>> scenario.gains.alice_relay, scenario.relay_labels, scenario.channel_labels
    (((10.0, 100.0),), ('roof',), ('-1', '1'))
    """
    if isinstance(path, Mapping):
        sources = [open_source(file, to_choice(link, LINKS, "path")) for link, file in path.items()]
    else:
        sources = [open_source(path)]
    return with_gains_from(sources, scenario, unit=unit, transpose=transpose, snapshot=snapshot)


def open_source(path: FileName, link: str | None = None) -> Source:
    """Read the file that a name such as ``gains.csv`` or ``gains.mat:H`` stands for."""
    name, part = str(file_path(path)), None
    before, _, after = os.fspath(path).rpartition(":")
    if after and before and not os.path.lexists(name) and (Path(before).suffix or os.path.lexists(before)):
        name, part = before, after
    return Source(name, read_bounded(name), link, part)


def with_gains_from(
    sources: Sequence[Source],
    scenario: Scenario | None = None,
    *,
    unit: object = None,
    transpose: object = False,
    snapshot: object = None,
) -> Scenario:
    """:func:`read_gains` for files that have been read already."""
    scenario = Scenario.from_dict({}) if scenario is None else scenario
    require_scenario(scenario)
    if not isinstance(transpose, int | np.bool_):
        raise InputError(f"must be True or False, not {quoted(transpose)}.", "transpose")
    snapshots = Range(1, limits.FILE_BYTES)
    answers = {
        "unit": None if unit is None else to_choice(unit, UNITS, "unit"),
        "rows": "channels" if transpose else None,
        "snapshot": None if snapshot is None else to_number(snapshot, snapshots, "snapshot"),
    }
    return scenario.with_changes({"gains": read_sources(sources, Answers(answers))})


def parse_gains(data: bytes, scenario: Scenario | None = None) -> Scenario:
    """:func:`read_gains` for the bytes of one file that names its links."""
    return with_gains_from([Source("", data)], scenario)


def gains_text(scenario: Scenario) -> str:
    """A scenario's gains, whether given or drawn for its layout. Eve's are there only if they are known."""
    gain, eve_gain = path_gains(scenario)
    links = {"alice_relay": gain[0], "relay_bob": gain[1]}
    if scenario.knows_eve:
        links |= {"alice_eve": eve_gain[0, :1], "relay_eve": eve_gain[1]}
    relays, channels = (
        list(map(label_cell, own)) for own in (scenario.relay_labels, scenario.channel_labels)
    )
    rows = (
        (link, None if link == "alice_eve" else relay, channel, value)
        for link, matrix in links.items()
        for relay, values in zip(relays, matrix.tolist(), strict=False)
        for channel, value in zip(channels, values, strict=True)
    )
    return to_csv(HEADER, rows)


def label_cell(label: str) -> str | int:
    """A label for ``to_csv``, which would take the text "-26" for a formula."""
    return int(label) if re.fullmatch(r"-[1-9][0-9]*", label) else label


def write_gains(scenario: Scenario, path: FileName) -> None:
    """Save a scenario's gains as a CSV table with the columns link, relay, channel and gain.

    The gains are the scenario's own, or those drawn for its layout, as linear power gains with every digit.
    They are over unit noise or, with a radio, path gains. Eve's are written only if they are known (full
    CSI). Relays and channels have their labels. An interrupted write leaves an earlier file whole.

    Args:
        scenario: The scenario whose gains to save.
        path: The file to write or replace.

    >>> import pathlib, tempfile
    >>> scenario = Scenario.from_dict({"gains": {"alice_relay": [[2.5]], "relay_bob": [[4]]}})
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_gains(scenario, path := pathlib.Path(folder, "gains.csv"))
    ...     print(path.read_text(), end="")
    link,relay,channel,gain
    alice_relay,1,1,2.5
    relay_bob,1,1,4.0
    """
    require_scenario(scenario)
    write_atomically(path, gains_text(scenario))
