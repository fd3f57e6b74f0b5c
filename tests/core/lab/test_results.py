"""Recording a result, against the DAGs that brute force leaves."""

from itertools import combinations, pairwise
from random import Random

import networkx as nx
import oracle
import pytest
from cases import CORPUS, needs_corpus, with_knowledge

from mecviz import MEC, MecvizError, example, load
from mecviz.core.lab.results import moved_by, neighbours, outcome_step, record
from mecviz.core.steps import Origin, Step
from mecviz.public.mec import document_of


def known(mec):
    return document_of(mec).known


def descendants(dag, node):
    graph = nx.DiGraph(dag)
    graph.add_node(node)
    return nx.descendants(graph, node)


@pytest.mark.slow
def test_just_the_possible_ticks_are_taken_and_they_leave_the_right_dags():
    random, refused = Random(0), 0
    for mec, dags, every in random.sample([case for case in with_knowledge() if case[1]], 250):
        value, node = known(mec), random.choice(mec.nodes)
        near = neighbours(value.cpdag, node)
        for ticks in (set(some) for size in range(len(near) + 1) for some in combinations(near, size)):
            allowing = {dag for dag in every if descendants(dag, node) & set(near) == ticks}
            if allowing & dags:
                after, step, moved, dropped, warning = record(value, node, ticks)
                assert oracle.agreeing(every, after.knowledge) == allowing & dags
                assert after.steps == (*value.steps, step) and not dropped and not warning
                assert (step.origin, step.targets) == (Origin.RECORDED, (node,))
                assert all(descendants(dag, node) == set(moved) for dag in allowing)
                assert not record(value, node, moved).warning
                continue
            refused += 1
            with pytest.raises(
                MecvizError, match="which no DAG has with" if allowing else "No DAG of the class"
            ):
                record(value, node, ticks)
            if allowing:
                after, _, _, dropped, _ = record(value, node, ticks, overrule=True)
                left = oracle.agreeing(every, after.knowledge)
                assert left and left <= allowing and dropped
                assert not any(oracle.agreeing(left, step.arcs) for step in dropped)
    assert refused > 100


@pytest.mark.parametrize(
    ("mec", "node", "changed", "words"),
    [
        (
            example("chain"),
            "b",
            [],
            "a → b and c → b would make a new v-structure, since a and c share no edge",
        ),
        (load("a -> b; c -> b"), "b", "a", "every DAG has a → b, because it is part of the v-structure"),
        (load("a -> b; c -> b"), "a", [], "every DAG has a → b"),
        (
            example("chain").given("a -> b"),
            "a",
            [],
            r"gives b → a, which no DAG has with a → b \(assumed\)\.$",
        ),
        (
            example("chain").given("a -> b"),
            "c",
            "b",
            r"\(assumed\): c → b would make a new v-structure with a → b",
        ),
        (example("chain"), "b", ["z"], "Unknown node 'z'"),
    ],
)
def test_impossible_ticks_are_explained(mec, node, changed, words):
    with pytest.raises(MecvizError, match=words):
        record(known(mec), node, changed)


def test_nodes_further_off_are_a_check():
    path = known(MEC(undirected=pairwise("abcde")))
    assert record(path, "c", "d").moved == moved_by(path.cpdag, "c", ["b"]) == ("d", "e")
    assert record(path, "c", ["c", "d", "e"]).warning == record(path, "c", "d").warning == ""
    assert "e should have changed too" in record(path, "c", "d", unchanged="e").warning
    assert "a should not have changed, and e should have changed too" in record(path, "c", ["a", "d"]).warning
    with pytest.raises(MecvizError, match="d cannot have both"):
        record(path, "c", "d", unchanged="d")


def test_made_up_steps_give_way_before_assumptions_and_records_never_do():
    clique = known(MEC(undirected=[*combinations("abc", 2), ("d", "e")]))
    simulated = Step(Origin.SIMULATED, (("a", "b"),), targets=("a", "c"))
    batch = Step(Origin.BATCH, (("d", "e"), ("b", "c")), name="tiers")
    value = clique.with_steps([simulated, batch])
    both = Step(Origin.BATCH, (("d", "e"), ("a", "c")), name="file")

    after, step, _, dropped, _ = record(value, "c", ["a"], overrule=True)  # b → c → a closes a cycle
    assert (after.steps, dropped) == ((batch, step), (simulated,))
    after, step, _, dropped, _ = record(clique.with_steps([both]), "c", ["a"], overrule=True)
    assert [each.arcs for each in (after.steps[0], *dropped)] == [(("d", "e"),), (("a", "c"),)]
    with pytest.raises(MecvizError, match=r"c → a \(recorded for do\(c\)\)"):
        record(after, "a", ["c"], overrule=True)


def test_an_outcome_needs_parents_that_are_neighbours():
    chain = known(example("chain")).cpdag
    assert outcome_step(chain, "b", ["a"], Origin.SUPPOSED).arcs == (("a", "b"), ("b", "c"))
    with pytest.raises(MecvizError, match="no edge between c and a"):
        outcome_step(chain, "a", ["c"], Origin.SUPPOSED)


def test_a_result_needs_no_list_of_outcomes():
    clique = known(MEC(undirected=combinations(range(40), 2)))
    assert record(clique, 0, range(3, 40)).known.count() * 40 * 39 * 38 == clique.count() * 2


@needs_corpus
@pytest.mark.slow
def test_every_outcome_of_a_hub_can_be_recorded():
    mec = load(CORPUS / "networks" / "pathfinder.csv")
    outcomes, near = mec.outcomes("Fault"), set(neighbours(known(mec).cpdag, "Fault"))
    assert len(outcomes) == 124
    assert {
        parents: record(known(mec), "Fault", near - parents).known.count() for parents in outcomes
    } == outcomes
