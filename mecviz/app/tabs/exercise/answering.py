"""A student's taps in an exercise: choosing, committing, and trying again."""

import re
from dataclasses import dataclass, replace

from mecviz.app.frame.status import greet
from mecviz.app.runtime.html import action
from mecviz.app.runtime.session import Session, ViewEvent, ViewState, until
from mecviz.core.marked import Node
from mecviz.document.document import Exercise
from mecviz.document.exercises.solving import Answer, Solution, solve, terms_of
from mecviz.errors import MecvizError
from mecviz.text import arrow

LONGEST_GUESS = 4000  # digits
EXPLAINING_TABS = {
    "count": "dags",
    "causes": "question",
    "experiment": "experiments",
    "implied": "edges",
    "consistent": "why",
}


@dataclass(frozen=True)
class ExerciseView(ViewState):
    """It is no part of the document, so a lecturer who tries the exercise does not pass the answer on."""

    chosen: Answer = until(ViewEvent.STEP, default=frozenset())  # noqa: RUF009
    committed: bool = until(ViewEvent.STEP, default=False)
    told: bool = until(ViewEvent.STEP, default=False)  # the right answer is on show


def exercise_of(session: Session) -> Exercise:
    if session.document.exercise is None:
        raise MecvizError("No exercise is set.")
    return session.document.exercise


def solution(session: Session) -> Solution:
    document, predict = session.document, exercise_of(session).predict
    return session.cached("solution", lambda: solve(document, predict), document)


def targets(session: Session) -> list[Node]:
    return [node for node in session.graph.nodes if node not in session.document.excluded]


def _choose(session: Session, chosen: Answer) -> None:
    """Change the answer, which after a wrong one is the start of another try."""
    if not ExerciseView.of(session).told:
        ExerciseView.set(session, chosen=chosen, committed=False)
        session.say("")


@action
def choose_target(session: Session, v: int | str) -> None:
    node = session.graph.nodes[int(v)]
    if exercise_of(session).predict == "experiment":
        if node not in targets(session):
            raise MecvizError(f"In this exercise {node} cannot be set.")
        _choose(session, frozenset([node]))


@action
def choose_clique(session: Session, place: int) -> None:
    if exercise_of(session).predict == "consistent":
        _choose(session, ExerciseView.of(session).chosen ^ {terms_of(session.known)[place].clique})


def tap_line(session: Session, u: int, v: int, backward: bool | None) -> None:
    """Point a line towards the end that was tapped, or take that arrow back. A key goes through all three."""
    known, chosen = session.known, ExerciseView.of(session).chosen
    pair = session.graph.pair((v, u) if backward else (u, v))
    given = next((each for each in (*known.knowledge, *known.cpdag.directed) if set(each) == set(pair)), None)
    if exercise_of(session).predict != "implied":
        session.say("The graph stays as it is until you have answered.")
    elif given:
        session.say(f"{arrow(given)} is given. Tap one of the grey lines.")
    elif backward is None and {pair, pair[::-1]} & chosen:
        _choose(session, chosen - {pair} ^ {pair[::-1]})
    else:
        _choose(session, chosen - {pair[::-1]} ^ {pair})


@action
def commit_guess(session: Session, fields: dict[str, str]) -> None:
    predict, view = exercise_of(session).predict, ExerciseView.of(session)
    if view.committed:
        return
    guess = view.chosen
    if predict in ("count", "causes"):
        guess = frozenset([_whole_number(fields.get("guess", ""))])
    elif not guess:
        raise MecvizError(
            {"experiment": "Choose a node first.", "implied": "Tap a grey line first."}.get(
                predict, "Tap a clique first."
            )
        )
    ExerciseView.set(session, chosen=guess, committed=True, told=guess in solution(session).accepted)
    session.say("")


def _whole_number(typed: str) -> str:
    """Give its digits alone, which may have been grouped in threes."""
    typed = typed.strip()
    if len(typed) > LONGEST_GUESS or not re.fullmatch(r"[0-9]+|[0-9]{1,3}([ ,.'][0-9]{3})+", typed):
        raise MecvizError("The answer is a whole number, such as 12.")
    return re.sub("[^0-9]", "", typed).lstrip("0") or "0"


@action
def try_again(session: Session) -> None:
    """Go back to the question. A near miss is kept to be mended, and an answer that has been told is not."""
    view = ExerciseView.of(session)
    ExerciseView.set(session, chosen=frozenset() if view.told else view.chosen, committed=False, told=False)


@action
def tell_answer(session: Session) -> None:
    ExerciseView.set(session, told=ExerciseView.of(session).committed)


@action
def leave_exercise(session: Session) -> None:
    session.tab = EXPLAINING_TABS[exercise_of(session).predict]
    session.change(replace(session.document, exercise=None))
    greet(session)
