"""A secret sent with the real code: what it is, who listens, and whom the code is designed for."""

import base64
import binascii
import unicodedata
from typing import Annotated, Any, Self, TypeVar

from pydantic import BeforeValidator, model_validator

from dashboard.server import page_limits
from dashboard.state.edits import changed, edited
from dashboard.state.secret_picture import PICTURE_BYTES, words_picture
from dashboard.state.state import AppState, Flag
from secrelay_core import InputError, Scenario
from secrelay_core.model import limits
from secrelay_core.model.geometry import Position
from secrelay_core.model.parameter import typed_position
from secrelay_core.support.errors import quoted
from secrelay_core.support.ranges import Range
from secrelay_core.support.typed_numbers import typed_number
from secrelay_core.support.validation import FieldGroup, entries, to_list
from secrelay_core.wiretap.code import DEFAULT_LEAK
from secrelay_core.wiretap.listener import checked_position, redesigned

_MOST_SUSPECTS = 6


def _words(value: object) -> str:
    if not isinstance(value, str):
        raise InputError(f"must be text, not {quoted(value)}.")
    words, most = " ".join(unicodedata.normalize("NFC", value).split()), page_limits.SECRET_CHARACTERS
    if not words:
        raise InputError("cannot be empty. Type a few words.")
    if len(words) > most:
        raise InputError(f"has {len(words):,} characters, and the picture has room for {most}.")
    if control := next((each for each in words if unicodedata.category(each) in ("Cc", "Cs")), None):
        raise InputError(f"has a character that cannot be drawn (U+{ord(control):04X}).")
    return words


def _suspect(value: object) -> str:
    if not (words := _words(value)).isascii():
        raise InputError(f"must be in unaccented Latin letters, not {quoted(words)}.")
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
    """What Alice sends, with which code, and who listens.

    ``picture``, in URL-safe base 64, is sent in place of the ``words`` unless it is empty. ``drawing`` is the
    browser's picture of words that are not ASCII. Eve weighs any ``suspects`` against the real message.
    """

    words: Annotated[str, BeforeValidator(_words)] = "Meet me at noon"
    picture: Annotated[str, BeforeValidator(_picture)] = ""
    drawing: Annotated[str, BeforeValidator(_picture)] = ""
    suspects: Annotated[
        tuple[Annotated[str, BeforeValidator(_suspect)], ...],
        entries(Range(0, _MOST_SUSPECTS), f"a list of up to {_MOST_SUSPECTS} messages"),
    ] = ()
    ordinary: Flag = False  # the code has no random bits
    allowance: Annotated[float, BeforeValidator(lambda value: typed_number(value, limits.LEAK))] = (
        DEFAULT_LEAK
    )
    listener: Listener = Listener()
    planned: Listener = Listener()  # the listener whom the code is designed for

    def restarted(self) -> "Secret":
        """The same message, with the scenario's own Eve and code."""
        return Secret(words=self.words, picture=self.picture, drawing=self.drawing)

    @property
    def awaits_drawing(self) -> bool:
        """Whether the browser has yet to draw the words."""
        return not (self.picture or self.drawing or self.words.isascii())

    @property
    def message(self) -> bytes:
        """The picture that Alice sends. It is blank while it awaits drawing."""
        if self.awaits_drawing:
            return bytes(PICTURE_BYTES)
        return _decoded(self.picture or self.drawing) or words_picture(self.words)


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
            return {"words": value, "picture": "", "drawing": ""}
        case "drawing":
            words, dots = to_list(value, Range(2, 2), "some words and their picture")
            return {"drawing": dots} if words == secret.words else {}
        case "picture" if not value:
            raise InputError("This browser cannot open that file as a picture. Try a JPEG or a PNG file.")
        case "picture" if isinstance(value, str) and _decoded(value) == bytes(PICTURE_BYTES):
            raise InputError("That picture came out blank, so it was not sent. Try one with more contrast.")
        case "picture" | "ordinary" | "allowance" | "suspects":
            return {name: value}
        case "listener" | "node.eve":
            return {"listener": {**dict(secret.listener), "position": value}}
        case "boost":
            return {"listener": {**dict(secret.listener), "boost_db": value}}
        case "redesign":
            return {"planned": secret.listener, "ordinary": False}
        case "restart":
            return dict(secret.restarted())
    return None


def secret_edited(state: AnySecretState, name: str, value: object) -> AnySecretState:
    """Like ``edited``, with the secret's own edits. Moving Eve moves the listener, and not the plan."""
    changes = _changes(state.secret, name, value)
    if changes is None:
        return edited(state, name, value)
    return changed(state, secret={**dict(state.secret), **changes})
