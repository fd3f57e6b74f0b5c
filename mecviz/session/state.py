"""The state of one explorer, and its history."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple, TypeVar

from mecviz.core.cpdag import Numbered
from mecviz.core.explanation import Nodes
from mecviz.core.marked import MarkedGraph, Node, Point
from mecviz.core.steps import Setting
from mecviz.core.value import MEC
from mecviz.errors import MecvizError
from mecviz.graphs.basics import Arc, Vertices
from mecviz.session.drawing import Drawing, Picture, Scope

UNDO_DEPTH = 200
FIRST_ROWS = 24

Value = TypeVar("Value")


class Broken(NamedTuple):
    """A graph that stands for no class yet."""

    source: MarkedGraph
    graph: Numbered
    problem: str
    offending: tuple[Arc, ...]
    edits: tuple[str, ...] = ()


class Message(NamedTuple):
    text: str
    tone: Literal["plain", "warning", "error"] = "plain"
    offers: tuple[tuple[str, Callable[["Session"], None]], ...] = ()  # ways to go on, as buttons


@dataclass(frozen=True)
class View:
    """What is looked at. It lasts as long as the graph does."""

    scope: Scope
    enlarged: bool = False
    # The clique tree
    path: tuple[tuple[Nodes, Nodes], ...] = ()  # opened subproblems, each after its first clique
    roots: Mapping[Nodes, Nodes] = field(default_factory=dict)
    clique: Nodes | None = None
    forced: bool = False
    rows: int = FIRST_ROWS
    # Edges and DAGs
    shaded: bool = False
    page: int = 0
    sample_seed: int | None = None
    dag: int | None = None
    # Experiments
    bench: Literal["rank", "challenge", "compare"] = "rank"
    by: str = "expected"
    targets: tuple[int, ...] = ()
    several: bool = False
    outcome: int | None = None
    truth_shown: bool = False
    comparing: tuple[int, int] | None = None  # truths and seed
    # Steps
    algorithm: str = "count"
    frame: int = 0
    playing: bool = False
    # Open / save
    batch: int | None = None
    draft: str = ""
    mending: tuple[Arc, ...] = ()


Entry = tuple[MEC | Broken, Drawing]


class Session:
    """Actions only rebind attributes, so a shallow copy is a snapshot to fall back on."""

    def __init__(self, work: MEC | Broken) -> None:
        self.past: tuple[Entry, ...] = ()
        self.future: tuple[Entry, ...] = ()
        self.tab = "why"
        self.message = Message("")
        self.sizes: Mapping[str, tuple[int, int]] = {"plot": (460, 100), "panel": (440, 280)}  # in pixels
        # Truths that outlast undo: the one drawn for want of any, and the one that a challenge put aside.
        self.default_truth: Mapping[Drawing, Setting] = {}
        self.before_challenge: Mapping[Drawing, Setting] = {}
        self.once_mended: Callable[[MEC], MEC] | None = None  # sets the truth that was asked for
        self._memos: dict[str, tuple[Any, Any, Any]] = {}
        self.work, self.drawing = work, _drawing(work)
        self.view = View(self.drawing.first_scope())

    @property
    def mec(self) -> MEC:
        if isinstance(self.work, Broken):
            raise MecvizError(f"Mend the graph first. {self.work.problem}")
        return self.work

    @property
    def picture(self) -> Picture:
        return self.drawing.picture(self.view.scope)

    @property
    def drawn(self) -> Vertices | None:
        """The vertices on screen; None for all that have an undirected edge."""
        return None if self.view.scope.kind in ("whole", "undecided") else frozenset(self.picture.positions)

    def size(self, region: str, less: int = 0) -> tuple[int, int]:
        """The room for a chart, once `less` pixels of height have gone to controls."""
        width, height = self.sizes[region]
        return max(width, 200), max(height - less, 70)

    def look(self, **changes: Any) -> None:
        self.view = replace(self.view, **changes)

    def say(self, text: str, tone: Literal["plain", "warning", "error"] = "plain") -> None:
        self.message = Message(text, tone)

    def memo(
        self, name: str, compute: Callable[[], Value], key: object = None, any_work: bool = False
    ) -> Value:
        """The last result under this name, while the key and (unless `any_work`) the work stay the same."""
        known = self._memos.get(name)
        if known is None or (known[0] is not self.work and not any_work) or known[1] != key:
            known = self._memos[name] = self.work, key, compute()
        result: Value = known[2]
        return result

    def change(self, work: MEC | Broken) -> None:
        """One step that can be undone."""
        graph = work.graph if isinstance(work, Broken) else work._cpdag
        before = self.work, self.drawing
        self._enter(work, self.drawing if graph is self.drawing.graph else _drawing(work))
        self.past, self.future = (*self.past[1 - UNDO_DEPTH :], before), ()

    def travel(self, back: bool) -> bool:
        """Undo or redo; False if there is nowhere to go."""
        source, here = self.past if back else self.future, (self.work, self.drawing)
        if source:
            self._enter(*source[-1])
            if back:
                self.past, self.future = source[:-1], (*self.future, here)
            else:
                self.past, self.future = (*self.past, here), source[:-1]
        return bool(source)

    def placed(self) -> MEC:
        """The value with the nodes where they are on screen."""
        positions = self.drawing.positions(self.view.scope)
        return self.mec._replace(setting=replace(self.mec._setting, positions=positions))

    def keep_positions(self, positions: Mapping[Node, Point]) -> None:
        """Draw a graph that has just been opened like the one that it was edited from."""
        self.drawing = _drawing(self.work, positions)

    def _enter(self, work: MEC | Broken, drawing: Drawing) -> None:
        if isinstance(work, MEC):
            work.explain()  # the long part, and a refusal, come before anything changes
        if drawing is not self.drawing:
            self.view = View(drawing.first_scope())
        self.work, self.drawing = work, drawing
        self.look(page=0, dag=None, outcome=None, comparing=None, frame=0, playing=False, batch=None)


def _drawing(work: MEC | Broken, positions: Mapping[Node, Point] | None = None) -> Drawing:
    if isinstance(work, Broken):
        at_fault = dict.fromkeys(v for arc in work.offending for v in arc)
        return Drawing(work.graph, work.source.positions or positions or {}, at_fault)
    if not work.nodes:
        raise MecvizError("The graph is empty: there is nothing to draw.")
    return Drawing(work._cpdag, work.positions or positions or {})
