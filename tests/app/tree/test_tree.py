"""The clique tree's card and the hulls on the graph, against brute force."""

import re
from html import unescape
from itertools import combinations, pairwise, permutations
from random import Random

import networkx as nx
import oracle
import pytest
from cases import chordal_dag
from page import html, press, send, text

import mecviz
from mecviz import MEC


def boxes(explorer):
    """Each box's classes and its tiles, by the names in its title."""
    found = {}
    for box in re.split(r"(?=<div data-clique=)", html(explorer, "tree"))[1:]:
        names = unescape(re.search(r'title="{([^"]*)}"', box)[1]).split(", ")
        tiles = re.findall(r'data-order="([\d ]+)" class="mv-(\w+)"', box)
        found[frozenset(map(int, names))] = (
            re.search(r'class="mv-clique mv-(\w+)', box)[1],
            {tuple(explorer.mec.nodes[int(v)] for v in order.split()): fate for order, fate in tiles},
        )
    return found


def begins_with(dag, order):
    """Whether some topological order of the DAG starts so."""
    return all(a in order[: order.index(b)] for a, b in dag if b in order)


@pytest.mark.parametrize("seed", range(40))
def test_the_tiles_of_each_box_are_its_orders_by_brute_force(seed):
    random = Random(seed)
    edges = sorted(chordal_dag(random, random.randint(4, 6)))
    graph = nx.Graph(edges)
    graph = graph.subgraph(max(nx.connected_components(graph), key=len))
    dags = oracle.extensions([], sorted(graph.edges))
    knowledge = random.sample(
        sorted(random.choice(sorted(dags, key=sorted))), random.randint(0, min(2, len(graph.edges)))
    )
    explorer = mecviz.explore(MEC(undirected=sorted(graph.edges)).given(knowledge))
    explorer.reroot(random.choice(sorted(map(sorted, nx.find_cliques(graph)))))
    left, shown = oracle.agreeing(dags, knowledge), boxes(explorer)
    assert set(shown) == set(map(frozenset, nx.find_cliques(graph)))

    unclaimed = set(left)  # a box takes the DAGs that no box before it has, and the root comes first
    for clique, (standing, tiles) in shown.items():
        first = [dag for dag in dags if all(a in clique for a, b in dag if b in clique)]
        forced = {arc for arc in frozenset.intersection(*map(frozenset, first)) if not clique >= set(arc)}
        assert (standing == "out") == any((b, a) in forced for a, b in knowledge)
        if standing != "out" and len(clique) <= 4:
            assert set(tiles) == set(permutations(clique))
            for order, fate in tiles.items():
                is_against = any((b, a) in knowledge for a, b in combinations(order, 2))
                own = {dag for dag in left if begins_with(dag, order)}
                assert (fate == "against") == is_against
                assert own <= unclaimed if fate == "counted" else own.isdisjoint(unclaimed)
        assert (standing == "in") == bool(unclaimed.intersection(first))
        unclaimed -= set(first)
    assert not unclaimed
    hulls = explorer.children[0].marks["hulls"]
    assert {
        frozenset(explorer.mec.nodes[v] for v in hull["region"][0]): hull["standing"] for hull in hulls
    } == {clique: standing for clique, (standing, _) in shown.items()}


def tags(explorer):
    return [hull["tag"] for hull in explorer.children[0].marks["hulls"]]


def test_hulls_show_under_why_and_steps_and_wherever_the_switch_says():
    explorer = mecviz.explore(mecviz.example("paper-2").given("1 -> 2; 3 -> 6"))
    assert sorted(tags(explorer)) == ["✓ 24 DAGs", "✓ 8 DAGs", "✗ none"] and "K-consistent" in text(
        explorer, "legend"
    )
    explorer.show("edges")
    assert not tags(explorer) and html(explorer, "tree").count("data-hull=") == 3
    send(explorer, "show_hulls", True)
    assert len(tags(explorer)) == 3 and "data-hull=" not in html(explorer, "tree")
    explorer.show("why")
    send(explorer, "show_hulls", False)
    explorer.select([5, 6, 7])
    assert tags(explorer) == ["✗ none"]


def test_only_bands_that_cross_no_other_show_unasked():
    def shown(name):
        return sum(
            hull["shows_band"] for hull in mecviz.explore(mecviz.example(name)).children[0].marks["hulls"]
        )

    assert (shown("paper-2"), shown("sachs"), shown("prefixes")) == (2, 0, 2)


@pytest.mark.parametrize("panels", [["tree"], ["why"], ["tree", "why"], None])
def test_the_tree_is_there_once_whichever_panel_names_it(panels):
    explorer = mecviz.explore(mecviz.example("paper-2"), panels=panels)
    assert (
        text(explorer).count("48 + 40 + 16 = 104") == 1 and len(boxes(explorer)) == len(tags(explorer)) == 3
    )


def test_rerooting_and_subproblems():
    explorer = mecviz.explore()
    explorer.select([5, 6, 7])
    press(explorer, "Make root")
    assert "24 + 40 + 40 = 104" in text(explorer, "tree")
    explorer.select([3, 4, 5, 6], forced=True)
    assert explorer.selected == tuple("3456") and len(explorer.children[0].marks["near"]) == 4
    explorer.open_subproblem([5, 6, 7], 1)
    assert "With {5, 6, 7} first, {1, 2} is left to orient, in 2 ways." in text(explorer, "tree")
    assert tags(explorer) == ["✓ 2 DAGs"]
    explorer.orient(3, 6)  # which rules that clique out
    assert "would point 6 → 3, against 3 → 6" in text(explorer, "tree")


def test_steps_narrate_what_the_tree_shows():
    explorer = mecviz.explore("a -- b -- c -- d -- e; b -- d")
    explorer.reroot(["a", "b"])
    explorer.step("count", 0)
    assert "the root is {a, b}" in text(explorer, "panel")
    explorer.open_subproblem(["a", "b"], "c")
    explorer.step("count", 1000)
    assert "{c, d} is one clique, with 2 consistent orders" in text(explorer, "panel")


def test_a_selection_goes_with_its_subproblem():
    explorer = mecviz.explore()
    explorer.open_subproblem([5, 6, 7], 1)
    explorer.select([1, 2])
    explorer.orient(3, 6)
    assert explorer.selected is None
    explorer.undo()
    assert explorer.selected is None and "With {5, 6, 7} first" not in text(explorer, "tree")


def test_the_tree_shows_that_components_multiply():
    sachs = mecviz.example("sachs").given("Mek -> Erk")
    assert "(24 + 8 + 2 + 8 + 0) × 6 = 252" in text(mecviz.explore(sachs), "tree")


def test_a_large_clique_has_a_bar_for_its_orders():
    explorer = mecviz.explore(MEC(undirected=combinations(range(6), 2)).given([(0, 1)]))
    assert "360 counted360 against 0 → 1" in text(explorer, "tree") and "data-order" not in html(explorer)


def test_a_large_tree_leads_with_the_count_and_folds_what_is_ruled_out():
    mec = MEC(undirected=[*pairwise(range(40)), (20, 41), (21, 41)]).given([(29, 30), (5, 4)])
    explorer = mecviz.explore(mec)
    shown = text(explorer, "tree")
    assert next(iter(boxes(explorer))) == {20, 21, 41} and not tags(explorer)
    assert "✗ 9 cliques would point 30 → 29, against 29 → 30." in shown
    assert "✗ 4 cliques would point 4 → 5, against 5 → 4." in shown
    explorer.select([0, 1])
    assert boxes(explorer)[frozenset({0, 1})][0] == "out" and tags(explorer) == ["✗ none"]


def test_the_plot_says_what_a_tap_will_do():
    explorer = mecviz.explore()
    assert "Tap an edge, and a bar will show" in text(explorer, "plot")
    explorer.orient(1, 2)
    assert "Tap an edge" not in text(explorer, "plot") and "1 → 2: 52" in text(explorer, "plot")
