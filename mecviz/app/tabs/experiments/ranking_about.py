"""Experiments ranked by what they tell about the question, which need not be what they tell about the DAG."""

from markupsafe import Markup

from mecviz.app.frame.glossary import term
from mecviz.app.runtime.html import cells, h, link, more, table
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.experiments import running
from mecviz.app.tabs.question import asking
from mecviz.core.lab.interventions import Ranked
from mecviz.core.questions.question import Question
from mecviz.errors import TooHard


def listing(session: Session, question: Question) -> tuple[Markup, dict[int, str]]:
    """The table, and each useful vertex's bits, best first."""
    try:
        rows = asking.useful_experiments(session, question)
    except TooHard:
        return h("p.faint.fill", "The outcomes are too many to rank by this question."), {}
    index = session.graph.index
    lines = [
        h("tr", cells(link(str(row.node), running.aim, index[row.node]), _cases_left(row), _bits(row)))
        for row in rows[: session.view.rows]
    ]
    html = h(
        "div.scroll",
        table(
            [[term(session, "Intervene"), " on"], "Cases left at worst", "Bits about it"],
            lines,
            classes="ranking",
        )
        if rows
        else h("p.faint", "No allowed experiment would tell anything more about it."),
        more(session, len(rows) - len(lines), "node"),
        any(row.outcomes is None for row in rows)
        and h("p.faint.small", "≈ is a rough estimate from random DAGs."),
    )
    return html, {index[row.node]: _bits(row) for row in rows}


def _cases_left(row: Ranked) -> str:
    return "?" if row.worst is None else "1, so settled" if row.worst == 1 else f"{row.worst:,}"


def _bits(row: Ranked) -> str:
    return f"{row.bits:.2f}" if row.outcomes else f"≈ {row.bits:.1f}"
