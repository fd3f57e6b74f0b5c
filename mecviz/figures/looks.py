"""What the explorer and the static figures both show, before either draws it."""

from dataclasses import dataclass

from mecviz.errors import TooHard
from mecviz.mec.explanation import Term
from mecviz.mec.marked import Node
from mecviz.mec.value import MEC
from mecviz.text import arrow, braces, counted, listed

MOST_BARS = 24


@dataclass(frozen=True)
class Bar:
    label: str
    count: int | None  # None: too hard to count
    colour: str  # a role of the palette


def known_looks(mec: MEC) -> dict[tuple[Node, Node], str]:
    """The kind of each arrow that the knowledge gives or implies."""
    firings = {} if mec.conflict() else mec._cpdag.counter.closure(mec._arcs).firings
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


def reduction(mec: MEC) -> list[Bar]:
    """The DAGs left after each step. Past MOST_BARS, the earliest steps share one bar."""
    steps = mec.steps
    merged = len(steps) - MOST_BARS + 2 if len(steps) >= MOST_BARS else 0
    bars = [Bar("whole class", _count(mec, 0), "undecided")]
    if merged:
        bars.append(Bar(f"first {merged:,} steps", _count(mec, merged), "assumed"))
    for taken in range(merged + 1, len(steps) + 1):
        step = steps[taken - 1]
        bars.append(
            Bar(step.label, _count(mec, taken), "revealed" if step.kind == "experiment" else "assumed")
        )
    return bars


def _count(mec: MEC, taken: int) -> int | None:
    try:
        return mec._replace(steps=mec.steps[:taken]).count()
    except TooHard:  # part of the knowledge can be harder than all of it
        return None


def caption(term: Term) -> str:
    """A clique's second line in the tree."""
    if term.ruled_out_by:
        return f"0 DAGs · ruled out by {arrow(term.ruled_out_by)}"
    prefixes = listed((braces(prefix, 5) for prefix in term.forbidden_prefixes), 3).replace(
        "} and {", "} or {"
    )
    rule = f"may not start with {prefixes}" if prefixes else "no forbidden prefix"
    return f"{counted(term.count, 'DAG')} · {rule}"
