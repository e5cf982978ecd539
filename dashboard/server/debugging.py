"""The development server, with Dash's error panel. It restarts whenever the source changes."""

from pathlib import Path

from dash import Dash
from werkzeug.serving import run_simple

from dashboard.server.application import ASSETS
from dashboard.server.prefix import served_under


def run_with_reloading(app: Dash, host: str, port: int) -> None:
    """Serve until Ctrl-C. The command is run again in a child process, which does the serving."""
    app.server.debug = True
    # The version check would ask Plotly's site, and pruning would replace the handler that logs errors.
    app.enable_dev_tools(debug=True, dev_tools_disable_version_check=True, dev_tools_prune_errors=False)
    package = Path(__file__).parents[1]
    watched = [*package.rglob("*.toml"), *package.rglob("*.html"), *ASSETS.glob("scripts/**/*.js")]
    application = served_under(app.config.requests_pathname_prefix, app.server)
    run_simple(host, port, application, threaded=True, use_reloader=True, extra_files=map(str, watched))
