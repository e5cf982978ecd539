"""Sending the files that never change while the server runs. Each is compressed only once."""

import functools
import gzip
import hashlib
import io
import mimetypes
import threading
from collections.abc import Mapping
from pathlib import Path, PurePosixPath

import flask
from dash import Dash
from werkzeug.wsgi import wrap_file

from dashboard.server.replies import accepts_gzip

# Some Windows registries call scripts and style sheets plain text, which browsers then refuse.
_TEXT_TYPES = {
    ".css": "text/css",
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".json": "application/json",
    ".svg": "image/svg+xml",
}
_COMPRESSING = threading.Lock()  # a class that arrives together compresses Plotly once


def read_folder(folder: Path) -> dict[str, bytes]:
    """The files below a folder, in order of their paths. Hidden ones, such as an editor's, are left out."""
    paths = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*") if path.is_file()}
    return {name: paths[name].read_bytes() for name in sorted(paths) if "/." not in f"/{name}"}


def fingerprint(files: Mapping[str, bytes]) -> str:
    """Twelve hexadecimal digits that change whenever the name or the content of one of the files does."""
    digest = hashlib.sha256()
    for name, content in sorted(files.items()):
        digest.update(f"{name}\0{len(content)}\0".encode())
        digest.update(content)
    return digest.hexdigest()[:12]


@functools.cache
def _compressed(content: bytes) -> bytes:
    return gzip.compress(content, mtime=0)


def file_response(name: str, content: bytes) -> flask.Response:
    """A file as the answer to the current request, gzipped if it is text and the client accepts that."""
    text_type, headers = _TEXT_TYPES.get(PurePosixPath(name).suffix), {"Vary": "Accept-Encoding"}
    if text_type and accepts_gzip():
        with _COMPRESSING:
            content, headers["Content-Encoding"] = _compressed(content), "gzip"
    headers["Content-Length"] = str(len(content))
    # Given plain bytes, Waitress would copy a large file into a temporary one for each client.
    stream = wrap_file(flask.request.environ, io.BytesIO(content), buffer_size=2**16)
    media_type = text_type or mimetypes.guess_type(name)[0] or "application/octet-stream"
    return flask.Response(stream, mimetype=media_type, headers=headers, direct_passthrough=True)


def install(app: Dash) -> None:
    """Compress the scripts of Dash, Plotly and the component libraries, which Dash would send as they are."""

    @app.server.after_request  # type: ignore[untyped-decorator]
    def compress_library(plain: flask.Response) -> flask.Response:
        if plain.status_code != 200 or "/_dash-component-suites/" not in (flask.request.endpoint or ""):
            return plain
        response = file_response(flask.request.path, plain.get_data())
        response.headers.extend(each for each in plain.headers if each[0] in ("Cache-Control", "ETag"))
        return response
