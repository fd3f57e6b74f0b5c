"""Adding and removing knowledge, and the sentence that says what that did."""

import warnings
from dataclasses import replace
from typing import Any

from mecviz.core.marked import Node, Pair
from mecviz.core.reasons import named, why_compelled
from mecviz.core.steps import less
from mecviz.core.value import MEC
from mecviz.errors import MecvizError
from mecviz.graphs.basics import Vertices
from mecviz.session.state import Broken, Session
from mecviz.text import arrow, counted, listed, short

LEGIBLE_NODES = 45


def commit(session: Session, after: MEC, deed: str, warning: str = "") -> None:
    before = session.mec
    session.change(after)
    sentence = f"{warning} {_effect(before, after, deed, session.drawn)}".strip()
    session.say(sentence, "warning" if warning or not after.count() else "plain")


def tap(session: Session, a: Node, b: Node) -> None:
    """Undecided, one way, the other way, undecided; a direction that would leave no DAG is skipped."""
    mec = session.mec
    cpdag = mec._cpdag
    u, v = sorted(cpdag.arc(a, b))
    first, second = cpdag.pair((u, v)), cpdag.pair((v, u))
    known = _assumed(mec, first)
    experiment = next(
        (s for s in mec.steps if s.kind == "experiment" and {first, second} & set(s.arcs)), None
    )

    if v not in cpdag.neighbours[u]:
        u, v = (u, v) if u in cpdag.parents[v] else (v, u)
        if cpdag.pair((v, u)) in known:
            _drop(session, [cpdag.pair((v, u))])
        else:
            session.say(f"{arrow(cpdag.pair((u, v)))} is fixed by the class: {why_compelled(cpdag, u, v)}.")
    elif experiment and not known:
        revealed = arrow(first if first in experiment.arcs else second)
        session.say(f"{revealed} was revealed by {experiment.label}. Remove that chip to take it back.")
    elif known == [first] and not experiment:
        flipped = mec.without(known).given([second])
        if flipped.conflict():
            _drop(session, known, f"{_obstacle(flipped, second)}, so it was skipped.")
        else:
            commit(session, flipped, f"Turning it to {arrow(second)}")
    elif known:
        _drop(session, known)
    elif mec.conflict():
        session.say(f"No direction leaves a DAG while {_contradiction(mec)}. Remove one first.", "warning")
    else:
        refuse_in_challenge(mec)
        firings = mec._closure(session.drawn and session.drawn | {u, v}).firings
        if firing := firings.get((u, v)) or firings.get((v, u)):
            reason = named(cpdag, firing)
            session.change(mec.given([reason.edge]))
            session.say(f"{arrow(reason.edge)} was implied: {reason}. It is now an assumption of its own.")
        else:
            commit(session, mec.given([first]), f"Assuming {arrow(first)}")


def orient(session: Session, a: Node, b: Node) -> None:
    mec, pair = session.mec, session.mec._pair(a, b)
    if pair in mec.knowledge and pair[::-1] in _assumed(mec, pair):
        _drop(session, [pair[::-1]])
    else:
        give(session, [pair])


def give(session: Session, knowledge: Any = (), **more: Any) -> None:
    """Add knowledge as `MEC.given` does, but a new assumption replaces an earlier opposite one."""
    mec = session.mec
    refuse_in_challenge(mec)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        added = mec.given(knowledge, **more).steps[len(mec.steps) :]
    if not added:
        session.say("That adds nothing to what is assumed.")
        return
    opposite = {step.arcs[0][::-1] for step in added if step.kind == "assumption"}
    kept = less(mec.steps, opposite, spared="experiment")
    after, labels = mec._replace(steps=[*kept, *added]), listed((step.label for step in added), 3)
    if added[-1].kind == "assumption":
        commit(session, after, f"Assuming {labels}")
        return
    commit(session, after, f"Adding {labels}")
    unused = sum(statement.effect == "unused" for statement in added[-1].statements)
    if unused or caught:
        remarks = [str(warning.message) for warning in caught] or [
            f"{counted(unused, 'statement')} did not apply."
        ]
        session.say(" ".join([session.message.text, *remarks]), "warning")
    session.look(batch=len(after.steps) - 1)


def release(session: Session, a: Node, b: Node) -> None:
    """Forget what is assumed about an edge, whichever way it points."""
    if known := _assumed(session.mec, session.mec._pair(a, b)):
        _drop(session, known)
    else:
        session.say(f"Nothing is assumed about the edge between {a} and {b}.")


def remove_step(session: Session, index: int) -> None:
    mec = session.mec
    refuse_in_challenge(mec)
    steps = list(mec.steps)
    removed = steps.pop(index)
    commit(session, mec._replace(steps=steps), f"Removing {removed.label}")


def reset(session: Session) -> None:
    mec = session.mec
    setting = replace(mec._setting, challenge=False)
    if mec._setting.challenge and (earlier := session.before_challenge.get(session.drawing)):
        setting = earlier
    if mec.steps or mec._setting.challenge:
        commit(session, mec._replace(steps=(), setting=setting), "Resetting")


def travel(session: Session, back: bool) -> None:
    before, deed = session.work, "Undoing" if back else "Redoing"
    if back and isinstance(before, MEC) and before.steps:
        refuse_in_challenge(before)
    if not session.travel(back):
        session.say(f"There is nothing to {deed[:4].lower()}.")
    elif isinstance(before, MEC) and isinstance(session.work, MEC) and before._cpdag is session.work._cpdag:
        session.say(
            _effect(before, session.work, deed, session.drawn), "plain" if session.work.count() else "warning"
        )
    else:
        greet(session)


def greet(session: Session) -> None:
    """The sentence for a graph that has just been opened."""
    work = session.work
    if isinstance(work, Broken):
        session.say(work.problem, "warning")
    elif work.conflict():
        session.say(f"No DAG is left: {_contradiction(work)}.", "warning")
    else:
        undecided = any(work._cpdag.neighbours)
        hint = (
            "Tap an edge to assume its direction."
            if undecided
            else "Every edge is fixed; tap one to see why."
        )
        zoom = "Tap a node, or +, to look closer." * (len(work.nodes) > LEGIBLE_NODES)
        session.say(" ".join(filter(None, (work._setting.note, hint, zoom))))


def refuse_in_challenge(mec: MEC) -> None:
    if mec._setting.challenge:
        raise MecvizError(
            "In the challenge only experiments count, and they stand. Reset leaves the challenge."
        )


def _assumed(mec: MEC, edge: Pair) -> list[Pair]:
    """The edge's directions that are known other than by experiment."""
    steps = [step for step in mec.steps if step.kind != "experiment"]
    return [pair for pair in (edge, edge[::-1]) if any(pair in step.arcs for step in steps)]


def _drop(session: Session, pairs: list[Pair], warning: str = "") -> None:
    mec = session.mec
    refuse_in_challenge(mec)
    after = mec._replace(steps=less(mec.steps, set(pairs), spared="experiment"))
    commit(session, after, f"Removing {listed(map(arrow, pairs))}", warning)


def _effect(before: MEC, after: MEC, deed: str, drawn: Vertices | None) -> str:
    if not after.count():
        return f"{deed} left no DAG: {_contradiction(after)}."
    if before.count() == after.count():
        return f"{deed} left the count at {short(after.count())}."
    sentence = f"{deed} took {counted(before.count(), 'DAG')} to {short(after.count())}"
    if short(before.count()) == short(after.count()):  # the change is past the digits that are shown
        change = after.count() - before.count()
        sentence = f"{deed} {'brought back' if change > 0 else 'ruled out'} {counted(abs(change), 'DAG')}"
    cpdag = after._cpdag
    earlier = set(before._closure(drawn).arcs) if before.count() else set()
    forced = [
        arc
        for arc in after._closure(drawn).firings
        if arc not in earlier and (not drawn or drawn.issuperset(arc))
    ]
    if forced:
        sentence += f" and forced {listed((arrow(cpdag.pair(arc)) for arc in forced), 3)}"
        sentence += " in what is drawn" * bool(drawn)
    return sentence + "."


def _contradiction(mec: MEC) -> str:
    conflict = mec.conflict()
    if len(conflict) == 1:
        return f"{arrow(conflict[0])} reverses an edge that the class fixes"
    return f"{listed(map(arrow, conflict))} cannot hold together"


def _obstacle(mec: MEC, pair: Pair) -> str:
    if pair not in mec.conflict():
        return f"{arrow(pair)} would still leave no DAG"
    others = listed((arrow(other) for other in mec.conflict() if other != pair), 3)
    return f"{arrow(pair)} would leave no DAG together with {others}"
