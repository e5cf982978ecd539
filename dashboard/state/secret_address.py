"""The Send page's choices as the fragment of an address, and back. docs/wiretap.md describes the format."""

from urllib.parse import parse_qsl, urlencode

from dashboard.state.secret import Listener, Secret
from secrelay_core import InputError
from secrelay_core.support.validation import validated
from secrelay_core.wiretap.code import DEFAULT_LEAK

# The names in a fragment of each listener's position and boost.
_LISTENERS = {"listener": ("eve", "boost"), "planned": ("planned_eve", "planned_boost")}
_SUBJECTS = {"words": "secret", "picture": "picture", "ordinary": "choice of code", "allowance": "allowance"}


def _written(number: float) -> str:
    return repr(number).removesuffix(".0")


def to_fragment(secret: Secret) -> str:
    """Only what differs from the page's start is written."""
    parts = {}
    for field, (place, boost) in _LISTENERS.items():
        listener: Listener = getattr(secret, field)
        if listener.position:
            parts[place] = ",".join(map(_written, listener.position))
        if listener.boost_db:
            parts[boost] = _written(listener.boost_db)
    if secret.ordinary:
        parts["ordinary"] = "1"
    if secret.allowance != DEFAULT_LEAK:
        parts["allowance"] = _written(secret.allowance)
    if secret.picture:
        parts["picture"] = secret.picture
    elif secret.words != Secret.model_fields["words"].default:
        parts["words"] = secret.words
    return urlencode(parts, safe=",")


def from_fragment(fragment: str) -> Secret:
    """Read a fragment. Names that are not ours are ignored."""
    parts = dict(parse_qsl(fragment))
    data: dict[str, object] = {
        name: parts[name] for name in ("words", "picture", "ordinary", "allowance") if name in parts
    }
    for field, (place, boost) in _LISTENERS.items():
        position = parts[place].split(",") if place in parts else None
        data[field] = {"position": position, "boost_db": parts.get(boost, 0)}
    try:
        return validated(Secret, data)
    except InputError as error:
        subject = _SUBJECTS.get(error.field)
        subject = subject or ("antenna boost" if error.field.endswith("boost_db") else "place for Eve")
        raise InputError(f"its {subject} {error.message}") from None
