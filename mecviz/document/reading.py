"""From a source or an example's name to a document."""

from dataclasses import replace
from pathlib import PurePath
from typing import Any

from mecviz.document import saved
from mecviz.document.document import Document
from mecviz.document.interpreting import interpret
from mecviz.errors import MecvizError
from mecviz.examples import ENTRIES
from mecviz.formats.loading import read_graph


def read(source: Any, format: str | None = None, encoding: str | None = None) -> Document:
    graph, decoded = read_graph(source, format, encoding)
    if graph is None:
        return saved.read(decoded.text)
    document = interpret(graph)
    note = f"{document.note} {decoded.note}".strip()
    return replace(document, title=PurePath(decoded.name).stem, note=note)


def read_example(name: str) -> Document:
    if not isinstance(name, str) or name not in ENTRIES:
        raise MecvizError(f"There is no example {name!r}. The examples are {', '.join(ENTRIES)}.")
    entry = ENTRIES[name]
    return replace(interpret(entry.graph()), title=entry.title, note=entry.note)
