"""Choose which DAGs are on show: a few with those that were ruled out, a page, or a sample."""

from bisect import bisect_left
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from mecviz.app.runtime.session import Session, ViewEvent, ViewState, until
from mecviz.core.known import KnownClass
from mecviz.errors import MecvizError, as_whole_number
from mecviz.graphs.basics import Arc
from mecviz.text import short

ALL_UP_TO = 24
MOST_EDGES = 100  # in a graph that is drawn that many times
PAGE = 8


@dataclass(frozen=True)
class DagsView(ViewState):
    page: int = until(ViewEvent.STEP, default=0)
    sample_seed: int | None = None
    dag: int | None = until(ViewEvent.STEP, default=None)  # the one that is drawn on the graph


class Tile(NamedTuple):
    """Holds one DAG of the gallery."""

    number: int | None  # among those that remain; None if it has been ruled out
    arcs: frozenset[Arc]  # how it directs the undirected edges


def is_paged(session: Session) -> bool:
    return session.known.count() > ALL_UP_TO or len(session.on_show.edges) > MOST_EDGES


def tiles(session: Session) -> list[Tile]:
    """List the tiles in their order on screen. Raises MecvizError if there is no DAG to show."""
    if not is_paged(session):
        return session.cached_for_knowledge("all dags", lambda: _with_the_ruled_out(session.known))
    shown = numbers(session)
    return session.cached_for_knowledge(
        "some dags", lambda: [Tile(n, frozenset(session.known.nth(n))) for n in shown], shown
    )


def numbers(session: Session) -> list[int]:
    count, view = session.known.remaining(), DagsView.of(session)
    if view.sample_seed is not None and count > PAGE:
        random = Random(view.sample_seed)
        return [random.randrange(count) for _ in range(PAGE)]
    first = min(view.page, (count - 1) // PAGE) * PAGE
    return list(range(first, min(count, first + PAGE)))


def _with_the_ruled_out(known: KnownClass) -> list[Tile]:
    """List the DAGs that were left when they first became few, so that later steps move none of them."""

    def after(steps: int) -> KnownClass:
        return known.with_steps(known.steps[:steps])

    def are_few(steps: int) -> bool:
        return after(steps).count() <= ALL_UP_TO

    earlier = after(bisect_left(range(len(known.steps)), True, key=are_few))  # counts only fall
    numbers = {frozenset(known.nth(n)): n for n in range(known.count())}
    dags = (frozenset(earlier.nth(n)) for n in range(earlier.remaining()))
    return [Tile(numbers.get(arcs), arcs) for arcs in dags]


def show(session: Session, number: int | None) -> None:
    count = session.known.remaining()
    if number is not None and (number := as_whole_number(number, "A DAG's number", 0)) >= count:
        raise MecvizError(f"The DAGs are numbered from 0 to {short(count - 1)}.")
    if number is not None and is_paged(session) and number not in numbers(session):
        DagsView.set(session, page=number // PAGE, sample_seed=None)
    DagsView.set(session, dag=number)
