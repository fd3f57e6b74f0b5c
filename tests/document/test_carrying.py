"""What the user said outlasts the graph that it was said of."""

import json
from itertools import combinations, product
from random import Random

import oracle
import pytest
from page import control, html, press, send, text

from mecviz import MecvizError, explore, load
from mecviz.formats.source import Upload
from mecviz.public.mec import document_of


def chips(explorer):
    return text(explorer, "statusbar").removesuffix(explorer.status)


def reopened(explorer, **options):
    return explore(Upload("work.json", explorer.mec.export("json").encode()), **options)


def test_tiers_direct_an_edge_that_comes_later():
    explorer = explore("a -> b -> c -> d -> e", panels=[])
    explorer.given("a < b c < d e")
    for each in (reopened(explorer, panels=[]), explorer):
        each.mend("a", "c", "->")
        assert each.mec.count() == 2 and "From a < b c < d e follows a → c." in each.status


def test_a_tap_against_tiers_is_an_exception_that_lasts():
    explorer = explore("a -- b; c", panels=[])
    explorer.given("a < b c")
    explorer.tap("a", "b")
    assert "a < b c, except b → a" in chips(explorer)
    explorer = reopened(explorer, panels=[])
    explorer.mend("a", "c", "--")
    assert explorer.mec.knowledge == (("a", "c"), ("b", "a"))
    explorer.rename_node("b", "blood pressure")
    assert 'a < "blood pressure" c, except blood pressure → a' in chips(explorer)


def test_what_a_graph_overrules_comes_back_on_the_next():
    explorer = explore("b -> a; c", panels=[])
    explorer.given("a < b")
    explorer.mend("c", "a", "->")
    assert "a → b, from a < b, cannot hold here" in explorer.status and "except b → a" in chips(explorer)
    explorer.mend("c", "a", "drop")
    assert explorer.mec.knowledge == (("a", "b"),) and "except" not in chips(explorer)


def test_what_a_result_overrules_comes_back_when_it_goes():
    explorer = explore("a -- b", panels=[])
    explorer.given("a < b")
    explorer.record("b", ["a"])
    assert "except b → a" in chips(explorer)
    press(explorer, "Remove do(b)")
    assert explorer.mec.knowledge == (("a", "b"),)


def test_a_result_leaves_a_new_edge_open_and_says_so():
    explorer = explore("a -- b -- c; z", panels=[])
    explorer.record("b", ["a", "c"])
    explorer.mend("z", "b", "--")
    assert explorer.mec.count() == 2 and "b — z open" in chips(explorer)
    assert "The result of do(b) says nothing of b — z." in explorer.status


def test_a_result_holds_for_an_edge_that_was_compelled_when_it_was_seen():
    explorer = explore("a -> b <- c", panels=[])
    explorer.record("a", ["b"])
    explorer.remove_node("c")
    assert explorer.mec.knowledge == (("a", "b"),)


def test_a_result_that_the_graph_contradicts_is_set_aside_and_not_lost():
    explorer = explore("a -> b; c", panels=[])
    explorer.record("b", ["a"])
    explorer.mend("c", "b", "->")
    assert "contradicts what do(b) showed" in explorer.status and "set aside" in chips(explorer)
    explorer = reopened(explorer, panels=[])
    explorer.mend("c", "b", "drop")
    assert explorer.mec.knowledge == (("b", "a"),)


def test_a_results_warning_is_saved():
    explorer = explore("a -- b -- c -- d -- e", panels=[])
    explorer.record("c", ["a", "d"])
    again = reopened(explorer, panels=[])
    assert "a should not have changed" in again.status
    again.tap("a", "b")
    press(again, "Why it may be wrong")
    assert again.status.startswith("do(c) was recorded with a warning")


def test_a_rule_waits_for_a_node_that_the_graph_lacks():
    explorer = explore("a -- b", panels=[])
    explorer.given(Upload("k.txt", b"addtemporal\n1 later*\n2 a z\n3 b"))
    explorer.add_node("later2")
    explorer.mend("later2", "b", "--")
    explorer.mend("later2", "a", "--")
    explorer.rename_node("later2", "first")
    assert set(explorer.mec.knowledge) == {("first", "a"), ("first", "b"), ("a", "b")}


def test_a_wildcard_covers_new_nodes():
    explorer = explore("age -- b; c", panels=[])
    explorer.given("* !-> age")
    explorer.rename_node("age", "years")
    explorer.mend("c", "years", "--")
    assert explorer.mec.count() == 1 and "* !-> years" in chips(explorer)


def test_an_edit_that_opens_a_way_round_the_tiers_says_so():
    explorer = explore("diet -- weight; stroke", panels=[])
    explorer.given("diet < stroke")
    explorer.mend("weight", "stroke", "--")
    assert "weight is in no tier, so stroke can still affect diet" in explorer.status


def test_what_was_set_for_a_deleted_node_is_named():
    explorer = explore("a -- b -- c")
    explorer.plan(costs={"c": 3}, exclude=["c"])
    explorer.remove_node("c")
    assert "That drops the cost of c and the exclusion of c from experiments." in explorer.status


def test_the_graphs_text_is_as_drawn_and_an_edit_of_it_keeps_the_work():
    explorer = explore("weight -> mpg; year -> weight", keep_arrows=True)
    explorer.ask("weight", "mpg")
    explorer.plan(costs={"year": 4})
    explorer.show("files")
    press(explorer, "Edit the current graph")
    draft = text(explorer, "panel").partition("data…")[2].partition("Open as graph")[0]
    assert "weight -> mpg" in draft
    send(explorer, "paste", {"use": "graph", "text": draft + "mpg -> cost"})
    document = document_of(explorer.mec)
    assert (explorer.mec.count(), explorer.mec.effect("weight", "mpg").causes) == (1, 1)
    assert (document.question.pair, document.costs) == (("weight", "mpg"), {"year": 4})


def test_the_second_click_on_a_chips_cross_removes_nothing():
    explorer = explore("a -- b; c -- d; e -- f", panels=[])
    explorer.given("a -> b; c -> d; e -> f")
    for label in ("Remove a → b", "Remove e → f"):
        message = control(explorer, label)
        send(explorer, *message)
        send(explorer, *message)
        assert explorer.status.startswith(label.replace("Remove", "Removing"))
    assert explorer.mec.knowledge == (("c", "d"),)


def test_download_stays_after_tiers_are_typed():
    explorer = explore("a -- b -- c")
    explorer.show("files")
    send(explorer, "type_knowledge", {"knowledge": "a < b c"})
    assert "comes before" in html(explorer, "panel") and "Download" in html(explorer, "panel")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"rules": [{"kind": "wish"}]}, '"kind" must be one of'),
        ({"rules": [{"kind": "forbidden", "tails": ["a"]}]}, '"heads" is missing'),
        ({"rules": [{"kind": "forbidden", "tails": [{"regex": "a"}], "heads": []}]}, '"pattern" is missing'),
        ({"rules": [], "taken_back": [["a", "b"]]}, 'only a step with "rules"'),
        ({"overruled": [["a", "c"]]}, "no edge"),
    ],
)
def test_damaged_rules_are_named(change, cause):
    content = json.loads(load("a -- b -- c").given("a < b c").export("json"))
    content["steps"][0] |= change
    with pytest.raises(MecvizError, match=cause):
        load(json.dumps(content))


@pytest.mark.slow
def test_after_any_edits_the_count_is_that_of_what_was_said():
    random, whole, partial = Random(0), 0, 0
    for _ in range(60):
        explorer = explore("a -> b -> c -> d; e", panels=[])
        rank = {node: random.randrange(3) for node in random.sample("abcde", 4)}
        source = random.choice(
            [node for node in "abcde" if rank.get(node, 0) == 0] or [min(rank, key=rank.get)]
        )
        explorer.given(f"* !-> {source}", tiers=rank)
        banned = {(u, v) for u, v in product(rank, rank) if rank[u] > rank[v]}
        banned |= {(u, source) for u in "abcde"}
        for a, b in random.choices(list(combinations("abcde", 2)), k=4):
            explorer.mend(a, b, "->")
            mec = explorer.mec
            dags = oracle.extensions(mec.directed, mec.undirected)
            if obeying := sum(map(banned.isdisjoint, dags)):
                assert mec.count() == obeying and "except" not in chips(explorer)
                whole += 1
            else:  # no DAG breaks only some of the rules that those left break
                left = oracle.agreeing(dags, mec.knowledge)
                assert left and "except" in chips(explorer)
                assert not any(dag & banned < kept & banned for dag in dags for kept in left)
                partial += 1
    assert whole > 50 and partial > 50
