"""A tree too large to read: the cliques that carry the count, and why the others do not."""

from collections import Counter
from heapq import nlargest

from markupsafe import Markup

from mecviz.app.runtime.html import h, more
from mecviz.app.runtime.session import Session
from mecviz.app.tree import boxes
from mecviz.core.explanation import Component, Nodes, Term
from mecviz.figures.drawn_tree import would_reverse
from mecviz.text import counted, percent

ROWS_A_BOX = 3  # of a long list's rows
MOST_CAUSES = 4
_MOST_SEARCHED = 20_000  # finding what rules one clique out can take a step for each of the others


def ranking(session: Session, index: int, component: Component, lit: Nodes | None) -> Markup:
    adding = [term for term in component.terms if term.count]
    leaders = nlargest(session.view.rows // ROWS_A_BOX, adding, key=lambda term: term.count)
    heading = _heading(component, leaders)
    if lit and lit[0] in component.nodes and (chosen := component.find(lit)) and chosen not in leaders:
        leaders.append(chosen)
    total = component.count or 1
    return h(
        "div.ranked",
        h("p.faint", heading),
        (boxes.box(session, (index, t.number), t, t.clique == lit, t.count / total) for t in leaders),
        more(session, len(set(adding).difference(leaders)), "clique"),
        _adding_nothing([term for term in component.terms if not term.count], component.clique_count),
    )


def _heading(component: Component, leaders: list[Term]) -> str:
    cliques, carried = counted(component.clique_count, "clique"), sum(term.count for term in leaders)
    if not leaders:
        return f"None of the {cliques} adds a DAG."
    share = "all" if carried == component.count else percent(carried / component.count)
    these = "this one carries" if len(leaders) == 1 else f"these {len(leaders):,} carry"
    return f"Of {cliques}, {these} {share} of the count."


def _adding_nothing(terms: list[Term], all_cliques: int) -> list[Markup]:
    searched = terms[: max(MOST_CAUSES, _MOST_SEARCHED // all_cliques)]
    causes = Counter(term.ruled_out_by for term in searched)
    empty = causes.pop(None, 0)
    told = [(cause, n) for cause, n in causes.most_common(MOST_CAUSES) if cause]
    lines = [h("p.fold.out", f"✗ {counted(n, 'clique')} {would_reverse(cause)}.") for cause, n in told]
    if empty:
        verbs = "is K-consistent, and adds" if empty == 1 else "are K-consistent, and add"
        lines.append(h("p.fold.empty", f"✓ {counted(empty, 'clique')} {verbs} no DAG."))
    if others := len(terms) - empty - sum(n for _, n in told):
        lines.append(h("p.fold.out", f"No DAG comes from {counted(others, 'more clique')} either."))
    return lines
