"""The fast count: Algorithm 3's sums over flowers, redone only where the knowledge has changed.

Write rest(F, C) for the product over the subproblems of clique C in flower F. Between the two ends of a
tree edge it changes by a ratio that does not depend on F:

    rest(F, child)     count(up) · rest(down, child)
    --------------  =  ------------------------------
    rest(F, parent)    count(down) · rest(up, parent)

where `down` and `up` are the flowers that the edge opens. So a term costs one product and one exact
division. To make dividing safe, a factor of 0 is left out of the product and counted on the side.
"""

from collections.abc import Mapping
from typing import NamedTuple

from mecviz.counting.algorithm2_valid_perm import phi
from mecviz.counting.budget import checkpoint
from mecviz.counting.flowers import Flower, Flowers, nesting
from mecviz.counting.linear_extensions import NO_KNOWLEDGE, CliqueKnowledge
from mecviz.graphs.basics import Arc


class Sum(NamedTuple):
    """One flower's sum over its cliques."""

    total: int
    phi: Mapping[int, int]
    rest: dict[int, int]  # the product of the non-zero subproblems
    zeros: dict[int, int]  # the number of the others
    blocked: frozenset[int]  # cliques with an assumption that points into the separator: the paper's flag

    def term(self, c: int) -> int:
        return 0 if self.zeros[c] else self.phi[c] * self.rest[c]


class Tally:
    """The count of one chordal component under some knowledge, with all its partial sums."""

    def __init__(self, flowers: Flowers) -> None:
        """The tally with no knowledge."""
        self.flowers = flowers
        self.arcs: frozenset[Arc] = frozenset()
        self.knowledge: dict[int, CliqueKnowledge] = {}
        self.sums: dict[Flower, Sum] = {}
        self._ratios: dict[int, tuple[int, int, int]] = {}
        for flower in flowers.innermost_first:
            self._add_up(flower, flower.phi, frozenset())

    @property
    def count(self) -> int:
        return self.sums[self.flowers.whole].total

    def knowledge_in(self, c: int) -> CliqueKnowledge:
        return self.knowledge.get(c, NO_KNOWLEDGE)

    def updated(self, arcs: frozenset[Arc], changed: Mapping[int, CliqueKnowledge]) -> "Tally":
        """The tally under `arcs`, which differ from the present ones only in the `changed` cliques."""
        flowers = self.flowers
        new = object.__new__(Tally)
        new.flowers, new.arcs = flowers, arcs
        new.knowledge = {**self.knowledge, **changed}
        new.sums, new._ratios = self.sums.copy(), self._ratios.copy()

        ends = {v for arc in arcs ^ self.arcs for v in arc}
        touched: dict[Flower, list[int]] = {}
        for c in changed:
            for flower in flowers.holding[c]:
                if not ends <= flower.separator:
                    touched.setdefault(flower, []).append(c)
        for flower in sorted(touched, key=nesting):
            checkpoint()
            phis, blocked = dict(self.sums[flower].phi), set(self.sums[flower].blocked)
            for c in touched[flower]:
                clique, knowledge = flowers.tree.cliques[c], changed[c]
                if knowledge.enters(knowledge.encode(flower.separator), -1):
                    blocked.add(c)
                else:
                    blocked.discard(c)
                    phis[c] = phi(clique, flowers.prefixes(flower, c), knowledge, flower.separator)
            new._add_up(flower, phis, frozenset(blocked))
            for door in flower.doors:
                new._ratios.pop(door, None)
        return new

    def _add_up(self, flower: Flower, phis: Mapping[int, int], blocked: frozenset[int]) -> None:
        sums, ratios, parent, down = self.sums, self._ratios, self.flowers.tree.parent, self.flowers.down
        product, missing = 1, 0
        for c in flower.opened:
            if factor := sums[down[c]].total:
                product *= factor
            else:
                missing += 1
        rest, zeros = {flower.top: product}, {flower.top: missing}
        total = 0 if missing else phis[flower.top] * product
        for c in flower.below:
            gain, loss, more = ratios.get(c) or self._ratio(c)
            above = parent[c]
            product = rest[c] = rest[above] * gain // loss
            missing = zeros[c] = zeros[above] + more
            if not missing:
                total += phis[c] * product
        sums[flower] = Sum(0 if blocked else total, phis, rest, zeros, blocked)

    def _ratio(self, c: int) -> tuple[int, int, int]:
        above = self.flowers.tree.parent[c]
        up, down = self.sums[self.flowers.up[c]], self.sums[self.flowers.down[c]]
        ratio = self._ratios[c] = (
            (up.total or 1) * down.rest[c],
            (down.total or 1) * up.rest[above],
            (not up.total) + down.zeros[c] - (not down.total) - up.zeros[above],
        )
        return ratio
