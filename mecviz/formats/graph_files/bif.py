"""The structure of a Bayesian network in BIF. Its tables are skipped."""

import re

from mecviz.core.marked import MarkedGraph
from mecviz.errors import MecvizError
from mecviz.formats.builder import Builder
from mecviz.formats.graph_files.openings import COMMENTS, opens_with
from mecviz.formats.source import excerpt, line_at
from mecviz.text import listed

_NAME = r'"[^"\n]*+"|[^\s,|(){}";]++'
_PARTS = re.compile(
    rf"\bvariable\s++(?P<variable>{_NAME})\s*+\{{|\bprobability\s*+\((?P<family>[^()]*+)\)"
    r'|//.*|/\*(?s:.*?)(?:\*/|\Z)|"[^"\n]*+"'  # matched only to be stepped over
)
_OPENING = rf'{COMMENTS}(?:network|variable)\b\s*+(?:"[^"]*+"|[^{{\n#";>]*+)\s*+\{{'


def recognises(text: str) -> bool:
    """Whether the text opens with a network or a variable."""
    return opens_with(_OPENING, text)


def read(text: str) -> MarkedGraph:
    """The network's DAG. Raises MecvizError for an undeclared variable, or one with no table."""
    parts = [part for part in _PARTS.finditer(text) if part.lastgroup]
    variables = [part["variable"].strip('"') for part in parts if part["variable"]]
    builder = Builder(variables)
    untabled = dict.fromkeys(variables)
    for part in parts:
        if not part["family"]:
            continue
        names = [name.strip('"') for name in re.findall(_NAME, part["family"])]
        if not names or not all(name in builder for name in names):
            raise MecvizError(
                f"Line {line_at(text, part.start())}: {excerpt(part[0])} names an undeclared variable."
            )
        untabled.pop(names[0], None)
        for parent in names[1:]:
            builder.edge(parent, "->", names[0])
    if untabled:
        raise MecvizError(f"The BIF file has no probability block for {listed(untabled)}. Is it cut short?")
    return builder.finish()
