"""Gains as matrices: in text, in workbooks, and in NumPy's and MATLAB's files."""

import io

import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy.io import savemat

from secrelay_core import InputError, Notice, read_gains
from secrelay_core.support.notices import collecting_notices

FIRST, SECOND = np.array([[6, 0.5, 2], [1.2, 8, 3]]), np.array([[0.9, 4.5, 5.5], [10, 1.5, 0.8]])
HOPS = {"alice_relay": FIRST, "relay_bob": SECOND}
DB, H = 10 * np.log10(FIRST), np.sqrt(FIRST) * np.exp(1j * np.arange(6).reshape(2, 3))
NAMED = pd.DataFrame(FIRST, ["R1", "R2"], ["a", "b", "c"])
pytestmark = pytest.mark.filterwarnings("error")


def saved(save, *arguments, **options):
    file = io.BytesIO()
    save(file, *arguments, **options)
    return file.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the gain of each link"])
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(list(row))
    return saved(book.save)


@pytest.fixture
def read(tmp_path):
    def read_file(content, part="", **options):
        (tmp_path / "file").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_gains(f"{tmp_path / 'file'}{part}", **options)

    return read_file


@pytest.fixture
def read_twice(tmp_path):
    """Read one file as both hops."""

    def read_file(content, part="", **options):
        (tmp_path / "file").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_gains(dict.fromkeys(HOPS, f"{tmp_path / 'file'}{part}"), **options)

    return read_file


ONE_MATRIX = {
    "commas": ("6,0.5,2\n1.2,8,3", {}),
    "decimal commas": ("6;0,5;2\n1,2;8;3", {}),
    "decimal commas and tabs": ("6\t0,5\t2\n1,2\t8\t3", {}),
    "decimal commas and spaces": ("6,0 0,5 2,0\n1,2 8,0 3,0", {}),
    "commas and spaces": ("6, 0.5, 2,\n1.2, 8, 3,\n", {}),
    "savetxt": (saved(np.savetxt, FIRST, header="measured 2026"), {}),
    "save -ascii": ("   6.0000000e+00   5.0000000e-01   2.0000000e+00\n   1.2e+00   8.0e+00   3.0e+00\n", {}),
    "title and margin": ("Roof test,,,\nDate,2026,,\n,,,\n,6,0.5,2\n,1.2,8,3", {}),
    "pandas": (pd.DataFrame(FIRST).to_csv(), {}),
    "pandas printed": (NAMED.to_string(), {}),
    "names": (NAMED.to_csv(), {}),
    "names of columns": (NAMED.to_csv(index=False), {}),
    "names of rows": (NAMED.to_csv(header=False), {}),
    "numbers of rows and columns": ("Station,1,2,3\n7,6,0.5,2\n9,1.2,8,3", {}),
    "frequencies": (",5.18,5.19,5.20\n1,6,0.5,2\n2,1.2,8,3", {}),
    "a corner": ("relay \\ channel,1,2,3\n1,6,0.5,2\n2,1.2,8,3", {}),
    "R": ('"a","b","c"\n"R1",6,0.5,2\n"R2",1.2,8,3', {}),
    "a row for each channel": (NAMED.T.to_csv(index_label="Subcarrier"), {}),
    "transposed": (NAMED.T.to_csv(), {"transpose": True}),
    "long": ("relay,channel,gain\n" + "".join(f"{n},{k},{FIRST[n, k]}\n" for n, k in np.ndindex(2, 3)), {}),
    "decibels": (saved(np.savetxt, DB), {"unit": "db"}),
    "decibels in cells": (pd.DataFrame(DB).map("{} dB".format).to_csv(), {}),
    "decibels in the corner": (pd.DataFrame(DB).to_csv(index_label="Gain (dB)"), {}),
    "decibels in the header": (pd.DataFrame(DB).add_suffix(" [dB]").to_csv(index=False), {}),
    "path losses": (saved(np.save, -DB), {"unit": "path-loss-db"}),
    "amplitudes": (saved(np.save, abs(H)), {"unit": "amplitude"}),
    "complex, NumPy": (saved(np.savetxt, H, delimiter=","), {}),
    "complex, pandas": (pd.DataFrame(H).to_csv(), {}),
    "complex, MATLAB": (
        "\n".join("  ".join(f"{h.real} {h.imag:+}i" for h in row) for row in H)
        .replace(" +", " + ")
        .replace("i  -", "i  ")
        .replace(" -", " - "),
        {},
    ),
    "complex, npy": (saved(np.save, H.astype(np.complex64)), {}),
    "spare axes": (saved(np.save, FIRST.reshape(1, 2, 1, 1, 3)), {}),
    "big-endian by column": (saved(np.save, np.asfortranarray(FIRST.astype(">f4"))), {}),
    "npz": (saved(np.savez_compressed, FIRST, seed=3), {}),
    "mat": (
        saved(savemat, {"H": H.T, "fc": 5.2e9, "note": "roof"}, do_compression=True),
        {"transpose": True},
    ),
    "named H2": (saved(np.savez, H2=DB), {"unit": "db"}),
    "named H_2": (saved(np.savez, H_2=DB), {"unit": "db"}),
    "sheet": (workbook(Sheet2=FIRST), {}),
}


@pytest.mark.parametrize("form", ONE_MATRIX)
def test_a_matrix_is_read_however_it_was_saved(read_twice, form):
    content, options = ONE_MATRIX[form]
    with collecting_notices() as notices:
        np.testing.assert_allclose(read_twice(content, **options).gains.relay_bob, FIRST, rtol=1e-6)
    assert [text[:9] for text in notices] == ["Left out:"] * (form in ("npz", "mat", "sheet"))


BOTH_HOPS = {
    "npz with a pickle beside": saved(np.savez, **HOPS, settings={"a": 1}),
    "other names": saved(np.savez, H_AliceRelay=H, relay_to_bob_db=10 * np.log10(SECOND), hop1_delay=FIRST),
    "struct": saved(savemat, {"results": {"gains": HOPS, "cells": np.array([1, "a"], object)}}),
    "a sheet for each link": workbook(**{"Alice-Relay (dB)": DB, "Hop 2": SECOND}),
    "a row for each channel": "link,channel,R1,R2\n"
    + "".join(f"{link},{k},{a},{b}\n" for link, rows in HOPS.items() for k, (a, b) in enumerate(rows.T)),
}


@pytest.mark.parametrize("form", BOTH_HOPS)
def test_a_file_that_names_its_links_needs_no_options(read, form):
    with collecting_notices():
        gains = read(BOTH_HOPS[form]).gains
    np.testing.assert_allclose([gains.alice_relay, gains.relay_bob], [FIRST, SECOND])


@pytest.mark.parametrize("content", [saved(savemat, {"A": FIRST, "B": SECOND}), workbook(A=FIRST, B=SECOND)])
def test_one_of_several_matrices_is_picked_by_name(read, read_twice, content):
    with pytest.warns(Notice, match="Left out: .*'A'"):
        assert np.array_equal(read_twice(content, ":B").gains.alice_relay, SECOND)
    with pytest.raises(InputError, match=r"could be any of A \(2 × 3\), B \(2 × 3\)"):
        read_twice(content)
    with pytest.raises(InputError, match=r"no matrix or sheet named 'C'.* 'A', 'B'"):
        read_twice(content, ":C")
    with pytest.raises(InputError, match=r"nothing is named alice_relay.* --gains alice_relay="):
        read(content)


@pytest.mark.parametrize(("save", "axis"), [(lambda file, links: np.savez(file, **links), 0), (savemat, -1)])
def test_a_third_axis_holds_snapshots(read, save, axis):
    links = HOPS | {"alice_eve": FIRST[0], "relay_eve": SECOND}
    content = saved(
        save, {link: np.stack([rows * n for n in range(1, 6)], axis) for link, rows in links.items()}
    )
    with pytest.raises(InputError, match="5 snapshots"):
        read(content)
    with pytest.warns(Notice, match="axis of the shape"):
        gains = read(content, snapshot=4).gains
    assert all(np.array_equal(getattr(gains, link), 4 * rows) for link, rows in links.items())


def test_labels_come_from_headers_and_from_variables(read, read_twice, tmp_path):
    NAMED.to_csv(tmp_path / "a.csv")
    NAMED.iloc[::-1, ::-1].to_excel(tmp_path / "b.xlsx")
    paired = read_gains({"alice_relay": tmp_path / "a.csv", "relay_bob": tmp_path / "b.xlsx"})
    assert paired.gains.alice_relay == paired.gains.relay_bob
    labels = {"relay_labels": np.array(["R1", "R2"], object), "channel_labels": np.array(["a", "b", "c"])}
    for scenario in (paired, read(saved(savemat, HOPS | labels))):
        assert (scenario.relay_labels, scenario.channel_labels) == (("R1", "R2"), ("a", "b", "c"))


@pytest.mark.parametrize(
    ("content", "options", "shape", "notice"),
    [
        (
            pd.DataFrame(FIRST).to_csv(index=False),
            {},
            (2, 3),
            "first row holds 0, 1, 2, and was read as labels",
        ),
        ("Station,1,2,3\nR1,6,0.5,2", {}, (1, 3), "first row holds 1, 2, 3, and was read as labels"),
        ("relay,a,b,Mean\n1,6,2,4\nTotal,6,2,4", {}, (1, 2), "Left out: the column 'Mean', the row 'Total'"),
        ("1,2,3\n0.5,1.5,2", {}, (2, 3), "first row holds 1, 2, 3, and was read as gains"),
        (
            "".join(f"{k},1.5,2\n" for k in range(-4, 5)),
            {"transpose": True},
            (2, 9),
            "first column .* labels",
        ),
        (saved(np.save, FIRST.T), {}, (3, 2), "a row may be a channel"),
        (saved(np.save, 80 + FIRST), {}, (2, 3), "as path losses in decibels do"),
        (saved(np.save, FIRST + 0j), {}, (2, 3), "imaginary parts are all zero"),
        (saved(np.save, DB), {"unit": "amplitude"}, (2, 3), "negative amplitudes"),
        ("Gains in dB\n6,0.5,2", {}, (1, 3), "mentions decibels"),
    ],
)
def test_a_doubtful_reading_has_a_notice(read_twice, content, options, shape, notice):
    with pytest.warns(Notice, match=notice):
        assert np.shape(read_twice(content, **options).gains.alice_relay) == shape


FAULTS = {
    "row 2: it has 2 numbers, but row 1 has 3": "6,0.5,2\n1.2,8",
    "row 2: the gain is empty": "6,0.5,2\n1.2,,3",
    "row 1: the gain is empty": "6,,2\n1.2,8,3",
    "row 1: gain must be a number, not 'O.5'": "6,O.5,2\n1.2,8,3",
    "row 1: gain must be a number, not '2x'": "6,0.5,2x\n1.2,8,3",
    "row 1: gain must be a number, not '#REF!'": "#REF!,0.5,2\n1.2,8,3",
    "row 2: gain must be a number, not '#DIV/0!'": "6,0.5,2\n#DIV/0!,8,3",
    "row 1: gain must be a number, not '6x'": "6x,0.5,2\n1.2,8,3",
    "row 1: gain must be a number, not 'about 6'": "about 6,0.5,2.5\n1.2,8,3",
    "row 1: the gain is empty. For": ",0.5,2.5\n1.2,8,3",
    "the column 'a' twice": "relay,a,a\n1,2,3",
    r"row 1, column 2: .* '-3.0103'.* --gains-as db": saved(np.save, DB),
    "64 relays × 2 channels.* --transpose": saved(np.save, np.ones((64, 2))),
    r"shape \(2, 2, 2, 3\)": saved(np.save, np.ones((2, 2, 2, 3))),
    r"shape \(40, 40\)": saved(np.save, np.ones((40, 40))),
    "not '2026-05-01": workbook(A=[[6, 2, 2], [1.2, pd.Timestamp("2026-05-01"), 3]]),
}


@pytest.mark.parametrize("message", FAULTS)
def test_a_faulty_matrix_is_refused_with_its_cause(read_twice, message):
    with pytest.raises(InputError, match=message):
        read_twice(FAULTS[message])


def test_a_table_of_both_hops_without_its_link_column_is_told_so(tmp_path):
    (tmp_path / "gains.csv").write_text("relay,channel,gain\n1,1,6\n1,1,2\n")
    with pytest.raises(InputError, match="needs a column 'link'"):
        read_gains(tmp_path / "gains.csv")
