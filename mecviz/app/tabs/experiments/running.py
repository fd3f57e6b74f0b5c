"""Choosing, simulating and supposing experiments."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from mecviz.app.frame.status import commit
from mecviz.app.graph.assumptions import refuse_in_challenge, take_steps
from mecviz.app.runtime.html import action
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.experiments.challenge import announce_win, playing
from mecviz.app.tabs.experiments.truth import some_truth
from mecviz.app.tabs.experiments.view import Collecting, ExperimentsView, Simulated, turn_to
from mecviz.core.known import KnownClass
from mecviz.core.lab import interventions
from mecviz.core.lab.results import outcome_step
from mecviz.core.lab.strategies import Comparison, named_strategies
from mecviz.core.lab.target_sets import Outcome, SetAdvice, checked_size, targets_of
from mecviz.core.marked import Node
from mecviz.core.steps import Origin, Step
from mecviz.document import truths
from mecviz.document.document import Truth
from mecviz.errors import MecvizError
from mecviz.experiments.strategies import STRATEGIES
from mecviz.graphs.basics import Arc
from mecviz.pausing import checkpoint
from mecviz.text import braces, listed


def advice(session: Session) -> interventions.Advice:
    excluded = session.graph.vertices(session.document.excluded)
    return session.cached_for_knowledge(
        "advice", lambda: interventions.Advice(session.known, excluded), excluded
    )


def outcomes(session: Session, node: Node) -> interventions.Shown:
    v = session.graph.index[node]
    return session.cached_for_knowledge("preview", lambda: interventions.Preview(session.known, v), v).shown


def set_advice(session: Session) -> SetAdvice:
    excluded = session.graph.vertices(session.document.excluded)
    return session.cached_for_knowledge("set advice", lambda: SetAdvice(session.known, excluded), excluded)


def joint_outcomes(session: Session, targets: Collection[Node]) -> tuple[list[Outcome], int | None]:
    vertices = frozenset(session.graph.vertices(targets))
    return session.cached_for_knowledge("joint", lambda: set_advice(session).likeliest(vertices), vertices)


@action
def aim(session: Session, v: int) -> None:
    """Choose the next experiment's target, or one more of them."""
    view, node = ExperimentsView.of(session), session.graph.nodes[v]
    is_choosing = view.mode in ("rank", "plan")
    others = tuple(other for other in view.targets if other != node and view.several and is_choosing)
    targets = others if node in view.targets else (*others, node)
    ExperimentsView.set(session, targets=targets, outcome=None, bench=None)
    if not (is_choosing or playing(session)):
        turn_to(session, "rank")


def preview(session: Session, targets: object) -> None:
    names = session.graph.names(targets_of(session.known.cpdag, targets))
    several = len(names) > 1 or ExperimentsView.of(session).several
    turn_to(session, "rank", targets=names, several=several, outcome=None, bench=None)


@action
def aim_at_set(session: Session, vertices: list[int]) -> None:
    targets = session.graph.names(vertices)
    ExperimentsView.set(session, targets=targets, several=len(targets) > 1, outcome=None)


def set_size(session: Session, size: object) -> None:
    """With room for several targets, taps on nodes add up to a set."""
    size = checked_size(session.known.cpdag, size)
    ExperimentsView.set(session, size=size, several=size > 1, targets=(), outcome=None)


def recommend(session: Session, size: int, by: str) -> None:
    refuse_in_challenge(session)
    interventions.check_criterion(by)
    set_size(session, size)
    turn_to(session, "rank", by=by, about=False, bench=None)


@action
def leave_bench(session: Session) -> None:
    if isinstance(ExperimentsView.of(session).bench, Collecting):
        session.say("Those rows are put away. Nothing was decided.")
    ExperimentsView.set(session, bench=None)


def run(session: Session, chosen: object) -> None:
    """Simulate one experiment, and show what it did."""
    targets = session.graph.names(targets_of(session.known.cpdag, chosen))
    run_all(session, [targets])
    if session.document.in_challenge and session.known.count() == 1:
        announce_win(session)
    else:
        ExperimentsView.set(session, bench=Simulated(targets))


def run_all(session: Session, experiments: Sequence[Collection[Node]]) -> None:
    """Simulate experiments, as one step of undo."""
    truth, notice = some_truth(session)
    document, after = session.document, session.known
    overturned: list[Step] = []
    for targets in experiments:
        checkpoint()
        vertices = allowed(session, targets)
        if document.in_challenge and not playing(session):
            raise MecvizError("The hidden DAG has been found. Start another puzzle, or Reset.")
        if document.in_challenge and len(vertices) != 1:
            raise MecvizError("In the challenge an experiment has one target.")
        after, dropped = _after_experiment(after, vertices, truth)
        overturned += dropped
    if overturned:
        labels = listed((step.label for step in overturned), 3)
        notice += f" This shows that a wrong outcome was accepted for {labels}, so that is taken back."
    doing = f"Simulating {after.steps[-1].label if len(experiments) == 1 else 'the plan'}"
    commit(session, replace(document, class_or_fault=after), doing, notice.strip())
    ExperimentsView.set(session, targets=())


def _after_experiment(known: KnownClass, targets: list[int], truth: Truth) -> tuple[KnownClass, list[Step]]:
    """An outcome that was wrongly accepted blocks nothing. It stands until an experiment contradicts it."""
    wrong = truths.mistaken(known.steps, truth)
    sound = known.with_steps(step for step in known.steps if step not in wrong)
    sound = interventions.after_experiment(sound, targets, truth.arrows)
    newest, dropped = sound.steps[-1], []
    for step in wrong:
        if sound.then([step]).conflict:
            dropped.append(step)
        else:
            sound = sound.then([step])
    return known.with_steps([*(step for step in known.steps if step not in dropped), newest]), dropped


def suppose(session: Session, node: Node, parents: Iterable[Node]) -> None:
    refuse_in_challenge(session)
    cpdag = session.known.cpdag
    (node,), parents = cpdag.names(allowed(session, [node])), cpdag.names(cpdag.vertices(parents))
    refusal = f"In no remaining DAG does {node} have the parents {braces(parents)}."
    try:
        after = session.known.then([outcome_step(cpdag, node, parents, Origin.SUPPOSED)])
    except MecvizError:
        raise MecvizError(refusal) from None
    if after.conflict:
        raise MecvizError(refusal)
    take_steps(session, after.steps, f"Supposing that {node} has the parents {braces(parents)}")
    ExperimentsView.set(session, targets=())


def suppose_arrows(session: Session, targets: Collection[Node], arcs: Iterable[Arc]) -> None:
    refuse_in_challenge(session)
    cpdag = session.known.cpdag
    names = cpdag.names(allowed(session, targets))
    step = Step(Origin.SUPPOSED, tuple(map(cpdag.pair, sorted(arcs))), targets=names)
    take_steps(session, [*session.known.steps, step], f"Supposing this outcome of do({listed(names, 4)})")
    ExperimentsView.set(session, targets=())


def exclude(session: Session, nodes: Iterable[Node]) -> None:
    refuse_in_challenge(session)
    excluded = session.known.cpdag.names(session.graph.vertices(nodes))
    session.change(replace(session.document, excluded=excluded))
    ExperimentsView.set(
        session, targets=tuple(node for node in ExperimentsView.of(session).targets if node not in excluded)
    )
    session.say(
        f"{listed(excluded)} cannot be manipulated." if excluded else "Every node can be manipulated."
    )


@action
def allow(session: Session, v: int, is_allowed: bool) -> None:
    node = session.graph.nodes[v]
    others = [other for other in session.document.excluded if other != node]
    exclude(session, others if is_allowed else [*others, node])


def compare(session: Session, truths: int, seed: int, size: int) -> None:
    refuse_in_challenge(session)
    set_size(session, size)
    turn_to(session, "compare", comparing=(truths, seed), bench=None)
    comparison(session)  # refuses a bad plan now


def comparison(session: Session) -> Comparison | None:
    view, excluded = ExperimentsView.of(session), session.graph.vertices(session.document.excluded)
    if not (asked := view.comparing):
        return None
    return session.cached_for_knowledge(
        "comparison",
        lambda: Comparison(session.known, *asked, excluded, named_strategies(STRATEGIES), view.size),
        (asked, excluded, view.size),
    )


def allowed(session: Session, targets: Iterable[Node]) -> list[int]:
    vertices = session.graph.vertices(targets)
    if barred := [node for node in session.graph.names(vertices) if node in session.document.excluded]:
        raise MecvizError(f"{listed(barred)} cannot be manipulated. Include it again to intervene on it.")
    return vertices
