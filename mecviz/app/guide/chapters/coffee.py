"""Chapter one: the data, the DAGs that fit it and disagree, an assumption, and what to adjust for."""

from collections.abc import Sequence
from dataclasses import replace

from mecviz.app.guide import pictures
from mecviz.app.guide.scene import Chapter, Guess, Scene, Task, assumes, example, only_on, total
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel
from mecviz.app.tabs.dags.gallery import DagsView
from mecviz.app.tabs.data import rows
from mecviz.app.tabs.question import asking
from mecviz.app.tabs.question.view import QuestionView
from mecviz.core.marked import Node, Pair
from mecviz.core.questions import answers, independence
from mecviz.core.questions.case import Flaw
from mecviz.core.questions.question import Question
from mecviz.document.document import Asked, Document, Simulation

PAIR = ("coffee", "focus")
SURVEY = Simulation(rows=500, seed=17)  # a world in which the signs are those that people expect
STORY = (("stress", "coffee"), ("stress", "sleep"), ("coffee", "sleep"), ("sleep", "focus"))
SLEEP_FIRST = ("sleep", "focus")
NO_SET = "Nothing"


def survey(assuming: Sequence[Pair] = (), asked: bool = False) -> Document:
    """The coffee class with its simulated rows, and if `asked` with the chapter's question."""
    question = Asked("effect", PAIR) if asked else None
    return replace(example("coffee", assuming), simulation=SURVEY, question=question)


def _question(session: Session) -> Question:
    return asking.effect(session) or Question(session.known, *PAIR)


def _held(session: Session) -> tuple[Node, ...]:
    return QuestionView.of(session).held


def _hold(session: Session, v: int) -> None:
    """Take a node into account in place of any other, or let it go."""
    node = session.graph.nodes[v]
    if node in PAIR:
        session.say(f"{node} is what we are asking about. Tap one of the other two.", "warning")
    else:
        QuestionView.set(session, held=() if node in _held(session) else (node,))


def _plot(session: Session, note: str = "") -> Panel:
    graph, held = session.graph, _held(session)
    nodes = dict.fromkeys(graph.vertices(PAIR), "asked") | dict.fromkeys(graph.vertices(held), "held")
    return Panel(pictures.survey(session, *PAIR, held, note), Overlay(nodes=nodes))


def _trend(session: Session) -> str:
    slope = rows.in_use(session).data.complete(PAIR).slope(*PAIR, ())
    return "more" if slope.value > 0 else "less"


DOTS = Scene(
    "coffee",
    "Does coffee affect focus?",
    survey,
    opening=lambda session: (
        "Each dot is one person in a simulated survey. "
        f"Those who drink more [asked: coffee] tend to have {_trend(session)} [asked: focus]."
    ),
    guess=Guess("Is the coffee to blame?", ("Yes", "No", "We cannot tell"), "We cannot tell"),
    task=None,
    lesson="The dots show that the two go together, but not why. Coffee might spoil focus. People who cannot "
    "focus might reach for coffee. Or something else might drive both. Let’s find out what can be known.",
    shows=(),
    panel=_plot,
)

LINES = Scene(
    "lines",
    "What goes with what?",
    survey,
    opening="The survey also asked about stress and sleep. A [undecided: grey line] joins two things that go "
    "together whatever else we take into account. No line joins [asked: coffee] and [asked: focus].",
    guess=Guess(
        "Among people who sleep alike, do they still go together?",
        ("Yes", "No"),
        lambda session: "No" if independence.separated(session.known, *PAIR, ["sleep"]) else "Yes",
    ),
    task=Task("Tap sleep to take it into account, and watch the dots.", lambda s: _held(s) == ("sleep",)),
    lesson="The slope is gone. Once we know how someone sleeps, their [asked: coffee] tells us nothing more "
    "about their [asked: focus]. That is how data finds the lines. But which way do they point?",
    shows=("graph",),
    panel=_plot,
    tap_node=only_on("sleep", _hold),
)

STORIES = Scene(
    "stories",
    "Which way do the lines point?",
    survey,
    opening="Turn each line into an arrow from cause to effect, never going round in a circle. "
    "That is one story of what causes what. Such a story is called a [term: DAG].",
    guess=Guess("How many stories fit the survey?", ("1", "8", "16"), lambda session: str(total(session))),
    task=Task("Tap one of the small stories to see it large.", lambda s: DagsView.of(s).dag is not None),
    lesson=lambda session: (
        f"[clique: This story] is one of {total(session)}, and they all fit the survey equally well. "
        "Asking more people would not tell them apart. Any other way goes round in a circle, or would "
        "have left another pattern in the answers."
    ),
    shows=("graph",),
    panel=pictures.dags_once_guessed,
)


def _chose_an_effect(session: Session) -> bool:
    chosen = DagsView.of(session).dag
    return chosen is not None and _question(session).affects_in(chosen)


DISAGREE = Scene(
    "disagree",
    "Do the stories agree?",
    survey,
    opening="In a story, [asked: coffee] affects [asked: focus] if you can walk from the one to the other "
    "along the arrows.",
    guess=Guess(
        "In how many of the stories can you?",
        ("None", "Some", "All"),
        lambda session: {0: "None", total(session): "All"}.get(_question(session).causes, "Some"),
    ),
    task=Task("Tap a story in which coffee affects focus.", _chose_an_effect),
    lesson=lambda session: (
        f"[assumed: Coffee affects focus in {_question(session).causes}] of the {total(session)} stories, "
        f"and not in the other {total(session) - _question(session).causes}. So the survey alone cannot "
        "answer our question."
    ),
    panel=pictures.dags,
    on_guess=lambda session: asking.ask(session, *PAIR),
)

ASSUME = Scene(
    "assume",
    "Add what you know",
    lambda: survey(asked=True),
    opening="Suppose that focus was tested the morning after the sleep. A cause never follows its effect, "
    "so we can assume [assumed: sleep → focus].",
    guess=Guess(
        "How many stories will be left?",
        ("1", "4", "6"),
        lambda session: str(session.known.count()),
    ),
    task=Task("Tap the line between sleep and focus, close to focus.", assumes(SLEEP_FIRST), SLEEP_FIRST),
    lesson=lambda session: (
        f"You assumed [assumed: sleep → focus], and {total(session) - session.known.count()} stories are "
        f"gone. The {session.known.count()} that are left still disagree: coffee affects focus in "
        f"{_question(session).causes} of them."
    ),
    panel=pictures.dags,
    tap_edge=None,
)


def _agree(question: Question) -> bool:
    return question.causes in (0, question.count)


def _one_arrow_can_settle(session: Session) -> str:
    known = session.known.with_steps(()).assuming([SLEEP_FIRST])
    arrows = (arrow for edge in known.cpdag.undirected for arrow in (edge, edge[::-1]))
    further = (known.assuming([arrow]) for arrow in arrows)
    return "Yes" if any(each.count() and _agree(Question(each, *PAIR)) for each in further) else "No"


def _settled(session: Session) -> str:
    verdict = "affects" if _question(session).causes else "does not affect"
    return (
        f"In every story that is left, coffee {verdict} focus. That answer rests on [assumed: your arrows], "
        "and on the survey having missed no common cause. Other arrows would give the opposite answer."
    )


SETTLE = Scene(
    "settle",
    "Make them agree",
    lambda: survey([SLEEP_FIRST], asked=True),
    opening="We do not need to find the one true story. It is enough that all the stories that are left give "
    "the same yes or no.",
    guess=Guess("Could one more arrow be enough?", ("Yes", "No"), _one_arrow_can_settle),
    task=Task("Tap grey lines until the stories agree.", lambda session: _agree(_question(session))),
    lesson=_settled,
    panel=pictures.dags,
    tap_edge=None,
)


def _flaw(session: Session, held: Sequence[Node]) -> Flaw | None:
    return next(iter(_question(session).trial(held).flaws.values()), None)


def _adjusting(session: Session) -> Panel:
    flaw = _flaw(session, _held(session)) if _held(session) else None
    return _plot(session, f"Not this one: {answers.why_not(flaw)}" if flaw else "")


def _right_set(session: Session) -> str:
    sets = {NO_SET: (), "Sleep": ("sleep",), "Stress": ("stress",)}
    return next(label for label, held in sets.items() if not _flaw(session, held))


ADJUST = Scene(
    "adjust",
    "How big is the effect?",
    lambda: survey(STORY, asked=True),
    opening="Say that [assumed: this story] is the true one. To measure what coffee does, we compare people "
    "who are alike in some other way. That is called [term: adjusting] for it.",
    guess=Guess("What should we adjust for?", (NO_SET, "Sleep", "Stress"), _right_set),
    task=Task("Tap sleep or stress to adjust for it.", lambda session: not _flaw(session, _held(session))),
    lesson="Stress drives both coffee and sleep, so we adjust for it. Sleep carries coffee’s effect, so we "
    "leave it alone. If this story is true, the slope that is left estimates the effect. Another story can "
    "need another choice.",
    shows=("graph",),
    panel=_adjusting,
    tap_node=_hold,
)

COFFEE = Chapter("Does coffee affect focus?", (DOTS, LINES, STORIES, DISAGREE, ASSUME, SETTLE, ADJUST))
