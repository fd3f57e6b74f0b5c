"""Tier numbers, wildcards, bnlearn's two lists, and columns that allow."""

import warnings
from itertools import combinations, product
from random import Random

import networkx as nx
import numpy as np
import oracle
import pandas as pd
import polars as pl
import pytest

from mecviz import MEC, MecvizError, load
from mecviz.formats.source import Upload

CHAIN = load("a -- b -- c")
NUMBERS = {"a": 2, "b": 1, "c": 1}
TABLE = {"Variable": list(NUMBERS), "Tier": list(NUMBERS.values())}


def arrows(*pairs):
    return pd.DataFrame(list(map(tuple, pairs)), columns=["from", "to"])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "options",
    [
        {"tiers": NUMBERS},
        {"tiers": {"a": 1990.5, "b": 1980, "c": 1980}},
        {"tiers": {"a": "10", "b": "9", "c": "9"}},
        {"tiers": {2: ["a"], 1: {"b", "c"}}},
        {"tiers": pd.Series(NUMBERS)},
        {"tiers": [2, 1, 1]},
        {"tiers": np.array([2, 1, 1])},
        {"tiers": pd.DataFrame(TABLE)},
        {"tiers": pl.DataFrame(TABLE)},
        {"tiers": pd.Series(NUMBERS).to_frame("tier")},
        {"knowledge": pd.DataFrame(TABLE)},
        {"knowledge": Upload("tiers.csv", pd.DataFrame(TABLE).to_csv(sep=";").encode())},
        {"knowledge": Upload("tiers.csv", pd.Series(NUMBERS, name="tier").to_csv().encode())},
    ],
)
def test_a_tier_number_for_each_node(options):
    known = CHAIN.given(**options)
    assert (known.knowledge, known.count()) == ((("b", "a"),), 2)


def test_a_series_numbers_nodes_that_are_numbers_and_a_list_orders_them():
    path = load(nx.path_graph(3))
    assert path.given(tiers=pd.Series({0: 1, 1: 2, 2: 0})).count() == 0
    assert path.given(tiers=[1, 2, 0]).knowledge == ((1, 0), (1, 2))
    assert CHAIN.given(tiers=pd.Series(["b", "a", "c"])).knowledge == (("b", "a"), ("b", "c"))


def test_a_node_with_no_number_is_in_no_tier():
    assert CHAIN.given(tiers=pd.Series({"a": 2, "b": 1, "c": None})).knowledge == (("b", "a"),)


@pytest.mark.parametrize(
    ("options", "knowledge"),
    [
        ({"knowledge": "* !-> b"}, {("b", "a"), ("b", "c")}),
        ({"knowledge": "a !-> *"}, {("b", "a")}),
        ({"knowledge": "b -> *"}, {("b", "a"), ("b", "c")}),
        ({"forbidden": "* -> a"}, {("a", "b")}),
        ({"forbidden": [("*", "a")]}, {("a", "b")}),
        ({"forbidden": arrows("*a")}, {("a", "b")}),
    ],
)
@pytest.mark.filterwarnings("error")
def test_a_star_is_every_node(options, knowledge):
    assert set(CHAIN.given(**options).knowledge) == knowledge


def test_a_node_that_is_called_star_is_just_itself():
    assert MEC(undirected=[("*", "a"), ("a", "b")]).given('"*" !-> a').knowledge == (("a", "*"),)


def test_a_whitelist_with_both_directions_only_joins():
    assert CHAIN.given(arrows("ab", "ba")).count() == 3
    with pytest.warns(UserWarning, match="no edge. They are left out: a – c"):
        assert CHAIN.given(arrows("ac", "ca")).count() == 3


def test_a_whitelist_outranks_a_blacklist():
    with pytest.warns(UserWarning, match="both requires and forbids b → a. The requirement stands"):
        assert CHAIN.given(arrows("ba"), forbidden=arrows("ba", "cb")).knowledge == (("b", "a"), ("b", "c"))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "source",
    [
        "from,to,allowed\nb,a,no\nb,c,yes",
        "from,to,is_allowed\nb,a,0\nc,b,1",
        "from,to,Permitted\nb,a,F\nc,b,T",
        "from,to,status\nb,a,not allowed\nc,b,allowed",
        "from,to,required,allowed\na,b,TRUE,TRUE\nc,b,FALSE,TRUE",
        arrows("ba", "cb").assign(allowed=[False, True]),
    ],
)
def test_to_allow_an_arrow_is_not_to_require_it(source):
    assert CHAIN.given(source).knowledge == (("a", "b"),)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (
            {"forbidden": pd.DataFrame(np.eye(3, dtype=bool), list("abc"), list("abc"))},
            "A matrix is not read",
        ),
        ({"forbidden": np.eye(3, dtype=int)}, "A matrix is not read"),
        ({"knowledge": np.eye(2, dtype=bool)}, "A matrix is not read"),
        ({"tiers": {"a": "early"}}, "The tier of a must be a number"),
        ({"tiers": {"q": 1}}, "Unknown node 'q'"),
        ({"knowledge": "from,to,allowed\na,b,perhaps"}, "Line 2: under allowed"),
        ({"knowledge": Upload("limits.json", b'{"tiers": [["b"], ["a"]]}')}, "not recognised as knowledge"),
        (
            {"knowledge": Upload("k.xml", b"<knowledge><tier>a</tier></knowledge>")},
            "not recognised as knowledge",
        ),
    ],
)
def test_errors_name_their_cause(options, cause):
    with pytest.raises(MecvizError, match=cause):
        CHAIN.given(**options)


def test_a_node_between_tiers_is_named_only_if_a_dag_runs_back_through_it():
    random, named, missed = Random(0), 0, 0
    for _ in range(150):
        dag = frozenset(pair for pair in combinations(range(5), 2) if random.random() < 0.5)
        mec = load(nx.DiGraph(dag) if dag else nx.DiGraph([(0, 1)]))
        rank = {node: random.randrange(2) for node in random.sample(mec.nodes, 2)}
        with warnings.catch_warnings(record=True, action="always") as caught:
            known = mec.given(tiers=rank)
        left = map(
            nx.DiGraph, oracle.agreeing(oracle.extensions(mec.directed, mec.undirected), known.knowledge)
        )
        back = [(u, v) for u, v in product(rank, rank) if rank[u] > rank[v]]
        runs_back = any(nx.has_path(each, *pair) for each in left for pair in back)
        warned = any("in no tier" in str(warning.message) for warning in caught)
        assert runs_back or not warned
        named, missed = named + warned, missed + (runs_back and not warned)
    assert named > 10 and not missed
