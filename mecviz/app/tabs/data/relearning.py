"""Learning again from the same rows, under other knowledge. It happens only when the user asks."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from mecviz.app.runtime.session import Message, RefusalWithOffer, Session
from mecviz.app.tabs.question.asking import in_a_sentence
from mecviz.core.learned.doubt import steering
from mecviz.core.learned.searching import Learning
from mecviz.core.steps import Step
from mecviz.document.learned import wording
from mecviz.document.learned.learning import learned_document, waiting
from mecviz.text import counted

LEARN_AGAIN = "Learn again under it"


class Refusal(RefusalWithOffer):
    """The learned class cannot take some knowledge, and another may."""

    def __init__(self, reason: str, steps: Iterable[Step]) -> None:
        again = partial(learn_again, steps=tuple(steps))
        super().__init__(f"{reason} It can be learned again under this.", (LEARN_AGAIN, again))


def is_possible(session: Session) -> bool:
    """Tell whether the class on show was learned, and its rows are at hand."""
    document = session.document
    if not (document.is_learned and document.table and document.data and not document.fault):
        return False
    return all(map(document.data.has, session.graph.nodes))


def offer(session: Session) -> None:
    """Add the button to the message, where the knowledge contradicts a learned class."""
    advice = "Add its rows again, and the class can be learned under this."
    if is_possible(session):
        again = partial(learn_again, steps=session.known.steps)
        session.message = session.message._replace(offers=((LEARN_AGAIN, again),))
    elif session.document.is_learned and not session.document.data and advice not in session.message.text:
        session.message = session.message._replace(text=f"{session.message.text} {advice}")


def learn_again(session: Session, steps: Iterable[Step], doing: str = "") -> None:
    """Turn to the best class under these steps, as one step. `doing` says what the user did to ask for it."""
    before, nodes = session.document, session.graph.nodes
    table, data, source, learned = before.table, before.data, before.source, before.learned
    assert table and data and source and learned
    key = data, nodes, learned.penalty
    learning = session.cached("learning again", lambda: Learning(data, nodes, learned.penalty), key)
    session.watch("Learning again", learning)
    document, losses = learned_document(learning, table, source.recipe, waiting(before, steps))
    session.change(replace(document, title=before.title, reading=None))

    size = f"{counted(document.graph.edge_count, 'edge')} and {counted(document.known.count(), 'DAG')}"
    knowledge = wording.knowledge_in_words(steering(document.steps, data))
    news = f"learned again{knowledge and f', under {knowledge}'}. It has {size}."
    opening = f"{doing} had the class {news}" if doing else f"The class was {news}"
    words = " ".join([opening, *losses, in_a_sentence(session)])
    session.message = Message(words.strip(), "warning" if losses else "plain")
