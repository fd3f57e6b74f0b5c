"""Seeded classes with their brute-force DAGs, and larger chordal graphs."""

from functools import cache
from pathlib import Path
from random import Random

import oracle
import pytest

from mecviz import MEC

CORPUS = Path(__file__).parents[2] / "shared" / "corpus"
needs_corpus = pytest.mark.skipif(not CORPUS.is_dir(), reason="the corpus of real graphs is not here")


def build(dags, n):
    directed, undirected = oracle.cpdag(dags)
    return MEC(nodes=range(n), directed=directed, undirected=undirected)


@cache
def classes():
    """Every class of up to 4 nodes, and seeded ones of 5 to 7, as (value, DAGs)."""
    random = Random(1)
    found = [(n, dags) for n in range(1, 5) for dags in oracle.all_classes(n)]
    found += [
        (n, oracle.equivalent_dags(oracle.random_dag(random, n))) for n in [5] * 40 + [6] * 50 + [7] * 30
    ]
    return [(build(dags, n), dags) for n, dags in found]


@cache
def with_knowledge():
    """Each of those under several sets of knowledge, as (value, the DAGs left, all DAGs)."""
    random = Random(2)
    return [
        (mec.given(knowledge), oracle.agreeing(dags, knowledge), dags)
        for mec, dags in classes()
        for knowledge in [[], *(oracle.random_knowledge(random, dags) for _ in range(5))]
    ]


def chordal_dag(random, n, keep=0.8):
    """The arcs of a connected DAG with no v-structure, on shuffled names."""
    parents = [[]]
    for v in range(1, n):
        last = random.randrange(max(0, v - random.choice((3, n))), v)
        parents.append([last, *(u for u in parents[last] if random.random() < keep)])
    name = random.sample(range(n), n)
    return [(name[u], name[v]) for v in range(n) for u in parents[v]]
