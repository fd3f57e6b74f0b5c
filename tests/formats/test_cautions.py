"""What reading did is said: in Python by a warning, and in the explorer by the status line."""

import json
from collections import namedtuple

import networkx as nx
import pytest
from page import press, send

from mecviz import MecvizError, example, explore, load
from mecviz.cli import main
from mecviz.public.mec import document_of

CHAIN = "pdag { a -> b -> c }"
LATENT = nx.DiGraph([("u", "a")])
LATENT.nodes["u"]["latent"] = True


@pytest.mark.parametrize(
    "source",
    [
        "dag { u [latent] u -> a }",
        "dag { u [u] u -> a }",
        'dag { u [l,pos="0,1"] u -> a }',
        "dag { u [unobserved] u -> a }",
        'dag { u [observed="no"] u -> a }',
        'digraph { u [label="Unobserved", observed="no"]; a [observed="yes"]; u -> a }',
        "digraph { a; { node [observed=no] u; a } u -> a -> b }",
        'graph [ directed 1 node [ id "u" observed "no" ] node [ id "a" ] edge [ source "u" target "a" ] ]',
        "Graph Nodes:\n(u);a\nGraph Edges:\n1. u --> a",
        'dagify(a ~ u, latent = c("u"))',
        "u =~ a",
        json.dumps({"nodes": [{"name": "u", "nodeType": "LATENT"}], "edgesSet": []}),
        LATENT,
    ],
)
def test_latent_nodes(source):
    with pytest.warns(UserWarning, match="^u is marked as latent, but treated as observed.* never adjusted"):
        assert document_of(load(source)).unmeasured == ("u",)


@pytest.mark.parametrize(
    "source", [CHAIN, "Adjacency Matrix 'amat' (2 x 2) of type ‘cpdag’:\n  a b\na . .\nb 1 ."]
)
def test_a_pdag_that_is_fully_directed(source):
    with pytest.warns(UserWarning, match="fully directed.* keep_arrows=True"):
        assert load(source).count() > 1


@pytest.mark.filterwarnings("error")
def test_keeping_a_dags_arrows():
    kept = load(CHAIN, keep_arrows=True)
    assert (kept.count(), kept.knowledge) == (1, (("a", "b"), ("b", "c")))
    assert load(load("a -> b -> c"), keep_arrows=True) == load(kept.export("json")) == kept
    assert load("a -- b", keep_arrows=True).count() == 2
    assert load("pdag { a -> b <- c }").count() == 1


def test_extra_arrows_come_with_both_counts():
    with pytest.warns(UserWarning, match="1 extra arrow became knowledge.* 3 of the class's 6 DAGs"):
        load("a -> b; a -- c -- b")


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("a+b -> c", "was read as one name"),
        ("a.b\nb.c", "No edge was found"),
        ("from,to,value\na,b,0\nc,b,1", "“value” is not read"),
        ("from,to\nrain,wet\nRain.,slip", "“rain” and “Rain.” look alike"),
        ("ﬁre -> a; fire -> b", "look alike"),
        ("dag { w [selected] a -> w <- b }", "^w is marked as selected"),
        ("dag { w [s] v [s] a -> w <- v }", "^w and v are marked as selected"),
        ('{"nodes": [{"name": "w", "nodeType": "SELECTION"}], "edgesSet": []}', "w is marked as selected"),
        ('a -> b\n"b -> c"', "is in quotes"),
        ("a -> b, c", "gives no edge to c"),
        ("a, b -> c; a -> d", "gives no edge to a"),
        ("from,to\na,NA\nb,NA", "“NA” was read as a node"),
        ("from,to\na,-\nb,-", "“-” was read as a node"),
        ("from,to,bidirectional\na,b,TRUE", "“bidirectional” is not read"),
        ("from,to,significant\na,b,FALSE", "“significant” is not read"),
        ("from,to,probability\na,b,0.00", "“probability” is not read"),
        ("from,to,x\na,b,1\na,c,0", "“x” is not read"),
        ("from,to,0\na,b,0.4\na,c,0.0", "“0” is not read"),
        ("from,to,direction\na,b,-1", "“direction” is not read"),
        ("from,to,kind\na,b,undirected edge", "“kind” is not read"),
        ("from,to,weight\na,b,NA", "is no number, and its row was read as an edge"),
        ("from,to,strength\na,b,0\nc,b,1e-30", "p-values"),
        ('from,to\na,"b, c"\nd,b', "If it lists several"),
        ("from,to\na,\"['b', 'c']\"", "If it lists several"),
        ("mag { a -- b -- c }", "allows hidden variables"),
        ("x 1 x 2\n0 1\n1 0", "does not split into 2 names"),
    ],
)
def test_what_may_have_been_meant_otherwise(text, doubt):
    with pytest.warns(UserWarning, match=doubt):
        load(text)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("x(t) -> x(t+1) <- u_t+1", 1),
        ("A -> A* <- U; x -> x'", 2),
        ("from,to,polarity\na,b,-\nc,b,-", 1),
        ("from,to,note\na,b,-\nc,b,see the paper", 1),
        ("from,to,is_directed\na,b,0\nc,b,0", 3),
        ("edge_id,from,to,lag,p_value\n0,a,b,0,0\n1,c,b,0,0", 1),
        ('from,to\n"Doe, J",b\n"Roe, J",b', 1),
        (",from,to,lag\n0,a,b,0\n1,c,b,1", 1),
        ("[('a', nan), ('b', nan)]", 1),
        (">>> dag = orient(skeleton)\n>>> list(dag.edges)\n[('a', 'b'), ('c', 'b')]", 1),
        (">>> orient(skeleton)\n[('a', 'b'), ('c', 'b')]", 1),
        (">>> pc(skeleton).edges\nOutEdgeView([('a', 'b'), ('c', 'b')])", 1),
        (">>> list(skeleton.edges)\n[('a', 'b'), ('c', 'b')]", 3),
    ],
)
def test_what_is_plain_has_no_warning(text, count):
    assert load(text).count() == count


def test_a_graph_that_is_no_class_points_to_the_explorer():
    with pytest.raises(MecvizError, match=r"cycle.*mecviz\.explore"):
        load("a -> b -> c -> a")


def paste(explorer, text):
    send(explorer, "show_tab", "files")
    send(explorer, "paste", {"text": text})


def test_the_explorer_says_what_it_read():
    explorer = explore(example("chain"))
    assert "Read" not in explorer.status
    paste(explorer, "[('a', 'b'), ('c', 'b')]")
    assert explorer.status.startswith("Read a list of pairs: 3 nodes, 2 edges. Every edge is fixed")
    paste(explorer, "dag { u [latent] a -> u -> a }")
    assert explorer.status.startswith("Read DAGitty: 2 nodes") and "cycle" in explorer.status
    assert "u is marked as latent" in explorer.status
    explorer.load("a -> b; a -- c -- b")
    assert explorer.status.count("3 of the class's 6 DAGs") == 1


def test_the_explorer_offers_to_keep_the_arrows():
    explorer = explore(CHAIN)
    assert "fully directed" in explorer.status and "keep_arrows" not in explorer.status
    press(explorer, "Keep its arrows")
    assert explorer.mec == explore(CHAIN, keep_arrows=True).mec == load(CHAIN, keep_arrows=True)
    explorer.undo()
    assert explorer.mec.count() == 3


def test_the_explorer_asks_for_a_threshold_and_a_direction():
    explorer = explore()
    paste(explorer, "0,1.4,0.003\n0.002,0,0.001\n0.001,0.2,0")
    assert "Give a threshold" in explorer.status
    send(explorer, "apply_threshold", {"threshold": "0.1"})
    assert "LiNGAM" in explorer.status and "=" not in explorer.status
    press(explorer, "Row → column")
    assert explorer.mec == load("X1 -> X2 <- X3")
    send(explorer, "apply_threshold", {"threshold": "0.5"})
    assert explorer.mec == load("X1 -- X2; X3")


def test_the_explorer_names_no_python_for_an_unknown_code_page():
    explorer = explore()
    send(explorer, "chunk", 0, buffers=["Возраст -> x".encode("cp1251")])
    send(explorer, "upload", "graph", "g.txt", 12)
    assert explorer.status.endswith("Save it as UTF-8.")


def test_the_command_takes_the_same_options(capsys):
    assert main(["count", CHAIN, "--keep-arrows"]) == 0
    assert main(["count", "from,to,weight\na,b,1\nb,c,0.1", "--threshold", "0.5"]) == 0
    assert capsys.readouterr() == ("1\n2\n", "")


def test_a_total_under_an_edge_table_is_not_taken_for_an_edge_in_silence():
    with pytest.warns(UserWarning, match="“Total, 2” was read as an edge"):
        load("from,to\na,b\nb,c\nTotal,2")


def test_named_tuples_are_read_by_their_names():
    edge = namedtuple("Edge", ["target", "source"])
    assert load([edge("b", "a"), edge("b", "c"), edge("d", "b")]).count() == 1
