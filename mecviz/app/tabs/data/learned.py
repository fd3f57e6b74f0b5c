"""What the rows say by themselves: the class that they give, and the edges that half of them would lose."""

from markupsafe import Markup

from mecviz.app.runtime.html import action, h, joined, link
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.data import rows
from mecviz.app.tabs.data.view import DataView
from mecviz.core.cpdag import Cpdag
from mecviz.core.data.columns import Data
from mecviz.core.data.fit import ClassFit
from mecviz.core.data.learning import Learning, Stability
from mecviz.core.marked import Pair
from mecviz.core.questions import answers
from mecviz.errors import MecvizError
from mecviz.text import counted, linked, listed

QUICK_COLUMNS = 11  # a search of more takes over a twentieth of a second
QUICK_ROWS = 10_000
STEADY = 0.9  # the share of half-samples from which an edge counts as always there
RARE = 0.1  # a pair that is joined no more often than this goes unmentioned
MOST_SHAKY, MOST_NEAR = 30, 4  # named: edges of the class, and pairs that are not


def origin(session: Session) -> str:
    """That the class was learned, or ""."""
    document = session.document
    if not document.learned:
        return ""
    words = answers.learned_from(*document.learned, document.edited)
    return words if document.data else f"{words} Those rows are not here, since data is never saved."


def own_class(session: Session, data: Data) -> str:
    """Whether a search gives this class again; "" where that is not quick to tell."""
    cpdag = session.known.cpdag
    if session.document.learned and not session.document.data:  # made-up rows would seem to confirm it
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
    return session.cached("own class", lambda: Learning(data, cpdag.nodes), (cpdag, data)).result()


def halves(session: Session, fit: ClassFit) -> Stability | None:
    """The half-samples of a learned class, if they are quick or were asked for. Raises MecvizError."""
    if not (session.document.learned and session.document.data):
        return None
    stability = session.cached("halves", fit.stability, (session.graph, fit.data))
    wanted = stability.progress == 1 or DataView.of(session).halves or _is_quick(session, fit.data)
    return stability if wanted else None


def steadiness(session: Session, fit: ClassFit) -> Markup | None:
    """As far as it is worked out."""
    if not (session.document.learned and session.document.data):
        return None
    try:
        stability = halves(session, fit)
    except MecvizError as refusal:
        return h("p.small.faint", str(refusal))
    if not stability:
        return h("p", link("See which edges come and go among half-samples", try_halves))
    if stability.progress < 1:
        progress = h("progress", value=f"{stability.progress:.2f}", aria_label="Half-samples")
        return h("div.bar", "Learning from half-samples ", progress)
    present, shares = set(map(frozenset, fit.edges)), stability.shares(fit.edges)
    shaky = {edge: share for edge, share in shares.items() if share < STEADY}
    others = {e: share for e, share in stability.shares().items() if frozenset(e) not in present}
    near = {edge: share for edge, share in others.items() if share > RARE}
    among = f"{counted(stability.halves, 'half-sample')} of these rows"
    if shaky:
        words = (
            f"Among {among}, {counted(len(shaky), 'edge')} {_come(shaky)}: {_with_shares(shaky, MOST_SHAKY)}."
        )
    else:
        words = f"Each edge is found in at least {STEADY:.0%} of {among}." if shares else ""
    return joined(
        h(
            "p",
            words,
            bool(near) and f" Half-samples also join {_with_shares(near, MOST_NEAR, highest_first=True)}.",
            bool(shares) and h("span.faint", " Directions are less sure than edges."),
        )
    )


def _come(edges: dict[Pair, float]) -> str:
    return "comes and goes" if len(edges) == 1 else "come and go"


def _with_shares(shares: dict[Pair, float], most: int, highest_first: bool = False) -> str:
    edges = sorted(shares, key=shares.__getitem__, reverse=highest_first)
    return listed((f"{linked(edge, '—')} (in {shares[edge]:.0%})" for edge in edges), most)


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


@action
def try_halves(session: Session) -> None:
    DataView.set(session, halves=True)
