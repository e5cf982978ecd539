"""``--set FIELD=VALUE``, which changes any field of the scenario from the command line."""

import argparse
from collections.abc import Iterable

from secrelay_core.files.json_text import parse_json
from secrelay_core.model.parameters import PARAMETERS
from secrelay_core.support.errors import InputError, quoted
from secrelay_core.support.validation import field_name


def add_set_option(parser: argparse.ArgumentParser) -> None:
    """Add the option. ``load_scenario`` takes its values, which are ``arguments.set``."""
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="FIELD=VALUE",
        help="change a scenario field, as in eve.distance=3 or power=[1,4]; repeat for more",
    )


def changes_in(settings: Iterable[str]) -> dict[str, object]:
    """The changes for ``Scenario.with_changes``. Lists, blocks and null are written as in JSON.

    >>> changes_in(["eve.distance=3", "power=[1, 4]", "gains=null"])
    {'eve.distance': 3.0, 'power': [1, 4], 'gains': None}
    """
    changes: dict[str, object] = {}
    for setting in settings:
        written, equals, value = map(str.strip, setting.partition("="))
        if not equals or not written:
            raise InputError(f"must be FIELD=VALUE as in eve.distance=3, not {quoted(setting)}.", "--set")
        field = field_name(written)
        is_json = field != "title" and (value.startswith(("[", "{", '"')) or value == "null")
        try:
            typed = PARAMETERS[field].read if field in PARAMETERS else str
            changes[field] = parse_json(value) if is_json else typed(value)
        except InputError as error:
            raise InputError(error.message, f"--set {field}") from None
    return changes
