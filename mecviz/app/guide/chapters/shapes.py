"""Chapter two: a chain, a fork and a collider, and the arrows that are fixed or implied."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from mecviz.app.guide import pictures
from mecviz.app.guide.pictures import SHAPES, ends_go_together, three_shapes
from mecviz.app.guide.scene import Chapter, Guess, Scene, Task, assumes, example, has_guessed, total
from mecviz.app.runtime.html import action, button, h
from mecviz.app.runtime.session import Session, ViewState
from mecviz.app.runtime.tab import Panel
from mecviz.core.marked import Node, Pair

NAMES = tuple(shape.name.capitalize() for shape in SHAPES)
WET_FIRST = ("wet", "slippery")


@dataclass(frozen=True)
class ShapesView(ViewState):
    """What the learner has tried in this chapter's scenes."""

    middle_held: bool = False
    edge: frozenset[Node] = frozenset()  # the last one that was tapped


def _the_one(given: Sequence[Node], together: bool) -> str:
    (shape,) = (shape for shape in SHAPES if ends_go_together(shape, given) == together)
    return shape.name.capitalize()


THREE = Scene(
    "shapes",
    "A chain, a fork and a collider",
    lambda: example("chain"),
    opening="Data cannot always tell which way arrows point, but sometimes it can. Here are three ways to "
    "join [asked: a] and [asked: c] through b, with no line of their own.",
    guess=Guess("In which one are a and c unrelated?", NAMES, lambda _: _the_one((), together=False)),
    task=None,
    lesson="In the chain, a reaches c through b. In the fork, b drives both. But in the collider they are "
    "two separate causes of b, so knowing [asked: a] tells you nothing about [asked: c].",
    shows=(),
    panel=lambda session: three_shapes([()] if has_guessed(session) else []),
)


@action
def hold_the_middle(session: Session, held: bool) -> None:
    """Take b into account in the three plots, or stop doing so."""
    ShapesView.set(session, middle_held=held)


def _with_a_switch(session: Session) -> Panel:
    held = ShapesView.of(session).middle_held
    label = "Ignore b again" if held else "Take b into account"
    switch = h("span.last", button(label, hold_the_middle, not held, classes=not held and "primary"))
    return three_shapes([("b",) if held else ()], switch if has_guessed(session) else None)


MIDDLE = Scene(
    "middle",
    "What if we know b?",
    lambda: example("chain"),
    opening="Now compare only cases that are alike in b, as we did with sleep.",
    guess=Guess("In which one will a and c be linked?", NAMES, lambda _: _the_one(("b",), together=True)),
    task=Task("Press “Take b into account”.", lambda session: ShapesView.of(session).middle_held),
    lesson="It all turns round! The chain and the fork lose their link, and the collider [assumed: gains "
    "one]. If the grass is wet and it has not rained, you suspect the hose.",
    shows=(),
    panel=_with_a_switch,
)

TWINS = {f"{one.name} and {other.name}".capitalize(): (one, other) for one, other in combinations(SHAPES, 2)}


def _twins(_: Session) -> str:
    return next(
        label
        for label, (one, other) in TWINS.items()
        if all(ends_go_together(one, given) == ends_go_together(other, given) for given in ((), ("b",)))
    )


ALIKE = Scene(
    "alike",
    "Spot the twins",
    lambda: example("chain"),
    opening="Here are both plots for each shape. Imagine that you had the dots, but not the arrows.",
    guess=Guess("Which two would you mix up?", tuple(TWINS), _twins),
    task=None,
    lesson="The chain and the fork have the same pattern of links. DAGs that are alike in this way form an "
    "[term: equivalence class], as the coffee stories did. The collider stands apart, so data can reveal it.",
    shows=(),
    panel=lambda _: three_shapes([(), ("b",)]),
)

IMPLIED = Scene(
    "implied",
    "One arrow brings another",
    lambda: example("chain"),
    opening=lambda session: (
        f"Say that the data rules out a collider at b. That leaves this class of {total(session)} DAGs. "
        "Now you learn that [assumed: a → b]."
    ),
    guess=Guess(
        "What about the other line?",
        ("b → c", "c → b", "Either way"),
        lambda session: next((f"{a} → {b}" for a, b in session.known.implied()), "Either way"),
    ),
    task=Task("Tap the line between a and b, close to b.", assumes(("a", "b")), ("a", "b")),
    lesson="You assumed [assumed: a → b], and got [implied: b → c] for free. The other way would make a "
    "collider, which the data has ruled out. We say that the dashed arrow is [implied: implied].",
    panel=pictures.dags_once_guessed,
    tap_edge=None,
)


def _ask_why(session: Session, u: int, v: int) -> None:
    edge = frozenset(session.graph.pair((u, v)))
    ShapesView.set(session, edge=edge)
    if edge != frozenset(WET_FIRST):
        session.say("This time, tap the arrow between wet and slippery.", "warning")


def _could_be(session: Session, arrow: Pair) -> str:
    return "Yes" if session.known.assuming([arrow]).count() else "No"


FIXED = Scene(
    "fixed",
    "Arrows that data can find",
    lambda: example("sprinkler"),
    opening="Rain and a sprinkler both make grass wet. That is a collider, so data can find those two "
    "arrows. But wet → slippery is part of no collider.",
    guess=Guess(
        "Could slippery → wet fit the same data?",
        ("Yes", "No"),
        lambda session: _could_be(session, WET_FIRST[::-1]),
    ),
    task=Task(
        "Tap the arrow between wet and slippery to ask why.",
        lambda session: ShapesView.of(session).edge == frozenset(WET_FIRST),
        WET_FIRST,
    ),
    lesson=lambda session: (
        "Turned round, it would make a new collider, rain → wet ← slippery, which the data would show. So "
        f"all {total(session)} DAGs share it, like each thin arrow. Only the [undecided: grey lines] are "
        "still open."
    ),
    panel=pictures.dags_once_guessed,
    tap_edge=_ask_why,
)

WHAT_DATA_TELLS = Chapter("What data can tell", (THREE, MIDDLE, ALIKE, IMPLIED, FIXED))
