"""From arrows that clash to a minimal set that does."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from mecviz.graphs.basics import Arc, mask_of, members
from mecviz.graphs.meek import Closure
from mecviz.pausing import checkpoint


class Conflict:
    """Drops clashing arrows one at a time, for as long as the others clash. The graph is chordal."""

    def __init__(self, adjacent: Mapping[int, int], suspects: list[Arc]) -> None:
        self._adjacent, self._arcs = adjacent, suspects
        self._untried = suspects[::-1]
        self._vertices = _reached(adjacent, {v for arc in suspects for v in arc})
        self._around = {v: adjacent[v] | 1 << v for v in members(self._vertices)}
        self._twins: dict[int, int] = defaultdict(int)  # by closed neighbourhood
        for v, around in self._around.items():
            self._twins[around] |= 1 << v

    def minimal(self) -> list[Arc]:
        """Those of the suspects that still clash, and would not less any one. Goes on after a pause."""
        while self._untried:
            others = [arc for arc in self._arcs if arc != self._untried[-1]]
            if len(others) < len(self._arcs) and not self._can_hold(others):
                self._arcs = Closure(self._adjacent, others).closed().clash
            self._untried.pop()
            checkpoint(self)
        return self._arcs

    def _can_hold(self, arcs: list[Arc]) -> bool:
        """Whether sinks can be taken off until nothing is left (Dor and Tarsi, 1992).

        Meek's rules would tell as well, but a path through a clique makes them direct all its edges.
        """
        children: dict[int, int] = defaultdict(int)
        for u, v in arcs:
            children[u] |= 1 << v
        left, queue = self._vertices, list(self._around)
        waiting: dict[int, list[int]] = defaultdict(list)
        for v in queue:
            if not left >> v & 1:
                continue
            if child := children[v] & left:
                waiting[child.bit_length() - 1].append(v)
            elif pair := self._apart(self._adjacent[v] & left):
                for u in pair:
                    waiting[u].append(v)
            else:
                left ^= 1 << v
                queue += dict.fromkeys(waiting.pop(v, ()))
        return not left

    def _apart(self, vertices: int) -> tuple[int, int] | None:
        """Two of the vertices that are not adjacent."""
        unchecked = vertices
        while unchecked:
            u = unchecked.bit_length() - 1
            if strangers := vertices & ~self._around[u]:
                return u, strangers.bit_length() - 1
            unchecked &= ~self._twins[self._around[u]]
        return None


def _reached(adjacent: Mapping[int, int], starts: Iterable[int]) -> int:
    queue = list(starts)
    seen = mask_of(queue)
    for v in queue:
        queue += members(adjacent[v] & ~seen)
        seen |= adjacent[v]
    return seen
