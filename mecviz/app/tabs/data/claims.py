"""Whether the class fits the rows, and the test of each independence that it claims."""

from collections.abc import Sequence

from markupsafe import Markup

from mecviz.app.frame import glossary
from mecviz.app.runtime.html import action, cells, does, h, joined, link, more, table
from mecviz.app.runtime.session import FIRST_ROWS, Session
from mecviz.app.tabs.data.view import DataView
from mecviz.core.cpdag import in_fixed_order
from mecviz.core.data.fit import NEAREST, Claim, ClassFit
from mecviz.core.marked import Node
from mecviz.core.questions import answers, verdicts
from mecviz.text import linked, listed

FIRST_CLAIMS = 8


def headline(fit: ClassFit, own: bool) -> Markup:
    total = fit.known.with_steps(()).count()
    dags = answers.how_many(total, total)
    equally = f"{dags[0].upper()}{dags[1:]} fit these rows equally" if total > 1 else ""
    verdict, detail = verdicts.verdict(fit)
    if not fit.tests.rejected and (fit.untested or fit.absent):
        return h("p.verdict", h("b", verdict), f" {detail}" if fit.tests.claims else "")
    if not fit.tests.rejected:
        return h("p.verdict", h("b", f"{equally} well." if equally and fit.tests.claims else verdict))
    chance = not own and " That is chance, since these rows were made from the class."
    return h(
        "p.verdict", h("b.failed", verdict), f" {detail}", bool(equally) and f" {equally} badly.", chance
    )


def claims(session: Session, fit: ClassFit) -> Markup:
    tests, chosen = fit.tests, DataView.of(session).claim
    shown = tests.claims[: FIRST_CLAIMS + session.view.rows - FIRST_ROWS]
    lines = [_row(session, fit, claim, i < len(tests.rejected), chosen) for i, claim in enumerate(shown)]
    headings = [glossary.term(session, "claims", "The class claims"), "In the data"]
    is_partial = len(session.graph.nodes) > NEAREST and not DataView.of(session).all_claims
    is_in_reach = fit.claimed + session.graph.edge_count <= session.known.budget
    return joined(
        table(headings, lines, classes="tested") if lines else h("p", verdicts.verdict(fit).detail),
        more(session, len(tests.claims) - len(shown), "claim"),
        bool(lines) and not chosen and h("p.faint", "Choose a claim to see it in the plot."),
        bool(about := verdicts.about_figures(fit, shown)) and h("p.small.faint", about),
        is_partial
        and fit.claimed > len(tests.claims)
        and h(
            "p.small.faint",
            f"These are the nearest {len(tests.claims):,} of {fit.claimed:,} claims. ",
            is_in_reach and link("Test them all", check_all_claims),
        ),
        not is_partial and h("p.small.faint", f"{verdicts.untested(fit)} {verdicts.dropped(fit)}".strip()),
    )


def mark(rejected: bool) -> Markup:
    sign, name = ("✗", "rejected") if rejected else ("✓", "not rejected")
    return h("b", sign, role="img", aria_label=name, classes="failed" if rejected else "passed")


def _row(session: Session, fit: ClassFit, claim: Claim, rejected: bool, chosen: Sequence[Node]) -> Markup:
    given = in_fixed_order(claim.given)
    nodes = (claim.a, claim.b, *given)
    choice = [] if nodes == chosen else session.graph.vertices(nodes)
    words = linked(nodes[:2], "⊥") + (f" | {listed(given, 3)}" if given else "")
    return h(
        "tr",
        cells(
            link(words, plot_claim, choice, aria_pressed=not choice, classes="plain"),
            [mark(rejected), f" {verdicts.figure(fit, claim)}"],
        ),
        classes=not choice and "chosen",
        **does(plot_claim, choice),
    )


@action
def plot_claim(session: Session, vertices: list[int]) -> None:
    DataView.set(session, claim=tuple(session.graph.nodes[v] for v in vertices))


@action
def check_all_claims(session: Session) -> None:
    DataView.set(session, all_claims=True)
