"""Tapping and typing on the graph."""

from random import Random

from page import send, text

import mecviz

TABS = ("why", "edges", "experiments", "dags", "steps", "files")


def test_a_tap_cycles_an_edge():
    explorer, seen = mecviz.explore(), []
    explorer.observe(lambda change: seen.append(change.new.knowledge), "mec")
    for _ in range(3):
        explorer.tap(3, 1)
    assert seen == [(("1", "3"),), (("3", "1"),), ()]
    assert explorer.status == "Removing 3 → 1 took 80 DAGs to 104."


def test_taps_explain_themselves():
    explorer = mecviz.explore("a -- b -- c; c -> d <- e")
    explorer.tap("c", "d")
    assert explorer.status == "c → d is fixed by the class: it is part of the v-structure c → d ← e."
    explorer.tap("a", "b")
    assert explorer.status == "Assuming a → b took 3 DAGs to 1 and forced b → c."
    explorer.tap("b", "c")
    assert "b → c was implied" in explorer.status and "rule 1" in explorer.status
    assert explorer.mec.knowledge == (("a", "b"), ("b", "c"))
    explorer.tap("b", "c")
    assert explorer.status.startswith("c → b would leave no DAG together with a → b, so it was skipped.")
    assert explorer.mec.knowledge == (("a", "b"),)


def test_taps_never_leave_no_dag():
    random, explorer = Random(0), mecviz.explore(mecviz.example("sachs"), panels=[])
    for _ in range(200):
        explorer.tap(*random.choice(explorer.mec.undirected))
        assert explorer.mec.count() > 0


def test_history():
    explorer = mecviz.explore()
    explorer.orient(1, 2)
    explorer.orient(2, 1)
    explorer.given("3 -> 6")
    explorer.release(1, 2)
    explorer.reset()
    counts = []
    for move in [explorer.undo] * 6 + [explorer.redo] * 2:
        move()
        counts.append(explorer.mec.count())
    assert counts == [64, 32, 52, 52, 104, 104, 52, 52]
    explorer.mec = mecviz.example("asia")
    assert "6of 6 DAGs" in text(explorer, "header")
    explorer.undo()
    assert explorer.mec.knowledge == (("2", "1"),)


def test_a_contradiction_from_code_is_marked():
    explorer = mecviz.explore(mecviz.example("paper-2").given("1 -> 3; 5 -> 3; 6 -> 7"))
    assert explorer.status == "No DAG is left: 1 → 3 and 5 → 3 cannot hold together."
    looks = [change.get("classes", "") for change in explorer.children[0].marks["changes"].values()]
    assert sorted(look.split()[0] for look in looks) == ["assumed", "conflict", "conflict"]
    for tab in TABS:
        explorer.show(tab)
        assert text(explorer, "header").startswith("0of 104")


def test_typing_an_arrow_is_a_tap():
    explorer = mecviz.explore()
    for typed in ("1 -> 2", "2->1"):
        send(explorer, "type_knowledge", {"knowledge": typed})
    assert [(step.kind, step.label) for step in explorer.mec.steps] == [("assumption", "2 → 1")]


def test_orient_settles_an_edge_that_was_given_both_ways():
    explorer = mecviz.explore(mecviz.example("paper-2").given("1 -> 2; 2 -> 1"))
    explorer.orient(1, 2)
    assert explorer.mec.count() == 52
    explorer.mec = explorer.mec.given("3 -> 6")
    assert explorer.status.startswith("The new knowledge took 52 DAGs to 32")


def test_the_first_tap_may_point_either_way_and_the_cycle_goes_on():
    explorer, seen = mecviz.explore(), []
    explorer.observe(lambda change: seen.append(change.new.knowledge), "mec")
    for backward in (True, False, False, False):
        send(explorer, "tap_edge", 0, 2, backward)
    assert seen == [(("3", "1"),), (("1", "3"),), (), (("1", "3"),)]


def test_a_tap_towards_an_impossible_direction_says_why_and_adds_nothing():
    explorer = mecviz.explore("a -- b -- c")
    explorer.orient("a", "b")
    send(explorer, "tap_edge", 1, 2, True)
    assert explorer.status.startswith("c → b cannot be, so nothing was added. b → c is implied:")
    assert "a → b" in explorer.status and explorer.mec.knowledge == (("a", "b"),)
    send(explorer, "tap_edge", 1, 2, False)
    assert explorer.mec.knowledge == (("a", "b"), ("b", "c"))
