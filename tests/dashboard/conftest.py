import pytest

from dashboard.app import create_app


@pytest.fixture(scope="session")
def client():
    return create_app().server.test_client()


@pytest.fixture(scope="session")
def ask(client):
    """``ask("open", query="")`` posts to a route and returns its reply."""

    def post(route, **body):
        response = client.post(f"/api/{route}", json=body)
        assert response.status_code == 200, response.text
        return response.json

    return post
