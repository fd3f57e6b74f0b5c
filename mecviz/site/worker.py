"""The host inside the browser's worker: it moves JSON between the page and a driver."""

import json
import json.scanner
import logging
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from mecviz.app.frame import opening
from mecviz.app.graph import canvas
from mecviz.app.runtime.driver import Driver, Host, log
from mecviz.document.saved import link
from mecviz.site.libraries import Libraries


def start(
    fragment: str,
    panels: Sequence[str],
    archives: Mapping[str, Sequence[str]],
    post: Callable[..., None],
    fetch: Callable[[str], Any],
) -> Callable[..., None]:
    """Return what takes the page's messages. `post` and `fetch` are JavaScript's."""
    sys.meta_path.insert(0, Libraries(archives, fetch))
    # The page names an unexpected error, and the browser's console has its traceback.
    log.addHandler(logging.StreamHandler())
    log.setLevel(logging.DEBUG)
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
