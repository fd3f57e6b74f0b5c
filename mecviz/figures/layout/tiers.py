"""A layout in which tiers stand side by side as columns, the earliest on the left."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from mecviz.core.marked import Node, Pair, Point
from mecviz.figures.sizes import node_size

MOST_IN_COLUMNS = 45  # nodes; with more, their names could not be read

_MARGIN = 16  # between a column's side and its widest node
_ROW = 58  # from one node of a column to the next
_LEAST_ROW = 32
_LEAST_HEIGHT = 240
_SIDESTEP = 95  # between the files of a column, in which its nodes zigzag so that their own edges show
_NODES_A_FILE = 2
_MOST_FILES = 5
_TALLEST = 330  # a longer column closes up, as far as its files allow
_CLEARANCE = 26  # an edge that comes nearer to another node's centre runs under it
_HIDDEN_EDGE = 600  # costs as much as this much length
_MOST_SEARCHED = 20  # nodes; the search for a clear order grows with the fourth power
_ROUNDS = 3


class Band(NamedTuple):
    """Where a column begins and ends."""

    left: float
    right: float


def bands(columns: Sequence[Sequence[Node]]) -> list[Band]:
    """Give each column its room. That depends on the names alone, so it stays when the edges change."""
    found, left = [], 0.0
    for column in columns:
        right = left + _widest(column) + _SIDESTEP * (_files(column) - 1) + 2 * _MARGIN
        found.append(Band(left, right))
        left = right
    return found


def is_in_columns(layout: Mapping[Node, Point], columns: Sequence[Sequence[Node]]) -> bool:
    """Tell whether each node stands in its own column."""
    return all(
        node in layout and band.left < layout[node][0] < band.right
        for column, band in zip(columns, bands(columns), strict=True)
        for node in column
    )


def place_in_columns(columns: Sequence[Sequence[Node]], edges: Iterable[Pair]) -> dict[Node, Point]:
    """Place the nodes, in an order within each column that keeps the edges short and in sight."""
    height = max(_LEAST_HEIGHT, *map(_height, columns))
    places: dict[Node, complex] = {}
    for number, (column, band) in enumerate(zip(columns, bands(columns), strict=True)):
        left = band.left + _MARGIN + _widest(column) / 2
        # Short columns are set off against each other, so that three nodes seldom lie in a line.
        inset = (height - min(height, 2 * _ROW * (len(column) - 1))) * (0.7 if number % 2 else 0.3)
        step = min(height / max(len(column) - 1, 1), 2 * _ROW)
        for i, node in enumerate(column):
            places[node] = complex(left + _SIDESTEP * _file_of(i, _files(column)), inset + step * i)
    _improve(places, columns, list(edges))
    return {node: (round(place.real, 1), round(place.imag, 1)) for node, place in places.items()}


def _widest(column: Collection[Node]) -> float:
    return max(node_size(str(node))[0] for node in column)


def _files(column: Collection[Node]) -> int:
    return min(_MOST_FILES, 1 + (len(column) - 1) // _NODES_A_FILE)


def _height(column: Collection[Node]) -> float:
    rows = len(column) - 1
    return max(min(_ROW * rows, _TALLEST), _LEAST_ROW * rows)


def _file_of(row: int, files: int) -> int:
    """Go through the odd files and then the even ones, so that nodes of nearby rows stand far apart."""
    return [*range(1, files, 2), *range(0, files, 2)][row % files]


def _improve(places: dict[Node, complex], columns: Sequence[Sequence[Node]], edges: list[Pair]) -> None:
    """Swap two nodes of a column wherever that helps."""
    obstacles = list(places) if len(places) <= _MOST_SEARCHED else []

    def cost(a: Node, b: Node) -> float:
        """Only the edges at a and b change their length, but any edge can come to run under them."""
        total = 0.0
        for u, v in edges:
            is_own = a in (u, v) or b in (u, v)
            others = obstacles if is_own or not obstacles else (a, b)
            total += abs(places[u] - places[v]) if is_own else 0
            under = (w for w in others if w not in (u, v) and _hides(places[w], places[u], places[v]))
            total += _HIDDEN_EDGE * sum(1 for _ in under)
        return total

    for _ in range(_ROUNDS if obstacles else 1):
        for a, b in (pair for column in columns for pair in combinations(column, 2)):
            before = cost(a, b)
            places[a], places[b] = places[b], places[a]
            if cost(a, b) >= before:
                places[a], places[b] = places[b], places[a]


def _hides(node: complex, start: complex, end: complex) -> bool:
    along = (node - start) / (end - start)
    return 0 < along.real < 1 and abs(along.imag * (end - start)) < _CLEARANCE
