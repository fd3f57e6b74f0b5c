"""Running experiments against a truth, and the classroom challenge."""

from collections.abc import Iterable
from dataclasses import replace
from random import Random
from typing import Any, NamedTuple

from mecviz.core import interventions
from mecviz.core.marked import Node
from mecviz.core.steps import Step
from mecviz.core.value import MEC
from mecviz.errors import MecvizError, whole
from mecviz.experiments.outcomes import Outcomes
from mecviz.experiments.par import verifying_set
from mecviz.experiments.strategies import INFORMATION, Player
from mecviz.session.assumptions import commit, refuse_in_challenge
from mecviz.session.state import Session
from mecviz.text import braces, counted, listed, short

NODES_AT_FULL_BUDGET = 20


class Result(NamedTuple):
    """Of a challenge: the DAGs left after each experiment, and the nodes of one solution at par."""

    player: list[int]
    greedy: list[int]
    par: tuple[Node, ...]


def with_truth(mec: MEC, truth: Any) -> MEC:
    arcs = tuple(map(mec._cpdag.pair, interventions.member_arcs(mec._cpdag, truth)))
    return mec._replace(setting=replace(mec._setting, truth=arcs, seed=None, hidden=False, challenge=False))


def with_drawn_truth(mec: MEC, seed: int) -> MEC:
    seed = whole(seed, "The seed")
    arcs = tuple(map(mec._cpdag.pair, mec._nth(Random(seed).randrange(mec._remaining()))))
    return mec._replace(setting=replace(mec._setting, truth=arcs, seed=seed, hidden=True, challenge=False))


def playing(mec: MEC) -> bool:
    return mec._setting.challenge and mec.count() > 1


def _with_some_truth(session: Session) -> MEC:
    mec = session.mec
    if mec._setting.truth is not None:
        return mec
    if session.drawing not in session.default_truth:
        session.default_truth = {session.drawing: with_drawn_truth(mec, 0)._setting}
    truth = session.default_truth[session.drawing].truth
    return mec._replace(setting=replace(mec._setting, truth=truth, seed=0, hidden=True))


def table(session: Session) -> Outcomes:
    """On a large graph the nodes share the budget, so that the ranking comes in good time."""
    mec = session.mec
    limit = (
        mec.budget * NODES_AT_FULL_BUDGET // max(NODES_AT_FULL_BUDGET, len(mec._cpdag.counter.component_of))
    )
    return session.memo("outcomes", lambda: mec._outcomes(max(limit, 1)))


def outcomes(session: Session, node: Node) -> list[tuple[tuple[Node, ...], int]]:
    """The node's possible parents, likeliest first."""
    mec = session.mec

    def ordered() -> list[tuple[tuple[Node, ...], int]]:
        found = mec.outcomes(node).items()
        named = [(tuple(sorted(parents, key=mec._cpdag.vertex)), dags) for parents, dags in found]
        return sorted(named, key=lambda outcome: -outcome[1])

    return session.memo("preview", ordered, node)


def aim(session: Session, v: int) -> None:
    """Choose the next experiment's target, or one more of them."""
    view = session.view
    others = tuple(u for u in view.targets if u != v) if view.several and view.bench == "rank" else ()
    session.look(targets=others if v in view.targets else (*others, v), outcome=None)
    if not playing(session.mec):
        session.look(bench="rank")


def run(session: Session, targets: Any) -> None:
    mec = _with_some_truth(session)
    nodes = _allowed(mec, targets)
    if mec._setting.challenge and not playing(mec):
        raise MecvizError("The hidden DAG has been found. Start another puzzle, or Reset.")
    if mec._setting.challenge and len(nodes) != 1:
        raise MecvizError("In the challenge an experiment has one target.")
    after = mec._experiment(nodes, mec._setting.truth or ())
    solved = after._setting.challenge and after.count() == 1
    if solved:
        after = after._replace(setting=replace(after._setting, hidden=False))
    commit(session, after, f"Intervening on {listed(nodes, 4)}")
    session.look(targets=())
    if solved:
        experiments, par = counted(len(after.steps), "experiment"), len(result(session).par)
        session.say(f"You found the hidden DAG in {experiments}. Par is {par}.")


def suppose(session: Session, node: Node, parents: Iterable[Node]) -> None:
    mec = session.mec
    refuse_in_challenge(mec)
    cpdag, (node,) = mec._cpdag, _allowed(mec, [node])
    v, above = cpdag.vertex(node), set(interventions.vertices_of(cpdag, parents))
    arcs = tuple(cpdag.pair((u, v) if u in above else (v, u)) for u in sorted(cpdag.neighbours[v]))
    after = mec._then([Step("experiment", arcs, targets=(node,), supposed=True)])
    if above - cpdag.neighbours[v] != cpdag.parents[v] or after.conflict():
        raise MecvizError(f"In no remaining DAG does {node} have the parents {braces(cpdag.names(above))}.")
    commit(session, after, f"Supposing that {node} has the parents {braces(cpdag.names(above))}")
    session.look(targets=())


def exclude(session: Session, nodes: Any) -> None:
    mec = session.mec
    refuse_in_challenge(mec)
    vertices = interventions.vertices_of(mec._cpdag, nodes)
    excluded = mec._cpdag.names(vertices)
    session.change(mec._replace(setting=replace(mec._setting, excluded=excluded)))
    session.look(targets=tuple(v for v in session.view.targets if v not in vertices))
    session.say(
        f"{listed(excluded)} cannot be manipulated." if excluded else "Every node can be manipulated."
    )


def draw_truth(session: Session, seed: int) -> None:
    refuse_in_challenge(session.mec)
    session.change(with_drawn_truth(session.mec, seed))
    session.look(truth_shown=False)
    session.say(
        f"The truth is now a hidden, uniform draw from the {counted(session.mec.count(), 'DAG')} left."
    )


def reveal(session: Session, shown: bool = True) -> None:
    mec = _with_some_truth(session)
    if shown and mec._setting.hidden:
        session.change(mec._replace(setting=replace(mec._setting, hidden=False, challenge=False)))
        session.say("The truth is revealed.")
    session.tab = "experiments"
    session.look(truth_shown=shown, bench="rank", outcome=None)


def start_challenge(session: Session, seed: int) -> None:
    plain = session.mec._replace(steps=())
    if plain.count() == 1:
        raise MecvizError("This class has one DAG, so there is nothing to find.")
    puzzle = with_drawn_truth(plain, seed)
    if not plain._setting.challenge:
        session.before_challenge = {session.drawing: plain._setting}
    session.change(puzzle._replace(setting=replace(puzzle._setting, challenge=True, excluded=())))
    session.tab = "experiments"
    session.look(bench="challenge", targets=(), truth_shown=False, clique=None)
    session.say(f"One of these {short(plain.count())} DAGs is hidden. Tap a node, then run the experiment.")


def result(session: Session) -> Result:
    mec = session.mec
    cpdag = mec._cpdag

    def play() -> Result:
        truth = set(cpdag.arcs(mec._setting.truth or ()))
        with mec._working():
            rival = Player(cpdag.counter, (), (), mec.budget)
            greedy = rival.finish(rival.start(INFORMATION, truth))
        player = [mec._replace(steps=mec.steps[:taken]).count() for taken in range(len(mec.steps) + 1)]
        return Result(player, greedy, cpdag.names(verifying_set(truth)))

    return session.memo("result", play)


def compare(session: Session, truths: int, seed: int) -> None:
    refuse_in_challenge(session.mec)
    session.look(bench="compare", comparing=(truths, seed))
    comparison(session)  # refuses a bad plan now


def comparison(session: Session) -> interventions.Comparison | None:
    mec, plan = session.mec, session.view.comparing
    if plan is None:
        return None
    return session.memo(
        "comparison", lambda: interventions.Comparison(mec, *plan, mec._setting.excluded), plan
    )


def _allowed(mec: MEC, targets: Any) -> list[Node]:
    nodes = list(mec._cpdag.names(interventions.vertices_of(mec._cpdag, targets)))
    if barred := [node for node in nodes if node in mec._setting.excluded]:
        raise MecvizError(f"{listed(barred)} cannot be manipulated. Include it again to intervene on it.")
    return nodes
