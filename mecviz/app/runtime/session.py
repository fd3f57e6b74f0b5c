"""One explorer: its history of documents, and how the present one is looked at."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple, TypeVar

from mecviz.app.graph.parts import Parts, Subgraph
from mecviz.core.cpdag import Numbered
from mecviz.core.explanation import Nodes
from mecviz.core.known import KnownClass
from mecviz.core.marked import Node, Pair
from mecviz.document.document import Document, Part
from mecviz.document.history import History
from mecviz.graphs.basics import Vertices

FIRST_ROWS = 24

Value = TypeVar("Value")
Action = Callable[["Session"], Any]
Tone = Literal["plain", "warning", "error"]


class Message(NamedTuple):
    text: str
    tone: Tone = "plain"
    offers: tuple[tuple[str, Action], ...] = ()  # ways to go on, as buttons


@dataclass(frozen=True)
class View:
    """What is looked at. It is neither undone nor saved, and lasts as long as the graph does."""

    part: Part
    enlarged: bool = False
    rows: int = FIRST_ROWS  # of any long list
    backwards: frozenset[Pair] = frozenset()  # edges whose cycle of taps began the other way
    # The clique tree
    path: tuple[tuple[Nodes, Nodes], ...] = ()  # opened subproblems, each after its first clique
    roots: Mapping[Nodes, Nodes] = field(default_factory=dict)
    clique: Nodes | None = None
    forced: bool = False
    # Edges and DAGs
    shaded: bool = False
    page: int = 0
    sample_seed: int | None = None
    dag: int | None = None
    # Experiments
    mode: Literal["rank", "challenge", "compare"] = "rank"
    by: str = "expected"
    about: bool = False  # whether the ranking is by the question
    targets: tuple[Node, ...] = ()
    several: bool = False
    outcome: int | None = None
    truth_shown: bool = False
    comparing: tuple[int, int] | None = None  # truths and seed
    # Steps
    algorithm: str = "count"
    frame: int = 0
    playing: bool = False
    # Question
    case: int | None = None
    # Open / save
    batch: int | None = None
    draft: str = ""
    reopen: Callable[..., None] | None = None  # opens a source with weights again, given a threshold
    # The editor
    editing: bool = False
    picked: tuple[Node, ...] = ()  # a node, or the ends of an edge


class Session:
    """Actions only rebind attributes, so one can be tried on a shallow copy."""

    def __init__(self, document: Document) -> None:
        self.history = History((document,))
        self.tab = ""  # the first that there is
        self.panels: Collection[str] = ()
        self.message = Message("")
        self.sizes: Mapping[str, tuple[int, int]] = {"plot": (460, 100), "panel": (440, 280)}  # in pixels
        self._memos: dict[str, tuple[object, Any]] = {}
        self.view = self._first_view()

    @property
    def document(self) -> Document:
        return self.history.present

    @property
    def known(self) -> KnownClass:
        return self.document.known

    @property
    def graph(self) -> Numbered:
        return self.document.graph

    @property
    def editing(self) -> bool:
        return self.view.editing or bool(self.document.fault)

    @property
    def parts(self) -> Parts:
        return self.kept("parts", lambda: Parts(self.graph), self.graph)

    @property
    def on_show(self) -> Subgraph:
        part = self.view.part
        if part.kind == "open":
            return self.memo("still open", lambda: self.parts.still_open(self.known))
        return self.kept("on show", lambda: self.parts.subgraph(part), (self.graph, part))

    @property
    def among(self) -> Vertices | None:
        """The vertices on show; None for all that have an undirected edge."""
        return None if self.view.part.kind in ("whole", "undecided", "open") else self.on_show.vertices

    def size(self, region: str, less: int = 0) -> tuple[int, int]:
        """The room for a chart, once `less` pixels of height have gone to controls."""
        width, height = self.sizes[region]
        return max(width, 200), max(height - less, 70)

    def set_view(self, **changes: Any) -> None:
        self.view = replace(self.view, **changes)

    def say(self, text: str, tone: Tone = "plain") -> None:
        self.message = Message(text, tone)

    def kept(self, name: str, compute: Callable[[], Value], key: object) -> Value:
        """The last result under this name, while the key stays the same."""
        if name not in self._memos or self._memos[name][0] != key:
            self._memos[name] = key, compute()
        result: Value = self._memos[name][1]
        return result

    def memo(self, name: str, compute: Callable[[], Value], key: object = None) -> Value:
        """As `kept`, while the class and its knowledge stay the same too."""
        return self.kept(name, compute, (self.known, key))

    def change(self, document: Document) -> None:
        """One step that can be undone."""
        self.go(self.history.then(document))

    def amend(self, change: Callable[[Document], Document]) -> None:
        self.history = self.history.amended(change)

    def amend_present(self, **changes: Any) -> None:
        present = self.document
        self.amend(lambda document: replace(document, **changes) if document is present else document)

    def go(self, history: History) -> None:
        before, self.history = self.document, history
        if not self.document.fault:
            self.known.explain()  # the long part, and a refusal, come before anything is shown
        if self.document.origin is not before.origin and self.graph is not before.graph:
            self.view = self._first_view()
        elif self.graph is not before.graph:  # edited
            old, first = self.view, self._first_view()
            stands = self.graph.index.keys() >= set(old.part.nodes) and self.parts.fits(old.part)
            part = (
                old.part if stands and not (self.document.fault and old.part.kind != "around") else first.part
            )
            self.view = View(part, old.enlarged, editing=old.editing)
        self.set_view(
            page=0, dag=None, outcome=None, comparing=None, frame=0, playing=False, batch=None, case=None
        )

    def _first_view(self) -> View:
        edges = self.document.fault.edges if self.document.fault else ()
        at_fault = tuple(dict.fromkeys(node for edge in edges for node in edge))
        return View(self.parts.first(at_fault), editing=not self.graph.nodes)
