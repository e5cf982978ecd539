"""Finding lessons and stories: SecRelay's own, and those in the folder that ``SECRELAY_LESSONS`` names.

Files are read on each request, so a teacher sees an edit by reloading the page.
"""

import functools
import os
import tomllib
from pathlib import Path
from typing import Any, NamedTuple

from dashboard.lessons.lesson import Lesson
from dashboard.lessons.story import Story
from dashboard.server import page_limits
from secrelay_core import InputError
from secrelay_core.files.decoding import decode
from secrelay_core.support.errors import quoted
from secrelay_core.support.validation import field_name, validated

FOLDER_VARIABLE = "SECRELAY_LESSONS"
LIBRARY = Path(__file__).with_name("library")
STORIES = LIBRARY / "stories"
FIRST_STORY = "five-minutes"


class LessonCollection(NamedTuple):
    """Each is under its file's name without ``.toml``. A problem is a sentence on one that cannot be used."""

    lessons: dict[str, Lesson]
    stories: dict[str, Story]
    problems: list[str]


def _table(data: bytes) -> dict[str, Any]:
    if len(data) > page_limits.LESSON_BYTES:
        raise InputError(f"the file is larger than the limit of {page_limits.LESSON_BYTES // 2**10} KiB.")
    text = decode(data)
    try:
        return tomllib.loads(text)
    except ValueError as error:
        raise InputError(f"this is not valid TOML: {error}.") from None


@functools.lru_cache(maxsize=2 * page_limits.LESSONS)
def parse_lesson(data: bytes) -> Lesson | Story:
    """What a file's bytes hold. It is a story if it has scenes."""
    try:
        table = _table(data)
        is_story = not {"scenes", "scene"}.isdisjoint(map(field_name, table))
        return validated(Story, table) if is_story else validated(Lesson, table)
    except RecursionError:
        raise InputError("its tables or lists nest too deeply.") from None


def _add_folder(collection: LessonCollection, folder: Path, only: str | None) -> None:
    listed = (path for path in folder.iterdir() if path.suffix.lower() == ".toml" and path.is_file())
    paths = sorted(path for path in listed if not path.name.startswith("."))
    if len(paths) > page_limits.LESSONS:
        collection.problems.append(f"{FOLDER_VARIABLE}: only the first {page_limits.LESSONS} files are read.")
    for path in paths[: page_limits.LESSONS]:
        name = path.stem.encode(errors="replace").decode()  # a file's name need not be valid text
        if only not in (None, name):
            continue
        try:
            with path.open("rb") as file:
                found = parse_lesson(file.read(page_limits.LESSON_BYTES + 1))
        except InputError as error:
            collection.problems.append(f"{name}{path.suffix}: {error}")
        except OSError as error:
            collection.problems.append(f"{name}{path.suffix}: it cannot be read ({error.strerror}).")
        else:
            if isinstance(found, Story):
                collection.stories[name] = found
            else:
                collection.lessons[name] = found


def read_lessons(only: str | None = None) -> LessonCollection:
    """Every lesson and story, or ``only`` those of one name. A teacher's replaces ours of the same name."""
    collection = LessonCollection({}, {}, [])
    for ours in (LIBRARY, STORIES):
        _add_folder(collection, ours, only)
    if folder := os.environ.get(FOLDER_VARIABLE):
        try:
            _add_folder(collection, Path(folder), only)
        except OSError as error:
            collection.problems.append(f"{FOLDER_VARIABLE}: the folder cannot be read ({error.strerror}).")
    return collection


def find_story(name: str) -> Story:
    """The story of this name. If there is none, the error says what is wrong with its file."""
    _, stories, problems = read_lessons(name)
    if name not in stories:
        raise InputError(problems[-1] if problems else f"there is none named {quoted(name)}.", "story")
    return stories[name]
