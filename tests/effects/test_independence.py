from itertools import combinations, islice, pairwise
from random import Random

import pytest
from cases import classes
from effects import brute_force

from mecviz import MEC, MecvizError, example
from mecviz.core.questions.independence import relation
from mecviz.public.mec import document_of


def is_minimal_separator(dag, a, b, nodes):
    smaller = (part for size in range(len(nodes)) for part in combinations(nodes, size))
    return brute_force.separated(dag, a, b, nodes) and not any(
        brute_force.separated(dag, a, b, part) for part in smaller
    )


def test_d_separation_and_its_reasons_against_brute_force():
    random = Random(5)
    for mec, dags in classes():
        dag = random.choice(sorted(dags, key=sorted))
        for a, b in combinations(random.sample(mec.nodes, len(mec.nodes)), 2):
            others = [v for v in mec.nodes if v not in (a, b)]
            given = random.sample(others, random.randint(0, len(others)))
            found = relation(document_of(mec).known, a, b, given)
            assert (
                mec.independent(a, b, given) == found.independent == brute_force.separated(dag, a, b, given)
            )
            if found.independent:
                assert set(found.blockers) <= set(given)
                assert is_minimal_separator(dag, a, b, found.blockers)
            else:
                assert found.path in brute_force.paths(dag, a, b)
                assert all(brute_force.is_open(other, found.path, given) for other in dags)


def test_each_pair_with_no_edge_is_listed_with_a_minimal_set():
    for mec, dags in classes():
        dag, claims = max(dags, key=sorted), list(mec.independences())
        apart = [pair for pair in combinations(mec.nodes, 2) if pair not in dag and pair[::-1] not in dag]
        assert [(a, b) for a, b, _ in claims] == apart
        assert all(is_minimal_separator(dag, *claim) for claim in claims)


@pytest.mark.slow
def test_sets_on_either_side_against_brute_force():
    random = Random(9)
    for mec, dags in classes():
        if len(mec.nodes) > 3:
            nodes = random.sample(mec.nodes, len(mec.nodes))
            a, b = nodes[:2], set(nodes[2 : random.choice((3, 4))])
            given = nodes[4 : random.randint(4, len(nodes))]
            apart = all(brute_force.separated(min(dags, key=sorted), u, v, given) for u in a for v in b)
            assert mec.independent(a, b, given) == mec.independent(b, a, given) == apart


@pytest.mark.parametrize("kind", [tuple, frozenset])
def test_a_collection_that_is_a_node_stays_one_node(kind):
    both = kind("ab")
    mec = MEC(nodes=["a", "b"], undirected=[(both, "c")])
    assert not mec.independent(both, "c")
    assert mec.independent(["a", "b"], "c")


def test_independences_are_lazy():
    claims = MEC(undirected=list(pairwise(range(5000)))).independences()
    assert [(a, b, len(given)) for a, b, given in islice(claims, 2)] == [(0, 2, 1), (0, 3, 1)]


def test_a_lone_name_may_be_given():
    assert example("coffee").independent("coffee", "focus", given="sleep")
    assert not example("collider").independent("a", "c", given="b")


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda mec: mec.independent("a", "a"), "Both nodes are a"),
        (lambda mec: mec.independent("a", "c", given=["b", "c"]), "c is asked about"),
        (lambda mec: mec.independent(["a", "b"], {"b", "c"}), "b is on both sides"),
        (lambda mec: mec.independent(["a", "b"], "c", given="b"), "b is asked about"),
        (lambda mec: mec.independent([], "c"), "at least one node on each side"),
        (lambda mec: mec.independent("a", "c", given=["z"]), "Unknown node 'z'"),
        (lambda mec: mec.given("a -> b; c -> b").independent("a", "c"), "No DAG is left"),
        (lambda mec: mec.given("a -> b; c -> b").independences(), "No DAG is left"),
    ],
)
def test_bad_questions_are_refused(ask, words):
    with pytest.raises(MecvizError, match=words):
        ask(example("chain"))
