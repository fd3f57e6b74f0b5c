"""One case of an effect, in names: its DAGs, what to adjust for in them, and why another set fails."""

from enum import Enum, auto
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from mecviz.core.known import KnownClass
from mecviz.core.marked import Node, Pair
from mecviz.effects import cases as numbered
from mecviz.effects.adjustment import Adjustment
from mecviz.effects.paths import causal_arcs
from mecviz.effects.routes import Routes
from mecviz.graphs.basics import Vertices
from mecviz.graphs.essential import directed_by


class Harm(Enum):
    """What adjusting for a set does wrong."""

    MEDIATOR = auto()  # it holds a node on a causal path
    DESCENDANT = auto()  # it holds a descendant of such a node, or of y
    OPEN_PATH = auto()  # a path that is not causal is open


class Flaw(NamedTuple):
    """Why a set is not valid in a case."""

    harm: Harm
    path: tuple[Node, ...]  # from x: to the node that must not be held, or else to y
    arrows: tuple[Pair, ...]  # the path's edges, as one of the case's DAGs directs them


class EffectCase:
    """The DAGs that give one effect. Those in which x does not affect y are one case.

    A set is valid in all of them or in none, so any one of them stands for the rest.
    """

    def __init__(
        self, within: KnownClass, routes: Routes, found: numbered.Case, unmeasured: Vertices
    ) -> None:
        self._within, self._routes, self._unmeasured = within, routes, unmeasured
        self.count, self.affects = found.dags, found.affects
        self.arcs = tuple(map(within.cpdag.pair, found.arcs))  # none follows from the knowledge and the rest

    @cached_property
    def known(self) -> KnownClass:
        """The class with this case assumed."""
        return self._within.assuming(self.arcs)

    @cached_property
    def adjust(self) -> tuple[Node, ...] | None:
        """The optimal set, or a measured one in its place, in node order; None where there is no effect."""
        if not self.affects:
            return None
        adjustment = self._adjustment()
        optimal = adjustment.optimal()
        measured = adjustment.avoiding(self._unmeasured) if optimal & self._unmeasured else optimal
        return self._within.cpdag.names(optimal if measured is None else measured)

    @property
    def missing(self) -> tuple[Node, ...]:
        """The unmeasured nodes of `adjust`. There are some only where no measured set is valid."""
        index = self._within.cpdag.index
        return tuple(node for node in self.adjust or () if index[node] in self._unmeasured)

    @cached_property
    def minimal(self) -> tuple[Node, ...] | None:
        """A valid measured set with nothing to spare; None with no effect, or no such set."""
        if self.adjust is None or self.missing:
            return None
        cpdag = self._within.cpdag
        return self.adjust and cpdag.names(self._adjustment().minimal(frozenset(cpdag.vertices(self.adjust))))

    @property
    def needs_no_adjusting(self) -> bool:
        """Whether there is an effect and the empty set is valid, so that `adjust` only adds precision."""
        return self.minimal == ()

    @cached_property
    def paths(self) -> tuple[Pair, ...]:
        """The arrows on those directed paths from x to y that all its DAGs have. Every effect has one."""
        cpdag = self.known.cpdag
        parents = [set(tails) for tails in cpdag.parents]
        for u, v in self.known.closure().arcs:
            parents[v].add(u)
        return tuple(map(cpdag.pair, causal_arcs(parents, self._routes.x, self._routes.y)))

    def flaw(self, held: Vertices) -> Flaw | None:
        """Why adjusting for these vertices does not give the effect; None where it does."""
        adjustment, cpdag = self._adjustment(), self._within.cpdag
        if path := adjustment.forbidden_path(held):
            harm = Harm.MEDIATOR if adjustment.is_mediator(path[-1]) else Harm.DESCENDANT
        elif path := adjustment.biasing_path(held):
            harm = Harm.OPEN_PATH
        else:
            return None
        arcs = ((u, v) if u in adjustment.parents[v] else (v, u) for u, v in pairwise(path))
        return Flaw(harm, tuple(cpdag.nodes[v] for v in path), tuple(map(cpdag.pair, arcs)))

    @cached_property
    def _order(self) -> list[int]:
        return self.known.nth_order(0)

    def _adjustment(self) -> Adjustment:
        """Made anew each time: a whole DAG for each of thousands of cases is too much to keep."""
        cpdag = self._within.cpdag
        dag = directed_by(self._order, cpdag.parents, cpdag.neighbours)
        return Adjustment(dag, self._routes.x, self._routes.y)
