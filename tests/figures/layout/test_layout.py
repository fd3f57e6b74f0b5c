import math
import os
import random
import subprocess
import sys

import networkx as nx
import pytest
from figures.geometry import edge_gap, node_gap, visible_length, zoom

from mecviz.figures.layout.placing import place
from mecviz.figures.sizes import node_size


def chordal(count, widest, seed):
    rng = random.Random(seed)
    graph, cliques = nx.Graph([(0, 1)]), [[0, 1]]
    for v in range(2, count):
        clique = rng.choice(cliques)
        clique = rng.sample(clique, min(len(clique), rng.randint(1, widest)))
        graph.add_edges_from((u, v) for u in clique)
        cliques.append([*clique, v])
    return graph


def named(graph):
    return nx.relabel_nodes(graph, "Variable{}".format)


SMALL = {
    "path": nx.path_graph(13),
    "star": named(nx.star_graph(20)),
    "4-clique": nx.complete_graph(4),
    "12-clique": named(nx.complete_graph(12)),
    "tree": named(chordal(40, 1, 0)),
    "chordal": chordal(30, 3, 1),
    "random": named(nx.gnm_random_graph(25, 40, 2)),
    "strip": nx.power(nx.path_graph(40), 2),
    "long name": nx.Graph([("x" * 60, "a"), ("a", "b"), ("b", "x" * 60), ("b", "遺伝子発現"), ("b", (1, 2))]),
}
LARGE = {
    "path": (nx.path_graph(400), 0.17),
    "pairs": (nx.Graph((2 * i, 2 * i + 1) for i in range(118)), 0.3),
    "45-clique": (nx.complete_graph(45), 0.25),
    "star": (nx.star_graph(1200), 0.08),
    "tree": (chordal(2000, 1, 0), 0.05),
}


def test_sizes_follow_the_text():
    assert node_size("7") == node_size("HR") == (40, 40)
    assert node_size("iiii")[0] < node_size("aaaa")[0] < node_size("WWWW")[0] <= node_size("遺伝子発")[0]
    assert node_size("x" * 60)[0] > 60 * 7.5
    assert node_size("two\nlines")[1] > node_size("one line")[1] == 30


@pytest.mark.parametrize("graph", SMALL.values(), ids=SMALL)
def test_small_graphs_are_clear_and_their_edges_can_be_tapped(graph):
    positions = place(graph, graph.edges)
    assert list(positions) == list(graph)
    assert node_gap(positions) > 5
    assert edge_gap(positions, graph.edges) > 0
    assert min(visible_length(positions, edge) for edge in graph.edges) > 35
    assert place(graph, graph.edges, positions) == positions


@pytest.mark.slow
@pytest.mark.parametrize(("graph", "least_zoom"), LARGE.values(), ids=LARGE)
def test_large_graphs_are_compact_without_overlaps(graph, least_zoom):
    positions = place(graph, graph.edges)
    assert node_gap(positions) > 0
    assert zoom(positions) > least_zoom


def test_no_nodes_and_no_edges():
    assert place([], []) == {}
    assert node_gap(place("abcde", [])) > 10


@pytest.mark.slow
def test_the_drawing_is_the_same_in_every_process():
    code = """
from mecviz.figures.layout.placing import place
print(place("abcdefg", "ab ac ad bc bd cd de".split()))
"""
    outputs = {
        subprocess.check_output([sys.executable, "-c", code], env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "12"
    }
    assert len(outputs) == 1


@pytest.mark.parametrize("count", [2, 3, 4, 9])
def test_nodes_dragged_onto_each_other_stay_there(count):
    graph = nx.path_graph(count)
    for offset in (0, 3):
        dragged = place(graph, graph.edges)
        dragged[1] = (dragged[0][0] + offset, dragged[0][1])
        assert place(graph, graph.edges, dragged) == dragged


@pytest.mark.parametrize("unit", [1e-6, 0.1, 1, 45, 1e6])
def test_another_scale_is_changed_by_one_factor(unit):
    graph = nx.grid_2d_graph(4, 3)
    given = {(x, y): (unit * (x + 1), unit * (y + 1)) for x, y in graph}
    positions = place(graph, graph.edges, given)
    factors = [positions[node][axis] / given[node][axis] for node in graph for axis in (0, 1)]
    assert factors == pytest.approx([factors[0]] * len(factors))
    assert 20 < node_gap(positions) < 120
    assert place(graph, graph.edges, positions) == positions


def test_nodes_without_a_position_go_near_their_neighbours():
    given = {"a": (100, 100), "b": (300, 100), "c": (200, 260)}
    edges = ["ab", "bc", "cd", "de", "fg"]
    positions = place("abcdefg", edges, given | {"e": (math.nan, 0), "gone": (5, 5)})
    assert {node: positions[node] for node in given} == given
    assert math.dist(positions["c"], positions["d"]) < 200
    assert node_gap(positions) > 5
    assert edge_gap(positions, edges) > 0


def test_positions_that_all_coincide_are_ignored():
    assert node_gap(place("abcde", ["ab", "bc"], dict.fromkeys("abcde", (0, 0)))) > 10
