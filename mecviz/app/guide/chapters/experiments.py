"""Chapter three: setting a node, collecting rows, choosing the best target, and a challenge."""

from mecviz.app.guide import pictures
from mecviz.app.guide.chapters import coffee
from mecviz.app.guide.scene import Chapter, Guess, Scene, Task, example, has_guessed, only_on, total
from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel
from mecviz.app.tabs.experiments import challenge, running
from mecviz.app.tabs.experiments.bench import collecting
from mecviz.app.tabs.experiments.tab import EXPERIMENTS
from mecviz.app.tabs.experiments.view import ExperimentsView
from mecviz.core.lab import interventions
from mecviz.core.lab.interventions import Ranked
from mecviz.core.lab.results import moved_by
from mecviz.document import truths
from mecviz.document.document import Document
from mecviz.text import counted, listed

TARGET = "coffee"
PUZZLE = 1
TRIES = ("1", "2", "3", "More")


def _world() -> Document:
    return truths.with_truth(coffee.survey(), coffee.STORY)


def _bench_or_dags(session: Session) -> Panel:
    return EXPERIMENTS.panel(session) if ExperimentsView.of(session).bench else pictures.dags(session)


def _has_experimented(session: Session) -> bool:
    return bool(session.known.steps)


def _set_it(session: Session, v: int) -> None:
    if not _has_experimented(session):
        running.run(session, [session.graph.nodes[v]])


def _what_moved(session: Session) -> str:
    causes = [a for a, b in session.known.knowledge if b == TARGET]
    moved = [node for node in moved_by(session.known.cpdag, TARGET, causes) if node != TARGET]
    return (
        f"In this simulation [revealed: {listed(moved)} moved], and {listed(causes)} stayed. Effects move "
        f"and causes do not, so each line at coffee gets its [revealed: arrow]. That leaves "
        f"{session.known.count()} of the {total(session)} DAGs."
    )


SET = Scene(
    "experiment",
    "Stop watching, and act",
    _world,
    opening="In an [term: experiment], written do(coffee), we decide how much coffee people get. "
    "Let’s simulate one, in a made-up world that follows one of these DAGs.",
    guess=Guess("If stress causes coffee drinking, will extra coffee move stress?", ("Yes", "No"), "No"),
    task=Task("Tap coffee to give everyone a lot of it.", _has_experimented),
    lesson=_what_moved,
    panel=_bench_or_dags,
    tap_node=only_on(TARGET, _set_it),
)


def _accepted(session: Session) -> str:
    truth = session.document.truth
    assert truth
    if truths.mistaken(session.known.steps, truth):
        verdict = "This time the likeliest result was wrong. We know, since we made this world."
    else:
        verdict = "You accepted the [revealed: true arrows], as we know because we made this world."
    return f"{verdict} In real life nobody tells you. More rows make a mistake less likely, never impossible."


ROWS = Scene(
    "rows",
    "One person at a time",
    _world,
    opening="Real experiments are noisy. This time we give coffee to one simulated person after another. "
    "Each adds a [term: row] of data.",
    guess=Guess("Will the first row tell us the arrows for certain?", ("Yes", "No"), "No"),
    task=Task(
        "Add rows and watch the chances. When you feel sure, accept the likeliest result.", _has_experimented
    ),
    lesson=_accepted,
    panel=_bench_or_dags,
    on_guess=lambda session: collecting.collect(session, TARGET, 1),
)


def _best(session: Session) -> Ranked:
    def ranked() -> Ranked:
        advice = interventions.Advice(session.known.with_steps(()), [])
        advice.refine()
        return advice.rows("expected")[0][0]

    return session.cached("best at first", ranked, session.graph)


def _ran_the_best(session: Session) -> bool:
    return [step.targets for step in session.known.steps] == [(_best(session).node,)]


def _choose(session: Session, v: int) -> None:
    _set_it(session, v)
    if not _ran_the_best(session):
        session.say("Another choice does better on average. Start over to try it.", "warning")


def _why_best(session: Session) -> str:
    best = _best(session)
    return (
        f"Setting [revealed: {best.node}] leaves {float(best.expected or 0):.1f} DAGs on average, the fewest "
        f"of any choice, and {best.worst} at worst. It has the most lines to settle. This simulation left "
        f"{session.known.count()}."
    )


BEST = Scene(
    "best",
    "Choose your experiment",
    _world,
    opening="Experiments cost time and money. Say that you could set any of the four, but only one.",
    guess=Guess(
        "Which would rule out the most DAGs, on average?",
        ("Coffee", "Stress", "Sleep", "Focus"),
        lambda session: str(_best(session).node).capitalize(),
    ),
    task=Task(
        "The [revealed: purple numbers] are the DAGs left on average. Tap the best choice.",
        _ran_the_best,
    ),
    lesson=_why_best,
    panel=lambda session: _ranked(session) if has_guessed(session) else pictures.dags(session),
    tap_node=_choose,
)


def _ranked(session: Session) -> Panel:
    """The ranking's badges on the graph, beside the DAGs that an experiment will rule out."""
    dags = pictures.dags(session)
    if _has_experimented(session):
        return dags
    return dags._replace(overlay=EXPERIMENTS.panel(session).overlay)


def _puzzle() -> Document:
    document = example("prefixes")
    return truths.with_challenge(document, truths.uniform_draw(document.known, PUZZLE))


def _play(session: Session, v: int) -> None:
    if challenge.playing(session):
        running.run(session, [session.graph.nodes[v]])


def _score(session: Session) -> str:
    _, greedy, par = challenge.result(session)
    return (
        f"You found it in {counted(len(session.known.steps), 'simulated experiment')}. Always taking the "
        f"most informative one takes {len(greedy) - 1} here. With hindsight, {len(par)} would have done."
    )


CHALLENGE = Scene(
    "challenge",
    "Find the hidden DAG",
    _puzzle,
    opening=lambda session: (
        f"Your turn! One of this class’s {total(session)} DAGs is hidden, and it answers your simulated "
        "experiments. Find it in as few as you can."
    ),
    guess=Guess(
        "How many will you need?",
        TRIES,
        lambda session: TRIES[min(len(session.known.steps), len(TRIES)) - 1],
    ),
    task=Task("Tap a letter to set it. Go on until one DAG is left.", lambda s: s.known.count() == 1),
    lesson=_score,
    panel=lambda session: _bench_or_dags(session) if _has_experimented(session) else None,
    tap_node=_play,
)

EXPERIMENTING = Chapter("Experiments", (SET, ROWS, BEST, CHALLENGE))
