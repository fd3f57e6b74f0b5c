"""Saved work as the fragment of an address. docs/saved-work.md defines the format."""

import json
import re
import zlib
from base64 import b64decode, urlsafe_b64encode
from dataclasses import replace
from functools import cache
from string import ascii_letters, digits
from typing import Any
from urllib.parse import quote, unquote, urlparse

from mecviz.document.document import WHOLE, Document
from mecviz.document.reading import read_example
from mecviz.document.saved import graph_keys, limits, restoring, saving
from mecviz.document.saved.strict_json import parse
from mecviz.errors import MecvizError
from mecviz.examples import NAME_BY_TITLE, TITLES
from mecviz.formats.source import excerpt

SAVED_VERSIONS = {"1": 2, "2": 3, "3": 4}  # the version of saved work that each version of a link holds
VERSION = "3"
LONGEST_FRAGMENT = 32_000  # characters
_FIELDS = {"v", "tab", "work", "graph", "example"}
_PUNCTUATION = ".,;:!?…)]}>*~'\"’”»` "  # which a sentence puts after a link, and a chat takes for part of it
_HOST_AND_PORT = re.compile(r"([\w.-]+|\[[\da-fA-F:.]+\])(:\d{1,5})?")
_DAMAGED = "This link is damaged, or was cut short"


def write(document: Document, tab: str = "", graph: str | None = None) -> str:
    """`graph` is `packed_graph(document)`, for a caller that has kept it."""
    work, graph = saving.work_keys(document), graph or packed_graph(document)
    name = NAME_BY_TITLE.get(document.title)
    example = _example(name) if name else None
    if example and document.placed.keys() == example.placed.keys() and graph == packed_graph(example):
        work, last = _changes(work, saving.work_keys(example)), f"example={name}"
    else:
        work, last = {key: value for key, value in work.items() if value}, f"graph={graph}"
    fields = [f"v={VERSION}"]
    if tab:
        fields.append(f"tab={tab}")
    if work:
        fields.append(f"work={_pack(work)}")
    # The field that cannot be left out comes last, so that no link is whole once it has been cut.
    return "&".join([*fields, last])


def bare_address(address: str) -> str:
    """Give a web address without its user, password, parameters, query and fragment."""
    refusal = MecvizError("Give the site's whole address, beginning with https:// or http://.")
    try:
        parts = urlparse(address.strip())
        path = quote(parts.path or "/", safe="/%:@+,=")
    except ValueError:
        raise refusal from None
    host = parts.netloc.rpartition("@")[2]
    if parts.scheme not in ("http", "https") or not _HOST_AND_PORT.fullmatch(host):
        raise refusal
    return f"{parts.scheme}://{host}{path}"


def packed_graph(document: Document) -> str:
    return _pack(graph_keys.write(document))


def read(fragment: str) -> tuple[Document, str]:
    """The document and the tab."""
    fields = _fields(fragment)
    texts = _unpacked(fields)
    limits.check_items("\n".join(texts), limits.LINK)
    content: dict[str, Any] = {}
    for text in texts:
        keys = parse(text)
        if not isinstance(keys, dict):
            raise MecvizError(f"{_DAMAGED}.")
        content |= keys
    content |= {"format": "mecviz", "version": SAVED_VERSIONS[fields["v"]]}
    document = (
        _over_example(content, fields["example"]) if "example" in fields else restoring.restore(content)
    )
    return document, fields.get("tab", "")


def _fields(fragment: str) -> dict[str, str]:
    parts = unquote(fragment).rstrip(_PUNCTUATION).split("&", len(_FIELDS))
    fields = {name: value for name, _, value in (part.partition("=") for part in parts)}
    version = fields.get("v", "")
    if version not in SAVED_VERSIONS and version.isdecimal():
        raise MecvizError(
            f"This link has format version {excerpt(version)}, which needs a newer mecviz to open it."
        )
    well_formed = version in SAVED_VERSIONS and fields.keys() <= _FIELDS and len(fields) == len(parts)
    if not well_formed or ("graph" in fields) == ("example" in fields):
        raise MecvizError(f"{_DAMAGED}.")
    return fields


@cache
def _example(name: str) -> Document:
    """As the explorer first shows it."""
    document = read_example(name)
    return replace(document, layouts={WHOLE: document.positions})


def _changes(work: dict[str, Any], usual: dict[str, Any]) -> dict[str, Any]:
    """The keys that differ from an example's own, with the positions of only those nodes that moved."""
    changes = {key: value for key, value in work.items() if value != usual[key] and key != "positions"}
    if moved := [row for row in work["positions"] if row not in usual["positions"]]:
        changes["positions"] = moved
    return changes


def _over_example(changes: dict[str, Any], name: str) -> Document:
    if name not in TITLES:
        raise MecvizError(f"{_DAMAGED}: there is no example {excerpt(name)}.")
    example = _example(name)
    # An older version lacks some of the keys that are empty here.
    work = {key: value for key, value in saving.work_keys(example).items() if value}
    document = restoring.restore(json.loads(saving.as_json(graph_keys.write(example) | work)) | changes)
    unmoved = {node: point for node, point in example.positions.items() if node in document.graph.index}
    positions = {**unmoved, **document.positions}
    layouts = {part: positions if part == WHOLE else layout for part, layout in document.layouts.items()}
    return replace(document, positions=positions, layouts=layouts)


def _pack(keys: dict[str, Any]) -> str:
    text = saving.as_json(keys, separators=(",", ":"))
    while True:
        packed = urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")
        if packed[-1] in ascii_letters + digits:  # Markdown and chats leave a last _ or - out of a link
            return packed
        text += " "


def _unpacked(fields: dict[str, str]) -> list[str]:
    """The JSON of the graph and then of the work, where the link has them."""
    # A link of version 1 could end in underscores, and so lose them. The checksum tells whether it has.
    endings = ("", "_", "__") if fields["v"] == "1" else ("",)
    texts, room = [], limits.LINK.size
    for packed in (fields[name] for name in ("graph", "work") if name in fields):
        attempts = (_unpack(packed + ending, room) for ending in endings)
        text = next(filter(None, attempts), None)
        if text is None:
            raise MecvizError(f"{_DAMAGED}.")
        texts.append(text)
        room -= len(text)
    return texts


def _unpack(packed: str, room: int) -> str | None:
    """None if it is damaged."""
    stream = zlib.decompressobj()
    try:
        compressed = b64decode(packed + "=" * (-len(packed) % 4), "-_", validate=True)
        content = stream.decompress(compressed, room + 1)
        text = content.decode() if stream.eof and not stream.unused_data else None
    except (ValueError, zlib.error):
        return None
    if len(content) > room:
        raise MecvizError(
            f"This link unpacks to more than {limits.LINK.size // 10**6} MB, which is the limit."
        )
    return text
