"""The parameter table agrees with the scenario and the docs, and words values and errors for people."""

import itertools
import re

import pytest
from pydantic import BaseModel

from secrelay_core import InputError, Scenario, solve
from secrelay_core.explain.messages import worded
from secrelay_core.model.differences import differences, settings
from secrelay_core.model.parameters import GROUPS, PARAMETERS
from tests.processes import ROOT

GAINS = {"alice_relay": [[1, 2]], "relay_bob": [[3, 4]]}
LINE = Scenario(line={"relays": 2}, channels=4, eve={"distance": 3})
FREE = Scenario(nodes={}, channels=4, eve={"csi": "full"}, penalty="leakage")
RADIO = Scenario(radio={"power_dbm": -50}, nodes={"bob": [8, 0], "relays": [[4, 1]]}, eve={"distance": 20})
OWN = Scenario(gains=GAINS, eve={"distance": 3}, codeword_length=None)
OWN_EVE = Scenario(gains={**GAINS, "alice_eve": [1, 1], "relay_eve": [[1, 1]]}, radio={"noise_dbm": 9})
SCENARIOS = [LINE, FREE, RADIO, OWN, OWN_EVE]
PLACED = {
    "site": {"walls": [{"points": [[0, 1], [5, 1]]}]},
    "eve.areas": [{"points": [[0, 5], [1, 5], [1, 6]]}],
    "jammers": [{"position": [1, 1], "power": 1}],
}
NUMBERS = [row for row in PARAMETERS.values() if row.kind == "number"]
by_name = pytest.mark.parametrize("row", NUMBERS, ids=lambda row: row.name)


def leaves(scenario):
    """Every dotted field, from the scenario's own declarations."""
    for name, value in scenario:
        if isinstance(value, BaseModel) and name not in ("gains", "site"):
            yield from (f"{name}.{part}" for part, _ in value)
        elif name not in ("version", "line", "nodes"):
            yield name


def another_value(row, scenario):
    value = row.value(scenario)
    if row.kind == "number":
        near = (value - 1 if value > 1 else 2) if isinstance(value, int) else 0.3
        return 0.6 if value == near else int(near) + 8 if row.name == "codeword_length" else near
    if row.kind == "choice":
        return next(name for name in row.choices if name != value)
    if row.name in PLACED:
        return PLACED[row.name]
    others = {"point": [5, 5], "points": [[1, 1]], "text": "x", "switch": None if value else {}}
    return others.get(row.kind, {**GAINS, "alice_eve": [1, 0], "relay_eve": [[0, 1]]})


def test_the_table_has_a_row_for_every_field_and_no_other():
    declared = {name for scenario in SCENARIOS for name in leaves(scenario)}
    assert {re.sub(r"\.[12]$", "", name) for name in PARAMETERS} == declared


@pytest.mark.filterwarnings("ignore::secrelay_core.Notice")
@pytest.mark.parametrize("name", sorted({name for scenario in SCENARIOS for name in leaves(scenario)}))
def test_no_field_escapes_a_comparison(name):
    row = PARAMETERS[name]
    for scenario in [scenario for scenario in SCENARIOS if row.applies(scenario)] or [None]:
        if name == "jammers" and scenario.radio:
            continue
        changed = scenario.with_changes({name: another_value(row, scenario)})
        named = {difference.name for difference in differences(scenario, changed)}
        assert named >= {"nodes"} if name.startswith("nodes") else named >= set(row.parts or [name])


def test_only_equal_scenarios_have_no_differences():
    for first, second in itertools.product([*SCENARIOS, LINE.with_changes({"nodes": LINE.layout})], repeat=2):
        assert bool(differences(first, second)) == (first != second)


@pytest.mark.parametrize(
    ("scenario", "changes", "text"),
    [
        (LINE, {"codeword_length": None}, "Codeword length 4,096 symbols → ∞"),
        (LINE, {"error_rate": 1e-6}, "Codeword error rate 0.001 → 10⁻⁶"),
        (LINE, {"path_loss": 3.500001}, "Path-loss exponent 3.5 → 3.500001"),
        (RADIO, {"eve.distance": 30}, "Eve's least distance 20 → 30 m"),
        (RADIO, {"radio.noise_dbm": -95}, "Noise level thermal → −95 dBm"),
        (FREE, {"nodes.relays": [[0.8, 0.2], [0, 1]]}, "Relay 2 moved"),
    ],
)
def test_a_difference_in_words(scenario, changes, text):
    assert [found.text for found in differences(scenario, scenario.with_changes(changes))] == [text]


def test_the_settings_are_those_that_apply():
    assert settings(RADIO)["Alice's budget"] == "−50 dBm"
    assert "Mean SNR at distance 1" in settings(LINE).keys() - settings(RADIO).keys()


@by_name
def test_a_field_that_does_not_apply_leaves_the_rate_alone(row):
    for scenario in SCENARIOS:
        if (
            row.is_in(scenario)
            and not row.applies(scenario)
            and (row.name, scenario) != ("equivocation", FREE)
        ):
            changed = scenario.with_changes({row.name: another_value(row, scenario)})
            assert solve(changed).rate == solve(scenario).rate > 0


@by_name
def test_the_range_and_the_stops_are_what_the_scenario_takes_and_they_read_back(row):
    for scenario in (scenario for scenario in SCENARIOS if row.applies(scenario)):
        for value in (*row.allowed, *row.stops_for(scenario)[::5], *row.stops_for(scenario)[-1:]):
            assert row.read(row.entry(scenario.with_changes({row.name: value}))) == value
        for outside in (row.allowed.low - 1, row.allowed.high + 2):
            with pytest.raises(InputError):
                scenario.with_changes({row.name: outside})


@pytest.mark.parametrize(
    ("name", "typed", "value"),
    [
        *(("codeword_length", text, 4096) for text in ("4,096", "4 096", "4'096", "4.096", "4096 symbols")),
        ("codeword_length", "1,000", 1000),
        ("codeword_length", "1.000.000", 10**6),
        ("codeword_length", "∞", None),
        ("channels", "16,0", 16),
        ("equivocation", "0,900", 0.9),
        ("equivocation", "1,000", 1),
        ("eve.distance", "1.000", 1),
        ("eve.distance", "1.234,5 m", 1234.5),
        ("eve.outage", "2,5e-3", 2.5e-3),
        ("eve.outage", "3 × 10⁻⁹", 3e-9),
        ("radio.noise_dbm", " −95,5 dBm", -95.5),
        ("radio.noise_dbm", "", None),
        ("eve.position", "0,5; 1,5", (0.5, 1.5)),
        ("eve.position", "0.5,-1", (0.5, -1)),
    ],
)
def test_typed_text_is_read_as_meant(name, typed, value):
    assert PARAMETERS[name].read(typed) == value


@pytest.mark.parametrize(
    ("name", "typed", "message"),
    [
        ("codeword_length", "1.000", "Codeword length: “1.000” could mean 1 or 1000. Type one of those."),
        (
            "eve.distance",
            "1,250",
            "Eve's least distance: “1,250” could mean 1.25 or 1250. Type one of those.",
        ),
        ("snr_db", "1e+06", "Mean SNR at distance 1 must be a number from −200 to 200, not “1e+06”."),
        ("power.1", -1, "Alice's budget must be a number from 0 to 10¹², not −1."),
        ("eve.position", "1,2,3", "Eve's position must be two numbers, as in 0.8, 0.2, not “1,2,3”."),
    ],
)
def test_a_refusal_in_the_pages_words(name, typed, message):
    with pytest.raises(InputError) as caught:
        PARAMETERS[name].read(typed)
    assert worded(caught.value) == message


@by_name
def test_no_worded_refusal_shows_a_programmers_spelling(row):
    scenario = next(scenario for scenario in SCENARIOS if row.applies(scenario))
    for value in ("", 1e300, "abc", [], True):
        with pytest.raises(InputError) as caught:
            scenario.with_changes({row.name: value})
        assert worded(caught.value).startswith(row.label)
        assert not re.search(r"null|None|True|''|\de[+-]\d|_", worded(caught.value))


def documented(row):
    values = ", ".join(f"`{name}`" for name in row.choices)
    if row.allowed:
        values = " to ".join(map(row.format, row.allowed)) + (
            f", or `null`: {row.blank}" if row.blank else ""
        )
    symbol = re.sub(r"_(\w+)", r"<sub>\1</sub>", row.symbol)
    unit = row.unit if row.unit == row.unit_for(RADIO) else f"{row.unit} or {row.unit_for(RADIO)}"
    needs = ", ".join(need.words for need in row.needs)
    return f"| `{row.name}` | {f'{row.label} {symbol}'.strip()} | {unit} | {values} | {needs} | {row.hint} |"


@pytest.mark.parametrize("group", GROUPS)
def test_the_docs_list_the_table(group):
    section = (ROOT / "docs/parameters.md").read_text("utf-8").split(f"## {group}\n")[1].split("## ")[0]
    assert re.findall(r"^\| `.*", section, re.MULTILINE) == [documented(row) for row in GROUPS[group]]


def test_one_of_a_unit_is_singular():
    texts = [PARAMETERS["power.1"].text(Scenario(power=budget)) for budget in (1, 2)]
    assert texts == ["1 noise power", "2 noise powers"]
