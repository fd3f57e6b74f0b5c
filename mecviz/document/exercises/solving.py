"""What an exercise asks, and the right answer with its reason."""

from collections.abc import Hashable
from typing import NamedTuple, assert_never

from mecviz.core.explanation import Term
from mecviz.core.known import KnownClass
from mecviz.core.lab.interventions import Ranked, ranking
from mecviz.core.marked import Node
from mecviz.core.questions import answers
from mecviz.core.questions.question import Question
from mecviz.document.document import Document, Predict
from mecviz.errors import MecvizError
from mecviz.text import arrow, braces, counted, digits, isolated, listed, short

MOST_NAMED = 4  # factors, terms or cases in a reason
MOST_TO_TAP = 16  # arrows or cliques
MOST_NODES_TO_TAP = 30

Answer = frozenset[Hashable]  # the digits of a count, a node, some arrows, or some cliques


class Solution(NamedTuple):
    accepted: tuple[Answer, ...]
    answer: str  # a sentence
    reasons: tuple[str, ...]


def task(document: Document, predict: Predict) -> str:
    """Put the question in words, which hold no count."""
    known = " that agree with the arrows shown" if document.steps else ""
    match predict:
        case "count":
            return f"How many DAGs{known} does this class have?"
        case "causes":
            x, y = cause_and_effect(document)
            return f"In how many of the class's DAGs{known} does {x} affect {y}?"
        case "experiment":
            return "Which experiment on one node leaves the fewest DAGs, on average?"
        case "implied":
            return "Given the arrows shown, which other arrows are implied?"
        case "consistent":
            return "Which cliques are K-consistent? Tap each that can come first, given the arrows shown."
        case _:
            assert_never(predict)


def solve(document: Document, predict: Predict) -> Solution:
    """Find the right answer. Raises MecvizError where there is none, or none that is exact."""
    match predict:
        case "count":
            return _count(document.known)
        case "causes":
            return _causes(Question(document.known, *cause_and_effect(document)))
        case "experiment":
            return _experiment(document)
        case "implied":
            return _implied(document.known)
        case "consistent":
            return _consistent(document.known)
        case _:
            assert_never(predict)


def nudge(predict: Predict, solution: Solution, guess: Answer) -> str:
    """Say how a wrong answer is wrong, without giving the right one."""
    right = solution.accepted[0]
    if predict == "experiment":
        return "Another experiment makes smaller piles."
    if predict in ("count", "causes"):
        said, true = (str(*answer) for answer in (guess, right))
        return "That is too many." if (len(said), said) > (len(true), true) else "That is too few."
    parts = {"right": guess & right, "wrong": guess - right, "missing": right - guess}
    return f"You have {listed(f'{len(part)} {word}' for word, part in parts.items() if part)}."


def terms_of(known: KnownClass) -> list[Term]:
    """List the terms of all the maximal cliques, in an order that does not follow the clique tree."""
    terms = [term for component in known.explain() for term in component.terms]
    return sorted(terms, key=lambda term: known.cpdag.vertices(term.clique))


def cause_and_effect(document: Document) -> tuple[Node, Node]:
    asked = document.question
    if not asked or asked.kind != "effect" or len(asked.pair) < 2:
        raise MecvizError("That exercise needs a question: first ask whether one node affects another.")
    return asked.pair[0], asked.pair[1]


def _count(known: KnownClass) -> Solution:
    count = known.remaining()
    answer = f"The answer is {short(count)}."
    reasons = ["A DAG of the class points each line, with no circle and no new collider (v-structure)."]
    if known.knowledge:
        reasons.append(f"The class has {short(known.with_steps(()).count())} before the arrows shown.")
    if implied := known.implied():
        reasons.append(f"Those arrows also force {listed(map(arrow, implied), MOST_NAMED)}.")
    components = sorted(known.explain(), key=lambda component: -component.count)
    if len(components) > 1:
        factors = (f"{short(part.count)} for {braces(part.nodes, 4)}" for part in components)
        reasons.append(f"Its parts do not bear on each other, so multiply: {listed(factors, MOST_NAMED)}.")
    elif components:
        terms = [f"{short(t.count)} with {braces(t.clique, 4)}" for t in components[0].terms if t.count]
        reasons.append(
            f"Count each DAG under one clique that it can start with, and add: {listed(terms, MOST_NAMED)}."
        )
    else:
        reasons.append("Here every edge is fixed already.")
    return Solution((frozenset([digits(count)]),), answer, tuple(reasons))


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
    return Solution((frozenset([digits(causes)]),), answer, tuple(reasons))


def _experiment(document: Document) -> Solution:
    known = document.known
    rows = ranking(known, "expected", known.cpdag.vertices(document.excluded))
    if not rows or rows[0].outcomes == 1:
        raise MecvizError("No allowed experiment would show anything here, so there is no best one.")
    if any(row.outcomes is None for row in rows):
        raise MecvizError(
            "Some experiments have too many outcomes to list, so the best is not known for sure."
        )
    best = [row for row in rows if row.expected == rows[0].expected]
    names = listed((row.node for row in best), MOST_NAMED, "or")
    reasons = [
        "Setting a node shows which way each line at it points, and so sorts the DAGs into piles.",
        what_it_leaves(best[0], known.count()),
        "The average takes all DAGs that are left as equally likely.",
    ]
    answer = f"It is best to set {names}." if len(best) == 1 else f"Setting {names} is equally good."
    return Solution(tuple(frozenset([row.node]) for row in best), answer, tuple(reasons))


def what_it_leaves(row: Ranked, count: int) -> str:
    assert row.outcomes and row.expected
    left = f"{float(row.expected):.4g}" if row.expected < 1000 else short(round(row.expected))
    piles = counted(row.outcomes, "pile")
    return f"Setting {isolated(row.node)} makes {piles}, and leaves {left} of the {short(count)} on average."


def _check_tapping(known: KnownClass, things: int, noun: str) -> None:
    known.remaining()
    if not known.knowledge:
        raise MecvizError("That exercise needs some knowledge: first assume an arrow.")
    if not things:
        raise MecvizError(f"That exercise needs at least one {noun}, and here there is none.")
    if things > MOST_TO_TAP or len(known.cpdag.nodes) > MOST_NODES_TO_TAP:
        raise MecvizError(
            f"That exercise can have {counted(MOST_TO_TAP, noun)} among {MOST_NODES_TO_TAP} nodes at most, "
            f"and this has {things:,} among {len(known.cpdag.nodes):,}."
        )


def _implied(known: KnownClass) -> Solution:
    implied = known.implied()
    _check_tapping(known, len(implied), "implied arrow")
    answer = f"{listed(map(arrow, implied), MOST_TO_TAP)} {'is' if len(implied) == 1 else 'are'} implied."
    reasons = ["An arrow is implied if the other way would make a circle or a new collider (v-structure)."]
    for reason in implied.values():
        words = str(reason).replace("new v-structure", "new collider").replace("a cycle", "a circle")
        reasons.append(f"{words}.")
    return Solution((frozenset(implied),), answer, tuple(reasons))


def _consistent(known: KnownClass) -> Solution:
    terms = terms_of(known)
    _check_tapping(known, len(terms), "clique")
    good = [term.clique for term in terms if term.consistent]
    answer = f"{listed(map(braces, good), MOST_TO_TAP)} {'is' if len(good) == 1 else 'are'} K-consistent."
    reasons = ["When a clique comes first, it forces arrows that lead away from it."]
    reasons += [
        f"Starting with {braces(term.clique)} would force {arrow(against[::-1])}, against {arrow(against)}."
        for term in terms
        if (against := term.ruled_out_by)
    ]
    return Solution((frozenset(good),), answer, tuple(reasons))
