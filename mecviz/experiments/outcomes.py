"""List what an intervention on one vertex can show: each possible parent set, with its number of DAGs."""

from collections import Counter as Multiset
from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cached_property, lru_cache
from heapq import nlargest
from itertools import compress, repeat
from math import factorial, prod
from operator import add, itemgetter

from mecviz.counting.counter import Counter
from mecviz.counting.segments import Segment, segments
from mecviz.counting.tally import Tally
from mecviz.graphs.basics import Adjacency, Arc, Vertices, members
from mecviz.pausing import checkpoint

WORK_OF_A_VERTEX, WORK_OF_A_SET = 4, 2  # with the test of one segment as the unit


class TooManyOutcomes(Exception):
    """`segment` is where the list passed the limit."""

    def __init__(self, segment: Segment) -> None:
        self.segment = segment


class Outcomes:
    """Lists any vertex's outcomes under knowledge that leaves a DAG. Each may try `limit` parent sets."""

    def __init__(self, counter: Counter, arcs: Iterable[Arc], limit: int) -> None:
        self._counter, self._limit = counter, limit
        self._components = [ParentSets(tally, counter.adjacent) for tally in counter.tallies(arcs)]
        self._total = prod(component.tally.count for component in self._components)

    def of(self, v: int) -> dict[frozenset[int], int]:
        """Count the DAGs for each set of v's parents among its undirected neighbours."""
        if v not in self._counter.component_of:
            return {frozenset(): self._total}
        component = self._components[self._counter.component_of[v]]
        elsewhere = self._total // component.tally.count
        return {parents: dags * elsewhere for parents, dags in component.of(v, self._limit).items()}


class ParentSets:
    """Lists the outcomes within one component. `work` counts the vertices and the sets tried."""

    def __init__(self, tally: Tally, adjacent: Adjacency) -> None:
        self.tally, self.adjacent, self.work = tally, adjacent, 0

    @cached_property
    def segments(self) -> list[Segment]:
        """List the segments, longest first."""
        return sorted(segments(self.tally), key=lambda segment: -len(segment.vertices))

    @cached_property
    def holding(self) -> dict[int, list[Segment]]:
        holding = defaultdict(list)
        for segment in self.segments:
            for v in segment.vertices:
                holding[v].append(segment)
        return holding

    def of(self, v: int, limit: int) -> dict[Vertices, int]:
        return dict(self._decoded(v, sorted(self.listed(v, limit).items())))

    def likeliest(self, v: int, limit: int, most: int) -> tuple[list[tuple[Vertices, int]], int]:
        """Return the largest outcomes, and how many there are in all."""
        found = sorted(self.listed(v, limit).items())
        return self._decoded(v, nlargest(most, found, key=itemgetter(1))), len(found)

    def _decoded(self, v: int, outcomes: Iterable[tuple[int, int]]) -> list[tuple[Vertices, int]]:
        neighbours = sorted(self.adjacent[v])
        return [(frozenset([neighbours[i] for i in members(key)]), dags) for key, dags in outcomes]

    def sizes(self, v: int, limit: int) -> Multiset[int]:
        """Count the outcomes that leave each number of DAGs, with the work and the refusals of `listed`."""
        holding = self.holding[v]
        sets = sum(1 << len(segment.vertices) - 1 for segment in holding)
        is_short = sets <= len(holding) * len(self.adjacent[v])
        if is_short or sets > limit or any(segment.knowledge.k for segment in holding):
            return Multiset(self.listed(v, limit).values())
        checkpoint()
        self.work += sum(WORK_OF_A_VERTEX * len(each.vertices) + len(each.base) for each in holding)
        self.work += WORK_OF_A_SET * (sets - len(holding))
        return _sizes_without_knowledge(holding, self.adjacent[v])

    def listed(self, v: int, limit: int) -> dict[int, int]:
        """Count the DAGs for each parent set, which is a mask over v's neighbours in order."""
        fewest = 0
        for segment in self.holding[v]:  # most refusals need no list
            fewest += 1 << max(0, len(segment.vertices) - 1 - segment.knowledge.k)
            if fewest > limit:
                raise TooManyOutcomes(segment)
        bit = {u: 1 << i for i, u in enumerate(sorted(self.adjacent[v]))}
        found: dict[int, int] = {}
        for segment in self.holding[v]:
            checkpoint()
            keys, earlier_sides = self._splits(segment, v, bit, limit)
            limit -= len(keys)
            dags = _dags_by_side(segment, v, set(earlier_sides))
            sizes: Iterable[int] = map(dags.__getitem__, earlier_sides)
            if found:
                sizes = map(add, sizes, map(found.get, keys, repeat(0)))
            found.update(zip(keys, sizes, strict=True))
        return found if all(found.values()) else {key: dags for key, dags in found.items() if dags}

    def _splits(
        self, segment: Segment, v: int, bit: dict[int, int], limit: int
    ) -> tuple[list[int], list[int]]:
        """List each way to put the segment's other vertices round v, as v's parents and as those before it.

        An entry of the second list has the bits of V_K, and above them the number of other vertices.
        """
        knowledge = segment.knowledge
        earlier, choices = sides(segment, v)
        self.work += WORK_OF_A_VERTEX * len(segment.vertices) + len(segment.base)
        unconstrained = sum(not needs for needs, _ in choices)  # each doubles the ways
        if unconstrained >= limit.bit_length():
            raise TooManyOutcomes(segment)
        keys = [sum(bit[u] for u in (*segment.base, *earlier))]
        befores = [sum(knowledge.bit[u] for u in earlier)]
        for needs, u in choices:
            mark, own = bit[u], knowledge.bit.get(u, 1 << knowledge.k)
            self.work += WORK_OF_A_SET * len(keys)
            fits = [side & needs == needs for side in befores] if needs else None
            keys += [key | mark for key in (compress(keys, fits) if fits else keys)]
            befores += [side + own for side in (compress(befores, fits) if fits else befores)]
            if len(keys) > limit:
                break
        if len(keys) > limit:
            raise TooManyOutcomes(segment)
        return keys, befores


def _sizes_without_knowledge(holding: list[Segment], neighbours: Iterable[int]) -> Multiset[int]:
    """Parent sets of one size that the same segments allow leave as many DAGs, so they need no listing."""
    kinds = {((1 << len(holding)) - 1, 0): 1}  # the sets, by a mask of those segments and by their size
    for u in neighbours:
        needing = sum(1 << i for i, segment in enumerate(holding) if u in segment.base)
        offering = sum(1 << i for i, segment in enumerate(holding) if u in segment.vertices)
        earlier, kinds = kinds, defaultdict(int)
        for (allowing, size), sets in earlier.items():
            if without := allowing & ~needing:
                kinds[without, size] += sets
            if with_it := allowing & (needing | offering):
                kinds[with_it, size + 1] += sets
    sizes = Multiset[int]()
    for (allowing, size), sets in kinds.items():
        if dags := sum(free_orders(holding[i], size) for i in members(allowing)):
            sizes[dags] += sets
    return sizes


def free_orders(segment: Segment, parents: int) -> int:
    """Count the DAGs of a segment with no knowledge in which a vertex has one set of so many parents."""
    earlier = parents - len(segment.base)
    return segment.weight * _orders_apart(earlier, len(segment.vertices) - 1 - earlier)


@lru_cache(maxsize=4096)
def _orders_apart(before: int, after: int) -> int:
    return factorial(before) * factorial(after)


def sides(segment: Segment, v: int) -> tuple[list[int], list[tuple[int, int]]]:
    """List the segment's vertices that must come before v, and those that may, in an order that can hold.

    Each of the latter follows a mask of the others that it would bring along.
    """
    knowledge = segment.knowledge
    subset = knowledge.encode(segment.vertices)
    before, after = knowledge.relations(v, subset)
    earlier, choices = [], []
    for u in segment.vertices:
        own = knowledge.bit.get(u, 0)
        if own & before:
            earlier.append(u)
        elif u != v and not own & after:
            choices.append((knowledge.relations(u, subset)[0] & ~before, u))
    return earlier, sorted(choices, key=lambda choice: (choice[0].bit_count(), choice))


def _dags_by_side(segment: Segment, v: int, earlier_sides: Iterable[int]) -> dict[int, int]:
    knowledge, k = segment.knowledge, segment.knowledge.k
    others = knowledge.encode(segment.vertices - {v})
    dags = {}
    for side in earlier_sides:
        free, known = divmod(side, 1 << k)
        earlier = known | ((1 << free) - 1) << k
        dags[side] = segment.weight * knowledge.orders(earlier) * knowledge.orders(others ^ earlier)
    return dags


def cut(adjacent: Adjacency, targets: Collection[int], truth: Collection[Arc]) -> list[Arc]:
    """List the edges with exactly one end among the targets, as the truth directs them."""
    return [
        (t, u) if (t, u) in truth else (u, t)
        for t in sorted(targets)
        for u in sorted(adjacent[t].difference(targets))
    ]
