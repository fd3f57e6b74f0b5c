"""Find the fewest edits that turn a graph into one that stands for a class.

Whatever some nodes lack on their own, the whole graph lacks. So every repair edits a pair within each
witness, and witnesses that share no node need an edit each.
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations, count
from typing import NamedTuple, cast

from mecviz.core.cpdag import Numbered
from mecviz.core.cycles import on_every_cycle
from mecviz.core.diagnosis import InvalidGraph, class_of
from mecviz.core.marked import MarkedGraph, Node
from mecviz.graphs.basics import Arc
from mecviz.pausing import checkpoint

MARKS = {"->": "→", "<-": "←", "--": "—", "drop": "drop"}
ODD = "?"  # a loop, a foreign mark, or several marks at once
MOST_REPAIRS = 60
STATES_FOR_A_CHECK = 10  # beside one for each edge

Marks = Mapping[Arc, str]  # from the lower vertex to the higher


class Edit(NamedTuple):
    a: Node
    b: Node
    mark: str  # a key of MARKS


class Repairs(NamedTuple):
    ways: list[tuple[Edit, ...]]  # none if the budget ran out first
    fewest: int  # no repair has fewer edits
    complete: bool  # whether these are all that have so few


class _OutOfBudget(Exception):
    """The search must stop with what it has found."""


def edited(drawn: MarkedGraph, edits: Iterable[Edit]) -> MarkedGraph:
    """Apply the edits. Nodes that they name are added where they are new."""
    last = {frozenset((edit.a, edit.b)): edit for edit in edits}
    graph = MarkedGraph(
        list(dict.fromkeys([*drawn.nodes, *(node for edit in last.values() for node in (edit.a, edit.b))])),
        [pair for pair in drawn.directed if frozenset(pair) not in last],
        [pair for pair in drawn.undirected if frozenset(pair) not in last],
        [(a, mark, b) for a, mark, b in drawn.foreign if frozenset((a, b)) not in last],
    )
    for a, b, mark in last.values():
        if mark != "drop":
            (graph.undirected if mark == "--" else graph.directed).append((b, a) if mark == "<-" else (a, b))
    return graph


def marks_of(drawn: MarkedGraph, index: Mapping[Node, int]) -> dict[Arc, str]:
    marks: dict[Arc, str] = {}

    def add(a: Node, b: Node, mark: str) -> None:
        u, v = sorted((index[a], index[b]))
        is_odd = u == v or marks.get((u, v), mark) != mark
        marks[u, v] = ODD if is_odd else mark

    for a, b in drawn.directed:
        add(a, b, "->" if index[a] < index[b] else "<-")
    for a, b in drawn.undirected:
        add(a, b, "--")
    for a, _, b in drawn.foreign:
        add(a, b, ODD)
    return marks


def repairs(drawn: MarkedGraph, graph: Numbered, budget: int) -> Repairs:
    """Search for repairs of growing size. A state of the `budget` is one edge looked at."""
    search, found = _Search(marks_of(drawn, graph.index), budget), []
    for size in count(1):
        try:
            for edits in search.within(size, {}, set()):
                found.append(tuple(Edit(*graph.pair(ends), mark) for ends, mark in sorted(edits.items())))
                if len(found) == MOST_REPAIRS:
                    raise _OutOfBudget
        except _OutOfBudget:
            return Repairs(found, size, complete=False)
        if found:
            break
    return Repairs(found, size, complete=True)


def _arrows(marks: Marks) -> list[Arc]:
    return [(u, v) if mark == "->" else (v, u) for (u, v), mark in marks.items() if mark in ("->", "<-")]


class _Search:
    def __init__(self, marks: Marks, budget: int) -> None:
        self._marks, self._left = marks, budget
        self._witnesses: dict[frozenset[tuple[Arc, str]], list[list[Arc]]] = {}

    def within(self, size: int, edits: Marks, settled: set[Arc]) -> Iterator[Marks]:
        """Yield the repairs of `size` edits that add to `edits`, and leave the `settled` pairs alone."""
        key = frozenset(edits.items())
        if key not in self._witnesses:
            self._witnesses[key] = self._apart({**self._marks, **edits})
        witnesses = self._witnesses[key]
        if not witnesses:
            yield edits
        elif len(edits) + len(witnesses) <= size:
            choices = min(([p for p in pairs if p not in settled] for pairs in witnesses), key=len)
            if len(edits) + 1 == size:
                choices = self._on_every_cycle(choices, {**self._marks, **edits})
            for ends in choices:
                settled = settled | {ends}  # so that no repair is found twice
                for mark in reversed(MARKS) if ends[0] != ends[1] else ["drop"]:
                    if mark != self._marks.get(ends, "drop"):
                        yield from self.within(size, {**edits, ends: mark}, settled)

    def _on_every_cycle(self, choices: list[Arc], marks: Marks) -> list[Arc]:
        """The last edit must break every directed cycle, and most arrows of a long one would not."""
        self._left -= len(marks)
        arrows = on_every_cycle(_arrows(marks))
        if arrows is None:
            return choices
        return [(u, v) for u, v in choices if (u, v) in arrows or (v, u) in arrows]

    def _apart(self, marks: Marks) -> list[list[Arc]]:
        """Find witnesses that share no pair, and list for each the pairs of which one must be edited."""
        found = [[ends] for ends, mark in marks.items() if mark == ODD]
        used = {ends[0] for (ends,) in found}
        while True:
            checkpoint()
            self._left -= STATES_FOR_A_CHECK + len(marks)
            if self._left < 0:
                raise _OutOfBudget
            rest = {ends: mark for ends, mark in marks.items() if mark != "drop" and used.isdisjoint(ends)}
            try:
                class_of(Numbered((), _arrows(rest), [ends for ends, mark in rest.items() if mark == "--"]))
            except InvalidGraph as invalid:
                edges = [(min(pair), max(pair)) for pair in cast(tuple[Arc, ...], invalid.edges)]
                vertices = sorted({v for ends in edges for v in ends})
                is_cycle = all(marks[ends] != "--" for ends in edges)  # which no further edge would break
                found.append(edges if is_cycle else list(combinations(vertices, 2)))
                used.update(vertices)
            else:
                return found
