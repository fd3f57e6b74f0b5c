"""How one class differs from another on the same nodes."""

from typing import NamedTuple

from mecviz.core.known import KnownClass
from mecviz.core.marked import Pair
from mecviz.text import arrow, counted, linked, listed

MOST_NAMED = 2


class Differences(NamedTuple):
    """What a rival has otherwise, once each class has its knowledge applied."""

    dropped: list[Pair]
    added: list[Pair]
    directed: list[Pair]  # arrows of the rival on edges that were undecided, or pointed the other way
    opened: list[Pair]  # arrows that the rival leaves undecided


def differences(own: KnownClass, rival: KnownClass) -> Differences:
    mine, theirs = own.current(), rival.current()
    my_edges, their_edges = ({frozenset(e): e for e in (*g.directed, *g.undirected)} for g in (mine, theirs))
    my_arrows, their_lines = set(mine.directed), set(map(frozenset, theirs.undirected))
    return Differences(
        [edge for ends, edge in my_edges.items() if ends not in their_edges],
        [edge for ends, edge in their_edges.items() if ends not in my_edges],
        [pair for pair in theirs.directed if frozenset(pair) in my_edges and pair not in my_arrows],
        [pair for pair in mine.directed if frozenset(pair) in their_lines],
    )


def differences_in_words(own: KnownClass, rival: KnownClass) -> str:
    """Give words such as "no a — b; with c — d", or "" for the same class. Edges come before directions."""
    dropped, added, directed, opened = differences(own, rival)

    def lines(edges: list[Pair], last: str) -> str:
        return listed((linked(edge, "—") for edge in edges), MOST_NAMED + 1, last)

    parts = [f"no {lines(dropped, 'or')}" if dropped else "", f"with {lines(added, 'and')}" if added else ""]
    if not (dropped or added):
        parts = [
            listed(map(arrow, directed), MOST_NAMED + 1),
            f"{lines(opened, 'and')} undecided" if opened else "",
        ]
    elif turned := len(directed) + len(opened):
        parts.append(f"{counted(turned, 'direction')} changed")
    return "; ".join(filter(None, parts))
