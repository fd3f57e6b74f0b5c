"""The DAGs tab, beside Edges."""

import re
from random import Random

import networkx as nx
import pytest
from page import html, text

import mecviz

TABS = ("why", "edges", "experiments", "dags", "steps", "files")


def test_edges_and_dags_panels():
    explorer = mecviz.explore()
    explorer.shade()
    assert "3 → 1" + "80" + "24" + "1 → 3" in text(explorer, "panel")
    explorer.show_dag(103)
    changes, last = explorer.children[0].marks["changes"], list(explorer.mec.dags())[-1]
    forward = {key for key, change in changes.items() if "forward" in change["classes"]}
    assert forward == {f"e{int(a) - 1}-{int(b) - 1}" for a, b in last.edges if a < b} and len(changes) == 13


def pictures(explorer):
    """Each DAG's label, its arrowheads' tips, and how many of its arrows are on a causal path."""
    found = []
    for button in re.findall(r'<button[^>]*class="mv-dag.*?</button>', html(explorer, "panel")):
        heads = re.findall(r'<path d="([^"]*)" stroke="none"', button)
        tips = frozenset(re.findall(r"M([^L]*)L", "".join(heads)))
        found.append((re.search('aria-label="([^"]*)"', button)[1], tips, heads[-1].count("M")))
    return found


@pytest.mark.parametrize("seed", range(4))
def test_each_dag_keeps_its_place_and_has_its_number_verdict_and_causal_path(seed):
    random, explorer = Random(seed), mecviz.explore("a -- b -- c -- a; c -- d -> e <- f", panels=["dags"])
    explorer.ask("a", "e")
    first, everything = pictures(explorer), [set(dag.edges) for dag in explorer.mec.dags()]
    for _ in range(4):
        explorer.tap(*random.choice(explorer.mec.undirected))
        remaining, now = [set(dag.edges) for dag in explorer.mec.dags()], pictures(explorer)
        assert [tips for _, tips, _ in now] == [tips for _, tips, _ in first]
        for arrows, (label, _, causal) in zip(everything, now, strict=True):
            if not arrows.issuperset(explorer.mec.knowledge):
                assert label.endswith("ruled out")
                continue
            paths = nx.all_simple_edge_paths(nx.DiGraph(list(arrows)), "a", "e")
            on_paths = {arrow for path in paths for arrow in path}
            assert label == f"DAG {remaining.index(arrows) + 1} {'a affects e' if on_paths else 'no effect'}"
            assert causal == len(on_paths)


def test_a_larger_class_keeps_places_once_few_are_left_and_a_contradiction_fades_all():
    explorer = mecviz.explore(panels=["dags"])
    explorer.orient(1, 3)
    explorer.orient(1, 2)
    assert len(pictures(explorer)) == 24 and "The last 24 DAGs" in text(explorer, "panel")
    explorer.show_dag(0)
    assert re.search(r'aria-label="DAG 1" aria-pressed="true"', html(explorer, "panel"))
    explorer.orient(5, 3)
    assert text(explorer, "panel").count("ruled out") == 24 and "No DAG is left" in text(explorer, "panel")
