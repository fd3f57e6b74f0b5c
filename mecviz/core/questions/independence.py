"""Find the independences that a class claims. Knowledge does not change them."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple
from weakref import WeakKeyDictionary

from mecviz.core.cpdag import Cpdag
from mecviz.core.data.columns import Data, Sample
from mecviz.core.known import KnownClass
from mecviz.core.marked import Node
from mecviz.effects.separation import Separation
from mecviz.errors import MecvizError
from mecviz.graphs.basics import Vertices
from mecviz.graphs.chordal import some_order
from mecviz.graphs.essential import directed_by

Nodes = tuple[Node, ...]

_separations: WeakKeyDictionary[Cpdag, Separation] = WeakKeyDictionary()


class Correlation(NamedTuple):
    value: float
    p: float  # two-sided, against none, in a linear model with normal noise
    sample: Sample


class Relation(NamedTuple):
    """Says whether `given` d-separates a and b, and why."""

    a: Node
    b: Node
    given: Nodes
    path: Nodes  # from a to b, and open in every DAG of the class; () where they are independent
    blockers: Nodes  # where they are, given nodes that are enough for it, with none to spare

    @property
    def independent(self) -> bool:
        return not self.path

    def correlation(self, data: Data) -> Correlation:
        """Estimate the partial correlation. Raises MecvizError where the data will not do."""
        sample = data.complete([self.a, self.b, *self.given])
        return Correlation(*sample.association(self.a, self.b, self.given), sample)


def relation(known: KnownClass, a: Node, b: Node, given: Iterable[Node] = ()) -> Relation:
    cpdag = known.cpdag
    u, v, held = cpdag.vertex(a), cpdag.vertex(b), frozenset(map(cpdag.vertex, given))
    _check_apart(cpdag, {u}, {v}, held)
    separation = _separation(known)
    path = tuple(cpdag.nodes[w] for w in separation.open_path([u], [v], held))
    blockers = () if path else cpdag.names(separation.minimal(u, v, held))
    return Relation(*cpdag.pair((u, v)), cpdag.names(held), path, blockers)


def separated(known: KnownClass, a: object, b: object, given: object) -> bool:
    """Say whether `given` d-separates all of a from all of b. Each is one node or several."""
    cpdag = known.cpdag
    starts, ends, held = (set(vertices_of(cpdag, names)) for names in (a, b, given))
    if not starts or not ends:
        raise MecvizError("An independence needs at least one node on each side.")
    _check_apart(cpdag, starts, ends, frozenset(held))
    return not _separation(known).open_path(starts, ends, frozenset(held))


def vertices_of(cpdag: Cpdag, names: object) -> list[int]:
    """Number one node or several. A tuple or a frozenset that is a node stays one node."""
    is_node = isinstance(names, frozenset) and names in cpdag.index
    return cpdag.vertices([names] if is_node else cpdag.one_or_several(names))


def independences(known: KnownClass, among: Sequence[int] | None = None) -> Iterator[Relation]:
    """Yield each pair with no edge (`among` some vertices), given a minimal set that separates it."""
    cpdag = known.cpdag
    vertices = range(len(cpdag.nodes)) if among is None else among
    pairs = ((min(pair), max(pair)) for pair in combinations(vertices, 2))
    return (
        Relation(*cpdag.pair((u, v)), cpdag.names(held), (), cpdag.names(held))
        for u, v, held in _separation(known).independences(pairs)
    )


def _check_apart(cpdag: Cpdag, starts: set[int], ends: set[int], held: Vertices) -> None:
    if shared := cpdag.names(starts & ends):
        if len(starts | ends) == 1:
            raise MecvizError(f"Both nodes are {shared[0]}; an independence needs two.")
        raise MecvizError(f"{shared[0]} is on both sides of the independence.")
    if asked := cpdag.names(held & (starts | ends)):
        raise MecvizError(f"{asked[0]} is asked about, so it cannot also be given.")


def _separation(known: KnownClass) -> Separation:
    if known.conflict:
        known.remaining()  # raises the error that names the conflict
    cpdag = known.cpdag
    if cpdag not in _separations:
        dag = directed_by(some_order(cpdag.counter.trees), cpdag.parents, cpdag.neighbours)
        _separations[cpdag] = Separation(dag)
    return _separations[cpdag]
