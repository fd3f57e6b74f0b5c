"""The plot's card: the DAGs left after each step."""

from markupsafe import Markup

from mecviz.app.doubt import probability
from mecviz.app.runtime.html import chart, h, joined
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.question import asking
from mecviz.core.steps import Origin, Step
from mecviz.figures.charts.reduction import Counts, reduction, reduction_chart
from mecviz.figures.sheets.svg import inline_svg


def plot(session: Session) -> Markup:
    if session.document.fault:  # the card stays, so that the graph above it does not move
        return joined(_title("DAGs left"), h("p.faint", "Nothing is counted until it is mended."))
    known, asked = session.known, asking.effect(session)
    if asked and (probabilities := probability.plot(session, asked)):
        return probabilities
    pair = (asked.x, asked.y) if asked else None
    counts: dict[tuple[Step, ...], Counts] = session.cached(
        "counts", dict, (session.graph, known.budget, pair)
    )
    bars, size = reduction(known, counts, asked), session.size("plot")
    svg = session.cached(
        "plot", lambda: inline_svg(reduction_chart(bars, size, pair=pair, for_page=True)), (bars, size, pair)
    )
    noun = "assumption" if all(step.origin is Origin.ASSUMED for step in known.steps) else "step"
    title = f"DAGs left after each {noun}"
    return joined(_title(title), chart(svg, title))


def _title(text: str) -> Markup:
    return h("div.bar", h("h3", text))
