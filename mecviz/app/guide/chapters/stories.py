"""The middle of chapter one: the stories that fit the survey, how they disagree, and assuming arrows."""

from collections.abc import Sequence

from markupsafe import Markup

from mecviz.app.guide import survey
from mecviz.app.guide.pictures import diagram
from mecviz.app.guide.pictures.arrows import Arrows, edges_of, marked, objection
from mecviz.app.guide.pictures.prose import coloured
from mecviz.app.guide.pictures.shelves import Grid, Shelf, shelves
from mecviz.app.guide.scene import Guess, Scene, Task, attempt, beckoning, last_move, moves, stray
from mecviz.app.guide.survey import ARROWS, GREY, PAIR, PLACES, STORIES, WAYS, effect_in, stage, story
from mecviz.app.runtime.html import h
from mecviz.app.runtime.session import Session
from mecviz.core.known import KnownClass
from mecviz.core.marked import Pair
from mecviz.core.questions.question import Question
from mecviz.text import arrow, counted, listed

SLEEP_FIRST = ("sleep", "focus")
AFFECTING = [way for way in STORIES if effect_in(way)]
TO_FIND = {
    None: "one that fits",
    "circle": "one that goes in a circle",
    "collider": "one that the survey rules out",
}


def _pointed(session: Session) -> list[Arrows]:
    """List the learner's arrows after each move. A tap on an arrow turns it round."""
    states: list[Arrows] = [frozenset()]
    for name in moves(session):
        if name in WAYS:
            states.append(WAYS[name])
            continue
        pair = ARROWS[name][::-1] if ARROWS[name] in states[-1] else ARROWS[name]
        states.append(states[-1] - {pair[::-1]} | {pair})
    return states


def _fate(way: Arrows) -> str | None:
    return found.kind if (found := objection(way)) else None


def _still_to_find(session: Session) -> list[str]:
    found = {_fate(way) for way in _pointed(session) if way in survey.NAME_OF}
    return [words for fate, words in TO_FIND.items() if fate not in found]


def judged(way: Arrows, tap: bool = True, shown: Arrows | None = None) -> Markup:
    """Draw a way small, with whatever is wrong with it in red."""
    found = objection(way)
    edges = marked(way, found.arrows if found else (), "fault")
    return story(way, edges, "fails" if found else "fits", tap=tap, shown=shown)


def verdict_on(way: Arrows) -> str:
    if not (found := objection(way)):
        return "[clique: This one fits.] It would give just the pattern that the survey shows."
    if found.kind == "circle":
        return (
            "[conflict: Not this one.] It goes in a circle, so that each of three things would cause itself."
        )
    (a, middle), (b, _) = found.arrows
    return (
        f"[conflict: Not this one.] Here {a} and {b} are separate causes of {middle}, so they would be "
        "unrelated. In the survey they go together."
    )


def _sixteen(session: Session) -> Markup:
    *_, now = states = _pointed(session)
    found, ways = objection(now), list(WAYS.values())
    edges = marked(marked(GREY, now, "plain"), found.arrows if found else (), "fault")
    if now in ways or found:
        remark = verdict_on(now)
    elif now:
        remark = f"{counted(len(GREY) - len(now), 'line')} to go."
    else:
        remark = "A tap points a line to its nearer end."
    if _still_to_find(session):
        tiles = [judged(way, shown=now) if way in states else story(way, tap=True) for way in ways]
        groups, corner = [Shelf("", tiles[:8]), Shelf("", tiles[8:])], None
    else:
        fit, circles, colliders = (
            [judged(w, shown=now) for w in ways if _fate(w) == fate] for fate in TO_FIND
        )
        groups = [
            Shelf(coloured(f"[clique: {len(fit)} fit the survey]"), fit),
            Shelf(coloured(f"[conflict: {len(circles)} go in a circle]"), circles, 2),
            Shelf(coloured(f"[conflict: {len(colliders)} have a collider]"), colliders, 2),
        ]
        corner = [h("b", len(fit)), f" of the {len(ways)} survive"]
    board = diagram.large(PLACES, edges, moves=ARROWS)
    return stage(board, remark, shelves(groups, Grid(4.1, 4, 2), kind="halves"), corner)


SIXTEEN = Scene(
    "stories",
    "Which way do the lines point?",
    opening="Point each line from cause to effect, and you have a [term: story] of what causes what. "
    f"Four lines can point in {len(WAYS)} ways.",
    guess=Guess(
        "How many of them fit the survey?", ("1", "8", "16"), lambda _: str(survey.assuming().count())
    ),
    task=Task(
        lambda session: (
            f"Tap the lines to turn them, or tap a small story. Find {listed(_still_to_find(session))}."
        ),
        lambda session: not _still_to_find(session),
    ),
    lesson=f"[clique: {len(STORIES)} stories] fit the survey, all equally well. The others go in a circle, "
    "or have a [term: collider]: arrows that meet head-on, from two things that no line joins. More on "
    "those in chapter 2. A story with no circle is also called a [term: DAG].",
    picture=_sixteen,
    moves=(*ARROWS, *WAYS),
)


def with_its_answer(way: Arrows, tap: bool = False, shown: Arrows | None = None) -> Markup:
    return story(way, survey.with_effect(way), "yes" if effect_in(way) else "", tap=tap, shown=shown)


def _by_answer(left: Sequence[Arrows], tap: bool = False, shown: Arrows | None = None) -> Markup:
    """Sort the stories by whether coffee affects focus. Those that are not `left` drop to the bottom."""
    yes, no = (
        [with_its_answer(w, tap, shown) for w in left if (w in AFFECTING) == side] for side in (True, False)
    )
    gone = [story(way) for way in STORIES if way not in left]
    groups = [
        Shelf(
            coloured(f"[asked: {len(yes)} {'says' if len(yes) == 1 else 'say'} yes]: coffee affects focus"),
            yes,
            5,
            "row",
        ),
        Shelf(f"{len(no)} {'says' if len(no) == 1 else 'say'} no", no, 5, "row"),
        Shelf(f"{len(gone)} ruled out", gone, 7, "fallen"),
    ]
    return shelves(groups, Grid(5, 2, 2) if tap else Grid(5, 2.65, 3))


def _unfound(session: Session) -> int:
    return len(set(AFFECTING) - {WAYS[name] for name in moves(session)})


def _disagreeing(session: Session) -> Markup:
    tried, now = {WAYS[name] for name in moves(session)}, WAYS.get(last_move(session))
    remark = ""
    if now and effect_in(now):
        more = f" Find {_unfound(session)} more." if _unfound(session) else ""
        remark = f"[asked: Yes.] The arrows lead from coffee to focus.{more}"
    elif now:
        remark = "Not in this one. No walk along the arrows leads from coffee to focus."
    if _unfound(session):
        tiles = [
            with_its_answer(way, True, now)
            if way in tried and way in AFFECTING
            else story(way, tone="tried" if way in tried else "", tap=True, shown=now)
            for way in STORIES
        ]
        below = shelves([Shelf("", tiles)], Grid(4, 2, 0))
    else:
        below = _by_answer(STORIES, True, now)
    return stage(diagram.large(PLACES, survey.with_effect(now) if now else GREY), remark, below)


DISAGREE = Scene(
    "disagree",
    "Do the stories agree?",
    opening=(
        "In a story, coffee [term: affects] focus if you can walk from the one to the other along the arrows."
    ),
    guess=Guess(
        f"In how many of the {len(STORIES)} stories can you?",
        ("None", "Some", "All"),
        {0: "None", len(STORIES): "All"}.get(len(AFFECTING), "Some"),
    ),
    task=Task("Tap each story in which coffee affects focus.", lambda session: not _unfound(session)),
    lesson=f"Coffee affects focus in [asked: {len(AFFECTING)} of the {len(STORIES)} stories], and not in "
    f"the other {len(STORIES) - len(AFFECTING)}. They all fit the survey, so the survey alone cannot answer "
    "our question.",
    picture=_disagreeing,
    moves=[survey.NAME_OF[way] for way in STORIES],
)


def left_by(known: KnownClass) -> list[Arrows]:
    return [way for way in STORIES if way.issuperset(known.knowledge)]


def _under(known: KnownClass, remark: str, beckons: str = "") -> Markup:
    board = diagram.large(PLACES, edges_of(known), moves=ARROWS, beckons=beckons)
    return stage(board, remark, _by_answer(left_by(known)), survey.left_of(known.count(), len(STORIES)))


def one_arrow(session: Session, wanted: Pair) -> tuple[KnownClass, str]:
    """Give the class in a scene that asks for one arrow, and a remark on a tap that went elsewhere."""
    if arrow(wanted) in moves(session):
        return survey.assuming([wanted]), ""
    return survey.assuming(), stray(ARROWS[last_move(session)], wanted) if moves(session) else ""


def _assumed(_: Session) -> str:
    question = Question(survey.assuming([SLEEP_FIRST]), *PAIR)
    return (
        f"You assumed [assumed: sleep → focus], and the {len(STORIES) - question.count} stories that say "
        f"otherwise are gone. The {question.count} that are left still disagree: coffee affects focus in "
        f"[asked: {question.causes} of them]."
    )


ASSUME = Scene(
    "assume",
    "Add what you know",
    opening="Suppose that focus was tested the morning after the sleep. A cause never follows its effect, "
    "so we can assume [assumed: sleep → focus].",
    guess=Guess(
        "How many stories will be left?",
        ("1", "4", "6"),
        lambda _: str(survey.assuming([SLEEP_FIRST]).count()),
    ),
    task=Task(
        "Tap the line between sleep and focus, close to focus.",
        lambda session: arrow(SLEEP_FIRST) in moves(session),
    ),
    lesson=_assumed,
    picture=lambda session: _under(*one_arrow(session, SLEEP_FIRST), beckoning(session, arrow(SLEEP_FIRST))),
    moves=ARROWS,
)


def _settling(session: Session) -> tuple[KnownClass, str]:
    """Give the class under the learner's arrows, and a remark on the last tap."""
    arrows, remark = [SLEEP_FIRST], ""
    for pair in map(ARROWS.__getitem__, attempt(session, "settle").moves):
        others = [other for other in arrows if set(other) != set(pair)]
        if set(pair) == set(SLEEP_FIRST):
            remark = "We keep [assumed: sleep → focus] from before. Tap one of the other lines."
        elif others != arrows:
            arrows, remark = others, "You took that arrow back."
        elif survey.assuming([*arrows, pair]).count():
            arrows, remark = (
                [*arrows, pair],
                f"You assumed [assumed: {arrow(pair)}]. Tap it again to take it back.",
            )
        else:
            remark = f"With {arrow(pair)}, your arrows would go in a circle."
    known = survey.assuming(arrows)
    if known.implied():
        remark += " A [implied: dashed arrow] follows from yours."
    return known, remark


def own_class(session: Session) -> KnownClass:
    """Give the class with the arrows that the learner has assumed in this chapter."""
    return _settling(session)[0]


def _agree(known: KnownClass) -> bool:
    return Question(known, *PAIR).causes in (0, known.count())


def _one_arrow_can_settle(_: Session) -> str:
    further = (survey.assuming([SLEEP_FIRST, pair]) for pair in ARROWS.values())
    return "Yes" if any(known.count() and _agree(known) for known in further) else "No"


def _settled(session: Session) -> str:
    verdict = "affects" if Question(own_class(session), *PAIR).causes else "does not affect"
    return (
        f"In every story that is left, coffee {verdict} focus. That answer rests on [assumed: your arrows], "
        "and on the survey having missed no common cause. Other arrows would give the opposite answer."
    )


SETTLE = Scene(
    "settle",
    "Make them agree",
    opening="We do not need to find the one true story. It is enough that all the stories that are left give "
    "the same yes or no.",
    guess=Guess("Could one more arrow be enough?", ("Yes", "No"), _one_arrow_can_settle),
    task=Task("Tap grey lines until the stories agree.", lambda session: _agree(own_class(session))),
    lesson=_settled,
    picture=lambda session: _under(*_settling(session)),
    moves=ARROWS,
)
