"""bnlearn's model string: `[A][B|A][C|A:B]`."""

import re

from mecviz.core.marked import MarkedGraph
from mecviz.errors import MecvizError
from mecviz.formats.builder import Builder
from mecviz.formats.source import excerpt
from mecviz.formats.typed import bare_names

_FAMILY = re.compile(r"\s*+\[([^\[\]|]++)(?:\|([^\[\]|]++))?\]")
_OF_ANOTHER_NOTATION = re.compile(r"""[<>";]|--|^'|^[^(]*?,|^[\d.-]++\s[\d.\s-]++$""")


def recognises(text: str) -> bool:
    """Whether the text begins with a node in brackets, and then ends or has another."""
    first = _FAMILY.match(text)
    return bool(first and text[first.end() :].lstrip()[:1] in ("", "["))


def read(text: str) -> MarkedGraph:
    """The model's DAG. Raises MecvizError for a node listed twice, or a parent that is not listed."""
    text = text.strip()
    edgeless = "|" not in text
    families: dict[str, list[str]] = {}
    at = 0
    while at < len(text):
        family = _FAMILY.match(text, at)
        if not family or not family[1].strip():
            raise MecvizError(f"A model string reads [A][B|A][C|A:B]; this has {excerpt(text[at:])}.")
        child = family[1].strip()
        looks_odd = edgeless and bare_names.looks_like_syntax(child)
        if looks_odd or _OF_ANOTHER_NOTATION.search(child) or bare_names.fault(child):
            raise MecvizError(f"A model string reads [A][B|A][C|A:B], and {excerpt(child)} is no name.")
        if child in families:
            raise MecvizError(f"The model string lists {excerpt(child)} twice.")
        families[child] = family[2].split(":") if family[2] else []
        at = family.end()
    builder = Builder(families)
    for child, parents in families.items():
        for parent in map(str.strip, parents):
            if parent not in builder:
                raise MecvizError(f"The model string gives {child} the parent {excerpt(parent)}, no node.")
            builder.edge(parent, "->", child)
    return builder.finish()
