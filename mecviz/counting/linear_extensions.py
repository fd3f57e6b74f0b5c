"""Ψ: the number of orders of a clique's vertices that agree with the knowledge inside it."""

from collections.abc import Collection, Iterable, Sequence
from collections.abc import Set as AbstractSet
from fractions import Fraction
from functools import lru_cache
from math import factorial, perm, prod
from operator import or_

from mecviz.counting.budget import ALWAYS_ANSWERED, OverBudget, budget
from mecviz.graphs.basics import Arc, mask_components, members, topological_order
from mecviz.pausing import checkpoint


class CliqueKnowledge:
    """K[C], the arrows with both ends in one clique, as a partial order on their ends V_K.

    Subsets of the clique are bitmasks made by `encode`. The low k bits stand for V_K. The other vertices
    are interchangeable, so only their number is kept, in unary; this keeps nested sets nested.
    """

    def __init__(self, arcs: frozenset[Arc]) -> None:
        self.arcs = arcs
        self.vertices = tuple(sorted({v for arc in arcs for v in arc}))  # the collector skips tuples of ints
        self.k = len(self.vertices)
        self.bit = {v: 1 << i for i, v in enumerate(self.vertices)}
        self.before, self.after = _reachability(self.vertices, arcs)
        self._known = (1 << self.k) - 1
        self._cyclic = sum(later & 1 << i for i, later in enumerate(self.after))
        self._related = tuple(map(or_, self.before, self.after))
        self._unrelated = tuple([self._known & ~related for related in self._related])
        self._psi = {0: 1}
        self._paused: tuple[int, int] | None = None
        self._chances: dict[tuple[int, int, int], Fraction] = {}

    def encode(self, vertices: AbstractSet[int]) -> int:
        known = 0
        for v, bit in self.bit.items():
            if v in vertices:
                known |= bit
        return known | ((1 << len(vertices) - known.bit_count()) - 1) << self.k

    def enters(self, inner: int, outer: int) -> bool:
        """Whether the knowledge puts a vertex of `outer` outside `inner` before one of `inner`."""
        inner &= self._known
        return bool(inner) and any(self.after[i] & inner for i in members(outer & ~inner & self._known))

    def orders(self, subset: int) -> int:
        """|S|! / |V_K|! · Ψ(V_K, K) for a subset S that no chain of arrows leaves and enters again."""
        known = subset & self._known
        size = subset.bit_count()
        return _falling(size, size - known.bit_count()) * (self._psi.get(known) or self._count(known))

    def relations(self, v: int, subset: int) -> tuple[int, int]:
        """What must come before, and after, vertex v within `subset`."""
        if v not in self.bit:
            return 0, 0
        i = self.bit[v].bit_length() - 1
        return self.before[i] & subset, self.after[i] & subset

    def twins(self, vertices: Iterable[int], subset: int) -> list[list[int]]:
        """`vertices` in groups that the knowledge within `subset` cannot tell apart."""
        if not self.k:
            return [group] if (group := sorted(vertices)) else []
        groups: dict[tuple[int, int], list[int]] = {}
        for v in sorted(vertices):
            groups.setdefault(self.relations(v, subset), []).append(v)
        return list(groups.values())

    def chance(self, u: int, v: int, subset: int) -> Fraction:
        """The share of the orders of `subset` that put u before v."""
        known = subset & self._known
        earlier, later = self.relations(u, known)
        if (earlier | later) & self.bit.get(v, 0):
            return Fraction(bool(later & self.bit[v]))
        if (u, v, known) not in self._chances:
            vertices = {u, v, *(self.vertices[i] for i in members(known))}
            inside = frozenset(arc for arc in self.arcs if vertices.issuperset(arc))
            more = CliqueKnowledge(inside | {(u, v)})
            try:
                favourable = more.orders(more.encode(vertices))
            except OverBudget:
                raise OverBudget(self.vertices) from None
            self._chances[u, v, known] = Fraction(favourable, self.orders(self.encode(vertices)))
        return self._chances[u, v, known]

    def _count(self, whole: int) -> int:
        """Ψ by subsets. The stack is explicit because k can pass the recursion limit."""
        if whole & self._cyclic:
            return 0
        allowance = budget.get() if self.k > ALWAYS_ANSWERED else 1 << self.k
        if self._paused is None or self._paused[0] != whole:
            if len(self._psi) > allowance:
                self._psi = {0: 1}
            self._paused = whole, len(self._psi)
        psi, most = self._psi, self._paused[1] + allowance
        plans: dict[int, tuple[int, list[int]]] = {}
        stack = [whole]
        while stack:
            subset = stack[-1]
            if subset in psi:
                stack.pop()
            elif subset in plans:
                factor, parts = plans.pop(subset)
                values = [psi[part] for part in parts]
                psi[subset] = factor * prod(values) if factor else sum(values)
                checkpoint(psi)
            elif len(psi) > most:
                self._psi, self._paused = {0: 1}, None
                raise OverBudget(self.vertices)
            else:
                plans[subset] = self._plan(subset)
                stack += plans[subset][1]
        self._paused = None
        return psi[whole]

    def _plan(self, subset: int) -> tuple[int, list[int]]:
        """(f, parts) for Ψ = f × the product over the parts; (0, parts) for their sum."""
        if subset & subset - 1 == 0:
            return 1, []
        parts = list(mask_components(subset, self._related.__getitem__))
        if len(parts) > 1:  # unrelated parts interleave freely
            parts = [part for part in parts if part & part - 1]
            ways = factorial(subset.bit_count()) // prod(factorial(part.bit_count()) for part in parts)
            return ways, parts
        parts = list(mask_components(subset, self._unrelated.__getitem__))
        if len(parts) > 1:  # each part comes wholly before or after each other
            return 1, parts
        inside = list(members(subset))
        firsts = [i for i in inside if not self.before[i] & subset]
        lasts = [i for i in inside if not self.after[i] & subset]
        # Working from both ends multiplies the states, so the back has to be much the narrower.
        return 0, [subset ^ 1 << i for i in (lasts if 2 * len(lasts) < len(firsts) else firsts)]


_falling = lru_cache(maxsize=4096)(perm)


def _reachability(vertices: Sequence[int], arcs: Collection[Arc]) -> tuple[Sequence[int], Sequence[int]]:
    """For each vertex, the masks of its ancestors and of its descendants."""
    index = {v: i for i, v in enumerate(vertices)}
    parents: list[set[int]] = [set() for _ in vertices]
    for u, v in arcs:
        parents[index[v]].add(index[u])
    order = topological_order(parents)
    stuck = sorted(set(range(len(vertices))).difference(order))
    order += stuck
    before, after = [0] * len(order), [0] * len(order)
    while True:
        last = before + after
        for v in order:
            for u in parents[v]:
                before[v] |= before[u] | 1 << u
        for v in reversed(order):
            onwards = after[v] | 1 << v
            for u in parents[v]:
                after[u] |= onwards
        if not stuck or last == before + after:  # one pass is enough unless there is a cycle
            return tuple(before), tuple(after)


NO_KNOWLEDGE = CliqueKnowledge(frozenset())
