"""Plans in the explorer, and the options that wait behind More."""

import pytest
from page import html, run_timers, send, text

import mecviz
from mecviz import MecvizError
from mecviz.app.runtime import driver
from mecviz.public.mec import document_of


@pytest.fixture
def sachs():
    return mecviz.explore(mecviz.example("sachs"), panels=["experiments"])


def badged(explorer):
    return {explorer.mec.nodes[int(key[1:])] for key in explorer.children[0].marks["badges"]}


@pytest.mark.parametrize("together", [False, True])
def test_a_sure_plan_is_drawn_and_finds_the_dag(sachs, together):
    sachs.plan(together=together)
    plan = sachs.mec.plan(together=together)
    assert badged(sachs) == set().union(*plan.experiments) and "fixed in advance" in text(sachs, "panel")
    send(sachs, "simulate_plan")
    assert sachs.mec.count() == 1 and [set(step.targets) for step in sachs.mec.steps] == list(
        plan.experiments
    )
    sachs.undo()
    assert not sachs.mec.steps


def test_the_table_has_the_mean_number_of_dags_left():
    explorer = mecviz.explore(mecviz.example("coffee"), panels=["experiments"])
    mec = explorer.mec
    explorer.plan(1)
    ((node,),) = mec.plan(1).experiments
    mean = sum(mec.intervene(node, truth).count() for truth in mec.dags()) / 8
    assert f"1. do({node})1{mean:.1f}" in text(explorer, "panel")


def test_on_a_large_graph_the_means_wait_to_be_asked_for(sachs, monkeypatch):
    monkeypatch.setattr("mecviz.app.tabs.experiments.planning.QUICK_EDGES", 5)
    sachs.plan()
    assert "mv-gauge" not in html(sachs) and "Work out the DAGs left" in text(sachs, "panel")
    send(sachs, "want_means")
    assert html(sachs).count("mv-gauge") == 6


def test_costs_are_saved_and_outlast_an_assigned_value(sachs, tmp_path):
    plain = sachs.mec
    sachs.plan(costs={"PKA": 10, "Raf": 1}, exclude="Jnk")
    send(sachs, "set_cost", plain.nodes.index("Mek"), "0.5")
    send(sachs, "set_cost", plain.nodes.index("Mek"), "-1")
    assert "must be a number from 0" in sachs.status
    sachs.mec = plain.given("PIP2 -> PIP3")
    sachs.save(tmp_path / "work.json")
    opened = mecviz.load(tmp_path / "work.json")
    assert document_of(opened).costs == {"PKA": 10, "Mek": 0.5}
    assert opened.plan().cost == opened.plan(costs={"PKA": 10, "Mek": 0.5}).cost != opened.plan(costs={}).cost


def test_with_no_sure_plan_the_costs_stay_in_reach(sachs):
    with pytest.raises(MecvizError, match="No plan is sure"):
        sachs.plan(exclude=["PKA", "PKC"])
    assert not document_of(sachs.mec).excluded
    sachs.exclude(["PKA", "PKC"])
    send(sachs, "pick_mode", "plan")
    send(sachs, "show_costs", True)
    assert "No plan is sure" in text(sachs, "panel") and "PKA can be manipulated" in html(sachs)


def test_a_plan_can_be_stopped_and_goes_on_after_pauses(sachs, monkeypatch):
    monkeypatch.setattr(driver, "FIRST_SLICE", 1e-4)
    send(sachs, "pick_goal", "spend")
    send(sachs, "pick_mode", "plan")
    send(sachs, "stop")
    assert "not worked out yet" in text(sachs, "panel") and "Which next?" in text(sachs, "panel")
    send(sachs, "pick_mode", "plan")
    run_timers(sachs)
    assert "5.57 of 8.39 bits" in text(sachs, "panel") and "…" not in text(sachs, "panel")


def test_the_seed_draw_and_allowed_wait_behind_more(sachs):
    words = ("seed", "Draw", "Allowed")
    assert not any(word in text(sachs, "panel") for word in words)
    send(sachs, "show_lab_options", True)
    assert all(word in text(sachs, "panel") for word in words)
