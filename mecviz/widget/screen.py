"""Puts the panels together: from a session to the contents of each region of the page."""

from collections.abc import Callable, Collection
from typing import Any

from markupsafe import Markup

from mecviz.errors import MecvizError
from mecviz.figures.charts import reduction_chart
from mecviz.figures.looks import reduction
from mecviz.figures.svg import inline_svg
from mecviz.pausing import Paused
from mecviz.session.overlay import Overlay
from mecviz.session.state import Broken, Session
from mecviz.text import short
from mecviz.widget import canvas
from mecviz.widget.html import Panel, action, h, joined, link
from mecviz.widget.panels import benches, dags, edges, files, graph, header, mend, steps, tree, why

TABS: dict[str, tuple[str, Callable[[Session], Panel]]] = {
    "mend": ("Mend", mend.mend),
    "why": ("Why", why.why),
    "edges": ("Edges", edges.edges),
    "experiments": ("Experiments", benches.benches),
    "dags": ("DAGs", dags.dags),
    "steps": ("Steps", steps.steps),
    "files": ("Open / save", files.files),
}
PANELS = ("tree", "plot", *list(TABS)[1:])
TALL = ("experiments", "steps", "files")


def tabs_of(session: Session, panels: Collection[str]) -> list[str]:
    if isinstance(session.work, Broken):
        return ["mend", *(name for name in ("files",) if name in panels)]
    return [name for name in TABS if name in panels]


def open_panel(session: Session, panels: Collection[str]) -> Panel | None:
    """The tab in view; the others compute nothing. None if it has been paused."""
    tabs = tabs_of(session, panels)
    if session.tab not in tabs:
        session.tab = tabs[0] if tabs else ""
    try:
        return TABS[session.tab][1](session) if tabs else Panel(Markup())
    except MecvizError as error:  # no DAG is left, or this panel alone is too hard
        return Panel(h("p.faint", str(error)))
    except Paused:
        return None


def first(session: Session, panels: Collection[str], panel: Panel, busy: Markup | None) -> dict[str, Any]:
    """The count and the graph: what a tap is waiting for."""
    overlay = _overlay(session, panel)
    scene_key = session.drawing, session.view.scope, session.picture.moves
    return {
        "header": header.header(session),
        "story": header.story(session, busy, "files" in panels),
        "graphbar": graph.bar(session),
        "legend": graph.legend(session, overlay),
        "scene": session.memo("scene", lambda: canvas.scene(session), scene_key, any_work=True),
        "marks": canvas.marks(session, overlay),
    }


def rest(session: Session, panels: Collection[str], panel: Panel) -> dict[str, Any]:
    """The tree, the tabs and the plot. Raises Paused if the plot's counts take too long."""
    contents = dict.fromkeys(("tree", "panel", "plot"), "")
    if not session.view.enlarged:
        contents["panel"] = _tabbed(session, tabs_of(session, panels), panel.html)
        if "tree" in panels and not isinstance(session.work, Broken):
            contents["tree"] = tree.tree(session, _overlay(session, panel).clique or session.view.clique)
        if "plot" in panels and not isinstance(session.work, Broken):
            contents["plot"] = _plot(session)
    return contents


def _overlay(session: Session, panel: Panel) -> Overlay:
    return panel.overlay or (Overlay() if isinstance(session.work, Broken) else tree.overlay(session))


def _plot(session: Session) -> Markup:
    counts: dict[Any, Any] = session.memo(
        "counts", dict, (session.drawing, session.mec.budget), any_work=True
    )
    bars, size = reduction(session.mec, counts), session.size("plot")
    svg = session.memo("plot", lambda: inline_svg(reduction_chart(bars, size)), (bars, size), any_work=True)
    noun = "assumption" if all(step.kind == "assumption" for step in session.mec.steps) else "step"
    return joined(h("div.bar", h("h3", f"DAGs left after each {noun}")), h("div.chart", Markup(svg)))


def _tabbed(session: Session, tabs: list[str], body: Any) -> Markup:
    def label(name: str) -> str:
        if name != "why":
            return TABS[name][0]
        return f"Why {short(session.mec.count())}" if session.mec.count() < 10**5 else "Why so many"

    if not tabs:
        return Markup()
    strip = (
        link(label(name), show_tab, name, role="tab", aria_selected=str(name == session.tab).lower())
        for name in tabs
    )
    return joined(
        h("div.tabs", strip, role="tablist"),
        h("div.pane", body, data_tab=session.tab, look="tall" * (session.tab in TALL)),
    )


@action
def show_tab(session: Session, name: str) -> None:
    session.tab = name
    session.look(playing=False)


@action
def resize(session: Session, sizes: dict[str, list[int]]) -> None:
    session.sizes = {
        **session.sizes,
        **{name: (int(width), int(height)) for name, (width, height) in sizes.items()},
    }
