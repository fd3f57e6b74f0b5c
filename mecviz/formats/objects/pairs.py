"""A list of edges in Python, be it the object or its print, as the rows of an edge table."""

import math
import re
from collections.abc import Iterable, Mapping
from typing import Any

from mecviz.core.cpdag import in_fixed_order, plain
from mecviz.errors import MecvizError
from mecviz.formats import weights
from mecviz.formats.builder import MARKS_AND_WORDS
from mecviz.formats.objects import networkx_graphs
from mecviz.formats.objects.classes import is_of
from mecviz.formats.source import excerpt
from mecviz.formats.tables import headers
from mecviz.formats.tables.matrix import BLANKS
from mecviz.pausing import checkpoint


def is_matrix(items: Any) -> bool:
    """Two pairs are a square too, and so are three triples. A matrix holds numbers, and no self-loop."""
    if not isinstance(items, list | tuple) or not items:
        return False
    if not all(isinstance(row, list | tuple) or is_of(row, "numpy", "ndarray") for row in items):
        return False
    if any(len(row) != len(items) for row in items):
        return False
    if len(items) > 3:
        return True
    if len(items) == 2 and isinstance(items[0], tuple):
        return False
    cells = [str(cell).lower() for row in items for cell in row]
    numbers = all(weights.number(cell) is not None or cell in ("true", "false", *BLANKS) for cell in cells)
    diagonal = cells[:: len(items) + 1]
    return numbers and not any(weights.number(cell) for cell in diagonal)


def as_table(items: Iterable[Any], directed: bool) -> tuple[list[str], list[list[Any]]]:
    """A pair is an arc if `directed`, and a set of two never. A third item is a mark, a weight or data."""
    rows = []
    for number, item in enumerate(items, 1):
        checkpoint()
        row = _row(_parts(item), directed and isinstance(item, tuple | list))
        if not row or not all(map(_hashes, row[:2])):
            raise MecvizError(
                f"Item {number} of the list, {excerpt(item)}, is no edge such as ('a', 'b'). "
                "A list of lists must be square to be a matrix."
            )
        rows.append(row)
    width = 4 if any(row[3] != "" for row in rows) else 3
    return ["from", "to", "type", "weight"][:width], [row[:width] for row in rows]


def _parts(item: Any) -> list[Any]:
    """The items of an edge, with its ends first where a named tuple says which they are."""
    if not isinstance(item, tuple | list | set | frozenset):
        return []
    parts = [plain(part) for part in in_fixed_order(item)]
    ends = headers.end_columns(getattr(item, "_fields", ()))
    if ends is None:
        return parts
    return [parts[i] for i in ends] + [part for i, part in enumerate(parts) if i not in ends]


def _row(parts: list[Any], directed: bool) -> list[Any] | None:
    """The cells from, to, type and weight, or None if the parts are no edge."""
    if len(parts) not in (2, 3):
        return None
    u, v, *more = ("" if _is_missing(part) else part for part in parts)
    mark = "" if directed else "--"  # with no mark, two opposite arcs are an undirected edge
    if not more and any(isinstance(end, str) and re.search(r"\S ?-[->]+ ?\S", end) for end in parts):
        return None  # an edge string and its weight
    if not more:
        return [u, v, mark, ""]
    (third,) = more
    if isinstance(third, Mapping):
        told = networkx_graphs.mark_of(u, v, third, directed)
        return [u, v, "" if told == "->" else told, third.get("weight", "")]
    if str(v) in MARKS_AND_WORDS:
        return [u, third, v, ""]
    if str(third) in MARKS_AND_WORDS:
        return [u, v, third, ""]
    # A whole number may as well be the key of a multigraph's edge, where 0 does not mean absent.
    is_weight = weights.number(third) is not None and re.search("[.e]", str(third))
    return [u, v, mark, third] if is_weight else None


def _is_missing(part: Any) -> bool:
    return part is None or (isinstance(part, float) and math.isnan(part))


def _hashes(node: Any) -> bool:
    try:
        hash(node)
    except TypeError:
        return False
    return True
