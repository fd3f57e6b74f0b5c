"""Node names on their way in from other libraries, and out into a text format."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import cache
from itertools import chain

from mecviz.core.marked import MarkedGraph, Node
from mecviz.errors import MecvizError
from mecviz.formats.limits import MAX_NESTING
from mecviz.formats.source import excerpt

UNPRINTABLE = r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]"


def written_names(nodes: Iterable[Node], format: str, refused: str | None = None) -> dict[Node, str]:
    """Each node's string form. Raises where two coincide, or the pattern `refused` is found in one."""
    owners: dict[str, Node] = {}
    for node in nodes:
        name = str(node)
        key = unicodedata.normalize("NFC", name)
        if key in owners:
            raise MecvizError(
                f"{format} cannot tell the nodes {owners[key]!r} and {node!r} apart. Save as JSON instead."
            )
        if refused and re.search(f"^$|{UNPRINTABLE}|{refused}", name):
            raise MecvizError(f"{format} cannot hold the name {name!r}. Save as JSON instead.")
        owners[key] = node
    return {node: str(node) for node in owners.values()}


def check_literal(nodes: Iterable[Node], format: str) -> None:
    """JSON and the Python snippet keep a name's type, and so hold only the types that have literals."""
    for node in nodes:
        if not _is_literal(node, MAX_NESTING):
            raise MecvizError(
                f"{format} cannot hold the node {node!r}: a name must be a string, a finite number, a truth "
                "value or a tuple of those. Save it as text, which keeps the name's string form."
            )


def _is_literal(node: Node, depth: int) -> bool:
    if type(node) is tuple:
        return depth > 0 and all(_is_literal(part, depth - 1) for part in node)
    return type(node) in (str, int, bool) or (type(node) is float and math.isfinite(node))


def has_two_unicode_forms(nodes: Iterable[Node]) -> bool:
    """Whether one name is there twice, as with é as one character and as e with an accent behind it."""
    names = [node for node in nodes if isinstance(node, str)]
    return len({unicodedata.normalize("NFC", name) for name in names}) < len(names)


def look_alikes(graph: MarkedGraph) -> list[str]:
    """A doubt about two names that a hand or an editor may have made of one, and that no edge joins."""
    joined = cache(lambda: set(map(frozenset, chain(graph.directed, graph.undirected))))
    owners: dict[str, str] = {}
    for name in map(str, graph.nodes):
        core = _core(name)
        twin = owners.setdefault(core, name)
        if twin != name and core and frozenset((twin, name)) not in joined():
            return [f"{excerpt(twin)} and {excerpt(name)} look alike, and were read as two nodes."]
    return []


def _core(name: str) -> str:
    """A name without what an editor or a slip may add: tags, ligatures, spaces, closing signs and case."""
    untagged = re.sub(r"</?\w++>", "", unicodedata.normalize("NFKC", name))
    core = " ".join(untagged.split()).strip("*`.,;:")
    return core.casefold() if len(core) > 2 else core  # X1 and x1 often differ
