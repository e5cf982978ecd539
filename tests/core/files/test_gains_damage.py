"""Files that are damaged, too large once unpacked, or in a format that is not read."""

import io
import pickle
import struct
import tracemalloc
import zipfile
import zlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.io import savemat

from secrelay_core import InputError, Scenario, read_gains
from secrelay_core.files.gains_preview import preview_gains
from secrelay_core.files.gains_table import parse_gains
from tests.processes import ROOT

INPUTS = ROOT / "tests/data/gains"
HOPS = {"alice_relay": np.array([[6, 0.5j]]), "relay_bob": np.array([[1, 4]], np.uint8)}
MAT_HEADER = (INPUTS / "gains.mat").read_bytes()[:128]


def saved(save, *arguments, **options):
    file = io.BytesIO()
    save(file, *arguments, **options)
    return file.getvalue()


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def members_of(name):
    with zipfile.ZipFile(INPUTS / name) as archive:
        return {member: archive.read(member) for member in archive.namelist()}


def with_sheet(rows):
    members = members_of("table.xlsx")
    sheet = members["xl/worksheets/sheet1.xml"].replace(b"</sheetData>", rows + b"</sheetData>")
    return zipped(members | {"xl/worksheets/sheet1.xml": sheet})


def compressed_mat(stated, size):
    packed = zlib.compress(struct.pack("<II", 14, stated) + bytes(size), 1)
    return MAT_HEADER + struct.pack("<II", 15, len(packed)) + packed


def understated_zip():
    archive = zipped({"alice_relay.npy": bytes(2**26)})
    return archive.replace(struct.pack("<I", 2**26), struct.pack("<I", 100))


TOO_LARGE = {
    "npz": (
        lambda: zipped({"alice_relay.npy": bytes(2**25 + 1)}),
        "unpacks to more than the limit of 32 MiB",
    ),
    "xlsx": (lambda: with_sheet(b" " * 2**25), "unpacks to more than"),
    "mat": (lambda: compressed_mat(2**26, 2**26), "unpacks to more than"),
    "zip that understates": (understated_zip, "damaged"),
    "mat that understates": (lambda: compressed_mat(64, 2**26), "damaged"),
    "npy that overstates": (
        lambda: saved(np.save, np.ones(2)).replace(b"(2,), }        ", b"(999999999,), }"),
        "damaged",
    ),
    "one endless row": (lambda: with_sheet(b"<row>" + b"<c/>" * 2**19 + b"</row>"), "row far longer"),
}


@pytest.mark.slow
@pytest.mark.parametrize("kind", TOO_LARGE)
def test_what_a_file_unpacks_to_is_limited_before_it_is_unpacked(kind):
    make, message = TOO_LARGE[kind]
    data = make()
    for name in ("table.xlsx", "empty-struct.mat"):
        read_gains(INPUTS / name)  # loads the libraries
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=message):
            parse_gains(data)
        assert tracemalloc.get_traced_memory()[1] < 2**23
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    "far", [b'<row r="999999999"><c r="A999999999"><v>1</v></c></row>', b'<row><c r="XFD1"/></row>' * 99]
)
def test_a_sheets_empty_space_is_limited_too(far):
    preview = preview_gains([("far.xlsx", with_sheet(far))], Scenario(), most_bytes=2**16)
    assert "far more cells" in preview.problem


class Touching:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return self.path.touch, ()


@pytest.mark.parametrize(
    "save",
    [
        np.save,
        lambda file, array: np.savez(file, alice_relay=array, relay_bob=array),
        lambda file, array: pickle.dump(array, file),
    ],
)
def test_nothing_is_unpickled(tmp_path, save):
    with pytest.raises(InputError, match=r"pickle.* never loaded"):
        parse_gains(saved(save, np.array([Touching(tmp_path / "ran")])))
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.mat", b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM", r"version 7\.3.*'-v7'"),
        ("a.mat", b"# Created by Octave 9\n# name: H\n 1 2\n", "Octave.*'-v7'"),
        ("a.mat", saved(savemat, HOPS, format="4"), "version 4.*'-v7'"),
        ("a.xls", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", r"\.xls.*as \.xlsx"),
        ("a.ods", zipped({"content.xml": ""}), r"OpenDocument.*as \.xlsx"),
        ("a.zip", zipped({"gains.csv": ""}), "Unpack it"),
        ("a.h5", b"\x89HDF\r\n\x1a\n", "HDF5.*np.savez"),
        ("a.pcap", b"\xd4\xc3\xb2\xa1\2\0", "Nexmon.*CSIKit"),
        ("a.dat", b"\x01\x89\xbb\0\0", "Intel 5300.*CSIKit"),
        ("a.csi", b"\x40\x22\0\0\x15\x03\x15\x20\1\0", "capture.*CSIKit"),
        ("a.csv", b"type,role,mac,data\nCSI_DATA,AP,0,[1 2]", "ESP32.*CSIKit"),
        ("a.s2p", b"# GHz S MA R 50\n1 0.5 0", "Touchstone.*scikit-rf"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_another_format_is_named_with_the_way_to_convert_it(tmp_path, name, content, message):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_gains(tmp_path / name)


SAMPLES = {
    **{name: (INPUTS / name).read_bytes() for name in ("table.xlsx", "gains.npz", "wide-with-link.csv")},
    **{
        name: (INPUTS / name).read_bytes()
        for name in ("snapshots.csv", "space-separated.txt", "complex-matlab.csv")
    },
    "bare.csv": b"Title\n,0,1\nR1,1.5,2\nR2,3+i,4\n",
    "plain.mat": saved(savemat, {"all": HOPS | {"relay_labels": np.array(["R1"], object), "note": "a"}}),
    "packed.mat": saved(savemat, HOPS, do_compression=True),
    "one.npy": saved(np.save, np.ones((2, 1, 3))),
}
EDITS = st.lists(
    st.tuples(
        st.floats(0, 1),
        st.sampled_from([0, 1, 1, 1, 4, 10**6]),
        st.binary(min_size=1, max_size=1)
        | st.sampled_from([b"", b"\xff\xff\xff\x7f", *(bytes([c]) for c in b'\n,; "-9')]),
    ),
    min_size=1,
    max_size=3,
)


def damaged(data, edits):
    for share, removed, inserted in edits:
        at = int(share * len(data))
        data = data[:at] + inserted + data[at + removed :]
    return data


def assert_read_or_refused(name, data):
    preview = preview_gains([(name, data)] * 2, Scenario())
    assert (preview.scenario is None) == bool(preview.problem)
    assert all(text.isprintable() for text in (preview.problem, *preview.notices))


@pytest.mark.slow
@pytest.mark.parametrize("name", SAMPLES)
@settings(derandomize=True, deadline=None, max_examples=60)
@given(EDITS)
def test_a_damaged_file_is_read_or_refused_and_never_crashes(name, edits):
    assert_read_or_refused(name, damaged(SAMPLES[name], edits))


@pytest.mark.parametrize(
    ("name", "member"), [("table.xlsx", "xl/worksheets/sheet1.xml"), ("gains.npz", "relay_bob.npy")]
)
@settings(derandomize=True, deadline=None, max_examples=40)
@given(EDITS)
def test_so_is_a_sound_archive_with_a_damaged_part(name, member, edits):
    members = members_of(name)
    assert_read_or_refused(name, zipped(members | {member: damaged(members[member], edits)}))
