"""Drawing and mending a graph in the explorer."""

import json
import re
from html import unescape
from itertools import combinations, permutations, product
from random import Random

import networkx as nx
import oracle
import pytest
from page import html, places, press, send, text

import mecviz
from mecviz import MecvizError, example, explore, load
from mecviz.core.cycles import on_every_cycle
from mecviz.core.marked import MarkedGraph
from mecviz.core.repairs import repairs
from mecviz.document.interpreting import interpret
from mecviz.document.saved import restoring, saving
from mecviz.public.mec import document_of

MARKS = ("->", "<-", "--", "drop")


def kinds(explorer):
    return sorted(
        c["classes"].split()[0] for c in explorer.children[0].marks["changes"].values() if "classes" in c
    )


def test_a_chain_and_then_a_collider():
    explorer = explore()
    send(explorer, "pick_example", "new")
    for x in (100, 200, 300):
        send(explorer, "add_node_at", x, 50)
    for v in (0, 1, 1, 2):
        send(explorer, "tap_node", v)
    assert explorer.mec == load("a -> b -> c") and kinds(explorer) == ["reversible"] * 2
    assert "a → b and b → c are reversible" in explorer.status
    send(explorer, "tap_edge", 1, 2)
    send(explorer, "remark", 1, 2, "<-")
    assert explorer.mec.count() == 1 and "part of the v-structure a → b ← c" in explorer.status
    assert places(explorer) == {"a": (100, 50), "b": (200, 50), "c": (300, 50)}
    sizes = []
    for _ in range(7):
        explorer.undo()
        sizes.append((len(explorer.mec.nodes), explorer.mec.count()))
    assert sizes == [(3, 3), (3, 2), (3, 1), (2, 1), (1, 1), (0, 1), (7, 104)]


def test_a_typed_dag_says_why_it_lost_its_arrowheads():
    assert "leaves 2 arrows undecided: other directions claim the same" in explore("a -> b -> c").status


def extensions(marks):
    directed = [pair if mark == "->" else pair[::-1] for pair, mark in marks.items() if mark in MARKS[:2]]
    undirected = [pair for pair, mark in marks.items() if mark == "--"]
    if "<->" in marks.values():
        return set()
    found = oracle.extensions(directed, undirected)
    return oracle.equivalent_dags(frozenset(directed)) if found and not undirected else found


def test_any_edits_give_what_load_would_and_keep_what_still_applies():
    random = Random(0)
    for _ in range(12):
        explorer, marks = explore(mecviz.MEC(nodes=range(5)), panels=[], seed=1), {}
        start = places(explorer)
        for _ in range(25):
            pair, mark = random.choice(list(combinations(range(5), 2))), random.choice((*MARKS, "--", "--"))
            if mark == "drop" and marks.get(pair, "drop") == "drop":
                continue
            marks[pair] = mark
            explorer.mend(*pair, mark)
            document, dags = explorer._session.document, extensions(marks)
            assert saving.write(restoring.read(saving.write(document))) == saving.write(document)
            assert (explorer.mec is None) == (not dags) and places(explorer) == start
            if dags:
                assert explorer.mec.count() == len(oracle.agreeing(dags, explorer.mec.knowledge)) > 0
                assert frozenset(document.truth.arrows) in oracle.equivalent_dags(next(iter(dags)))
                if still_open := [arrow for arrow, share in explorer.mec.shares().items() if 0 < share < 1]:
                    explorer.orient(*random.choice(still_open))


def test_assumptions_and_the_question_survive_where_they_apply():
    explorer = explore(example("coffee"))
    explorer.ask("coffee", "focus")
    explorer.given("stress -> coffee; sleep -> focus")
    explorer.exclude("stress")
    before = places(explorer)
    explorer.add_node("exam")
    explorer.rename_node("stress", "worry")
    assert explorer.mec.knowledge == (("worry", "coffee"), ("sleep", "focus"))
    assert document_of(explorer.mec).excluded == ("worry",) and places(explorer)["worry"] == before["stress"]
    explorer.mend("exam", "focus", "<-")
    explorer.mend("exam", "coffee", "--")  # a chordless cycle, through which the knowledge waits
    assert explorer.mec is None
    explorer.remove_node("exam")
    assert explorer.mec.count() == 3 and explorer.status.endswith("coffee affects focus in 1 of the 3 DAGs.")
    explorer.mend("worry", "coffee", "drop")
    assert "worry → coffee no longer applies" in explorer.status
    assert explorer.mec.knowledge == (("sleep", "focus"),)
    explorer.remove_node("focus")
    assert document_of(explorer.mec).question is None


def test_an_experiment_goes_when_its_node_gains_an_edge():
    explorer = explore("a -> b -> c; d")
    explorer.intervene("a")
    explorer.mend("c", "d", "->")
    assert [step.label for step in explorer.mec.steps] == ["do(a)"]
    explorer.mend("a", "c", "->")
    assert explorer.mec.steps == () and "do(a) no longer applies" in explorer.status


def test_a_loaded_dag_answers_for_as_long_as_it_is_in_the_class(tmp_path):
    explorer = explore(example("sachs"))
    explorer.mend("Plcg", "PIP2", "--")
    assert "as knowledge, which leaves 1 of 336 DAGs" in explorer.status
    press(explorer, "Free the arrows")
    explorer.save(tmp_path / "work.json")
    for again in (explorer, explore(tmp_path / "work.json")):
        again.intervene("PKA")
        assert again.mec.count() == 12 and ("PKC", "PKA") in again.mec.knowledge
        again.mend("Plcg", "PIP2", "->")
        again.mend("PIP3", "PIP2", "<-")
        assert ("PIP2", "PIP3") in document_of(again.mec).truth.arrows
    explorer.mend("Plcg", "Akt", "->")
    explorer.undo()
    assert explorer.status == "Undoing that edit leaves 12 DAGs."
    explorer.add_node("new")
    explorer.mend("new", "Plcg", "--")
    assert "a hidden draw will answer" in explorer.status


def test_extra_arrows_that_were_taken_back_stay_so():
    explorer = explore("a -> b -- c -- d")
    explorer.orient("b", "a")
    explorer.add_node("z")
    assert (explorer.mec.knowledge, explorer.status) == ((("b", "a"),), "You added z.")


def test_a_renamed_node_keeps_its_data_unless_there_is_a_column_of_that_name():
    explorer = explore("a -- b", data={"a": [1, 2, 3, 5], "b": [2, 4, 7, 9], "c": [3, 6, 9, 15.1]})
    explorer.ask("a", "b")
    explorer.rename_node("a", "x")
    assert "1.8 (" in text(explorer, "panel") and "keeps its column" in explorer.status
    explorer.rename_node("b", "c")
    assert "3.026 (" in text(explorer, "panel") and "now uses the data's column c" in explorer.status


def test_a_graph_that_needs_mending_is_saved(tmp_path):
    explore("a -- b -- c -- d -- a; d <-> e").save(tmp_path / "work.json")
    assert "It takes 2 edits" in text(explore(tmp_path / "work.json"), "panel")
    with pytest.raises(MecvizError, match="d <-> e"):
        load(tmp_path / "work.json")


def test_turning_to_a_question_ends_the_editing():
    explorer = explore("a -> b -> c")
    send(explorer, "edit", True)
    for _ in range(2):
        send(explorer, "add_node_at", 900, 900)  # a double click
    explorer.show("question")
    send(explorer, "tap_node", 0)
    send(explorer, "tap_node", 2)
    assert len(explorer.mec.nodes) == 4 and "a affects c in 1 of the 3 DAGs" in explorer.status


@pytest.mark.parametrize(
    ("method", "arguments", "cause"),
    [
        ("add_node", [1], "called 1 already"),
        ("add_node", [" "], "needs a name"),
        ("add_node", [[]], "needs a name"),
        ("rename_node", [1, "2"], "called 2 already"),
        ("remove_node", ["x"], "Unknown node"),
        ("mend", [1, 1, "->"], "self-loop"),
        ("mend", [1, 7, "drop"], "no edge between"),
        ("mend", [1, 7, "=>"], "Unknown mark"),
    ],
)
def test_a_bad_edit_names_its_cause_and_changes_nothing(method, arguments, cause):
    explorer = explore()
    with pytest.raises(MecvizError, match=cause):
        getattr(explorer, method)(*arguments)
    assert explorer.mec == example("paper-2") and not explorer._session.history.can_move(-1)


def test_edges_can_be_typed_and_new_nodes_find_room():
    explorer = explore()
    send(explorer, "pick_example", "new")
    send(explorer, "type_edges", {"knowledge": "smoking -> tar -> cancer; genes -> smoking; genes -> cancer"})
    assert explorer.mec == load("smoking -> tar -> cancer; genes -> smoking; genes -> cancer")
    assert all(abs(complex(*p) - complex(*q)) > 90 for p, q in combinations(places(explorer).values(), 2))
    explorer.undo()
    assert explorer.mec.nodes == ()


def broken_graphs():
    random = Random(5)
    while True:
        pairs = list(combinations(range(random.choice((4, 5))), 2))
        marks = dict(
            zip(pairs, random.choices((*MARKS, "<->"), (3, 3, 4, 5, 0.4), k=len(pairs)), strict=True)
        )
        if not extensions(marks):
            yield marks


def test_the_suggested_edits_are_all_the_fewest():
    sizes = set()
    for marks, _ in zip(broken_graphs(), range(40), strict=False):
        by_mark = {mark: [pair for pair in marks if marks[pair] == mark] for mark in (*MARKS, "<->")}
        drawn = MarkedGraph(
            list(range(max(max(marks)) + 1)),
            by_mark["->"] + [pair[::-1] for pair in by_mark["<-"]],
            by_mark["--"],
            [(a, "<->", b) for a, b in by_mark["<->"]],
        )
        ways, fewest, complete = repairs(drawn, interpret(drawn).graph, 10**6)
        if fewest > 2:
            continue
        expected = {
            tuple((*pair, mark) for pair, mark in zip(pairs, new, strict=True)): len(dags)
            for size in range(1, fewest + 1)
            for pairs in combinations(marks, size)
            for new in product(MARKS, repeat=size)
            if all(map(str.__ne__, new, map(marks.get, pairs)))
            and (dags := extensions(marks | dict(zip(pairs, new, strict=True))))
        }
        assert {len(way) for way in expected} == {fewest} and len(set(ways)) == len(ways)
        assert set(ways) == set(expected) if complete else set(ways) < set(expected)
        sizes.add(fewest)
        explorer = explore(drawn, panels=[])
        send(
            explorer,
            "repair",
            json.loads(unescape(re.search(r'"repair" data-args="(.*?)"', html(explorer))[1]))[0],
        )
        assert explorer.mec.count() == expected[ways[0]]
    assert sizes == {1, 2}


def test_a_repair_past_the_budget_says_so():
    drawn = MarkedGraph(list("abcd"), [], [*zip("abcd", "bcda", strict=True)])
    assert repairs(drawn, interpret(drawn).graph, 20) == ([], 1, False)
    assert "One edit gives a class, in 10 ways.ChangeDAGs" in text(explore(drawn), "panel")
    assert "drop a — b4" in text(explore(drawn), "panel") and "add a — c10" in text(explore(drawn), "panel")


@pytest.mark.parametrize("parents", [1, 3])
def test_one_back_edge_in_a_large_dag_is_found(parents):
    random = Random(parents)
    arrows = {(random.randrange(max(0, v - 4), v), v) for v in range(1, 1000) for _ in range(parents)}
    first = min(nx.ancestors(nx.DiGraph(arrows), 999))
    drawn = MarkedGraph(random.sample(range(1000), 1000), [*sorted(arrows), (999, first)])
    ways = repairs(drawn, interpret(drawn).graph, 12 * len(arrows)).ways
    ((a, b, mark),) = ways[0]
    assert mark == "drop" and nx.is_directed_acyclic_graph(nx.DiGraph(set(drawn.directed) - {(a, b), (b, a)}))


def test_the_arrows_on_every_cycle_are_those_whose_removal_leaves_none():
    random, sizes = Random(0), set()
    for _ in range(400):
        arrows = random.sample(list(permutations(range(7), 2)), random.randint(5, 10))
        expected = {a for a in arrows if nx.is_directed_acyclic_graph(nx.DiGraph(set(arrows) - {a}))}
        has_cycle = not nx.is_directed_acyclic_graph(nx.DiGraph(arrows))
        assert on_every_cycle(arrows) == (expected if has_cycle else None)
        sizes.add(len(expected) if has_cycle else None)
    assert {None, 0, 1, 2, 3} <= sizes
