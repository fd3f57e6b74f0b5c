"""bnlearn's model string: `[A][B|A][C|A:B]`."""

import re

from mecviz.core.marked import MarkedGraph
from mecviz.errors import MecvizError
from mecviz.formats.builder import Builder
from mecviz.formats.source import excerpt

_AS_R_PRINTS = re.compile(r'(?:\[1\] )?"(.*)"', re.DOTALL)
_FAMILY = re.compile(r"\s*+\[([^\[\]|]++)(?:\|([^\[\]|]++))?\]")


def recognises(text: str) -> bool:
    text = _unwrapped(text)
    first = _FAMILY.match(text)
    return bool(first and text[first.end() :].lstrip()[:1] in ("", "["))


def read(text: str) -> MarkedGraph:
    text = _unwrapped(text)
    families = []
    at = 0
    while at < len(text):
        family = _FAMILY.match(text, at)
        if not family or not family[1].strip():
            raise MecvizError(f"A model string reads [A][B|A][C|A:B]; this has {excerpt(text[at:])}.")
        families.append((family[1].strip(), family[2].split(":") if family[2] else []))
        at = family.end()
    builder = Builder(child for child, _ in families)
    for child, parents in families:
        for parent in map(str.strip, parents):
            if parent not in builder:
                raise MecvizError(f"The model string gives {child} the parent {excerpt(parent)}, no node.")
            builder.edge(parent, "->", child)
    return builder.finish()


def _unwrapped(text: str) -> str:
    printed = _AS_R_PRINTS.fullmatch(text.strip())
    return (printed[1] if printed else text).strip()
