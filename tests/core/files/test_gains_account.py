"""Nothing in a file is dropped or guessed at in silence."""

import io
import re
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy import sparse
from scipy.io import savemat

from secrelay_core import InputError, Scenario, read_gains, solve
from secrelay_core.files.gains_preview import preview_gains
from secrelay_core.support.notices import collecting_notices
from tests.core.files.test_gains_matrices import DB, FIRST, HOPS, saved, workbook
from tests.processes import ROOT

INPUTS = ROOT / "tests/data/gains"
TABLE = "link,relay,channel,gain{}\nalice_relay,1,1,6{}\nrelay_bob,1,1,2{}\n"


def both(path):
    return dict.fromkeys(HOPS, path)


def read(path, **options):
    with collecting_notices() as notices:
        return read_gains(path, **options), " ".join(notices)


@pytest.fixture
def file(tmp_path):
    def write(content, name="file"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return write


def edited_workbook(change):
    book = openpyxl.Workbook()
    for row in FIRST:
        book.active.append(list(row))
    change(book)
    return saved(book.save)


@pytest.mark.parametrize(
    ("path", "options", "rate", "notice"),
    [
        (INPUTS / "eve-short-names.mat", {}, 2.4232, r"Left out: 'h_ae' \(1 × 4\), 'h_re' .* overstated.*"),
        (both(INPUTS / "distance-column.csv"), {}, 2.8527, "Left out: the column 'distance_m'.*"),
        (both(INPUTS / "frequency-column.txt"), {"transpose": True}, 2.8527, ".*not transposed."),
        (both(INPUTS / "numbered-db-headers.csv"), {}, 5.6478, ""),
        (INPUTS / "empty-struct.mat", {}, 2.4232, ""),
        (INPUTS / "merged-table.xlsx", {}, 2.4232, ""),
        (INPUTS / "strict-table.xlsx", {}, 2.4232, ""),
        (INPUTS / "label-accent-forms.csv", {}, 2.4232, ""),
    ],
)
def test_a_file_gives_its_rate_and_its_notice(path, options, rate, notice):
    scenario, notices = read(path, **options)
    assert solve(scenario).rate == pytest.approx(rate, abs=1e-3)
    assert re.fullmatch(notice, notices)


@pytest.mark.parametrize(
    ("path", "options", "message"),
    [
        (both(INPUTS / "re-im-pairs.csv"), {"unit": "db"}, "real and imaginary parts"),
        (INPUTS / "antenna-axis-tx.npz", {}, "pick one pair of antennas"),
        (INPUTS / "antenna-axis-tx.npz", {"snapshot": 1}, "pick one pair of antennas"),
        (both(INPUTS / "many-frames.mat"), {}, "4,096 channels at most. Keep one frame.*--transpose"),
    ],
)
def test_a_refusal_gives_the_right_advice(path, options, message):
    with pytest.raises(InputError, match=message):
        read_gains(path, **options)


def test_eves_gains_under_other_names_can_be_chosen_in_python_and_in_the_preview():
    path = INPUTS / "eve-short-names.mat"
    names = {"alice_relay": "alice_relay", "relay_bob": "relay_bob", "alice_eve": "h_ae", "relay_eve": "h_re"}
    scenario, notices = read({link: f"{path}:{name}" for link, name in names.items()})
    assert (solve(scenario).rate, notices) == (pytest.approx(1.5344, abs=1e-3), "")
    assert "'h_ae' (1 × 4), 'h_re'" in read({link: f"{path}:{link}" for link in HOPS})[1]
    files = [(path.name, path.read_bytes())]
    preview = preview_gains(files, Scenario())
    assert [question.key for question in preview.questions if question.doubt] == ["alice_eve", "relay_eve"]
    assert preview_gains(files, Scenario(), {"alice_eve": 3, "relay_eve": 4}).scenario == scenario


def hidden_sheet():
    book = openpyxl.load_workbook(io.BytesIO(workbook(**HOPS, alice_eve=FIRST[:1])))
    book["alice_eve"].sheet_state = "hidden"
    return saved(book.save)


LEFT_OUT = {
    "'G' (2 × 3), 'noise' (1)": saved(np.savez, **HOPS, G=FIRST, noise=1e-9),
    "'unit' (text)": saved(np.savez, **HOPS, unit="dB"),
    "'eve' (unreadable)": saved(np.savez, **HOPS, eve={"a": 1}),
    "'spy' (unreadable)": saved(savemat, HOPS | {"spy": sparse.csc_array(FIRST)}),
    "'run.g' (2 × 3)": saved(savemat, {"run": HOPS | {"g": FIRST, "none": {}, "cells": np.empty(0, object)}}),
    "'Spy' (2 × 3), the sheet 'Sheet'": workbook(**HOPS, Spy=FIRST),
    "the hidden sheet 'alice_eve'": hidden_sheet(),
    "the column 'eve_gain'": TABLE.format(",eve_gain,empty", ",1,", ",2,"),
    "column 5": TABLE.format(",,note", ",1,", ",2,"),
    "the rows of numbers above": "Eve,0.1,0.2\n" + TABLE.format("", "", ""),
    "the row 'Eve'": "link,relay,1\nalice_relay,roof,6\nalice_relay,Eve,1\nrelay_bob,roof,2",
}


@pytest.mark.parametrize("part", LEFT_OUT)
def test_what_is_left_out_is_named_and_the_page_shows_its_preview(file, part):
    scenario, notices = read(file(LEFT_OUT[part]))
    assert part in notices and scenario.gains.alice_relay[0][0] == 6
    preview = preview_gains([("file", file(LEFT_OUT[part]).read_bytes())], Scenario())
    assert part in preview.notices[0] and not preview.is_clear


@pytest.mark.parametrize(
    ("content", "notice"),
    [
        ("relay,x,ch1,ch2\nroof,40,6,2", "labelled 'x' were read as gains"),
        ("relay,channel,gain\nR1,1,6\nEve,1,2", "labelled 'Eve' were read as gains"),
        (saved(np.save, np.vstack([[2.4e9, 2.41e9, 2.45e9], FIRST])), "first row rises from 2.4e+09"),
        ("6,1,2,3,5.18\n2,7,1,1,5.19\n1,1,8,2,5.20\n4,2,1,9,5.21", "last column rises from 5.18 to 5.21"),
        ("relay,unit,1,2\nroof,mV,6,2", "unit 'mV' is not known"),
        ("Magnitudes on the roof\n\n6,0.5,2", "mentions amplitudes"),
        ("relay,channel,gain\n1,1,6\n# all in dB", "mentions decibels"),
        (saved(np.savez, alice_eve=FIRST), "is named after alice_eve, but was read as relay_bob"),
    ],
)
def test_numbers_that_may_be_something_else_have_a_notice(file, content, notice):
    assert notice in read(both(file(content)))[1]


def test_a_code_fence_that_was_copied_with_a_table_is_no_part_of_it(file):
    scenario, notices = read(file(f"```csv\r\n{TABLE.format('', '', '')}```\r\n"))
    assert (scenario.gains.relay_bob, notices) == (((2,),), "")


def test_a_files_name_is_a_hint_at_its_unit(file):
    assert "--gains-as db" in read(both(file("6,0.5,2", "snr_dB.csv")))[1]


def in_decibel_format(book):
    for cell, value in zip(sum(book.active.rows, ()), DB.flat, strict=True):
        cell.value, cell.number_format = value, '0.0" dB"'


def frame(values, columns, index=("a", "b")):
    return pd.DataFrame(values, index, [columns.format(number) for number in (1, 2, 3)])


STATED_UNITS = {
    "columns": frame(DB, "H{}dB").to_csv(),
    "losses": frame(-DB, "pl_{}").to_csv(),
    "rows": frame(DB, "ch{}", ("roof [dB]", "mast [dB]")).to_csv(),
    "corner": frame(DB, "ch{}").to_csv(index_label="SNR in dB per relay"),
    "comment": saved(np.savetxt, DB, header="db1 db2 db3"),
    "beside phases": frame(np.sqrt(FIRST), "mag_{}").join(frame(DB, "phase_{}")).to_csv(),
    "squared": frame(FIRST, "abs(h{})^2").to_csv(),
    "variable": saved(np.savez, snr_db_run2=DB),
    "struct": saved(savemat, {"in_dB": {"H": DB}}),
    "sheet": workbook(**{"dB, day 2": DB}),
    "number format": edited_workbook(in_decibel_format),
}


@pytest.mark.parametrize("place", STATED_UNITS)
def test_a_unit_counts_wherever_the_file_states_it(file, place):
    np.testing.assert_allclose(read(both(file(STATED_UNITS[place])))[0].gains.relay_bob, FIRST)


def with_formula(value):
    """A workbook whose cell B2 is a formula, saved with this XML for its value."""
    book = zipfile.ZipFile(io.BytesIO(edited_workbook(lambda book: book.active.cell(2, 2, "=2*4"))))
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name in book.namelist():
            archive.writestr(name, re.sub(rb"<v ?/>|<v></v>", value, book.read(name)))
    return packed.getvalue()


def test_a_formula_gives_its_saved_value(file):
    assert np.array_equal(read(both(file(with_formula(b"<v>8</v>"))))[0].gains.relay_bob, FIRST)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        *((with_formula(value), "row 2: the gain is a formula") for value in (b"", b"<v/>", b"<v>0</v>")),
        ("relay,a,b,note\nroof,6,2,windy\nmast,1,3,calm", "row 3 ends in 'calm'. Remove any column of notes"),
        ("```csv\n6,2\n1,x\n```\n", "row 3: gain must be a number, not 'x'"),
        ("I1,Q1\n1,2", "real and imaginary"),
        ("re,im,re,im\n1,2,3,4", "real and imaginary"),
        (",1,2\nreal,1,2\nimag,3,4", "real and imaginary"),
        ("ch1_db,ch2\n1,2", "'ch1_db' and 'ch2' do not state the same unit"),
        ("rx1_dBm,rx2_dBm\n-50,-60", "received power"),
        ("relay,unit,1\nroof,dBm,-50", "received power"),
        (saved(np.savez, rssi_dbm=DB), "received power"),
        (saved(np.save, np.ones((2, 4, 2))), "antennas.* real and imaginary"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_what_cannot_be_gains_is_refused_with_its_cause(file, content, message):
    with pytest.raises(InputError, match=message):
        read_gains(both(file(content)))


@pytest.mark.parametrize("name", ["distance-column.csv", "numbered-db-headers.csv"])
def test_a_dataframes_doubtful_columns_have_a_notice(name):
    with collecting_notices() as notices:
        Scenario(gains=both(pd.read_csv(INPUTS / name)))
    assert re.search("labelled '(distance_m|snr_db_1)'.* taken as linear power gains", notices[0])


def test_the_preview_names_sheets_first_doubts_one_matrix_for_both_hops_and_asks_for_the_width():
    files = [("a long name.xlsx", workbook(Monday=DB - 90, Tuesday=DB - 95))]
    preview = preview_gains(files, Scenario(), {"relay_bob": 1, "channel_khz": "30"})
    questions = {question.key: question for question in preview.questions}
    assert questions["relay_bob"].options["2"] == "Tuesday (2 × 3)"
    assert "have the very same gains" in preview.notices[-1]
    assert (preview.scenario.radio.channel_khz, questions["noise_dbm"].answer) == (30, "-122.2")
