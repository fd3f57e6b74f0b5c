"""What the rows say by themselves: the class that they give."""

from mecviz.app.runtime.html import action
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.data import rows
from mecviz.core.cpdag import Cpdag
from mecviz.core.data.columns import Data
from mecviz.core.learned.searching import Learning
from mecviz.errors import MecvizError
from mecviz.text import counted, linked, listed

QUICK_COLUMNS = 11  # a search of more takes over a twentieth of a second
QUICK_ROWS = 10_000


def own_class(session: Session, data: Data) -> str:
    """Whether a search gives this class again; "" where that is not quick to tell."""
    cpdag = session.known.cpdag
    if session.document.learned:  # its doubt says more, and made-up rows would seem to confirm it
        return ""
    if not _is_quick(session, data) or not all(map(data.has, cpdag.nodes)):
        return ""
    try:
        found = _found(session, data)
    except MecvizError:
        return ""
    if set(found.nodes) != set(cpdag.nodes):
        return ""
    return f"These rows, on their own, give {'this same' if found.same_class(cpdag) else 'another'} class."


def _found(session: Session, data: Data) -> Cpdag:
    cpdag = session.known.cpdag
    return session.cached("own class", lambda: Learning(data, cpdag.nodes), (cpdag, data)).result().cpdag


def _is_quick(session: Session, data: Data) -> bool:
    return len(session.graph.nodes) <= QUICK_COLUMNS and data.rows <= QUICK_ROWS


def _pairs_only_in(one: Cpdag, other: Cpdag) -> str:
    theirs = set(map(frozenset, (*other.directed, *other.undirected)))
    return listed(
        linked(edge, "—") for edge in (*one.directed, *one.undirected) if frozenset(edge) not in theirs
    )


@action
def learn_from_simulation(session: Session) -> None:
    """It only reports. Turning to the class would pass made-up rows off as the user's."""
    data, cpdag = rows.in_use(session).data, session.known.cpdag
    found, opening = _found(session, data), f"From {counted(data.rows, 'simulated row')}, the search"
    if found.same_class(cpdag):
        session.say(f"{opening} finds this same class. More rows would not direct its undecided edges.")
        return
    missed, added = _pairs_only_in(cpdag, found), _pairs_only_in(found, cpdag)
    errors = filter(None, [missed and f"misses {missed}", added and f"adds {added}"])
    session.say(f"{opening} {', and '.join(errors) or 'directs some edges otherwise'}. Try more rows.")
