"""An answer as a paragraph for a paper: rows, knowledge, method, result and assumptions."""

from collections.abc import Iterable, Sequence

from mecviz.core.data.columns import Data
from mecviz.core.knowledge.prose import in_sentences
from mecviz.core.learned.doubt import HALVES, Uncertainty
from mecviz.core.marked import MAX_NODES
from mecviz.core.questions import answers, estimates
from mecviz.core.questions.case import EffectCase
from mecviz.core.questions.intervals import interval_note
from mecviz.core.questions.question import CaseEstimates, Question
from mecviz.document.document import Document
from mecviz.document.learned import wording
from mecviz.learning.posterior import DRAWS
from mecviz.text import counted, isolated, listed

MOST_CASES = 4
MOST_COLUMNS = 100


def paragraph(
    document: Document,
    question: Question,
    data: Data | None,
    fit: CaseEstimates | None,
    doubt: Uncertainty | None,
    cautions: Iterable[str],
) -> str:
    """Write it in plain text. It gives a probability only if the doubt has been worked out."""
    sentences = [
        *_rows(document, data),
        *in_sentences(document.steps, document.graph),
        _method(document),
        *_result(document, question, doubt),
        *(_estimates(document, question, data, fit) if data and fit else ()),
        *cautions,
        "All of this assumes no feedback and no selection of rows by their values.",
        estimates.ASSUMPTIONS.replace("This assumes", "It also assumes"),
        "The DAGs were counted with mecviz, by the algorithm of Sharma (UAI 2023).",
    ]
    return " ".join(filter(None, sentences))


def _rows(document: Document, data: Data | None) -> list[str]:
    nodes, learned = document.graph.nodes, document.learned
    variables = f"{len(nodes):,} variables: {listed(nodes, MOST_COLUMNS)}"
    if not learned:
        return [
            f"We took as given a Markov equivalence class on {variables}.",
            *(data.changes if data else ()),
        ]
    name = f" of {learned.source.name}" if learned.source and learned.source.name else ""
    sentences = [f"We learned a causal graph from {wording.rows_in_words(document)}{name}, on {variables}."]
    if data:
        categories = [node for node in nodes if data.has(node) and len(data.levels(node)) > 2]
        sentences.append(
            f"We treated {listed(categories, MOST_COLUMNS)} as unordered categories." if categories else ""
        )
        sentences += [change for change in data.changes if "as categories" not in change]
    return sentences


def _method(document: Document) -> str:
    known, learned = document.known, document.learned
    size = f"{counted(known.cpdag.edge_count, 'edge')} and {counted(known.count(), 'DAG')}"
    size += " under this knowledge" if document.steps else ""
    if not learned:
        return f"The class has {size}."
    score = "the BIC" if learned.penalty == 1 else f"the BIC with {learned.penalty:g} times its penalty"
    search = "a greedy search (BOSS; Andrews and others, 2023)" if learned.greedy else "an exact search"
    words = f"We scored DAGs by {score}, and found the best by {search}."
    if document.edited:
        return f"{words} We then edited that graph by hand. Its Markov equivalence class has {size}."
    if learned.rival:
        return f"{words} We report another Markov equivalence class than that one's, which has {size}."
    return f"{words} Its Markov equivalence class has {size}."


def _result(document: Document, question: Question, doubt: Uncertainty | None) -> list[str]:
    claim = f"{isolated(question.x)} affects {isolated(question.y)}"
    sentences = [f"In this class, {answers.answer(question).detail}"]
    if doubt and doubt.done and doubt.exact:
        probability = doubt.affects(question.x, question.y)
        verdict = "cannot settle whether" if not wording.is_settled(probability) else ""
        verdict = verdict or (
            "support the claim that" if probability > 0.5 else "speak against the claim that"
        )
        sentences.append(
            "Over all DAGs that obey the knowledge, each weighted by its BIC and by a prior that favours few "
            f"edges, the probability that {claim} is {wording.chance_of(question, doubt)} "
            f"({DRAWS:,} exact draws). That of this one class is "
            f"{wording.in_percent(doubt.probability_of(document.known) or 0)}."
        )
        if doubt.is_forced(question.x, question.y):
            sentences.append("That follows from the knowledge alone.")
        elif warning := wording.misfit(document):
            sentences.append(warning)
        else:
            sentences.append(f"So under this model the rows {verdict} {claim}.")
    elif doubt and doubt.done:
        found = round(HALVES * doubt.affects(question.x, question.y))
        sentences.append(
            f"As a measure of stability, {claim} in the best DAG of {found} of {HALVES} half-samples."
        )
    elif document.learned:
        sentences.append("Other classes may fit nearly as well, and we did not weigh them.")
    return sentences


def _estimates(document: Document, question: Question, data: Data, fit: CaseEstimates) -> list[str]:
    cases: Sequence[EffectCase] = [case for case in fit.estimates if case.adjust is not None]
    if not cases:
        return [answers.no_measured_set(question.largest().cases)]
    rows = counted(fit.sample.rows, "simulated row" if data.simulated else "row")
    sentences = [f"We estimated the effect by least squares on {rows}.", fit.sample.dropped_note]
    for case in cases[:MOST_CASES]:
        opening = f"If {answers.condition(case, MAX_NODES)}" if case.arcs else "In this class"
        sentences.append(estimates.estimate_sentence(question, case, fit, data, opening))
    if more := len(cases[MOST_CASES:]):
        sentences.append(f"The class allows {counted(more, 'further estimate')}.")
    return [*sentences, interval_note(question, fit), estimates.CLASS_AS_GIVEN]
