"""The host inside the browser's worker: it moves JSON between the page and a driver."""

import json
import json.scanner
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from mecviz.app.frame import opening
from mecviz.app.graph import canvas
from mecviz.app.runtime.driver import Driver, Host
from mecviz.document.saved import link
from mecviz.errors import MecvizError, MissingLibrary

FETCHED_ON_IMPORT = ("defusedxml", "lark", "networkx", "segno")
ABSENT = {"numpy": "NumPy", "narwhals": "narwhals", "matplotlib": "matplotlib", "PIL": "Pillow"}


class Libraries:
    """A finder for `sys.meta_path`. `fetch` gives a file of the site, or nothing."""

    def __init__(self, fetch: Callable[[str], Any]) -> None:
        self._fetch = fetch

    def find_spec(self, name: str, *_: object) -> None:
        if name in ABSENT:
            raise MissingLibrary(ABSENT[name])
        if name in FETCHED_ON_IMPORT and not (archive := Path(f"/{name}.zip")).exists():
            if not (content := self._fetch(archive.name)):
                raise MecvizError(f"{archive.name} could not be loaded. Check the connection, and try again.")
            archive.write_bytes(content.to_bytes())
            sys.path.append(str(archive))


def start(
    fragment: str, panels: Sequence[str], post: Callable[..., None], fetch: Callable[[str], Any]
) -> Callable[..., None]:
    """Returns what takes the page's messages. `post` and `fetch` are JavaScript's."""
    sys.meta_path.insert(0, Libraries(fetch))
    # Deep nesting would overflow the browser's stack in the C scanner, where no exception is raised.
    json.scanner.make_scanner = json.scanner.py_make_scanner  # type: ignore
    shown: dict[str, Any] = {}

    def show(regions: dict[str, Any]) -> None:
        changed = {name: content for name, content in regions.items() if shown.get(name) != content}
        shown.update(changed)
        post(json.dumps({"regions": changed}))

    def reply(message: dict[str, Any], buffers: list[bytes]) -> None:
        post(json.dumps({"reply": message}), *buffers)

    driver = Driver(opening.start(link.read(fragment)[0]), list(panels), Host(show, reply, lambda: None))
    show({"stylesheet": canvas.stylesheet()})
    driver.call(None)
    return lambda message, *buffers: driver.receive(json.loads(message), [b.to_bytes() for b in buffers])
