"""A server on loopback, for trying a site before it is published."""

import os
from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from mecviz.errors import MecvizError

LOOPBACK = "127.0.0.1"
# The machine's own table can be wrong: some Windows registries call .js plain text, which no browser runs.
TYPES = {
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".css": "text/css; charset=utf-8",
    ".txt": "text/plain; charset=utf-8",
    ".json": "application/json",
    ".zip": "application/zip",
    ".bin": "application/octet-stream",
}


class _Handler(SimpleHTTPRequestHandler):
    extensions_map = TYPES

    def handle(self) -> None:
        with suppress(ConnectionError):  # the page was closed or reloaded while it loaded
            super().handle()

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")  # so that a reload shows a rebuilt site
        super().end_headers()

    def log_message(self, *_: Any) -> None:
        pass


class _Server(ThreadingHTTPServer):
    allow_reuse_address = os.name == "posix"  # on Windows it would share a port that is in use


def listen(folder: Path, port: int) -> ThreadingHTTPServer:
    """A server that holds the port, and answers once `serve_forever` is called. Port 0 is any free one."""
    try:
        return _Server((LOOPBACK, port), partial(_Handler, directory=str(folder)))
    except (OSError, OverflowError) as error:
        cause = getattr(error, "strerror", None) or "ports go from 0 to 65535"
        raise MecvizError(f"Cannot serve on port {port}: {cause}. Choose another with --port.") from None
