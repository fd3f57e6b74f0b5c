"""The words for an answer, which the notebook, the command line and the explorer share. None is markup."""

from collections.abc import Callable
from math import floor, log10
from typing import NamedTuple

from mecviz.core.marked import MAX_NODES, Node
from mecviz.core.questions.question import Case, Estimate, Question
from mecviz.text import arrow, counted, listed, percent, short

CAVEAT = (
    "The estimates assume a linear model and that the class is the right one. "
    "A share of the DAGs is no probability unless all of them are equally likely."
)


class Answer(NamedTuple):
    verdict: str  # a short sentence, to be stressed
    detail: str


def answer(question: Question) -> Answer:
    claim = f"{question.x} affects {question.y} in {how_many(question.causes, question.count)}"
    if not question.causes:
        return Answer("No.", f"{claim}.")
    if question.causes < question.count:
        return Answer("The data cannot say.", f"{claim}.")
    if question.count == 1:
        return Answer("Yes.", f"{claim}.")
    agreement = "and they agree" if question.identified else "but they disagree"
    return Answer("Yes.", f"{claim}, {agreement} on how much.")


def how_many(some: int, count: int) -> str:
    """`3 of the 8 DAGs`, `all 8 DAGs` or `none of the 8 DAGs`."""
    if count == 1:
        return "the one DAG left" if some else "no DAG that is left"
    if some == count:
        return "both DAGs" if count == 2 else f"all {short(count)} DAGs"
    if short(some) == short(count):  # rounded alike
        return f"all but {short(count - some)} of the {short(count)} DAGs"
    return f"{short(some) if some else 'none'} of the {short(count)} DAGs"


def condition(case: Case, most: int = 6, name: Callable[[Node], str] = str) -> str:
    return listed((arrow((name(a), name(b))) for a, b in case.arcs), most) or "always"


def adjustment(case: Case, most: int = MAX_NODES, name: Callable[[Node], str] = str) -> str:
    return "no effect" if case.adjust is None else listed(map(name, case.adjust), most) or "nothing"


def share(dags: int, count: int) -> str:
    return "100%" if dags == count else percent(dags / count)


def the_rest(rest: int, count: int) -> str:
    """For the cases that are not shown."""
    if rest == count:
        return "The cases are too many to find the largest within the budget."
    return f"Other cases hold the remaining {counted(rest, 'DAG')} ({share(rest, count)})."


def figures(estimate: Estimate) -> tuple[str, str]:
    """The value and its interval, to the second digit of the margin; no interval where there is none."""
    value, (low, high) = estimate
    size, margin = max(abs(low), abs(high)), (high - low) / 2
    if margin <= size * 1e-9:
        return _signed(value, ".6g"), ""
    last = floor(log10(margin)) - 1
    style = f",.{max(0, -last)}f" if -8 < last < 8 else f".{floor(log10(size)) - last}e"
    return _signed(value, style), f"{_signed(low, style)} to {_signed(high, style)}"


def _signed(number: float, style: str) -> str:
    return format(number, f"z{style}").replace("-", "−")
