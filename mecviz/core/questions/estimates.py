"""An estimate as a sentence: its unit, its scale, and just what was adjusted for."""

from mecviz.core.data.columns import Data
from mecviz.core.marked import MAX_NODES, Node
from mecviz.core.questions import answers
from mecviz.core.questions.case import EffectCase
from mecviz.core.questions.question import CaseEstimates, Question
from mecviz.text import isolated, listed

ASSUMPTIONS = (
    "This assumes linear effects, and no hidden common cause of two columns: "
    "such a cause can pass for an effect."
)
CLASS_AS_GIVEN = "The interval takes the class as given."


def estimate_sentence(
    question: Question, case: EffectCase, fit: CaseEstimates, data: Data, opening: str
) -> str:
    """Word one case's estimate, after an `opening` such as "In the best class". Give "" if it has none."""
    if case.adjust is None or case not in fit.estimates:
        return ""
    value, interval = answers.figures(fit.estimates[case])
    size = f"{value} (95% interval {interval})" if interval else value
    adjusted = listed(case.adjust, MAX_NODES) or "nothing"
    if case.adjust and case.needs_no_adjusting:
        adjusted += ", which only adds precision"
    cause, outcome = _cause(question.x, data), _outcome(question.y, data)
    words = f"{cause} changes {outcome} by {size}, adjusting for {adjusted}."
    if data.is_logged(question.x) and data.is_logged(question.y):
        words += f" So 1% more {isolated(question.x)} changes {isolated(question.y)} by about {value}%."
    return f"{opening}, {words}" if opening else words[0].upper() + words[1:]


def unit_sentence(question: Question, data: Data) -> str:
    """Say what the figures in a table of several cases mean."""
    return (
        f"Each estimate is how much {_cause(question.x, data)} changes {_outcome(question.y, data)}, "
        "adjusting for all that its row names."
    )


def _cause(node: Node, data: Data) -> str:
    name = isolated(node)
    if len(levels := data.levels(node)) == 2:
        return f"having “{levels[1]}” in place of “{levels[0]}” in {name}"
    if data.is_logged(node):
        return f"one more in the natural logarithm of {name}"
    return f"having 1 in place of 0 in {name}" if _is_zero_or_one(node, data) else f"one more unit of {name}"


def _outcome(node: Node, data: Data) -> str:
    name = isolated(node)
    if len(levels := data.levels(node)) == 2:
        return f"the probability of “{levels[1]}” in {name}"
    if data.is_logged(node):
        return f"the natural logarithm of {name}"
    return f"the probability of 1 in {name}" if _is_zero_or_one(node, data) else name


def _is_zero_or_one(node: Node, data: Data) -> bool:
    return not any(value < 0 or value > 1 or 0 < value < 1 for value in data.column(node))
