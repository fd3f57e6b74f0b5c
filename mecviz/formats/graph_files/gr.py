"""The `.gr` files of the counting literature: `n m`, then m pairs of nodes counted from 1."""

import re
from collections.abc import Iterator
from itertools import islice

from mecviz.core.marked import MarkedGraph
from mecviz.errors import MecvizError
from mecviz.formats.builder import ARC, Builder, check_edge_count, check_node_count
from mecviz.formats.source import excerpt, filled_lines
from mecviz.formats.tables.headers import BARE_PAIRS

_PAIR = re.compile(r"(?:p\s++[a-z]++\s++)?([0-9]{1,18})\s++([0-9]{1,18})")  # PACE starts with `p tw n m`


def recognises(text: str) -> bool:
    """Whether the first lines are pairs of whole numbers, of which the first counts some nodes."""
    pairs = [_PAIR.fullmatch(line) for _, line in islice(_lines(text), 5)]
    sizes = pairs[0] if pairs else None
    return sizes is not None and int(sizes[1]) > 0 and all(pairs)


def read(text: str) -> MarkedGraph:
    """The graph. Raises MecvizError if the pairs do not fit the sizes on the first line."""
    pairs = _pairs(text)
    _, size, promised = next(pairs, (0, 0, 0))
    check_node_count(size)
    check_edge_count(promised)
    names = [str(i) for i in range(size + 1)]
    builder = Builder(names[1:])
    found = 0
    for number, u, v in pairs:
        if not (1 <= u <= size and 1 <= v <= size):
            raise MecvizError(
                f"Line {number}: as a .gr file, this would have the nodes 1 to {size}. {BARE_PAIRS}"
            )
        builder.edge(names[u], ARC, names[v])
        found += 1
    if found != promised:
        raise MecvizError(
            f"As a .gr file, its first line promises {promised:,} pairs; {found:,} follow. {BARE_PAIRS}"
        )
    graph = builder.finish()
    if not graph.undirected:  # no pair has its reverse
        graph.directed, graph.undirected = [], graph.directed
    return graph


def _lines(text: str) -> Iterator[tuple[int, str]]:
    return ((n, line) for n, line in filled_lines(text) if not line.startswith(("c ", "#")) and line != "c")


def _pairs(text: str) -> Iterator[tuple[int, int, int]]:
    for number, line in _lines(text):
        pair = _PAIR.fullmatch(line)
        if not pair:
            raise MecvizError(f"Line {number}: a .gr file has two whole numbers a line, not {excerpt(line)}.")
        yield number, int(pair[1]), int(pair[2])
