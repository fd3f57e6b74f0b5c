"""Find a node by what the user typed."""

from collections.abc import Callable
from difflib import get_close_matches
from functools import partial

from markupsafe import Markup

from mecviz.app.runtime.html import h
from mecviz.app.runtime.session import Message, Session
from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.text import listed

MOST_SUGGESTED = 2000
MOST_OFFERED = 5


def matches(session: Session, typed: str) -> list[Node]:
    """List the node with this name or, ignoring case, those whose name is it or else contains it."""
    graph, wanted = session.graph, typed.strip().casefold()
    if (v := graph.find(typed.strip())) is not None:
        return [graph.nodes[v]]
    folded = [(node, str(node).casefold()) for node in graph.nodes]
    found = [node for node, name in folded if name == wanted] or [n for n, name in folded if wanted in name]
    if found:
        return found
    by_name = {name: node for node, name in folded}
    close = [by_name[name] for name in get_close_matches(wanted[:100], by_name)]
    advice = f" Did you mean {listed(close, 5, 'or')}?" if close else ""
    raise MecvizError(f"No node is called “{typed.strip()[:60]}”.{advice}")


def find(session: Session, typed: str, then: Callable[[Session, Node], None]) -> None:
    """Go on with the node that matches. If several do, offer a button for each of the first."""
    first, *others = found = matches(session, typed)
    if not others:
        then(session, first)
        return
    offers = tuple((str(node), partial(_take, node=node, then=then)) for node in found[:MOST_OFFERED])
    rest = " Type more of the name for the others." if len(found) > MOST_OFFERED else ""
    session.message = Message(f"{len(found):,} names have “{typed.strip()[:60]}”.{rest}", offers=offers)


def _take(session: Session, node: Node, then: Callable[[Session, Node], None]) -> None:
    session.say("")
    then(session, node)


def list_id(session: Session) -> str:
    return f"mv-nodes-{id(session.graph)}"


def suggestions(session: Session) -> Markup:
    """List the names that the browser offers in a field with `list=list_id(session)`."""
    options = (h("option", value=str(node)) for node in session.graph.nodes[:MOST_SUGGESTED])
    return session.cached("suggestions", lambda: h("datalist", options, id=list_id(session)), session.graph)
