"""The comments that `mecviz learn` puts above a graph's text, so that it stays known as learned."""

import re
from dataclasses import replace
from zlib import crc32

from mecviz.core.known import KnownClass
from mecviz.document.document import Document, Learned
from mecviz.document.saved import fields, knowledge_keys, saving
from mecviz.document.saved.strict_json import JsonObject, parse
from mecviz.errors import MecvizError
from mecviz.text import counted

_HEADER = re.compile(r"\s*# Learned from ([\d,]{1,20}) rows?\s*\n(?:# How: (\{.*\})\s*\n)?")
_LEARNED = fields.LearnedField("learned")


def with_header(document: Document, text: str) -> str:
    """Put the number of rows above the text, and then the choices and the knowledge as JSON."""
    assert document.learned
    how = _LEARNED.write(document.learned, document) | knowledge_keys.write(document)
    how = {key: value for key, value in how.items() if value} | {"class": _checksum(document.known)}
    return f"# Learned from {counted(document.learned.rows, 'row')}\n# How: {saving.as_json(how)}\n{text}"


def following_header(document: Document, text: str) -> Document:
    """Give the graph's document what its header says. If the graph was changed since, it counts as edited."""
    header = _HEADER.match(text)
    if not header or not (rows := int(header[1].replace(",", "") or 0)):
        return document
    if not header[2]:  # as an earlier release wrote it
        return replace(document, learned=Learned(rows))
    try:
        with JsonObject(parse(header[2]), {node: node for node in document.graph.nodes}) as keys:
            learned = _LEARNED.read(keys, document)
            if document.fault or keys.take("class", int) != _checksum(document.known):
                keys.skip_the_rest()
                return replace(document, learned=learned, edited=True)
            # The text has the known arrows directed, and the steps say where they came from.
            plain = replace(document, class_or_fault=KnownClass(document.known.cpdag), drawn=None, note="")
            return replace(knowledge_keys.read(keys, plain), learned=learned)
    except MecvizError as error:
        raise MecvizError(
            f"The line that begins “# How:” is damaged: {error} Without it, the graph opens."
        ) from None


def _checksum(known: KnownClass) -> int:
    edges = [[str(a), str(b)] for a, b in known.cpdag.directed]
    lines = [sorted(map(str, edge)) for edge in known.cpdag.undirected]
    return crc32(repr((sorted(edges), sorted(lines))).encode())
