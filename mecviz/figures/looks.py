"""What the explorer and the static figures both show, before either draws it."""

from dataclasses import dataclass

from mecviz.core.explanation import Term
from mecviz.core.marked import Node
from mecviz.core.steps import Step
from mecviz.core.value import MEC
from mecviz.errors import TooHard
from mecviz.graphs.basics import Vertices
from mecviz.text import arrow, braces, counted, listed

MOST_BARS = 24


@dataclass(frozen=True)
class Bar:
    label: str
    count: int | None  # None: too hard to count
    colour: str  # a role of the palette


def known_looks(mec: MEC, among: Vertices | None = None) -> dict[tuple[Node, Node], str]:
    """The kind of each known or implied arrow, or at least of those `among` some vertices."""
    firings = {} if mec.conflict() else mec._closure(among).firings
    kinds = dict.fromkeys(map(mec._cpdag.pair, firings), "implied")
    kinds.update(dict.fromkeys(mec.knowledge, "assumed"))
    for step in mec.steps:
        if step.kind == "experiment":
            kinds.update(dict.fromkeys(step.arcs, "revealed"))
    kinds.update(dict.fromkeys(mec.conflict(), "conflict"))
    return kinds


def edge_looks(mec: MEC) -> list[tuple[Node, Node, str]]:
    """Each edge as (u, v, a key of STROKES); all kinds but "undecided" point from u to v."""
    kinds = known_looks(mec)
    looks = []
    for edges, otherwise in ((mec.undirected, "undecided"), (mec.directed, "compelled")):
        for a, b in edges:
            if (b, a) in kinds and kinds.get((a, b)) != "conflict":
                looks.append((b, a, kinds[b, a]))
            else:
                looks.append((a, b, kinds.get((a, b), otherwise)))
    return looks


def reduction(mec: MEC, known: dict[tuple[Step, ...], int | None] | None = None) -> list[Bar]:
    """The DAGs left after each step. Past MOST_BARS, the earliest steps share one bar.

    `known` has counts from the last call on this class, and is left with this call's.
    """
    steps, known = mec.steps, {} if known is None else known
    for stale in [taken for taken in known if taken != steps[: len(taken)]]:
        del known[stale]

    def after(taken: int) -> int | None:
        if steps[:taken] not in known:
            try:
                known[steps[:taken]] = mec._replace(steps=steps[:taken]).count()
            except TooHard:  # part of the knowledge can be harder than all of it
                known[steps[:taken]] = None
        return known[steps[:taken]]

    merged = len(steps) - MOST_BARS + 2 if len(steps) >= MOST_BARS else 0
    bars = [Bar("whole class", after(0), "undecided")]
    if merged:
        bars.append(Bar(f"first {merged:,} steps", after(merged), "assumed"))
    for taken in range(merged + 1, len(steps) + 1):
        step = steps[taken - 1]
        bars.append(Bar(step.label, after(taken), "revealed" if step.kind == "experiment" else "assumed"))
    return bars


def caption(term: Term) -> str:
    """A clique's second line in the tree."""
    if term.ruled_out_by:
        return f"0 DAGs · ruled out by {arrow(term.ruled_out_by)}"
    prefixes = listed((braces(prefix, 5) for prefix in term.forbidden_prefixes), 3, "or")
    rule = f"may not start with {prefixes}" if prefixes else "no forbidden prefix"
    return f"{counted(term.count, 'DAG')} · {rule}"
