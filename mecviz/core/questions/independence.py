"""The independences that a class claims. Knowledge does not change them."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple
from weakref import WeakKeyDictionary

from mecviz.core.cpdag import Cpdag
from mecviz.core.data.columns import Data, Sample
from mecviz.core.known import KnownClass
from mecviz.core.marked import Node
from mecviz.effects.separation import Separation
from mecviz.errors import MecvizError
from mecviz.graphs.chordal import some_order
from mecviz.graphs.essential import directed_by

Nodes = tuple[Node, ...]

_separations: WeakKeyDictionary[Cpdag, Separation] = WeakKeyDictionary()


class Correlation(NamedTuple):
    value: float
    p: float  # two-sided, against none, in a linear model with normal noise
    sample: Sample


class Relation(NamedTuple):
    """Whether `given` d-separates a and b, and why."""

    a: Node
    b: Node
    given: Nodes
    path: Nodes  # from a to b, and open in every DAG of the class; () where they are independent
    blockers: Nodes  # where they are, given nodes that are enough for it, with none to spare

    @property
    def independent(self) -> bool:
        return not self.path

    def correlation(self, data: Data) -> Correlation:
        """The partial correlation. Raises MecvizError where the data will not do."""
        sample = data.complete([self.a, self.b, *self.given])
        slope = sample.slope(self.a, self.b, self.given)
        return Correlation(slope.correlation, slope.p, sample)


def relation(known: KnownClass, a: Node, b: Node, given: Iterable[Node] = ()) -> Relation:
    cpdag = known.cpdag
    u, v, held = cpdag.vertex(a), cpdag.vertex(b), frozenset(map(cpdag.vertex, given))
    if u == v:
        raise MecvizError(f"Both nodes are {a}; an independence needs two.")
    if u in held or v in held:
        raise MecvizError(f"{a if u in held else b} is asked about, so it cannot also be given.")
    separation = _separation(known)
    path = tuple(cpdag.nodes[w] for w in separation.open_path(u, v, held))
    blockers = () if path else cpdag.names(separation.minimal(u, v, held))
    return Relation(*cpdag.pair((u, v)), cpdag.names(held), path, blockers)


def independences(known: KnownClass) -> Iterator[Relation]:
    """Lazily, each pair with no edge, given a minimal set that separates it."""
    cpdag = known.cpdag
    return (
        Relation(*cpdag.pair((u, v)), cpdag.names(held), (), cpdag.names(held))
        for u, v, held in _separation(known).independences()
    )


def _separation(known: KnownClass) -> Separation:
    if known.conflict:
        known.remaining()
    cpdag = known.cpdag
    if cpdag not in _separations:
        dag = directed_by(some_order(cpdag.counter.trees), cpdag.parents, cpdag.neighbours)
        _separations[cpdag] = Separation(dag)
    return _separations[cpdag]
