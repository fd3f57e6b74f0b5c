"""What an exercise asks, and the right answer with its reason."""

from typing import NamedTuple, assert_never

from mecviz.core.known import KnownClass
from mecviz.core.lab.interventions import Ranked, ranking
from mecviz.core.marked import Node
from mecviz.core.questions import answers
from mecviz.core.questions.question import Question
from mecviz.document.document import Document, Predict
from mecviz.errors import MecvizError
from mecviz.text import arrow, braces, counted, digits, listed, short

MOST_NAMED = 4  # factors, terms or cases in a reason


class Solution(NamedTuple):
    accepted: tuple[str, ...]  # each right answer, as a guess is written
    answer: str  # a sentence
    reasons: tuple[str, ...]


def task(document: Document, predict: Predict) -> str:
    """The question in words. It holds no count."""
    known = " that agree with the arrows shown" if document.steps else ""
    match predict:
        case "count":
            return f"How many DAGs{known} does this class have?"
        case "causes":
            x, y = _cause_and_effect(document)
            return f"In how many of the class's DAGs{known} does {x} affect {y}?"
        case "experiment":
            return "Which experiment on one node leaves the fewest DAGs, on average?"
        case _:
            assert_never(predict)


def solve(document: Document, predict: Predict, guess: str = "") -> Solution:
    """Raises MecvizError where the document has no such answer, or none that is exact."""
    match predict:
        case "count":
            return _count(document.known)
        case "causes":
            return _causes(Question(document.known, *_cause_and_effect(document)))
        case "experiment":
            return _experiment(document, guess)
        case _:
            assert_never(predict)


def _cause_and_effect(document: Document) -> tuple[Node, Node]:
    asked = document.question
    if not asked or asked.kind != "effect" or len(asked.pair) < 2:
        raise MecvizError("That exercise needs a question: first ask whether one node affects another.")
    return asked.pair[0], asked.pair[1]


def _count(known: KnownClass) -> Solution:
    count = known.remaining()
    answer = f"The answer is {short(count)}."
    reasons = ["A DAG of the class directs each edge, with no cycle and no new v-structure."]
    if known.knowledge:
        reasons.append(f"The class has {short(known.with_steps(()).count())} before the arrows shown.")
    if implied := known.implied():
        reasons.append(f"Those arrows also force {listed(map(arrow, implied), MOST_NAMED)}.")
    components = sorted(known.explain(), key=lambda component: -component.count)
    if len(components) > 1:
        factors = (f"{short(part.count)} for {braces(part.nodes, 4)}" for part in components)
        reasons.append(f"Its parts are directed independently, so multiply: {listed(factors, MOST_NAMED)}.")
    elif components:
        terms = [f"{short(t.count)} with {braces(t.clique, 4)}" for t in components[0].terms if t.count]
        reasons.append(
            f"Count each DAG under one clique that it can start with, and add: {listed(terms, MOST_NAMED)}."
        )
    else:
        reasons.append("Here every edge is fixed already.")
    return Solution((digits(count),), answer, tuple(reasons))


def _causes(question: Question) -> Solution:
    x, y, causes = question.x, question.y, question.causes
    reasons = [f"{x} affects {y} where a path of arrows leads from the one to the other."]
    if 0 < causes < question.count:
        cases = [case for case in question.largest(2 * MOST_NAMED).cases if case.affects][:MOST_NAMED]
        reasons += [f"That is so in {counted(c.count, 'DAG')} with {answers.condition(c)}." for c in cases]
        if others := causes - sum(case.count for case in cases):
            reasons.append(f"It is so in {short(others)} more.")
    else:
        reasons.append(f"{'Every' if causes else 'No'} DAG that is left has such a path.")
    answer = f"{x} affects {y} in {answers.how_many(causes, question.count)}."
    return Solution((digits(causes),), answer, tuple(reasons))


def _experiment(document: Document, guess: str) -> Solution:
    known = document.known
    rows = ranking(known, "expected", known.cpdag.vertices(document.excluded))
    if not rows or rows[0].outcomes == 1:
        raise MecvizError("No allowed experiment would show anything here, so there is no best one.")
    if any(row.outcomes is None for row in rows):
        raise MecvizError(
            "Some experiments have too many outcomes to list, so the best is not known for sure."
        )
    best = [row for row in rows if row.expected == rows[0].expected]
    names = listed((f"do({row.node})" for row in best), MOST_NAMED)
    reasons = [
        "Setting a node shows the direction of each edge at it, so the best one splits the DAGs most finely.",
        _what_it_leaves(best[0], known.count()),
        *(
            _what_it_leaves(row, known.count())
            for row in rows
            if str(row.node) == guess and row is not best[0]
        ),
        "The average takes all DAGs that are left as equally likely.",
    ]
    answer = f"The best is {names}." if len(best) == 1 else f"{names} are equally good."
    return Solution(tuple(str(row.node) for row in best), answer, tuple(reasons))


def _what_it_leaves(row: Ranked, count: int) -> str:
    assert row.outcomes and row.expected
    left = f"{float(row.expected):.4g}" if row.expected < 1000 else short(round(row.expected))
    outcomes = counted(row.outcomes, "outcome")
    return f"do({row.node}) has {outcomes}, and leaves {left} of the {short(count)} on average."
