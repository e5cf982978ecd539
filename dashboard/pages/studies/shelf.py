"""The finished draws of the studies that are not on view, which the browser keeps in ``study-shelf``."""

from collections.abc import Mapping
from typing import Any

from pydantic_core import to_json

from dashboard.components.stores import fingerprint
from dashboard.pages.studies.choices import EXPLORE, Choices
from dashboard.pages.studies.plots import OWN
from dashboard.server import page_limits
from dashboard.state.own_methods import OWN_METHODS
from secrelay_core import Scenario
from secrelay_core.support.source_hash import SOURCE_HASH


def subject_of(choices: Choices, explored: Scenario) -> str:
    """A fingerprint of all that decides a study's draws, with the code, since they outlast the server."""
    scenario = explored if (choices.plot, choices.start) == (OWN, EXPLORE) else None
    editions = [own.edition for name, own in OWN_METHODS.items() if name in choices.compared_methods]
    return fingerprint([choices.subject, scenario, SOURCE_HASH, editions])


def count_of(draws: object) -> int:
    """The number of whole draws in the data of a ``stepping.Progress``, or 0 if it has no sound one."""
    count = draws.get("draws") if isinstance(draws, Mapping) else None
    return count if type(count) is int and 0 < count <= page_limits.PAGE_DRAWS.high else 0


def shelved(shelf: object, subject: str, draws: object) -> dict[str, Any]:
    """The shelf with a study's draws last, unless it has more of them. If it is full, the oldest go."""
    kept = dict(shelf) if isinstance(shelf, Mapping) else {}
    if count_of(draws):
        kept[subject] = max(draws, kept.pop(subject, None), key=count_of)
    sizes = {name: len(to_json(each)) for name, each in kept.items()}
    excess = sum(sizes.values()) - page_limits.PAGE_SHELF_BYTES
    for name, size in sizes.items():
        if excess > 0:
            del kept[name]
            excess -= size
    return kept
