"""Mending a graph that stands for no class."""

from dataclasses import replace

from mecviz.app.session import Session
from mecviz.app.status import greet
from mecviz.core.marked import MarkedGraph, Node
from mecviz.document.interpreting import interpret
from mecviz.document.truths import with_truth
from mecviz.errors import MecvizError
from mecviz.text import listed

MARKS = {"->": "→", "<-": "←", "--": "—", "drop": "drop"}


def mend(session: Session, a: Node, b: Node, mark: str) -> None:
    """Redirect or drop one edge, and look at the graph again."""
    before, graph = session.document, session.graph
    if not (before.fault and (old := before.drawn)):
        raise MecvizError("There is nothing to mend: the graph stands for a class.")
    if mark not in MARKS:
        raise MecvizError(f"Unknown mark {mark!r}; the choices are {listed(map(repr, MARKS))}.")
    u, v = graph.vertex(a), graph.vertex(b)
    if not graph.adjacent(u, v):
        raise MecvizError(f"There is no edge between {a} and {b}.")
    a, b = graph.pair((u, v))
    ends = (a, b), (b, a)
    drawn = MarkedGraph(
        list(graph.nodes),
        [pair for pair in old.directed if pair not in ends] + {"->": [(a, b)], "<-": [(b, a)]}.get(mark, []),
        [pair for pair in old.undirected if pair not in ends] + {"--": [(a, b)]}.get(mark, []),
        [edge for edge in old.foreign if edge[::2] not in ends],
    )
    edits = (*before.fault.edits, f"dropped {a} — {b}" if mark == "drop" else f"set {a} {MARKS[mark]} {b}")
    read, warning = interpret(drawn), ""
    after = replace(
        before,
        meaning=read.fault._replace(edits=edits) if read.fault else read.meaning,
        drawn=read.drawn,
        note=f"You {listed(edits, 4)}. {read.note}".strip(),
        chosen_truth=None,
    )
    try:
        if wish := before.chosen_truth:
            after = with_truth(after, wish.arrows, wish.seed)
    except MecvizError as error:
        warning = f"The truth that you gave is not used. {error}"
    session.change(after)
    greet(session)
    if warning:
        session.say(warning, "warning")
