"""The editor's tools above the graph, and the graph as it was drawn."""

from markupsafe import Markup

from mecviz.app.graph import editing
from mecviz.app.runtime.html import action, button, does, h, joined
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session
from mecviz.core.repairs import Edit
from mecviz.document.editing import as_drawn
from mecviz.errors import MecvizError
from mecviz.formats.typed import typed_graph
from mecviz.text import isolated


def tools(session: Session) -> Markup:
    """For the node or the edge that is picked."""
    graph, picked = session.graph, session.view.picked
    delete = button("Delete", editing.delete_picked)
    if len(picked) == 1:
        name = h(
            "input", name="name", value=str(picked[0]), aria_label="Name", required=True, autocapitalize="off"
        )
        return joined(
            h("form.typing.naming", name, h("button.button", "Rename"), autocomplete="off", **does(rename)),
            delete,
        )
    (a, b), arrows = picked, set(as_drawn(session.document).directed)
    if (b, a) in arrows:
        a, b = b, a
    u, v = graph.index[a], graph.index[b]
    if (a, b) in arrows and (b, a) not in arrows:
        ways = [button("Turn", remark, u, v, "<-")]
    else:
        ways = [
            button(f"→ {isolated(graph.nodes[head])}", remark, tail, head, "->", classes="short")
            for tail, head in ((v, u), (u, v))
        ]
    if (a, b) in arrows or session.document.fault:
        ways.append(button("Undirect", remark, u, v, "--"))
    return joined(u != v and ways, delete)


def overlay(session: Session) -> Overlay:
    graph, vertices = session.graph, session.graph.vertices(session.view.picked)
    arrows = {}
    if not session.document.fault and (drawn := session.document.drawn):
        cpdag = session.known.cpdag
        arrows = dict.fromkeys(
            cpdag.free_arcs(drawn.directed), "assumed" if drawn.undirected else "reversible"
        )
        arrows |= dict.fromkeys(graph.arcs(set(cpdag.directed).difference(drawn.directed)), "implied")
    if len(session.view.picked) == 2:
        return Overlay(arrows, lit=[(vertices[0], vertices[-1])])
    return Overlay(arrows, nodes=dict.fromkeys(vertices, "picked"))


@action
def remark(session: Session, u: int, v: int, mark: str) -> None:
    ends = session.graph.pair((u, v))
    editing.mend(session, *ends, mark)
    if mark != "drop" and session.editing:
        session.set_view(picked=ends)


@action
def rename(session: Session, fields: dict[str, str]) -> None:
    (old,), new = session.view.picked, fields["name"].strip()
    editing.rename_node(session, old, old if new == str(old) else new)


@action
def type_edges(session: Session, fields: dict[str, str]) -> None:
    graph, read = session.graph, typed_graph.read(fields["knowledge"])
    if read.foreign:
        raise MecvizError("An edge here is a -> b or a -- b.")
    node = {name: name if (v := graph.find(name)) is None else graph.nodes[v] for name in read.nodes}
    marked = (("->", read.directed), ("--", read.undirected))
    edits = [Edit(node[a], node[b], mark) for mark, pairs in marked for a, b in pairs]
    editing.apply(session, edits, node.values())
