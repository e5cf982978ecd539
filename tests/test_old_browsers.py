"""Nothing is used that the oldest supported browsers (docs/explore.md) would drop or fail to parse."""

import re

import pytest

from tests.processes import ROOT

# For each kind of file: what is too new, and a line that uses it.
TOO_NEW = {
    "assets/**/*.css": (
        r"@media[^{]*[<>]|:has\(|color-mix\(|@container|^\s+&",
        "@media (width < 760px) {}",
    ),
    "assets/**/*.*js": (
        r"\(\?<[=!]|AbortSignal\.(any|timeout)\(|\.(toSorted|toReversed|groupBy|withResolvers)\(|\bstatic \{",
        "relays.toSorted();",
    ),
    # This component's script has a regular expression that looks behind, which Safari reads only from 16.4.
    "dashboard/**/*.py": (r"\bMarkdown\(", "dcc.Markdown(text)"),
}


def too_new(root, files):
    found = (
        (path, re.search(TOO_NEW[files][0], path.read_text("utf-8"), re.MULTILINE))
        for path in root.glob(files)
    )
    return {path.relative_to(root).as_posix(): match[0] for path, match in found if match}


@pytest.mark.parametrize("files", TOO_NEW)
def test_no_file_needs_a_newer_browser(files):
    assert len(list(ROOT.glob(files))) > 5
    assert too_new(ROOT, files) == {}


@pytest.mark.parametrize("files", TOO_NEW)
def test_the_check_sees_every_one_of_several_files_with_the_same_name(files, tmp_path):
    names = [files.replace("**", folder).replace("*", "m") for folder in ("first", "second")]
    for name in names:
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_text(TOO_NEW[files][1])
    assert sorted(too_new(tmp_path, files)) == names
