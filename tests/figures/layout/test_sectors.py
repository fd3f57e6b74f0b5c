"""A hub's groups."""

import cmath
from itertools import groupby
from random import Random

import networkx as nx
import pytest
from figures.geometry import edge_gap, node_gap

from mecviz.figures.layout.placing import place


@pytest.mark.parametrize("name", ["F{}", "A_RATHER_LONG_NAME_{}"])
def test_each_group_has_a_sector_and_few_edges_are_hidden(name):
    random, groups = Random(0), nx.empty_graph(60)
    groups.add_edges_from((v, random.randrange(v - v % 6, v)) for v in range(36) if v % 6)
    groups = nx.relabel_nodes(groups, name.format)
    edges = [*groups.edges, *(("hub", node) for node in groups)]
    at = place(["hub", *groups], edges)
    group_of = {node: i for i, group in enumerate(nx.connected_components(groups)) for node in group}
    round_the_hub = sorted(groups, key=lambda node: cmath.phase(complex(*at[node]) - complex(*at["hub"])))
    runs = [group for group, _ in groupby(map(group_of.get, round_the_hub))]
    assert len(runs) - (runs[0] == runs[-1]) == len(set(runs))
    assert node_gap(at) > 0
    assert sum(edge_gap(at, [edge]) < 0 for edge in edges) <= len(edges) / 20
