"""All the claims at once, against the search for each pair, which is itself checked by brute force."""

from random import Random

import networkx as nx
import oracle
import pytest

from mecviz import load
from mecviz.core.data.claims import all_claims
from mecviz.core.questions.independence import independences
from mecviz.public.mec import document_of


@pytest.mark.parametrize("seed", range(4))
def test_the_claims_and_their_sets_are_those_of_independences(seed):
    random = Random(seed)
    for size in range(3, 13):
        known = document_of(load(nx.DiGraph([*oracle.random_dag(random, size), (0, "last")]))).known
        among = [v for v in range(len(known.cpdag.nodes)) if random.random() < 0.9]
        assert sorted(all_claims(known, among), key=str) == sorted(independences(known, among), key=str)
