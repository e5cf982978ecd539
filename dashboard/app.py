"""The app factory."""

from dash import Dash

from dashboard.components.live import callbacks as live_view
from dashboard.components.secret import callbacks as secret
from dashboard.pages import held, opening, settling
from dashboard.pages.registry import all_pages
from dashboard.server.application import Application

# The theme is set before anything is drawn, so that a dark room never sees a white flash.
_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>
{%metas%}<title>{%title%}</title>
<script>
let theme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
try { theme = localStorage.getItem("secrelay-theme") ?? theme; } catch { /* storage is blocked */ }
document.documentElement.dataset.bsTheme = theme;
var secrelay = new Promise((resolve) => (window.startSecRelay = resolve)); // by assets/main.mjs
</script>
{%favicon%}{%css%}
</head>
<body>{%app_entry%}{%config%}{%scripts%}{%renderer%}</body>
</html>"""


def create_app(prefix: str = "/", *, debug: bool = False) -> Dash:
    """Build the dashboard, served under a path that starts and ends with a slash.

    With ``debug`` the assets are served from disk as they are, for Dash's reloading.
    """
    viewport = {"name": "viewport", "content": "width=device-width, initial-scale=1"}
    app = Application(prefix, debug, title="SecRelay", index_string=_INDEX, meta_tags=[viewport])
    for part in (opening, settling, held, live_view, secret):
        part.install(app)
    for page in all_pages():
        page.install(app)
    return app
