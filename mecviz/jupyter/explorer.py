"""`Explorer`: the widget, with a method for each thing that a user can do in it."""

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from ipywidgets import Box
from traitlets import Instance, observe

from mecviz.app.frame import opening
from mecviz.app.graph import assumptions, bar, canvas, editing
from mecviz.app.guide.visiting import leave_guide
from mecviz.app.runtime import screen
from mecviz.app.runtime.driver import Driver, Host
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.dags import gallery
from mecviz.app.tabs.data import sources
from mecviz.app.tabs.edges.tab import shade
from mecviz.app.tabs.exercise.setting import set_exercise
from mecviz.app.tabs.experiments import challenge, planning, running
from mecviz.app.tabs.experiments.bench import collecting, recording
from mecviz.app.tabs.experiments.truth import reveal
from mecviz.app.tabs.files import downloads
from mecviz.app.tabs.question import asking
from mecviz.app.tabs.steps import trace
from mecviz.app.tree import cliques
from mecviz.core.marked import Node
from mecviz.document import outputs
from mecviz.document.document import Predict
from mecviz.document.reading import read
from mecviz.errors import MecvizError
from mecviz.figures.export import thumbnail
from mecviz.formats.exporting import write_atomically
from mecviz.jupyter.widgets import Canvas, Page
from mecviz.public.arguments import Arrows, FilePath, Knowledge, Measurements, Nodes, Source, Tiers
from mecviz.public.loading import load
from mecviz.public.mec import MEC, document_of, value_of
from mecviz.text import listed

if TYPE_CHECKING:
    import networkx as nx


class _Value(Instance):
    """Equal values can differ in their steps, truth or budget, so any new object is a change."""

    def set(self, obj: Any, value: Any) -> None:
        old = self.get(obj)
        super().set(obj, value)
        if value is not old and value == old:
            obj._notify_trait(self.name, old, value)


class Explorer(Box):
    """Made by `mecviz.explore`. A method that raises leaves the explorer as it was.

    While the guide is open, the attributes and `save` are still those of the user's work. Any other method
    leaves the guide first.

    Attributes
    ----------
    mec : MEC or None
        The current value, or None while the graph needs mending. Observe it to follow the user's taps. Set
        it to change the assumptions from code; the DAG that answers experiments stays the same.

    Examples
    --------
    >>> explorer = mecviz.explore(mecviz.example("paper-2"))
    >>> explorer.mec = explorer.mec.given("1 -> 2; 3 -> 6")
    >>> explorer.mec.count()
    32
    """

    mec = _Value(MEC, allow_none=True)

    def __init__(
        self,
        source: Source,
        panels: Iterable[str] | None,
        truth: "nx.DiGraph | None",
        seed: int | None,
        data: Measurements | None,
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
        """The selected clique, or None."""
        return cliques.TreeView.of(self._session).clique

    def tap(self, a: Node, b: Node) -> None:
        """Do what a tap on an edge does: assume one way, then the other, and then neither.

        The first way is towards the later node of `mec.nodes`. A way that would leave no DAG is skipped.

        Parameters
        ----------
        a, b : node
            The ends of an edge.

        Raises
        ------
        MecvizError
            If there is no such edge, or a challenge is being played.
        """
        self._do(assumptions.tap, a, b)

    def orient(self, a: Node, b: Node) -> None:
        """Assume a → b, in place of b → a if that was assumed. A contradiction shows as a count of 0.

        Parameters
        ----------
        a, b : node
            The cause and its effect.

        Raises
        ------
        MecvizError
            If there is no such edge, or a challenge is being played.

        Examples
        --------
        >>> explorer = mecviz.explore("a -- b -- c")
        >>> explorer.orient("a", "b")
        >>> explorer.status
        'Assuming a → b took 3 DAGs to 1 and forced b → c.'
        """
        self._do(assumptions.orient, a, b)

    def release(self, a: Node, b: Node) -> None:
        """Forget what is assumed about an edge, whichever way it points.

        Parameters
        ----------
        a, b : node
            The ends of an edge.

        Raises
        ------
        MecvizError
            If there is no such edge, or a challenge is being played.
        """
        self._do(assumptions.release, a, b)

    def given(self, knowledge: Knowledge = (), *, tiers: Tiers = (), forbidden: Arrows = ()) -> None:
        """Add knowledge. A new assumption replaces an earlier opposite one.

        Parameters
        ----------
        knowledge : pairs, str, path or object
            Whatever `MEC.given` takes.
        tiers : list of groups of nodes
            Earliest first. No arrow points to an earlier tier.
        forbidden : pairs or str
            Arrows that do not hold.

        Raises
        ------
        MecvizError
            For an unknown node or a required arrow that is no edge, and while a challenge is being played.
        """
        self._do(assumptions.give, knowledge, tiers=tiers, forbidden=forbidden)

    def undo(self) -> None:
        """Take back the last step or edit, of up to 200.

        Raises
        ------
        MecvizError
            If it is an experiment of a challenge.
        """
        self._do(assumptions.travel, -1)

    def redo(self) -> None:
        """Take again the step that was last undone, if there is one."""
        self._do(assumptions.travel, 1)

    def reset(self) -> None:
        """Remove all knowledge, and leave any challenge.

        Raises
        ------
        MecvizError
            If the graph needs mending.
        """
        self._do(assumptions.reset)

    def load(
        self,
        source: Source,
        *,
        format: str | None = None,
        threshold: float | None = None,
        keep_arrows: bool = False,
    ) -> None:
        """Turn to another graph, as one step of undo. One that stands for no class is shown, to be mended.

        Parameters
        ----------
        source : str, path or object
            Whatever `mecviz.load` takes, such as ``mecviz.example("sachs")``.
        format : str, optional
            As for `mecviz.load`.
        threshold : float, optional
            A weight whose size is below this is no edge.
        keep_arrows : bool, default False
            Whether to keep a DAG's arrows as knowledge.

        Raises
        ------
        MecvizError
            If the source is missing or unreadable.
        """
        if isinstance(source, MEC):
            self._do(opening.assign, document_of(load(source, threshold=threshold, keep_arrows=keep_arrows)))
        else:
            self._do(opening.open_document, read(source, format, None, threshold, keep_arrows))

    def mend(self, a: Node, b: Node, mark: str) -> None:
        """Add, change or drop an edge of the graph as drawn. `status` names whatever that costs.

        Parameters
        ----------
        a, b : node
            Any two nodes.
        mark : {"->", "<-", "--", "drop"}
            What is to stand between them.

        Raises
        ------
        MecvizError
            For an unknown node or mark, a self-loop or a missing edge, and while a challenge is being played.

        Examples
        --------
        >>> explorer = mecviz.explore("a -- b -- c -- d -- a")
        >>> explorer.mend("a", "b", "drop")
        >>> explorer.mec.count()
        4
        """
        self._do(editing.mend, a, b, mark)

    def add_node(self, name: Node) -> None:
        """Add a node with no edges to the graph as drawn.

        Parameters
        ----------
        name : node
            Any hashable value but None or blank text.

        Raises
        ------
        MecvizError
            If the name is taken or blank, or a challenge is being played.
        """
        self._do(editing.add_node, name)

    def remove_node(self, name: Node) -> None:
        """Delete a node and its edges from the graph as drawn.

        Parameters
        ----------
        name : node
            The node to delete.

        Raises
        ------
        MecvizError
            If there is no such node, or a challenge is being played.
        """
        self._do(editing.remove_node, name)

    def rename_node(self, old: Node, new: Node) -> None:
        """Give a node another name. It keeps its column of the data, unless one has the new name.

        Parameters
        ----------
        old, new : node
            The present name, and one that no node has.

        Raises
        ------
        MecvizError
            If `old` is unknown, `new` is taken or blank, or a challenge is being played.
        """
        self._do(editing.rename_node, old, new)

    def save(self, path: FilePath, format: str | None = None, *, figure: str = "graph") -> None:
        """Write a file as `MEC.save` does. A picture has the part, the root and the selection on show.

        Parameters
        ----------
        path : str or path
            Its suffix names the format. Only .json holds everything.
        format : str, optional
            In place of the suffix.
        figure : {"graph", "cliques", "tree", "dags", "knowledge", "reduction"}
            What an image or a TikZ file shows.

        Raises
        ------
        MecvizError
            If the format is unknown or cannot hold this graph, or the file cannot be written.
        """
        session, format = self._session, outputs.format_of(path, format)
        write_atomically(path, downloads.content(session, screen.tab_overlay(session), format, figure))

    def ask(self, x: Node, y: Node = None, *, given: Nodes = None) -> None:
        """Ask whether x affects y, or whether they are independent. ``ask(None)`` drops the question.

        Parameters
        ----------
        x, y : node
            The cause and the effect, or the two nodes.
        given : nodes, optional
            Makes it a question of independence, given these. They may be none: ``given=[]``.

        Raises
        ------
        MecvizError
            If a node is unknown or named twice.

        Examples
        --------
        >>> explorer = mecviz.explore(mecviz.example("coffee"))
        >>> explorer.ask("coffee", "focus")
        >>> explorer.status.split(". ")[0]
        'As things stand, coffee affects focus in 3 of the 8 DAGs'
        """
        self._do(asking.ask, x, y, None if given is None else self._members(given))
        if "question" in self._driver.panels and (x is not None or given is not None):
            self.show("question")

    def learn(
        self,
        data: Measurements,
        *,
        knowledge: Knowledge | None = None,
        tiers: Tiers | None = None,
        forbidden: Arrows | None = None,
        categories: Iterable[Node] = (),
        targets: Node | None = None,
    ) -> None:
        """Turn to the class that fits measurements best, as one step of undo. See `mecviz.learn`.

        What you have said or recorded steers the search, and the rest of the work is carried over. `status`
        names whatever could not be.

        Parameters
        ----------
        data : data frame, dict of columns, array or path
            Measurements, with a row for each observation. `status` names the columns that are left out.
        knowledge, tiers, forbidden : optional
            Further knowledge, as for `MEC.given`.
        categories : list of titles, optional
            Columns of numbers that are codes.
        targets : title, optional
            A column whose cell says which nodes were set in that row.

        Raises
        ------
        MecvizError
            If the data cannot be read, the rows are too few, the columns are too few or too many, or no DAG
            obeys the knowledge.
        """
        self._do(sources.learn, data, categories, targets, knowledge, tiers, forbidden)

    def simulate(self, rows: int = 500, seed: int | None = None) -> None:
        """Make up rows from the world behind the truth, for the Data tab and the estimates.

        They take the place of any data of yours, which `undo` brings back.

        Parameters
        ----------
        rows : int, default 500
            How many. They are saved as their number and their seed.
        seed : int, optional
            Which made-up world they come from. By default it stays as it is, which at first is 0.

        Raises
        ------
        MecvizError
            If the rows are too few or too many, or the graph is too large for a world.
        """
        self._do(sources.simulate, rows, seed)

    def select(self, clique: Iterable[Node] | None, *, forced: bool = False) -> None:
        """Light up a clique of the tree, with its forbidden prefixes.

        Parameters
        ----------
        clique : nodes or None
            A clique of the tree on show. None selects nothing.
        forced : bool, default False
            Whether to draw the orientation G^C that starting with it forces.

        Raises
        ------
        MecvizError
            If it is no clique of the tree on show.
        """
        self._do(cliques.select, None if clique is None else self._members(clique), forced)

    def reroot(self, clique: Iterable[Node]) -> None:
        """Make a clique the root of its tree. The terms change, and their sum does not.

        Parameters
        ----------
        clique : nodes
            A clique of the tree on show.

        Raises
        ------
        MecvizError
            If it is no clique of the tree on show.
        """
        self._do(cliques.reroot, self._members(clique))

    def open_subproblem(self, clique: Iterable[Node], node: Node) -> None:
        """Show the tree of one of a clique's subproblems.

        Parameters
        ----------
        clique : nodes
            A clique of the tree on show.
        node : node
            Any node of the subproblem.

        Raises
        ------
        MecvizError
            If there is no such clique or subproblem.
        """
        self._do(cliques.open_subproblem, self._members(clique), node)

    def close_subproblems(self) -> None:
        """Go back to the trees of the whole class.

        Raises
        ------
        MecvizError
            If the graph needs mending.
        """
        self._do(cliques.close_subproblems)

    def draw(self, part: str, *nodes: Node) -> None:
        """Choose how much of the graph is drawn. The count is always that of the whole.

        Parameters
        ----------
        part : {"whole", "undecided", "open", "component", "around"}
            All of it; the class's undirected edges; those that are still undecided; one component; or the
            neighbourhood of some nodes.
        *nodes : node
            For "component" and "around".

        Raises
        ------
        MecvizError
            If the part is unknown, empty or too large to draw.
        """
        self._do(bar.draw, part, nodes)

    def show(self, panel: str) -> None:
        """Bring a tab to the front.

        Parameters
        ----------
        panel : str
            Its name, as in the `panels` of `mecviz.explore`.

        Raises
        ------
        MecvizError
            If the explorer has no such tab.
        """
        self._do_in(panel, lambda session: None)

    def shade(self, shaded: bool = True) -> None:
        """Shade the undecided edges by the share of DAGs that point each way.

        Parameters
        ----------
        shaded : bool, default True
            False takes the shading away.

        Raises
        ------
        MecvizError
            If the explorer has no Edges tab.
        """
        self._do_in("edges", shade, shaded)

    def show_dag(self, number: int | None) -> None:
        """Draw one of the remaining DAGs on the graph.

        Parameters
        ----------
        number : int or None
            Its place in ``mec.dags()``, from 0. None draws none.

        Raises
        ------
        MecvizError
            If the explorer has no DAGs tab, or there is no such DAG.
        """
        self._do_in("dags", gallery.show, number)

    def step(self, algorithm: str = "count", index: int = 0) -> None:
        """Go to a step of one of the paper's algorithms.

        Parameters
        ----------
        algorithm : {"count", "lbfs", "valid-perm", "meek"}
            LBFS and Valid-Perm start from the selected clique.
        index : int, default 0
            Past the end is the last step.

        Raises
        ------
        MecvizError
            If the explorer has no Steps tab, or the algorithm is unknown.
        """
        self._do_in("steps", trace.go_to, algorithm, index)

    def best_experiment(self, size: int = 1, by: str = "expected") -> None:
        """Show what `MEC.best_experiment` gives, and mark its targets on the graph.

        Parameters
        ----------
        size : int, default 1
            The most targets to set together.
        by : {"expected", "worst", "entropy"}, default "expected"
            As for `MEC.best_experiment`.

        Raises
        ------
        MecvizError
            If the explorer has no Experiments tab, an argument is bad, or a challenge is being played.
        """
        self._do_in("experiments", running.recommend, size, by)

    def preview(self, node: Nodes) -> None:
        """Chart the outcomes that an intervention could have.

        Parameters
        ----------
        node : node or nodes
            Its target, or the nodes that are set together.

        Raises
        ------
        MecvizError
            If the explorer has no Experiments tab, or the node is unknown.
        """
        self._do_in("experiments", running.preview, node)

    def intervene(self, targets: Nodes) -> None:
        """Simulate an experiment, which the explorer's truth answers. The Experiments tab shows what moved.

        Parameters
        ----------
        targets : node or nodes
            Each edge with exactly one end among them is directed.

        Raises
        ------
        MecvizError
            If a target is unknown or excluded, or the knowledge rules out the truth.

        Examples
        --------
        >>> explorer = mecviz.explore("a -> b -> c")
        >>> explorer.intervene("b")
        >>> explorer.mec.knowledge
        (('a', 'b'), ('b', 'c'))
        """
        self._do(running.run, targets)

    def collect(self, node: Node, rows: int = 10) -> None:
        """Simulate more rows of an experiment, and show how likely they make each outcome.

        Nothing is decided until *Accept the likeliest* is pressed.

        Parameters
        ----------
        node : node
            Its target.
        rows : int, default 10
            How many to add to those that this target has, up to 1,000 in all.

        Raises
        ------
        MecvizError
            If the explorer has no Experiments tab, the node is unknown or excluded, the graph is too large
            for a world, or a challenge is being played.

        Examples
        --------
        >>> explorer = mecviz.explore("a -> b -> c")
        >>> explorer.collect("b", 30)
        >>> explorer.status
        'After 30 simulated rows, the likeliest outcome, at >99%, is a → b → c.'
        """
        self._do_in("experiments", collecting.collect, node, rows)

    def record(self, node: Nodes, changed: Nodes = ..., *, arrows: Arrows | None = None) -> None:
        """Add the result of a real experiment.

        Assumptions, simulations and a truth that contradict it give way, and `status` names them.

        Parameters
        ----------
        node : node or nodes
            Its target, or the nodes that were set together.
        changed : node or nodes, optional
            As for `MEC.record`.
        arrows : str or iterable of (node, node), optional
            As for `MEC.record`.

        Raises
        ------
        MecvizError
            If a node is unknown, the class or another recorded result rules this one out, or a challenge
            is being played.

        Examples
        --------
        >>> explorer = mecviz.explore("a -- b -- c")
        >>> explorer.record("b", ["c"])
        >>> explorer.status
        'Recording do(b) took 3 DAGs to 1.'
        """
        self._do(recording.record, node, changed, arrows)

    def plan(
        self,
        spend: float | None = None,
        costs: Mapping[Node, float] | None = None,
        exclude: Nodes = None,
        together: bool = False,
    ) -> None:
        """Show what `MEC.plan` gives, and draw it on the graph.

        Parameters
        ----------
        spend : number, optional
            Get the most information for at most this cost, in place of a sure plan.
        costs : dict of node to number, optional
            They replace the explorer's costs, and are saved with the work.
        exclude : node or nodes, optional
            They replace the nodes that cannot be manipulated.
        together : bool, default False
            Allow several targets in one experiment.

        Raises
        ------
        MecvizError
            As `MEC.plan` does, and if the explorer has no Experiments tab or a challenge is being played.
        """
        self._do_in("experiments", planning.plan, spend, costs, exclude, together)

    def suppose(self, node: Node, parents: Iterable[Node]) -> None:
        """Take it that an intervention had one particular outcome.

        Parameters
        ----------
        node : node
            Its target.
        parents : nodes
            All the parents that it would show.

        Raises
        ------
        MecvizError
            If no remaining DAG gives the node these parents, it is excluded, or a challenge is being played.
        """
        self._do(running.suppose, node, self._members(parents))

    def exclude(self, nodes: Nodes) -> None:
        """Set which nodes cannot be manipulated.

        Parameters
        ----------
        nodes : node or nodes
            They replace those that were excluded before.

        Raises
        ------
        MecvizError
            If a node is unknown, or a challenge is being played.
        """
        self._do(running.exclude, self._session.graph.one_or_several(nodes))

    def reveal(self) -> None:
        """Show the truth on the graph. In a challenge, that gives up.

        Raises
        ------
        MecvizError
            If the explorer has no Experiments tab.
        """
        self._do_in("experiments", reveal)

    def challenge(self, seed: int = 1) -> None:
        """Clear the knowledge and hide a DAG, to be found in few experiments.

        Parameters
        ----------
        seed : int, default 1
            The same seed hides the same DAG.

        Raises
        ------
        MecvizError
            If the explorer has no Experiments tab, or the class has one DAG.
        """
        self._do_in("experiments", challenge.start, seed)

    def compare_strategies(self, truths: int = 20, *, size: int = 1, seed: int = 0) -> None:
        """Plot `MEC.compare_strategies` for all the built-in ones. The page plays them, with a progress bar.

        Parameters
        ----------
        truths : int, default 20
            How many truths each strategy is played against.
        size : int, default 1
            The most targets in one experiment.
        seed : int, default 0
            Draws the truths.

        Raises
        ------
        MecvizError
            If the explorer has no Experiments tab, or a challenge is being played.
        """
        self._do_in("experiments", running.compare, truths, seed, size)

    def exercise(self, prompt: str, predict: Predict = "count") -> None:
        """Set an exercise: the student sees the graph and the prompt, and commits to an answer.

        The explorer then shows what the student will see. `save` passes it on as JSON, and `undo` takes it
        back. No answers are collected.

        Parameters
        ----------
        prompt : str
            Plain text, of up to 2,000 characters.
        predict : {"count", "causes", "experiment", "implied", "consistent"}
            The number of DAGs; those in which x affects y, after ``ask(x, y)``; the experiment on one node
            that leaves the fewest DAGs on average; or, given some knowledge, the arrows that it implies or
            the cliques that are K-consistent.

        Raises
        ------
        MecvizError
            If the prompt is empty or too long, or the work on show has no exact answer of that kind.

        Examples
        --------
        >>> explorer = mecviz.explore(mecviz.example("coffee"))
        >>> explorer.ask("coffee", "focus")
        >>> explorer.exercise("Is coffee to blame?", predict="causes")
        """
        self._do(set_exercise, prompt, predict)

    def close(self) -> None:
        """Free all the explorer's widgets."""
        if getattr(self, "comm", None) is not None:
            super().close()
            for part in (*self._parts, self.layout):
                part.close()

    @property
    def _session(self) -> Session:
        """The user's work, even while the guide is on show."""
        return self._driver.session.work

    def _members(self, nodes: Nodes) -> list[Node]:
        """Of a set of nodes, which is a lone name only if it cannot be a tuple of them."""
        names = self._session.graph
        if isinstance(nodes, tuple) and all(names.find(node) is not None for node in nodes):
            return list(nodes)
        return names.one_or_several(nodes)

    def _do(self, action: Callable[..., Any], *arguments: Any, **options: Any) -> None:
        def on_the_work(session: Session) -> None:
            leave_guide(session)
            action(session, *arguments, **options)

        self._driver.call(on_the_work)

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
        document = self._session.document
        has_picture = self.mec and not document.exercise  # its title is the count
        picture = thumbnail(outputs.subject_of(document)) if has_picture else None
        return bundle | {"text/plain": repr(self)} | ({"image/png": picture} if picture else {})

    def __repr__(self) -> str:
        return f"<Explorer of {self.mec!r}>"
