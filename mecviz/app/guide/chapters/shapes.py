"""Chapter two, first half: a chain, a fork and a collider, and why just eight stories fit."""

from functools import cache
from itertools import combinations
from random import Random
from statistics import pstdev
from typing import Any

from markupsafe import Markup

from mecviz.app.guide import survey
from mecviz.app.guide.chapters.stories import judged, verdict_on
from mecviz.app.guide.pictures import diagram, plots
from mecviz.app.guide.pictures.arrows import marked, objection
from mecviz.app.guide.pictures.prose import coloured
from mecviz.app.guide.pictures.shelves import Grid, Shelf, shelves
from mecviz.app.guide.scene import Guess, Scene, Task, has_begun, last_move, moves
from mecviz.app.guide.survey import GREY, PAIR, PLACES, STORIES, WAYS
from mecviz.app.runtime.html import h, joined
from mecviz.app.runtime.session import Session
from mecviz.core.data.columns import Data
from mecviz.core.data.fit import LEVEL
from mecviz.core.marked import Node

PEOPLE = 300
SHAPES = {  # each cause comes before its effects
    "Chain": (("coffee", "sleep"), ("sleep", "focus")),
    "Fork": (("sleep", "coffee"), ("sleep", "focus")),
    "Collider": (("coffee", "sleep"), ("focus", "sleep")),
}
WITH_SLEEP = {"coffee": -1.4, "focus": 1.4}  # the weight of the arrow between each and sleep
CORNERS: diagram.Places = {"coffee": 0, "sleep": 72 + 92j, "focus": 144}
SWITCH = "switch"


@cache
def rows_of(shape: str) -> Data:
    """Simulate people in a world of this shape, with each column on the same scale."""
    random = Random(f"a {shape}")
    columns = {node: [random.gauss() for _ in range(PEOPLE)] for node in CORNERS}
    for cause, effect in SHAPES[shape]:
        weight = WITH_SLEEP[effect if cause == "sleep" else cause]
        columns[effect] = [own + weight * x for own, x in zip(columns[effect], columns[cause], strict=True)]
    spreads = {node: pstdev(column) for node, column in columns.items()}
    return Data.of_numbers({node: [x / spreads[node] for x in column] for node, column in columns.items()})


def are_linked(shape: str, alike_in: Node | None) -> bool:
    """Tell whether its rows show a clear link between coffee and focus."""
    given = [alike_in] if alike_in else []
    return rows_of(shape).complete([*PAIR, *given]).slope(*PAIR, given).p <= LEVEL


def _the_one(alike_in: Node | None, linked: bool) -> str:
    (shape,) = (shape for shape in SHAPES if are_linked(shape, alike_in) == linked)
    return shape


def _three(views: list[Node | None], control: Any = None, twins: tuple[str, ...] = ()) -> Markup:
    """Draw the three shapes, each over a plot of everyone, or of those who are alike in a node."""

    def plot(shape: str, alike_in: Node | None) -> Markup:
        verdict = h("b", "linked") if are_linked(shape, alike_in) else "no link"
        who = f"same {alike_in}: " if alike_in else "everyone: "
        return h("div.view", plots.cloud(rows_of(shape), alike_in, side_by_side=False), h("p", who, verdict))

    columns = (
        h(
            "div.shape",
            h("div", h("h3", shape), diagram.large(CORNERS, dict.fromkeys(arrows, "plain"), margin=6)),
            [plot(shape, view) for view in views],
            classes=shape in twins and "twin",
        )
        for shape, arrows in SHAPES.items()
    )
    whose = bool(views) and survey.source(f"{PEOPLE} people in each world")
    return joined(whose, h("div.shapes", columns), control)


THREE = Scene(
    "shapes",
    "Chain, fork and collider",
    opening="How can data rule a story out? Leave stress aside, and picture three worlds. In each, coffee "
    "and focus are joined only through sleep.",
    guess=Guess(
        "In which world are coffee and focus unrelated?", tuple(SHAPES), lambda _: _the_one(None, False)
    ),
    task=None,
    lesson="In the chain, coffee reaches focus through sleep. In the fork, sleep drives both. But in the "
    "[term: collider] they are two separate causes, so the one tells you nothing about the other.",
    picture=lambda session: _three([None] if has_begun(session) else []),
)


def _is_held(session: Session) -> bool:
    return len(moves(session)) % 2 == 1


def _with_a_switch(session: Session) -> Markup:
    held = _is_held(session)
    label = "Show everyone again" if held else "Keep those who sleep alike"
    switch = h("button.button", label, type="button", classes=not held and "urged", **diagram.move(SWITCH))
    return _three(["sleep" if held else None], h("p.controls", switch))


MIDDLE = Scene(
    "middle",
    "Hold sleep equal",
    opening="Now, in each world, look only at people who sleep about the same, as we did in the survey.",
    guess=Guess(
        "In which will coffee and focus be linked?", tuple(SHAPES), lambda _: _the_one("sleep", True)
    ),
    task=Task("Press “Keep those who sleep alike”.", _is_held),
    lesson="It all turns round! The chain and the fork lose their link, and the collider gains one. If "
    "someone drinks a lot of coffee and still sleeps as well as the rest, the other cause must be making "
    "up for it.",
    picture=_with_a_switch,
    moves=[SWITCH],
)

PAIRS = {f"{one} and {other.lower()}": (one, other) for one, other in combinations(SHAPES, 2)}


def _twins(_: Session) -> str:
    return next(
        label
        for label, (one, other) in PAIRS.items()
        if all(are_linked(one, view) == are_linked(other, view) for view in (None, "sleep"))
    )


ALIKE = Scene(
    "alike",
    "Spot the twins",
    opening="Here are both plots for each world. Imagine that you had the dots, but not the arrows.",
    guess=Guess("Which two would you mix up?", tuple(PAIRS), _twins),
    task=None,
    lesson="The chain and the fork have the same pattern of links. Stories that are alike in this way form "
    "an [term: equivalence class]. The collider stands apart, so data can reveal it, or rule it out.",
    picture=lambda session: _three(
        [None, "sleep"], twins=PAIRS[_twins(session)] if has_begun(session) else ()
    ),
)

NO_CIRCLE = {
    name: way for name, way in WAYS.items() if not (found := objection(way)) or found.kind != "circle"
}
COLLIDING = {name for name, way in NO_CIRCLE.items() if objection(way)}
JOINED_CAUSES = (("stress", "sleep"), ("coffee", "sleep"))


def _sifting(session: Session) -> Markup:
    tried, now = set(moves(session)), WAYS.get(last_move(session))
    is_done, found = tried >= COLLIDING, now and objection(now)
    remark = ""
    if now and found:
        remark = verdict_on(now).replace("Not this one.", "Ruled out.")
    elif now and now.issuperset(JOINED_CAUSES):
        remark = "[clique: This one stays.] A line joins stress and coffee, so they go together in any case."
    elif now:
        remark = "[clique: This one stays.] No other arrow meets one from focus head-on."
    tiles = {
        name: judged(way, shown=now) if is_done or name in tried else survey.story(way, tap=True)
        for name, way in NO_CIRCLE.items()
    }
    groups = [Shelf(f"{len(tried & COLLIDING)} of {len(COLLIDING)} found", [*tiles.values()])]
    if is_done:
        gone = [tiles.pop(name) for name in NO_CIRCLE if name in COLLIDING]
        groups = [
            Shelf(coloured(f"[clique: {len(tiles)} fit the survey]"), [*tiles.values()]),
            Shelf(coloured(f"[conflict: {len(gone)} have a collider]"), gone, 4, "row"),
        ]
    edges = marked(now, found.arrows if found else (), "fault") if now else GREY
    board = diagram.large(PLACES, edges)
    return survey.stage(board, remark, shelves(groups, Grid(4, 3, 2)))


EIGHT = Scene(
    "eight",
    f"Why it is {len(STORIES)}",
    opening=f"Back to our survey, and the {len(NO_CIRCLE)} ways that have no circle. Among people who sleep "
    "alike, focus lost its link to coffee and to stress. So it is in no collider.",
    guess=Guess(
        "Is stress → sleep ← coffee ruled out too?",
        ("Yes", "No"),
        lambda _: "No" if survey.assuming(JOINED_CAUSES).count() else "Yes",
    ),
    task=Task(
        "Tap each story in which an arrow from focus meets another head-on.",
        lambda session: set(moves(session)) >= COLLIDING,
    ),
    lesson=f"{len(WAYS)} ways, less {len(WAYS) - len(NO_CIRCLE)} circles, less [conflict: {len(COLLIDING)} "
    f"colliders], leave our class of [clique: {len(STORIES)}]. Data sees a collider only if no line joins "
    "its two causes, so stress and coffee may meet. Books call the kind that it sees a [term: "
    "v-structure].",
    picture=_sifting,
    moves=NO_CIRCLE,
)
