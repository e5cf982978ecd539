import functools

import pytest

from dashboard.app import create_app
from dashboard.server import traffic
from tests.dashboard.tab import Tab


@pytest.fixture(autouse=True)
def short_waits(monkeypatch):
    """Optional work that a test keeps from its turn gives up quickly."""
    monkeypatch.setattr(traffic, "_OPTIONAL_WAIT_SECONDS", 0.5)


@pytest.fixture(scope="session")
def client():
    return create_app().server.test_client()


@pytest.fixture(scope="session")
def open_tab(client):
    """``open_tab("/link", query, fragment)`` opens a page without a browser. By default it is Explore."""
    return functools.partial(Tab, client)


@pytest.fixture
def tab(open_tab):
    """Explore, as it opens."""
    return open_tab()
