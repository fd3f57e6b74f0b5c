"""The real pgmpy, on the network a → b → c → d ← e."""

import numpy as np
import pandas as pd
import pytest
from pgmpy.base import ADMG, DAG, MAG, PDAG, AncestralBase
from pgmpy.causal_discovery import PC, ExpertKnowledge
from pgmpy.models import DiscreteBayesianNetwork
from pgmpy.readwrite import BIFWriter

from mecviz import MecvizError, load

ARCS = [("a", "b"), ("b", "c"), ("c", "d"), ("e", "d")]
TRUE_CLASS = load("a -> b -> c -> d <- e")


def test_graphs():
    pdag = PDAG(directed_ebunch=ARCS[2:], undirected_ebunch=ARCS[:2])
    assert load(DAG(ARCS)) == load(pdag) == load(DAG(ARCS).to_pdag()) == TRUE_CLASS


def test_pc():
    data = pd.DataFrame(np.random.default_rng(0).normal(size=(2000, 5)), columns=list("abcde"))
    for cause, effect in ARCS:
        data[effect] += 0.8 * data[cause]
    search = PC(ci_test="pearsonr", return_type="pdag", n_jobs=1, show_progress=False).fit(data)
    assert load(search) == load(search.causal_graph_) == TRUE_CLASS
    assert load(search.adjacency_matrix_, format="adjacency") == TRUE_CLASS


def test_what_it_writes():
    network = DiscreteBayesianNetwork(ARCS)
    network.get_random_cpds(n_states=2, inplace=True, seed=0)
    assert load(str(BIFWriter(network))) == load(DAG(ARCS).to_dagitty()) == TRUE_CLASS


@pytest.mark.filterwarnings("ignore::DeprecationWarning")  # pgmpy's own use of pyparsing
def test_it_reads_the_dagitty_export():
    text = TRUE_CLASS.given("a -> b").export("dagitty")
    assert sorted(DAG.from_dagitty(text).edges) == ARCS


def test_expert_knowledge():
    assert TRUE_CLASS.given(ExpertKnowledge(required_edges=[("b", "c")])).knowledge == (("b", "c"),)
    assert TRUE_CLASS.given(ExpertKnowledge(forbidden_edges=[("b", "c")])).knowledge == (("c", "b"),)
    with pytest.warns(UserWarning, match="lacks: z"):
        known = TRUE_CLASS.given(ExpertKnowledge(temporal_order=[["a", "z"], ["b"]]))
    assert (known.knowledge, known.count()) == ((("a", "b"),), 1)


def test_a_search_space_forbids_all_other_arrows():
    space = [("b", "a"), ("b", "c"), ("c", "b"), *ARCS[2:]]
    assert TRUE_CLASS.given(ExpertKnowledge(search_space=space)).knowledge[0] == ("b", "a")
    assert TRUE_CLASS.given(ExpertKnowledge(search_space=space)).count() == 2


def test_an_edited_pdag_is_read_as_it_stands():
    pdag = PDAG(directed_ebunch=[ARCS[2], ("z", "d")], undirected_ebunch=ARCS[:1])
    pdag.add_edges_from([("e", "d"), ("b", "c"), ("c", "b")])
    pdag.remove_node("z")
    assert load(pdag) == TRUE_CLASS


def test_ancestral_graphs_keep_their_marks():
    mag = MAG([("a", "b", "-", ">"), ("b", "c", ">", "-")])
    assert load(mag) == load(mag.edges) == load(ADMG([("a", "b"), ("c", "b")])) == load("a -> b <- c")
    for graph, edge in [
        (MAG([("a", "b", ">", ">")]), "a <-> b"),
        (ADMG(bidirected_ebunch=[("a", "b")]), "a <-> b"),
        (AncestralBase([("a", "b", "o", ">")]), "a o-> b"),
    ]:
        with pytest.raises(MecvizError, match=edge):
            load(graph)


def test_cautions():
    with pytest.warns(UserWarning, match="fully directed"):
        load(PDAG(directed_ebunch=ARCS))
    with pytest.warns(UserWarning, match="a is marked as latent"):
        load(DAG(ARCS, latents={"a"}))
    with pytest.raises(MecvizError, match="This PC holds no graph"):
        load(PC())
