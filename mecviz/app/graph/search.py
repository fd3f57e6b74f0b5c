"""Find a node by what the user typed."""

from difflib import get_close_matches

from markupsafe import Markup

from mecviz.app.runtime.html import h
from mecviz.app.runtime.session import Session
from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.text import listed

MOST_SUGGESTED = 2000


def find(session: Session, typed: str) -> Node:
    """Find the node with this name or, ignoring case, the only one whose name is it or contains it."""
    graph, wanted = session.graph, typed.strip().casefold()
    if (v := graph.find(typed.strip())) is not None:
        return graph.nodes[v]
    folded = [(node, str(node).casefold()) for node in graph.nodes]
    found = [node for node, name in folded if name == wanted] or [n for n, name in folded if wanted in name]
    if len(found) == 1:
        return found[0]
    by_name = {name: node for node, name in folded}
    close = found or [by_name[name] for name in get_close_matches(wanted[:100], by_name)]
    advice = f" Did you mean {listed(close, 5, 'or')}?" if close else ""
    raise MecvizError(f"No node is called “{typed.strip()[:60]}”.{advice}")


def list_id(session: Session) -> str:
    return f"mv-nodes-{id(session.graph)}"


def suggestions(session: Session) -> Markup:
    """List the names that the browser offers in a field with `list=list_id(session)`."""
    options = (h("option", value=str(node)) for node in session.graph.nodes[:MOST_SUGGESTED])
    return session.cached("suggestions", lambda: h("datalist", options, id=list_id(session)), session.graph)
