"""Experiments, the challenge and the comparison of strategies."""

import re
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from page import html, run_timers, send, text, timer

import mecviz
from mecviz import MecvizError
from mecviz.app.runtime import driver
from mecviz.app.tabs.experiments import running
from mecviz.experiments.strategies import STRATEGIES
from mecviz.public.mec import document_of

TABS = ("why", "edges", "experiments", "dags", "steps", "files")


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
    assert replace(document_of(explorer.mec), class_or_fault=before.class_or_fault) == before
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
    assert curves == explorer.mec.compare_strategies(2, strategies=STRATEGIES, progress=False)


def test_strategies_are_compared_with_a_progress_bar():
    explorer = mecviz.explore()
    explorer.compare_strategies(5)
    assert '<progress max="25" value="0"' in html(explorer)
    run_timers(explorer)
    assert "Mean experiments: random" in text(explorer, "panel")
