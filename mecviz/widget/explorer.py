"""`Explorer`: the widget, with a method for each thing that a user can do in it."""

import os
from collections.abc import Callable, Iterable
from typing import Any

from ipywidgets import Box
from traitlets import Instance, observe

from mecviz.core.marked import Node
from mecviz.core.value import MEC
from mecviz.errors import MecvizError, whole
from mecviz.figures.export import thumbnail
from mecviz.session import assumptions, cliques, experiments, gallery, opening, trace
from mecviz.session.state import Session
from mecviz.text import listed
from mecviz.widget import canvas, screen
from mecviz.widget.driver import Driver
from mecviz.widget.page import Page


class _Value(Instance):
    """Equal values can differ in their steps, truth or budget, so any new object is a change."""

    def set(self, obj: Any, value: Any) -> None:
        old = self.get(obj)
        super().set(obj, value)
        if value is not old and value == old:
            obj._notify_trait(self.name, old, value)


class Explorer(Box):
    """Made by `mecviz.explore`. A method that raises leaves the explorer as it was.

    `mec` is the current value; observe it or assign to it. It is None while a graph needs mending.
    """

    mec = _Value(MEC, allow_none=True)

    def __init__(self, session: Session, panels: Iterable[str] | None = None) -> None:
        chosen = screen.PANELS if panels is None else [panels] if isinstance(panels, str) else list(panels)
        if unknown := [name for name in chosen if name not in screen.PANELS]:
            raise MecvizError(f"Unknown panel {unknown[0]!r}; the panels are {listed(screen.PANELS, 10)}.")
        self._session = session
        tabs = [name for name in chosen if name in screen.TABS]
        if session.tab == "why" and tabs:  # nothing has asked for a particular one
            session.tab = tabs[0]
        page = Page(stylesheet=canvas.stylesheet())
        self._parts = (page, canvas.Canvas())
        super().__init__(self._parts)
        self.add_class("mecviz")
        if "plot" not in chosen and not ("tree" in chosen and tabs):
            self.add_class("mv-one-row")
        self._driver = Driver(session, page, chosen, self._announce)
        self._driver.call(None)

    @property
    def status(self) -> str:
        """The sentence on what the last action did."""
        return self._session.message.text

    @property
    def selected(self) -> tuple[Node, ...] | None:
        """The selected clique."""
        return self._session.view.clique

    def tap(self, a: Node, b: Node) -> None:
        """Do what a tap on the edge between a and b does."""
        self._do(assumptions.tap, a, b)

    def orient(self, a: Node, b: Node) -> None:
        """Assume a → b, in place of b → a if that was assumed. A contradiction shows as a count of 0."""
        self._do(assumptions.orient, a, b)

    def release(self, a: Node, b: Node) -> None:
        """Forget what is assumed about the edge between a and b."""
        self._do(assumptions.release, a, b)

    def given(self, knowledge: Any = (), *, tiers: Iterable[Any] = (), forbidden: Any = ()) -> None:
        """Add whatever `MEC.given` takes."""
        self._do(assumptions.give, knowledge, tiers=tiers, forbidden=forbidden)

    def undo(self) -> None:
        self._do(assumptions.travel, back=True)

    def redo(self) -> None:
        self._do(assumptions.travel, back=False)

    def reset(self) -> None:
        """Remove all knowledge."""
        self._do(assumptions.reset)

    def load(self, source: Any, *, format: str | None = None) -> None:
        """Turn to another graph: whatever `mecviz.load` takes, such as `mecviz.example("sachs")`."""
        self._do(opening.open_graph, source, format)

    def mend(self, a: Node, b: Node, mark: str) -> None:
        """In a graph that stands for no class, set an edge to "->", "<-" or "--", or "drop" it."""
        self._do(opening.mend, a, b, mark)

    def save(self, path: str | os.PathLike[str], format: str | None = None, *, figure: str = "graph") -> None:
        """As `MEC.save`, with the nodes where they are on screen."""
        self._session.placed().save(path, format, figure=figure)

    def select(self, clique: Iterable[Node] | None, *, forced: bool = False) -> None:
        """Light up a clique of the tree, and with `forced` the orientation G^C; None selects nothing."""
        self._do(cliques.select, clique, forced)

    def reroot(self, clique: Iterable[Node]) -> None:
        self._do(cliques.reroot, clique)

    def open_subproblem(self, clique: Iterable[Node], node: Node) -> None:
        """Show the tree of the clique's subproblem that holds `node`."""
        self._do(cliques.open_subproblem, clique, node)

    def close_subproblems(self) -> None:
        self._do(cliques.close_subproblems)

    def draw(self, part: str, *nodes: Node) -> None:
        """Draw the "whole" graph, its "undecided" part, a node's "component", or what is "around" nodes."""
        self._do(lambda session: session.look(scope=session.drawing.scope(part, nodes)))

    def show(self, panel: str) -> None:
        """Bring one of the tabs to the front."""
        self._do_in(panel, lambda session: None)

    def shade(self, shaded: bool = True) -> None:
        """Shade the undecided edges by their shares."""
        self._do_in("edges", lambda session: session.look(shaded=shaded))

    def show_dag(self, number: int | None) -> None:
        """Show a DAG on the graph, by its place in `mec.dags()`."""
        self._do_in("dags", gallery.show, number)

    def step(self, algorithm: str = "count", index: int = 0) -> None:
        """Go to a step of "count", "lbfs", "valid-perm" or "meek"; past the end is the last step."""

        def seek(session: Session) -> None:
            session.look(algorithm=algorithm)
            trace.seek(session, whole(index, "A step's index", 0))

        self._do_in("steps", seek)

    def preview(self, node: Node) -> None:
        """Chart the outcomes of an intervention on the node."""
        v = self._session.mec._cpdag.vertex(node)
        self._do_in("experiments", lambda session: session.look(bench="rank", targets=(v,), outcome=None))

    def intervene(self, targets: Any) -> None:
        """Run an experiment on one node or several, against the explorer's truth."""
        self._do(experiments.run, targets)

    def suppose(self, node: Node, parents: Iterable[Node]) -> None:
        """Take it that an intervention on the node showed these parents."""
        self._do(experiments.suppose, node, parents)

    def exclude(self, nodes: Any) -> None:
        """Set which nodes cannot be manipulated."""
        self._do(experiments.exclude, nodes)

    def reveal(self) -> None:
        """Show the truth on the graph."""
        self._do_in("experiments", experiments.reveal)

    def challenge(self, seed: int = 1) -> None:
        """Clear the knowledge and hide a DAG; the same seed hides the same one."""
        self._do_in("experiments", experiments.start_challenge, seed)

    def compare_strategies(self, truths: int = 20, *, seed: int = 0) -> None:
        """Plot what `MEC.compare_strategies` gives. The page plays the runs, with a progress bar."""
        self._do_in("experiments", experiments.compare, truths, seed)

    def close(self) -> None:
        """Free all the explorer's widgets."""
        if getattr(self, "comm", None) is not None:
            super().close()
            for part in (*self._parts, self.layout):
                part.close()

    def _do(self, deed: Callable[..., Any], *arguments: Any, **options: Any) -> None:
        self._driver.call(lambda session: deed(session, *arguments, **options))

    def _do_in(self, tab: str, deed: Callable[..., Any], *arguments: Any) -> None:
        tabs = screen.tabs_of(self._session, self._driver.panels)
        if tab not in tabs:
            raise MecvizError(f"This explorer has no tab {tab!r}; it has {listed(tabs, 10) or 'none'}.")
        self._do(lambda session: (deed(session, *arguments), screen.show_tab(session, tab)))

    def _announce(self) -> None:
        work = self._session.work
        self.mec = work if isinstance(work, MEC) else None

    @observe("mec")
    def _assigned(self, change: dict[str, Any]) -> None:
        new, work = change["new"], self._session.work
        if new is not (work if isinstance(work, MEC) else None):
            try:
                self.load(new)
            finally:
                self._announce()

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """With a picture, for readers who have no kernel."""
        bundle = super()._repr_mimebundle_(**options) or {}
        picture = thumbnail(self._session.placed()) if self.mec else None
        return bundle | {"text/plain": repr(self)} | ({"image/png": picture} if picture else {})

    def __repr__(self) -> str:
        return f"<Explorer of {self.mec!r}>"
