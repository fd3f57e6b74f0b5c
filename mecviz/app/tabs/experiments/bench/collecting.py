"""Simulating an experiment row by row, and accepting the likeliest outcome, which can be wrong."""

from dataclasses import replace
from statistics import fmean

from mecviz.app.frame.status import commit
from mecviz.app.runtime.html import action, button, h, joined, link
from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel
from mecviz.app.tabs.data.rows import simulated_tag
from mecviz.app.tabs.experiments import marks, running
from mecviz.app.tabs.experiments.bench import outcomes, picture
from mecviz.app.tabs.experiments.truth import mistakes, some_truth
from mecviz.app.tabs.experiments.view import Collecting, ExperimentsView
from mecviz.core.data.columns import Data
from mecviz.core.lab import wording
from mecviz.core.lab.results import outcome_step
from mecviz.core.lab.weighing import Experiment, Posterior
from mecviz.core.marked import Node
from mecviz.core.steps import Origin
from mecviz.document.simulation import simulation_of, watched_rows
from mecviz.errors import MecvizError, as_whole_number
from mecviz.text import counted, percent

MOST_ROWS = 1_000
MISFIT = "These rows fit no outcome that is left, so an earlier step may be wrong."


def collect(session: Session, node: Node, rows: int) -> None:
    """Add to the rows that this node has so far."""
    if session.document.in_challenge:
        raise MecvizError("In the challenge an experiment decides at once. Reset leaves the challenge.")
    (node,) = session.graph.names(running.allowed(session, [node]))
    rows, bench = as_whole_number(rows, "The number of rows", 1), ExperimentsView.of(session).bench
    if isinstance(bench, Collecting) and bench.node == node:
        rows += bench.rows
    if rows > MOST_ROWS:
        raise MecvizError(f"An experiment can collect {MOST_ROWS:,} rows at most.")
    session.known.remaining()
    _, notice = some_truth(session)
    bench = Collecting(node, rows)
    _, evidence = _weighed(session, bench)
    ExperimentsView.set(session, bench=bench, targets=(node,), outcome=None)
    likeliest = outcomes.in_words(session.known.cpdag, node, evidence.likeliest)
    session.say(
        f"{notice} After {counted(rows, 'simulated row')}, the likeliest outcome{_at(evidence)} "
        f"is {likeliest}.".strip()
    )


def panel(session: Session, bench: Collecting) -> Panel:
    node, v = bench.node, session.graph.index[bench.node]
    experiment, evidence = _weighed(session, bench)
    rows = _rows(session, bench)
    strips = [
        picture.Strip(other, rows[other], fmean(rows[other]), *_words(session, node, other, evidence))
        for other in picture.nodes_to_show(session, [node])
    ]
    body = joined(
        h(
            "div.bar",
            h("b.shrinking", wording.do(session.known.cpdag, [node])),
            h("span.unbroken", counted(bench.rows, "row")),
            simulated_tag(),
            link("✕", running.leave_bench, aria_label="Back", classes="last"),
        ),
        h(
            "div.scroll.bench",
            picture.picture(session, strips, true_means=False),
            tabindex=0,
            role="group",
            aria_label="Before and after",
        ),
        outcomes.chances(experiment, evidence),
        bool(evidence.misfits) and h("p.warning.small", MISFIT),
        h(
            "div.bar.note",
            button("+1 row", collect_rows, v, 1, disabled=bench.rows + 1 > MOST_ROWS),
            button("+10 rows", collect_rows, v, 10, disabled=bench.rows + 10 > MOST_ROWS),
            button("Accept the likeliest", accept_likeliest, classes="primary last"),
        ),
    )
    return Panel(body, marks.outcome(session, node, evidence.likeliest, "likeliest"))


def _rows(session: Session, bench: Collecting) -> dict[Node, list[float]]:
    truth = session.document.truth
    assert truth
    return picture.rows_after(session, truth, [bench.node], bench.rows)


def _weighed(session: Session, bench: Collecting) -> tuple[Experiment, Posterior]:
    document = session.document
    watched = session.graph, simulation_of(document)
    before = session.cached("watched rows", lambda: watched_rows(document), watched)
    experiment = session.cached_for_knowledge(
        "collecting", lambda: Experiment(session.known, bench.node, before), (bench.node, before)
    )
    key = experiment, document.truth, bench.rows
    return experiment, session.cached(
        "collected", lambda: experiment.weigh(Data.of_numbers(_rows(session, bench))), key
    )


def _words(session: Session, node: Node, other: Node, evidence: Posterior) -> tuple[str, bool]:
    """They go by the rows, never by the truth; and whether to stress them."""
    graph = session.graph
    if other == node:
        return picture.SET_TO, True
    if not graph.adjacent(graph.index[node], graph.index[other]):
        return "not a neighbour", False
    as_cause = [chance for parents, chance in evidence.probabilities.items() if other in parents]
    if len(as_cause) in (0, len(evidence.probabilities)):
        return ("a known cause", False) if as_cause else ("a known effect", True)
    cause = sum(as_cause)
    return (
        (f"a cause: {percent(cause)}", False) if cause > 0.5 else (f"an effect: {percent(1 - cause)}", True)
    )


def _at(evidence: Posterior) -> str:
    chances = evidence.probabilities
    return f", at {percent(chances[evidence.likeliest])}," if len(chances) > 1 else ""


@action
def collect_rows(session: Session, v: int, rows: int) -> None:
    collect(session, session.graph.nodes[v], rows)


@action
def accept_likeliest(session: Session) -> None:
    bench = ExperimentsView.of(session).bench
    if not isinstance(bench, Collecting):  # a second click, which was already on its way
        return
    _, evidence = _weighed(session, bench)
    step = outcome_step(session.known.cpdag, bench.node, evidence.likeliest, Origin.SIMULATED)
    after = replace(session.document, class_or_fault=session.known.then([step]))
    commit(session, after, f"Accepting the likeliest outcome of {step.label}{_at(evidence)}")
    ExperimentsView.set(session, targets=())
    if wrong := mistakes(session):
        session.say(f"{wrong} {session.message.text} Undo takes it back.", "warning")
    elif after.truth and after.truth.hidden and len(evidence.probabilities) > 1:
        session.say(f"{session.message.text} It may be wrong; Reveal will tell.", session.message.tone)
