"""The classes that fit nearly as well, and turning to one of them."""

import json

from markupsafe import Markup

from mecviz.app.doubt import working
from mecviz.app.runtime.html import action, cells, does, h, joined, link, table
from mecviz.app.runtime.session import FIRST_ROWS, Session
from mecviz.core.learned.differences import differences, differences_in_words
from mecviz.core.learned.doubt import Rival, Uncertainty
from mecviz.core.questions.question import Question
from mecviz.document.learned import wording
from mecviz.document.learned.learning import rival_document
from mecviz.document.learned.wording import in_percent
from mecviz.graphs.basics import Arc
from mecviz.text import counted, short

FIRST_RIVALS = 5
WIDEST_BAR = 5  # ems


def state(session: Session) -> Markup | None:
    """Say why there is no doubt to show yet, if there is to be any."""
    doubt = working.present(session)
    if not doubt or doubt.done:
        return None
    if doubt.failure:
        return h("p.small.faint", f"How sure this class is cannot be worked out. {doubt.failure}")
    if working.DoubtView.of(session).stopped:
        return h("p", link("Work out how sure this class is", working.resume_doubt))
    return h("p.faint", "Working out how sure this class is…")


def listing(session: Session, question: Question | None = None) -> Markup | None:
    """List the likeliest classes, each with its answer if a question is asked."""
    doubt = working.ready(session)
    if not (doubt and doubt.exact):
        return None
    key = doubt, question, session.view.rows
    return session.cached_for_knowledge("rivals", lambda: _listing(session, doubt, question), key)


def _listing(session: Session, doubt: Uncertainty, question: Question | None) -> Markup:
    rivals, cpdag = doubt.rivals(), session.known.cpdag
    shown = rivals if session.view.rows > FIRST_ROWS else rivals[:FIRST_RIVALS]
    own = [rival for rival in rivals if rival.known.cpdag.same_class(cpdag)]
    shown = [*shown, *(rival for rival in own[:1] if rival not in shown)]
    rows = [_row(session, rival, rivals[0].probability, question) for rival in shown]
    rest = 1 - sum(rival.probability for rival in shown)
    if rest > 0.005:
        more = len(shown) < len(rivals) and [" ", link("show more", "list_more")]
        others = cells(
            [h("span.faint", "all others"), more], "", in_percent(rest), *([""] if question else [])
        )
        rows.append(h("tr", others))
    headings = ["The classes that fit", "DAGs × each", "Probability", *(["Answer"] if question else [])]
    how = f"{wording.CLASS_PROBABILITY} Point at a row to see its edges, and tap it to explore that class."
    return joined(table(headings, rows, classes="rivals"), h("p.small.faint", how))


def _row(session: Session, rival: Rival, highest: float, question: Question | None) -> Markup:
    own, count = session.known, rival.known.count()
    is_own = rival.known.cpdag.same_class(own.cpdag)
    words = differences_in_words(own, rival.known) or "the same edges, with other directions fixed"
    dropped, added, directed, opened = map(own.cpdag.arcs, differences(own, rival.known))
    each = 100 * rival.probability / count
    bar = h("span.amount.affects", style=f"width: {max(0.2, WIDEST_BAR * rival.probability / highest):.2f}em")
    contents = [
        "the one on show" if is_own else link(words, explore_rival, rival.found.dag, classes="plain"),
        [
            h("b", short(count)),
            " × ",
            "over 99%" if each > 99 else f"{each:.2g}%" if each >= 0.01 else "<0.01%",
        ],
        [bar, in_percent(rival.probability)],
        *([_answer(rival, question)] if question else []),
    ]
    if is_own:
        return h("tr.current", cells(*contents))
    marks = json.dumps({"dropped": dropped, "added": added, "turned": [*directed, *opened]})
    return h("tr", cells(*contents), data_differs=marks, **does(explore_rival, rival.found.dag))


def _answer(rival: Rival, question: Question) -> str:
    causes, count = Question(rival.known, question.x, question.y).causes, rival.known.count()
    return "no" if not causes else "yes" if causes == count else f"in {short(causes)}"


@action
def explore_rival(session: Session, dag: list[Arc]) -> None:
    """Turn to the class of this DAG, as one step."""
    doubt, arcs = working.ready(session), [(u, v) for u, v in dag]
    rival = next((each for each in doubt.rivals() if each.found.dag == arcs), None) if doubt else None
    if not (doubt and rival):  # the list has changed since
        return
    words = differences_in_words(session.known, rival.known)
    document, losses = rival_document(session.document, doubt, rival)
    session.change(document)
    size = f"{counted(document.known.count(), 'DAG')} and a probability of {in_percent(rival.probability)}"
    which = "a rival class" if document.learned and document.learned.rival else "the class that fitted best"
    news = f"This is {which}{words and f' ({words})'}. It has {size}. Undo goes back."
    session.say(" ".join([news, *losses]), "warning" if losses else "plain")
