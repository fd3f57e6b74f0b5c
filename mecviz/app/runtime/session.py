"""One explorer: its history of documents, and how the present one is looked at."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, fields, replace
from enum import Enum, auto
from typing import Any, Literal, NamedTuple, Protocol, Self, TypeVar

from mecviz.app.graph.parts import Parts, Subgraph
from mecviz.core.cpdag import Numbered
from mecviz.core.known import KnownClass
from mecviz.core.marked import Node, Pair
from mecviz.document.document import WHOLE, Document, Part
from mecviz.document.history import History
from mecviz.errors import MecvizError
from mecviz.graphs.basics import Vertices

FIRST_ROWS = 24

Value = TypeVar("Value")
Action = Callable[["Session"], Any]
Tone = Literal["plain", "warning", "error"]
Card = Literal["graph", "tree", "panel", "plot"]


class LongWork(Protocol):
    progress: float  # the share that is done


class Message(NamedTuple):
    text: str
    tone: Tone = "plain"
    offers: tuple[tuple[str, Action], ...] = ()  # ways to go on, as buttons


class RefusalWithOffer(MecvizError):
    """An action is refused, and the page has a button for a way on."""

    def __init__(self, reason: str, offer: tuple[str, Action]) -> None:
        super().__init__(reason)
        self.offer = offer


class ViewEvent(Enum):
    """What can end a choice in a view."""

    STEP = auto()  # the document changed, or Undo or Redo was used
    NEW_TAB = auto()
    NEW_SELECTION = auto()  # in the clique tree
    STOP = auto()


def until(*events: ViewEvent, default: Value) -> Value:
    """A field of a `ViewState` that goes back to its default on these events."""
    return field(default=default, metadata={"until": events})


@dataclass(frozen=True)
class ViewState:
    """What one feature is looking at. It is neither undone nor saved, and lasts until the graph changes.

    A feature declares a subclass whose fields all have defaults, and needs to list it nowhere. It holds nodes
    and not vertices.
    """

    @classmethod
    def of(cls, session: "Session") -> Self:
        state = session.states.get(cls)
        return state if isinstance(state, cls) else cls()

    @classmethod
    def set(cls, session: "Session", **changes: Any) -> None:
        session.states = {**session.states, cls: replace(cls.of(session), **changes)}

    def after(self, event: ViewEvent) -> Self:
        ended: dict[str, Any] = {
            f.name: f.default for f in fields(self) if event in f.metadata.get("until", ())
        }
        return replace(self, **ended)


@dataclass(frozen=True)
class View:
    """How the graph itself is looked at, which every feature needs to know."""

    part: Part
    enlarged: Card | None = None
    editing: bool = False
    picked: tuple[Node, ...] = ()  # in the editor: a node, or the ends of an edge
    backwards: frozenset[Pair] = frozenset()  # edges whose cycle of taps began the other way
    rows: int = FIRST_ROWS  # of any long list


class Attempt(NamedTuple):
    """What the learner has done in one scene of the guide."""

    guess: str = ""
    moves: tuple[str, ...] = ()


@dataclass(frozen=True)
class GuideVisit:
    """A stay in the guide."""

    scene: str
    work: "Session"  # put aside, and untouched until the guide is left
    attempts: Mapping[str, Attempt] = field(default_factory=dict)
    work_in_address: bool = True  # False while it is just what the page opens on


class Session:
    """Actions only rebind attributes, so one can be tried on a shallow copy."""

    def __init__(self, document: Document) -> None:
        self.history = History((document,))
        self.tab = ""  # the one that was last chosen; `screen.front_tab` is the one in view
        self.panels: Collection[str] = ()
        self.message = Message("")
        self.sizes: Mapping[str, tuple[int, int]] = {"plot": (460, 100), "panel": (440, 280)}  # in pixels
        self.states: Mapping[type[ViewState], ViewState] = {}
        self._cache: dict[str, tuple[object, Any]] = {}
        self.view = self._first_view()
        self.guide: GuideVisit | None = None
        self.bookmark = ""  # the scene at which the guide was left

    @property
    def work(self) -> "Session":
        """The user's own session, which is another while the guide is open."""
        return self.guide.work if self.guide else self

    def become(self, other: "Session") -> None:
        """Take over all of another session but the sizes, which the page reports only when they change."""
        vars(self).update(vars(other), sizes=self.sizes)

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
        return self.cached("parts", lambda: Parts(self.graph), self.graph)

    @property
    def on_show(self) -> Subgraph:
        part = self.view.part
        if part.kind == "open":
            return self.cached_for_knowledge("still open", lambda: self.parts.still_open(self.known))
        return self.cached("on show", lambda: self.parts.subgraph(part), (self.graph, part))

    @property
    def among(self) -> Vertices | None:
        """The vertices on show; None for all that have an undirected edge."""
        return None if self.view.part.kind in ("whole", "undecided", "open") else self.on_show.vertices

    def size(self, region: str, taken: int = 0) -> tuple[int, int]:
        """The room for a chart, where controls have `taken` some pixels of the height."""
        width, height = self.sizes[region]
        return max(width, 200), max(height - taken, 70)

    def set_view(self, **changes: Any) -> None:
        self.view = replace(self.view, **changes)

    def notify(self, event: ViewEvent) -> None:
        self.states = {kind: state.after(event) for kind, state in self.states.items()}

    def say(self, text: str, tone: Tone = "plain") -> None:
        self.message = Message(text, tone)

    def cached(self, name: str, compute: Callable[[], Value], key: object) -> Value:
        """The last result under this name, while the key stays the same."""
        if name not in self._cache or self._cache[name][0] != key:
            self._cache[name] = key, compute()
        result: Value = self._cache[name][1]
        return result

    def cached_for_knowledge(self, name: str, compute: Callable[[], Value], key: object = None) -> Value:
        """As `cached`, while the class and its knowledge stay the same too."""
        return self.cached(name, compute, (self.known, key))

    def watch(self, doing: str, work: LongWork | None) -> None:
        """Name the long work in hand. The cache outlasts an action that pauses, so the page can show it."""
        self._cache["long work"] = doing, work

    def watched(self) -> tuple[str, LongWork | None]:
        doing, work = self._cache.get("long work", ("", None))
        return str(doing), work

    def change(self, document: Document) -> None:
        """One step that can be undone."""
        self.go(self.history.then(document))

    def amend(self, change: Callable[[Document], Document]) -> None:
        self.history = self.history.amended(change)

    def amend_present(self, **changes: Any) -> None:
        present = self.document
        self.amend_where(lambda document: document is present, **changes)

    def amend_graph(self, **changes: Any) -> None:
        """Change how the present graph is looked at, which Undo does not take back."""
        graph = self.graph
        self.amend_where(lambda document: document.graph is graph, **changes)

    def amend_where(self, applies: Callable[[Document], bool], **changes: Any) -> None:
        self.amend(lambda document: replace(document, **changes) if applies(document) else document)

    def go(self, history: History) -> None:
        before, self.history = self.document, history
        if not self.document.fault:
            self.known.explain()  # the long part, and a refusal, come before anything is shown
        if self.graph is before.graph:
            self.notify(ViewEvent.STEP)
            return
        was_edited = self.document.origin is before.origin
        self.view = self._view_after_edit() if was_edited else self._first_view()
        self.states = {}

    def _first_view(self) -> View:
        edges = self.document.fault.edges if self.document.fault else ()
        at_fault = tuple(dict.fromkeys(node for edge in edges for node in edge))
        was_arranged = WHOLE in self.document.layouts  # as in work that was saved with all of it drawn
        prefer_whole = bool(self.document.fault) or (was_arranged and self.parts.fits(WHOLE))
        return View(self.parts.first(at_fault, prefer_whole), editing=not self.graph.nodes)

    def _view_after_edit(self) -> View:
        """The part on show stays if it still exists, and if it would show a fault."""
        part = self.view.part
        exists = all(node in self.graph.index for node in part.nodes) and self.parts.fits(part)
        if not exists or (self.document.fault and part.kind != "around"):
            part = self._first_view().part
        # An edit can take any other card away, and with it the button that brings the rest back.
        return View(part, "graph" if self.view.enlarged == "graph" else None, self.view.editing)
