"""Finding lessons and stories: SecRelay's own, and those in the folder that ``SECRELAY_LESSONS`` names.

Files are read on each request, so a teacher sees an edit by reloading the page.
"""

import functools
import os
import re
from pathlib import Path
from typing import Any, NamedTuple

from dashboard.lessons.lesson import Lesson
from dashboard.lessons.story import Story
from dashboard.server import page_limits
from secrelay_core import InputError, Scenario, read_scenario
from secrelay_core.files.decoding import decode
from secrelay_core.files.toml_text import lost_backslashes, parse_toml
from secrelay_core.support.errors import quoted
from secrelay_core.support.validation import field_name, validated

FOLDER_VARIABLE = "SECRELAY_LESSONS"
LIBRARY = Path(__file__).with_name("library")
STORIES = LIBRARY / "stories"
FIRST_STORY = "five-minutes"
_ENDING = re.compile(r"(?i)\.toml(\.txt|\.rtf)?$")  # an editor such as Notepad may add an ending of its own


class LessonCollection(NamedTuple):
    """Lessons and stories by their files' names without ``.toml``, and a sentence on each faulty file."""

    lessons: dict[str, Lesson]
    stories: dict[str, Story]
    problems: list[str]


@functools.lru_cache(maxsize=2 * page_limits.LESSONS)
def _toml_table(data: bytes) -> dict[str, Any]:
    if len(data) > page_limits.LESSON_BYTES:
        raise InputError(f"the file is larger than the limit of {page_limits.LESSON_BYTES // 2**10} KiB.")
    return parse_toml(decode(data))


@functools.lru_cache(maxsize=2 * page_limits.LESSONS)
def _lesson_or_story(data: bytes, scenario: Scenario | None) -> Lesson | Story:
    table = _toml_table(data) | ({"scenario": scenario} if scenario else {})
    is_story = not {"scenes", "scene"}.isdisjoint(map(field_name, table))
    return validated(Story, table) if is_story else validated(Lesson, table)


@functools.lru_cache(maxsize=page_limits.LESSONS)
def _cached_scenario(path: Path, _modified: int, _size: int) -> Scenario:
    """A scenario file without its floor plan's picture, which is too large to send with every edit."""
    scenario = read_scenario(path)
    return scenario.with_changes({"site.picture": None}) if scenario.site else scenario


def _scenario_file(name: object, folder: Path | None) -> Scenario | None:
    """The scenario in the file that a lesson's ``scenario`` names, if it names one."""
    if not (folder and isinstance(name, str) and name.lower().endswith(".json")):
        return None
    path = next((path for path in folder.iterdir() if path.name == name and path.is_file()), None)
    if path is None:
        raise InputError(f"this folder has no file named {quoted(name)}.", "scenario")
    try:
        return _cached_scenario(path, path.stat().st_mtime_ns, path.stat().st_size)
    except InputError as error:
        raise InputError(str(error), "scenario") from None


def parse_lesson(data: bytes, folder: Path | None = None) -> Lesson | Story:
    """The lesson in a file's bytes, or the story if it has scenes. A scenario file must be in ``folder``."""
    try:
        return _lesson_or_story(data, _scenario_file(_toml_table(data).get("scenario"), folder))
    except RecursionError:
        raise InputError("its tables or lists nest too deeply.") from None


def _add_folder(collection: LessonCollection, folder: Path, only: str | None) -> None:
    listed = (path for path in folder.iterdir() if _ENDING.search(path.name) and path.is_file())
    paths = sorted(path for path in listed if not path.name.startswith("."))
    if len(paths) > page_limits.LESSONS:
        collection.problems.append(f"{FOLDER_VARIABLE}: only the first {page_limits.LESSONS} files are read.")
    for path in paths[: page_limits.LESSONS]:
        file_name = path.name.encode(errors="replace").decode()  # it need not be valid text
        name = _ENDING.sub("", file_name)
        if only not in (None, name):
            continue
        try:
            if path.suffix.lower() != ".toml":
                raise InputError(f"it is not read. Save it as plain text, with the name {name}.toml.")
            with path.open("rb") as file:
                found = parse_lesson(data := file.read(page_limits.LESSON_BYTES + 1), folder)
        except InputError as error:
            collection.problems.append(f"{file_name}: {error}")
        except OSError as error:
            collection.problems.append(f"{file_name}: it cannot be read ({error.strerror}).")
        else:
            if b"\\" in data:  # such a file still opens
                collection.problems.extend(f"{file_name}: {slip}" for slip in lost_backslashes(decode(data)))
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


def _not_found(name: str, collection: LessonCollection, kind: str) -> InputError:
    """The error for a missing lesson or story. If a file has its name, it gives that file's fault."""
    if name in collection.lessons or name in collection.stories:
        return InputError(f"{quoted(name)} is a {'lesson' if kind == 'story' else 'story'}.", kind)
    return InputError((collection.problems or [f"there is none named {quoted(name)}."])[-1], kind)


def find_lesson(name: str) -> Lesson:
    """The lesson of this name. If there is none, the error says what is wrong with its file."""
    collection = read_lessons(name)
    if name not in collection.lessons:
        raise _not_found(name, collection, "lesson")
    return collection.lessons[name]


def find_story(name: str) -> Story:
    """The story of this name. If there is none, the error says what is wrong with its file."""
    collection = read_lessons(name)
    if name not in collection.stories:
        raise _not_found(name, collection, "story")
    return collection.stories[name]


def is_scene_number(text: str) -> bool:
    """Whether an address's ``#2025`` means a scene of the first story, and not the file ``2025.toml``."""
    if not text.isdecimal():
        return False
    _, stories, problems = read_lessons(text)
    has_file = text in stories or any(problem.startswith(f"{text}.") for problem in problems)
    return not has_file or 1 <= int(text) <= len(find_story(FIRST_STORY).scenes)
