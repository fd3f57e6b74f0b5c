"""GML, JSON, GraphML and DOT as other programs write them."""

import json

import pytest

from mecviz import MEC, MecvizError, load

CPDAG = load("a -- b -> c <- d")
EDGES = [("a", "b", "none", "none"), ("c", "b", "standard", "none"), ("d", "c", "none", "delta")]


def graphml(edges, default="directed"):
    nodes = "".join(f'<node id="{name}"/>' for name in "abcd")
    return (
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">'
        f'<key for="edge" id="g" yfiles.type="edgegraphics"/><graph edgedefault="{default}">{nodes}{edges}'
        "</graph></graphml>"
    )


def yed(edges):
    drawn = '<data key="g"><y:PolyLineEdge><y:Arrows source="{}" target="{}"/></y:PolyLineEdge></data>'
    return graphml(
        "".join(f'<edge source="{u}" target="{v}">{drawn.format(*ends)}</edge>' for u, v, *ends in edges)
    )


def tetrad(constant):
    edges = [("a", "b", "TAIL", "TAIL"), ("c", "b", "ARROW", "TAIL"), ("d", "c", "TAIL", "ARROW")]
    return {
        "nodes": [{"name": name, "centerX": -1, "centerY": -1} for name in "abcd"],
        "edgesSet": [
            {"node1": {"name": u}, "node2": {"name": v}, "endpoint1": constant(x), "endpoint2": constant(y)}
            for u, v, x, y in edges
        ],
    }


FILES = {
    "yEd": yed(EDGES),
    "Gephi": graphml(
        '<edge source="a" target="b"/><edge source="b" target="c" directed="true"/>'
        '<edge source="d" target="c" directed="true"/>',
        "undirected",
    ),
    "igraph's GML": 'Creator "igraph"\nVersion 1\ngraph\n[\n directed 1\n'
    + "".join(f' node\n [\n id {i}\n name "{name}"\n ]\n' for i, name in enumerate("abcd"))
    + "".join(f" edge [ source {u} target {v} ]\n" for u, v in ["01", "10", "12", "32", "32"])
    + "]",
    "yEd's GML": "graph [ directed 1 "
    + "".join(f'node [ id {i} label "{name}" ] ' for i, name in enumerate("abcd"))
    + 'edge [ source 0 target 1 graphics [ fill "#000000" ] ] '
    + 'edge [ source 2 target 1 graphics [ sourceArrow "standard" ] ] '
    + 'edge [ source 3 target 2 graphics [ targetArrow "standard" ] ] ]',
    "node-link": json.dumps(
        {
            "directed": True,
            "nodes": [{"id": name} for name in "abcd"],
            "links": [
                {"source": "a", "target": "b", "type": "undirected"},
                *({"source": u, "target": "c"} for u in "bd"),
            ],
        }
    ),
    "Tetrad's JSON": json.dumps(tetrad(str)),
    "causal-cmd's JSON": json.dumps({"graph": tetrad(lambda end: {"ordinal": ["TAIL", "ARROW"].index(end)})}),
    "reopened DOT": "digraph { subgraph s {b} subgraph t {edge [dir=none]} subgraph s {d}\n"
    "subgraph s {} -> c; subgraph t {a -> b} }",
}


@pytest.mark.parametrize("text", FILES.values(), ids=FILES)
def test_each_keeps_its_marks(text):
    assert load(text) == CPDAG


def test_marks_outside_a_cpdag_are_refused():
    with pytest.raises(MecvizError, match="a <-> b"):
        load(yed([("a", "b", "standard", "standard")]))
    with pytest.raises(MecvizError, match="a o-o b"):
        load(json.dumps(tetrad(lambda end: "CIRCLE")))


def test_dagitty_gets_no_node_under_a_name_that_it_reserves():
    mec = MEC(undirected=[("node", "graph"), ("graph", "node_")])
    text = mec.export("dagitty")
    assert text.splitlines()[1:4] == ['"node__" [label="node"]', '"graph_" [label="graph"]', '"node_"']
    assert load(text) == load('pdag { "node" -- "graph" -- "node_" }') == mec
