"""What every upload shares: its button, its bytes, and making its scenario the page's own."""

import base64
import json
from collections.abc import Sequence

from dash import dcc, html

from dashboard.components.basics import attributes, icon_of
from dashboard.components.floor_plan import keep_image
from dashboard.components.notices import show_notice
from dashboard.components.stores import request_edit
from dashboard.server import page_limits
from dashboard.state.edits import edited
from dashboard.state.state import AppState
from secrelay_core import InputError, Scenario
from secrelay_core.allocation.methods import METHODS


def _too_large(most_bytes: int) -> str:
    remedy = " 'secrelay solve' takes larger ones." * (most_bytes == page_limits.PAGE_FILE_BYTES)
    return f"The page opens files of up to {most_bytes // 2**20} MB in all.{remedy}"


def upload_button(
    kind: str,
    label: str,
    *,
    multiple: bool = False,
    most_bytes: int = page_limits.PAGE_FILE_BYTES,
    error_id: str = "file-error",
) -> dcc.Upload:
    """A button with the id ``upload-<kind>``. Clear its contents, or the same file again fires nothing.

    The browser sends no files of more than ``most_bytes`` in all, and says so in the component ``error_id``.
    """
    limit = {"bytes": most_bytes, "errorId": error_id, "message": _too_large(most_bytes)}
    looks = attributes(data_action="import", data_value=kind, data_upload_limit=json.dumps(limit))
    words = html.Button(
        [icon_of("bi-folder2-open"), html.Span(label)],
        type="button",
        value=kind,
        className="btn btn-sm btn-quiet",
        **looks,
    )
    return dcc.Upload(words, id=f"upload-{kind}", multiple=multiple)


def uploaded(names: object, contents: object) -> list[list[str]]:
    """The name and the data address of each file of an upload, which has one or several."""
    several = [value if isinstance(value, list) else [value] for value in (names, contents)]
    return [[str(name)[-120:], str(address)] for name, address in zip(*several, strict=False)]


def decoded(files: object, most_bytes: int = page_limits.PAGE_FILE_BYTES) -> list[tuple[str, bytes]]:
    """The names and bytes of what :func:`uploaded` gave, within the page's limits."""
    if not isinstance(files, list) or not all(isinstance(file, list) and len(file) == 2 for file in files):
        raise InputError("The file was damaged on its way.")
    if not 1 <= len(files) <= page_limits.PAGE_FILES:
        raise InputError(f"The page opens 1 to {page_limits.PAGE_FILES} files at once.")
    try:
        found = [
            (str(name)[-120:], base64.b64decode(str(address).partition(",")[2])) for name, address in files
        ]
    except ValueError:
        raise InputError("The file was damaged on its way.") from None
    if sum(len(data) for _, data in found) > most_bytes:
        raise InputError(_too_large(most_bytes))
    return found


def as_sentence(problem: object) -> str:
    """A reader's message, which continues a file's name, with a capital unless it starts with a name."""
    text = str(problem)
    return text[:1].upper() + text[1:] if text.partition(" ")[0].isalpha() else text


def open_scenario(state: AppState, scenario: Scenario, name: str, notices: Sequence[str] = ()) -> None:
    """Make a scenario the page's own, from inside a callback, and say so. May raise ``InputError``."""
    method = edited(state, "open", scenario).method
    request_edit("open", keep_image(scenario).to_dict())
    if method != state.method:
        before, now = METHODS[state.method].label, METHODS[method].label
        notices = [*notices, f"It is too large for {before}, so {now} is used."]
    show_notice("warning" if notices else "brief", " ".join([f"Opened {name}.", *notices]))
