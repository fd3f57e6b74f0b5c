"""The fast count: Algorithm 3's sums over flowers, redone only where the knowledge has changed.

Write rest(F, C) for the product over the subproblems of clique C in flower F. Between the two ends of a
tree edge it changes by a ratio that does not depend on F:

    rest(F, child)     count(up) · rest(down, child)
    --------------  =  ------------------------------
    rest(F, parent)    count(down) · rest(up, parent)

where `down` and `up` are the flowers that the edge opens. The factors below the line are among the
parent's own, so a term costs one exact division and one product. To make dividing safe, a factor of 0 is
left out of the product and counted on the side.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from copy import copy
from functools import lru_cache
from math import factorial, prod
from typing import Any, NamedTuple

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
        self.memo: dict[Hashable, Any] = {}  # what other layers have worked out from this tally
        self._ratios: dict[int, tuple[int, int, int]] = {}
        self._stale: list[tuple[Flower, list[int]]] = []
        for flower in sorted((flower for flower in flowers.all if flower.below), key=nesting):
            self._add_up(flower, flower.phi, frozenset())

    @property
    def count(self) -> int:
        return self.sums[self.flowers.whole].total

    def knowledge_in(self, c: int) -> CliqueKnowledge:
        return self.knowledge.get(c, NO_KNOWLEDGE)

    def outdated(self, arcs: frozenset[Arc], changed: Mapping[int, CliqueKnowledge]) -> "Tally":
        """The tally under `arcs`, which differ only in the `changed` cliques. It has yet to `catch_up`."""
        new = copy(self)
        new.arcs, new.knowledge, new.memo = arcs, {**self.knowledge, **changed}, {}
        new.sums, new._ratios = self.sums.copy(), self._ratios.copy()

        tails = {u for u, _ in arcs ^ self.arcs}
        touched: dict[Flower, list[int]] = defaultdict(list)
        for c in changed:
            for flower in self.flowers.holding[c]:
                touched[flower].append(c)
        # All of a separator comes first, so an arrow out of it says nothing about its flower.
        stale = [flower for flower in touched if not tails <= flower.separator]
        new._stale = [(flower, touched[flower]) for flower in sorted(stale, key=nesting, reverse=True)]
        return new

    def catch_up(self) -> None:
        """Redo the sums that the change reaches, innermost first. Goes on after a pause."""
        while self._stale:
            flower, cliques = self._stale[-1]
            self._redo(flower, cliques)
            for edge in self.flowers.doors(flower):
                self._ratios.pop(edge, None)
            self._stale.pop()
            checkpoint(self)

    def _redo(self, flower: Flower, cliques: list[int]) -> None:
        flowers, separator, old = self.flowers, flower.separator, self.sums[flower]
        phis, blocked = dict(old.phi or flower.phi), set(old.blocked.difference(cliques))
        alike: dict[CliqueKnowledge, list[int]] = defaultdict(list)
        for c in cliques:
            alike[self.knowledge[c]].append(c)
        for knowledge, group in alike.items():
            if knowledge.enters(knowledge.encode(separator), -1):
                blocked.update(group)
                continue
            ends = knowledge.bit.keys() - separator
            kept, orders = knowledge.orders(knowledge.encode(ends)), factorial(len(ends))
            for c in group:
                prefixes = flowers.prefixes(flower, c)
                if not prefixes or ends <= prefixes[0] or ends.isdisjoint(prefixes[-1]):
                    # No prefix tells the arrows' ends apart, so each order of them is as common as any other.
                    phis[c] = flower.phi[c] * kept // orders
                else:
                    phis[c] = phi(flowers.tree.cliques[c], prefixes, knowledge, separator)
        self._add_up(flower, phis, frozenset(blocked))

    def _add_up(self, flower: Flower, phis: Mapping[int, int], blocked: frozenset[int]) -> None:
        if not flower.below:
            self.sums[flower] = _one_clique(phis[flower.top], blocked)
            return
        sums, ratios, parent, down = self.sums, self._ratios, self.flowers.tree.parent, self.flowers.down
        factors = [sums[down[c]].total for c in flower.opened]
        product, missing = prod(filter(None, factors)), factors.count(0)
        rest, zeros = {flower.top: product}, {flower.top: missing}
        total = 0 if missing else phis[flower.top] * product
        for c in flower.below:
            gain, loss, more = ratios.get(c) or self._ratio(c)
            above = parent[c]
            product = rest[c] = (rest[above] if loss == 1 else rest[above] // loss) * gain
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
