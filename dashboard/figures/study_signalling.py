"""The unit on a study's axis of rates, which differ about twofold between real and complex signalling."""

from collections.abc import Collection

_PER = {"real": "per real dimension", "complex": "per complex symbol"}


def rate_title(title: str, signallings: Collection[str]) -> str:
    """The title of an axis of rates, with a second line that says what they count."""
    return f"{title}<br>{' or '.join(per for name, per in _PER.items() if name in signallings)}"
