import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from secrelay_core import InputError, Scenario, check, solve
from secrelay_core.files.gains_table import read_gains
from secrelay_core.files.scenario_file import parse_scenario, read_scenario, scenario_text, write_scenario

EXAMPLES = Path(__file__).parents[3] / "examples"
TEXT = '{\n"title": "Café – salle 2",\n"eve": {"distance": 2},\n"constellation": "qpsk",\n"channels": 8\n}'
seeded = settings(derandomize=True, deadline=None, max_examples=150)


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        TEXT.encode().replace("é".encode(), "é".encode("cp1252")),
        ("\n" + TEXT).replace("\n", "\r\n\r\n\t").encode(),
        TEXT.replace('"eve"', '" EVE "').replace("qpsk", " QPSK ").replace("8", "8.0").encode(),
    ],
)
def test_files_as_people_save_them_give_the_clean_scenario(data):
    assert parse_scenario(data) == Scenario.from_dict(json.loads(TEXT))


FAULTS = {
    "chanels: unknown field. Did you mean 'channels'": '{"chanels": 4}',
    "version: 4 is newer": '{"colour": "red", "version": 4}',
    "snr_db: .* not nan": '{"snr_db": NaN}',
    "line 2, column 1: the field 'seed' is given twice": '{"seed": 1,\n"seed": 2}',
    "seed: is given twice": '{"seed": 1, "Seed": 2}',
    "not a scenario file": "link,relay,channel,gain",
    "nest more than": '{"gains": ' + "[" * 1000,
    "more values than the largest scenario": '{"gains": [' + "[]," * 10**6,
}


@pytest.mark.parametrize("message", FAULTS)
def test_faults_are_named(message):
    with pytest.raises(InputError, match=message):
        parse_scenario(FAULTS[message].encode())


@pytest.mark.parametrize(
    "path", sorted([*EXAMPLES.glob("*.json"), *EXAMPLES.glob("*.csv")]), ids=lambda path: path.name
)
def test_each_example_solves_and_survives_saving(path, tmp_path):
    scenario = read_scenario(path) if path.suffix == ".json" else read_gains(path)
    result = solve(scenario)
    assert result.rate > 0
    assert check(scenario, result) == []
    write_scenario(scenario, tmp_path / "saved.json")
    assert read_scenario(tmp_path / "saved.json") == scenario


@pytest.mark.slow
@seeded
@given(st.text(max_size=20) | st.text('\ufeff\r\n\0"\\\u2028['), st.floats(-200, 200))
def test_any_title_and_number_read_back_exactly(title, snr_db):
    scenario = Scenario.from_dict({"title": title, "snr_db": snr_db, "codeword_length": None})
    assert parse_scenario(scenario_text(scenario).encode()) == scenario


@seeded
@given(st.integers(0, len(TEXT)), st.integers(0, 3), st.binary(max_size=3))
def test_a_damaged_file_is_read_or_refused_and_never_crashes(at, removed, inserted):
    data = TEXT.encode()
    try:
        scenario = parse_scenario(data[:at] + inserted + data[at + removed :])
    except InputError as error:
        assert error.field or "line" in error.message or "file" in error.message
    else:
        assert parse_scenario(scenario_text(scenario).encode()) == scenario
