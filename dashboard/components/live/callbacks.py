"""The live view's callbacks, which the app adds once for all pages."""

from dash import Dash

from dashboard.components.live import channels, comparison, curve, own_method, table


def install(app: Dash) -> None:
    """Add the callbacks of every panel of the live view."""
    for part in (comparison, channels, curve, own_method, table):
        part.install(app)
