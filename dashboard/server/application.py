"""Dash, set up for a classroom: guarded, compressed, cacheable, and with nothing fetched from elsewhere."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any
from urllib.parse import unquote
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

import flask
from dash import Dash

from dashboard.server import errors, guards, replies, static_files
from secrelay_core.support.notices import collecting_notices

_PACKAGE = Path(__file__).parents[1]
#: Inside the package when installed, and beside it in a checkout.
ASSETS = _PACKAGE / "assets" if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent / "assets"

_BOOTSTRAP = ("bootstrap/bootstrap.min.css", "bootstrap/bootstrap-icons.min.css")
_JOINED_STYLES = "all-styles.css"


def _without_warnings(application: WSGIApplication) -> WSGIApplication:
    """Pages show the notices that concern them, so users' scenarios need not fill the server's terminal."""

    def respond(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        with collecting_notices():
            return application(environ, start_response)

    return respond


class Application(Dash):
    """A Dash app with SecRelay's guards and static files. Give it a layout and callbacks as usual.

    The page loads the style sheets and the ``.mjs`` scripts at the top of the assets. Those in ``scripts/``
    are modules for them to import.

    Args:
        prefix: The path under which it is served, with a slash at each end.
        debug: Let Dash serve the assets from disk, so that it can reload them. Otherwise they are read once,
            the style sheets are joined into one, and browsers cache them all for good.
        assets: Their folder.
        **options: Any other arguments of :class:`dash.Dash`.
    """

    def __init__(self, prefix: str = "/", debug: bool = False, assets: Path = ASSETS, **options: Any) -> None:
        self._files = files = static_files.read_folder(assets)
        self._assets_url = (
            f"{prefix}assets/" if debug else f"{prefix}assets-{static_files.fingerprint(files)}/"
        )
        files[_JOINED_STYLES] = b"\n".join(files[name] for name in self._assets_like(r"[^/]*\.css"))
        styles = _BOOTSTRAP if debug else (*_BOOTSTRAP, _JOINED_STYLES)
        scripts = [] if debug else self._assets_like(r"[^/]*\.mjs")
        super().__init__(
            "dashboard",
            assets_folder=str(assets),
            assets_path_ignore=["^scripts$", "^bootstrap$"],
            include_assets_files=debug,
            external_stylesheets=[self.get_asset_url(name) for name in styles],
            external_scripts=[{"src": self.get_asset_url(name), "type": "module"} for name in scripts],
            requests_pathname_prefix=prefix,
            routes_pathname_prefix=unquote(prefix),
            enable_mcp=False,
            suppress_callback_exceptions=True,
            update_title="",
            **options,
        )
        self.server.add_url_rule(f"{unquote(prefix)}assets-<version>/<path:name>", "asset", self._send_asset)
        for part in (guards, errors, replies, static_files):
            part.install(self)
        self.server.wsgi_app = _without_warnings(self.server.wsgi_app)

    def _assets_like(self, pattern: str) -> list[str]:
        return [name for name in self._files if re.fullmatch(pattern, name)]

    def get_asset_url(self, path: str) -> str:
        """The address of an asset. It holds a hash of all the assets, so no browser keeps a stale one."""
        return self._assets_url + path.lstrip("/")

    def interpolate_index(self, **parts: Any) -> str:  # type: ignore[override]
        """Fill in the page, with the logo and with early requests for what the scripts will ask for."""
        prefix = self.config.requests_pathname_prefix
        modules = map(self.get_asset_url, self._assets_like(r"scripts/.*\.js"))
        preloads = [
            f'<link rel="preload" as="fetch" crossorigin href="{prefix}_dash-layout">',
            f'<link rel="preload" as="fetch" crossorigin href="{prefix}_dash-dependencies">',
            *(f'<link rel="modulepreload" href="{address}">' for address in modules),
        ]
        parts["favicon"] = f'<link rel="icon" href="{self.get_asset_url("logo.svg")}">'
        parts["scripts"] = "\n".join([parts["scripts"], *preloads])
        page: str = super().interpolate_index(**parts)  # type: ignore[no-untyped-call]
        return page

    def _send_asset(self, version: str, name: str) -> flask.Response:
        # Another release's address gets nothing, or a browser would keep the wrong file under it.
        if name not in self._files or not self._assets_url.endswith(f"/assets-{version}/"):
            return replies.refusal("There is no such file. Reload the page.", 404)
        response = static_files.file_response(name, self._files[name])
        response.headers["Cache-Control"] = "public, max-age=31536000, immutable"
        return response
