"""The coffee survey that the guide follows: its class, its rows, and its stories as pictures."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from typing import Any

from markupsafe import Markup

from mecviz.app.guide.pictures import diagram
from mecviz.app.guide.pictures.arrows import Arrows, Edges, marked, objection, path, ways_to_point
from mecviz.app.guide.pictures.prose import coloured
from mecviz.app.guide.pictures.shelves import tile
from mecviz.app.runtime.html import h
from mecviz.core.data.columns import Data
from mecviz.core.known import KnownClass
from mecviz.core.lab.world import LinearModel
from mecviz.core.marked import Pair
from mecviz.document.document import Document
from mecviz.document.reading import read_example
from mecviz.document.simulation import SIMULATION_OF_EXAMPLE, watched_rows
from mecviz.text import arrow

SURVEY = SIMULATION_OF_EXAMPLE["coffee"]
PAIR = ("coffee", "focus")
TRUTH = frozenset(
    LINES := (("stress", "coffee"), ("stress", "sleep"), ("coffee", "sleep"), ("sleep", "focus"))
)
PLACES: diagram.Places = {"stress": 92, "coffee": 118j, "sleep": 184 + 118j, "focus": 368 + 118j}
GREY: Edges = dict.fromkeys(LINES, "line")

# What can be tapped, under the names of the moves.
NODES = tuple(map(str, PLACES))
ARROWS = {arrow(pair): pair for line in LINES for pair in (line, line[::-1])}
WAYS = {f"way {number}": way for number, way in enumerate(ways_to_point(LINES))}
NAME_OF = {way: name for name, way in WAYS.items()}
STORIES = [way for way in WAYS.values() if not objection(way)]


@cache
def document() -> Document:
    return replace(read_example("coffee"), simulation=SURVEY)


def assuming(arrows: Iterable[Pair] = ()) -> KnownClass:
    return document().known.assuming(arrows)


@cache
def rows() -> Data:
    return watched_rows(document())


@cache
def world() -> LinearModel:
    return LinearModel(assuming(), SURVEY.seed, TRUTH)


def effect_in(story: Arrows) -> Arrows:
    """Give the arrows that lead from coffee to focus."""
    return path(story, *PAIR)


def with_effect(story: Arrows) -> Edges:
    """Make the arrows from coffee to focus stand out, if there are any."""
    effect = effect_in(story)
    return marked(marked(story, story, "aside"), effect, "path") if effect else marked(story)


def narrowed(places: diagram.Places) -> diagram.Places:
    """Bring nodes as close as dots can be, which need less width than names."""
    return {node: complex(0.7 * at.real, at.imag) for node, at in places.items()}


def story(
    way: Arrows, edges: Edges | None = None, tone: str = "", *, tap: bool = False, shown: Any = None
) -> Markup:
    """Draw one of the 16 ways small. It is pressed if it is the one that is `shown` large."""
    edges = edges or marked(way)
    control = diagram.move(NAME_OF[way]) | {"aria_pressed": way == shown} if tap else {}
    picture = diagram.small(narrowed(PLACES), edges)
    return tile(picture, diagram.in_words(edges), NAME_OF[way], tone, **control)


def stage(board: Markup, remark: str, below: Any, corner: Any = None, roomy: bool = False) -> Markup:
    """Put a large diagram over a remark on the last move, and over what that move changes."""
    return h(
        "div.scene-stage",
        h("div.board", board, bool(corner) and h("p.corner", corner)),
        h("p.on-the-tap", h("span", coloured(remark)), role="status"),
        h("div.below", below),
        classes=roomy and "roomy",
    )


def left_of(count: int, total: int) -> list[Any]:
    return [h("b", count), f" of {total} stories {'is' if count == 1 else 'are'} left"]


def source(words: str) -> Markup:
    """Say whose the dots are, and that they are made up."""
    return h("p.whose", coloured(words), " ", h("span.tag", "simulated"))
