"""Imports in the site: what the start did not bring is fetched from the site, or is known to be absent."""

from collections.abc import Callable, Mapping, Sequence
from importlib import invalidate_caches
from io import BytesIO
from typing import Any
from zipfile import BadZipFile, ZipFile

from mecviz.errors import MecvizError, MissingLibrary

# Each library, with the others that it imports. They are all fetched before any is run, because an import
# that fails halfway leaves modules behind that spoil the next try.
FETCHED_ON_IMPORT: dict[str, tuple[str, ...]] = {
    "defusedxml": (),
    "et_xmlfile": (),
    "lark": (),
    "networkx": (),
    "openpyxl": ("defusedxml", "et_xmlfile"),
    "segno": (),
}
ABSENT = {"numpy": "NumPy", "narwhals": "narwhals", "matplotlib": "matplotlib", "PIL": "Pillow"}
FOLDER = "/modules"  # which static/worker.js puts on the path


class Libraries:
    """A finder for `sys.meta_path`, which unpacks a module's archives for the usual finder to find it.

    `archives` names those that each top-level module needs. `fetch` gives a file of the site, or nothing.
    """

    def __init__(self, archives: Mapping[str, Sequence[str]], fetch: Callable[[str], Any]) -> None:
        self._archives, self._fetch = archives, fetch
        self._unpacked: set[str] = set()

    def find_spec(self, name: str, *_: object) -> None:
        if name in ABSENT:
            raise MissingLibrary(ABSENT[name])
        for archive in self._archives.get(name, ()):
            if archive not in self._unpacked:
                self._unpack(archive, name)

    def _unpack(self, archive: str, module: str) -> None:
        content = self._fetch(archive)
        try:
            # Unpacked, since Python compiles a module in a zip twice.
            with ZipFile(BytesIO(content.to_bytes() if content else b"")) as files:
                files.extractall(FOLDER)
        except BadZipFile:  # nothing came, or a network's sign-in page did
            raise MecvizError(
                f"A library for that ({module}) could not be loaded. Check the connection, and try again."
            ) from None
        self._unpacked.add(archive)
        invalidate_caches()
