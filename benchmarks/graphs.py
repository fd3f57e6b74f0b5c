"""The graphs to measure on: the paper's, sparse ones of our own, or a corpus."""

from itertools import combinations
from pathlib import Path
from random import Random

import networkx as nx

import mecviz
from mecviz.examples.generators import paper_dag
from mecviz.graphs.basics import Arc


def more_knowledge(mec: mecviz.MEC, knowledge: list[Arc], random: Random) -> list[Arc]:
    """Up to twice the arrows with the same k: new ones join nodes that their cliques' knowledge has."""
    cliques = [set(term.clique) for term in mec.explain()[0].terms]
    ends = [{v for arc in knowledge if clique.issuperset(arc) for v in arc} for clique in cliques]
    pairs = {pair for found in ends for pair in combinations(sorted(found), 2)}.difference(knowledge)
    spare = [
        pair
        for pair in sorted(pairs)
        if all(
            found.issuperset(pair)
            for clique, found in zip(cliques, ends, strict=True)
            if clique.issuperset(pair)
        )
    ]
    return knowledge + random.sample(spare, min(len(spare), len(knowledge)))


def grown_graph(n: int, keep: float, reach: int, random: Random) -> list[Arc]:
    """Each node joins one of the last `reach` nodes, and a share `keep` of that node's earlier neighbours."""
    earlier: list[list[int]] = [[]]
    for v in range(1, n):
        last = random.randrange(max(0, v - reach), v)
        earlier.append([last, *(u for u in earlier[last] if random.random() < keep)])
    return [(u, v) for v in range(n) for u in earlier[v]]


def chordal_graphs(corpus: Path | None, n: int) -> dict[str, list[Arc]]:
    """Six graphs of 64 nodes, or of 1,024."""
    if corpus:
        files = sorted((corpus / "chordal").glob(f"*-{n}-*.gr"))
        numbers = {file.stem: [int(word) - 1 for word in file.read_text().split()[2:]] for file in files}
        return {name: list(zip(ends[::2], ends[1::2], strict=True)) for name, ends in numbers.items()}
    random, shapes = Random(0), [(0.75, 1024), (0.9, 30), (0.93, 10), (0.98, 5), (0.99, 3), (0.995, 3)]
    return {f"grown-{n}-{keep}": grown_graph(n, keep, reach, random) for keep, reach in shapes}


def chordal_set(corpus: Path | None) -> dict[str, list[Arc]]:
    """Six graphs of 1,024 nodes, and one of the paper's with 1,000."""
    return chordal_graphs(corpus, 1024) | {"paper-1000": paper_dag(1000, None, Random(0))}


def hub_network(corpus: Path | None) -> tuple[str, list[tuple[str, str]]]:
    """The arcs of pathfinder, or of a DAG with its size and its one hub."""
    if corpus:
        rows = (corpus / "networks" / "pathfinder.csv").read_text().split()[1:]
        return "pathfinder", [(a, b) for a, b in (row.split(",") for row in rows)]
    random = Random(0)
    dag = nx.DiGraph([("hub", f"n{v}") for v in range(108)])
    dag.add_edges_from((f"n{random.randrange(v // 3)}", f"n{v}") for v in range(21, 108))
    return "a 109-node hub network", list(dag.edges)
