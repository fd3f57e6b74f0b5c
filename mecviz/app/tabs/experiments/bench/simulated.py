"""What the experiment that was just simulated did to each node, and why that gives the arrows."""

from collections.abc import Iterator, Sequence

from markupsafe import Markup

from mecviz.app.runtime.html import button, h, joined
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel
from mecviz.app.tabs.data.rows import simulated_tag
from mecviz.app.tabs.experiments import running
from mecviz.app.tabs.experiments.bench import picture
from mecviz.core.cpdag import Cpdag
from mecviz.core.lab import wording
from mecviz.core.lab.results import moved_by, neighbours
from mecviz.core.lab.world import SETTING
from mecviz.core.marked import Node
from mecviz.document.document import Truth
from mecviz.errors import MecvizError
from mecviz.pausing import checkpoint
from mecviz.text import listed

ROWS = 20
QUICK_NODES = 60  # the world of a larger graph can take a while, so the words go first
MOST_CAPTIONS = 12


def panel(session: Session, targets: tuple[Node, ...]) -> Panel:
    cpdag, truth = session.known.cpdag, session.document.truth
    assert truth
    moved, near = session.cached_for_knowledge(
        "moved", lambda: _moved_and_near(cpdag, truth, targets), targets
    )

    def framed(body: Markup) -> Markup:
        title = h("b.shrinking", wording.do(cpdag, targets, 3))
        return joined(
            h("div.bar", title, simulated_tag(), button("Done", running.leave_bench, classes="last")),
            h("div.scroll.bench", body, tabindex=0, role="group", aria_label="Before and after"),
            h("p.note", wording.why_it_tells(targets)),
        )

    def in_words(remark: str) -> Markup:
        stayed = near - moved
        return joined(
            h("p", f"Moved: {listed(cpdag.names(cpdag.vertices(moved)), 12) or 'no other node'}."),
            bool(stayed)
            and h("p", f"Neighbours that stayed: {listed(cpdag.names(cpdag.vertices(stayed)), 12)}."),
            h("p.faint", remark),
        )

    def versions() -> Iterator[Markup]:
        if len(cpdag.nodes) > QUICK_NODES:
            yield framed(in_words(""))
        try:
            yield framed(picture.picture(session, _strips(session, truth, targets, moved, near), True))
        except MecvizError as refusal:
            yield framed(in_words(f"There is no picture. {refusal}"))

    return Panel(versions, _overlay(session, moved, near))


def _moved_and_near(cpdag: Cpdag, truth: Truth, targets: Sequence[Node]) -> tuple[set[Node], set[Node]]:
    """The targets' descendants, and their neighbours."""
    arrows = set(truth.arrows)
    moved: set[Node] = set()
    near: set[Node] = set()
    for node in targets:
        checkpoint()
        around = neighbours(cpdag, node)
        moved.update(moved_by(cpdag, node, [other for other in around if (other, node) in arrows]))
        near.update(around)
    return moved.difference(targets), near.difference(targets)


def _strips(
    session: Session, truth: Truth, targets: Sequence[Node], moved: set[Node], near: set[Node]
) -> list[picture.Strip]:
    rows = picture.rows_after(session, truth, targets, ROWS)
    means = picture.world_of(session, truth).means(dict.fromkeys(targets, SETTING))

    def words(node: Node) -> str:
        if node in targets:
            return picture.SET_TO
        if len(targets) > 1:  # a neighbour of one target can move through another
            return "moved" if node in moved else "stayed"
        if node in near:
            return "moved: it is an effect" if node in moved else "stayed: it is a cause"
        return "moved, through others" if node in moved else "stayed"

    return [
        picture.Strip(node, rows[node], means[node], words(node), node in moved or node in targets)
        for node in picture.nodes_to_show(session, targets)
    ]


def _overlay(session: Session, moved: set[Node], near: set[Node]) -> Overlay:
    """A word goes with the colour. Where words would crowd the graph, just the exceptions get one."""
    graph, on_show = session.graph, session.on_show.vertices
    groups = moved | near, near - moved, moved
    visible = ([v for v in graph.vertices(group) if v in on_show] for group in groups)
    captioned = next((vertices for vertices in visible if len(vertices) <= MOST_CAPTIONS), [])
    return Overlay(
        nodes=dict.fromkeys(graph.vertices(moved), "moved"),
        captions={v: "moved" if graph.nodes[v] in moved else "stayed" for v in captioned},
    )
