"""The DAG that answers experiments is never lost or swapped."""

import pickle

import networkx as nx
import pytest
from page import send, text

import mecviz
from mecviz import MecvizError, example, explore, load
from mecviz.public.mec import document_of

CHAIN = nx.DiGraph([("a", "b"), ("b", "c")])


def answer(explorer, node):
    explorer.intervene(node)
    return set(explorer.mec.steps[-1].arcs)


@pytest.mark.parametrize("source", ["a -- b -- c", "c -> b -> a"])
def test_assigning_a_value_keeps_the_truth(source):
    mec = load(source)
    explorer = explore(mec, truth=CHAIN)
    for value in (mec.given([]), mec, mec.with_budget(5), load("c -- b -- a")):
        explorer.mec = value
        assert answer(explorer, "b") == set(CHAIN.edges)


def test_an_assigned_value_brings_a_truth_to_an_explorer_with_none():
    mec = load("a -- b -- c")
    explorer = explore(mec)
    explorer.mec = explore(mec, truth=CHAIN).mec
    assert answer(explorer, "b") == set(CHAIN.edges)


@pytest.mark.parametrize("leave", ["reset", "assign"])
@pytest.mark.parametrize("seeds", [[0], [0, 1, 2]])
def test_the_truth_is_back_after_giving_up(seeds, leave):
    explorer = explore("a -> b -> c")
    before = explorer.mec
    for seed in seeds:
        explorer.challenge(seed)
        explorer.reveal()
    explorer.reset() if leave == "reset" else explorer.load(before)
    assert answer(explorer, "b") == set(CHAIN.edges)


def test_a_saved_challenge_holds_what_it_put_aside(tmp_path):
    explorer = explore(example("sachs"))
    explorer.exclude("Akt")
    explorer.challenge(1)
    explorer.save(tmp_path / "game.json")
    for again in (explore(tmp_path / "game.json"), explore(pickle.loads(pickle.dumps(explorer.mec)))):
        assert document_of(again.mec).truth.seed == 1
        again.reset()
        assert document_of(again.mec).excluded == ("Akt",)
        assert answer(again, "PKA") == answer(explore(example("sachs")), "PKA")


def test_the_default_truth_outlasts_undo_and_other_graphs():
    explorer = explore()
    first = answer(explorer, 3)
    explorer.undo()
    for a, b in sorted(first)[:2]:
        explorer.orient(a, b)
    explorer.load("a -- b")
    explorer.intervene("a")
    explorer.undo()
    explorer.undo()
    assert answer(explorer, 3) == first


def test_knowledge_from_code_ends_a_challenge():
    explorer = explore()
    explorer.challenge(1)
    other = explore(explorer.mec.given("1->2"), panels=["experiments"])
    assert "Challenge 1" not in text(other) and ("1", "2") in answer(other, 1)
    explorer.intervene(3)
    later = explore(explorer.mec.given(explorer.mec.knowledge).without(explorer.mec.knowledge[:1]))
    later.orient(*explorer.mec.knowledge[0])
    assert answer(later, 5) == answer(explorer, 5)  # the DAG that has answered goes on answering
    assert "Challenge 1" in text(explore(explorer.mec.with_budget(10**6)))


def test_a_challenge_that_was_given_up_stays_so():
    explorer = explore()
    for _ in range(2):
        explorer.challenge(1)
        explorer.intervene(7)
    during = explorer.mec
    explorer.reveal()
    for move in [explorer.undo] * 4 + [explorer.redo] * 4 + [lambda: explorer.load(during)]:
        move()
        assert "Give up" not in text(explorer)


@pytest.mark.parametrize("name", ["paper-2", "sachs"])
def test_undo_takes_the_truth_off_the_graph(name):
    explorer = explore(example(name))
    explorer.reveal()
    assert "the truth" in text(explorer, "legend")
    explorer.undo()
    assert "the truth" not in text(explorer, "legend")


def test_a_truth_waits_for_the_graph_to_be_mended():
    explorer = explore("a -- b -- c -- a; c <-> d", seed=3)
    explorer.mend("c", "d", "drop")
    assert set(document_of(explorer.mec).truth.arrows) == set(explorer.mec.sample(1, 3)[0].edges)
    explorer = explore("a -- b -- c; c <-> d", truth=CHAIN)
    explorer.mend("c", "d", "--")
    assert "The truth that you gave is not used" in explorer.status
    explorer.undo()
    explorer.mend("c", "d", "drop")
    assert answer(explorer, "b") == set(CHAIN.edges)


@pytest.mark.parametrize("seed", ["", "x", "1.5", "1e999999999", "nan"])
def test_a_form_with_no_whole_number_is_refused(seed):
    explorer = mecviz.explore()
    send(explorer, "draw_truth", {"seed": seed})
    assert explorer.status.startswith("The seed must be a whole number")
    with pytest.raises(MecvizError, match="whole number"):
        explorer.challenge(seed)
