"""Several targets in the explorer: choosing, previewing, simulating, recording and comparing."""

import pytest
from page import html, press, run_timers, send, text

import mecviz
from mecviz.app.frame.header import RANDOM
from mecviz.app.runtime import driver
from mecviz.app.tabs.experiments import running
from mecviz.public.mec import document_of


def opened(source="a -> b -> c -> d -> e", size=2):
    explorer = mecviz.explore(source, panels=["experiments"])
    explorer.best_experiment(size)
    return explorer


def marked(explorer, style):
    return sum(
        style in f"{each.get('add')} {each.get('classes')}".split()
        for each in explorer.children[0].marks["changes"].values()
    )


def test_the_best_set_is_marked_previewed_and_simulated():
    explorer = opened()
    assert marked(explorer, "best") == 2 and "Each row is the best of its size" in text(explorer, "panel")
    press(explorer, "b and d")
    assert "5 outcomes" in text(explorer, "panel") and marked(explorer, "aimed") == 2
    press(explorer, "Simulate do(b and d)")
    assert explorer.mec.count() == 1 and explorer.mec.steps[0].targets == ("b", "d")
    press(explorer, "Done")
    assert "No allowed experiment" in text(explorer, "panel")


def test_each_bar_can_be_supposed_or_recorded():
    coffee, targets = mecviz.example("coffee"), ["coffee", "focus"]
    for way_on, origin in (["Suppose we saw this"], "supposed"), (["Record", "Record"], "recorded"):
        explorer, seen = opened(coffee), {}
        for bar in range(6):
            explorer.preview(targets)
            send(explorer, "pick_outcome", bar)
            assert marked(explorer, "shown") == 3
            for label in way_on:
                press(explorer, label)
            assert explorer.mec.steps[0].origin == origin
            seen[frozenset(explorer.mec.knowledge)] = explorer.mec.count()
            explorer.undo()
        assert seen == coffee.outcomes(targets)


def test_a_chosen_bar_goes_with_the_second_target():
    explorer = opened()
    explorer.preview(["a", "d"])
    send(explorer, "pick_outcome", 3)
    send(explorer, "aim_at_several", False)
    assert "parents of a: 2 outcomes" in text(explorer, "panel")


def test_a_result_is_entered_edge_by_edge_and_overrules_what_was_made_up():
    explorer = opened()
    explorer.orient("a", "b")
    explorer.preview(["b", "d"])
    press(explorer, "Record")
    send(explorer, "direct_edge", 1, 2, "out")
    send(explorer, "direct_edge", 3, 2, "out")
    assert "No DAG of the class allows" in text(explorer, "panel")
    send(explorer, "direct_edge", 1, 2, "unknown")
    assert "It says nothing of 3 edges. It overrules a → b." in text(explorer, "panel")
    press(explorer, "Record")
    assert explorer.mec.knowledge == (("d", "c"),) and explorer.mec.count() == 2
    assert ("d", "c") in document_of(explorer.mec).truth.arrows


def test_a_recorded_result_outlasts_an_edit():
    explorer = opened()
    explorer.record(["b", "d"], arrows="a -> b -> c -> d")
    explorer.mend("a", "c", "--")
    assert set(explorer.mec.steps[-1].arcs) == {("a", "b"), ("b", "c"), ("c", "d")}


@pytest.mark.slow
def test_pauses_change_neither_the_best_set_nor_the_comparison(monkeypatch):
    mec = mecviz.random_class(16, density=0.3, seed=1)
    best = mec.best_experiment(3)
    monkeypatch.setattr(driver, "FIRST_SLICE", 0.01)
    explorer = opened(mecviz.random_class(16, density=0.3, seed=1), 1)
    send(explorer, "pick_size", "3")
    run_timers(explorer)
    assert best.estimated and f'data-args="[{list(best.targets)}]"' in html(explorer, "panel")
    assert "others may be better" in text(explorer, "panel")
    press(explorer, "Compare")
    send(explorer, "start_comparing", {"truths": "2", "seed": "0"})
    run_timers(explorer)
    curves = running.comparison(explorer._session).curves
    assert curves == mec.compare_strategies(2, strategies=list(curves), size=3, progress=False)
    assert "par ≥ " in text(explorer, "panel")


@pytest.mark.parametrize("name", RANDOM)
def test_the_menu_draws_a_random_class(name):
    explorer = mecviz.explore(panels=["experiments"])
    send(explorer, "pick_example", name)
    kind, nodes = name.split()
    seed = int(explorer.status.split("seed ")[1].split(".")[0])
    assert (
        explorer.mec == mecviz.random_class(int(nodes), kind, seed=seed)
        and explorer.mec.truth in explorer.mec
    )
