"""Opening a graph, and mending one that stands for no class."""

from dataclasses import replace
from functools import partial
from typing import Any

from mecviz.core.cpdag import Numbered
from mecviz.core.diagnosis import InvalidGraph
from mecviz.core.interpret import interpret
from mecviz.core.marked import MarkedGraph, Node
from mecviz.core.value import MEC
from mecviz.errors import MecvizError
from mecviz.formats import AmbiguousMatrix, load
from mecviz.session.assumptions import commit, greet
from mecviz.session.experiments import with_drawn_truth, with_truth
from mecviz.session.state import Broken, Message, Session
from mecviz.text import listed

MARKS = {"->": "→", "<-": "←", "--": "—", "drop": "drop"}


def read(source: Any, format: str | None = None) -> MEC | Broken:
    try:
        return load(source, format=format)
    except InvalidGraph as invalid:
        return _broken(invalid)


def start(source: Any, format: str | None, truth: Any, seed: int | None) -> Session:
    session = Session(read(source, format))
    if truth is not None:
        session.once_mended = partial(with_truth, truth=truth)
    elif seed is not None:
        session.once_mended = partial(with_drawn_truth, seed=seed)
    if isinstance(session.work, MEC) and session.once_mended:
        session.work, session.once_mended = session.once_mended(session.work), None
    _arrive(session)
    return session


def open_graph(session: Session, source: Any, format: str | None = None) -> None:
    work, before = read(source, format), session.work
    if isinstance(work, MEC) and isinstance(before, MEC):
        if work._cpdag is before._cpdag:
            if any(step.kind != "experiment" for step in work.steps):
                work = work._replace(setting=replace(work._setting, challenge=False))
            commit(session, work, "The new knowledge")
            return
        if not isinstance(source, MEC) and before.budget > work.budget:  # the user has asked for that much
            work = work.with_budget(before.budget)
    session.change(work)
    session.once_mended = None
    _arrive(session)


def _arrive(session: Session) -> None:
    greet(session)
    if isinstance(session.work, Broken):
        session.tab = "mend"
    elif session.work._setting.challenge:
        session.tab = "experiments"
        session.look(bench="challenge")


def open_or_ask(session: Session, source: Any) -> None:
    """Where a matrix can be read two ways, the user picks one."""
    try:
        open_graph(session, source)
    except AmbiguousMatrix as doubt:
        ways = (("Row → column", "adjacency"), ("Column → row (pcalg)", "pcalg"))
        offers = tuple((label, partial(open_graph, source=source, format=name)) for label, name in ways)
        session.message = Message(str(doubt), "warning", offers)


def mend(session: Session, a: Node, b: Node, mark: str) -> None:
    """Redirect or drop one edge of a graph that stands for no class, and look at the graph again."""
    broken = session.work
    if not isinstance(broken, Broken):
        raise MecvizError("There is nothing to mend: the graph stands for a class.")
    if mark not in MARKS:
        raise MecvizError(f"Unknown mark {mark!r}; the choices are {listed(map(repr, MARKS))}.")
    u, v = broken.graph.vertex(a), broken.graph.vertex(b)
    if not broken.graph.adjacent(u, v):
        raise MecvizError(f"There is no edge between {a} and {b}.")
    a, b = broken.graph.pair((u, v))
    old, ends = broken.source, ((a, b), (b, a))
    graph = MarkedGraph(
        list(broken.graph.nodes),
        [pair for pair in old.directed if pair not in ends] + {"->": [(a, b)], "<-": [(b, a)]}.get(mark, []),
        [pair for pair in old.undirected if pair not in ends] + [(a, b)] * (mark == "--"),
        [edge for edge in old.foreign if edge[::2] not in ends],
        session.drawing.positions(session.view.scope),
    )
    edits = (*broken.edits, f"dropped {a} — {b}" if mark == "drop" else f"set {a} {MARKS[mark]} {b}")
    work: MEC | Broken
    try:
        work = interpret(graph)
        note = f"You {listed(edits, 4)}. {work._setting.note}".strip()
        work = work._replace(setting=replace(work._setting, note=note))
    except InvalidGraph as invalid:
        work = _broken(invalid)._replace(edits=edits)
    warning = ""
    if isinstance(work, MEC) and session.once_mended:
        try:
            work = session.once_mended(work)
        except MecvizError as error:
            warning = f"The truth that you gave is not used. {error}"
    session.change(work)
    greet(session)
    if warning:
        session.say(warning, "warning")


def _broken(invalid: InvalidGraph) -> Broken:
    source = invalid.graph
    if source is None:
        raise invalid
    graph = Numbered(
        source.nodes, source.directed, source.undirected + [edge[::2] for edge in source.foreign]
    )
    return Broken(source, graph, str(invalid), tuple(graph.arcs(invalid.edges)))
