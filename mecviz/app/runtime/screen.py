"""Puts the cards together: from a session to the contents of each region of the page."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

from markupsafe import Markup

from mecviz.app.doubt import edges, working
from mecviz.app.frame import header, plot, statusbar
from mecviz.app.graph import bar, canvas, columns, editing, editor, legend, taps  # noqa: F401 (taps has only actions)
from mecviz.app.guide import page as guide
from mecviz.app.guide.contents import scene_of
from mecviz.app.runtime.cards import enlarger, is_shown
from mecviz.app.runtime.html import action, h, joined, link
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session, ViewEvent
from mecviz.app.runtime.tab import Panel
from mecviz.app.tabs.exercise.tab import EXERCISE, exercise_header
from mecviz.app.tabs.listing import TABS
from mecviz.app.tabs.mend.tab import MEND
from mecviz.app.tabs.why.tab import WHY
from mecviz.app.tree import clique_tree, hulls
from mecviz.app.tree.cliques import TreeView
from mecviz.errors import MecvizError
from mecviz.pausing import Paused
from mecviz.text import listed

PANELS = ("tree", "plot", *(name for name in TABS if name not in (MEND.name, EXERCISE.name)))


def chosen_panels(panels: Iterable[str] | None) -> Sequence[str]:
    if panels is None:
        return PANELS
    chosen = [panels] if isinstance(panels, str) else list(panels)
    if unknown := [name for name in chosen if name not in PANELS]:
        raise MecvizError(f"Unknown panel {unknown[0]!r}; the panels are {listed(PANELS, len(PANELS))}.")
    return chosen


def in_one_row(panels: Collection[str]) -> bool:
    """Whether neither column has two cards."""
    has_tabs = any(name in TABS and name != WHY.name for name in panels)
    return "plot" not in panels and not ("tree" in panels and has_tabs)


def tabs_of(session: Session, panels: Collection[str]) -> list[str]:
    if session.document.in_exercise:
        return [EXERCISE.name]
    tabs = [name for name in TABS if name in panels]
    if session.document.fault:
        return [MEND.name, *(name for name in tabs if not TABS[name].needs_a_class)]
    return tabs


def front_tab(session: Session) -> str:
    """Mend covers the chosen tab for as long as the graph needs it. "" if there are no tabs."""
    if session.tab in tabs_of(session, session.panels):
        return session.tab
    if session.document.fault:
        return MEND.name
    if session.document.in_exercise:
        return EXERCISE.name
    return next((name for name in session.panels if name in TABS), "")


def open_panel(session: Session) -> Panel | None:
    """The tab in view; the others compute nothing. None if it has been paused."""
    front = front_tab(session)
    if not session.document.fault:
        session.tab = front
    try:
        if front:
            return TABS[front].panel(session)
        scene = scene_of(session)
        return Panel(scene.picture(session) if scene and scene.picture else Markup())
    except MecvizError as error:  # no DAG is left, or this panel alone is too hard
        return Panel(h("p.faint", str(error)))
    except Paused:
        return None


def tab_overlay(session: Session) -> Overlay | None:
    """Give what the tab in view adds to the graph."""
    panel = open_panel(session)
    return panel.overlay if panel and not session.editing else None


def first(session: Session, panel: Panel, busy: Markup | None) -> dict[str, Any]:
    """The count and the graph: what a tap is waiting for."""
    overlay = _overlay(session, panel)
    scene_key = (
        session.graph,
        session.view.part,
        session.on_show,
        session.document.layouts,
        columns.shown(session),
    )
    regions = {
        "header": exercise_header(session) if session.document.in_exercise else header.header(session),
        "statusbar": statusbar.statusbar(session, busy),
        "graphbar": bar.bar(session),
        "legend": legend.legend(session, overlay, hulls.keys(session)),
        "scene": session.cached("scene", lambda: canvas.scene(session), scene_key),
        "marks": canvas.marks(session, overlay) | hulls.marks(session, overlay),
    }
    scene = scene_of(session)
    return guide.regions(session, scene, regions, busy) if scene else regions


def rest(session: Session, panel: Panel) -> Iterator[dict[str, Any]]:
    """The tab and the tree, then the plot, then what the tab is slow to work out. Can raise Paused."""
    bodies = _or_refusal(panel) if is_shown(session, "panel") else ()
    versions = (_tabbed(session, body) for body in bodies)
    yield {"panel": next(versions, ""), "tree": _tree(session, panel)}
    yield {"plot": _plot(session)}
    yield from ({"panel": version} for version in versions)


def _tree(session: Session, panel: Panel) -> str:
    """Under Why the tree is that tab's content, even where `panels` does not name it."""
    tab = front_tab(session) if is_shown(session, "panel") else ""
    is_why = tab == WHY.name
    if session.document.fault or not (is_why or ("tree" in session.panels and is_shown(session, "tree"))):
        return ""
    lit_by_the_tab = panel.overlay.clique if panel.overlay and not session.editing else None
    tree = clique_tree.tree(session, lit_by_the_tab or TreeView.of(session).clique, tab)
    return joined(tree, h("span.under-why", hidden=True) if is_why else enlarger(session, "tree"))


def _plot(session: Session) -> str:
    if "plot" not in session.panels or not is_shown(session, "plot"):
        return ""
    if session.document.fault:
        return joined(plot.plot(session), _vacant(True))
    is_vacant = not session.document.steps and not working.stages(session)
    return joined(plot.plot(session), enlarger(session, "plot"), _vacant(is_vacant))


def _vacant(is_vacant: bool) -> Markup | None:
    """Marks a card that has nothing to tell yet, which a narrow page leaves out."""
    return h("span.vacant", hidden=True) if is_vacant else None


def _or_refusal(panel: Panel) -> Iterator[Markup]:
    try:
        yield from panel.versions()
    except MecvizError as error:
        yield h("p.faint", str(error))


def _overlay(session: Session, panel: Panel) -> Overlay:
    if session.editing:
        return editor.overlay(session)
    overlay = panel.overlay or hulls.overlay(session)
    for tab in TABS.values():
        if tab.mark:
            overlay = tab.mark(session, overlay)
    overlay, scene = edges.marked(session, overlay), scene_of(session)
    return guide.marked(session, scene, overlay) if scene else overlay


def _tabbed(session: Session, body: Markup) -> Markup:
    front = front_tab(session)
    if not front:
        scene = scene_of(session)
        return guide.pane(scene, body) if scene else Markup()
    strip = [
        link(TABS[name].title(session), show_tab, name, role="tab", aria_selected=name == front)
        for name in tabs_of(session, session.panels)
        if not TABS[name].in_header
    ]
    return joined(
        h("div.tabs", strip, role="tablist") if strip else h("div.bar", h("h3", TABS[front].title(session))),
        h("div.pane", body, data_tab=front, classes=TABS[front].tall and "tall"),
        enlarger(session, "panel"),
    )


@action
def show_tab(session: Session, name: str) -> None:
    session.tab = name
    session.notify(ViewEvent.NEW_TAB)
    if not is_shown(session, "panel"):
        session.set_view(enlarged=None)
    if TABS[name].tap_node and session.view.editing:  # it gives a tap another meaning
        editing.edit(session, False)


@action
def resize(session: Session, sizes: dict[str, list[int]]) -> None:
    reported = {name: (int(width), int(height)) for name, (width, height) in sizes.items()}
    session.sizes = {**session.sizes, **reported}
