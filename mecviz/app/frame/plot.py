"""The plot's card: the DAGs left after each step."""

from markupsafe import Markup

from mecviz.app.doubt import probability
from mecviz.app.runtime.html import chart, h, joined
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.question import asking
from mecviz.core.steps import Origin, Step
from mecviz.figures.charts.reduction import Counts, reduction, reduction_chart
from mecviz.figures.sheets.sheet import PAGE_PAPER
from mecviz.figures.sheets.svg import inline_svg
from mecviz.text import short


def plot(session: Session) -> Markup:
    if session.document.fault:  # the card stays, so that the graph above it does not move
        return joined(_title("DAGs left"), h("p.faint", "Nothing is counted until it is mended."))
    known, asked = session.known, asking.effect(session)
    if asked and (probabilities := probability.plot(session, asked)):
        return probabilities
    if not (known.steps or asked) and known.count() > 1 and not session.document.in_challenge:
        return joined(_title("DAGs left after each assumption"), _before_any_tap(known.count()))
    pair = (asked.x, asked.y) if asked else None
    counts: dict[tuple[Step, ...], Counts] = session.cached(
        "counts", dict, (session.graph, known.budget, pair)
    )
    bars, size = reduction(known, counts, asked), session.size("plot")
    svg = session.cached(
        "plot",
        lambda: inline_svg(reduction_chart(bars, size, pair=pair, paper=PAGE_PAPER)),
        (bars, size, pair),
    )
    noun = "assumption" if all(step.origin is Origin.ASSUMED for step in known.steps) else "step"
    title = f"DAGs left after each {noun}"
    return joined(_title(title), chart(svg, title))


def _before_any_tap(count: int) -> Markup:
    """Say what a tap will do here. The page fills in the second bar for the edge under the pointer."""
    whole = h(
        "div.tall-bar",
        h("b", short(count, 9)),
        h("div", h("span", style="height: 100%")),
        h("span", "whole class"),
    )
    ghost = h("div.tall-bar.ghost", h("b", "?"), h("div", h("span")), h("span", "your first arrow"))
    words = h(
        "p.faint",
        "Tap an edge, and a bar will show the DAGs that are left. ",
        h("span.with-mouse", "Point at one for a preview."),
    )
    return h("div.chart", h("div.columns-of-bars", whole, ghost, words))


def _title(text: str) -> Markup:
    return h("div.bar", h("h3", text))
