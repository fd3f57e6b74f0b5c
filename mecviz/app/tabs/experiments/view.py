"""What the Experiments tab is showing."""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from mecviz.app.runtime.session import Session, ViewEvent, ViewState, until
from mecviz.core.data.columns import Data
from mecviz.core.marked import Node, Pair
from mecviz.document.document import PlanRequest


class Simulated(NamedTuple):
    """The experiment that was just simulated."""

    targets: tuple[Node, ...]


class Collecting(NamedTuple):
    node: Node
    rows: int


class Ticking(NamedTuple):
    """A real result, as the neighbours that changed."""

    node: Node
    changed: frozenset[Node]


class Directing(NamedTuple):
    """A real result on several targets, as the arrows that it showed."""

    targets: tuple[Node, ...]
    arrows: frozenset[Pair]


class Weighing(NamedTuple):
    """A real result, as the rows from before and after."""

    node: Node
    before: Data
    after: Data
    source: str  # of the rows after, in a few words


Bench = Simulated | Collecting | Ticking | Directing | Weighing
Mode = Literal["rank", "plan", "challenge", "compare"]


@dataclass(frozen=True)
class ExperimentsView(ViewState):
    mode: Mode = "rank"  # set it with `turn_to`
    by: str = "expected"
    size: int = 1  # the most targets of an experiment that is recommended, or played in a comparison
    about: bool = False  # whether the ranking is by the question
    more: bool = False  # whether the seed, Draw and Allowed are on show
    targets: tuple[Node, ...] = ()
    several: bool = False
    outcome: int | None = until(ViewEvent.STEP, default=None)
    # It covers the rest of the tab.
    bench: Bench | None = until(ViewEvent.STEP, ViewEvent.STOP, default=None)  # noqa: RUF009
    truth_shown: bool = False
    comparing: tuple[int, int] | None = until(ViewEvent.STEP, ViewEvent.STOP, default=None)  # truths and seed


@dataclass(frozen=True)
class PlanView(ViewState):
    costs_shown: bool = False
    means_wanted: bool = until(
        ViewEvent.STEP, ViewEvent.STOP, default=False
    )  # even on a graph where they are slow


def turn_to(session: Session, mode: Mode, **changes: Any) -> None:
    """Choose the tab's mode. The document notes whether it is the plan, so that a reload comes back to it."""
    ExperimentsView.set(session, mode=mode, **changes)
    if mode == "plan" or session.document.plan:
        ask_of_the_plan(session, shown=mode == "plan")


def plan_request(session: Session) -> PlanRequest:
    return session.document.plan or PlanRequest()


def ask_of_the_plan(session: Session, **changes: Any) -> None:
    request = plan_request(session)._replace(**changes)
    session.amend_graph(plan=None if request == PlanRequest() else request)
