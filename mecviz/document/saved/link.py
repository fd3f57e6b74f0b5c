"""Saved work as the fragment of an address. docs/saved-work.md defines the format."""

import json
import zlib
from base64 import b64decode, urlsafe_b64encode
from dataclasses import replace
from functools import cache
from typing import Any
from urllib.parse import unquote

from mecviz.document.document import WHOLE, Document
from mecviz.document.reading import read_example
from mecviz.document.saved import restoring, saving
from mecviz.document.saved.strict_json import parse
from mecviz.errors import MecvizError
from mecviz.examples import NAME_BY_TITLE, TITLES
from mecviz.formats.limits import MAX_BYTES
from mecviz.formats.source import excerpt

SAVED_VERSIONS = {"1": 2}  # the version of saved work that each version of a link holds
VERSION = "1"
_FIELDS = {"v", "tab", "work", "graph", "example"}
_DAMAGED = "This link is damaged, or was cut short"


def write(document: Document, tab: str = "", graph: str | None = None) -> str:
    """`graph` is `packed_graph(document)`, for a caller that has kept it."""
    work, graph = saving.work_keys(document), graph or packed_graph(document)
    name = NAME_BY_TITLE.get(document.title)
    example = _example(name) if name else None
    if example and document.placed.keys() == example.placed.keys() and graph == packed_graph(example):
        usual, last = saving.work_keys(example), f"example={name}"
        moved = [row for row in work.pop("positions") if row not in usual["positions"]]
        work = {key: value for key, value in work.items() if value != usual[key]}
        work |= {"positions": moved} if moved else {}
    else:
        work, last = {key: value for key, value in work.items() if value}, f"graph={graph}"
    # The field that cannot be left out comes last, so that no link is whole once it has been cut.
    fields = f"v={VERSION}", tab and f"tab={tab}", f"work={_pack(work)}" if work else "", last
    return "&".join(filter(None, fields))


def packed_graph(document: Document) -> str:
    return _pack(saving.graph_keys(document))


def read(fragment: str) -> tuple[Document, str]:
    """The document and the tab."""
    pairs = [field.partition("=")[::2] for field in unquote(fragment).split("&", len(_FIELDS))]
    fields = dict(pairs)
    version = fields.get("v", "")
    if version not in SAVED_VERSIONS and version.isdecimal():
        raise MecvizError(
            f"This link has format version {excerpt(version)}, which needs a newer mecviz to open it."
        )
    known = version in SAVED_VERSIONS and fields.keys() <= _FIELDS and len(fields) == len(pairs)
    if not known or ("graph" in fields) == ("example" in fields):
        raise MecvizError(f"{_DAMAGED}.")

    content: dict[str, Any] = {}
    if "example" in fields:
        if fields["example"] not in TITLES:
            raise MecvizError(f"{_DAMAGED}: there is no example {excerpt(fields['example'])}.")
        content = json.loads(saving.write(_example(fields["example"])))
    room = MAX_BYTES
    for name in sorted(fields.keys() & {"graph", "work"}):
        keys, room = _unpack(fields[name], room)
        if isinstance(keys.get("positions"), list) and "example" in fields:
            keys["positions"] = content["positions"] + keys["positions"]
        content |= keys
    document = restoring.restore(content | {"format": "mecviz", "version": SAVED_VERSIONS[version]})
    return document, fields.get("tab", "")


@cache
def _example(name: str) -> Document:
    """As the explorer first shows it."""
    document = read_example(name)
    return replace(document, layouts={WHOLE: document.positions})


def _pack(keys: dict[str, Any]) -> str:
    text = saving.as_json(keys, separators=(",", ":"))
    return urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")


def _unpack(packed: str, room: int) -> tuple[dict[str, Any], int]:
    """The keys, and how many bytes may still be unpacked."""
    stream = zlib.decompressobj()
    try:
        content = stream.decompress(b64decode(packed + "=" * (-len(packed) % 4), "-_", True), room + 1)
        text = content.decode() if stream.eof and not stream.unused_data else None
    except (ValueError, zlib.error):
        raise MecvizError(f"{_DAMAGED}.") from None
    if len(content) > room:
        raise MecvizError(f"This link unpacks to more than {MAX_BYTES // 10**6} MB, which is the limit.")
    if not isinstance(keys := text and parse(text), dict):
        raise MecvizError(f"{_DAMAGED}.")
    return keys, room - len(content)
