import io
from urllib.parse import urlsplit

import pandas as pd
import pytest

from dashboard.state.address import from_query
from dashboard.state.presets import OPENING
from secrelay_core import solve
from secrelay_core.files.gains_table import parse_gains
from secrelay_core.files.scenario_file import parse_scenario


def export(tab, kind):
    return tab.click({"export": kind, "place": "files"}, "download")["data"]["content"]


def test_exported_files_read_back(tab):
    assert parse_scenario(export(tab, "scenario").encode()) == OPENING
    assert solve(parse_gains(export(tab, "gains").encode(), OPENING)) == solve(OPENING)
    table = pd.read_csv(io.StringIO(export(tab, "allocation")), dtype={"relay": "Int64"})
    assert (set(table.pop("power_unit")), set(table.pop("rate_unit"))) == ({"noise powers"}, {"b/s/Hz"})
    pd.testing.assert_frame_equal(table, solve(OPENING).to_frame())


def test_the_allocation_has_the_users_labels_as_text(tab):
    labels = {"relay_labels": ["=1+1"], "channel_labels": ["-26"]}
    tab.edit(("open", {"gains": {"alice_relay": [[9]], "relay_bob": [[9]], **labels}}))
    assert export(tab, "allocation").splitlines()[1].startswith("1,-26,'=1+1,")


@pytest.mark.parametrize(
    ("base", "room", "shared", "warned"),
    [
        ("http://127.0.0.1:8050/", "", "http://127.0.0.1:8050/", True),
        ("http://localhost:8050/", "http://192.0.2.7:8050/", "http://192.0.2.7:8050/", False),
        ("https://example.org/secrelay/", "", "https://example.org/secrelay/", False),
    ],
)
def test_the_link_is_one_that_the_room_can_open_or_says_that_it_is_not(
    tab, client, monkeypatch, base, room, shared, warned
):
    monkeypatch.setitem(client.application.config, "ROOM_ADDRESS", room)
    tab.set("share-base", data=base)
    link = tab.click("share", "share-link")["children"]
    assert link.startswith(f"{shared}?")
    assert from_query(urlsplit(link).query).scenario == OPENING
    assert tab["qr"]["children"]["props"]["src"].startswith("data:image/svg+xml")
    assert ("this machine only" in tab.text("share-note")) == warned
