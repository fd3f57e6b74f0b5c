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
from functools import lru_cache
from typing import NamedTuple

from mecviz.counting.algorithm2_valid_perm import phi
from mecviz.counting.flowers import Flower, Flowers, nesting
from mecviz.counting.linear_extensions import NO_KNOWLEDGE, CliqueKnowledge
from mecviz.graphs.basics import Arc
from mecviz.pausing import checkpoint


class Sum(NamedTuple):
    """One flower's sum over its cliques."""

    total: int
    phi: Mapping[int, int]
    rest: dict[int, int]  # the product of the non-zero subproblems
    zeros: dict[int, int]  # the number of the others
    blocked: frozenset[int]  # cliques with an assumption that points into the separator: the paper's flag

    def term(self, c: int) -> int:
        return 0 if self.zeros[c] else self.phi[c] * self.rest[c]


class _Always(dict[int, int]):
    """An empty mapping that has one value for any clique, so that one-clique flowers can share a Sum."""

    def __init__(self, value: int) -> None:
        self._value = value

    def __missing__(self, clique: int) -> int:
        return self._value


@lru_cache(maxsize=1024)
def _one_clique(phi: int, blocked: frozenset[int] = frozenset()) -> Sum:
    return Sum(0 if blocked else phi, _Always(phi), _Always(1), _Always(0), blocked)


class Tally:
    """The count of one chordal component under some knowledge, with all its partial sums."""

    def __init__(self, flowers: Flowers) -> None:
        """The tally with no knowledge."""
        self.flowers = flowers
        self.arcs: frozenset[Arc] = frozenset()
        self.knowledge: dict[int, CliqueKnowledge] = {}
        self.sums = {flower: _one_clique(flower.top_phi) for flower in flowers.all if not flower.below}
        self._ratios: dict[int, tuple[int, int, int]] = {}
        for flower in sorted((flower for flower in flowers.all if flower.below), key=nesting):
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
            phis, blocked = {**flower.phi, **self.sums[flower].phi}, set(self.sums[flower].blocked)
            for c in touched[flower]:
                clique, knowledge = flowers.tree.cliques[c], changed[c]
                if knowledge.enters(knowledge.encode(flower.separator), -1):
                    blocked.add(c)
                else:
                    blocked.discard(c)
                    phis[c] = phi(clique, flowers.prefixes(flower, c), knowledge, flower.separator)
            new._add_up(flower, phis, frozenset(blocked))
            for edge in flowers.doors(flower):
                new._ratios.pop(edge, None)
        return new

    def _add_up(self, flower: Flower, phis: Mapping[int, int], blocked: frozenset[int]) -> None:
        if not flower.below:
            self.sums[flower] = _one_clique(phis[flower.top], blocked)
            return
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
        flowers = self.flowers
        up, _, up_rest, up_zeros, _ = self.sums[flowers.up[c]]
        down, _, down_rest, down_zeros, _ = self.sums[flowers.down[c]]
        gain, loss, zeros = up or 1, down or 1, (not up) - (not down)
        if down_rest:
            gain, zeros = gain * down_rest[c], zeros + down_zeros[c]
        if up_rest:
            above = flowers.tree.parent[c]
            loss, zeros = loss * up_rest[above], zeros - up_zeros[above]
        ratio = self._ratios[c] = gain, loss, zeros
        return ratio
