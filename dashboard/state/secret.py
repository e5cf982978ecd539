"""A secret sent with the real code: what it is, who listens, and whom the code is designed for."""

import base64
import binascii
import unicodedata
from typing import Annotated, Any, Self, TypeVar

from pydantic import BeforeValidator, model_validator

from dashboard.figures.bitmaps import PICTURE_BYTES, require_drawable, words_picture
from dashboard.server import page_limits
from dashboard.state.edits import changed, edited
from dashboard.state.state import AppState, Flag
from secrelay_core import InputError, Scenario
from secrelay_core.model.geometry import Position
from secrelay_core.model.parameter import typed_position
from secrelay_core.support.errors import quoted
from secrelay_core.support.typed_numbers import typed_number
from secrelay_core.support.validation import FieldGroup
from secrelay_core.wiretap.listener import checked_position, redesigned


def _words(value: object) -> str:
    if not isinstance(value, str):
        raise InputError(f"must be text, not {quoted(value)}.")
    words, most = " ".join(unicodedata.normalize("NFC", value).split()), page_limits.SECRET_CHARACTERS
    if not words:
        raise InputError("cannot be empty. Type a few words.")
    if len(words) > most:
        raise InputError(f"has {len(words):,} characters, and the picture has room for {most}.")
    require_drawable(words)
    words_picture(words)
    return words


def _decoded(picture: str) -> bytes:
    try:
        return base64.b64decode(picture, altchars="-_", validate=True)
    except (binascii.Error, ValueError):
        return b""


def _picture(value: object) -> str:
    if not isinstance(value, str) or (value and len(_decoded(value)) != PICTURE_BYTES):
        raise InputError("is cut short or altered.")
    return value


def _position(value: object) -> Position | None:
    return None if value is None else typed_position(value)


class Listener(FieldGroup):
    """Eve at a position, or with none the Eve whom the scenario plans for. Her antenna adds ``boost_db``."""

    position: Annotated[Position | None, BeforeValidator(_position)] = None
    boost_db: Annotated[
        float, BeforeValidator(lambda value: typed_number(value, page_limits.ANTENNA_BOOST_DB))
    ] = 0.0


class Secret(FieldGroup):
    """``picture``, in URL-safe base 64, is sent in place of the ``words`` unless it is empty."""

    words: Annotated[str, BeforeValidator(_words)] = "Meet me at noon"
    picture: Annotated[str, BeforeValidator(_picture)] = ""
    ordinary: Flag = False  # the code has no random bits
    listener: Listener = Listener()
    planned: Listener = Listener()  # the listener whom the code is designed for

    @property
    def message(self) -> bytes:
        """The picture that Alice sends."""
        return _decoded(self.picture) if self.picture else words_picture(self.words)


class SecretState(AppState):
    """The state of a page that can show the three pictures. A redesign leaves ``scenario`` as it is."""

    secret: Secret = Secret()

    @property
    def planned_scenario(self) -> Scenario:
        """The scenario that the code is designed for."""
        planned = self.secret.planned
        if planned == Listener():
            return self.scenario
        return redesigned(self.scenario, planned.position, planned.boost_db)

    @model_validator(mode="after")
    def _check_listeners(self) -> Self:
        if self.secret.listener.position is not None:
            checked_position(self.scenario, self.secret.listener.position)
        _ = self.planned_scenario
        return self


AnySecretState = TypeVar("AnySecretState", bound=SecretState)


def _changes(secret: Secret, name: str, value: object) -> dict[str, Any] | None:
    match name:
        case "words":
            return {"words": value, "picture": ""}
        case "picture" if not value:
            raise InputError("This browser cannot open that file as a picture. Try a JPEG or a PNG file.")
        case "picture" if isinstance(value, str) and _decoded(value) == bytes(PICTURE_BYTES):
            raise InputError("That picture came out blank, so it was not sent. Try one with more contrast.")
        case "picture" | "ordinary":
            return {name: value}
        case "listener" | "node.eve":
            return {"listener": {**dict(secret.listener), "position": value}}
        case "boost":
            return {"listener": {**dict(secret.listener), "boost_db": value}}
        case "redesign":
            return {"planned": secret.listener, "ordinary": False}
        case "restart":
            return {"listener": Listener(), "planned": Listener(), "ordinary": False}
    return None


def secret_edited(state: AnySecretState, name: str, value: object) -> AnySecretState:
    """Like ``edited``, with the secret's own edits. Moving Eve moves the listener, and not the plan."""
    changes = _changes(state.secret, name, value)
    if changes is None:
        return edited(state, name, value)
    return changed(state, secret={**dict(state.secret), **changes})
