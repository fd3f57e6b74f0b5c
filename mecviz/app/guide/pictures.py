"""The guide's panels, which are put together from the pieces of the explorer's tabs."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from markupsafe import Markup

from mecviz.app.guide.scene import has_guessed
from mecviz.app.runtime.html import h, joined
from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel
from mecviz.app.tabs.dags.tab import DAGS
from mecviz.app.tabs.dags.thumbnail import Thumbnails
from mecviz.app.tabs.data import rows
from mecviz.app.tabs.data.scatter import scatter
from mecviz.core.data.columns import Data
from mecviz.core.data.fit import LEVEL
from mecviz.core.lab.world import LinearModel
from mecviz.core.marked import Node, Pair
from mecviz.document.reading import read_example
from mecviz.figures.drawn_graph import DrawnGraph

SHAPE_ROWS = 300
SHAPE_BOX = (130, 64)


class Triple(NamedTuple):
    """One way to direct a – b – c."""

    name: str
    example: str  # its class
    arrows: tuple[Pair, Pair]
    such_as: str


SHAPES = (
    Triple("chain", "chain", (("a", "b"), ("b", "c")), "rain → puddles → wet feet"),
    Triple("fork", "chain", (("b", "a"), ("b", "c")), "ice cream ← sun → sunburn"),
    Triple("collider", "collider", (("a", "b"), ("c", "b")), "rain → wet grass ← hose"),
)


def dags(session: Session) -> Panel:
    """The DAGs tab."""
    return DAGS.panel(session)


def dags_once_guessed(session: Session) -> Panel | None:
    """The DAGs tab, where it would give the answer away."""
    return dags(session) if has_guessed(session) or session.history.now else None


def survey(session: Session, x: Node, y: Node, given: Sequence[Node] = (), note: str = "") -> Markup:
    """Two columns of the simulated rows against each other, with those `given` taken out."""
    data = rows.in_use(session).data
    caption = f"{data.rows} people"
    if given:
        caption += f", with {' and '.join(map(str, given))} taken into account"
    return joined(
        h("div.bar", h("span.faint", caption), rows.simulated_tag()),
        h("div.survey", scatter(data, x, y, given).picture),
        bool(note) and h("p.note", note),
    )


@cache
def rows_of(shape: Triple) -> Data:
    """Rows that are simulated from this DAG. Each shape has a draw of its own."""
    world = LinearModel(read_example(shape.example).known, 0, shape.arrows)
    return Data.of_numbers(world.sample(SHAPE_ROWS, SHAPES.index(shape)))


def ends_go_together(shape: Triple, given: Sequence[Node]) -> bool:
    """Whether its rows show a clear link between a and c."""
    return rows_of(shape).complete(["a", "c", *given]).slope("a", "c", given).p <= LEVEL


def three_shapes(plots: Sequence[Sequence[Node]], controls: Markup | None = None) -> Panel:
    """A chain, a fork and a collider, with a plot of a against c for each set that is given."""
    columns = [
        h(
            "div.shape",
            h("h3", f"A {shape.name}"),
            _drawing(shape),
            not plots and h("p.faint", "such as", h("span", shape.such_as)),
            [_plot(shape, given) for given in plots],
        )
        for shape in SHAPES
    ]
    source = bool(plots) and [h("span.faint", f"{SHAPE_ROWS} cases from each"), rows.simulated_tag()]
    return Panel(joined(h("div.bar", source, controls), h("div.shapes", columns)))


def _drawing(shape: Triple) -> Markup:
    graph = read_example("chain").graph
    places = dict(zip(graph.vertices(["a", "b", "c"]), [(0, 0), (70, 50), (140, 0)], strict=True))
    arcs = graph.arcs(shape.arrows)
    picture = Thumbnails(DrawnGraph(graph, places, arcs), SHAPE_BOX).drawing(
        dict.fromkeys(arcs, "settled"), graph.vertices(["a", "c"])
    )
    return h("div.dag", picture, role="img", aria_label=", ".join(f"{u} causes {v}" for u, v in shape.arrows))


def _plot(shape: Triple, given: Sequence[Node]) -> Markup:
    together = ends_go_together(shape, given)
    verdict = h("b", "linked", classes="in-assumed") if together else h("b", "no clear link")
    return joined(
        scatter(rows_of(shape), "a", "c", given).picture,
        h("p", "b taken into account: " if given else "a and c: ", verdict),
    )
