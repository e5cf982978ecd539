"""Explore's own callbacks. Each part keeps its callbacks beside its components."""

from dash import Dash

from dashboard.pages.explore import files, placing, settings


def install(app: Dash) -> None:
    """Add them."""
    for part in (settings, placing, files):
        part.install(app)
