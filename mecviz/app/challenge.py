"""The classroom challenge: find a hidden DAG in few experiments."""

from dataclasses import replace
from typing import NamedTuple

from mecviz.app.session import Session
from mecviz.core.explanation import Nodes
from mecviz.document import truths
from mecviz.errors import MecvizError
from mecviz.experiments.par import verifying_set
from mecviz.experiments.strategies import INFORMATION, Player
from mecviz.text import counted, short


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
        truths.with_challenge(replace(session.document, meaning=plain), truths.uniform_draw(plain, seed))
    )
    session.set_view(mode="challenge", targets=(), truth_shown=False, clique=None)
    session.say(f"One of these {short(plain.count())} DAGs is hidden. Tap a node, then run the experiment.")


def give_up(session: Session) -> None:
    """The answer has been seen, so no Undo may lead back into this puzzle."""
    now = session.document
    session.amend(
        lambda old: truths.challenge_over(truths.revealed(old)) if truths.same_puzzle(old, now) else old
    )


def announce_win(session: Session) -> None:
    session.amend_present(chosen_truth=truths.revealed(session.document).truth)
    experiments = counted(len(session.known.steps), "experiment")
    session.say(f"You found the hidden DAG in {experiments}. Par is {len(result(session).par)}.")


def result(session: Session) -> Result:
    known, truth = session.known, session.document.truth
    assert truth

    def play() -> Result:
        arcs = set(known.cpdag.free_arcs(truth.arrows))
        with known.working():
            rival = Player(known.cpdag.counter, (), (), known.budget)
            greedy = rival.finish(rival.start(INFORMATION, arcs))
        player = [known.with_steps(known.steps[:taken]).count() for taken in range(len(known.steps) + 1)]
        return Result(player, greedy, known.cpdag.names(verifying_set(arcs)))

    return session.memo("result", play, truth.arrows)
