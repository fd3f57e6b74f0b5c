"""The explorer without a browser: its methods, and the messages that its page sends."""

import re
from dataclasses import replace
from itertools import combinations
from random import Random

import networkx as nx
import numpy as np
import pytest
from cases import chordal_dag, with_knowledge
from ipywidgets.widgets.widget import _instances
from page import html, places, run_timers, send, text, timer, upload

import mecviz
from mecviz import MEC, MecvizError
from mecviz.app.runtime import driver
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.experiments import running
from mecviz.app.tabs.steps import trace
from mecviz.app.tabs.steps.narration import PSEUDOCODE
from mecviz.app.tree.cliques import TreeView
from mecviz.public.mec import document_of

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


def test_a_failure_shows_and_changes_nothing():
    explorer = mecviz.explore()
    with pytest.raises(MecvizError, match="no edge between 1 and 7"):
        explorer.orient(1, 7)
    send(explorer, "type_knowledge", {"knowledge": "1 -> 9"})
    assert "Unknown node '9'" in text(explorer, "statusbar")
    explorer.observe(lambda change: change.new.knowledge and 1 / 0, "mec")
    send(explorer, "tap_edge", 0, 1)
    assert "ZeroDivisionError" in text(explorer, "statusbar")
    assert explorer.mec.count() == 104 and text(explorer, "header").startswith("104of")


def test_typing_an_arrow_is_a_tap():
    explorer = mecviz.explore()
    for typed in ("1 -> 2", "2->1"):
        send(explorer, "type_knowledge", {"knowledge": typed})
    assert [(step.kind, step.label) for step in explorer.mec.steps] == [("assumption", "2 → 1")]


def test_explorers_are_independent_and_close_completely():
    before = set(_instances)
    mec = mecviz.example("sachs")
    first, second = mecviz.explore(mec), mecviz.explore(mec)
    first.orient("PKC", "Raf")
    first.load(mecviz.example("alarm"))
    assert second.mec.knowledge == ()
    first.close()
    second.close()
    assert set(_instances) <= before


def test_rerooting_and_subproblems():
    explorer = mecviz.explore()
    explorer.reroot([5, 6, 7])
    assert "24 + 40 + 40 = 104" in text(explorer, "panel")
    explorer.select([3, 4, 5, 6], forced=True)
    assert explorer.selected == tuple("3456") and len(explorer.children[0].marks["halo"]) == 4
    explorer.open_subproblem([5, 6, 7], 1)
    assert "With {5, 6, 7} first, {1, 2} is left to orient, in 2 ways." in text(explorer, "panel")
    explorer.orient(3, 6)  # which rules that clique out
    assert "ruled out by 3 → 6" in text(explorer, "tree")


def test_names_stay_text():
    names = ["<b>x</b>", "$a_1$", "Größe", '"><img src=x>']
    explorer = mecviz.explore(MEC(undirected=[*combinations(names[:3], 2), names[2:]]))
    explorer.orient(*names[:2])
    explorer.select(names[:3])
    explorer.preview(names[2])
    for tab in TABS:
        explorer.show(tab)
        assert "<b>x" not in html(explorer) and "<img" not in html(explorer)
        assert all(name in text(explorer, "tree") for name in names)
    assert "<b>x</b> → $a_1$" in text(explorer, "plot")


def test_huge_counts_stay_readable():
    explorer = mecviz.explore(MEC(undirected=[(v, -v) for v in range(1, 7001)]))
    explorer.orient(1, -1)
    assert text(explorer, "header").startswith("8.11 × 10²¹⁰⁶") and str(2**6999) in text(explorer, "header")
    assert "Not drawn: 13,998 nodes and 6,999 edges" in text(explorer, "legend")


def test_a_dense_graph_is_drawn_in_part_and_every_panel_works():
    explorer = mecviz.explore(MEC(undirected=[*combinations(range(150), 2), (0, "leaf")]))
    assert len(explorer.children[0].scene["elements"]) <= 100
    explorer.draw("around", "leaf")
    explorer.orient(0, "leaf")
    for tab, words in zip(TABS, ("First clique", "leaves", "many≥", "1–8 of", "1 of", "Upload"), strict=True):
        explorer.show(tab)
        assert words in text(explorer, "panel")
    with pytest.raises(MecvizError, match="more than 1,000"):
        explorer.draw("whole")


def test_hidden_panels_compute_nothing(monkeypatch):
    for name in ("counting.segments._occurrences", "core.known.nth_order", "app.narration.count_class"):
        monkeypatch.setattr(f"mecviz.{name}", None)
    explorer = mecviz.explore()
    explorer.orient(1, 2)
    assert "Why 52" in text(explorer, "panel")
    with pytest.raises(MecvizError, match="Unknown panel 'graphs'"):
        mecviz.explore(panels=["graphs"])
    assert html(mecviz.explore(panels=["plot"]), "tree", "panel") == ""


def hard_knowledge():
    random = Random(0)
    return "\n".join(f"{u} -> {v}" for u, v in combinations(range(30), 2) if random.random() < 0.2)


def test_too_hard_keeps_the_state_and_offers_more_budget():
    explorer = mecviz.explore(MEC(undirected=combinations(range(30), 2)).with_budget(20), panels=["files"])
    upload(explorer, "knowledge", "hard.txt", hard_knowledge())
    run_timers(explorer)
    assert "k = 30" in explorer.status and explorer.mec.knowledge == ()
    send(explorer, "offer", 0)
    run_timers(explorer)
    assert "budget of 200 states" in explorer.status
    for _ in range(4):
        if not explorer.mec.knowledge:
            send(explorer, "offer", 0)
            run_timers(explorer)
    assert explorer.mec.max_clique_knowledge == 30
    explorer.reset()
    explorer.mec = explorer.mec.with_budget(7)
    explorer.tap(0, 1)
    assert explorer.mec.budget == 7


def test_long_work_can_be_stopped_or_go_on(monkeypatch):
    monkeypatch.setattr(driver, "FIRST_SLICE", 1e-4)
    explorer = mecviz.explore(MEC(undirected=combinations(range(30), 2)))
    upload(explorer, "knowledge", "hard.txt", hard_knowledge())
    resume = timer(explorer)
    assert "Counting…Stop" in text(explorer, "statusbar")
    send(explorer, "stop")
    send(explorer, *resume)
    assert (explorer.status, explorer.mec.knowledge, timer(explorer)) == (
        "Stopped. Nothing has changed.",
        (),
        None,
    )
    upload(explorer, "knowledge", "hard.txt", hard_knowledge())
    send(explorer, "show_tab", "files")
    assert "its change was not made" in explorer.status
    upload(explorer, "knowledge", "hard.txt", hard_knowledge())
    run_timers(explorer)
    assert explorer.mec.count() == MEC(undirected=combinations(range(30), 2)).given(hard_knowledge()).count()


def test_edges_and_dags_panels():
    explorer = mecviz.explore()
    explorer.shade()
    assert "3 → 1" + "80" + "24" + "1 → 3" in text(explorer, "panel")
    explorer.show_dag(103)
    changes, last = explorer.children[0].marks["changes"], list(explorer.mec.dags())[-1]
    forward = {key for key, change in changes.items() if "forward" in change["classes"]}
    assert forward == {f"e{int(a) - 1}-{int(b) - 1}" for a, b in last.edges if a < b} and len(changes) == 13


def test_an_experiment_is_one_step():
    truth = nx.DiGraph([("a", "b"), ("b", "c"), ("b", "d")])
    explorer = mecviz.explore(truth)
    explorer.intervene("b")
    assert set(explorer.mec.knowledge) == set(truth.edges) and text(explorer, "plot").count("do(b)") >= 1
    explorer.undo()
    explorer.suppose("b", [])
    assert (explorer.mec.count(), explorer.mec.steps[0].label) == (1, "do(b)?")
    explorer.show("experiments")
    assert "You have ruled the truth out" in text(explorer, "panel")
    with pytest.raises(MecvizError, match="b → a rules out the truth"):
        explorer.intervene("c")
    explorer.reset()
    with pytest.raises(MecvizError, match=r"In no remaining DAG does b have the parents \{a, c\}"):
        explorer.suppose("b", ["a", "c"])
    explorer.exclude("b")
    with pytest.raises(MecvizError, match="b cannot be manipulated"):
        explorer.intervene("b")


def play(explorer):
    while explorer.mec.count() > 1:
        explorer.intervene(explorer.mec.rank_interventions("entropy")[0].node)
    return explorer.mec.knowledge


def test_the_challenge(tmp_path):
    first, second = mecviz.explore(mecviz.example("sachs")), mecviz.explore(mecviz.example("sachs"))
    second.orient("Akt", "Erk")
    for explorer in (first, second):
        explorer.challenge(7)
    first.intervene(first.mec.rank_interventions("entropy")[0].node)
    for cheat in (first.undo, lambda: first.orient("PIP2", "PIP3"), lambda: first.intervene(["Raf", "Mek"])):
        with pytest.raises(MecvizError, match="In the challenge"):
            cheat()
    first.save(tmp_path / "game.json")
    resumed = mecviz.explore(tmp_path / "game.json")
    assert play(resumed) == play(second)
    you, greedy, par = map(
        int, re.search(r"You (\d) · greedy (\d) · par (\d)", text(resumed, "panel")).groups()
    )
    assert you == greedy >= par > 0


def shown(explorer):
    return sum(
        "shown" in change.get("classes", "") for change in explorer.children[0].marks["changes"].values()
    )


def test_leaving_a_challenge():
    explorer = mecviz.explore(mecviz.example("sachs"))
    explorer.exclude("Akt")
    before = document_of(explorer.mec)
    explorer.challenge(1)
    play(explorer)
    with pytest.raises(MecvizError, match="has been found"):
        explorer.intervene("PKA")
    explorer.reset()
    assert replace(document_of(explorer.mec), meaning=before.meaning) == before
    explorer.challenge(2)
    send(explorer, "reveal", True)  # Give up
    assert shown(explorer) == 17


def test_the_default_truth_outlasts_undo():
    explorer = mecviz.explore()
    explorer.intervene(3)
    revealed = explorer.mec.knowledge
    explorer.undo()
    explorer.orient(*revealed[0])
    explorer.intervene(3)
    assert explorer.mec.steps[-1].arcs == revealed


def test_an_experiment_keeps_all_its_edges():
    explorer = mecviz.explore(seed=np.int64(1))
    explorer.intervene(7)
    result = explorer.mec
    a, b = result.knowledge[0]
    explorer.release(a, b)
    explorer.orient(b, a)
    assert explorer.mec.count() == 0
    explorer.tap(a, b)
    assert explorer.mec.steps == result.steps


def test_orient_settles_an_edge_that_was_given_both_ways():
    explorer = mecviz.explore(mecviz.example("paper-2").given("1 -> 2; 2 -> 1"))
    explorer.orient(1, 2)
    assert explorer.mec.count() == 52
    explorer.mec = explorer.mec.given("3 -> 6")
    assert explorer.status.startswith("The new knowledge took 52 DAGs to 32")


def test_saved_work_keeps_its_budget(tmp_path):
    mecviz.example("chain").with_budget(10**6).save(tmp_path / "work.json")
    assert mecviz.explore(tmp_path / "work.json").mec.budget == 10**6


def test_a_paused_comparison_gives_the_same_curves(monkeypatch):
    monkeypatch.setattr(driver, "FIRST_SLICE", 1e-4)
    explorer = mecviz.explore(mecviz.example("sachs"), panels=["experiments"])
    explorer.compare_strategies(2)
    send(explorer, *timer(explorer))
    send(explorer, "stop")
    assert timer(explorer) is None
    explorer.compare_strategies(2)
    run_timers(explorer)
    curves = running.comparison(explorer._session).curves
    assert curves == explorer.mec.compare_strategies(2, progress=False)


def test_strategies_are_compared_with_a_progress_bar():
    explorer = mecviz.explore()
    explorer.compare_strategies(5)
    assert '<progress max="20" value="0"' in html(explorer)
    run_timers(explorer)
    assert "Mean experiments: random" in text(explorer, "panel")


def test_mending():
    explorer = mecviz.explore("a -- b -- c -- d -- a; d <-> e")
    assert explorer.mec is None and "d <-> e" in explorer.status
    explorer.mend("d", "e", "drop")
    assert explorer.mec is None and "chordless cycle" in explorer.status
    explorer.mend("a", "b", "drop")
    assert explorer.mec.count() == 4 and explorer.status.startswith("You dropped d — e and dropped a — b.")
    explorer.undo()
    assert explorer.mec is None


def test_uploads():
    explorer = mecviz.explore()
    explorer.orient(1, 2)
    upload(explorer, "graph", "empty.csv", "")
    assert "empty" in explorer.status and explorer.mec.count() == 52
    upload(explorer, "graph", "m.csv", "a,b,c\n0,1,0\n0,0,0\n0,1,0")
    send(explorer, "offer", 1)
    assert explorer.mec.count() == 3
    upload(explorer, "graph", "k.txt", "/knowledge\naddtemporal\n1 a\n2 b z\nforbiddirect\na c")
    assert (explorer.mec.count(), len(explorer.mec.steps)) == (1, 1) and "z" in explorer.status
    explorer.show("files")
    assert "directed a → b" in text(explorer, "panel") and "did not apply" in text(explorer, "panel")


def test_saving_keeps_dragged_nodes(tmp_path):
    explorer = mecviz.explore(MEC(undirected=[(1, "b"), ("b", "c")]))
    send(explorer, "drag", 0, 311.5, 77)
    explorer.orient(1, "b")
    explorer.save(tmp_path / "work.json")
    again = mecviz.explore(tmp_path / "work.json")
    assert again.mec == explorer.mec and again.mec.positions[1] == (311.5, 77)
    assert again.children[0].scene["elements"] == explorer.children[0].scene["elements"]


def frames(mec, algorithm, clique=None):
    session = Session(document_of(mec))
    trace.StepsView.set(session, algorithm=algorithm)
    TreeView.set(session, clique=clique)
    recorded = trace.trace(session)
    recorded.reach(10**6)
    assert all(0 <= frame.line < len(PSEUDOCODE[algorithm]) for frame in recorded.frames)
    return recorded.frames


def test_steps_end_at_the_count():
    for mec, left, _ in with_knowledge()[::13]:
        assert frames(mec, "count")[-1].total == len(left)
        assert not left or len(frames(mec, "meek")) == len(mec.implied()) + 2
        for term in (term for component in mec.explain() for term in component.terms):
            last = frames(mec, "valid-perm", term.clique)[-1]
            assert last.total == term.phi
            assert not last.tokens or sum(not token.style for token in last.tokens) == term.phi
            assert ("not K-consistent" in frames(mec, "lbfs", term.clique)[-1].sentence) != term.consistent


def test_steps_are_lazy_on_a_large_graph():
    session = Session(document_of(MEC(undirected=chordal_dag(Random(0), 500))))
    trace.seek(session, 3)
    assert len(trace.trace(session).frames) == 5


def test_a_step_far_past_the_end_is_the_last():
    explorer = mecviz.explore()
    explorer.step("count", 10**20)
    assert "The product over 1 component is 104." in text(explorer, "panel")


@pytest.mark.parametrize(("size", "part"), [(10, ["undecided"]), (60, ["undecided"]), (600, ["around", 0])])
def test_a_drag_in_a_part_is_saved(size, part, tmp_path):
    explorer = mecviz.explore(MEC(undirected=[(v, v + 1) for v in range(size)]), panels=[])
    explorer.draw(*part)
    send(explorer, "drag", 1, 311.5, 77)
    explorer.save(tmp_path / "work.json")
    again = mecviz.explore(tmp_path / "work.json", panels=[])
    again.draw(*part)
    assert places(again) == places(explorer) and places(again)["1"] == (311.5, 77)


def test_undo_moves_no_node_and_a_drag_is_no_new_value():
    explorer, seen = mecviz.explore(), []
    explorer.tap(1, 2)
    explorer.observe(seen.append, "mec")
    send(explorer, "drag", 0, 311.5, 77)
    assert not seen
    explorer.undo()
    assert places(explorer)["1"] == (311.5, 77) and len(seen) == 1


def test_two_nodes_are_not_taken_for_their_tuple():
    explorer = mecviz.explore(MEC(undirected=[(0, 1), (1, (0, 1)), ((0, 1), 2), (2, 3)]))
    for clique in ([0, 1], (0, 1), {0, 1}):
        explorer.select(clique)
        explorer.reroot(explorer.selected)
        assert explorer.selected == (0, 1)
    send(explorer, "select_clique", 0, 0)
    send(explorer, "select_clique", 0, 0)
    assert explorer.selected == (0, 1)
    explorer.exclude([0, 1])
    explorer.show("experiments")
    assert "0cannot be manipulated1cannot be" in text(explorer, "panel") and "(0, 1)3" in text(
        explorer, "panel"
    )
    explorer.compare_strategies(2)
    run_timers(explorer)
    curves = running.comparison(explorer._session).curves
    assert curves == explorer.mec.compare_strategies(2, exclude=[0, 1], progress=False)
    explorer.intervene((0, 1))
    assert explorer.mec.steps[0].targets == ((0, 1),)


def test_a_selection_goes_with_its_subproblem():
    explorer = mecviz.explore()
    explorer.open_subproblem([5, 6, 7], 1)
    explorer.select([1, 2])
    explorer.orient(3, 6)
    assert explorer.selected is None
    explorer.undo()
    assert explorer.selected is None and "With {5, 6, 7} first" not in text(explorer, "panel")


def test_the_first_tap_may_point_either_way_and_the_cycle_goes_on():
    explorer, seen = mecviz.explore(), []
    explorer.observe(lambda change: seen.append(change.new.knowledge), "mec")
    for backward in (True, False, False, False):
        send(explorer, "tap_edge", 0, 2, backward)
    assert seen == [(("3", "1"),), (("1", "3"),), (), (("1", "3"),)]


def test_what_is_still_undecided_follows_the_knowledge():
    explorer = mecviz.explore(mecviz.example("sachs"))
    explorer.draw("open")
    explorer.orient("Akt", "Erk")
    explorer.orient("Plcg", "PIP3")
    still = {edge for edge, share in explorer.mec.shares().items() if 0 < share < 1}
    assert set(places(explorer)) == {node for edge in still for node in edge}
    explorer.given(list(explorer.mec.sample(1, 0)[0].edges))
    for tab in TABS:
        explorer.show(tab)
        assert len(places(explorer)) == 2  # the last arrow, so that it can be taken back


def test_search_ignores_case_suggests_names_and_its_error_clears():
    explorer = mecviz.explore(mecviz.example("alarm"))
    send(explorer, "look_around", {"node": "ventlug"})
    assert explorer.status.startswith("No node is called “ventlug”. Did you mean VENTLUNG")
    send(explorer, "look_around", {"node": " hr "})
    assert explorer.status == "" and "Around {HR}" in text(explorer, "graphbar")
    assert '<option value="VENTLUNG"' in html(explorer, "graphbar")


def test_the_tree_shows_that_components_multiply():
    assert "2 components: 56 × 6 = 336" in text(mecviz.explore(mecviz.example("sachs")), "tree")
