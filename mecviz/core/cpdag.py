"""Number a graph's names and edges, and hold the checked CPDAG that all values of one class share."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from operator import countOf
from typing import Any
from unicodedata import normalize

from mecviz.core.marked import MAX_NODES, Node, Pair
from mecviz.counting.budget import OverBudget, budget
from mecviz.counting.counter import Counter
from mecviz.errors import MecvizError, TooHard
from mecviz.graphs.basics import Arc, NeighbourSets
from mecviz.text import END_OF_ISOLATE, ISOLATE, arrow, braces, isolated, listed


class NoSuchEdge(MecvizError):
    """An arrow was named between two nodes that share no edge."""

    def __init__(self, message: str, ends: tuple[object, ...] = ()) -> None:
        super().__init__(message)
        self.ends = ends


def in_fixed_order(items: Iterable[Any]) -> list[Any]:
    """List the items. A set is sorted, since its own order changes from one process to the next."""
    if isinstance(items, set | frozenset):
        return sorted(items, key=lambda x: sorted(map(repr, x)) if isinstance(x, frozenset) else [repr(x)])
    return list(items)


def plain(node: Any) -> Node:
    """Turn NumPy's scalars into Python's values, which print and save as people expect."""
    if type(node) is tuple:
        return tuple(map(plain, node))
    is_scalar = type(node).__module__ == "numpy" and node.ndim == 0 and node.dtype.kind in "biufU"
    return node.item() if is_scalar else node


def as_pairs(items: Any, what: str) -> list[Pair]:
    if isinstance(items, str) or not isinstance(items, Iterable):
        raise MecvizError(f"Expected {what} as pairs of nodes such as [('a', 'b')], not {items!r}.")
    pairs = in_fixed_order(items)
    if countOf(map(type, pairs), tuple) == len(pairs) and countOf(map(len, pairs), 2) == len(pairs):
        return pairs
    for i, item in enumerate(pairs):
        ends = in_fixed_order(item) if isinstance(item, Iterable) and not isinstance(item, str) else []
        if len(ends) != 2:
            raise MecvizError(f"Expected {what} as pairs of nodes such as [('a', 'b')], but one is {item!r}.")
        pairs[i] = tuple(ends)
    return pairs


class Numbered:
    """Holds any partly directed graph, with its nodes numbered in order of appearance."""

    def __init__(self, nodes: Iterable[Node], directed: Sequence[Pair], undirected: Sequence[Pair]) -> None:
        index: dict[Node, int] = {}
        near: list[list[int]] = []
        tails: dict[int, set[int]] = defaultdict(set)
        self.loops: list[int] = []  # vertices with an undirected edge to themselves

        def number(node: Node) -> int:
            if node not in index:
                if node is None:
                    raise MecvizError("None cannot be a node.")
                if len(near) == MAX_NODES:
                    raise MecvizError(f"The graph has too many nodes; the limit is {MAX_NODES:,}.")
                index[plain(node)] = len(near)
                near.append([])
            return index[node]

        try:
            for node in nodes:
                number(node)
            for a, b in undirected:  # on a dense graph, this loop is most of the time that a count takes
                try:
                    u = index[a]
                    v = index[b]
                except KeyError:
                    u, v = number(a), number(b)
                near[u].append(v)
                near[v].append(u)
                if u == v:
                    self.loops.append(u)
            for a, b in directed:
                u = number(a)
                tails[number(b)].add(u)
        except TypeError as error:
            raise MecvizError(f"Every node must be hashable ({error}).") from None
        self.index, self.nodes = index, tuple(index)
        nobody: set[int] = set()
        self.parents = [tails.get(v, nobody) for v in range(len(near))]
        self.neighbours = NeighbourSets(near)  # over undirected edges

    @cached_property
    def edge_count(self) -> int:
        return sum(map(len, self.neighbours)) // 2 + sum(map(len, self.parents))

    def adjacent(self, u: int, v: int) -> bool:
        return v in self.neighbours[u] or v in self.parents[u] or u in self.parents[v]

    def names(self, vertices: Iterable[int]) -> tuple[Node, ...]:
        return tuple(self.nodes[v] for v in sorted(vertices))

    def pair(self, arc: Arc) -> Pair:
        return self.nodes[arc[0]], self.nodes[arc[1]]

    def arcs(self, pairs: Iterable[Pair]) -> list[Arc]:
        """Number pairs of this graph's own nodes."""
        return [(self.index[a], self.index[b]) for a, b in pairs]

    def one_or_several(self, names: Any) -> list[Any]:
        """Put a lone name in a list. A tuple is a lone name where it is a node."""
        if names is None:
            return []
        is_node = isinstance(names, tuple) and self.find(names) is not None
        lone = is_node or isinstance(names, str) or not isinstance(names, Iterable)
        return [names] if lone else in_fixed_order(names)

    def vertices(self, names: Iterable[object]) -> list[int]:
        return list(dict.fromkeys(map(self.vertex, names)))

    @cached_property
    def _by_string(self) -> dict[str, int | None]:
        found: dict[str, int | None] = {}
        for v, node in enumerate(self.nodes):
            found[str(node)] = None if str(node) in found else v
        return found

    def find(self, name: object) -> int | None:
        """Find the vertex with this name or, failing that, the only one that is written the same."""
        try:
            return self.index[name]
        except (KeyError, TypeError):
            written = str(name)
        if written not in self._by_string:  # it may be copied from the page, or have loose accents
            written = normalize("NFC", written.strip(ISOLATE + END_OF_ISOLATE))
        return self._by_string.get(written)

    def vertex(self, name: object) -> int:
        v = self.find(name)
        if v is not None:
            return v
        if str(name) in self._by_string:
            alike = [repr(node) for node in self.nodes if str(node) == str(name)]
            raise MecvizError(f"The name {name} is ambiguous: the graph has {listed(alike)}.")
        raise MecvizError(f"Unknown node '{name}'. The graph has {listed(self.nodes, 12) or 'no nodes'}.")

    def arc(self, a: object, b: object) -> Arc:
        u, v = self.vertex(a), self.vertex(b)
        if u == v:
            raise MecvizError(f"{arrow((a, b))} is a self-loop, which no DAG has.")
        if not self.adjacent(u, v):
            raise NoSuchEdge(
                f"There is no edge between {isolated(a)} and {isolated(b)}; "
                "knowledge can only direct an edge.",
                (a, b),
            )
        return u, v

    def edge(self, a: object, b: object) -> Pair:
        return self.pair(self.arc(a, b))


class Cpdag(Numbered):
    """This numbered graph is known to be a CPDAG."""

    def __init__(self, graph: Numbered, parents: list[set[int]], counter: Counter) -> None:
        self.nodes, self.index = graph.nodes, graph.index
        self.parents, self.neighbours, self.counter = parents, counter.adjacent, counter

    @cached_property
    def directed(self) -> tuple[Pair, ...]:
        arcs = sorted((u, v) for v, tails in enumerate(self.parents) for u in tails)
        return tuple(map(self.pair, arcs))

    @cached_property
    def undirected(self) -> tuple[Pair, ...]:
        nodes = self.nodes
        return tuple(
            (nodes[u], nodes[v]) for u, vs in enumerate(self.neighbours) for v in sorted(vs) if u < v
        )

    def free_arcs(self, pairs: Iterable[Pair]) -> tuple[Arc, ...]:
        """Keep those of the arrows that lie on undirected edges."""
        return tuple((u, v) for u, v in self.arcs(pairs) if v in self.neighbours[u])

    def same_class(self, other: "Cpdag") -> bool:
        return self is other or (
            set(self.nodes) == set(other.nodes)
            and set(self.directed) == set(other.directed)
            and set(map(frozenset, self.undirected)) == set(map(frozenset, other.undirected))
        )

    @contextmanager
    def working(self, states: int) -> Iterator[None]:
        """Count under a budget, and give a refusal its names."""
        token = budget.set(states)
        try:
            yield
        except OverBudget as refusal:
            ends = refusal.vertices
            cliques = (c for tree in self.counter.trees for c in tree.cliques if c.issuperset(ends))
            clique = self.names(next(cliques))
            raise TooHard(
                f"The knowledge in the clique {braces(clique)} has k = {len(ends)}, and counting its orders "
                f"takes more than the budget of {states:,} states.",
                clique,
                len(ends),
            ) from None
        finally:
            budget.reset(token)
