"""Every relative link in the README and the other Markdown files leads to a file and a heading."""

import re

import pytest

from tests.processes import ROOT

PAGES = [
    ROOT / "README.md",
    *ROOT.glob("docs/*.md"),
    *ROOT.glob("notebooks/*.md"),
    *ROOT.glob("tests/**/*.md"),
]


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)


def anchors(page):
    """As GitHub makes them: lower case, without punctuation, and with hyphens for spaces."""
    headings = re.findall(r"^#+ (.+)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def relative_links(page):
    links = re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`]*`", "", prose(page)))
    return [link for link in links if "://" not in link]


def resolves(link, page):
    name, _, anchor = link.partition("#")
    target = page.parent / name if name else page
    return target.exists() and (not anchor or anchor in anchors(target))


def broken_links(page):
    return [link for link in relative_links(page) if not resolves(link, page)]


@pytest.mark.parametrize("page", sorted(PAGES), ids=lambda page: page.relative_to(ROOT).as_posix())
def test_every_link_resolves(page):
    assert broken_links(page) == []


def test_the_manuals_first_page_leads_to_every_other():
    linked = {link.partition("#")[0] for link in relative_links(ROOT / "docs/README.md")}
    assert {page.name for page in ROOT.glob("docs/*.md")} - linked == {"README.md"}


def test_a_missing_file_or_heading_is_found(tmp_path):
    page = tmp_path / "page.md"
    text = "# Eve's `guess`\n```sh\n# comment\n```\n[a](#eves-guess) [b](page.md#comment) ![c](gone.png)"
    page.write_text(text, "utf-8")
    assert broken_links(page) == ["page.md#comment", "gone.png"]
