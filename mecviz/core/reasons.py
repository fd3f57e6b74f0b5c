"""Say why an edge must point one way, in names and in words."""

from typing import NamedTuple

from mecviz.core.cpdag import Cpdag
from mecviz.core.marked import Node, Pair
from mecviz.graphs.meek import Firing
from mecviz.text import arrow, for_console, isolated


class Reason(NamedTuple):
    """Why an edge is implied, as `MEC.implied` gives it. `str` turns it into a sentence.

    Attributes
    ----------
    edge : (node, node)
        The implied arrow, from tail to head.
    rule : int
        Which of Meek's four rules directs it.
    premises : tuple of (node, node)
        The arrows that the rule starts from.
    witnesses : tuple of nodes
        The nodes beside the edge's own that the rule looks at.

    Examples
    --------
    >>> import mecviz
    >>> reason = mecviz.example("chain").given("a -> b").implied()["b", "c"]
    >>> reason.rule, reason.premises, reason.witnesses
    (1, (('a', 'b'),), ('a',))
    >>> print(reason)
    c → b would make a new v-structure with a → b (Meek's rule 1)
    """

    edge: Pair
    rule: int
    premises: tuple[Pair, ...]

    @property
    def witnesses(self) -> tuple[Node, ...]:
        """The nodes beside the edge's own that the rule looks at."""
        return tuple(dict.fromkeys(node for pair in self.premises for node in pair if node not in self.edge))

    def __str__(self) -> str:
        a, b = map(isolated, self.edge)
        first = self.premises[0]
        other = isolated(first[0])
        if self.rule == 1:
            harm = f"make a new v-structure with {arrow(first)}"
        elif self.rule == 2:
            harm = f"close a cycle with {arrow(first)} → {b}"
        elif self.rule == 3:
            harm = f"force {other} → {a} ← {isolated(self.premises[1][0])}, a new v-structure"
        else:
            harm = f"force {a} → {other} and so close a cycle with {arrow(first)} → {b}"
        return for_console(f"{b} → {a} would {harm} (Meek's rule {self.rule})")


def named(cpdag: Cpdag, firing: Firing) -> Reason:
    return Reason(cpdag.pair(firing.arc), firing.rule, tuple(map(cpdag.pair, firing.premises)))


def _other_causes(cpdag: Cpdag, a: int, b: int) -> list[int]:
    """List each c that makes a v-structure a → b ← c."""
    return sorted(c for c in cpdag.parents[b] - {a} if not cpdag.adjacent(a, c))


def in_v_structure(cpdag: Cpdag, a: int, b: int) -> bool:
    """Say whether the arrow a → b is part of a v-structure, and so needs none of Meek's rules."""
    return bool(_other_causes(cpdag, a, b))


def why_compelled(cpdag: Cpdag, a: int, b: int) -> str:
    """Name one of the four patterns that protect a CPDAG's arrows (Andersson, Madigan, Perlman, 1997)."""
    parents, pair = cpdag.parents, cpdag.pair
    if others := _other_causes(cpdag, a, b):
        return f"it is part of the v-structure {arrow(pair((a, b)))} ← {isolated(cpdag.nodes[others[0]])}"
    for c in sorted(parents[a]):
        if not cpdag.adjacent(b, c):
            return str(named(cpdag, Firing((a, b), 1, ((c, a),))))
    for c in sorted(parents[b]):
        if a in parents[c]:
            return str(named(cpdag, Firing((a, b), 2, ((a, c), (c, b)))))
    sides = sorted(parents[b] & cpdag.neighbours[a])
    c, d = next((c, d) for c in sides for d in sides if c < d and not cpdag.adjacent(c, d))
    return str(named(cpdag, Firing((a, b), 3, ((c, b), (d, b)))))
