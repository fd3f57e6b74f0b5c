"""The one place that words what an answer rests on: a class that was given, or one that was learned."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from mecviz.core.data.columns import Data
from mecviz.core.knowledge.rules import TierRule
from mecviz.core.learned.doubt import HALVES, Uncertainty, steering, uncertainty
from mecviz.core.questions import answers
from mecviz.core.questions.answers import Answer
from mecviz.core.questions.question import Question
from mecviz.core.steps import Step
from mecviz.document.document import Document
from mecviz.errors import MecvizError
from mecviz.learning.search import MOST_GREEDY
from mecviz.text import counted, isolated, listed

SURE = 0.95  # from which an answer is Yes; up to 1 - SURE it is No
CLASS_PROBABILITY = (
    "A class is as likely as one of its DAGs, times the number of them that obey your knowledge."
)
_MOST_PERCENT_IN_DOUBT = 94  # so that a figure between the limits is never rounded onto one


def doubt_for(
    document: Document, data: Data | None = None, steps: Sequence[Step] | None = None
) -> Uncertainty | None:
    """Find the doubt about a learned class, if its rows are at hand. It may be yet to work out."""
    data, nodes = data or document.data, document.graph.nodes
    if not (document.learned and document.is_learned and data and len(nodes) <= MOST_GREEDY):
        return None
    if not all(map(data.has, nodes)):
        return None
    return uncertainty(data, nodes, document.steps if steps is None else steps, document.learned.penalty)


def worked_out(document: Document, data: Data | None = None) -> Uncertainty | None:
    """Give the doubt to one who can wait for probabilities. Half-samples take too long to run unasked."""
    doubt = doubt_for(document, data) or doubt_for(document)
    if doubt and doubt.exact:
        with suppress(MecvizError):  # the answer then speaks of the one class
            doubt.work_out()
    return doubt


def origin(document: Document) -> str:
    """Say that the class was learned, and from what, or give ""."""
    if not (learned := document.learned):
        return ""
    rows = rows_in_words(document)
    if document.edited:
        return f"This graph was edited after its class was learned from {rows}."
    if learned.rival:
        return f"This class is a rival of the one that was learned from {rows}, which fits them better."
    search = ", by a greedy search that may have missed a better one" if learned.greedy else ""
    finding = " Simulated rows give no finding." if learned.source and learned.source.simulated else ""
    return (
        f"This class was learned from {rows}{search}. "
        f"A count is exact for the class, and no surer than the class is.{finding}"
    )


def name_of_the_rows(document: Document) -> str:
    """Name the table that the work used, for a user who is to give it again."""
    source = document.source or (document.learned and document.learned.source)
    return isolated(source.name) if source and source.name else "your rows"


def rows_in_words(document: Document) -> str:
    assert document.learned
    source = document.learned.source
    return counted(document.learned.rows, "simulated row" if source and source.simulated else "row")


def this_class(document: Document) -> str:
    """Name a learned class at the start of a sentence."""
    return (
        "In this rival class"
        if document.learned and document.learned.rival
        else "In the class that fitted best"
    )


def answer(document: Document, question: Question, doubt: Uncertainty | None) -> Answer:
    """Word the verdict. On a learned class it follows the doubt, if that has been worked out."""
    own = answers.answer(question)
    if not document.is_learned:
        return own
    grounds = answers.resting_on(question.provenance).lower()
    where = f"{this_class(document)} and {grounds}" if grounds else this_class(document)
    if doubt and doubt.done and doubt.exact:
        return _by_probability(document, question, doubt, f"{where}, {own.detail}")
    word = (
        "no" if not question.causes else "yes" if question.causes == question.count else "the DAGs disagree"
    )
    if doubt and doubt.done:
        found = round(HALVES * doubt.affects(question.x, question.y))
        rest = f"For its stability: it does in the best DAG of {found} of {HALVES} half-samples of the rows."
    else:
        rest = "Other classes may fit nearly as well."
    return Answer(f"{where}, {word}.", f"{own.detail} {rest}")


def sentence(document: Document, question: Question, doubt: Uncertainty | None, opening: str = "") -> str:
    """Give the answer in one sentence. What it rests on takes the place of `opening`."""
    if not document.is_learned:
        return answers.sentence(question, opening)
    if doubt and doubt.done and doubt.exact:
        rows = "simulated rows" if doubt.learning.data.simulated else "rows"
        claim = f"{isolated(question.x)} affects {isolated(question.y)}"
        if misfit(document):
            return f"These {rows} do not fit the model, so they cannot tell whether {claim}."
        return f"By these {rows}, the probability that {claim} is {chance_of(question, doubt)}."
    grounds = answers.resting_on(question.provenance).lower()
    return f"{this_class(document)}{grounds and f' and {grounds}'}, {answers.answer(question).detail}"


def proviso(document: Document, doubt: Uncertainty | None) -> str:
    """Say, of a plan or an advice, that it takes a learned class to be right; or give ""."""
    if not document.learned:
        return ""
    probability = doubt.probability_of(document.known) if doubt and doubt.done else None
    chance = (
        "" if probability is None else f", and the rows give that a probability of {in_percent(probability)}"
    )
    return f"This holds only if the learned class is right{chance}."


def misfit(document: Document) -> str:
    """Give the first warning that an experiment among the rows was not clean, or ""."""
    return next((step.warning for step in document.steps if step.is_from_rows and step.warning), "")


def chance_of(question: Question, doubt: Uncertainty) -> str:
    """Round the probability of an effect. Draws never show that it is 0% or 100%, but the knowledge can."""
    probability = doubt.affects(question.x, question.y)
    if doubt.is_forced(question.x, question.y):
        return f"{probability:.0%}"
    return in_percent(probability)


def in_percent(probability: float) -> str:
    if not 0.01 <= probability <= 0.99:
        return "over 99%" if probability > 0.5 else "under 1%"
    percent = round(100 * probability)
    if not is_settled(probability):
        percent = min(max(percent, 100 - _MOST_PERCENT_IN_DOUBT), _MOST_PERCENT_IN_DOUBT)
    return f"{percent}%"


def is_settled(probability: float) -> bool:
    return round(max(probability, 1 - probability), 9) >= SURE


def knowledge_in_words(steps: Iterable[Step]) -> str:
    """Give words such as "your tiers and your experiments", or ""."""

    def kind(step: Step) -> str:
        if step.is_experiment:
            return "your experiments"
        is_tiers = step.rules and all(isinstance(rule, TierRule) for rule in step.rules)
        return "your tiers" if is_tiers else "your assumptions"

    return listed(dict.fromkeys(map(kind, steps)))


def _by_probability(document: Document, question: Question, doubt: Uncertainty, in_the_class: str) -> Answer:
    x, y, data = isolated(question.x), isolated(question.y), doubt.learning.data
    probability, chance = doubt.affects(question.x, question.y), chance_of(question, doubt)
    knowledge = knowledge_in_words(steering(document.steps, data))
    under = f", under {knowledge}" if knowledge else ""
    rows = counted(doubt.learning.sample.rows, "simulated row" if data.simulated else "row")
    meaning = f"That is the probability that {x} affects {y}, given {rows}."
    if doubt.is_forced(question.x, question.y):
        meaning = f"What you said settles whether {x} affects {y}, whatever the rows are."
    elif warning := misfit(document):
        figure = f"Under that model, the probability that {x} affects {y} would be {chance}."
        return Answer("These rows do not fit the model, so they give no verdict.", f"{warning} {figure}")
    if is_settled(probability):
        simulated = ", in these simulated rows" if data.simulated else ""
        return Answer(
            f"{'Yes' if probability > 0.5 else 'No'}{simulated}{under}: {chance}.",
            f"{meaning} {in_the_class}",
        )
    cure = f"An experiment that sets {x} would settle it, and {'more ' if knowledge else ''}tiers may."
    opening = f"These {'simulated ' if data.simulated else ''}rows cannot settle it"
    return Answer(f"{opening}{under}: {chance}.", f"{meaning} {in_the_class} {cure}")
