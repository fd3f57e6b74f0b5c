"""Recording a real experiment, by ticking the neighbours that changed."""

import re
from collections.abc import Collection
from dataclasses import replace

from markupsafe import Markup

from mecviz.app.frame.status import commit
from mecviz.app.graph.assumptions import refuse_in_challenge
from mecviz.app.runtime.html import action, button, checkbox, h, joined, link
from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel
from mecviz.app.tabs.data import relearning
from mecviz.app.tabs.experiments import marks, running
from mecviz.app.tabs.experiments.bench import outcomes
from mecviz.app.tabs.experiments.view import Directing, ExperimentsView, Ticking
from mecviz.core.knowledge.constraints import constraints_of
from mecviz.core.lab import results, wording
from mecviz.core.marked import Node
from mecviz.core.steps import Step, caption, with_exceptions
from mecviz.document import truths
from mecviz.errors import MecvizError
from mecviz.formats.knowledge.results import read_result
from mecviz.text import arrow, counted, listed, short

MANY_TICKS = 6  # past this, one click ticks all or none


def record(
    session: Session, targets: object, changed: object, arrows: object = None, caution: str = ""
) -> None:
    """What is made up or assumed gives way to it, and the status line names what did."""
    refuse_in_challenge(session)
    try:
        recording = read_result(session.known, targets, changed, arrows, overrule=True, caution=caution)
    except results.ImpossibleResult as refusal:
        if not (refusal.step and relearning.is_possible(session)):
            raise
        raise relearning.Refusal(str(refusal), _making_way(session, refusal.step)) from None
    recorded = replace(session.document, class_or_fault=recording.known)
    after = truths.yielding_to_records(recorded)
    warnings = [
        recording.warning,
        f"The result overrules {_named(recording.dropped)}." if recording.dropped else "",
    ]
    commit(session, after, f"Recording {recording.step.label}", " ".join(filter(None, warnings)))
    ExperimentsView.set(session, targets=())
    if after is not recorded:
        session.say(f"{session.message.text} {truths.REDRAWN}", session.message.tone)
        ExperimentsView.set(session, truth_shown=False)


def _making_way(session: Session, result: Step) -> list[Step]:
    """Add a result to the steps, and take back the arrows that it speaks against."""
    ruled_out = set(map(session.graph.pair, constraints_of([result], session.graph).forbidden))
    return [*with_exceptions(session.known.steps, ruled_out), result]


def panel(session: Session, bench: Ticking, by_rows: Markup) -> Panel:
    """`by_rows` offers the other way to give a result."""
    cpdag, node = session.known.cpdag, bench.node
    near = results.neighbours(cpdag, node)
    parents: list[Node] | None = [other for other in near if other not in bench.changed]
    refused = None
    try:
        outlook = _outlook(session, bench, near)
    except MecvizError as refusal:
        is_untouched = bench.changed == _fixed_effects(session, cpdag.index[node])
        parents, outlook = None, h("p", str(refusal), classes="faint" if is_untouched else "warning")
        refused = refusal
    undecided = set(cpdag.names(cpdag.neighbours[cpdag.index[node]]))
    ticks = [
        checkbox(str(other), other in bench.changed, tick_neighbour, cpdag.index[other])
        for other in sorted(near, key=lambda other: (other not in undecided, _alphabetical(other)))
    ]
    at_once = len(near) > MANY_TICKS and [
        " ",
        link("All", tick_all, True),
        " · ",
        link("None", tick_all, False),
    ]
    question = h("p", "Which of its neighbours changed?" if near else "It has no neighbour.", at_once)
    body = framed(session, [node], joined(question, h("div.ticks", ticks), outlook, by_rows), refused)
    return Panel(body, marks.outcome(session, node, parents, "this result"))


def framed(session: Session, targets: Collection[Node], body: Markup, refused: MecvizError | None) -> Markup:
    """Put a title above a result that is being entered, and the ways to go on below it."""
    title = h("b.shrinking", wording.do(session.known.cpdag, targets))
    if isinstance(refused, results.ImpossibleResult) and relearning.is_possible(session):
        way_on = button("Record, and learn again", record_and_learn_again, classes="primary")
    else:
        way_on = button("Record", record_ticks, classes="primary", disabled=refused is not None)
    return joined(
        h("div.bar", title, h("span.faint", "Record what you saw")),
        h("div.scroll.recording", body),
        h("div.bar.note", button("Cancel", running.leave_bench, classes="last"), way_on),
    )


def _alphabetical(node: Node) -> str:
    """F2 comes before F10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), str(node).casefold())


def _outlook(session: Session, bench: Ticking, near: Collection[Node]) -> Markup:
    """What recording these ticks would do. Raises MecvizError if no DAG allows them."""
    known = session.known
    recording = session.cached_for_knowledge(
        "ticked", lambda: results.record(known, bench.node, list(bench.changed), overrule=True), bench
    )
    arrows = outcomes.in_words(known.cpdag, bench.node, set(near) - bench.changed)
    further = [other for other in recording.moved if other not in near]
    remark = f" Then {listed(further, 4)} should have changed too." if further else ""
    return consequence(session, recording, f"That gives {arrows}, and leaves ", remark)


def consequence(session: Session, recording: results.Recording, opening: str, remark: str) -> Markup:
    """Say how many DAGs a result would leave, and what would give way to it."""
    left, before = recording.known.count(), session.known.count()
    share = counted(left, "DAG") if recording.dropped else f"{short(left)} of {counted(before, 'DAG')}"
    overruling = bool(recording.dropped) and h("span.warning", f" It overrules {_named(recording.dropped)}.")
    return h("p", opening, h("b", share), ".", remark, overruling)


def _named(dropped: Collection[Step]) -> str:
    names: list[str] = []
    for step in dropped:
        names += [caption(step)] if step.is_experiment else map(arrow, step.arcs)
    return listed(names, 4)


def _fixed_effects(session: Session, v: int) -> frozenset[Node]:
    graph = session.graph
    return frozenset(node for node, parents in zip(graph.nodes, graph.parents, strict=True) if v in parents)


@action
def tick_result(session: Session, v: int) -> None:
    """The ticks start from the bar that is chosen, or else from the effects that every DAG has."""
    refuse_in_challenge(session)
    node, chosen = session.graph.nodes[v], ExperimentsView.of(session).outcome
    changed = _fixed_effects(session, v)
    if chosen is not None:
        parents, _ = running.outcomes(session, node).likeliest[chosen]
        changed = frozenset(results.neighbours(session.known.cpdag, node)).difference(parents)
    ExperimentsView.set(session, bench=Ticking(node, changed))


@action
def tick_neighbour(session: Session, v: int, changed: bool) -> None:
    if isinstance(bench := ExperimentsView.of(session).bench, Ticking):
        ticked = {session.graph.nodes[v]}
        now = bench.changed | ticked if changed else bench.changed - ticked
        ExperimentsView.set(session, bench=bench._replace(changed=now))


@action
def tick_all(session: Session, changed: bool) -> None:
    """All those that the class leaves undecided."""
    if isinstance(bench := ExperimentsView.of(session).bench, Ticking):
        v = session.graph.index[bench.node]
        undecided = session.graph.names(session.graph.neighbours[v]) if changed else ()
        ExperimentsView.set(
            session, bench=bench._replace(changed=_fixed_effects(session, v).union(undecided))
        )


@action
def record_ticks(session: Session) -> None:
    bench = ExperimentsView.of(session).bench
    if isinstance(bench, Ticking):
        record(session, bench.node, list(bench.changed))
    elif isinstance(bench, Directing):
        record(session, list(bench.targets), ..., list(bench.arrows))


@action
def record_and_learn_again(session: Session) -> None:
    """Record a result that no DAG of a learned class allows, and learn the class again under it."""
    try:
        record_ticks(session)
    except relearning.Refusal as refusal:
        _, learn_again = refusal.offer
        learn_again(session)
