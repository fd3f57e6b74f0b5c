"""Are a and b independent, given these? With no pair, the independences that the class claims."""

from itertools import islice, pairwise
from typing import Any

from markupsafe import Markup

from mecviz.app.frame import glossary
from mecviz.app.runtime.html import action, cells, h, joined, link, more_rows, table
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel
from mecviz.app.tabs.data.claims import mark
from mecviz.app.tabs.question import asking, measurements
from mecviz.core.questions import answers, verdicts
from mecviz.core.questions.independence import Relation, independences, relation
from mecviz.errors import MecvizError
from mecviz.text import linked, listed


def answer(session: Session) -> Panel:
    _, pair, given = asking.asked(session)
    count = session.known.remaining()
    everywhere = f"That is so in {answers.how_many(count, count)}"
    if len(pair) < 2:
        return Panel(lambda: [_claims(session)])
    found, vertices = relation(session.known, pair[0], pair[1], given), session.graph.vertices
    if found.path:
        why = f"The path {linked(found.path, '—')} is open."
    elif found.blockers:
        verb = "is" if len(found.blockers) == 1 else "are"
        why = f"Once {listed(found.blockers)} {verb} given, every path between them is blocked."
    else:
        why = "No path between them is open: there is none, or on each two arrows meet head to head."
    correlation, remark = _correlation(session, found)
    verdict = [h("b", "Yes." if found.independent else "No."), " "]
    if measurements.rejects(session, found):
        verdict = [h("b.failed", "The data reject this."), " The class claims that "]
    rows = "the data" if session.document.data else "the simulated rows"
    html = joined(
        h("p.verdict", verdict, asking.relation_in_words(found)),
        h(
            "div.scroll.spaced",
            correlation
            and h("p", f"In {rows} their partial correlation is {correlation[0]} (p {correlation[1]})."),
            h("p", why),
            measurements.cautions(session, pair),
            bool(remark) and h("p.small.faint", remark),
            h(
                "p.faint",
                not session.editing and "Tap other nodes to hold them fixed. ",
                measurements.control(session, "the partial correlation"),
            ),
        ),
        h(
            "p.note",
            everywhere,
            ": no assumption changes it, and so no such test tells them apart." if count > 1 else ".",
        ),
    )
    blockers = dict.fromkeys(vertices(found.blockers), "blocks")
    return Panel(
        html, Overlay(lit=list(pairwise(vertices(found.path))), captions=blockers, lit_legend="open path")
    )


def _claims(session: Session) -> Markup:
    known, rows = session.known, session.view.rows
    claims = session.cached(
        "claims", lambda: list(islice(independences(known), rows + 1)), (session.graph, rows)
    )
    if not claims:
        return h("p.faint", "Every two nodes share an edge, so the class claims no independence.")
    headings: list[Any] = [glossary.term(session, "independent", "Independent"), "Given"]
    lines, in_use = [], measurements.rows_for_figures(session)
    remarks: dict[str, None] = {}
    for claim in claims[:rows]:
        correlation, remark = _correlation(session, claim)
        remarks[remark] = None
        pair = link(
            f"{claim.a} and {claim.b}", ask_claim, session.graph.vertices([claim.a, claim.b, *claim.given])
        )
        figures: list[Any] = [text.removeprefix("= ") for text in correlation or ("–", "–")] if in_use else []
        if correlation and measurements.rejects(session, claim, around=()):
            figures[0] = [mark(rejected=True), " ", figures[0]]
        lines.append(h("tr", cells(pair, listed(claim.given, 5) or "nothing", *figures)))
    count = known.count()
    return joined(
        h(
            "div.scroll",
            measurements.cautions(session, ()),
            table(
                [*headings, measurements.heading(session, "Partial correlation"), "p"]
                if in_use
                else headings,
                lines,
                classes="claims",
            ),
            len(claims) > rows and h("p.more", more_rows(session, "Show more")),
            h("p.small.faint", " ".join(list(remarks)[:3])),
            h("p.faint", measurements.control(session, "each partial correlation")),
        ),
        h(
            "p.note",
            f"These hold in {answers.how_many(count, count)}",
            ", which is why data cannot tell them apart." if count > 1 else ".",
        ),
    )


def _correlation(session: Session, found: Relation) -> tuple[tuple[str, str] | None, str]:
    """The value and its p, and a remark on the data."""
    if not (in_use := measurements.rows_for_figures(session)):
        return None, ""
    data = in_use.data
    made: dict[Relation, Any] = session.cached("correlations", dict, data)
    try:
        if found not in made:
            value, p, sample = found.correlation(data)
            figures = verdicts.correlation(value), verdicts.p_value(p, "= ")
            made[found] = figures, f"{sample.note} The test assumes a linear model with normal noise.".strip()
    except MecvizError as error:
        return None, str(error)
    return made[found]


@action
def ask_claim(session: Session, vertices: list[int]) -> None:
    a, b, *given = (session.graph.nodes[v] for v in vertices)
    asking.ask(session, a, b, given)
