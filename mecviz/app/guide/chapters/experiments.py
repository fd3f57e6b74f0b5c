"""Chapter three: setting a node, collecting rows, choosing the best target, and a challenge."""

from collections.abc import Iterable, Sequence
from functools import cache
from statistics import fmean
from typing import NamedTuple

from markupsafe import Markup

from mecviz.app.guide import survey
from mecviz.app.guide.pictures import diagram, plots
from mecviz.app.guide.pictures.arrows import Arrows, at_node, dags_of, edges_of, marked, piles
from mecviz.app.guide.pictures.prose import coloured, signed
from mecviz.app.guide.pictures.shelves import Grid, Shelf, pile, shelves, tile
from mecviz.app.guide.scene import Chapter, Guess, Scene, Task, beckoning, last_move, moves
from mecviz.app.guide.survey import GREY, NODES, PLACES, STORIES, TRUTH, stage, story
from mecviz.app.runtime.html import h, joined
from mecviz.app.runtime.session import Session
from mecviz.core.known import KnownClass
from mecviz.core.lab.interventions import after_experiment
from mecviz.core.lab.world import SETTING
from mecviz.core.marked import Node, Pair
from mecviz.document.reading import read
from mecviz.document.truths import uniform_draw
from mecviz.experiments.par import verifying_set
from mecviz.text import arrow, counted, listed

TARGET = "coffee"
MOST_PEOPLE = 80


@cache
def _rows_after() -> dict[Node, list[float]]:
    return survey.world().sample(MOST_PEOPLE, survey.SURVEY.seed, {TARGET: SETTING})


def _setting(known: KnownClass, node: Node, truth: Iterable[Pair]) -> KnownClass:
    return after_experiment(known, [known.cpdag.vertex(node)], tuple(truth))


def _is_moved(node: Node) -> bool:
    return survey.world().effect(TARGET, node) != 0


def _after(node: str, before: Sequence[float] = ()) -> Markup:
    """Plot a node after the experiment. In order of size, the dots of one that stays hardly stir."""
    news = "set" if node == TARGET else "moved" if _is_moved(node) else "stayed"
    return joined(
        h("span", coloured(node)),
        plots.strip(node, sorted(_rows_after()[node]), before),
        h("span", news, classes="faint" if news == "stayed" else "in-revealed"),
    )


def _acting(session: Session) -> Markup:
    is_set, tapped = TARGET in moves(session), last_move(session)
    known = _setting(survey.assuming(), TARGET, TRUTH) if is_set else survey.assuming()

    def row(node: str) -> Markup:
        before = sorted(survey.rows().column(node)[:MOST_PEOPLE])
        return (
            _after(node, before)
            if is_set
            else joined(h("span", coloured(node)), plots.strip(node, before, before), h("span"))
        )

    remark = f"That is {tapped}. This time, tap coffee." if tapped and not is_set else ""
    if is_set:
        remark = "What moved comes after coffee, and what stayed comes before it."
    board = diagram.large(
        PLACES, edges_of(known), moves=NODES, beckons=beckoning(session, TARGET), ringed=[is_set and TARGET]
    )
    whose = f"{MOST_PEOPLE} people, {'all given a lot of coffee' if is_set else 'left to themselves'}"
    strips = h("div.strips-of-dots", map(row, (TARGET, "stress", "sleep", "focus")))
    below = [survey.source(whose), strips, plots.scale("usual")]
    return stage(board, remark, below, survey.left_of(known.count(), len(STORIES)))


def _what_moved(_: Session) -> str:
    others = [node for node in NODES if node != TARGET]
    moved, stayed = ([node for node in others if _is_moved(node) == side] for side in (True, False))
    return (
        f"{listed(moved).capitalize()} moved, and {listed(stayed)} stayed. Effects move and causes do not, "
        "so each line at coffee gets its [revealed: arrow]. And our question has its answer: in this "
        "made-up world, [term: coffee does affect focus]."
    )


SET = Scene(
    "experiment",
    "Stop watching, and act",
    opening="In an [term: experiment], we decide how much coffee people get. Let’s simulate one, in a "
    f"made-up world that follows one of our {len(STORIES)} stories.",
    guess=Guess("If stress causes coffee drinking, will extra coffee move stress?", ("Yes", "No"), "No"),
    task=Task("Tap coffee to give everyone a lot of it.", lambda session: TARGET in moves(session)),
    lesson=_what_moved,
    picture=_acting,
    moves=NODES,
)

NEIGHBOURS = ("sleep", "stress")
ADDING = {"+1 person": 1, "+10 people": 10}
CALLS = ("It moved", "It stayed")
LUCK = 1.96  # standard errors, within which an unmoved mean falls 19 times in 20


class Judging(NamedTuple):
    """How far the learner has come with the neighbours of coffee."""

    called: list[Pair]  # an arrow for each neighbour that has been judged
    people: int  # so far, for the next one


def _judging(session: Session) -> Judging:
    called: list[Pair] = []
    people = 1
    for name in moves(session):
        if name in ADDING:
            people = min(MOST_PEOPLE, people + ADDING[name])
        elif len(called) < len(NEIGHBOURS):
            node = NEIGHBOURS[len(called)]
            called.append((TARGET, node) if name == CALLS[0] else (node, TARGET))
            people = 1
    return Judging(called, people)


def _is_over(session: Session) -> bool:
    return len(_judging(session).called) == len(NEIGHBOURS)


def _collecting(session: Session) -> Markup:
    called, people = _judging(session)
    edges = marked(GREY, called, "revealed")
    if _is_over(session):
        return _against_the_truth(called)
    node = NEIGHBOURS[len(called)]
    values, luck = _rows_after()[node][:people], LUCK / people**0.5
    where = (
        "inside the grey band, so it may be luck" if abs(fmean(values)) < luck else "outside the grey band"
    )
    controls = (
        h(
            "button.button",
            name,
            type="button",
            disabled=name in ADDING and people == MOST_PEOPLE,
            classes=name in ADDING and "urged",
            **diagram.move(name),
        )
        for name in (*ADDING, *CALLS)
    )
    below = [
        survey.source(
            f"The {node} of [term: {people} {'person' if people == 1 else 'people'}] after a lot of coffee"
        ),
        h("div.one-strip", plots.strip(node, values, luck=luck), data_tab=node),
        plots.scale("grey: where luck puts 19 averages in 20"),
        h("p.controls", controls),
    ]
    remark = f"Did {node} move? Its average is {signed(fmean(values))}, which is {where}."
    return stage(diagram.large(PLACES, edges, ringed=[node]), remark, below)


def _against_the_truth(called: list[Pair]) -> Markup:
    wrong = [pair for pair in called if pair not in TRUTH]
    remark = "These are the [revealed: true arrows], just as you said."
    if wrong:
        remark = f"These are the [revealed: true arrows]. You said [conflict: {listed(map(arrow, wrong))}]."
    strips = h("div.strips-of-dots", map(_after, NEIGHBOURS))
    below = [survey.source(f"With {MOST_PEOPLE} people, it is plain to see"), strips, plots.scale("usual")]
    return stage(diagram.large(PLACES, marked(GREY, at_node(TRUTH, TARGET), "revealed")), remark, below)


def _accepted(session: Session) -> str:
    if wrong := [pair[::-1] for pair in _judging(session).called if pair not in TRUTH]:
        verdict = f"The dots misled you: the truth is [revealed: {listed(map(arrow, wrong))}]."
    else:
        verdict = "You found the [revealed: true arrows]."
    return (
        f"{verdict} We know, because we made this world. In real life nobody tells you. More people narrow "
        "the band, and make a mistake less likely, but never impossible."
    )


ROWS = Scene(
    "rows",
    "One person at a time",
    opening="Real experiments are noisy, and each person costs money. Give coffee to one after another, and "
    "judge for yourself whether sleep moves, and then stress.",
    guess=Guess("Will the first person tell us for certain?", ("Yes", "No"), "No"),
    task=Task(
        lambda session: (
            f"Add people until you feel sure about {NEIGHBOURS[len(_judging(session).called)]}. Then say if "
            "it moved."
        ),
        _is_over,
    ),
    lesson=_accepted,
    picture=_collecting,
    moves=(*ADDING, *CALLS),
)


def _left_on_average(node: Node) -> float:
    """A pile is the true one as often as it has stories."""
    return sum(len(stories) ** 2 for stories in piles(STORIES, node)) / len(STORIES)


BEST_NODE = min(NODES, key=_left_on_average)


def _piling(session: Session) -> Markup:
    node = last_move(session)
    badges: dict[Node, str] = {tried: f"{_left_on_average(tried):g} left" for tried in moves(session)}
    board = diagram.large(PLACES, GREY, moves=NODES, ringed=[node], badges=badges)
    if not node:
        return stage(board, "", shelves([Shelf("", [story(way) for way in STORIES])], Grid(4, 2)))
    sorted_out = piles(STORIES, node)
    heaps = [
        pile([story(way, marked(way, at_node(way, node), "revealed")) for way in ways]) for ways in sorted_out
    ]
    remark = (
        f"Setting {node} shows the [revealed: arrows at it], and makes {len(heaps)} piles. On average, the "
        f"true story is in a pile of [revealed: {_left_on_average(node):g}]."
    )
    return stage(board, remark, shelves(heaps, Grid(5.4, 3), kind="piles"))


BEST = Scene(
    "best",
    "Choose your experiment",
    opening=f"Say that you can set only one of the four. An experiment sorts the {len(STORIES)} stories into "
    "piles, and its result says which pile is true. Small piles are better.",
    guess=Guess("Which is the best one to set?", tuple(map(str.capitalize, NODES)), BEST_NODE.capitalize()),
    task=Task(
        lambda session: (
            f"Tap {listed(node for node in NODES if node not in moves(session))} to see the piles."
        ),
        lambda session: set(moves(session)) == set(NODES),
    ),
    lesson=f"Setting {BEST_NODE} leaves [revealed: {_left_on_average(BEST_NODE):g} stories] on average, the "
    f"fewest of any choice, and {len(piles(STORIES, BEST_NODE)[0])} at worst. We could tell that before "
    "doing any experiment, just by counting stories.",
    picture=_piling,
    moves=NODES,
)

TOWN: diagram.Places = {"work": -92, **PLACES, "mood": 276}
TOWN_LINES = (*survey.LINES, ("work", "stress"), ("work", "coffee"), ("sleep", "mood"), ("mood", "focus"))
PUZZLE = 1
TRIES = ("1", "2", "3", "More")


@cache
def town() -> tuple[KnownClass, Arrows]:
    """Give the larger class, and its hidden story."""
    known = read("; ".join(f"{a} -- {b}" for a, b in TOWN_LINES)).known
    return known, frozenset(uniform_draw(known, PUZZLE).arrows)


def _played(session: Session) -> tuple[KnownClass, str]:
    """Give what the learner's experiments have shown, and a remark on the last tap."""
    (known, truth), remark = town(), ""
    for node in moves(session):
        after = _setting(known, node, truth)
        if after.count() == known.count():
            remark = f"You know every arrow at {node} already, so that tap costs no experiment."
        else:
            remark = f"Setting {node} took {known.count()} stories to {after.count()}."
            known = after
    return known, remark


def _hunting(session: Session) -> Markup:
    known, remark = _played(session)

    def drawn(dag: Arrows, arrows: Sequence[Pair]) -> Markup:
        edges = marked(dag, arrows, "revealed")
        name, tone = diagram.in_words(edges), "fits" if arrows and known.count() == 1 else ""
        return tile(diagram.small(survey.narrowed(TOWN), edges), name, name, tone)

    every = dags_of(town()[0])
    left = [drawn(dag, known.knowledge) for dag in every if dag.issuperset(known.knowledge)]
    gone = [drawn(dag, ()) for dag in every if not dag.issuperset(known.knowledge)]
    targets = [node for step in known.steps for node in step.targets]
    label = [*survey.left_of(len(left), len(every)), f" after {counted(len(targets), 'experiment')}"]
    groups = [Shelf(label, left, 6, "row"), Shelf(f"{len(gone)} ruled out", gone, 9, "fallen")]
    board = diagram.large(TOWN, edges_of(known), moves=CHALLENGE.moves, ringed=targets)
    return stage(board, remark, shelves(groups, Grid(6.2, 5, 1.5)))


def _score(session: Session) -> str:
    (known, truth), used = town(), len(_played(session)[0].steps)
    par = len(verifying_set(set(known.cpdag.arcs(truth))))
    hindsight = (
        "Even with hindsight, no fewer would do."
        if used == par
        else f"With hindsight, {par} would have done."
    )
    return (
        f"You found it in {counted(used, 'simulated experiment')}. {hindsight} Each experiment gave some "
        "[revealed: arrows], and any dashed ones were [implied: implied]."
    )


CHALLENGE = Scene(
    "challenge",
    "Find the hidden story",
    opening=lambda _: (
        f"Your turn! In another made-up town, the survey also asked about work and mood. One of these "
        f"{town()[0].count()} stories is true there. Find it in as few experiments as you can."
    ),
    guess=Guess(
        "How many will you need?",
        TRIES,
        lambda session: TRIES[min(len(_played(session)[0].steps), len(TRIES)) - 1],
    ),
    task=Task(
        "Tap a name to set it. Go on until one story is left.",
        lambda session: _played(session)[0].count() == 1,
    ),
    lesson=_score,
    picture=_hunting,
    moves=tuple(map(str, TOWN)),
)

EXPERIMENTING = Chapter("Experiments", "Experiments", (SET, ROWS, BEST, CHALLENGE))
