"""What a small picture marks in a set of arrows: a path, a circle, a collider, or the arrows at a node."""

from collections.abc import Collection, Iterable, Sequence
from itertools import combinations, product
from typing import Literal, NamedTuple

from mecviz.core.known import KnownClass
from mecviz.core.marked import Node, Pair
from mecviz.figures.drawn_graph import arrow_kinds

Arrows = frozenset[Pair]
Edges = dict[Pair, str]  # the kind of each, as pictures.css names them; a "line" has no head


class Objection(NamedTuple):
    """Why a way to point the lines is no DAG of the class."""

    kind: Literal["circle", "collider"]
    arrows: tuple[Pair, ...]


def edges_of(known: KnownClass) -> Edges:
    """Give each edge of a class the kind that the explorer draws it with."""
    cpdag = known.cpdag
    edges = dict.fromkeys(cpdag.undirected, "line") | dict.fromkeys(cpdag.directed, "plain")
    for arc, kind in arrow_kinds(known).items():
        edges = marked(edges, [cpdag.pair(arc)], kind)
    return edges


def marked(edges: Edges | Arrows, arrows: Collection[Pair] = (), kind: str = "plain") -> Edges:
    """Draw some arrows in another kind, in place of whatever joined their ends. Bare arrows are plain."""
    kinds = edges if isinstance(edges, dict) else dict.fromkeys(edges, "plain")
    others = {(a, b): old for (a, b), old in kinds.items() if (b, a) not in arrows}
    return others | dict.fromkeys(arrows, kind)


def dags_of(known: KnownClass) -> list[Arrows]:
    return [frozenset(known.nth_dag(number)) for number in range(known.count())]


def ways_to_point(lines: Sequence[Pair]) -> list[Arrows]:
    return [frozenset(way) for way in product(*((line, line[::-1]) for line in lines))]


def objection(way: Arrows, fixed: Arrows = frozenset()) -> Objection | None:
    """Find a circle, or else a collider with unjoined causes that is not among the `fixed` arrows."""
    arrows = sorted(way | fixed, key=str)
    if circle := tuple((a, b) for a, b in arrows if a in _reached(b, arrows)):
        return Objection("circle", circle)
    for (a, b), (c, d) in combinations(arrows, 2):
        if b == d and {(a, c), (c, a)}.isdisjoint(arrows) and not fixed >= {(a, b), (c, d)}:
            return Objection("collider", ((a, b), (c, d)))
    return None


def path(dag: Arrows, x: Node, y: Node) -> Arrows:
    """Give the arrows that lead from x to y. There are none unless x affects y."""
    after, before = _reached(x, dag), _reached(y, [(b, a) for a, b in dag])
    return frozenset((a, b) for a, b in dag if a in after and b in before)


def at_node(dag: Arrows, node: Node) -> Arrows:
    return frozenset(pair for pair in dag if node in pair)


def piles(dags: Iterable[Arrows], node: Node) -> list[list[Arrows]]:
    """Sort DAGs by what an experiment on the node would show. The largest pile comes first."""
    by_result: dict[Arrows, list[Arrows]] = {}
    for dag in dags:
        by_result.setdefault(at_node(dag, node), []).append(dag)
    return sorted(by_result.values(), key=len, reverse=True)


def _reached(start: Node, arrows: Collection[Pair]) -> set[Node]:
    reached = {start}
    while fresh := {b for a, b in arrows if a in reached} - reached:
        reached |= fresh
    return reached
