"""Which DAGs are on show: all of them, a page, or a sample."""

from dataclasses import dataclass
from random import Random

from mecviz.app.runtime.session import Event, Session, ViewState, until
from mecviz.errors import MecvizError, as_whole_number
from mecviz.graphs.basics import Arc
from mecviz.text import short

ALL_UP_TO = 24
PAGE = 8


@dataclass(frozen=True)
class DagsView(ViewState):
    page: int = until(Event.STEP, default=0)
    sample_seed: int | None = None
    dag: int | None = until(Event.STEP, default=None)  # the one that is drawn on the graph


def page_size(session: Session) -> int:
    count = session.known.remaining()
    return count if count <= ALL_UP_TO and len(session.on_show.edges) <= 100 else PAGE


def numbers(session: Session) -> list[int]:
    count, size, view = session.known.count(), page_size(session), DagsView.of(session)
    if view.sample_seed is not None and size < count:
        random = Random(view.sample_seed)
        return [random.randrange(count) for _ in range(size)]
    return list(range(view.page * size, min(count, (view.page + 1) * size)))


def arrows(session: Session, number: int) -> list[Arc]:
    """How a DAG directs the undirected edges that are drawn."""
    made: dict[int, list[Arc]] = session.cached_for_knowledge("dags", dict, session.view.part)
    if number not in made:
        if len(made) > 4 * ALL_UP_TO:
            made.clear()
        rank = {v: i for i, v in enumerate(session.known.nth_order(number))}
        neighbours = session.known.cpdag.neighbours
        made[number] = [
            (u, v) if rank[u] < rank[v] else (v, u) for u, v in session.on_show.edges if v in neighbours[u]
        ]
    return made[number]


def show(session: Session, number: int | None) -> None:
    count = session.known.remaining()
    if number is not None and (number := as_whole_number(number, "A DAG's number", 0)) >= count:
        raise MecvizError(f"The DAGs are numbered from 0 to {short(count - 1)}.")
    if number is not None and number not in numbers(session):
        DagsView.set(session, page=number // page_size(session), sample_seed=None)
    DagsView.set(session, dag=number)
