"""The words for an answer, which the notebook, the command line and the explorer share. None is markup."""

from collections.abc import Callable, Iterable
from math import floor, log10
from typing import NamedTuple, assert_never

from mecviz.core.marked import MAX_NODES, Node
from mecviz.core.questions.case import EffectCase, Flaw, Harm
from mecviz.core.questions.provenance import Provenance, provenance_of
from mecviz.core.questions.question import Estimate, Question, Trial
from mecviz.core.steps import Step
from mecviz.text import arrow, counted, isolated, listed, percent, short

CAVEAT = "A share of the DAGs is no probability unless all of them are equally likely."
OWN_DAG = "your DAG"
OWN_DAG_NOTE = "The other rows are DAGs that imply the same independences as yours."
_PROVENANCE = {
    Provenance.SIMULATED: "in this simulation",
    Provenance.ASSUMED: "under your assumptions",
    Provenance.RECORDED: "by what you recorded",
}


class Answer(NamedTuple):
    verdict: str  # a short sentence, to be stressed
    detail: str


def answer(question: Question) -> Answer:
    """A verdict that needs some of the steps begins by saying which."""
    claim = f"{question.x} affects {question.y} in {how_many(question.causes, question.count)}"
    if 0 < question.causes < question.count:
        return Answer("The data cannot say.", f"{claim}.")
    if question.causes and question.count > 1:
        claim += f", {'and they agree' if question.identified else 'but they disagree'} on how much"
    word, opening = "yes." if question.causes else "no.", resting_on(question.provenance)
    return Answer(f"{opening}, {word}" if opening else word.capitalize(), f"{claim}.")


def sentence(question: Question, opening: str = "") -> str:
    """The answer without its verdict. What it rests on takes the place of `opening`."""
    provenance = resting_on(question.provenance)
    return (f"{provenance}, " if provenance else opening) + answer(question).detail


def resting_on(provenance: Provenance) -> str:
    """`Under your assumptions` and the like; "" for the class alone."""
    return listed(words for kind, words in _PROVENANCE.items() if kind in provenance).capitalize()


def no_experiment_needed(question: Question, class_in_doubt: bool = False) -> str:
    """For a question on which all the DAGs agree. A class is in doubt if it was learned, or is rejected."""
    agree = "Every DAG left gives the same answer"
    if Provenance.SIMULATED in question.provenance:
        return f"{agree}, but only in this simulation. A real experiment is still needed."
    provisos = {
        "the class is right": class_in_doubt,
        "your assumptions hold": Provenance.ASSUMED in question.provenance,
    }
    proviso = listed(words for words, applies in provisos.items() if applies)
    further = "further " if Provenance.RECORDED in question.provenance else ""
    return f"{agree}, so {proviso and f'if {proviso}, '}no {further}experiment is needed."


def simulated_beside_data(steps: Iterable[Step]) -> str:
    """The notice for wherever the user's own data is shown with these steps; "" if none is simulated."""
    made_up = [step.label for step in steps if provenance_of(step) is Provenance.SIMULATED]
    if not made_up:
        return ""
    verb, subject = ("was", "It is") if len(made_up) == 1 else ("were", "They are")
    return (
        f"{listed(made_up, 3)} {verb} simulated, and did not come from your data. "
        f"{subject} no finding, and nor is what follows."
    )


def how_many(some: int, count: int) -> str:
    """`3 of the 8 DAGs`, `all 8 DAGs` or `none of the 8 DAGs`."""
    if count == 1:
        return "the one DAG left" if some else "no DAG that is left"
    if some == count:
        return "both DAGs" if count == 2 else f"all {short(count)} DAGs"
    if short(some) == short(count):  # rounded alike
        return f"all but {short(count - some)} of the {short(count)} DAGs"
    return f"{short(some) if some else 'none'} of the {short(count)} DAGs"


def condition(case: EffectCase, most: int = 6, name: Callable[[Node], str] = str) -> str:
    return listed((arrow((name(a), name(b))) for a, b in case.arcs), most) or "always"


def adjustment(case: EffectCase, most: int = MAX_NODES, name: Callable[[Node], str] = str) -> str:
    return "no effect" if case.adjust is None else listed(map(name, case.adjust), most) or "nothing"


def advice(case: EffectCase, most: int = MAX_NODES, estimated: bool = False) -> str:
    """Word the set as `adjustment` does, but say where none is needed, and where no measured set will do.

    Beside an estimate it offers no choice, since the figure is that of one set.
    """
    if case.missing == case.adjust and case.missing:
        return f"{listed(case.missing, most)} (not measured)"
    if case.missing:
        return f"{adjustment(case, most)} ({listed(case.missing, most)} not measured)"
    if case.adjust and case.needs_no_adjusting:
        names = adjustment(case, most)
        return f"{names} (only for precision)" if estimated else f"nothing, or {names} for precision"
    return adjustment(case, most)


def no_measured_set(cases: Iterable[EffectCase]) -> str:
    """Why some of these cases can have no estimate, or ""."""
    stuck = [case for case in cases if case.missing]
    if not stuck:
        return ""
    missing = list(dict.fromkeys(node for case in stuck for node in case.missing))
    return (
        f"In {counted(sum(case.count for case in stuck), 'DAG')}, adjusting gives no estimate: "
        f"{listed(missing)} {'is' if len(missing) == 1 else 'are'} not measured, "
        "and no set of measured nodes is valid."
    )


def validity(question: Question, trial: Trial) -> str:
    """In how many DAGs a set of the user's own gives the true effect."""
    subject = f"Adjusting for {listed(trial.nodes) or 'nothing'} gives the true effect in"
    if trial.untried:
        return (
            f"{subject} at least {short(trial.valid)} of the {counted(question.count, 'DAG')}; "
            f"{short(trial.untried)} were not tried."
        )
    return f"{subject} {how_many(trial.valid, question.count)}."


def why_not(flaw: Flaw) -> str:
    """Why a set fails in a case."""
    path, last = _with_arrows(flaw), isolated(flaw.path[-1])
    match flaw.harm:
        case Harm.MEDIATOR:
            return f"{last} carries some of the effect ({path}), and adjusting for it takes that away."
        case Harm.DESCENDANT:
            return f"{last} follows from the outcome or a node on the way to it ({path}), so it can add bias."
        case Harm.OPEN_PATH:
            return f"The path {path} is open, and it is not causal."
        case _:
            assert_never(flaw.harm)


def _with_arrows(flaw: Flaw) -> str:
    words = [isolated(flaw.path[0])]
    for node, (_, head) in zip(flaw.path[1:], flaw.arrows, strict=True):
        words += ["→" if head == node else "←", isolated(node)]
    return " ".join(words)


def share(dags: int, count: int) -> str:
    return "100%" if dags == count else percent(dags / count)


def the_rest(rest: int, count: int) -> str:
    """For the cases that are not shown."""
    if rest == count:
        return "The cases are too many to find the largest within the budget."
    return f"Other cases hold the remaining {counted(rest, 'DAG')} ({share(rest, count)})."


def figures(estimate: Estimate | None) -> tuple[str, str]:
    """The value and its interval, to the second digit of the margin; no interval where there is none."""
    if estimate is None:
        return "not known", ""
    value, (low, high) = estimate
    size, margin = max(abs(low), abs(high)), (high - low) / 2
    if margin <= size * 1e-9:
        return _signed(value, ".6g"), ""
    last = floor(log10(margin)) - 1
    style = f",.{max(0, -last)}f" if -8 < last < 8 else f".{floor(log10(size)) - last}e"
    return _signed(value, style), f"{_signed(low, style)} to {_signed(high, style)}"


def _signed(number: float, style: str) -> str:
    return format(number, f"z{style}").replace("-", "−")
