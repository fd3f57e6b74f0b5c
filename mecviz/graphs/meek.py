"""Meek's rules (UAI 1995): the directions that follow from some arrows, and the arrows that clash."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from mecviz.graphs.basics import Arc, members
from mecviz.pausing import checkpoint


class Firing(NamedTuple):
    """A rule directs `arc`, written a → b, because of the arrows in `premises`.

    ====  =====================  =================================
    rule  premises               further conditions
    ====  =====================  =================================
    1     c → a                  c and b are not adjacent
    2     a → c, c → b
    3     c → b, d → b           a - c, a - d; c, d not adjacent
    4     d → c, c → b           a adjacent to c and d; b, d not
    ====  =====================  =================================
    """

    arc: Arc
    rule: int
    premises: tuple[Arc, ...]


class Closure:
    """A partly directed graph that `fire` closes under the rules."""

    def __init__(self, adjacent: Mapping[int, int], arcs: Iterable[Arc], moral: bool = True) -> None:
        """With `moral`, the graph is chordal and may have no v-structure, like a chordal component."""
        self._adjacent, self._moral = adjacent, moral
        self._parents: dict[int, int] = defaultdict(int)
        self._children: dict[int, int] = defaultdict(int)
        self.arcs: list[Arc] = []
        self.firings: dict[Arc, Firing] = {}
        self.clash: list[Arc] = []  # given arrows that no DAG has together, once that has come to light
        self._followed = 0  # the arcs whose consequences have been drawn
        self.add(arcs)

    def add(self, arcs: Iterable[Arc]) -> None:
        for arc in arcs:
            self._direct(*arc)

    def fire(self) -> Iterator[Firing]:
        """Apply one rule at a time, until none applies or arrows clash. Goes on after a pause."""
        while self._followed < len(self.arcs) and not self.clash:
            u, v = self.arcs[self._followed]
            for firing in self._consequences(u, v):
                a, b = firing.arc
                if self.undecided(a) >> b & 1:
                    self.firings[firing.arc] = firing
                    self._direct(a, b)
                    yield firing
            self._followed += 1
            checkpoint(self)

    def closed(self) -> "Closure":
        for _ in self.fire():
            pass
        return self

    def undecided(self, v: int) -> int:
        return self._adjacent[v] & ~(self._parents[v] | self._children[v])

    def _direct(self, u: int, v: int) -> None:
        self._children[u] |= 1 << v
        self._parents[v] |= 1 << u
        self.arcs.append((u, v))
        if self.clash or not self._moral:
            return
        if self._children[v] >> u & 1:
            self.clash = self._given([(u, v), (v, u)])
        elif others := self._parents[v] & self._apart(u):
            self.clash = self._given([(u, v), (next(members(others)), v)])
        elif others := self._children[v] & self._parents[u]:  # rule 2 shortens any cycle to a triangle
            w = next(members(others))
            self.clash = self._given([(u, v), (v, w), (w, u)])

    def _apart(self, v: int) -> int:
        return ~(self._adjacent[v] | 1 << v)

    def _consequences(self, u: int, v: int) -> Iterator[Firing]:
        """Each way in which u → v can be a premise."""
        adjacent, parents, children = self._adjacent, self._parents, self._children
        at_u, at_v = self.undecided(u), self.undecided(v)
        if not (at_u or at_v):
            return
        for b in members(at_v & self._apart(u)):
            yield Firing((v, b), 1, ((u, v),))
        for b in members(at_u & children[v]):
            yield Firing((u, b), 2, ((u, v), (v, b)))
        for a in members(at_v & parents[u]):
            yield Firing((a, v), 2, ((a, u), (u, v)))
        for d in members(parents[v] & self._apart(u)):
            for a in members(at_u & at_v & self.undecided(d)):
                yield Firing((a, v), 3, ((u, v), (d, v)))
        for d in members(parents[u] & self._apart(v)):
            for a in members(self.undecided(v) & adjacent[u] & adjacent[d]):
                yield Firing((a, v), 4, ((d, u), (u, v)))
        for b in members(children[v] & self._apart(u)):
            for a in members(self.undecided(b) & adjacent[v] & adjacent[u]):
                yield Firing((a, b), 4, ((u, v), (v, b)))

    def _given(self, arcs: list[Arc]) -> list[Arc]:
        """The given arrows from which `arcs` were derived."""
        seen = set(arcs)
        for arc in arcs:
            if arc in self.firings:
                fresh = [premise for premise in self.firings[arc].premises if premise not in seen]
                seen.update(fresh)
                arcs += fresh
        return [arc for arc in arcs if arc not in self.firings]
