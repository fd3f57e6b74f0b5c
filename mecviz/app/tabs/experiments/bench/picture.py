"""Each node before and after a simulated experiment: a bell for how it was, and a dot for each new row."""

from collections.abc import Collection, Sequence
from math import exp
from typing import NamedTuple

from markupsafe import Markup

from mecviz.app.runtime.html import h, joined
from mecviz.app.runtime.session import Session
from mecviz.core.lab.results import neighbours
from mecviz.core.lab.world import SETTING, LinearModel
from mecviz.core.marked import Node
from mecviz.document.document import Truth
from mecviz.document.simulation import simulation_of
from mecviz.text import counted

ALL_NODES = 8  # a larger graph shows only the targets, their neighbours and the question's nodes
MOST_STRIPS = 24
MOST_DOTS = 60  # the latest
REACH = 4.0  # standard deviations to each side, unless a mean lies further out
SET_TO = f"set to {SETTING:+g}"
_GOLDEN = 0.618  # steps of this spread the dots evenly over a strip's height


class Strip(NamedTuple):
    node: Node
    values: Sequence[float]
    mean: float
    words: str
    stressed: bool


def world_of(session: Session, truth: Truth) -> LinearModel:
    seed = simulation_of(session.document).seed
    key = session.graph, seed, truth.arrows
    return session.cached("world", lambda: LinearModel(session.known, seed, truth.arrows), key)


def rows_after(
    session: Session, truth: Truth, targets: Collection[Node], rows: int
) -> dict[Node, list[float]]:
    world = world_of(session, truth)
    settings = dict.fromkeys(targets, SETTING)
    return session.cached(
        "rows after", lambda: world.sample(rows, world.seed, settings), (world, settings, rows)
    )


def nodes_to_show(session: Session, targets: Sequence[Node]) -> list[Node]:
    """The targets come first, and then the neighbours that the class leaves undecided."""
    cpdag, question = session.known.cpdag, session.document.question
    undecided = cpdag.names(u for v in cpdag.vertices(targets) for u in cpdag.neighbours[v])
    near = [other for node in targets[:MOST_STRIPS] for other in neighbours(cpdag, node)]
    asked = list(question.pair) if question else []
    rest = cpdag.nodes if len(cpdag.nodes) <= ALL_NODES else ()
    ordered = list(dict.fromkeys([*targets, *undecided, *near, *asked, *rest]))
    kept = set(list(dict.fromkeys([*asked, *ordered]))[:MOST_STRIPS])
    return [node for node in ordered if node in kept]


def picture(session: Session, strips: Sequence[Strip], true_means: bool) -> Markup:
    reach = max(REACH, *(abs(strip.mean) + 1 for strip in strips))
    bell = _bell(reach)
    hidden = len(session.graph.nodes) - len(strips)
    key = f"Grey: before. Dots: after. Bar: {'the true' if true_means else 'their'} mean."
    return joined(
        h("p.faint.small", key, hidden > 0 and f" {counted(hidden, 'node')} not shown."),
        h(
            "div.strips",
            [_strip(strip, bell, reach) for strip in strips],
            style=f"--mv-strips: {len(strips)}",
        ),
    )


def signed(value: float) -> str:
    return f"{value:+.{2 if abs(value) < 0.95 else 1}f}".replace("-", "−")


def _bell(reach: float) -> Markup:
    """Every node has mean 0 and variance 1 before. It stretches to the strip, and the dots stay round."""
    points = " ".join(f"{x / 4},{1 - exp(-((x / 4) ** 2) / 2):.2f}" for x in range(-14, 15))
    box = f"{-reach:.2f} 0 {2 * reach:.2f} 1"
    return h("svg", h("polygon", points=points), viewBox=box, preserveAspectRatio="none")


def _strip(strip: Strip, bell: Markup, reach: float) -> Markup:
    def across(value: float) -> str:
        return f"{min(99, max(1, 50 + 50 * value / reach)):.1f}%"

    def upright(kind: str, value: float) -> Markup:
        return h(f"line.{kind}", x1=across(value), x2=across(value), y1=0, y2="100%")

    dots = [
        h("circle", cx=across(value), cy=f"{20 + 60 * ((0.5 + row * _GOLDEN) % 1):.0f}%", r=2.6)
        for row, value in list(enumerate(strip.values))[-MOST_DOTS:]
    ]
    name = f"The mean of {strip.node} was 0, and is {signed(strip.mean)}"
    return joined(
        h("span.strip-name", str(strip.node), title=str(strip.node)),
        h(
            "div",
            h("svg", bell, upright("was", 0), dots, upright("is", strip.mean), role="img", aria_label=name),
        ),
        h("span", strip.words, classes="moved" if strip.stressed else "faint"),
    )
