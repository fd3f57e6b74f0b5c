"""Chapter two, second half: what more rows can find, and the arrows that are implied or fixed."""

from functools import cache

from markupsafe import Markup

from mecviz.app.guide import survey
from mecviz.app.guide.chapters import shapes
from mecviz.app.guide.chapters.stories import left_by, one_arrow
from mecviz.app.guide.pictures import diagram
from mecviz.app.guide.pictures.arrows import dags_of, edges_of, marked
from mecviz.app.guide.pictures.prose import coloured
from mecviz.app.guide.pictures.shelves import Grid, Shelf, shelves, tile
from mecviz.app.guide.scene import Chapter, Guess, Scene, Task, beckoning, has_begun, last_move, moves, stray
from mecviz.app.guide.survey import ARROWS, PLACES, STORIES, stage, story
from mecviz.app.runtime.html import h, joined
from mecviz.app.runtime.session import Session
from mecviz.core.data.columns import Data
from mecviz.core.known import KnownClass
from mecviz.core.learned.doubt import Rival, Uncertainty, uncertainty
from mecviz.document.reading import read
from mecviz.text import arrow, percent

SIZES = (20, 50, 500, 2000)
RIVALS_SHOWN = 4
MORE = "more"


@cache
def _doubt(people: int) -> Uncertainty:
    """Weigh all classes on the first people of the survey."""
    rows = Data.of_numbers(survey.world().sample(people, survey.SURVEY.seed))
    return uncertainty(rows, survey.assuming().cpdag.nodes, ())


def _people(session: Session) -> int:
    return SIZES[min(len(moves(session)), len(SIZES) - 1)]


def _chance_of_ours(session: Session) -> float:
    return _doubt(_people(session)).probability_of(survey.assuming()) or 0


def _rival(rival: Rival) -> Markup:
    edges, is_ours = edges_of(rival.known), rival.known.cpdag.same_class(survey.assuming().cpdag)
    name = diagram.in_words(edges)
    return h(
        "div.rival-class",
        h(
            "div.class-chance",
            h("b", percent(rival.probability)),
            h("i", style=f"flex-basis: {80 * rival.probability:.0f}%"),
        ),
        tile(diagram.small(survey.narrowed(PLACES), edges), name, name, "fits" if is_ours else ""),
        h("p", "our class" if is_ours else "a rival"),
        classes=is_ours and "ours",
    )


def _rivals(session: Session) -> Markup:
    people, each = _people(session), _chance_of_ours(session) / len(STORIES)
    can_ask = people < SIZES[-1]
    more = h(
        "button.button",
        "Ask more people" if can_ask else "That is everyone",
        type="button",
        disabled=not can_ask,
        classes=can_ask and "urged",
        **diagram.move(MORE),
    )
    label = coloured(f"Within [clique: our class], each story has the same chance: [term: {each:.0%}]")
    shelf = Shelf(
        label if has_begun(session) else "The stories of our class",
        [story(way, tone="fits") for way in STORIES],
    )
    return joined(
        survey.source(f"The likeliest classes, after [term: {people:,} people]"),
        h("div.rival-classes", map(_rival, _doubt(people).rivals()[:RIVALS_SHOWN])),
        h("div.below", shelves([shelf], Grid(4, 2))),
        h("p.controls", more),
    )


RIVALS = Scene(
    "rivals",
    "Would more people help?",
    opening=(
        "With few people, even the lines are in doubt. Here are the classes that fit their answers best, "
        "each with its chance of being the true one."
    ),
    guess=Guess("With enough people, will one story win?", ("Yes", "No"), "No"),
    task=Task("Ask more and more people.", lambda session: _people(session) == SIZES[-1]),
    lesson=lambda session: (
        "More people find the class: [clique: ours] now has a chance of "
        f"{percent(_chance_of_ours(session))}. But they never split it. Its {len(STORIES)} stories stay "
        "level, however many we ask. To tell those apart, we need knowledge or an experiment."
    ),
    picture=_rivals,
    moves=[MORE],
)

COFFEE_FIRST = ("coffee", "sleep")


def _implying(session: Session) -> Markup:
    known, remark = one_arrow(session, COFFEE_FIRST)
    left = left_by(known)
    kinds = {pair: kind for pair, kind in edges_of(known).items() if kind != "line"}
    groups = [
        Shelf("", [story(way, marked(way) | kinds) for way in left], 4, "row"),
        Shelf(
            f"{len(STORIES) - len(left)} ruled out", [story(w) for w in STORIES if w not in left], 5, "fallen"
        ),
    ]
    if known.knowledge:
        remark = "Every story that is left has [implied: sleep → focus]."
    board = diagram.large(
        PLACES, edges_of(known), moves=ARROWS, beckons=beckoning(session, arrow(COFFEE_FIRST))
    )
    return stage(board, remark, shelves(groups, Grid(4, 2)), survey.left_of(len(left), len(STORIES)))


IMPLIED = Scene(
    "implied",
    "One arrow brings another",
    opening="Start again from the grey lines. This time, all that you know is that the coffee was drunk "
    "before the sleep: [assumed: coffee → sleep].",
    guess=Guess(
        "What about the line between sleep and focus?",
        ("sleep → focus", "focus → sleep", "Either"),
        lambda _: next(map(arrow, survey.assuming([COFFEE_FIRST]).implied()), "Either"),
    ),
    task=Task(
        "Tap the line between coffee and sleep, close to sleep.",
        lambda session: arrow(COFFEE_FIRST) in moves(session),
    ),
    lesson="You assumed [assumed: coffee → sleep], and got [implied: sleep → focus] for free. The other "
    "way would make a collider, which the survey has ruled out. We say that the dashed arrow is [implied: "
    "implied].",
    picture=_implying,
    moves=ARROWS,
)

WITH_NOISE: diagram.Places = {**PLACES, "noise": 276}
TURNED = ("focus", "sleep")
NOISE = ("noise", "sleep")
NOISY_ARROWS = ARROWS | {arrow(pair): pair for pair in (NOISE, NOISE[::-1])}


@cache
def noisy_class() -> KnownClass:
    return read("; ".join(f"{a} -> {b}" for a, b in (*survey.LINES, NOISE))).known


def _is_turned(session: Session) -> bool:
    return sum(set(NOISY_ARROWS[name]) == set(TURNED) for name in moves(session)) % 2 == 1


def _fixing(session: Session) -> Markup:
    known, tapped = noisy_class(), NOISY_ARROWS.get(last_move(session))
    edges, remark = edges_of(known), ""
    if _is_turned(session):
        edges = marked(edges, [TURNED, NOISE], "fault")
        remark = "[conflict: A new collider.] Noise and focus would be unrelated, but the data links them."
    elif tapped and set(tapped) != set(TURNED):
        remark = stray(tapped, TURNED[::-1])
    dags = [marked(dag) for dag in dags_of(known)]
    tiles = [
        tile(diagram.small(survey.narrowed(WITH_NOISE), dag), diagram.in_words(dag), tone="fits")
        for dag in dags
    ]
    board = diagram.large(
        WITH_NOISE,
        edges,
        moves=NOISY_ARROWS,
        beckons=beckoning(session, arrow(TURNED)) if not _is_turned(session) else "",
    )
    label = coloured(f"[clique: Only {len(tiles)} stories] would fit this survey")
    return stage(
        board, remark, shelves([Shelf(label, tiles)] if _is_turned(session) else [], Grid(2.4, 1)), roomy=True
    )


FIXED = Scene(
    "fixed",
    "Arrows that data can find",
    opening="Suppose that we had also asked about street noise. It is unrelated to coffee and stress, and "
    "collides with them at sleep. So data finds those three arrows.",
    guess=Guess(
        "Could the fourth be turned round, to focus → sleep?",
        ("Yes", "No"),
        lambda _: "Yes" if noisy_class().assuming([TURNED]).count() else "No",
    ),
    task=Task("Tap the arrow between sleep and focus to turn it.", _is_turned),
    lesson="Turned round, it makes a new collider, [conflict: noise → sleep ← focus], which the data would "
    "show. So sleep → focus is [term: fixed]: every story in the class has it. With luck, one more "
    "question in a survey settles a lot.",
    picture=_fixing,
    moves=NOISY_ARROWS,
)

WHAT_DATA_TELLS = Chapter(
    "Data",
    "What data can tell",
    (shapes.THREE, shapes.MIDDLE, shapes.ALIKE, shapes.EIGHT, RIVALS, IMPLIED, FIXED),
)
