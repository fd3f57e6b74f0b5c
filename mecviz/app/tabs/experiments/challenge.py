"""The classroom challenge: find a hidden DAG in few experiments."""

from dataclasses import replace
from typing import NamedTuple

from mecviz.app.frame.status import hiding
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.experiments.view import turn_to
from mecviz.app.tree.cliques import TreeView
from mecviz.core.explanation import Nodes
from mecviz.document import truths
from mecviz.errors import MecvizError
from mecviz.experiments.par import verifying_set
from mecviz.experiments.pieces import Pieces
from mecviz.experiments.strategies import INFORMATION, Game
from mecviz.graphs.basics import Arc
from mecviz.pausing import checkpoint
from mecviz.text import counted


class Result(NamedTuple):
    """The DAGs left after each experiment, and the nodes of one solution at par."""

    player: list[int]
    greedy: list[int]
    par: Nodes


def playing(session: Session) -> bool:
    return session.document.in_challenge and session.known.count() > 1


def start(session: Session, seed: int) -> None:
    plain = session.known.with_steps(())
    if plain.count() == 1:
        raise MecvizError("This class has one DAG, so there is nothing to find.")
    session.change(
        truths.with_challenge(
            replace(session.document, class_or_fault=plain), truths.uniform_draw(plain, seed)
        )
    )
    turn_to(session, "challenge", targets=(), truth_shown=False)
    TreeView.set(session, clique=None)
    session.set_view(editing=False, picked=())
    session.say(hiding(plain))


def give_up(session: Session) -> None:
    """The answer has been seen, so no Undo may lead back into this puzzle."""
    now = session.document
    session.amend(
        lambda old: truths.challenge_over(truths.revealed(old)) if truths.same_puzzle(old, now) else old
    )


def announce_win(session: Session) -> None:
    session.amend_present(chosen_truth=truths.revealed(session.document).truth)
    yours, rivals = len(session.known.steps), len(_greedy(session)) - 1
    verdict = "matches" if yours == rivals else "beats" if yours < rivals else "is more than"
    session.say(
        f"You found the hidden DAG in {counted(yours, 'experiment')}, which {verdict} the greedy player's "
        f"{rivals}. With hindsight, {len(_par(session))} would have done."
    )


def result(session: Session) -> Result:
    """The player's counts are kept, so that they go on after a pause."""
    known, greedy = session.known, _greedy(session)
    player: list[int] = session.cached_for_knowledge("player", list)
    while len(player) <= len(known.steps):
        player.append(known.with_steps(known.steps[: len(player)]).count())
        checkpoint(player)
    return Result(player, greedy, _par(session))


def _greedy(session: Session) -> list[int]:
    """The rival's game is kept, so that it goes on after a pause."""
    known, truth = session.known, _truth(session)
    key = known.cpdag, known.budget
    pieces = session.cached("rival's pieces", lambda: Pieces(known.cpdag.counter, (), (), known.budget), key)
    with known.working():
        return session.cached("rival", lambda: Game(pieces, INFORMATION, truth), (key, truth)).finish()


def _par(session: Session) -> Nodes:
    return session.graph.names(verifying_set(_truth(session)))


def _truth(session: Session) -> set[Arc]:
    truth = session.document.truth
    assert truth
    return set(session.known.cpdag.free_arcs(truth.arrows))
