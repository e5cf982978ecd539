import base64
import zlib

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from dashboard.state.address import from_query, to_query
from dashboard.state.presets import OPENING
from dashboard.state.state import AppState
from tests.dashboard.strategies import states

seeded = settings(derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
QUERY = to_query(AppState(scenario={"seed": 77}, method="uniform", view={"axis": "power"}))


def packed(text):
    return "s=" + base64.urlsafe_b64encode(zlib.compress(text)).decode()


@seeded
@given(states)
def test_an_address_holds_the_whole_state(data):
    state = AppState.model_validate(data)
    assert from_query(to_query(state)) == state


def test_what_mail_programs_add_is_ignored():
    assert from_query(f"?utm_source=mail&{QUERY}&fbclid=1") == from_query(QUERY)


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        (QUERY[:20], "cut short"),
        ("s=!!!x", "altered"),
        (f"{QUERY}&method=best", "'best' is not known"),
        (packed(b'{"version": 99}'), "Upgrade"),
        (packed(b'{"channels": 4096}'), "256"),
        (packed(b" " * 5_000_000), "too large"),
        ("s=" + "A" * 10_000, "longer"),
        ("s=tab", "scenario file"),
    ],
    ids=range(8),
)
def test_a_damaged_link_opens_the_default_scenario_with_a_notice(open_tab, query, cause):
    tab = open_tab(query=query)
    assert cause in tab.text("notice-warning")
    assert tab.state.scenario == OPENING


@pytest.mark.slow
@seeded
@given(st.integers(2, len(QUERY)), st.integers(0, 3), st.text(max_size=3))
def test_damage_never_changes_the_scenario_silently(open_tab, at, removed, inserted):
    tab = open_tab("/nowhere", query=QUERY[:at] + inserted + QUERY[at + removed :])
    assert tab.text("notice-warning") or tab.state.scenario.seed == 77


def test_a_state_too_large_for_an_address_stays_in_its_tab(tab, open_tab):
    rows = np.random.default_rng(0).exponential(size=(4, 128)).tolist()
    tab.edit(("open", {"gains": {"alice_relay": rows, "relay_bob": rows[::-1]}}))
    assert "too large for an address" in tab.text("notice-warning")
    assert open_tab(query=tab.page_update["query"], kept=tab.page_update["kept"]).state == tab.state
    assert "Share its file" in tab.click("share", "share-note")["children"]
