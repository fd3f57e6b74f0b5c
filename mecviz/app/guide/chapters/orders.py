"""Chapter four, first half: counting the coffee stories by the orders of their two cliques."""

from collections.abc import Collection
from itertools import combinations, permutations
from math import factorial

from markupsafe import Markup

from mecviz.app.guide import survey
from mecviz.app.guide.pictures import diagram
from mecviz.app.guide.pictures.arrows import Arrows, edges_of, marked
from mecviz.app.guide.pictures.diagram import Hull
from mecviz.app.guide.pictures.prose import coloured
from mecviz.app.guide.pictures.shelves import Grid, Shelf, shelves, tile
from mecviz.app.guide.scene import Guess, Scene, Task, last_move, moves
from mecviz.app.guide.survey import GREY, NAME_OF, NODES, PLACES, STORIES, WAYS, stage, story
from mecviz.app.runtime.html import h
from mecviz.app.runtime.session import Session
from mecviz.core.marked import Node, Pair

TRIANGLE, TWO = ("stress", "coffee", "sleep"), ("sleep", "focus")


def _starting_with(clique: Collection[str]) -> list[Arrows]:
    """List the stories in which no arrow leads into the clique from outside."""
    return [way for way in STORIES if all(a in clique for a, b in way if b in clique)]


FROM_TRIANGLE, FROM_TWO = _starting_with(TRIANGLE), _starting_with(TWO)
FROM_BOTH = [way for way in FROM_TRIANGLE if way in FROM_TWO]


def _order(session: Session) -> list[str]:
    """Give the nodes that the learner has put in line. A tap after the third starts another order."""
    order: list[str] = []
    for node in moves(session):
        if node in TRIANGLE and len(order) == len(TRIANGLE):
            order = [node]
        elif node in TRIANGLE and node not in order:
            order.append(node)
    return order


def _has_ordered(session: Session) -> bool:
    return set(moves(session)) >= set(TRIANGLE)


def _arrows_of(order: Collection[str]) -> list[Pair]:
    """Point from each node of an order to all of the triangle that comes later."""
    line = [*order, *(node for node in TRIANGLE if node not in order)]
    return [(a, b) for a, b in combinations(line, 2) if a in order]


def _ordering(session: Session) -> Markup:
    order = _order(session)
    edges = marked(GREY, _arrows_of(order), "plain")
    remark = "Arrows run from earlier to later." if order else ""
    if len(order) == len(TRIANGLE):
        edges = marked(edges, [TWO], "plain")
        remark = (
            f"First {order[0]}, then {order[1]}, then {order[2]}, and focus last. Tap again for another "
            "order."
        )
    elif last_move(session) == "focus":
        remark = "Focus is not in the triangle. It comes after all three."
    groups = []
    for each in permutations(TRIANGLE) if _has_ordered(session) else ():
        way = frozenset([*_arrows_of(each), TWO])
        label = h("span.lined-up", (h("i", n, classes=diagram.colour_of(n)) for n in each))
        groups.append(Shelf(label, [story(way, tone="fits" if list(each) == order else "")], 1))
    badges: dict[Node, str] = dict(zip(order, ("1st", "2nd", "3rd"), strict=False))
    board = diagram.large(PLACES, edges, moves=NODES, badges=badges, hulls=[Hull(TRIANGLE)])
    if not groups:
        return stage(
            board, remark, shelves([Shelf("Our stories", [story(way) for way in STORIES])], Grid(4, 2))
        )
    return stage(board, remark, shelves(groups, Grid(3.2, 2, 2), kind="thirds"))


ORDERS = Scene(
    "orders",
    "Counting without listing",
    opening="A real study can have billions of stories. To count them, take a [term: clique]: a group in "
    "which each is joined to all the others. A story starts with this [clique: triangle] if no arrow leads "
    "into it.",
    guess=Guess("How many of our stories do?", ("3", "6", "8"), str(len(FROM_TRIANGLE))),
    task=Task("Tap its three corners, in any order that you like.", _has_ordered),
    lesson="Each order of a clique gives one way to point its lines. There are 3 choices for the first "
    f"place, 2 for the second and 1 for the last: 3 × 2 × 1 = [clique: {factorial(len(TRIANGLE))} stories]. "
    "We can count them without drawing them.",
    picture=_ordering,
    moves=NODES,
)


def _found_twice(session: Session) -> bool:
    return any(WAYS[name] in FROM_BOTH for name in moves(session))


def _overlapping(session: Session) -> Markup:
    now, hulls = WAYS.get(last_move(session)), [Hull(TRIANGLE), Hull(TWO)]
    first, second = (
        f"[clique: {len(FROM_TRIANGLE)}] start with the triangle",
        f"[clique: {len(FROM_TWO)}] start with the pair",
    )
    if _found_twice(session):
        hulls.append(Hull(["sleep"], "prefix"))
        sides = ([way for way in ways if way not in FROM_BOTH] for ways in (FROM_TRIANGLE, FROM_TWO))
        left, right = ([story(way) for way in side] for side in sides)
        groups = [Shelf("", left, 2), Shelf("", [story(way) for way in FROM_BOTH], 1), Shelf("", right, 1)]
        frames = [h("p.ring-of-stories", h("span", coloured(label))) for label in (first, second)]
        below = shelves(groups, Grid(4.6, 2, 3), over=frames, kind="venn")
        remark = f"The [prefix: {len(FROM_BOTH)} that start with sleep] are in both."
    else:
        copies = [_copy(way, now) for way in FROM_TWO]
        originals = [story(way, tap=True, shown=now) for way in FROM_TRIANGLE]
        below = shelves(
            [Shelf(coloured(first), originals, 3), Shelf(coloured(second), copies, 2)],
            Grid(5.4, 2),
            kind="framed",
        )
        remark = "That one is in only one of the two groups." if now else ""
    edges = marked(now) if now else edges_of(survey.assuming())
    total = f"{len(FROM_TRIANGLE)} + ({len(FROM_TWO)} − [prefix: {len(FROM_BOTH)}]) = [term: {len(STORIES)}]"
    corner = _found_twice(session) and h("span.formula", coloured(total))
    return stage(diagram.large(PLACES, edges, hulls=hulls), remark, below, corner)


def _copy(way: Arrows, shown: Arrows | None) -> Markup:
    """Draw a story for the second group. One that the first has too gets no key, so that only one glides."""
    if way not in FROM_BOTH:
        return story(way, tap=True, shown=shown)
    edges = marked(way)
    return tile(
        diagram.small(survey.narrowed(PLACES), edges), diagram.in_words(edges), **diagram.move(NAME_OF[way])
    )


PREFIXES = Scene(
    "prefixes",
    "Count nothing twice",
    opening=f"Our graph has a second clique, the [clique: pair] of sleep and focus. {len(FROM_TRIANGLE)} "
    f"stories can start with the triangle, and {len(FROM_TWO)} with the pair. Yet there are only "
    f"{len(STORIES)}.",
    guess=Guess("How many did we count twice?", ("1", "2", "4"), str(len(FROM_BOTH))),
    task=Task("Tap a story that is in both groups.", _found_twice),
    lesson="Stories that start with sleep, which the cliques share, belong to both. So we let the triangle "
    "keep them, and forbid the pair to start that way. Such a start is a [prefix: forbidden prefix]. Now "
    "each story is counted once.",
    picture=_overlapping,
    moves=[NAME_OF[way] for way in STORIES],
)
