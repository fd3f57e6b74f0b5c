"""Puts the panels together: from a session to the contents of each region of the page."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import Any

from markupsafe import Markup

from mecviz.app.frame import header
from mecviz.app.graph import canvas, editing, editor, taps
from mecviz.app.runtime.html import Panel, action, chart, h, joined, link
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.dags.tab import dags
from mecviz.app.tabs.edges.tab import edges
from mecviz.app.tabs.experiments.tab import experiments
from mecviz.app.tabs.files.tab import files
from mecviz.app.tabs.mend.tab import mend
from mecviz.app.tabs.question import asking
from mecviz.app.tabs.question.tab import marked, question
from mecviz.app.tabs.steps.tab import steps
from mecviz.app.tabs.why.tab import why
from mecviz.app.tree import clique_tree
from mecviz.core.steps import Origin
from mecviz.errors import MecvizError
from mecviz.figures.charts.counts import reduction_chart
from mecviz.figures.charts.reduction import reduction
from mecviz.figures.sheets.svg import inline_svg
from mecviz.pausing import Paused
from mecviz.text import listed, short

TABS: dict[str, tuple[str, Callable[[Session], Panel]]] = {
    "mend": ("Mend", mend),
    "why": ("Why", why),
    "question": ("Question", question),
    "edges": ("Edges", edges),
    "experiments": ("Experiments", experiments),
    "dags": ("DAGs", dags),
    "steps": ("Steps", steps),
    "files": ("Open / save", files),
}
PANELS = ("tree", "plot", *list(TABS)[1:])
TALL = ("question", "dags", "experiments", "steps", "files")


def chosen_panels(panels: Iterable[str] | None) -> Sequence[str]:
    chosen = PANELS if panels is None else [panels] if isinstance(panels, str) else list(panels)
    if unknown := [name for name in chosen if name not in PANELS]:
        raise MecvizError(f"Unknown panel {unknown[0]!r}; the panels are {listed(PANELS, 10)}.")
    return chosen


def in_one_row(panels: Collection[str]) -> bool:
    return "plot" not in panels and not ("tree" in panels and TABS.keys() & panels)


def tabs_of(session: Session, panels: Collection[str]) -> list[str]:
    if session.document.fault:
        return ["mend", *(name for name in ("files",) if name in panels)]
    return [name for name in TABS if name in panels]


def open_panel(session: Session, panels: Collection[str]) -> Panel | None:
    """The tab in view; the others compute nothing. None if it has been paused."""
    tabs = tabs_of(session, panels)
    if session.tab not in tabs:
        session.tab = "mend" if session.document.fault else next((tab for tab in panels if tab in TABS), "")
    try:
        return TABS[session.tab][1](session) if tabs else Panel(Markup())
    except MecvizError as error:  # no DAG is left, or this panel alone is too hard
        return Panel(h("p.faint", str(error)))
    except Paused:
        return None


def first(session: Session, panels: Collection[str], panel: Panel, busy: Markup | None) -> dict[str, Any]:
    """The count and the graph: what a tap is waiting for."""
    overlay = _overlay(session, panel)
    scene_key = session.graph, session.view.part, session.on_show, session.document.layouts
    return {
        "header": header.header(session),
        "statusbar": header.statusbar(session, busy, "files" in panels),
        "graphbar": taps.bar(session),
        "legend": taps.legend(session, overlay),
        "scene": session.kept("scene", lambda: canvas.scene(session), scene_key),
        "marks": canvas.marks(session, overlay),
    }


def rest(session: Session, panels: Collection[str], panel: Panel) -> Iterator[dict[str, Any]]:
    """The tab and the tree, then the plot, then what the tab is slow to work out. Can raise Paused."""
    if session.view.enlarged:
        yield dict.fromkeys(("tree", "panel", "plot"), "")
        return
    versions = (_tabbed(session, tabs_of(session, panels), version) for version in _or_refusal(panel))
    overlay = None if session.editing else panel.overlay
    lit = (overlay and overlay.clique) or session.view.clique
    counted = "tree" in panels and not session.document.fault
    yield {"panel": next(versions), "tree": clique_tree.tree(session, lit) if counted else ""}
    yield {"plot": _plot(session) if "plot" in panels else ""}
    yield from ({"panel": version} for version in versions)


def _or_refusal(panel: Panel) -> Iterator[Markup]:
    try:
        yield from panel.versions()
    except MecvizError as error:
        yield h("p.faint", str(error))


def _overlay(session: Session, panel: Panel) -> Overlay:
    if session.editing:
        return editor.overlay(session)
    return marked(session, panel.overlay or clique_tree.overlay(session))


def _plot(session: Session) -> Markup:
    if session.document.fault:  # the card stays, so that the graph above it does not move
        return joined(
            h("div.bar", h("h3", "DAGs left")), h("p.faint", "Nothing is counted until it is mended.")
        )
    asked = asking.effect(session)
    pair = (asked.x, asked.y) if asked else None
    counts: dict[Any, Any] = session.kept("counts", dict, (session.graph, session.known.budget, pair))
    bars, size = reduction(session.known, counts, asked), session.size("plot")
    svg = session.kept("plot", lambda: inline_svg(reduction_chart(bars, size, pair=pair)), (bars, size, pair))
    noun = "assumption" if all(step.origin is Origin.ASSUMED for step in session.known.steps) else "step"
    return joined(
        h("div.bar", h("h3", f"DAGs left after each {noun}")), chart(svg, f"DAGs left after each {noun}")
    )


def _tabbed(session: Session, tabs: list[str], body: Any) -> Markup:
    def label(name: str) -> str:
        if name != "why":
            return TABS[name][0]
        return f"Why {short(session.known.count())}" if session.known.count() < 10**5 else "Why"

    if not tabs:
        return Markup()
    strip = (
        link(label(name), show_tab, name, role="tab", aria_selected=name == session.tab) for name in tabs
    )
    return joined(
        h("div.tabs", strip, role="tablist"),
        h("div.pane", body, data_tab=session.tab, classes=session.tab in TALL and "tall"),
    )


@action
def show_tab(session: Session, name: str) -> None:
    session.tab = name
    session.set_view(playing=False)
    if name in ("question", "experiments") and session.view.editing:  # they give a tap another meaning
        editing.edit(session, False)


@action
def resize(session: Session, sizes: dict[str, list[int]]) -> None:
    session.sizes = {
        **session.sizes,
        **{name: (int(width), int(height)) for name, (width, height) in sizes.items()},
    }
