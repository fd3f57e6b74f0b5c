"""Step through an algorithm. Frames are recorded as they are needed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from mecviz.app.runtime.session import Session, ViewEvent, ViewState, until
from mecviz.app.tabs.steps.narration import TITLES, Narrator, TraceFrame
from mecviz.app.tree import cliques
from mecviz.app.tree.cliques import TreeView
from mecviz.errors import MecvizError, as_whole_number
from mecviz.pausing import checkpoint
from mecviz.text import listed

SMALL_GRAPH = 60
FRAMES_AHEAD = 300  # on a small graph, so that the slider knows its length


@dataclass(frozen=True)
class StepsView(ViewState):
    algorithm: str = "count"
    frame: int = until(ViewEvent.STEP, ViewEvent.NEW_SELECTION, default=0)
    playing: bool = until(
        ViewEvent.STEP, ViewEvent.NEW_SELECTION, ViewEvent.NEW_TAB, ViewEvent.STOP, default=False
    )


class Trace:
    def __init__(self, record: Callable[[], Iterator[TraceFrame | None]], ahead: int) -> None:
        self._record, self._ahead = record, ahead
        self._pending: Iterator[TraceFrame | None] | None = None
        self.frames: list[TraceFrame] = []
        self.complete = False

    def reach(self, index: int) -> int:
        """Record a little past `index`. Return it, or the last index if that comes first."""
        if not self._pending and not self.complete:  # an interrupted generator cannot go on
            self.frames, self._pending = [], self._record()
        while self._pending and len(self.frames) <= index + self._ahead:
            pending, self._pending = self._pending, None
            try:
                frame = next(pending)
            except StopIteration:
                self.complete = True
                break
            self._pending = pending
            if frame:
                self.frames.append(frame)
            checkpoint(pending)
        return max(0, min(index, len(self.frames) - 1))


def trace(session: Session) -> Trace:
    known, algorithm, view = session.known, StepsView.of(session).algorithm, TreeView.of(session)
    if algorithm not in TITLES:
        raise MecvizError(f"Unknown algorithm {algorithm!r}; the choices are {listed(map(repr, TITLES))}.")
    forest = cliques.forest(session)
    narrator = Narrator(known)

    def record() -> Iterator[TraceFrame | None]:
        if algorithm == "meek":
            return narrator.meek()
        if algorithm == "count" or not forest.components:
            return narrator.count(forest)
        component, term = forest.find(view.clique) or (forest.components[0], forest.components[0].terms[0])
        return narrator.lbfs(component, term) if algorithm == "lbfs" else narrator.valid_perm(term)

    ahead = FRAMES_AHEAD if len(known.cpdag.nodes) <= SMALL_GRAPH else 1
    return session.cached_for_knowledge(
        "trace", lambda: Trace(record, ahead), (algorithm, view.clique, forest)
    )


def seek(session: Session, index: int, playing: bool = False) -> None:
    recorded = trace(session)
    with session.known.working():
        frame = recorded.reach(index)
    StepsView.set(session, frame=frame, playing=playing and frame + 1 < len(recorded.frames))


def go_to(session: Session, algorithm: str, index: int) -> None:
    StepsView.set(session, algorithm=algorithm)
    seek(session, as_whole_number(index, "A step's index", 0))
