import pytest


@pytest.fixture
def frame(ask):
    """``frame(("seed", 3), ...)`` applies changes to the opening state, or to ``state=``."""

    def send(*changes, state=None, **body):
        return ask("frame", state=state or ask("open")["state"], changes=changes, **body)

    return send


@pytest.fixture
def follow(ask):
    """Like ``ask``, for routes that answer in slices."""

    def send(route, **body):
        reply = ask(route, **body)
        while reply.get("carry"):
            reply = ask(route, **body, carry=reply["carry"])
        return reply

    return send
