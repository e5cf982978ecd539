"""The formats of a report."""

from collections.abc import Sequence

from dashboard.report.content import Entry, briefing
from dashboard.report.web_page import web_page


def report_file(kind: str, entries: Sequence[Entry]) -> bytes:
    """A report on some designs, as ``"html"`` or ``"pptx"``."""
    from dashboard.report.slides import slides  # slow to import, and seldom needed

    return (slides if kind == "pptx" else web_page)(briefing(entries))
