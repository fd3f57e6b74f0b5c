"""Adding and removing knowledge."""

import warnings
from collections.abc import Iterable
from dataclasses import replace
from hashlib import blake2s
from typing import Any

from mecviz.app.frame.status import commit, greet, report
from mecviz.app.graph import columns
from mecviz.app.runtime.html import action
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.data import relearning
from mecviz.app.tabs.experiments.view import ExperimentsView
from mecviz.app.tabs.files.view import FilesView
from mecviz.core.cpdag import NoSuchEdge
from mecviz.core.knowledge.precedence import reinstated
from mecviz.core.knowledge.rules import TierRule
from mecviz.core.known import KnownClass
from mecviz.core.marked import Node, Pair
from mecviz.core.reasons import named, why_compelled
from mecviz.core.steps import Origin, Step, with_exceptions
from mecviz.document.learned.learning import with_knowledge
from mecviz.document.truths import without_challenge
from mecviz.errors import MecvizError
from mecviz.formats.knowledge.reading import knowledge_steps
from mecviz.formats.source import Upload
from mecviz.text import arrow, counted, listed


def tap(session: Session, a: Node, b: Node, backward: bool = False) -> None:
    """Undecided, one way, the other way, undecided; a direction that would leave no DAG is skipped.

    The first way is towards the later of the two nodes, or if `backward` the earlier.
    """
    known, cpdag = session.known, session.known.cpdag
    u, v = sorted(cpdag.arc(a, b))
    first, second = cpdag.pair((u, v)), cpdag.pair((v, u))
    assumed, backwards = _assumed(known, first), session.view.backwards
    if not assumed:
        session.set_view(backwards=backwards | {first} if backward else backwards - {first})
    if first in session.view.backwards:
        first, second = second, first
    experiment = next((s for s in known.steps if s.is_experiment and {first, second} & set(s.arcs)), None)

    if v not in cpdag.neighbours[u]:
        u, v = (u, v) if u in cpdag.parents[v] else (v, u)
        if cpdag.pair((v, u)) in assumed:
            _drop(session, [cpdag.pair((v, u))])
        else:
            session.say(f"{arrow(cpdag.pair((u, v)))} is fixed by the class: {why_compelled(cpdag, u, v)}.")
    elif experiment and not assumed:
        revealed = arrow(first if first in experiment.arcs else second)
        session.say(f"{revealed} was revealed by {experiment.label}. Remove that chip to take it back.")
    elif assumed == [first] and not experiment:
        turned = known.with_steps(with_exceptions(known.steps, {first})).assuming([second])
        if turned.conflict:
            _drop(session, assumed, f"{_obstacle(turned, second)}, so it was skipped.")
        else:
            take_steps(session, turned.steps, f"Turning it to {arrow(second)}")
    elif assumed:
        _drop(session, assumed)
    elif known.conflict:
        session.say(f"No direction leaves a DAG while {known.contradiction}. Remove one first.", "warning")
    else:
        firings = known.closure(session.among and session.among | {u, v}).firings
        firing = firings.get((u, v)) or firings.get((v, u))
        pair = cpdag.pair(firing.arc) if firing else first
        take_steps(session, known.assuming([pair]).steps, f"Assuming {arrow(pair)}")
        if firing:
            session.say(
                f"{arrow(pair)} was implied: {named(cpdag, firing)}. It is now an assumption of its own."
            )


def orient(session: Session, a: Node, b: Node) -> None:
    known, pair = session.known, session.known.cpdag.edge(a, b)
    if pair in known.knowledge and pair[::-1] in _assumed(known, pair):
        _drop(session, [pair[::-1]])
    else:
        give(session, [pair])


def give(session: Session, knowledge: Any = (), tiers: Any = (), forbidden: Any = ()) -> None:
    """Add knowledge as `MEC.given` does, but a new assumption replaces an earlier opposite one."""
    known = session.known
    refuse_in_challenge(session)

    def read() -> tuple[tuple[Step, ...], list[warnings.WarningMessage]]:
        with warnings.catch_warnings(record=True, action="always") as caught:
            steps = knowledge_steps(known, knowledge, tiers, forbidden)
        return known.then(steps).steps[len(known.steps) :], caught

    try:  # a long file is read once, though the count after it may take many time slices
        is_sent = isinstance(knowledge, Upload) and tiers == forbidden == ()
        added, caught = session.cached_for_knowledge("knowledge read", read, knowledge) if is_sent else read()
    except NoSuchEdge as refusal:
        if not relearning.is_possible(session):
            raise
        work, _ = with_knowledge(session.document, session.graph, knowledge, tiers, forbidden)
        raise relearning.Refusal(
            f"The learned class has no edge between {listed(refusal.ends)}.", work.class_or_fault.steps
        ) from None
    if not added:
        session.say("That adds nothing to what is assumed.")
        return
    opposite = {step.arcs[0][::-1] for step in added if step.origin is Origin.ASSUMED}
    steps = [*with_exceptions(known.steps, opposite), *added]
    labels = listed((step.label for step in added), 3)
    if added[-1].origin is Origin.ASSUMED:
        take_steps(session, steps, f"Assuming {labels}")
        return
    take_steps(session, steps, f"Adding {labels}")
    unused = sum(statement.effect == "unused" for statement in added[-1].statements)
    if unused or caught:
        remarks = " ".join(str(warning.message) for warning in caught)
        session.say(
            f"{session.message.text} {remarks or counted(unused, 'statement') + ' did not apply.'}", "warning"
        )
    if any(statement.effect == "contradicted" for statement in added[-1].statements):
        relearning.offer(session)
    if any(isinstance(rule, TierRule) for rule in added[-1].rules) and columns.can_show(session):
        session.amend_present(in_columns=True)
    FilesView.set(session, batch=len(steps) - 1)


def release(session: Session, a: Node, b: Node) -> None:
    """Forget what is assumed about an edge, whichever way it points."""
    if assumed := _assumed(session.known, session.known.cpdag.edge(a, b)):
        _drop(session, assumed)
    else:
        session.say(f"Nothing is assumed about the edge between {a} and {b}.")


def step_key(step: Step) -> str:
    """Name a step for the page. Its place would name another once an earlier one has gone."""
    return blake2s(
        repr((step.origin, step.label, step.targets, len(step.arcs), step.arcs[:20])).encode(), digest_size=6
    ).hexdigest()


def place_of(session: Session, key: str) -> int | None:
    """Find the last step of this name, if it is still there."""
    steps = session.document.steps
    return next((i for i in reversed(range(len(steps))) if step_key(steps[i]) == key), None)


@action
def remove_step(session: Session, key: str) -> None:
    if (place := place_of(session, key)) is None:  # the second click of a double one
        return
    steps = list(session.known.steps)
    removed = steps.pop(place)
    take_steps(session, reinstated(session.known.with_steps(steps)).steps, f"Removing {removed.label}")


@action
def reset(session: Session) -> None:
    document, plain = session.document, session.known.with_steps(())
    if document.steps or document.challenge:
        commit(session, replace(without_challenge(document), class_or_fault=plain), "Resetting")


@action
def travel(session: Session, by: int) -> None:
    """Undo with -1, and redo with 1."""
    before, verb = session.document, "Undo" if by < 0 else "Redo"
    if by < 0 and before.steps:
        refuse_in_challenge(session)
    ExperimentsView.set(session, truth_shown=False)
    if not session.history.can_move(by):
        session.say(f"There is nothing to {verb.lower()}.")
        return
    session.go(session.history.moved(by))
    if session.document.in_exercise:  # a report would give its answer away
        greet(session)
    elif session.graph is before.graph and not before.fault:
        report(session, before.known, f"{verb}ing")
    elif session.document.origin is before.origin and not session.document.fault:
        session.say(f"{verb}ing that edit leaves {counted(session.known.count(), 'DAG')}.")
    else:
        greet(session)


def take_steps(session: Session, steps: Iterable[Step], doing: str, warning: str = "") -> None:
    refuse_in_challenge(session)
    commit(session, replace(session.document, class_or_fault=session.known.with_steps(steps)), doing, warning)
    if session.known.conflict:
        relearning.offer(session)


def refuse_in_challenge(session: Session) -> None:
    if session.document.in_challenge:
        raise MecvizError(
            "In the challenge only experiments count, and they stand. Reset leaves the challenge."
        )


def _assumed(known: KnownClass, edge: Pair) -> list[Pair]:
    """The edge's directions that are known other than by experiment."""
    steps = [step for step in known.steps if not step.is_experiment]
    return [pair for pair in (edge, edge[::-1]) if any(pair in step.arcs for step in steps)]


def _drop(session: Session, pairs: list[Pair], warning: str = "") -> None:
    kept = with_exceptions(session.known.steps, set(pairs))
    take_steps(session, kept, f"Removing {listed(map(arrow, pairs))}", warning)


def _obstacle(known: KnownClass, pair: Pair) -> str:
    if pair not in known.conflict:
        return f"{arrow(pair)} would still leave no DAG"
    others = listed((arrow(other) for other in known.conflict if other != pair), 3)
    return f"{arrow(pair)} would leave no DAG together with {others}"
