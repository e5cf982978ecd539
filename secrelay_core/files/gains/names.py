"""What people call links, gains and units in the headers, variables and sheets of their files."""

import functools
import re

from secrelay_core.model.alignment import LINKS
from secrelay_core.model.label_meanings import label_words
from secrelay_core.model.labels import plain_name

UNITS = {
    "power": "Power gain |h|²",
    "db": "Gain in dB",
    "amplitude": "Amplitude |h|",
    "path-loss-db": "Path loss in dB",
}
LINK_TITLES = {
    "alice_relay": "Alice to the relays",
    "relay_bob": "The relays to Bob",
    "alice_eve": "Alice to Eve",
    "relay_eve": "The relays to Eve",
}
UNSTATED = ""  # the unit of numbers whose file does not say
DBM = "dbm"  # the unit of received powers, which are refused
RECEIVED_POWER = "A level in dBm is a received power: subtract the transmit power in dBm to get gain_db."

# Of several such columns in one table, the first listed counts.
SNAPSHOT_COLUMNS = (
    *("snapshot", "snapshot_id", "snapshot_index", "realization", "realisation", "draw", "trial", "run"),
    *("packet", "frame", "sample", "measurement", "time", "time_s", "time_ms", "timestamp", "t"),
)
UNIT_COLUMNS = ("unit", "units", "gain_unit", "gain_units", "scale")
REAL_COLUMNS = ("re", "real", "h_re", "h_real", "re_h", "real_h", "real_part", "i")
IMAGINARY_COLUMNS = ("im", "imag", "h_im", "h_imag", "im_h", "imag_h", "imaginary", "imaginary_part", "q")

# Each quantity, with its unit when the name does not add "dB". Of several, the first listed counts.
_QUANTITIES = {
    **dict.fromkeys(("gain", "gains", "channel_gain", "path_gain", "pathgain"), UNSTATED),
    **dict.fromkeys(("power_gain", "h_2", "h²", "abs_h_2"), "power"),
    **dict.fromkeys(("amplitude", "amp", "magnitude", "mag", "abs", "abs_h", "coefficient"), "amplitude"),
    **dict.fromkeys(("path_loss", "pathloss", "loss", "attenuation", "pl"), "path-loss-db"),
    **dict.fromkeys(("snr", "s21", "h", "g", "csi", "value"), UNSTATED),
}
_QUANTITY = re.compile(r"(.*?)(?:_in(?=_))?_?(db|linear|lin)?")
_UNIT_WORDS = {
    "db": "db",
    "decibel": "db",
    "decibels": "db",
    "linear": "power",
    "lin": "power",
    "power": "power",
}
_LINK = re.compile(
    r"(?:^|_)(?:(alice|source|relay)s?_?(?:to|2)?_?(relay|bob|destination|eve)s?|(?:hop|phase)_?([12]))(?:_|$)"
)


def unit_of(name: str) -> str | None:
    """The unit of the gains under a plain name, or None if the name is not one for gains.

    >>> [unit_of(name) for name in ("gain", "snr_db", "amplitude", "path_loss_in_db", "distance")]
    ['', 'db', 'amplitude', 'path-loss-db', None]
    """
    quantity, scale = _quantity(name)
    unit = _QUANTITIES.get(quantity)
    if unit == "path-loss-db":
        return unit if scale in ("", "db") else None
    return unit if unit is None or not scale else "db" if scale == "db" else unit or "power"


def preference(name: str) -> int:
    """Where a name for gains ranks among those of one table. The lowest is read."""
    return list(_QUANTITIES).index(_quantity(name)[0])


def _quantity(name: str) -> tuple[str, str]:
    parts = _QUANTITY.fullmatch(name[:80])
    return (parts[1], parts[2] or "") if parts else ("", "")


@functools.lru_cache(maxsize=64)
def unit_in(cell: str) -> str | None:
    """The unit that a cell such as ``[dB]`` states, or None if it is not the name of a unit."""
    name = plain_name(cell)
    return _UNIT_WORDS.get(name) or unit_of(name) or None


def unit_in_name(name: str) -> str:
    """The unit that any words of a longer name state: that of a column, a variable, a sheet or a file.

    >>> [unit_in_name(name) for name in ("snr_db_1", "HdB", "loss 2 [dB]", "mag_3", "abs(h1)^2", "ch4")]
    ['db', 'db', 'path-loss-db', 'amplitude', 'power', '']
    """
    words = label_words(name)
    units = {_UNIT_WORDS.get(word) or unit_of(word) for word in words if word != "power"}
    if DBM in words:
        return DBM
    if "path-loss-db" in units and "power" not in units:
        return "path-loss-db"
    if "db" not in units and re.search(r"\^2|²|\*\*2|squared|abs_h_2$", name):
        return "power"
    return next((unit for unit in ("db", "amplitude", "power") if unit in units), UNSTATED)


def link_and_unit(name: str) -> tuple[str | None, str]:
    """The link that a variable, sheet or column is named after, and the unit that the name states.

    >>> link_and_unit("H_AliceRelay"), link_and_unit("Relay to Bob (dB)"), link_and_unit("relay_bob_distance")
    (('alice_relay', ''), ('relay_bob', 'db'), (None, ''))
    """
    plain = plain_name(name[:200])
    if not (found := _LINK.search(plain)):
        unit = unit_of(plain) if plain != "h_2" else None  # H_2 is a second matrix, and not |h|^2
        return None, unit or unit_in_name(name)
    ends = f"{found[1]}_{found[2]}".replace("source", "alice").replace("destination", "bob")
    link = LINKS[int(found[3]) - 1] if found[3] else ends
    rest = "_".join(filter(None, (plain[: found.start()], plain[found.end() :])))
    unit = (_UNIT_WORDS.get(rest.removeprefix("in_")) or unit_of(rest)) if rest else UNSTATED
    return (link, unit) if link in LINKS and unit is not None else (None, unit_in_name(name))
