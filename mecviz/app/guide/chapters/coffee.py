"""Chapter one: the dots, the lines and what to adjust for. `stories.py` has the scenes in between."""

from markupsafe import Markup

from mecviz.app.guide import survey
from mecviz.app.guide.chapters import stories
from mecviz.app.guide.pictures import diagram, plots
from mecviz.app.guide.pictures.arrows import marked
from mecviz.app.guide.pictures.prose import coloured, signed
from mecviz.app.guide.scene import Chapter, Guess, Scene, Task, beckoning, has_begun, last_move, moves
from mecviz.app.guide.survey import GREY, NODES, PAIR, PLACES, TRUTH, stage
from mecviz.app.runtime.html import h, joined
from mecviz.app.runtime.session import Session
from mecviz.core.marked import Pair
from mecviz.core.questions import independence
from mecviz.core.questions.question import Question

EXPLANATIONS: dict[str, list[Pair]] = {
    "Coffee spoils focus.": [PAIR],
    "Poor focus calls for coffee.": [PAIR[::-1]],
    "Something else drives both.": [("?", "coffee"), ("?", "focus")],
}


def _dots(session: Session) -> Markup:
    def explanation(words: str, arrows: list[Pair]) -> Markup:
        places: diagram.Places = {"coffee": 62j, "focus": 170 + 62j, "?": 85}
        used = {node: places[node] for pair in arrows for node in pair}
        return h("div", diagram.large(used, dict.fromkeys(arrows, "plain"), margin=6), h("p", words))

    three = has_begun(session) and h("div.three", (explanation(*each) for each in EXPLANATIONS.items()))
    return joined(survey.source(f"{survey.rows().rows} people"), plots.cloud(survey.rows()), three)


DOTS = Scene(
    "coffee",
    "Does coffee affect focus?",
    opening=(
        "Each dot is one person in a simulated survey. Those who drink more coffee tend to have less focus."
    ),
    guess=Guess("Is the coffee to blame?", ("Yes", "No", "We cannot tell"), "We cannot tell"),
    task=None,
    lesson="The dots show that the two go together, but not why. Each of the three stories under them could "
    "give the very same dots. Let’s find out what can be known, and how.",
    picture=_dots,
)


def _held(session: Session) -> str | None:
    """Give the node by which the people are sorted. A second tap on it lets it go."""
    held = None
    for node in moves(session):
        held = held if node in PAIR else None if node == held else node
    return held


def _not_the_pair(session: Session) -> str:
    tapped = last_move(session)
    return f"We are asking about {tapped} itself. Tap stress or sleep." if tapped in PAIR else ""


def _grouped(session: Session, compare: bool = False) -> list[Markup]:
    held, rows = _held(session), survey.rows()
    whose = f"Three groups, each alike in {held}" if held else f"All {rows.rows} people"
    return [survey.source(whose), plots.cloud(rows, held, compare=compare)]


def _lines(session: Session) -> Markup:
    held = _held(session)
    remarks = {
        "stress": "Among people with the same stress, the dots still slope down. Now try sleep.",
        "sleep": "In each group the line is flat.",
    }
    board = diagram.large(PLACES, GREY, moves=NODES, beckons=beckoning(session, "sleep"), ringed=[held])
    return stage(board, _not_the_pair(session) or remarks.get(held or "", ""), _grouped(session))


LINES = Scene(
    "lines",
    "What goes with what?",
    opening="The survey also asked about stress and sleep. A [undecided: grey line] joins two things that go "
    "together whatever else we hold equal. No line joins coffee and focus.",
    guess=Guess(
        "Among people who sleep alike, do those two still go together?",
        ("Yes", "No"),
        lambda _: "No" if independence.separated(survey.assuming(), *PAIR, ["sleep"]) else "Yes",
    ),
    task=Task("Tap sleep to sort the people by it.", lambda session: _held(session) == "sleep"),
    lesson="The slope is gone. Once we know how someone sleeps, their coffee tells us nothing more about "
    "their focus. That is how data finds the lines. But which way do they point?",
    picture=_lines,
    moves=NODES,
)

CHOICES = {"Nothing": None, "Sleep": "sleep", "Stress": "stress"}


def _measures_the_effect(held: str | None) -> bool:
    return not Question(survey.assuming(TRUTH), *PAIR).trial([held] if held else []).flaws


def _adjusting(session: Session) -> Markup:
    held, rows = _held(session), survey.rows()
    remarks = {
        None: "This slope mixes two things: what coffee does, and what stress does to both coffee and sleep.",
        "sleep": (
            "[conflict: Not this one.] Coffee acts through sleep, so holding sleep equal hides the effect."
        ),
        "stress": (
            "[clique: That is it.] Among people with the same stress, only coffee’s own effect is left."
        ),
    }
    slopes = [
        h("span", h("i", classes="former" if held else "fit"), "everyone ", h("b", signed(plots.slope(rows))))
    ]
    if held:
        slopes.append(
            h("span", h("i.fit"), coloured(f"same {held} "), h("b", signed(plots.slope(rows, held))))
        )
    board = diagram.large(PLACES, marked(TRUTH), moves=NODES, ringed=[held])
    below = _grouped(session, compare=True)
    return stage(
        board,
        _not_the_pair(session) or remarks[held] if has_begun(session) else "",
        below,
        h("span.slopes", slopes),
    )


def _adjusted(_: Session) -> str:
    crude, fair = (signed(plots.slope(survey.rows(), held)) for held in (None, "stress"))
    return (
        f"For each step up in coffee, focus changes by [term: {fair}] of a step, and not by {crude}. Stress "
        f"made the effect look larger. We made this world, so we can check: the truth is "
        f"{signed(survey.world().effect(*PAIR))}. Another story could need another choice."
    )


ADJUST = Scene(
    "adjust",
    "How big is the effect?",
    opening="Say that this story is the true one. To measure what coffee does, we compare people who are "
    "alike in some other way. That is called [term: adjusting] for it.",
    guess=Guess(
        "What should we adjust for?",
        tuple(CHOICES),
        lambda _: next(label for label, held in CHOICES.items() if _measures_the_effect(held)),
    ),
    task=Task(
        "Tap sleep or stress, and watch the slope.", lambda session: _measures_the_effect(_held(session))
    ),
    lesson=_adjusted,
    picture=_adjusting,
    moves=NODES,
)

COFFEE = Chapter(
    "Stories",
    "One survey, many stories",
    (DOTS, LINES, stories.SIXTEEN, stories.DISAGREE, stories.ASSUME, stories.SETTLE, ADJUST),
)
