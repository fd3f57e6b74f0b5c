"""Simulating an experiment, collecting its rows, and recording a real one."""

import math
import re
from itertools import combinations

import networkx as nx
import pytest
from cases import CORPUS
from page import html, run_timers, send, text, timer, upload

import mecviz
from mecviz import MecvizError
from mecviz.app.runtime import driver
from mecviz.app.tabs.data import sources
from mecviz.app.tabs.data.view import Choices
from mecviz.core.data.recipe import Recipe
from mecviz.formats.measurements.reading import read_data
from mecviz.public.mec import document_of

COFFEE = "stress -> coffee -> sleep -> focus; stress -> sleep"


def lab(source=COFFEE, **options):
    return mecviz.explore(source, panels=["experiments", "plot", "data"], **options)


def strips(explorer):
    found = re.findall(r'title="([^"]*)" class="mv-strip-name">.*?</div><span[^>]*>([^<]*)', html(explorer))
    return dict(found)


def marked(explorer, style):
    changes = explorer.children[0].marks["changes"]
    return {explorer.mec.nodes[int(key[1:])] for key, change in changes.items() if change.get("add") == style}


def truth_of(explorer):
    return set(document_of(explorer.mec).truth.arrows)


def test_simulate_shows_what_moved_and_why():
    explorer = lab()
    explorer.intervene("coffee")
    assert strips(explorer) == {
        "coffee": "set to +2",
        "stress": "stayed: it is a cause",
        "sleep": "moved: it is an effect",
        "focus": "moved, through others",
    }
    assert "cannot move its causes" in text(explorer, "panel") and "stress was 0, and is +0.00" in html(
        explorer
    )
    explorer.undo()
    assert not strips(explorer)


def test_just_the_descendants_are_marked_as_moved():
    sachs = mecviz.example("sachs")
    for truth, targets in zip(sachs.sample(3, seed=0), (["Mek"], ["PIP2"], ["Erk", "PKC"]), strict=True):
        explorer = lab(sachs, truth=truth)
        explorer.ask("Raf", "Jnk")
        explorer.intervene(targets)
        assert marked(explorer, "moved") == set().union(*(nx.descendants(truth, t) for t in targets)) - {
            *targets
        }
        near = {other for node in targets for other in nx.all_neighbors(truth, node)}
        assert set(strips(explorer)) == {*targets, *near, "Raf", "Jnk"}


def test_a_graph_too_large_for_a_world_is_simulated_in_words(monkeypatch):
    monkeypatch.setattr("mecviz.core.lab.world.MOST_NODES", 3)
    explorer = lab()
    explorer.intervene("coffee")
    assert "Moved: sleep and focus." in text(explorer, "panel") and "There is no picture" in text(explorer)
    with pytest.raises(MecvizError, match="A world can have 3 nodes at most"):
        explorer.collect("sleep")


def test_collecting_adds_rows_and_decides_nothing_until_it_is_accepted():
    explorer = lab()
    explorer.collect("coffee", 1)
    explorer.collect("coffee", 29)
    world = explorer.mec.world()
    chances = explorer.mec.weigh("coffee", world.sample(500, 0), world.sample(30, 0, do={"coffee": 2}))
    assert max(chances.values()) > 0.99 and "stress → coffee → sleep>99%1 DAG" in text(explorer, "panel")
    assert "30 rows" in text(explorer, "panel") and explorer.mec.count() == 8
    for rows in (0, 1.5, 971):
        with pytest.raises(MecvizError, match="rows"):
            explorer.collect("coffee", rows)
    send(explorer, "accept_likeliest")
    assert explorer.mec.count() == 1 and explorer.mec.steps[0].origin == "simulated"


def accepted_wrongly(hidden):
    """With the node, after one row."""
    for seed in range(20):
        mec = mecviz.load(COFFEE)
        explorer = lab(mec, seed=seed) if hidden else lab(mec, truth=mec.sample(1, seed)[0])
        for node in mec.nodes:
            explorer.collect(node, 1)
            send(explorer, "accept_likeliest")
            if not truth_of(explorer).issuperset(explorer.mec.knowledge):
                return explorer, node
            explorer.undo()
    raise AssertionError("One row was always enough.")


def test_a_wrong_outcome_is_named_and_blocks_nothing(tmp_path):
    explorer, node = accepted_wrongly(hidden=False)
    wrong = explorer.mec.steps
    assert explorer.status.startswith(f"A wrong outcome was accepted for do({node}): the truth has")
    explorer.add_node("tea")
    explorer.save(tmp_path / "work.json")
    explorer.load(tmp_path / "work.json")
    assert explorer.mec.steps == wrong
    explorer.intervene(node)
    assert "so that is taken back" in explorer.status
    assert len(explorer.mec.steps) == 1 and truth_of(explorer).issuperset(explorer.mec.knowledge)
    explorer.undo()
    explorer.challenge(1)
    with pytest.raises(MecvizError, match="In the challenge"):
        explorer.collect(node)


def test_a_hidden_truth_tells_of_a_wrong_outcome_only_when_it_is_revealed():
    explorer, _ = accepted_wrongly(hidden=True)
    assert "It may be wrong" in explorer.status and not re.search("wrong outcome|ruled the", text(explorer))
    explorer.reveal()
    assert "A wrong outcome was accepted" in explorer.status


def test_ticks_are_explained_and_recorded():
    explorer = lab()
    index = explorer.mec.nodes.index
    send(explorer, "tick_result", index("sleep"))
    assert "would make a new v-structure" in text(explorer, "panel")
    assert re.search(r'data-act="record_ticks"[^>]* disabled', html(explorer))
    send(explorer, "tick_result", index("coffee"))
    send(explorer, "tick_neighbour", index("sleep"), True)
    outlook = (
        "That gives stress → coffee → sleep, and leaves 1 of 8 DAGs. Then focus should have changed too."
    )
    assert outlook in text(explorer, "panel")
    send(explorer, "record_ticks")
    assert "do(coffee) recorded" in text(explorer, "statusbar") and explorer.mec.count() == 1


def test_a_record_outranks_what_is_made_up_and_blocks_nothing():
    explorer = lab()
    explorer.intervene("focus")
    explorer.orient("coffee", "sleep")
    explorer.record("sleep", ["stress", "coffee"])
    assert "overrules do(focus) simulated and coffee → sleep" in explorer.status
    assert "a hidden draw takes its place" in explorer.status
    explorer.intervene("stress")
    assert explorer.mec.count() == 1
    with pytest.raises(MecvizError, match=r"recorded for do\(sleep\)"):
        explorer.record("focus", [])


def test_an_assigned_record_outranks_the_explorers_truth():
    explorer = lab("a -- b -- c", truth=nx.DiGraph(["ab", "bc"]))
    explorer.mec = explorer.mec.record("a", [])
    explorer.intervene("c")
    assert ("b", "a") in truth_of(explorer) and explorer.mec.count() == 1


def test_an_edit_keeps_a_record_and_lets_the_assumption_go():
    explorer = lab("a -- b; c -- d")
    explorer.orient("a", "b")
    explorer.record("c", ["d"])
    explorer.mend("d", "c", "->")
    assert ("c", "d") in explorer.mec.knowledge and explorer.mec.count() == 1
    assert "d → c is not assumed: a recorded result rules it out" in explorer.status

    explorer = lab("a -- b -- c -- a")
    explorer.orient("c", "b")
    explorer.record("a", ["b", "c"])
    explorer.mend("a", "c", "drop")  # a → b ← c would now be a new v-structure
    assert [step.origin for step in explorer.mec.steps] == ["recorded"]


def test_a_drawn_dag_gives_way_to_a_record():
    explorer = lab("a -> b -> c")
    explorer.record("c", [])
    explorer.mend("a", "b", "<-")
    explorer.mend("b", "c", "<-")
    assert "a hidden draw takes its place" in explorer.status
    assert explorer.mec.knowledge == (("b", "c"),) and ("b", "c") in truth_of(explorer)


def measurements():
    """Amounts whose logarithms follow the world, in two groups."""
    world = mecviz.load(COFFEE).world()
    before, after = world.sample(300, seed=0), world.sample(60, seed=1, do={"coffee": 2})
    columns = {node: [math.exp(value) for value in before[node] + after[node]] for node in before}
    return columns | {"arm": ["control"] * 300 + ["dosed"] * 60}


def with_baseline(explorer, source, group):
    choices = Choices(read_data(source), Recipe(group, logged=frozenset(explorer.mec.nodes)))
    explorer._do(lambda session: sources.use_data(session, choices))


def test_a_group_or_a_file_is_weighed_on_the_baselines_scale():
    explorer, table = lab(), measurements()
    with_baseline(explorer, table, ("arm", "control"))
    explorer.orient("sleep", "coffee")
    explorer.rename_node("focus", "attention")
    send(explorer, "tick_result", explorer.mec.nodes.index("coffee"))
    send(explorer, "weigh_groups", {"before": "0", "after": "0"})
    assert "two different groups" in explorer.status
    send(explorer, "weigh_groups", {"before": "0", "after": "1"})
    assert "stress → coffee → sleep>99%" in text(explorer, "panel") and "clean" not in text(explorer)
    rows = list(zip(*(table[node] for node in ("stress", "coffee", "sleep", "focus")), strict=True))[300:]
    content = "\n".join(["stress,coffee,sleep,attention", *(",".join(map(str, row)) for row in rows)])
    upload(explorer, "experiment", "trial.csv", content)
    assert "60 rows of trial.csv" in text(explorer, "panel") and "clean" not in text(explorer)
    send(explorer, "record_likeliest")
    assert set(explorer.mec.knowledge) == {("stress", "coffee"), ("coffee", "sleep")}


@pytest.mark.skipif(not CORPUS.exists(), reason="needs the corpus")
def test_the_sachs_rows_are_no_clean_experiment():
    explorer = lab(mecviz.example("sachs"))
    with_baseline(explorer, CORPUS / "data" / "sachs-2005.csv", ("condition", "cd3cd28"))
    send(explorer, "tick_result", explorer.mec.nodes.index("Mek"))
    group = re.search(r'value="(\d+)">cd3cd28\+u0126<', html(explorer))[1]
    send(explorer, "weigh_groups", {"before": "0", "after": group})
    assert "Do not trust the probabilities" in text(explorer, "panel") and "Record it anyway" in text(
        explorer
    )
    send(explorer, "record_likeliest")
    assert "may well be wrong" in explorer.status


@pytest.mark.skipif(not CORPUS.exists(), reason="needs the corpus")
@pytest.mark.slow
def test_the_rarest_outcome_of_a_hub_can_be_ticked():
    explorer = lab(CORPUS / "networks" / "pathfinder.csv")
    mec = explorer.mec
    outcomes = mec.outcomes("Fault")
    rarest = min(outcomes, key=outcomes.get)
    send(explorer, "tick_result", mec.nodes.index("Fault"))
    send(explorer, "tick_all", True)
    for parent in rarest:
        send(explorer, "tick_neighbour", mec.nodes.index(parent), False)
    send(explorer, "record_ticks")
    assert (len(outcomes), explorer.mec.count()) == (124, outcomes[rarest])


def test_own_data_never_stands_beside_a_simulation_without_a_notice():
    explorer = lab(data=mecviz.load(COFFEE).world().sample(50, seed=0))
    explorer.intervene("coffee")
    for region in ("statusbar", "panel"):
        assert "do(coffee) was simulated, and did not come from your data" in text(explorer, region)


def test_collecting_can_be_stopped_and_goes_on_after_pauses(monkeypatch):
    explorer = lab(mecviz.MEC(undirected=combinations("abcde", 2)))
    monkeypatch.setattr(driver, "FIRST_SLICE", 1e-4)
    send(explorer, "collect_rows", 0, 10)
    send(explorer, "stop")
    assert explorer.status == "Stopped. Nothing has changed." and timer(explorer) is None
    send(explorer, "collect_rows", 0, 10)
    run_timers(explorer)
    assert "10 rows" in text(explorer, "panel") and len(strips(explorer)) == 5
