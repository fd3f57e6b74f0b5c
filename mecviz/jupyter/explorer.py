"""`Explorer`: the widget, with a method for each thing that a user can do in it."""

import os
from collections.abc import Callable, Iterable
from typing import Any

from ipywidgets import Box
from traitlets import Instance, observe

from mecviz.app.frame import opening
from mecviz.app.graph import assumptions, canvas, editing, taps
from mecviz.app.runtime import screen
from mecviz.app.runtime.driver import Driver, Host
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.dags import gallery
from mecviz.app.tabs.experiments import challenge, running
from mecviz.app.tabs.question import asking
from mecviz.app.tabs.steps import trace
from mecviz.app.tree import cliques
from mecviz.core.marked import Node
from mecviz.document import outputs
from mecviz.document.reading import read
from mecviz.errors import MecvizError, whole
from mecviz.figures.export import thumbnail
from mecviz.jupyter.widgets import Canvas, Page
from mecviz.public.loading import load
from mecviz.public.mec import MEC, document_of, value_of
from mecviz.text import listed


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

    def __init__(
        self,
        source: Any,
        panels: Iterable[str] | None,
        truth: Any,
        seed: int | None,
        data: Any,
        **reading: Any,
    ) -> None:
        source = load(source, **reading) if isinstance(source, MEC) else source
        chosen = screen.chosen_panels(panels)
        session = opening.start(
            document_of(source) if isinstance(source, MEC) else read(source, **reading), truth, seed, data
        )
        page = Page(stylesheet=canvas.stylesheet())
        self._parts, self._announced = (page, Canvas()), source if isinstance(source, MEC) else None
        super().__init__(self._parts)
        self.add_class("mecviz")
        if screen.in_one_row(chosen):
            self.add_class("mv-one-row")
        self._driver = Driver(session, chosen, Host(page.show, page.reply, self._announce, page.show_again))
        page.on_msg(lambda _, message, buffers: self._driver.receive(message, buffers))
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
        self._do(assumptions.travel, -1)

    def redo(self) -> None:
        self._do(assumptions.travel, 1)

    def reset(self) -> None:
        """Remove all knowledge."""
        self._do(assumptions.reset)

    def load(
        self,
        source: Any,
        *,
        format: str | None = None,
        threshold: float | None = None,
        keep_arrows: bool = False,
    ) -> None:
        """Turn to another graph: whatever `mecviz.load` takes, such as `mecviz.example("sachs")`."""
        if isinstance(source, MEC):
            self._do(opening.assign, document_of(load(source, threshold=threshold, keep_arrows=keep_arrows)))
        else:
            self._do(opening.open_document, read(source, format, None, threshold, keep_arrows))

    def mend(self, a: Node, b: Node, mark: str) -> None:
        """In the graph as drawn, join any two nodes by "->", "<-" or "--", or "drop" their edge."""
        self._do(editing.mend, a, b, mark)

    def add_node(self, name: Node) -> None:
        self._do(editing.add_node, name)

    def remove_node(self, name: Node) -> None:
        """With its edges."""
        self._do(editing.remove_node, name)

    def rename_node(self, old: Node, new: Node) -> None:
        self._do(editing.rename_node, old, new)

    def save(self, path: str | os.PathLike[str], format: str | None = None, *, figure: str = "graph") -> None:
        """As `MEC.save`, with the nodes where they are on screen."""
        outputs.save(self._session.document, path, format, figure)

    def ask(self, x: Node, y: Node = None, *, given: Any = None) -> None:
        """Ask whether x affects y or, with `given`, whether they are independent. `ask(None)` drops it."""
        self._do(asking.ask, x, y, None if given is None else self._members(given))
        if "question" in self._driver.panels and (x is not None or given is not None):
            self.show("question")

    def select(self, clique: Iterable[Node] | None, *, forced: bool = False) -> None:
        """Light up a clique of the tree, and with `forced` the orientation G^C; None selects nothing."""
        self._do(cliques.select, None if clique is None else self._members(clique), forced)

    def reroot(self, clique: Iterable[Node]) -> None:
        self._do(cliques.reroot, self._members(clique))

    def open_subproblem(self, clique: Iterable[Node], node: Node) -> None:
        """Show the tree of the clique's subproblem that holds `node`."""
        self._do(cliques.open_subproblem, self._members(clique), node)

    def close_subproblems(self) -> None:
        self._do(cliques.close_subproblems)

    def draw(self, part: str, *nodes: Node) -> None:
        """Draw the "whole" graph, its "undecided" or still "open" part, a "component", or "around" nodes."""
        self._do(taps.draw, part, nodes)

    def show(self, panel: str) -> None:
        """Bring one of the tabs to the front."""
        self._do_in(panel, lambda session: None)

    def shade(self, shaded: bool = True) -> None:
        """Shade the undecided edges by their shares."""
        self._do_in("edges", lambda session: session.set_view(shaded=shaded))

    def show_dag(self, number: int | None) -> None:
        """Show a DAG on the graph, by its place in `mec.dags()`."""
        self._do_in("dags", gallery.show, number)

    def step(self, algorithm: str = "count", index: int = 0) -> None:
        """Go to a step of "count", "lbfs", "valid-perm" or "meek"; past the end is the last step."""

        def seek(session: Session) -> None:
            session.set_view(algorithm=algorithm)
            trace.seek(session, whole(index, "A step's index", 0))

        self._do_in("steps", seek)

    def preview(self, node: Node) -> None:
        """Chart the outcomes of an intervention on the node."""
        self._do_in("experiments", running.preview, node)

    def intervene(self, targets: Any) -> None:
        """Run an experiment on one node or several, against the explorer's truth."""
        self._do(running.run, self._session.graph.one_or_several(targets))

    def suppose(self, node: Node, parents: Iterable[Node]) -> None:
        """Take it that an intervention on the node showed these parents."""
        self._do(running.suppose, node, self._members(parents))

    def exclude(self, nodes: Any) -> None:
        """Set which nodes cannot be manipulated."""
        self._do(running.exclude, self._session.graph.one_or_several(nodes))

    def reveal(self) -> None:
        """Show the truth on the graph."""
        self._do_in("experiments", running.reveal)

    def challenge(self, seed: int = 1) -> None:
        """Clear the knowledge and hide a DAG; the same seed hides the same one."""
        self._do_in("experiments", challenge.start, seed)

    def compare_strategies(self, truths: int = 20, *, seed: int = 0) -> None:
        """Plot what `MEC.compare_strategies` gives. The page plays the runs, with a progress bar."""
        self._do_in("experiments", running.compare, truths, seed)

    def close(self) -> None:
        """Free all the explorer's widgets."""
        if getattr(self, "comm", None) is not None:
            super().close()
            for part in (*self._parts, self.layout):
                part.close()

    @property
    def _session(self) -> Session:
        return self._driver.session

    def _members(self, nodes: Any) -> list[Node]:
        """Of a set of nodes, which is a lone name only if it cannot be a tuple of them."""
        names = self._session.graph
        several = isinstance(nodes, tuple) and all(names.find(node) is not None for node in nodes)
        return list(nodes) if several else names.one_or_several(nodes)

    def _do(self, action: Callable[..., Any], *arguments: Any, **options: Any) -> None:
        self._driver.call(lambda session: action(session, *arguments, **options))

    def _do_in(self, tab: str, action: Callable[..., Any], *arguments: Any) -> None:
        tabs = screen.tabs_of(self._session, self._driver.panels)
        if tab not in tabs:
            raise MecvizError(f"This explorer has no tab {tab!r}; it has {listed(tabs, 10) or 'none'}.")
        self._do(lambda session: (action(session, *arguments), screen.show_tab(session, tab)))

    def _announce(self) -> None:
        document = self._session.document
        if not self._announced or document_of(self._announced) != document:
            self._announced = None if document.fault else value_of(document)
        self.mec = self._announced

    @observe("mec")
    def _assigned(self, change: dict[str, Any]) -> None:
        if change["new"] is not self._announced:
            self._announced = change["new"]
            try:
                self.load(change["new"])
            finally:
                self._announce()

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """With a picture, for readers who have no kernel."""
        # ipywidgets 7 lacks this method, and shows a widget by another.
        bundle = getattr(super(), "_repr_mimebundle_", lambda **_: None)(**options) or {}
        picture = thumbnail(self._session.known, self._session.document.placed) if self.mec else None
        return bundle | {"text/plain": repr(self)} | ({"image/png": picture} if picture else {})

    def __repr__(self) -> str:
        return f"<Explorer of {self.mec!r}>"
