"""Asking a question of the class, by tap, from a list or from Python."""

from collections.abc import Iterable
from dataclasses import replace

from mecviz.app.doubt import working
from mecviz.app.runtime.html import action
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.question import measurements
from mecviz.app.tabs.question.view import QuestionView
from mecviz.core.lab.interventions import Ranked
from mecviz.core.marked import Node
from mecviz.core.questions import independence
from mecviz.core.questions.question import Question
from mecviz.document.document import Asked
from mecviz.document.learned import wording
from mecviz.errors import MecvizError, TooHard
from mecviz.text import listed

NOTHING_YET = Asked("effect")


def asked(session: Session) -> Asked:
    return session.document.question or NOTHING_YET


def effect(session: Session) -> Question | None:
    """The question on an effect, if one is asked and a DAG is left to answer it."""
    kind, pair, _ = asked(session)
    if kind != "effect" or len(pair) < 2 or session.document.fault or not session.known.count():
        return None
    unmeasured = measurements.unmeasured(session)
    first = session.cached(
        "routes",
        lambda: Question(session.known, pair[0], pair[1], unmeasured=unmeasured),
        (session.graph, pair, unmeasured),
    )
    return session.cached_for_knowledge("effect", lambda: first.under(session.known), first)


def useful_experiments(session: Session, question: Question) -> list[Ranked]:
    """The allowed ones that tell anything about the question, best first. Raises TooHard."""
    excluded = set(session.graph.vertices(session.document.excluded))
    rows = session.cached_for_knowledge(
        "about", lambda: question.ranking("entropy", excluded), (question, excluded)
    )
    return [] if question.identified else [row for row in rows if row.bits or row.worst == 1]


def in_a_sentence(session: Session, opening: str = "Now ") -> str:
    """For the status line, which answers again after every change."""
    try:
        question = effect(session)
        return (
            wording.sentence(session.document, question, working.ready(session), opening) if question else ""
        )
    except TooHard:
        return ""


def ask(session: Session, x: Node, y: Node, given: Iterable[Node] | None = None) -> None:
    """With `given`, about an independence. With no x, about nothing, or about all the independences."""
    graph, kind = session.known.cpdag, "effect" if given is None else "independence"
    if x is None and y is None:
        put(session, Asked(kind))
        return
    if x is None or y is None or graph.vertex(x) == graph.vertex(y):
        raise MecvizError(f"A question needs two different nodes, not {x} and {y}.")
    pair, held = graph.pair((graph.vertex(x), graph.vertex(y))), graph.names(graph.vertices(given or ()))
    if both := [node for node in pair if node in held]:
        raise MecvizError(f"{both[0]} is asked about, so it cannot also be given.")
    put(session, Asked(kind, pair, held))


def put(session: Session, question: Asked) -> None:
    """Choosing the second node completes the step that choosing the first began."""
    wanted = None if question == NOTHING_YET else question
    if len(asked(session).pair) == 1:
        session.amend_present(question=wanted)
    elif wanted != session.document.question:
        session.change(replace(session.document, question=wanted))
    QuestionView.set(session, case=None, tapping="", held=())
    session.say(describe(session))


def describe(session: Session) -> str:
    kind, pair, given = asked(session)
    if len(pair) == 1:
        return f"Now choose the node that {pair[0]} may {'affect' if kind == 'effect' else 'depend on'}."
    if not pair:
        return "No question is asked." if kind == "effect" else "Choose two nodes, or a row of the list."
    if not session.known.count():
        return session.known.why_no_dag
    if kind == "effect":
        question = effect(session)
        hint = " Tap an edge, and the answer follows." if question and not question.identified else ""
        return in_a_sentence(session, "As things stand, ") + hint
    found = independence.relation(session.known, pair[0], pair[1], given)
    doubt = "The data reject this claim of the class: " if measurements.rejects(session, found) else ""
    return doubt + relation_in_words(found)


def relation_in_words(relation: independence.Relation) -> str:
    given = f", given {listed(relation.given)}" if relation.given else ""
    return (
        f"{relation.a} and {relation.b} are {'independent' if relation.independent else 'dependent'}{given}."
    )


@action
def pick_node(session: Session, v: int) -> None:
    """The first two taps choose the pair. For an independence, further taps give nodes and take them back."""
    node, question = session.graph.nodes[v], asked(session)
    kind, pair, given = question
    if node in pair and (kind == "independence" or len(pair) == 1):
        put(session, question._replace(pair=_less(pair, node)))
    elif len(pair) < 2 or kind == "effect":
        put(session, Asked(kind, (*pair, node) if len(pair) < 2 else (node,), _less(given, node)))
    else:
        put(session, question._replace(given=_less(given, node) if node in given else (*given, node)))


def choose(session: Session, place: int, node: Node) -> None:
    """From the list for the first node, the second, or those given. The other of the pair trades places."""
    kind, pair, given = asked(session)
    if place == 2:
        ask(session, pair[0], pair[1], [*given, node])
        return
    chosen = [*pair[:place], node, *pair[place + 1 :]]
    if len(set(chosen)) < len(chosen):
        chosen = list(pair[::-1])
    put(session, Asked(kind, tuple(chosen), _less(given, node)))


def _less(nodes: tuple[Node, ...], node: Node) -> tuple[Node, ...]:
    return tuple(other for other in nodes if other != node)
