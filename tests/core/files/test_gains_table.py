import codecs
import io
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from secrelay_core import InputError, Scenario, solve
from secrelay_core.files.gains_table import gains_text, parse_gains, read_gains, write_gains
from secrelay_core.model import limits

CLEAN = """link,relay,channel,gain
alice_relay,1,1,2.31
alice_relay,1,2,0.0
relay_bob,1,1,0.87
relay_bob,1,2,1234.5
alice_eve,,1,0.05
alice_eve,,2,1.125
relay_eve,1,1,0.02
relay_eve,1,2,3e-05
"""
GAINS = {
    "alice_relay": [[2.31, 0.0]],
    "relay_bob": [[0.87, 1234.5]],
    "alice_eve": [0.05, 1.125],
    "relay_eve": [[0.02, 3e-05]],
}
FRAME = pd.read_csv(io.StringIO(CLEAN))
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
TITLED = "Link gains, mesurés à 2,4 GHz\n\n" + CLEAN
seeded = settings(derandomize=True, deadline=None, max_examples=150)


def gains_in(content):
    gains = parse_gains(content.encode() if isinstance(content, str) else content).to_dict()["gains"]
    return {link: rows for link, rows in gains.items() if link in GAINS}


def one_channel(first, second, separator=",", column="gain"):
    rows = [("link", "relay", "channel", column), ("alice_relay", 1, 1, first), ("relay_bob", 1, 1, second)]
    return "\n".join(separator.join(map(str, row)) for row in rows)


SAME_TABLE = {
    "clean": CLEAN,
    **{name: TITLED.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "big-endian mark": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "western code page": TITLED.encode("cp1252"),
    "japanese code page": ("利得表\n" + CLEAN).encode("cp932"),
    **{f"line end {end!r}": CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n")},
    "tabs": CLEAN.replace(",", "\t"),
    "tabs and decimal commas": EUROPEAN.replace(";", "\t"),
    "semicolons": CLEAN.replace(",", ";"),
    "semicolons and decimal commas": EUROPEAN,
    "quoted decimal commas": FRAME.to_csv(index=False, decimal=","),
    "sep line": "sep=;\n" + EUROPEAN,
    "unusual sep line": "sep=:\n" + CLEAN.replace(",", ":"),
    "title with an open quote": '"Gains of the 5 GHz link\n' + CLEAN,
    "title that names columns": "link,gain\n" + EUROPEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,,,\n  \n"),
    "comments": CLEAN + "# measured twice\n#alice_relay,1,1,9\n",
    "upper case": CLEAN.upper(),
    "spaces": CLEAN.replace(",", " ,\xa0 ").replace("_", " "),
    "all quoted": FRAME.to_csv(index=False, quoting=1).replace(",", " , "),
    "trailing separators": CLEAN.replace("\n", ",\n").replace("gain,", "gain"),
    "pandas index and 1.0 for 1": FRAME.to_csv(),
    "1,0 for 1": FRAME.to_csv(sep=";", decimal=","),
    "NA for no relay": FRAME.to_csv(na_rep="NA"),
    "other columns and order": FRAME.assign(note="a,\nb").iloc[::-1, ::-1].to_csv(),
    "from 0": FRAME.assign(relay=FRAME.relay - 1, channel=FRAME.channel - 1).to_csv(),
    "only channels from 0": FRAME.assign(channel=FRAME.channel - 1).to_csv(),
    "thousands": CLEAN.replace("1234.5", '"1,234.5"'),
    "european thousands": EUROPEAN.replace("1234,5", "1.234,5"),
    "spaces between cells": FRAME.to_csv(sep=" ", index=False),
    "aligned columns and an index": "Gain per link, relay and channel\n" + FRAME.to_string(na_rep=""),
    "header as a comment": "# " + CLEAN.replace(",", "  "),
    "a time for each row": FRAME.assign(time=range(8)).to_csv(),
    "other quantities beside the gain": FRAME.assign(
        snr_db=3, gain_lin=1, amplitude=1, re=1, im=2, node="a"
    ).to_csv(),
    "a row of dashes for units": CLEAN.replace("gain\n", "gain\n,-,-,-\n"),
    "linear units": FRAME.assign(unit="linear").to_csv(),
    "other names": CLEAN.replace("channel,gain", "Subcarrier,|h|^2").replace("alice_relay", "Hop 1"),
    "a column for each link": "relay,channel,alice_relay,relay_bob,alice_eve,relay_eve\n"
    "1,1,2.31,0.87,0.05,0.02\n1,2,0,1234.5,1.125,3e-5",
    "a column for each channel": FRAME.pivot(
        index=["link", "relay"], columns="channel", values="gain"
    ).to_csv(),
    "joined with itself": CLEAN.encode("utf-8-sig") * 2,
}


@pytest.mark.parametrize("form", SAME_TABLE)
def test_files_as_people_save_them_give_the_clean_gains(form):
    assert gains_in(SAME_TABLE[form]) == GAINS


@pytest.mark.parametrize("column", ["gain_db", "Gain (dB)", "GAINDB"])
@pytest.mark.parametrize(
    ("cell", "gain"), [("20", 100), ("−10", 0.1), ("3 dB", 1.9952623), ("-inf", 0), ("-Infinity", 0)]
)
def test_decibels_are_ten_times_the_logarithm_of_power(column, cell, gain):
    assert gains_in(one_channel(cell, 0, column=column)) == {
        "alice_relay": [[pytest.approx(gain)]],
        "relay_bob": [[1.0]],
    }


def test_a_rounded_decibel_column_may_stand_beside_the_gains():
    with np.errstate(divide="ignore"):
        both = FRAME.assign(gain_db=(10 * np.log10(FRAME.gain)).round(1))
    assert gains_in(both.to_csv()) == GAINS


@pytest.mark.parametrize(
    "table", [one_channel("1,234", 5, ";"), one_channel("1.234", 5), one_channel("1,234", "0,5", "\t")]
)
def test_the_separator_or_another_number_settles_the_decimal_mark(table):
    assert gains_in(table)["alice_relay"] == [[1.234]]


FAULTS = {
    "the row for relay_bob, relay 1, channel 1 is missing": CLEAN.replace("relay_bob,1,1,0.87\n", ""),
    "row 10: relay_bob, relay 1, channel 1 conflicts with row 4": CLEAN + "relay_bob,1,1,0.88",
    "relays 0, 1": CLEAN.replace("relay_bob,1", "relay_bob,0"),
    "no relay_eve rows: Eve's two links come together": CLEAN[: CLEAN.index("relay_eve")],
    "no relay_bob rows": CLEAN[: CLEAN.index("relay_bob")],
    "row 6: gain must be a number from 0 to .* '-0.87'.* gain_db": TITLED.replace("0.87", "-0.87"),
    "every gain of alice_relay in the file is NaN": one_channel("NaN", 1),
    "row 2: gain .* 'inf'": one_channel("1e999", 1),
    "row 2: gain .* '1_0'": one_channel("1_0", 1),
    "row 3: the gain has no unit, but row 2 has one.* gain_db": one_channel("3 dB", 1),
    "row 3: gain .* -inf for a null channel, not 'inf'": one_channel(1, "inf", column="gain_db"),
    "row 3: the gain is empty": one_channel(1, ""),
    "row 2: gain is 2.31, but gain_db means 1": FRAME.assign(gain_db=0).to_csv(),
    "row 2: .* 5 cells.* semicolons": one_channel("2,31", 1),
    "row 2: .* 6 cells.* semicolons": one_channel("2,31,", "1,", column="gain,note"),
    "row 2 has a comma in '1,234', which may mark decimals or thousands": one_channel("1,234", 5, "\t"),
    "row 2 has a point in '1.234', which may mark": one_channel("1.234", 987, ";"),
    "row 2 has a point in '1.234', but row 3 has a comma": one_channel("1.234", "0,5", ";"),
    "row 2: link 'alice_rely' .* Did you mean 'alice_relay'": CLEAN.replace("alice_relay", "alice_rely"),
    "row 4: relay is empty": CLEAN.replace("relay_bob,1", "relay_bob,"),
    "is missing.* channels 1, 1.5, 2": CLEAN.replace(",1,2.31", ",1.5,2.31"),
    "alice_relay, relay 1, channel 999999999 is missing": CLEAN + "relay_bob,1,999999999,1",
    "alice_relay, relay 33, channel 1 is missing": CLEAN + "relay_bob,33,1,1",
    "33 relays × 1 channels, but there may be 32": "relay,channel,hop1,hop2\n"
    + "".join(f"{n},1,1,1\n" for n in range(33)),
    "row 2: relay must be .* 64 characters": CLEAN.replace("relay,1,1", f"relay,{'x' * 65},1"),
    "alice_eve is NaN on channel 1, which alice_relay can use": CLEAN.replace("0.05", "NaN"),
    "alice_eve has no gains for 2 of the 4 channels": CLEAN + "alice_relay,1,3,1\nalice_relay,1,4,1",
    "dBm is a received power": CLEAN.replace("gain", "rssi_dbm"),
    "row 2: the unit is dBm": one_channel("3,dBm", "4,dBm", column="gain,unit"),
    "complex numbers, which cannot be decibels": one_channel("1+2i", 1, column="gain_db"),
    "row 3: a quote": one_channel("1,", '1,"open\nalice_relay,1,2,1\nrelay_bob,1,2,1', column="gain,note"),
    "row 1: the header has no column 'channel'": CLEAN.replace("channel", "slot"),
    "the column 'gain' twice": one_channel("1,2", "1,2", column="gain,Gain"),
    "no header row": CLEAN.partition("\n")[2],
    "a header but no rows": CLEAN.partition("\n")[0],
    "empty": codecs.BOM_UTF8,
    "Save the sheet as CSV": b"PK\x03\x04",
    "not a text file": b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR",
    "damaged": CLEAN.encode("utf-16")[:-1],
    "far more rows": CLEAN + "\n" * 2 * 10**6,
    "row 10 is longer": CLEAN + "," * 10**6,
}


@pytest.mark.parametrize("message", FAULTS)
def test_what_is_wrong_or_ambiguous_is_refused_with_its_cause(message):
    with pytest.raises(InputError, match=message):
        gains_in(FAULTS[message])


def test_an_oversized_file_is_refused(tmp_path):
    with (path := tmp_path / "huge.csv").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(InputError, match="larger than the limit of 32 MiB"):
        read_gains(path)


@pytest.mark.parametrize("eve", [{"distance": 2}, {"csi": "full"}])
def test_a_layouts_gains_read_back_to_the_same_result(tmp_path, eve):
    layout = Scenario.from_dict({"eve": eve, "constellation": "qpsk", "seed": 3})
    write_gains(layout, tmp_path / "gains.csv")
    imported = read_gains(tmp_path / "gains.csv", layout.with_changes({"seed": 4, "channels": 2}))
    assert solve(imported) == solve(layout)


@st.composite
def scenarios_with_gains(draw):
    relays, channels = draw(st.integers(1, 3)), draw(st.integers(1, 3))
    row = st.lists(st.floats(*limits.GAIN), min_size=channels, max_size=channels)
    rows = st.lists(row, min_size=relays, max_size=relays)
    eve = {"alice_eve": row, "relay_eve": rows} if draw(st.booleans()) else {}
    gains = draw(st.fixed_dictionaries({"alice_relay": rows, "relay_bob": rows, **eve}))
    return Scenario.from_dict({"gains": gains})


@pytest.mark.slow
@seeded
@given(scenarios_with_gains(), st.data())
def test_any_table_reads_back_exactly_however_it_is_saved(scenario, data):
    def any_of(*options):
        return data.draw(st.sampled_from(options))

    header, *rows = (line.split(",") for line in gains_text(scenario).splitlines())
    order = data.draw(st.permutations(range(4)))
    separator, mark = any_of((",", "."), ("\t", "."), (";", ","), (" ; ", ","))
    lines = [separator.join(row[at] for at in order) for row in [header, *data.draw(st.permutations(rows))]]
    text = any_of("", "Größen\n") + any_of("\n", "\r\n", "\n\n").join(lines).replace(".", mark)
    assert parse_gains(text.encode(any_of("utf-8-sig", "utf-16", "cp1252"))) == scenario


@seeded
@given(
    st.integers(0, len(CLEAN)),
    st.integers(0, 3),
    st.binary(max_size=3) | st.from_regex(rb'\A[-,;".\n0-9e#]{1,4}\Z'),
)
def test_a_damaged_table_is_read_or_refused_and_never_crashes(at, removed, inserted):
    data = CLEAN.encode()
    try:
        scenario = parse_gains(data[:at] + inserted + data[at + removed :])
    except InputError as error:
        assert re.search("row|file|table", str(error))
    else:
        assert (scenario.relay_count, scenario.channel_count) == (1, 2)
